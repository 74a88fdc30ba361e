// Reads the files and atom specs that the one-shot commands are given.
import { fileError, isUserError, UserError } from '../base/errors';
import { prepare } from '../chemistry/prepare';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Phasing } from '../density/crystal/phasing';
import { reflectionSet } from '../density/crystal/reflection-set';
import type { CrystalScore } from '../density/crystal/score';
import type { DensityMap } from '../density/grid';
import type { ColumnChoice, FileMap, OpenedMaps } from '../formats/maps/file-map';
import { describeObservations } from '../formats/maps/observed-columns';
import {
  joinChemistry,
  NO_CHEMISTRY,
  readFile,
  type ChemistryFiles,
  type OpenedModel,
  type ReadOptions,
} from '../formats/read-file';
import { parseAtomSpec, selectAtoms } from '../model/atom-spec';
import { indicesOf } from '../model/masks';
import type { Structure } from '../model/structure';
import { matchCrystal } from '../validation/crystal-match';
import { phaseWithModel, UNRELATED_R, unrelatedWarning } from '../validation/crystal-model';
import { requireFile } from './disk';
import type { ChemistryOptions, MapReadOptions, ObservationOptions } from './options';
import { PRINTED, printNote, printWarning } from './output';

export type Opened = OpenedModel | { readonly kind: 'map'; readonly map: FileMap; readonly notes: readonly string[] };

function readOptions(options: ObservationOptions): ReadOptions {
  const { columns, voxelSize, magnification, normalize, observed, freeFlags, freeValue } = options;
  const [amplitude, phase, weight, ...more] = columns?.split(',') ?? [];
  if (columns !== undefined && (!phase || more.length > 0))
    throw new UserError('--columns takes AMPLITUDE,PHASE[,WEIGHT].');
  return {
    voxelSize,
    magnification,
    normalize,
    columns: columns === undefined ? undefined : { amplitude, phase, weight },
    observations: (observed ?? freeFlags ?? freeValue) === undefined ? undefined : { observed, freeFlags, freeValue },
  };
}

async function readInput(path: string, options: ObservationOptions): Promise<OpenedModel | OpenedMaps | ColumnChoice> {
  const opened = await readFile(await requireFile(path), path, readOptions(options), PRINTED);
  if (opened.kind === 'chemistry') throw fileError(path, 'this is a dictionary or force field, not a model or map.');
  if (opened.kind !== 'column-choice') opened.notes.forEach(printWarning);
  return opened;
}

/** Of several maps in one file, the first that is not a difference map is meant. */
function mapIn(opened: OpenedModel | OpenedMaps | ColumnChoice, path: string): FileMap {
  if (opened.kind === 'model') throw fileError(path, 'this is a model, and a map is needed here.');
  if (opened.kind === 'column-choice') throw new UserError(`${opened.message} Use --columns AMPLITUDE,PHASE[,WEIGHT].`);
  const map = opened.maps.find(({ kind }) => kind !== 'difference') ?? opened.maps.at(0);
  if (map) return map;
  const labels = opened.observed?.reflections.columns.map(({ label }) => label).join(', ');
  throw fileError(path, `its reflections (${labels}) have no map coefficients, so they give a map only with a model.`);
}

export async function readModelOrMap(path: string, options: MapReadOptions = {}): Promise<Opened> {
  const opened = await readInput(path, options);
  if (opened.kind === 'model') return opened;
  return { kind: 'map', map: mapIn(opened, path), notes: opened.kind === 'maps' ? opened.notes : [] };
}

export async function readStructure(path: string): Promise<Structure> {
  const opened = await readModelOrMap(path);
  if (opened.kind !== 'model') throw fileError(path, 'this is a map, and a model is needed here.');
  return opened.structure;
}

export async function readMap(path: string, options: MapReadOptions): Promise<FileMap> {
  return mapIn(await readInput(path, options), path);
}

export interface MapForModel {
  /** To score against: with observations, the model's own 2mFo−DFc map. */
  readonly map: DensityMap;
  /** To fit to. It has no free reflections, and is from the file's own coefficients if there are any. */
  readonly pulling: DensityMap;
  /** With observations: the model's score as it was, and what scores it again once it has moved. */
  readonly score?: CrystalScore;
  readonly rescore?: (fitted: Structure) => Promise<CrystalScore>;
  /** With observations: the model's own map, with DFc for the free reflections where a file's would have zero. */
  readonly working?: () => DensityMap;
}

export async function readMapFor(
  path: string,
  structure: Structure,
  options: ObservationOptions,
): Promise<MapForModel> {
  const opened = await readInput(path, options);
  const { radiation = 'xray' } = options;
  const fromFile = (): MapForModel => {
    const map = mapIn(opened, path);
    return { map, pulling: map.pulling ?? map };
  };
  if (opened.kind === 'model' || !opened.observed) {
    if (options.radiation) printWarning(`A kind of radiation does not apply to ${path}.`);
    return fromFile();
  }
  const { observed } = opened;
  const hasOwn = opened.kind === 'maps' && !options.observed && opened.maps.some(({ kind }) => kind !== 'difference');
  const match = matchCrystal(structure.crystal, observed.observations, path);
  if (match.fault !== undefined) {
    if (!hasOwn) throw new UserError(match.fault);
    printWarning(`${match.fault} So there are no R factors.`);
    return fromFile();
  }
  printNote({ level: 'info', text: `${path} has ${describeObservations(observed)}` });
  match.notes.forEach(printWarning);
  const set = reflectionSet(observed.observations, match.crystal);
  const phase = (model: Structure): Promise<Phasing> => phaseWithModel(model, set, { name: path, radiation }, PRINTED);
  const { score, density } = await phase(structure);
  const isUnrelated = score.rWork > UNRELATED_R;
  if (isUnrelated) printWarning(unrelatedWarning(score, path));
  return {
    map: hasOwn && isUnrelated ? fromFile().map : density('all'),
    pulling: hasOwn ? fromFile().pulling : density('working'),
    score,
    rescore: async (fitted) => (await phase(fitted)).score,
    working: isUnrelated ? undefined : () => density('working'),
  };
}

async function readChemistry(path: string): Promise<ChemistryFiles> {
  const opened = await readFile(await requireFile(path), path, {}, PRINTED);
  if (opened.kind !== 'chemistry') throw fileError(path, 'this is neither a ligand dictionary nor a force field.');
  return opened;
}

export async function readChemistryFiles({
  forceField = [],
  dictionary = [],
}: ChemistryOptions): Promise<ChemistryFiles> {
  const files = await Promise.all([...forceField, ...dictionary].map(readChemistry));
  return files.reduce(joinChemistry, NO_CHEMISTRY);
}

export async function readPrepared(path: string, options: ChemistryOptions): Promise<PreparedModel> {
  const files = await readChemistryFiles(options);
  const model = await prepare(await readStructure(path), files, PRINTED);
  model.notes.forEach(printNote);
  return model;
}

export function atomsNamed(structure: Structure, spec: string): Uint32Array {
  const none = new Uint8Array(structure.atoms.count);
  const atoms = indicesOf(selectAtoms(parseAtomSpec(spec), [{ id: 1, structure, selected: none }])[0]);
  if (atoms.length === 0) throw new UserError(`No atoms match ${spec}.`);
  return atoms;
}

/** Puts the names of the files before the message of any `UserError`. */
export async function aboutFiles<Result>(names: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw isUserError(error) ? fileError(names, error.message) : error;
  }
}
