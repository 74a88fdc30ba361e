// Reads the atoms of an mmCIF block.
import { fileError } from '../../base/errors';
import { B_PER_U } from '../../base/units';
import { coordinateFault, decimal, MAX_ATOM_RECORDS, MAX_COORDINATE, type Site } from './sites';
import { columnOf, cursorOn, findTable, plain, type Table } from './tables';

/** In the order of a site's `anisotropy`. */
export const TENSOR_INDICES = ['[1][1]', '[2][2]', '[3][3]', '[1][2]', '[1][3]', '[2][3]'];

/** A number may have its standard uncertainty after it, as in 1.234(5). */
export function cifNumber(text: string | undefined = ''): number {
  return decimal(text.endsWith(')') ? text.replace(/\(\d+\)$/, '') : text);
}

/** Gives a row's value of `item`, or of `fallback` where it has none; '' if it has neither. */
function reader(table: Table, item: string, fallback?: string): (row: number) => string {
  const valueAt = cursorOn(table, item);
  let others: ((row: number) => string) | undefined;
  return (row) => plain(valueAt?.(row)) || (fallback ? (others ??= reader(table, fallback))(row) : '');
}

/** Gives a row's U, where the table has it as U or as B after `prefix`. */
function tensorReader(table: Table, prefix: string): (row: number) => number[] | undefined {
  for (const [letter, divisor] of [['U', 1] as const, ['B', B_PER_U] as const]) {
    const columns = TENSOR_INDICES.map((indices) => columnOf(table, prefix + letter + indices) ?? []);
    if (columns.some((values) => values.length === 0)) continue;
    return (row) => {
      const tensor = columns.map((values) => cifNumber(values[row]) / divisor);
      return tensor.some(Number.isNaN) ? undefined : tensor;
    };
  }
  return () => undefined;
}

function anisotropyById(tables: readonly Table[]): Map<string, number[] | undefined> {
  const table = findTable(tables, 'atom_site_anisotrop');
  if (!table) return new Map();
  const tensor = tensorReader(table, '');
  return new Map(columnOf(table, 'id')?.map((id, row) => [id, tensor(row)]));
}

// prettier-ignore
type TextItem =
  | 'group' | 'id' | 'symbol' | 'name' | 'altLoc' | 'residueName' | 'chain' | 'labelChain' | 'labelNumber' | 'number'
  | 'insertionCode' | 'segment' | 'x' | 'y' | 'z' | 'occupancy' | 'bFactor' | 'isotropicU' | 'charge' | 'model';

function atomSiteReaders(table: Table): Record<TextItem, (row: number) => string> {
  const item = (name: string, fallback?: string): ((row: number) => string) => reader(table, name, fallback);
  const labelChain = item('label_asym_id');
  const authorChain = cursorOn(table, 'auth_asym_id');
  return {
    group: item('group_PDB'),
    id: item('id'),
    symbol: item('type_symbol'),
    name: item('auth_atom_id', 'label_atom_id'),
    altLoc: item('label_alt_id'),
    residueName: item('auth_comp_id', 'label_comp_id'),
    // '.' is a chain with a blank id, and '?' one that has only a label.
    chain: (row: number) => (!authorChain || authorChain(row) === '?' ? labelChain(row) : plain(authorChain(row))),
    labelChain,
    labelNumber: item('label_seq_id'),
    number: item('auth_seq_id', 'label_seq_id'),
    insertionCode: item('pdbx_PDB_ins_code'),
    segment: item('auth_segid'),
    x: item('Cartn_x'),
    y: item('Cartn_y'),
    z: item('Cartn_z'),
    occupancy: item('occupancy'),
    bFactor: item('B_iso_or_equiv'),
    isotropicU: item('U_iso_or_equiv'),
    charge: item('pdbx_formal_charge'),
    model: item('pdbx_PDB_model_num'),
  };
}

export function readMmcifSites(tables: readonly Table[], fileName: string): Site[] {
  const table = findTable(tables, 'atom_site');
  if (!table?.rowCount) throw fileError(fileName, 'there are no atoms: the _atom_site table is missing or empty.');
  if (table.rowCount > MAX_ATOM_RECORDS) throw fileError(fileName, `there are more than ${MAX_ATOM_RECORDS} atoms.`);
  if (!table.items.some((item) => item.toLowerCase() === 'cartn_x')) {
    throw fileError(fileName, 'the atoms have no Cartesian coordinates (_atom_site.Cartn_x).');
  }
  const read = atomSiteReaders(table);
  const axes = [read.x, read.y, read.z];
  const inlineTensor = tensorReader(table, 'aniso_');
  const tensors = anisotropyById(tables);
  const fail = (row: number, cause: string): never => {
    throw fileError(fileName, `in atom ${read.id(row) || row + 1}, ${cause}.`);
  };
  const coordinate = (row: number, axis: number): number => {
    const text = axes[axis](row);
    const value = cifNumber(text);
    return Math.abs(value) <= MAX_COORDINATE ? value : fail(row, `${coordinateFault(text || '?', axis)}`);
  };
  const optional = (row: number, text: string, what: string): number | undefined => {
    if (!text) return undefined;
    const value = cifNumber(text);
    return Number.isNaN(value) ? fail(row, `the ${what} '${text}' is not a number`) : value;
  };
  const parseNumber = (row: number): RegExpExecArray =>
    /^([+-]?\d{1,9})([A-Za-z]?)$/.exec(read.number(row) || '0') ??
    fail(row, `the residue number '${read.number(row)}' is not a number`);
  let part = 0;
  let labelChain = read.labelChain(0);
  let number = parseNumber(0);
  return Array.from({ length: table.rowCount }, (_, row): Site => {
    if (read.labelChain(row) !== labelChain) part++;
    labelChain = read.labelChain(row);
    if (read.number(row) !== number[0]) number = parseNumber(row);
    const group = read.group(row);
    return {
      row,
      model: optional(row, read.model(row), 'model number') ?? 1,
      serial: read.id(row),
      hetero: group ? group[0] === 'H' || group[0] === 'h' : !read.labelNumber(row),
      name: read.name(row),
      altLoc: read.altLoc(row),
      residueName: read.residueName(row),
      chain: read.chain(row),
      residueNumber: Number(number[1]),
      insertionCode: read.insertionCode(row) || number[2],
      segment: read.segment(row),
      position: [coordinate(row, 0), coordinate(row, 1), coordinate(row, 2)],
      occupancy: optional(row, read.occupancy(row), 'occupancy') ?? 1,
      bFactor:
        optional(row, read.bFactor(row), 'B-factor') ?? B_PER_U * (optional(row, read.isotropicU(row), 'U') ?? 0),
      symbol: read.symbol(row).toUpperCase(),
      charge: Math.round(optional(row, read.charge(row), 'charge') ?? 0) || 0,
      part,
      anisotropy: tensors.size > 0 ? tensors.get(read.id(row)) : inlineTensor(row),
    };
  });
}
