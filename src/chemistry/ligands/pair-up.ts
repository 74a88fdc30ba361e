// Pairs atoms into double bonds, so that as many carbons as possible get theirs.
import { groupBy } from '../../base/group-by';

/** The search for an alternating path is exhaustive, which only a cage could make slow. */
const MAX_STEPS = 20_000;

/** How readily an atom takes a π bond. A later kind is used only where the earlier ones leave a carbon without. */
export const READINESS = { needs: 0, free: 1, reluctant: 2, cation: 3 } as const;

export interface PiSlot {
  readonly atom: number;
  readonly readiness: number;
  /** It may give up its bond so that a carbon can have one. */
  readonly yields: boolean;
}

export interface PiEdge {
  readonly a: number;
  readonly b: number;
  /** Heavier edges are tried first. */
  readonly weight: number;
  /** How many π bonds the evidence calls for outright. */
  readonly evident: number;
  /** It is said to be single, and may change only if nothing else will do. */
  readonly isLastResort?: boolean;
}

/** Returns each slot's partner. An atom with two π bonds has two slots. */
export function pairUp(slots: readonly PiSlot[], edges: readonly PiEdge[]): Map<PiSlot, PiSlot> {
  const slotsOf = groupBy(slots, ({ atom }) => atom);
  const partner = new Map<PiSlot, PiSlot>();
  const reach = new Map<number, PiSlot[]>();
  const pair = (a: PiSlot, b: PiSlot): true => {
    partner.set(a, b).set(b, a);
    return true;
  };

  const sorted = edges.toSorted((x, y) => y.weight - x.weight);
  for (const { a, b, evident } of sorted) {
    for (let count = 0; count < evident; count++) {
      const [first, second] = [a, b].map((atom) => slotsOf.get(atom)?.find((slot) => !partner.has(slot)));
      if (first && second) pair(first, second);
    }
  }

  let steps = 0;
  const augment = (slot: PiSlot, most: number, onPath: Set<PiSlot>): boolean => {
    const options = (reach.get(slot.atom) ?? []).filter((other) => !onPath.has(other));
    const free = options.find((other) => !partner.has(other) && other.readiness <= most);
    if (free) return pair(slot, free);
    for (const other of options) {
      const displaced = partner.get(other);
      if (!displaced || onPath.has(displaced) || ++steps > MAX_STEPS) continue;
      onPath.add(other).add(displaced);
      if (displaced.yields && most > READINESS.needs) return partner.delete(displaced) && pair(slot, other);
      if (augment(displaced, most, onPath)) return pair(slot, other);
      onPath.delete(other);
      onPath.delete(displaced);
    }
    return false;
  };
  for (const isLastResort of [false, true]) {
    for (const { a, b } of sorted.filter((edge) => (edge.isLastResort ?? false) === isLastResort)) {
      reach.set(a, [...(reach.get(a) ?? []), ...(slotsOf.get(b) ?? [])]);
      reach.set(b, [...(reach.get(b) ?? []), ...(slotsOf.get(a) ?? [])]);
    }
    for (const most of Object.values(READINESS)) {
      for (const slot of slots) {
        steps = 0;
        if (slot.readiness === READINESS.needs && !partner.has(slot)) augment(slot, most, new Set([slot]));
      }
    }
  }
  return partner;
}
