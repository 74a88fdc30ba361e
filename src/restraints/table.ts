// The restraints of one kind, as columns that are replaced and never changed.
import { like, type Column } from '../base/columns';
import { KIND_NAMES, parametersOf, type Kind, type ParameterOf, type ShapeOf } from './kinds';

export interface RestraintTable<K extends Kind = Kind> {
  readonly count: number;
  /** Ascending. No two restraints of a model have the same, whatever their kinds. */
  readonly id: Uint32Array;
  /** Row r has the atoms from firstAtom[r] up to firstAtom[r + 1]. */
  readonly firstAtom: Uint32Array;
  readonly atoms: Uint32Array;
  /** A column for each of the kind's parameters. */
  readonly values: Readonly<Record<ParameterOf<K>, Float64Array>>;
  /** One a row for the kinds that have them, and otherwise empty. */
  readonly shapes: readonly ShapeOf<K>[];
  readonly on: Uint8Array;
  /** An index into the restraints' `sets`. */
  readonly set: Uint32Array;
  /** An index into the restraints' `groups`, or −1 for a restraint that always acts. */
  readonly group: Int32Array;
}

/** A table for code that treats all kinds alike. */
export type AnyTable = Omit<RestraintTable, 'values'> & { readonly values: Readonly<Record<string, Float64Array>> };

export type Tables = { readonly [K in Kind]: RestraintTable<K> };

export function mapTables(change: (kind: Kind) => AnyTable): Tables {
  return Object.fromEntries(KIND_NAMES.map((kind) => [kind, change(kind)])) as unknown as Tables;
}

export const NO_TABLES = mapTables((kind) => ({
  count: 0,
  id: new Uint32Array(0),
  firstAtom: new Uint32Array(1),
  atoms: new Uint32Array(0),
  values: Object.fromEntries(parametersOf(kind).map(([name]) => [name, new Float64Array(0)])),
  shapes: [],
  on: new Uint8Array(0),
  set: new Uint32Array(0),
  group: new Int32Array(0),
}));

export function atomsOfRow({ atoms, firstAtom }: Pick<AnyTable, 'atoms' | 'firstAtom'>, row: number): Uint32Array {
  return atoms.subarray(firstAtom[row], firstAtom[row + 1]);
}

/** −1 if there is none. */
export function rowWithId({ id, count }: AnyTable, wanted: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (id[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return id[low] === wanted ? low : -1;
}

function mapValues(table: AnyTable, change: (column: Float64Array, name: string) => Float64Array): AnyTable['values'] {
  return Object.fromEntries(Object.entries(table.values).map(([name, column]) => [name, change(column, name)]));
}

/** `rows` are ascending. */
export function takeRows(table: AnyTable, rows: Uint32Array): AnyTable {
  if (rows.length === table.count) return table;
  const take = <C extends Column>(column: C): C => {
    const taken = like(column, rows.length);
    for (let k = 0; k < rows.length; k++) taken[k] = column[rows[k]];
    return taken;
  };
  const from = table.firstAtom;
  const firstAtom = new Uint32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) firstAtom[k + 1] = firstAtom[k] + from[rows[k] + 1] - from[rows[k]];
  const atoms = new Uint32Array(firstAtom[rows.length]);
  for (let k = 0, to = 0; k < rows.length; k++) {
    for (let at = from[rows[k]]; at < from[rows[k] + 1]; at++) atoms[to++] = table.atoms[at];
  }
  return {
    count: rows.length,
    id: take(table.id),
    firstAtom,
    atoms,
    values: mapValues(table, take),
    shapes: table.shapes.length > 0 ? Array.from(rows, (row) => table.shapes[row]) : [],
    on: take(table.on),
    set: take(table.set),
    group: take(table.group),
  };
}

export function joinColumns<C extends Column>(first: C, second: C): C {
  const joined = like(first, first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function joinTables(first: AnyTable, second: AnyTable): AnyTable {
  const laterStarts = second.firstAtom.subarray(1).map((at) => at + first.atoms.length);
  return {
    count: first.count + second.count,
    id: joinColumns(first.id, second.id),
    firstAtom: joinColumns(first.firstAtom, laterStarts),
    atoms: joinColumns(first.atoms, second.atoms),
    values: mapValues(first, (column, name) => joinColumns(column, second.values[name])),
    shapes: [...first.shapes, ...second.shapes],
    on: joinColumns(first.on, second.on),
    set: joinColumns(first.set, second.set),
    group: joinColumns(first.group, second.group),
  };
}
