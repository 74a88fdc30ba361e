// Opens a file of any kind that Pliant reads, recognised by its content.
import { fileError } from '../base/errors';
import { UNWATCHED, type Task } from '../base/task';
import type { Reflections } from '../density/reflections';
import type { Structure } from '../model/structure';
import type { Dictionary } from './chemistry/dictionary';
import { looksLikeForceField, type ForceFieldFile } from './chemistry/force-field-file';
import { looksLikeDictionary, readDictionaries } from './chemistry/read-dictionary';
import { openInput, type Input } from './input';
import { adjustMap, checkMapOptions } from './maps/adjust-map';
import { openReflections } from './maps/coefficient-maps';
import type { ColumnChoice, MapOptions, OpenedMaps } from './maps/file-map';
import { looksLikeMrc } from './maps/mrc-header';
import { looksLikeMtz, readMtz } from './maps/mtz';
import { readMrc } from './maps/read-mrc';
import { looksLikeXplor, readXplor } from './maps/read-xplor';
import { looksLikeStructureFactors, readStructureFactors } from './maps/structure-factor-cif';
import { looksLikeModel, readModel } from './models/read-model';
import { decodeText } from './text';

export type ReadOptions = MapOptions;

export interface OpenedModel {
  readonly kind: 'model';
  readonly structure: Structure;
  readonly notes: string[];
}

/** What a user brings to say how residues are simulated. */
export interface ChemistryFiles {
  readonly dictionaries: readonly Dictionary[];
  readonly forceFields: readonly ForceFieldFile[];
}

export interface OpenedChemistry extends ChemistryFiles {
  readonly kind: 'chemistry';
  readonly notes: string[];
}

export type OpenedFile = OpenedModel | OpenedMaps | OpenedChemistry | ColumnChoice;

export const NO_CHEMISTRY: ChemistryFiles = { dictionaries: [], forceFields: [] };

/** Where both describe one residue, `later` wins. */
export function joinChemistry(earlier: ChemistryFiles, later: ChemistryFiles): ChemistryFiles {
  return {
    dictionaries: [...earlier.dictionaries, ...later.dictionaries],
    forceFields: [...earlier.forceFields, ...later.forceFields],
  };
}

interface Format {
  readonly name: string;
  /** The options that mean something for it. */
  readonly takes: readonly (keyof ReadOptions)[];
  readonly recognises: (head: Uint8Array) => boolean;
  readonly read: (input: Input, task: Task, options: ReadOptions) => Promise<OpenedFile>;
}

function mapsFrom(readReflections: (bytes: Uint8Array, name: string) => Promise<Reflections>): Format['read'] {
  return async (input, task, options) =>
    openReflections(await readReflections(await input.bytes(task), input.name), input.name, options, task);
}

function chemistry(files: Partial<ChemistryFiles>): OpenedChemistry {
  return { kind: 'chemistry', notes: [], ...NO_CHEMISTRY, ...files };
}

const FOR_GRIDS = ['voxelSize', 'magnification', 'normalize'] as const;
const FOR_REFLECTIONS = ['columns', 'observations', 'magnification', 'normalize'] as const;

/** The first that recognises a file reads it, so those with the surest signs come first. */
const FORMATS: readonly Format[] = [
  { name: 'MTZ', takes: FOR_REFLECTIONS, recognises: looksLikeMtz, read: mapsFrom(readMtz) },
  { name: 'MRC/CCP4', takes: FOR_GRIDS, recognises: looksLikeMrc, read: readMrc },
  { name: 'X-PLOR/CNS', takes: FOR_GRIDS, recognises: looksLikeXplor, read: readXplor },
  {
    name: 'structure-factor mmCIF',
    takes: FOR_REFLECTIONS,
    recognises: looksLikeStructureFactors,
    read: mapsFrom(readStructureFactors),
  },
  {
    name: 'PDB, mmCIF or BinaryCIF',
    takes: [],
    recognises: looksLikeModel,
    read: async (input, task) => ({ kind: 'model', ...(await readModel(await input.bytes(task), input.name, task)) }),
  },
  {
    name: 'ligand CIF, SDF or MOL',
    takes: [],
    recognises: looksLikeDictionary,
    read: async (input, task) =>
      chemistry({ dictionaries: await readDictionaries(await input.bytes(task), input.name) }),
  },
  {
    name: 'OpenMM force-field XML',
    takes: [],
    recognises: looksLikeForceField,
    async read(input, task) {
      const { readForceField } = await import('./chemistry/ffxml');
      return chemistry({ forceFields: [readForceField(await input.bytes(task), input.name)] });
    },
  },
];

const OPTION_WORDS: Record<keyof ReadOptions, string> = {
  columns: 'A choice of columns',
  observations: 'A choice of observations',
  voxelSize: 'A voxel size',
  magnification: 'A magnification',
  normalize: 'Normalising',
};

/** Files that are often opened by mistake, by how they start. */
const STRANGERS: readonly (readonly [RegExp, string])[] = [
  [/^\s*<(!doctype html|html)/i, 'this is a web page, so the download that made it probably failed.'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, and not the file that it stands for.'],
  [/^PK[^]{28}pliant-session/, 'this is a session. Open it in the page or with `pliant run`, and save what you need.'],
  [/^(PK\W\W|BZh\d|.7zXZ)|^[^]{257}ustar/, 'this is an archive. Unpack it and open the files inside.'],
  [/^(.PNG|II\*|MM.\*|GIF8|[^]{2,6}JFIF)/, 'this is a 2D image, not a model or a 3D map.'],
  [/^.HDF/, 'this is an HDF5 file. Save the map as MRC first.'],
];

function unrecognised({ name, head }: Input): Error {
  const start = decodeText(head.subarray(0, 512));
  const known = `its format is not one that Pliant reads: ${FORMATS.map((format) => format.name).join('; ')}.`;
  return fileError(name, STRANGERS.find(([pattern]) => pattern.test(start))?.[1] ?? known);
}

export async function readFile(
  blob: Blob,
  fileName: string,
  options: ReadOptions = {},
  task: Task = UNWATCHED,
): Promise<OpenedFile> {
  checkMapOptions(options, fileName);
  const input = await openInput(blob, fileName);
  const format = FORMATS.find(({ recognises }) => recognises(input.head));
  if (!format) throw unrecognised(input);
  const opened = await format.read(input, task, options);
  task.signal.throwIfAborted();
  if (opened.kind === 'column-choice') return opened;

  // One set of options often comes with several files, so one that does not apply is a note and not an error.
  const unused = (Object.keys(OPTION_WORDS) as (keyof ReadOptions)[]).filter(
    (option) => options[option] && !format.takes.includes(option),
  );
  const notes = [...opened.notes, ...unused.map((option) => `${OPTION_WORDS[option]} does not apply to ${fileName}.`)];
  if (opened.kind !== 'maps') return { ...opened, notes };
  const used = Object.fromEntries(format.takes.map((option) => [option, options[option]]));
  return { ...opened, maps: opened.maps.map((map) => adjustMap(map, used)), notes };
}
