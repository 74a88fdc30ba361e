// A model file of either format, and the compact form in which a structure carries it until it is saved.
import type { Crystal, StructureSource } from '../../model/structure';
import { cellOf, isValidCell } from '../../model/unit-cell';
import { CELL_ITEMS } from '../cif';
import { connectionFromRecord, SiteIndex } from './connections';
import { CRYST1, readRecords } from './pdb-records';
import { cifNumber, readMmcifSites } from './read-mmcif';
import { readPdb, type PdbFile } from './read-pdb';
import type { Site } from './sites';
import { columnOf, findTable, plain, rowsOf, type Block, type Row, type Table } from './tables';

export type ModelSource = StructureSource & { readonly fileName: string } & (
    { readonly format: 'pdb'; readonly text: string } | { readonly format: 'mmcif'; readonly blocks: readonly Block[] }
  );

export interface ModelFile {
  /** Those of every model. */
  readonly sites: readonly Site[];
  readonly firstModel: readonly Site[];
  /** Rows of struct_conn. */
  readonly connections: readonly Row[];
  /** Of the first model. */
  readonly index: SiteIndex;
  readonly crystal?: Crystal;
  readonly pdb?: PdbFile;
  /** The block with the atoms, where the file is mmCIF. */
  readonly block?: Block;
}

export function isModelSource(source: StructureSource | undefined): source is ModelSource {
  return source !== undefined && (source.format === 'pdb' ? 'text' : 'blocks') in source;
}

/** NMR and cryo-EM entries have a cell of 1 Å, and some programs write one of 0 Å: neither is a crystal. */
function crystalFrom(row: Row | undefined): Crystal | undefined {
  const cell = cellOf(CELL_ITEMS.map((item) => cifNumber(row?.[item])));
  if (!isValidCell(cell) || Math.min(cell.a, cell.b, cell.c) <= 1) return undefined;
  return { cell, spaceGroup: plain(row?.['space_group_name_h-m']) || 'P 1' };
}

export function cellRow(tables: readonly Table[]): Row {
  const symbol =
    plain(rowsOf(tables, 'symmetry')[0]?.['space_group_name_h-m']) ||
    plain(rowsOf(tables, 'space_group')[0]?.['name_h-m_alt']);
  return { ...rowsOf(tables, 'cell')[0], 'space_group_name_h-m': symbol };
}

function labelFinder({ tables }: Block, sites: readonly Site[]): (chain: string, number: string) => Site | undefined {
  let byLabel: Map<string, Site> | undefined;
  const index = (): Map<string, Site> => {
    const table = findTable(tables, 'atom_site');
    const [chains, numbers] = ['label_asym_id', 'label_seq_id'].map((item) => table && columnOf(table, item));
    return new Map(sites.map((site) => [`${plain(chains?.[site.row])}\t${plain(numbers?.[site.row])}`, site]));
  };
  return (chain, number) => (byLabel ??= index()).get(`${chain}\t${number}`);
}

function firstModelOf(sites: readonly Site[]): Site[] {
  return sites.filter((site) => site.model === sites[0].model);
}

export function openSource(source: ModelSource): ModelFile {
  if (source.format === 'pdb') {
    const pdb = readPdb(source.text, source.fileName);
    const records = [...pdb.header, ...pdb.trailer];
    const firstModel = firstModelOf(pdb.sites);
    const connections = records.map(connectionFromRecord).filter((row) => row !== undefined);
    const crystal = crystalFrom(readRecords(CRYST1, records)[0]);
    return { sites: pdb.sites, firstModel, connections, index: new SiteIndex(firstModel), crystal, pdb };
  }
  const block = source.blocks.find(({ tables }) => findTable(tables, 'atom_site')) ?? { name: '', tables: [] };
  const sites = readMmcifSites(block.tables, source.fileName);
  const firstModel = firstModelOf(sites);
  const index = new SiteIndex(firstModel, labelFinder(block, firstModel));
  const connections = rowsOf(block.tables, 'struct_conn');
  return { sites, firstModel, connections, index, crystal: crystalFrom(cellRow(block.tables)), block };
}

export function countModels(source: StructureSource | undefined): number {
  return isModelSource(source) ? new Set(openSource(source).sites.map((site) => site.model)).size : 1;
}
