// mmCIF categories as plain data, which can cross to a worker. What a PDB header says is put in the same form.
import { fileError } from '../../base/errors';
import type { CifBlock, CifField } from '../cif';

/** Each column is one string, so that a ribosome is not millions of them. A value that repeats the last is left empty. */
export interface Table {
  readonly name: string;
  readonly items: readonly string[];
  readonly columns: readonly string[];
  readonly rowCount: number;
}

export interface Block {
  readonly name: string;
  readonly tables: readonly Table[];
}

/** Values by item name in lower case. As in CIF, '?' is unknown and '.' does not apply. */
export type Row = Readonly<Record<string, string | undefined>>;

const SEPARATOR = '\0';
/** A long column is packed in runs of this many rows, so that its values are garbage while that is still cheap. */
const RUN = 2048;
const NULLS = ['', '.', '?'];

export function tableFromColumns(name: string, columns: readonly (readonly [string, readonly string[]])[]): Table {
  return {
    name,
    items: columns.map(([item]) => item),
    columns: columns.map(([, values]) =>
      values.map((value, row) => (value === values[row - 1] ? '' : value || '?')).join(SEPARATOR),
    ),
    rowCount: columns[0]?.[1].length ?? 0,
  };
}

function packRun(field: CifField, first: number, end: number, fileName: string): string {
  // BinaryCIF's floats carry rounding noise beyond these digits.
  const digits = field.__array instanceof Float32Array ? 7 : field.__array instanceof Float64Array ? 15 : 0;
  const pieces: string[] = [];
  /** Separators that are yet to be written. Most columns are little else. */
  let owed = first === 0 ? -1 : 0;
  let lastKind: number = first === 0 ? -1 : field.valueKind(first - 1);
  for (let row = first; row < end; row++) {
    owed++;
    const kind: number = field.valueKind(row);
    if (kind === lastKind && (kind || field.areValuesEqual(row, row - 1))) continue;
    lastKind = kind;
    const value = kind
      ? (NULLS[kind] ?? '?')
      : digits
        ? String(Number(field.float(row).toPrecision(digits)))
        : field.str(row) || '.';
    if (value.includes(SEPARATOR)) throw fileError(fileName, 'a value holds a zero byte, so the file is damaged.');
    pieces.push(owed === 1 ? SEPARATOR : SEPARATOR.repeat(owed), value);
    owed = 0;
  }
  return pieces.join('') + SEPARATOR.repeat(owed);
}

function packField(field: CifField, fileName: string): string {
  const runs: string[] = [];
  for (let first = 0; first < field.rowCount; first += RUN)
    runs.push(packRun(field, first, Math.min(first + RUN, field.rowCount), fileName));
  return runs.join('');
}

export function blockFromCif({ header, categoryNames, categories }: CifBlock, fileName: string): Block {
  const tables = categoryNames.map((name): Table => {
    const category = categories[name];
    const items = [...new Set(category.fieldNames)];
    const fields = items.flatMap((item) => category.getField(item) ?? []);
    const columns = fields.map((field) => packField(field, fileName));
    return { name, items, columns, rowCount: category.rowCount };
  });
  return { name: header, tables };
}

export function findTable(tables: readonly Table[], name: string): Table | undefined {
  return tables.find((table) => table.name.toLowerCase() === name.toLowerCase());
}

export function columnAt(table: Table, index: number): string[] {
  const values = table.rowCount ? table.columns[index].split(SEPARATOR) : [];
  for (let row = 1; row < values.length; row++) values[row] ||= values[row - 1];
  return values;
}

const indexOfItem = ({ items }: Table, item: string): number =>
  items.findIndex((other) => other.toLowerCase() === item.toLowerCase());

export function columnOf(table: Table, item: string): string[] | undefined {
  const index = indexOfItem(table, item);
  return index < 0 ? undefined : columnAt(table, index);
}

/** Gives a column's values without holding them all. It is quick only for rows that are asked for in order. */
export function cursorOn(table: Table, item: string): ((row: number) => string) | undefined {
  const column = table.columns[indexOfItem(table, item)] as string | undefined;
  if (column === undefined) return undefined;
  let [at, next, value] = [-1, 0, ''];
  return (row) => {
    if (row < at) {
      at = -1;
      next = 0;
    }
    for (; at < row; at++) {
      const start = next;
      while (next < column.length && column.charCodeAt(next) !== 0) next++;
      if (next > start) value = column.slice(start, next);
      next++;
    }
    return value;
  };
}

export function rowsOf(tables: readonly Table[], name: string): Row[] {
  const table = findTable(tables, name);
  if (!table) return [];
  const columns = table.items.map((item, index) => [item.toLowerCase(), columnAt(table, index)] as const);
  return Array.from({ length: table.rowCount }, (_, row) =>
    Object.fromEntries(columns.map(([item, values]) => [item, values[row]])),
  );
}

/** '' for a value that is missing, unknown or does not apply. */
export function plain(value: string | undefined): string {
  return value === undefined || value === '?' || value === '.' ? '' : value;
}

/** The capitals that the mmCIF dictionary has in the items that we make; some programs insist on them. */
function dictionarySpelling(item: string): string {
  return item
    .replace(/(?<=^|_)(pdb|h-m|ndb)(?=_|$)/g, (word) => word.toUpperCase())
    .replace(/^(z_|u\[|b_iso|cartn)/, (start) => start[0].toUpperCase() + start.slice(1));
}

/** Items keep the order and spelling that they have in `like`. */
export function tableFromRows(name: string, rows: readonly Row[], like?: Table): Table {
  const spellings = new Map(like?.items.map((item) => [item.toLowerCase(), item]));
  for (const row of rows) {
    for (const key in row) if (!spellings.has(key)) spellings.set(key, dictionarySpelling(key));
  }
  const columns = [...spellings].map(([key, item]) => [item, rows.map((row) => row[key] || '?')] as const);
  return tableFromColumns(like?.name ?? name, columns);
}

/** Puts each table in the place of its namesake, or else at the end. One with no rows removes its namesake. */
export function withTables(tables: readonly Table[], changes: readonly Table[]): Table[] {
  const kept = tables.flatMap((table) => {
    const change = findTable(changes, table.name);
    return change?.rowCount === 0 ? [] : [change ?? table];
  });
  return [...kept, ...changes.filter((change) => change.rowCount > 0 && !findTable(tables, change.name))];
}

/** A table with its rows as `revise` makes them, and no new items. None if there is no such table, or no change. */
export function revisedTable(tables: readonly Table[], name: string, revise: (rows: Row[]) => readonly Row[]): Table[] {
  const table = findTable(tables, name);
  if (!table) return [];
  const rows = revise(rowsOf(tables, name));
  const revised = tableFromColumns(
    table.name,
    table.items.map((item) => [item, rows.map((row) => row[item.toLowerCase()] || '?')]),
  );
  return revised.rowCount === table.rowCount && revised.columns.every((column, k) => column === table.columns[k])
    ? []
    : [revised];
}

/** mmCIF's own chain, entity and place in the sequence, by atom. A column that `atoms` lacks is empty. */
export function labelColumns(atoms: Table | undefined): { chains: string[]; entities: string[]; numbers: string[] } {
  const column = (item: string): string[] => (atoms && columnOf(atoms, item)) ?? [];
  return { chains: column('label_asym_id'), entities: column('label_entity_id'), numbers: column('label_seq_id') };
}
