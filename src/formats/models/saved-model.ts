// Everything that a writer needs: the structure as it is now, set against the file that it came from.
import { groupBy } from '../../base/group-by';
import type { Crystal, Structure } from '../../model/structure';
import { cellParameters } from '../../model/unit-cell';
import { CELL_ITEMS } from '../cif';
import { buildStructure } from './build-structure';
import { isModelSource, openSource, type ModelFile, type ModelSource } from './model-file';
import { fileResidues, ResidueFates } from './residue-fates';
import { savedConnections, type SavedConnections } from './saved-connections';
import { hasMoved, savedSites, type Origin, type SavedSite, type SiteOptions } from './saved-sites';
import { revisedChains, type RevisedChain } from './sequences';
import type { Row } from './tables';
import { withTurnedAnisotropy } from './turn-anisotropy';

export interface Rebuilding {
  readonly fates: ResidueFates;
  readonly chains: readonly RevisedChain[];
}

export interface SavedModel extends SavedConnections {
  readonly source?: ModelSource;
  readonly file?: ModelFile;
  /** The structure's atoms, and then each further model of an ensemble. */
  readonly models: readonly (readonly SavedSite[])[];
  /** Whether the source's refinement statistics have stopped describing the atoms. */
  readonly isEdited: boolean;
  /** Present if atoms have been added or deleted, or residues renamed or renumbered. */
  readonly rebuilding?: Rebuilding;
  /** Whether the atoms are all the source's, in its order, so that they can keep their serial numbers. */
  readonly keepsSerials: boolean;
  /** Where the structure's cell is not its source's: the items of a CRYST1 record, or none if it has no cell. */
  readonly newCell?: readonly Row[];
}

export const PROGRAM = 'Pliant';
export const EDIT_NOTICE = [
  `This model was edited with ${PROGRAM}. Any refinement statistics,`,
  'validation and secondary structure describe it before that.',
];

function crystalRow({ cell, spaceGroup }: Crystal): Row {
  const values = cellParameters(cell);
  const items = CELL_ITEMS.map((item, k) => [item, String(Number(values[k].toFixed(6)))] as const);
  return { ...Object.fromEntries(items), 'space_group_name_h-m': spaceGroup };
}

function changedCell(now?: Crystal, before?: Crystal): Row[] | undefined {
  const [rows, old] = [now, before].map((crystal) => (crystal ? [crystalRow(crystal)] : []));
  return JSON.stringify(rows) === JSON.stringify(old) ? undefined : rows;
}

function furtherModels(file: ModelFile, options: SiteOptions, keepsBlankChains: boolean): SavedSite[][] {
  if (file.sites.length === file.firstModel.length) return [];
  return [...groupBy(file.sites, (site) => site.model).values()].slice(1).map((sites) => {
    const pdb = file.pdb && { ...file.pdb, conect: [] };
    const built = buildStructure({ ...file, sites, firstModel: sites, connections: [], pdb });
    return savedSites(built.structure, options, { sites: file.sites, built, keepsBlankChains });
  });
}

function differs(site: SavedSite): boolean {
  return hasMoved(site) || site.bFactor !== site.original?.bFactor || site.occupancy !== site.original.occupancy;
}

function isRebuilt({ original, residueName, residueNumber }: SavedSite): boolean {
  return original?.residueName !== residueName || original.residueNumber !== residueNumber;
}

function rebuildingOf(sites: readonly SavedSite[], file: ModelFile, original: Structure): Rebuilding | undefined {
  if (sites.length === file.firstModel.length && !sites.some(isRebuilt)) return undefined;
  const fates = new ResidueFates(fileResidues(file.sites, original), sites);
  return { fates, chains: revisedChains(file, fates) };
}

export function savedModel(structure: Structure, format: ModelSource['format'], options: SiteOptions): SavedModel {
  const source = isModelSource(structure.source) ? structure.source : undefined;
  const file = source && openSource(source);
  const keepsBlankChains = source?.format === format;
  const origin: Origin | undefined = file && { sites: file.sites, built: buildStructure(file), keepsBlankChains };
  const sites = withTurnedAnisotropy(savedSites(structure, options, origin));
  const rebuilding = file && origin && rebuildingOf(sites, file, origin.built.structure);
  return {
    source,
    file,
    models: [sites, ...(file ? furtherModels(file, options, keepsBlankChains) : [])],
    ...savedConnections(structure, sites, file, origin?.built.structure),
    rebuilding,
    isEdited: file !== undefined && (rebuilding !== undefined || sites.some(differs)),
    keepsSerials: source?.format === format && sites.every((site, k) => site.row > (k ? sites[k - 1].row : -1)),
    newCell: changedCell(structure.crystal, file?.crystal),
  };
}
