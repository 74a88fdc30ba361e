// Makes the mmCIF blocks to save: the source's own or those that its PDB header gives, brought up to date.
import { groupBy } from '../../base/group-by';
import { cisPeptideRows } from './cis-peptides';
import { Labeller, type Label } from './mmcif-labels';
import { assemblyTables } from './pdb-assemblies';
import { CISPEP, type Layout } from './pdb-records';
import {
  cellTables,
  componentTable,
  crystalTables,
  declaredSequences,
  describer,
  entryId,
  residueTables,
  titleTables,
} from './pdb-to-tables';
import { ownHeader } from './revise-header';
import { withRevisedPolymers } from './revise-polymers';
import { withRevisedTables } from './revise-tables';
import { connectionType, partnerItems } from './saved-connections';
import { EDIT_NOTICE, PROGRAM, type SavedModel } from './saved-model';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { addressKey, type Site } from './sites';
import {
  findTable,
  labelColumns,
  plain,
  rowsOf,
  tableFromRows,
  withTables,
  type Block,
  type Row,
  type Table,
} from './tables';
import { atomTables } from './write-atom-site';

/** What describes a cell, and would contradict another one. */
const CELL_TABLES = ['cell', 'symmetry', 'space_group', 'space_group_symop', 'symmetry_equiv', 'atom_sites'];

function residueKey(site: Site): string {
  return `${addressKey(site)}\t${site.residueName}`;
}

/** Finds the labels of the first model's residues, by site or by the way that a row names them. */
class LabelIndex {
  private readonly byAddress = new Map<string, SavedSite>();

  constructor(
    private readonly firstModel: readonly SavedSite[],
    private readonly labels: ReadonlyMap<number, Label>,
  ) {
    for (const site of firstModel.filter((own, k) => own.residue !== firstModel[k - 1]?.residue).reverse()) {
      for (const named of [site.original ?? site, site])
        this.byAddress.set(addressKey(named), site).set(residueKey(named), site);
    }
  }

  /** A later model takes the labels of the same residue in the first. */
  readonly of = (site: SavedSite): Label | undefined => {
    const first = site.model === this.firstModel[0].model ? site : this.byAddress.get(residueKey(site));
    return first ? this.labels.get(first.residue) : { chain: site.chain || '.', entity: '?', number: '.' };
  };

  /** In a layout, a residue's number comes after its name and chain and before its insertion code. */
  readonly addTo = ({ fields }: Layout, row: Row): Row => {
    const added = fields.flatMap(([numberItem, , , style], k) => {
      if (style !== 'residueNumber' || !plain(row[numberItem])) return [];
      const [nameItem, chainItem, codeItem] = [k - 2, k - 1, k + 1].map((index) => fields[index][0]);
      const key = addressKey({
        chain: plain(row[chainItem]),
        residueNumber: Number(row[numberItem]),
        insertionCode: plain(row[codeItem]),
      });
      const site = this.byAddress.get(`${key}\t${row[nameItem]}`) ?? this.byAddress.get(key);
      const label = site && this.of(site);
      const labels = [
        [nameItem, row[nameItem]],
        [chainItem, label?.chain],
        [numberItem, label?.number],
      ] as const;
      return [
        ...labels.map(([item, value]) => [item.replace('auth', 'label'), value] as const),
        [chainItem, (site?.chain ?? row[chainItem]) || '.'] as const,
      ];
    });
    return { ...row, ...Object.fromEntries(added) };
  };
}

function labelResidues(
  sites: readonly SavedSite[],
  tables: readonly Table[],
  header: readonly string[],
  known: readonly (readonly [SavedSite, Label])[],
): Labeller {
  const labeller = new Labeller(tables);
  for (const [site, label] of known) labeller.keep(site, label);
  const { chains, entities, numbers } = labelColumns(findTable(tables, 'atom_site'));
  for (const site of chains.length > 0 ? sites : []) {
    if (site.row < 0 || labeller.labels.has(site.residue)) continue;
    const { row } = site;
    labeller.keep(site, { chain: chains[row] ?? '?', entity: entities[row] ?? '?', number: numbers[row] ?? '?' });
  }
  labeller.complete(sites, declaredSequences(header), describer(header));
  return labeller;
}

function tablesFromHeader(
  header: readonly string[],
  sites: readonly SavedSite[],
  index: LabelIndex,
  entities: readonly Table[],
): Table[] {
  const id = entryId(header);
  const chains = groupBy(sites, (site) => site.original?.chain ?? site.chain);
  const labelsOf = (chain: string): string[] => [
    ...new Set(chains.get(chain)?.flatMap((site) => index.of(site)?.chain ?? [])),
  ];
  const entityOf = (chain: string): string | undefined => {
    const site = chains.get(chain)?.find(isPolymerSite);
    return site && index.of(site)?.entity;
  };
  return [
    ...titleTables(header, id),
    ...crystalTables(header, id),
    ...entities,
    componentTable(header, sites),
    ...residueTables(header, index.addTo, entityOf),
    ...assemblyTables(header, labelsOf),
  ].filter((table) => table.rowCount > 0);
}

function connectionTables({ connections, file }: SavedModel, index: LabelIndex, tables: readonly Table[]): Table[] {
  const isOwn = file?.block !== undefined;
  if (
    isOwn &&
    connections.length === file.connections.length &&
    connections.every(({ row }, k) => row === file.connections[k])
  )
    return [];
  const ids = new Set(isOwn ? connections.map(({ row }) => row.id) : []);
  const counts = new Map<string, number>();
  const rows = connections.flatMap(({ row, pair, origin }): Row[] => {
    if (isOwn && origin === 'row') return [row];
    if (!pair) return [];
    const type = origin === 'row' ? connectionType(pair) : plain(row.conn_type_id);
    let count = (counts.get(type) ?? 0) + 1;
    while (ids.has(type + count)) count++;
    counts.set(type, count);
    const labels = pair.flatMap((site, k) => [
      [`ptnr${k + 1}_label_asym_id`, index.of(site)?.chain] as const,
      [`ptnr${k + 1}_label_seq_id`, index.of(site)?.number] as const,
    ]);
    const rest = Object.entries(row).filter(([item]) => /symmetry$|^pdbx_dist_value$|^ccp4_link_id$/.test(item));
    return [
      { id: type + count, conn_type_id: type, ...partnerItems(pair, row), ...Object.fromEntries([...labels, ...rest]) },
    ];
  });
  const types = rowsOf(tables, 'struct_conn_type');
  const newTypes = [...counts.keys()].filter((id) => !types.some((row) => row.id === id)).map((id) => ({ id }));
  return [replacement(tables, 'struct_conn', rows), replacement(tables, 'struct_conn_type', [...types, ...newTypes])];
}

function replacement(tables: readonly Table[], name: string, rows: readonly Row[]): Table {
  return tableFromRows(name, rows, findTable(tables, name));
}

/** The cis peptides as they now are, and a row of `software` that says that the model was edited. */
function editTables({ models }: SavedModel, index: LabelIndex, tables: readonly Table[]): Table[] {
  const cis = cisPeptideRows(models[0], rowsOf(tables, 'struct_mon_prot_cis')).map((row) => index.addTo(CISPEP, row));
  const software = rowsOf(tables, 'software');
  const ordinal = software.reduce((last, row) => Math.max(last, Number(row.pdbx_ordinal) || 0), software.length) + 1;
  const ours = {
    pdbx_ordinal: String(ordinal),
    name: PROGRAM,
    classification: 'model building',
    description: EDIT_NOTICE.join(' '),
  };
  const rows = software.some((row) => row.name === PROGRAM) ? software : [...software, ours];
  return [replacement(tables, 'struct_mon_prot_cis', cis), replacement(tables, 'software', rows)];
}

/** The block that has the atoms. */
export function modelBlock(model: SavedModel): Block {
  const { file, models, newCell, rebuilding } = model;
  const header = ownHeader(model) ?? [];
  const own = file?.block;
  const polymers =
    own && rebuilding ? withRevisedPolymers(own.tables, rebuilding.chains) : { tables: own?.tables ?? [], labels: [] };
  const labeller = labelResidues(models[0], polymers.tables, header, polymers.labels);
  const index = new LabelIndex(models[0], labeller.labels);
  const entities = labeller.changedTables();
  let tables = own ? withTables(polymers.tables, entities) : tablesFromHeader(header, models[0], index, entities);
  if (newCell) {
    const rest = tables.filter((table) => !CELL_TABLES.includes(table.name.toLowerCase()));
    tables = withTables(rest, cellTables(newCell[0], plain(rowsOf(tables, 'entry')[0]?.id) || '?'));
  }
  tables = withTables(tables, [
    ...connectionTables(model, index, tables),
    ...(model.isEdited ? editTables(model, index, tables) : []),
  ]);
  const [atoms, anisotropy] = atomTables(model, polymers.tables, index.of);
  tables = withTables(tables, own ? [anisotropy] : []);
  if (own && rebuilding) tables = withRevisedTables(tables, rebuilding, index.of);
  return { name: own?.name || entryId(header), tables: withTables(tables, own ? [atoms] : [atoms, anisotropy]) };
}

export function mmcifBlocks(model: SavedModel): Block[] {
  const { source, file } = model;
  const [own, saved] = [file?.block, modelBlock(model)];
  return source?.format === 'mmcif' ? source.blocks.map((block) => (block === own ? saved : block)) : [saved];
}
