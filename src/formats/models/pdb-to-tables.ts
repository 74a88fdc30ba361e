// The mmCIF tables that say what a PDB header does. Links are converted apart from these.
import { groupBy } from '../../base/group-by';
import { CELL_ITEMS } from '../cif';
import {
  CISPEP,
  CRYST1,
  DBREF,
  HELIX,
  MODRES,
  MTRIX,
  ORIGX,
  readRecords,
  SCALE,
  SHEET,
  type Layout,
} from './pdb-records';
import { recordName } from './read-pdb';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { tableFromRows, type Row, type Table } from './tables';
import { MONTHS } from './tables-to-pdb';

/** Adds mmCIF's labels to a row that names residues as their author does. */
export type AddLabels = (layout: Layout, row: Row) => Row;

/** The first entries are from 1971. */
const FIRST_YEAR = 70;

function linesOf(lines: readonly string[], record: string): string[] {
  return lines.filter((line) => recordName(line) === record);
}

/** A line that ends in a hyphen runs straight on. */
function joined(pieces: readonly string[]): string {
  return pieces
    .map((piece) => piece.trim().replace(/[^-]$/, '$& '))
    .join('')
    .trim();
}

function textOf(lines: readonly string[], record: string): string {
  return joined(linesOf(lines, record).map((line) => line.slice(10, 80)));
}

function picked(row: Row, test: (item: string) => boolean): Row {
  return Object.fromEntries(Object.entries(row).filter(([item]) => test(item)));
}

export function entryId(lines: readonly string[]): string {
  return /^\w{4}$/.exec(linesOf(lines, 'HEADER')[0]?.slice(62, 66) ?? '')?.[0] ?? 'model';
}

/** SEQRES, by chain. */
export function declaredSequences(lines: readonly string[]): Map<string, string[]> {
  const chains = groupBy(linesOf(lines, 'SEQRES'), (line) => line.slice(10, 12).trim());
  return new Map(
    [...chains].map(([chain, own]) => [chain, own.flatMap((line) => line.slice(19, 70).match(/\S+/g) ?? [])]),
  );
}

function ligandNames(lines: readonly string[]): Map<string, string> {
  const ligands = groupBy(linesOf(lines, 'HETNAM'), (line) => line.slice(11, 14).trim());
  return new Map([...ligands].map(([id, own]) => [id, joined(own.map((line) => line.slice(15, 80)))]));
}

/** What COMPND calls the polymer, or HETNAM the ligand, that a site belongs to. */
export function describer(lines: readonly string[]): (site: SavedSite) => string {
  const polymers = new Map<string, string>();
  for (const [, name, chains] of textOf(lines, 'COMPND').matchAll(/MOLECULE: ([^;]*); CHAIN: ([^;]*)/g)) {
    for (const chain of chains.split(',')) polymers.set(chain.trim(), name);
  }
  const ligands = ligandNames(lines);
  return (site) => (isPolymerSite(site) ? polymers.get(site.chain) : ligands.get(site.residueName)) ?? '';
}

function depositionDate(header: string): string {
  const [, day, month, year] = /^(\d\d)-(\w{3})-(\d\d)$/.exec(header.slice(50, 59)) ?? [];
  if (!MONTHS.includes(month)) return '';
  return `${Number(year) < FIRST_YEAR ? 20 : 19}${year}-${String(MONTHS.indexOf(month) + 1).padStart(2, '0')}-${day}`;
}

/** A table of one row, or of none if the row has nothing to say. */
function entryTable(name: string, id: string, row: Row): Table {
  return tableFromRows(name, Object.values(row).some(Boolean) ? [{ entry_id: id, ...row }] : []);
}

export function titleTables(lines: readonly string[], id: string): Table[] {
  const header = linesOf(lines, 'HEADER')[0] ?? '';
  const list = (record: string, separator: string): string[] =>
    textOf(lines, record)
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean);
  const methods = list('EXPDTA', ';').map((method) => ({ entry_id: id, method }));
  const authors = list('AUTHOR', ',').map((name, k) => ({
    name: name.replace(/^((?:[A-Z]\.-?)+)(.+)$/, '$2, $1'),
    pdbx_ordinal: String(k + 1),
  }));
  const remarks = groupBy(linesOf(lines, 'REMARK'), (line) =>
    /^ +\d+( |$)/.test(line.slice(6, 11)) ? Number(line.slice(6, 10)) : 0,
  );
  // A remark with no number may start right after the record's name.
  const remarkText = (line: string): string =>
    line.slice(/^ +\d*( |$)/.exec(line.slice(6, 11))?.[0].length === 5 ? 11 : 7).trimEnd();
  const remarkRows = [...remarks].map(([number, own]) => ({
    id: String(number),
    text: own.map(remarkText).join('\n').trimEnd(),
  }));
  const resolution = /RESOLUTION\. +(\d+\.?\d*)/.exec(remarks.get(2)?.join('') ?? '')?.[1];
  const refinement = resolution ? { pdbx_refine_id: methods[0]?.method, ls_d_res_high: resolution } : {};
  return [
    tableFromRows('entry', [{ id }]),
    entryTable('pdbx_database_status', id, { recvd_initial_deposition_date: depositionDate(header) }),
    tableFromRows('audit_author', authors),
    entryTable('struct', id, { title: textOf(lines, 'TITLE') }),
    entryTable('struct_keywords', id, { pdbx_keywords: header.slice(10, 50).trim(), text: textOf(lines, 'KEYWDS') }),
    tableFromRows('exptl', methods),
    entryTable('refine', id, refinement),
    tableFromRows(
      'database_PDB_remark',
      remarkRows.filter((row) => row.text.trim()),
    ),
  ];
}

/** `cell` has the items of a CRYST1 record. */
export function cellTables(cell: Row | undefined, id: string): Table[] {
  return [
    entryTable(
      'cell',
      id,
      picked(cell ?? {}, (item) => CELL_ITEMS.includes(item) || item === 'z_pdb'),
    ),
    entryTable(
      'symmetry',
      id,
      picked(cell ?? {}, (item) => item.startsWith('space_group')),
    ),
  ];
}

/** One row from the three records of each matrix. */
function matrixRows(layouts: readonly Layout[], lines: readonly string[]): Row[] {
  const [first, second, third] = layouts.map((layout) => readRecords(layout, lines));
  return first.slice(0, Math.min(second.length, third.length)).map((row, k) => ({ ...row, ...second[k], ...third[k] }));
}

export function crystalTables(lines: readonly string[], id: string): Table[] {
  const operators = matrixRows(MTRIX, lines).map((row) => ({ ...row, code: row.code === '1' ? 'given' : 'generate' }));
  return [
    ...cellTables(readRecords(CRYST1, lines)[0], id),
    entryTable('database_PDB_matrix', id, matrixRows(ORIGX, lines)[0] ?? {}),
    entryTable('atom_sites', id, matrixRows(SCALE, lines)[0] ?? {}),
    tableFromRows('struct_ncs_oper', operators),
  ];
}

function sheetTables(strands: readonly Row[]): Table[] {
  const sheets = [...groupBy(strands, (row) => row.sheet_id)];
  const steps = sheets.flatMap(([id, own]) =>
    own.slice(1).map((row, k) => ({ row, key: { sheet_id: id, range_id_1: own[k].id, range_id_2: row.id } })),
  );
  const orders = steps
    .filter(({ row }) => Number(row.sense))
    .map(({ row, key }) => ({ ...key, sense: Number(row.sense) > 0 ? 'parallel' : 'anti-parallel' }));
  const bonds = steps
    .filter(({ row }) => row.range_1_auth_seq_id)
    .map(({ row, key }) => {
      const atoms = {
        range_1_label_atom_id: row.range_1_auth_atom_id,
        range_2_label_atom_id: row.range_2_auth_atom_id,
      };
      return { ...key, ...atoms, ...picked(row, (item) => item.startsWith('range_')) };
    });
  return [
    tableFromRows(
      'struct_sheet',
      sheets.map(([id, own]) => ({ id, number_strands: String(own.length) })),
    ),
    tableFromRows('struct_sheet_order', orders),
    tableFromRows(
      'struct_sheet_range',
      strands.map((row) => picked(row, (item) => /^(sheet_)?id$|beg_|end_/.test(item))),
    ),
    tableFromRows('pdbx_struct_sheet_hbond', bonds),
  ];
}

function referenceTables(rows: readonly Row[], entityOf: (chain: string) => string | undefined): Table[] {
  const isOfReference = (item: string): boolean => item === 'db_name' || item === 'db_code';
  const references = rows.map((row, k) => ({
    id: String(k + 1),
    entity_id: entityOf(row.pdbx_strand_id ?? ''),
    pdbx_db_accession: row.pdbx_db_accession,
    ...picked(row, isOfReference),
  }));
  const ranges = rows.map((row, k) => ({
    align_id: String(k + 1),
    ref_id: String(k + 1),
    ...picked(row, (item) => !isOfReference(item)),
  }));
  return [tableFromRows('struct_ref', references), tableFromRows('struct_ref_seq', ranges)];
}

/** Secondary structure, cis peptides, modified residues and sequence references. */
export function residueTables(
  lines: readonly string[],
  addLabels: AddLabels,
  entityOf: (chain: string) => string | undefined,
): Table[] {
  const labelled = (layout: Layout): Row[] => readRecords(layout, lines).map((row) => addLabels(layout, row));
  const helices = labelled(HELIX).map((row, k) => ({ conf_type_id: 'HELX_P', ...row, id: `HELX_P${k + 1}` }));
  const modified = labelled(MODRES).map((row, k) => ({
    id: String(k + 1),
    ...picked(row, (item) => item !== 'entry_id'),
  }));
  const cis = labelled(CISPEP).map((row) => ({
    ...row,
    pdbx_pdb_model_num: String(Number(row.pdbx_pdb_model_num) || 1),
  }));
  return [
    ...referenceTables(readRecords(DBREF, lines), entityOf),
    tableFromRows('struct_conf', helices),
    tableFromRows('struct_conf_type', helices.length > 0 ? [{ id: 'HELX_P' }] : []),
    ...sheetTables(labelled(SHEET)),
    tableFromRows('struct_mon_prot_cis', cis),
    tableFromRows('pdbx_struct_mod_residue', modified),
  ];
}

export function componentTable(lines: readonly string[], sites: readonly SavedSite[]): Table {
  const names = ligandNames(lines);
  const ids = [...new Set(sites.map((site) => site.residueName))].sort();
  return tableFromRows('chem_comp', names.size > 0 ? ids.map((id) => ({ id, name: names.get(id) })) : []);
}
