// How a model's restraints are stored.
import { KIND_NAMES, KINDS, parametersOf, type Kind, type Shapes } from '../../../restraints/kinds';
import type { Collection, Group, Quota, Restraints, TorsionTargets } from '../../../restraints/restraints';
import { hasShape, shapeFault } from '../../../restraints/shapes';
import { mapTables, NO_TABLES, type AnyTable, type Tables } from '../../../restraints/table';
import { demand } from '../parts';
import * as s from '../shapes';
import { point } from './space';

/** Maps go by their ids, so that one that has been closed is not kept for its weights' sake. */
export interface StoredRestraints extends Omit<Restraints, 'atomWeights'> {
  readonly atomWeights: readonly { readonly map: number; readonly weights: Float32Array }[];
}

const numbers = s.list(s.number);

const SHAPES: s.Fields<Shapes> = {
  distanceProfile: s.struct({ energies: numbers }),
  torsionProfile: s.struct({ energies: s.list(numbers) }),
  mixture: s.struct({
    components: s.list(s.struct({ weight: s.number, means: numbers, precision: s.list(numbers) })),
  }),
  grid: s.struct({ origin: point, spacing: point, size: point, energies: numbers, weights: numbers }),
};

function checkTable(kind: Kind, { count, id, firstAtom, atoms, values, shapes, on, set, group }: AnyTable): void {
  const { arity } = KINDS[kind];
  s.demandLengths({ id, on, set, group, ...values, ...(hasShape(kind) && { shapes }) }, count);
  s.demandRuns('firstAtom', firstAtom, count, atoms.length);
  for (let row = 0; row < count; row++) {
    const size = firstAtom[row + 1] - firstAtom[row];
    demand(arity === 0 ? size > 0 : size === arity, 'has a restraint on the wrong number of atoms');
    demand(row === 0 || id[row] > id[row - 1], 'has ids that do not rise');
    const fault = hasShape(kind) ? shapeFault(kind, shapes[row], size) : undefined;
    if (fault) demand(false, `has a shape in which ${fault}`);
  }
}

function table(kind: Kind): s.Shape<AnyTable> {
  const none = s.converted<AnyTable['shapes'], undefined>(
    s.nothing,
    () => undefined,
    () => [],
  );
  const shape = s.struct<AnyTable>({
    count: s.integer,
    id: s.uint32s,
    firstAtom: s.uint32s,
    atoms: s.uint32s,
    values: s.struct(Object.fromEntries(parametersOf(kind).map(([name]) => [name, s.float64s]))),
    shapes: hasShape(kind) ? s.part(s.pooled(SHAPES[kind] as s.Shape<Shapes[keyof Shapes]>)) : none,
    on: s.uint8s,
    set: s.uint32s,
    group: s.int32s,
  });
  return s.checked(shape, (value) => checkTable(kind, value));
}

type Filled = Readonly<Record<string, AnyTable | undefined>>;

/** A kind with no rows is left out. */
const tables = s.converted<Tables, Filled>(
  s.struct<Filled>(Object.fromEntries(KIND_NAMES.map((kind) => [kind, s.optional(table(kind))]))),
  (all) => Object.fromEntries(KIND_NAMES.filter((kind) => all[kind].count > 0).map((kind) => [kind, all[kind]])),
  (filled) => mapTables((kind) => filled[kind] ?? NO_TABLES[kind]),
);

const quota: s.Shape<Quota> = s.either(
  s.having('count'),
  s.struct<Extract<Quota, { count: number }>>({ count: s.number }),
  s.struct<Extract<Quota, { fraction: number }>>({ fraction: s.number }),
);

const targets = s.checked(s.struct<TorsionTargets>({ atoms: s.uint32s, target: s.float64s }), ({ atoms, target }) =>
  s.demandLengths({ atoms }, 4 * target.length),
);

export const restraints = s.struct<StoredRestraints>({
  tables: s.part(tables),
  sets: s.texts,
  groups: s.part(s.list(s.struct<Group>({ active: quota, collection: s.integer }))),
  collections: s.part(s.list(s.struct<Collection>({ name: s.text, active: quota }))),
  nextId: s.integer,
  held: s.uint32s,
  passing: s.uint32s,
  peptides: targets,
  chirality: targets,
  atomWeights: s.list(s.struct({ map: s.integer, weights: s.float32s })),
});

/** For a model of so many atoms. */
export function checkRestraints(all: StoredRestraints, count: number): void {
  const { sets, groups, collections, held, passing } = all;
  s.demandIndices({ held, passing, peptides: all.peptides.atoms, chirality: all.chirality.atoms }, count);
  s.demandIndices({ collection: groups.map((group) => group.collection) }, collections.length, -1);
  for (const { weights } of all.atomWeights) s.demandLengths({ atomWeights: weights }, count);
  for (const { atoms, id, set, group } of Object.values(all.tables)) {
    s.demandIndices({ restraints: atoms }, count);
    s.demandIndices({ id }, all.nextId);
    s.demandIndices({ set }, sets.length);
    s.demandIndices({ group }, groups.length, -1);
  }
}
