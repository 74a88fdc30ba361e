// Adding, changing, switching and removing restraints. Each function leaves what it was given as it was.
import { UserError } from '../base/errors';
import { indicesWhere, maskOf } from '../model/masks';
import type { Rows } from './choose';
import { KINDS, parametersOf, type Kind, type ParameterOf, type ShapeOf } from './kinds';
import type { Restraints } from './restraints';
import { atomsOfRow, joinTables, mapTables, takeRows, type AnyTable } from './table';

const MAX_RESTRAINTS = 2_000_000;

/** Any number of restraints of one kind, as columns. */
export interface NewRestraints<K extends Kind = Kind> {
  /** Where they come from, by which the user can pick them out later: "helix", "reference model #2". */
  readonly set: string;
  /** Row after row. */
  readonly atoms: ArrayLike<number>;
  /** Where each row's atoms start, and the last one's end. Only for kinds with no fixed number of atoms. */
  readonly firstAtom?: ArrayLike<number>;
  /** One number for all rows, or one a row. What is left out takes the kind's default. */
  readonly values: Partial<Record<ParameterOf<K>, number | ArrayLike<number>>>;
  readonly shapes?: readonly ShapeOf<K>[];
  /** 0 for a row that starts switched off. */
  readonly on?: ArrayLike<number>;
  /** Each row's index in the restraints' `groups`, or −1. */
  readonly group?: ArrayLike<number>;
}

/** A row replaces any earlier one of its kind on the same atoms, in either direction, unless one is in a group. */
export function addRestraints<K extends Kind>(restraints: Restraints, kind: K, added: NewRestraints<K>): Restraints {
  const { arity } = KINDS[kind];
  const count = added.firstAtom ? added.firstAtom.length - 1 : added.atoms.length / arity;
  if (count === 0) return restraints;
  if (restraintCount(restraints) + count > MAX_RESTRAINTS)
    throw new UserError(`A model can have ${MAX_RESTRAINTS.toLocaleString('en-US')} restraints at most.`);
  const sets = restraints.sets.includes(added.set) ? restraints.sets : [...restraints.sets, added.set];
  const given: Partial<Record<string, number | ArrayLike<number>>> = added.values;
  const columns = parametersOf(kind).map(([name, spec]): [string, Float64Array] => {
    const value = given[name] ?? spec.default ?? NaN;
    return [name, typeof value === 'number' ? new Float64Array(count).fill(value) : new Float64Array(value)];
  });
  const fresh: AnyTable = {
    count,
    id: new Uint32Array(count).map((_, row) => restraints.nextId + row),
    firstAtom: new Uint32Array(added.firstAtom ?? new Uint32Array(count + 1).map((_, row) => arity * row)),
    atoms: new Uint32Array(added.atoms),
    values: Object.fromEntries(columns),
    shapes: added.shapes ?? [],
    on: added.on ? new Uint8Array(added.on) : new Uint8Array(count).fill(1),
    set: new Uint32Array(count).fill(sets.indexOf(added.set)),
    group: added.group ? new Int32Array(added.group) : new Int32Array(count).fill(-1),
  };
  for (let row = 0; row < count; row++) checkRow(kind, fresh, row);
  const table = withoutReplaced(kind, joinTables(restraints.tables[kind], fresh), count);
  return { ...restraints, sets, nextId: restraints.nextId + count, tables: { ...restraints.tables, [kind]: table } };
}

export type Change = number | ((value: number, row: number, kind: Kind) => number);

/** Sets parameters by name, in those of the rows whose kind has them. */
export function changeRestraints(
  restraints: Restraints,
  rows: Rows,
  changes: Readonly<Partial<Record<ParameterOf<Kind>, Change>>>,
): Restraints {
  return withTables(restraints, rows, (table, chosen, kind) => {
    const values = { ...table.values };
    for (const [name, change] of Object.entries<Change | undefined>(changes)) {
      if (change === undefined || !(name in values)) continue;
      const column = (values[name] = values[name].slice());
      for (const row of chosen) column[row] = typeof change === 'number' ? change : change(column[row], row, kind);
    }
    const changed = { ...table, values };
    for (const row of chosen) checkRow(kind, changed, row);
    return changed;
  });
}

export function switchRestraints(restraints: Restraints, rows: Rows, on: boolean): Restraints {
  return withTables(restraints, rows, (table, chosen) => {
    const switched = table.on.slice();
    for (const row of chosen) switched[row] = Number(on);
    return { ...table, on: switched };
  });
}

export function removeRestraints(restraints: Restraints, rows: Rows): Restraints {
  return withTables(restraints, rows, (table, chosen) => {
    const gone = maskOf(table.count, chosen);
    const kept = indicesWhere(table.count, (row) => !gone[row]);
    return takeRows(table, kept);
  });
}

/** Adds atoms to those that are held still or that pass through their surroundings, or takes them out. */
export function markAtoms(
  restraints: Restraints,
  which: 'held' | 'passing',
  atoms: Iterable<number>,
  marked: boolean,
): Restraints {
  const all = new Set(restraints[which]);
  for (const atom of atoms) all[marked ? 'add' : 'delete'](atom);
  return all.size === restraints[which].length ? restraints : { ...restraints, [which]: Uint32Array.from(all).sort() };
}

export function restraintCount({ tables }: Pick<Restraints, 'tables'>): number {
  return Object.values(tables).reduce((sum, { count }) => sum + count, 0);
}

export function withTables(
  restraints: Restraints,
  rows: Rows,
  change: (table: AnyTable, rows: Uint32Array, kind: Kind) => AnyTable,
): Restraints {
  if (rows.size === 0) return restraints;
  const tables = mapTables((kind) => {
    const chosen = rows.get(kind);
    return chosen ? change(restraints.tables[kind], chosen, kind) : restraints.tables[kind];
  });
  return { ...restraints, tables };
}

const SPECS = new Map(Object.keys(KINDS).map((kind) => [kind, parametersOf(kind as Kind)]));

/** What is wrong with one restraint's numbers, if anything is. */
export function faultIn(kind: Kind, value: (name: string) => number): string | undefined {
  for (const [name, { min, max, unit }] of SPECS.get(kind) ?? []) {
    const given = value(name);
    if (!(given >= min && given <= max)) return `${name} must be from ${min} to ${`${max} ${unit}`.trim()}`;
  }
  if (kind === 'distanceRange' || kind === 'hyperbolicDistance') {
    const [r1, r2, r3, r4] = ['r1', 'r2', 'r3', 'r4'].map(value);
    if (!(r1 <= r2 && r2 <= r3 && r3 < r4))
      return `the bounds must rise, r1 ≤ r2 ≤ r3 < r4, unlike ${r1}, ${r2}, ${r3}, ${r4}`;
  }
  if (kind === 'distanceProfile' && value('from') >= value('to')) return 'from must be less than to';
  if (kind === 'coupling' && !Number.isInteger(value('alignment'))) return 'alignment must be a whole number';
  return undefined;
}

/** Within one distance or one torsion, which would then have no direction. */
export function repeatsAnAtom(kind: Kind, atoms: readonly number[]): boolean {
  const span = kind === 'mixture' ? 2 : Math.min(KINDS[kind].arity, 4) || 1;
  return atoms.some((atom, k) => atoms.indexOf(atom, k - (k % span)) < k);
}

function checkRow(kind: Kind, { values }: AnyTable, row: number): void {
  const fault = faultIn(kind, (name) => values[name][row]);
  if (fault) throw new UserError(`${KINDS[kind].label}: ${fault}.`);
}

/** Of rows that stand alone on the same atoms, keeps the last. Only the last `freshCount` can have made twins. */
function withoutReplaced(kind: Kind, table: AnyTable, freshCount: number): AnyTable {
  const { arity } = KINDS[kind];
  if (arity === 0 || arity > 4) return table;
  const { count, atoms, group, values } = table;
  const ends = (row: number): number => {
    const [a, b] = [atoms[arity * row], atoms[arity * row + arity - 1]];
    // Each alignment has its own coupling for a pair of atoms.
    return (Math.min(a, b) * 2 ** 24 + Math.max(a, b)) * 32 + (kind === 'coupling' ? values.alignment[row] : 0);
  };
  const key = (row: number): number | string =>
    arity < 4 ? ends(row) : `${ends(row)} ${atomsOfRow(table, row).slice(1, 3).sort().join()}`;
  const freshAtoms = atoms.subarray(arity * (count - freshCount));
  const touched = maskOf(1 + freshAtoms.reduce((most, atom) => Math.max(most, atom)), freshAtoms);
  const seen = new Set<number | string>();
  const replaced = new Uint8Array(count);
  for (let row = count - 1; row >= 0; row--) {
    if (group[row] >= 0 || !touched[atoms[arity * row]] || !touched[atoms[arity * row + arity - 1]]) continue;
    if (seen.has(key(row))) replaced[row] = 1;
    else if (row >= count - freshCount) seen.add(key(row));
  }
  if (!replaced.includes(1)) return table;
  const kept = indicesWhere(count, (row) => !replaced[row]);
  return takeRows(table, kept);
}
