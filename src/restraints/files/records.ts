// Restraints one by one, as files give them, and how they join a model's own.
import { groupBy } from '../../base/group-by';
import { addRestraints, removeRestraints, type NewRestraints } from '../edit';
import { indicesWhere } from '../../model/masks';
import { KINDS, parametersOf, type Kind, type ShapeOf } from '../kinds';
import type { Collection, Group, Restraints } from '../restraints';
import { atomsOfRow } from '../table';

export interface RestraintRecord {
  readonly kind: Kind;
  readonly atoms: readonly number[];
  readonly values: Readonly<Partial<Record<string, number>>>;
  readonly shape?: ShapeOf<Kind>;
  readonly set: string;
  readonly on: boolean;
  /** An index into the file's own groups, or −1. */
  readonly group: number;
}

export interface FileRestraints {
  readonly records: readonly RestraintRecord[];
  readonly groups: readonly Group[];
  readonly collections: readonly Collection[];
  readonly held: readonly number[];
  /** For each row that could not be placed in the model, where it is and why. */
  readonly unmatched: readonly string[];
  /** What was assumed. */
  readonly notes: readonly string[];
}

/** A record replaces any restraint of its kind and set on its atoms, so that opening a file twice doubles nothing. */
export function withRecords(before: Restraints, file: FileRestraints): Restraints {
  const collections = [...before.collections];
  const collectionIndex = file.collections.map((collection) => {
    const known = collections.findIndex(({ name }) => name === collection.name);
    collections[known < 0 ? collections.length : known] = collection;
    return known < 0 ? collections.length - 1 : known;
  });
  const added = file.groups.map(({ active, collection }) => ({
    active,
    collection: collectionIndex[collection] ?? -1,
  }));
  let restraints: Restraints = { ...before, collections, groups: before.groups.concat(added) };

  const batches = groupBy(file.records, ({ kind, set }) => `${kind} ${set}`);
  for (const records of batches.values()) {
    const [{ kind }] = records;
    restraints = addRestraints(withoutTwins(restraints, records), kind, columnsOf(records, before.groups.length));
  }
  return restraints;
}

function withoutTwins(restraints: Restraints, records: readonly RestraintRecord[]): Restraints {
  const [{ kind, set: name }] = records;
  const [table, set] = [restraints.tables[kind], restraints.sets.indexOf(name)];
  if (set < 0) return restraints;
  const incoming = new Set(records.map(({ atoms, values }) => `${atoms.join()} ${values.alignment}`));
  const alignment = kind === 'coupling' ? restraints.tables.coupling.values.alignment : undefined;
  const twins = indicesWhere(
    table.count,
    (row) => table.set[row] === set && incoming.has(`${atomsOfRow(table, row).join()} ${alignment?.[row]}`),
  );
  return removeRestraints(restraints, new Map([[kind, twins]]));
}

function columnsOf(records: readonly RestraintRecord[], firstGroup: number): NewRestraints {
  const [{ kind, set }] = records;
  const firstAtom = [0];
  for (const { atoms } of records) firstAtom.push(firstAtom[firstAtom.length - 1] + atoms.length);
  const columns = parametersOf(kind).map(([name, spec]) => {
    return [name, records.map(({ values }) => values[name] ?? spec.default ?? NaN)] as const;
  });
  return {
    set,
    atoms: records.flatMap(({ atoms }) => atoms),
    firstAtom: KINDS[kind].arity === 0 ? firstAtom : undefined,
    values: Object.fromEntries(columns),
    shapes: records.flatMap(({ shape }) => shape ?? []),
    on: records.map(({ on }) => Number(on)),
    group: records.map(({ group }) => (group < 0 ? -1 : firstGroup + group)),
  };
}
