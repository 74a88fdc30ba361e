// The PDB header records that say what an mmCIF block's tables do. Links are written apart from these.
import { groupBy } from '../../base/group-by';
import { numberedForPdb } from './cis-peptides';
import { cellRow } from './model-file';
import { assemblyRemarks } from './pdb-assemblies';
import {
  CISPEP,
  CRYST1,
  DBREF,
  HELIX,
  MODRES,
  MTRIX,
  ORIGX,
  SCALE,
  SHEET,
  writeRecord,
  type Layout,
} from './pdb-records';
import type { SavedModel } from './saved-model';
import { decimal } from './sites';
import { findTable, labelColumns, plain, rowsOf, type Row, type Table } from './tables';

export const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const RESIDUES_A_LINE = 13;
const TEXT_WIDTH = 69;

function firstValue(tables: readonly Table[], category: string, item: string): string {
  return plain(rowsOf(tables, category)[0]?.[item]).replace(/\s+/g, ' ').trim();
}

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'g')) ?? [];
}

/** Every line but the first has its number, and starts a column later. */
function numbered(record: string, pieces: readonly string[], prefix = ''): string[] {
  const start = (k: number): string => record.padEnd(7) + (k ? String(k + 1) : '').padStart(3);
  return pieces.slice(0, 999).map((piece, k) => `${start(k)}${prefix}${k ? ' ' : ''}${piece}`);
}

function continued(record: string, text: string, prefix = ''): string[] {
  return numbered(record, wrapped(text, TEXT_WIDTH - prefix.length), prefix);
}

/** Each item of COMPND starts a line of its own. */
function compoundRecords(tables: readonly Table[], entityOfChain: ReadonlyMap<string, string>): string[] {
  const chains = groupBy(entityOfChain.keys(), (chain) => entityOfChain.get(chain));
  const items = rowsOf(tables, 'entity')
    .filter((row) => chains.has(row.id) && plain(row.pdbx_description))
    .flatMap((row, k) => [
      `MOL_ID: ${k + 1};`,
      `MOLECULE: ${plain(row.pdbx_description)
        .replace(/[\s;]+/g, ' ')
        .trim()};`,
      `CHAIN: ${chains.get(row.id)?.join(', ')};`,
    ]);
  return numbered(
    'COMPND',
    items.flatMap((item) => wrapped(item, TEXT_WIDTH)),
  );
}

function titleRecords(tables: readonly Table[], entityOfChain: ReadonlyMap<string, string>): string[] {
  const id = firstValue(tables, 'entry', 'id');
  const kind = firstValue(tables, 'struct_keywords', 'pdbx_keywords');
  const [, year, month, day] =
    /^\d\d(\d\d)-(0[1-9]|1[0-2])-(\d\d)$/.exec(
      firstValue(tables, 'pdbx_database_status', 'recvd_initial_deposition_date'),
    ) ?? [];
  const date = year ? `${day}-${MONTHS[Number(month) - 1]}-${year}` : '';
  const code = id.length === 4 ? id : '';
  const authors = rowsOf(tables, 'audit_author').map((row) =>
    plain(row.name)
      .replace(/\s+/g, ' ')
      .replace(/^(.*), ?(.*)$/, '$2$1'),
  );
  const methods = rowsOf(tables, 'exptl').map((row) => plain(row.method).replace(/\s+/g, ' '));
  return [
    ...(kind || date || code ? [`HEADER    ${kind.slice(0, 40).padEnd(40)}${date.padEnd(12)}${code}`] : []),
    ...continued('TITLE', firstValue(tables, 'struct', 'title')),
    ...compoundRecords(tables, entityOfChain),
    ...continued('KEYWDS', firstValue(tables, 'struct_keywords', 'text')),
    ...continued('EXPDTA', methods.filter(Boolean).join('; ')),
    ...continued('AUTHOR', authors.filter(Boolean).join(', ')).map((line) => line.replaceAll(', ', ',')),
  ];
}

function remarkRecords(tables: readonly Table[], chainOf: (label: string) => string | undefined): string[] {
  const remarks = new Map<number, readonly string[]>();
  const resolution = decimal(
    firstValue(tables, 'refine', 'ls_d_res_high') || firstValue(tables, 'em_3d_reconstruction', 'resolution'),
  );
  if (resolution > 0) remarks.set(2, ['', `RESOLUTION. ${resolution.toFixed(2).padStart(7)} ANGSTROMS.`]);
  remarks.set(350, assemblyRemarks(tables, chainOf));
  for (const row of rowsOf(tables, 'database_PDB_remark')) {
    if (/^\d{1,3}$/.test(row.id ?? '')) remarks.set(Number(row.id), plain(row.text).split('\n'));
  }
  return [...remarks]
    .sort(([a], [b]) => a - b)
    .flatMap(([id, lines]) => lines.map((text) => `REMARK ${(id ? String(id) : '').padStart(3)} ${text}`));
}

export function seqresRecords(chain: string, names: readonly string[]): string[] {
  return Array.from({ length: Math.ceil(names.length / RESIDUES_A_LINE) }, (_, k) => {
    const part = names.slice(RESIDUES_A_LINE * k, RESIDUES_A_LINE * (k + 1)).map((name) => name.padStart(3));
    return `SEQRES ${String(k + 1).padStart(3)}${chain.padStart(2)} ${String(names.length).padStart(4)}  ${part.join(' ')}`;
  });
}

function sequenceRecords(tables: readonly Table[], entityOfChain: ReadonlyMap<string, string>): string[] {
  const sequences = groupBy(rowsOf(tables, 'entity_poly_seq'), (row) => row.entity_id);
  return [...entityOfChain].flatMap(([chain, entity]) => {
    // Where a position has alternatives, SEQRES lists the first.
    const names = [...groupBy(sequences.get(entity) ?? [], (row) => row.num).values()].map(([row]) =>
      plain(row.mon_id),
    );
    return chain.length > 1 || names.length > 9999 || names.some((name) => name.length > 3)
      ? []
      : seqresRecords(chain, names);
  });
}

/** Some programs give only the label of a residue's name. */
function withAuthorNames(row: Row): Row {
  const labels = Object.keys(row).filter((item) => /label_(comp|atom)_id/.test(item));
  return { ...Object.fromEntries(labels.map((item) => [item.replace('label', 'auth'), row[item]])), ...row };
}

function sheetRows(tables: readonly Table[]): Row[] {
  const keyOf = (row: Row): string => `${row.sheet_id}\t${row.range_id_2}`;
  const orders = groupBy(rowsOf(tables, 'struct_sheet_order'), keyOf);
  const bonds = groupBy(rowsOf(tables, 'pdbx_struct_sheet_hbond'), keyOf);
  return [...groupBy(rowsOf(tables, 'struct_sheet_range'), (row) => row.sheet_id).values()].flatMap((strands) =>
    strands.map((strand) => {
      const key = `${strand.sheet_id}\t${strand.id}`;
      const sense = { parallel: '1', 'anti-parallel': '-1' }[plain(orders.get(key)?.[0].sense).toLowerCase()] ?? '0';
      return { ...bonds.get(key)?.[0], ...strand, sense, number_strands: String(strands.length) };
    }),
  );
}

function referenceRows(tables: readonly Table[]): Row[] {
  const references = groupBy(rowsOf(tables, 'struct_ref'), (row) => row.id);
  return rowsOf(tables, 'struct_ref_seq')
    .map((row): Row => ({ ...references.get(row.ref_id)?.[0], ...row }))
    .filter((row) => plain(row.pdbx_db_accession).length <= 8 && plain(row.db_code).length <= 12);
}

/** Leaves out a row that lacks a residue number, or names a chain that the model does not have. */
function residueRecords(layout: Layout, rows: readonly Row[], chains: ReadonlySet<string>): string[] {
  const required = layout.fields.filter(([item, , , style]) => style === 'residueNumber' && !item.startsWith('range_'));
  const chainItems = layout.fields.map(([item]) => item).filter((item) => /asym_id|strand_id/.test(item));
  return rows
    .filter((row) => required.every(([item]) => plain(row[item])))
    .filter((row) => chainItems.every((item) => !plain(row[item]) || chains.has(plain(row[item]))))
    .map((row) => writeRecord(layout, withAuthorNames(row)));
}

function numberRecords(layouts: readonly Layout[], rows: readonly Row[]): string[] {
  const numbers = layouts.flatMap(({ fields }) => fields).filter(([, , , style]) => typeof style === 'number');
  return rows
    .filter((row) => numbers.every(([item]) => Number.isFinite(parseFloat(row[item] ?? ''))))
    .flatMap((row) => layouts.map((layout) => writeRecord(layout, row)));
}

/** `tables` are the source's, or those of the saved block if the model has been rebuilt. */
export function recordsFromTables(tables: readonly Table[], { models, rebuilding }: SavedModel): string[] {
  const [sites] = models;
  const atoms = findTable(tables, 'atom_site');
  if (!atoms) return [];
  const { chains: labels, entities, numbers } = labelColumns(atoms);
  const rows = sites.map(({ chain, row }, k) => ({ chain, row: rebuilding ? k : row }));
  const chainOfLabel = new Map(rows.map(({ chain, row }) => [labels[row], chain]));
  const entityOfChain = new Map(
    rows.filter(({ row }) => plain(numbers[row])).map(({ chain, row }) => [chain, entities[row]]),
  );
  const chains = new Set(sites.map((site) => site.chain));
  const entryId = firstValue(tables, 'entry', 'id');
  const helices = rowsOf(tables, 'struct_conf').filter((row) => /^HELX/i.test(row.conf_type_id ?? ''));
  const ligands = new Set(sites.filter((site) => site.hetero && site.kind !== 'water').map((site) => site.residueName));
  const operators = rowsOf(tables, 'struct_ncs_oper').map((row) => ({ ...row, code: row.code === 'given' ? '1' : '' }));
  return [
    ...titleRecords(tables, entityOfChain),
    ...remarkRecords(tables, (label) => chainOfLabel.get(label)),
    ...residueRecords(DBREF, referenceRows(tables), chains),
    ...sequenceRecords(tables, entityOfChain),
    ...residueRecords(
      MODRES,
      rowsOf(tables, 'pdbx_struct_mod_residue').map((row) => ({ ...row, entry_id: entryId })),
      chains,
    ),
    ...rowsOf(tables, 'chem_comp')
      .filter((row) => ligands.has(plain(row.id)) && plain(row.id).length <= 3)
      .flatMap((row) => continued('HETNAM', plain(row.name).replace(/\s+/g, ' '), ` ${plain(row.id).padStart(3)} `)),
    ...residueRecords(
      HELIX,
      helices.map((row, k) => ({ ...row, id: String(k + 1) })),
      chains,
    ),
    ...residueRecords(SHEET, sheetRows(tables), chains),
    ...residueRecords(CISPEP, numberedForPdb(rowsOf(tables, 'struct_mon_prot_cis'), models.length), chains),
    ...numberRecords([CRYST1], [cellRow(tables)]),
    ...numberRecords(ORIGX, rowsOf(tables, 'database_PDB_matrix')),
    ...numberRecords(SCALE, rowsOf(tables, 'atom_sites')),
    ...numberRecords(MTRIX, operators),
  ].map((line) => line.padEnd(80));
}
