// Reads from coordinates how many π bonds a carbon has, and which bonds look double.
import { DEGREES_PER_RADIAN } from '../../base/units';
import { dihedral } from '../../math/geometry';
import { OXYGEN } from '../../model/elements';
import type { Draft, Ring } from '../preparation/draft';
import { plainLength } from './ideal-geometry';

/** Degrees. A tetrahedral carbon's three angles add up to about 332. */
const PLANAR_SUM = 348;
const FLAT_RING = 14;
const LINEAR = 160;
const BENT_LIKE_SP3 = 113;

/** 0 at the length of a single bond between saturated atoms, and 1 at that of a double bond. */
export function shortness(draft: Draft, a: number, b: number): number {
  const [single, double] = [1, 2].map((order) => plainLength(draft.element[a], draft.element[b], order));
  return (single - draft.distance(a, b)) / (single - double);
}

/** For an atom with three heavy neighbours. */
export function isPlanar(draft: Draft, atom: number): boolean {
  const around = draft.heavyNeighbours(atom);
  if (around.length !== 3) return false;
  return around.reduce((sum, other, k) => sum + draft.degreesAt(other, atom, around[(k + 1) % 3]), 0) > PLANAR_SUM;
}

/** A saturated ring of five can be flat too, but its bonds are long. */
function isConjugated(draft: Draft, { atoms }: Ring): boolean {
  const at = (k: number): number => atoms[k % atoms.length];
  const twist = (k: number): number => {
    const [a, b, c, d] = [0, 1, 2, 3].map((step) => draft.at(at(k + step)));
    return Math.abs(dihedral(a, b, c, d)) * DEGREES_PER_RADIAN;
  };
  const total = atoms.reduce((sum, atom, k) => sum + shortness(draft, atom, at(k + 1)), 0);
  return atoms.length > 4 && atoms.every((_, k) => twist(k) < FLAT_RING) && total > 0.35 * atoms.length;
}

export function inFlatRing(draft: Draft, ...atoms: number[]): boolean {
  const rings = draft.ringsAt.get(atoms[0]) ?? [];
  return rings.some((ring) => atoms.every((atom) => ring.atoms.includes(atom)) && isConjugated(draft, ring));
}

function isLinear(draft: Draft, atom: number): boolean {
  const around = draft.heavyNeighbours(atom);
  return around.length === 2 && draft.degreesAt(around[0], atom, around[1]) > LINEAR;
}

/** The most that its angles allow. */
export function piBondsByAngles(draft: Draft, carbon: number): number {
  const degree = draft.heavyNeighbours(carbon).length;
  if (degree > 2) return Number(isPlanar(draft, carbon));
  return degree < 2 || isLinear(draft, carbon) ? 2 : 1;
}

export function piBondsByGeometry(draft: Draft, carbon: number): number {
  const around = draft.heavyNeighbours(carbon);
  const shortest = Math.max(0, ...around.map((other) => shortness(draft, carbon, other)));
  const isCarbonyl = draft.endGroups(carbon, OXYGEN).some((oxygen) => shortness(draft, carbon, oxygen) > 0.8);
  if (around.length > 2) return Number(isCarbonyl || (isPlanar(draft, carbon) && shortest > 0.2));
  if (around.length < 2) {
    const isTriple = shortest > 1.2 && (isLinear(draft, around[0]) || draft.neighbours[around[0]].length === 1);
    return isTriple ? 2 : Number(shortest > 0.6);
  }
  if (isLinear(draft, carbon)) return shortest > 0.6 ? 2 : 0;
  if (inFlatRing(draft, carbon)) return Number(shortest > 0.35);
  const isWide = draft.ringsAt.has(carbon) || draft.degreesAt(around[0], carbon, around[1]) > BENT_LIKE_SP3;
  return Number(shortest > (isWide ? 0.55 : 0.85));
}
