// Finds how a compound lies best at a point: a search over its orientations, and then over its rotatable bonds.
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { Dictionary } from '../../formats/chemistry/dictionary';
import { centroid } from '../../math/geometry';
import { Random } from '../../math/random';
import { add, distance, norm, scale, subtract, type Vec3 } from '../../math/vec3';
import { bondedTo, bondsFromPairs, type Bonds } from '../../model/bonds';
import { isMetal, NITROGEN } from '../../model/elements';
import { cheapest, descend, overlapCost, placementCost, type DensityAt } from './placement';
import { branchBeyond, turnPoints } from './turning';

interface Rotor {
  readonly near: number;
  readonly far: number;
  /** The smaller side. */
  readonly turning: readonly number[];
}

/** Evaluations of one atom's cost that the search may take, so that a large compound is not a long wait. */
const EFFORT = { scatter: 60_000, refine: 400_000 };
/** Radians, and the Å that a radian of a shift stands for. */
const STEP = 0.5;
const SHIFT = 0.8;
/** For each Å² that its centre leaves the point by, and an atom. */
const STRAY_COST = 0.6;
const TWIST_COST = 0.3;

function rotorsOf({ atoms, bonds: listed }: Dictionary, bonds: Bonds): Rotor[] {
  const isUnsaturated = (atom: number): boolean =>
    listed.some(([a, b, order]) => order > 1 && (a === atom || b === atom));
  // Amides and conjugated bonds are flat.
  const isFlat = (atom: number, other: number): boolean =>
    atoms[atom].element < 10 && isUnsaturated(atom) && (atoms[other].element === NITROGEN || isUnsaturated(other));
  return listed.flatMap(([a, b, order]): Rotor[] => {
    if (order !== 1 || isFlat(a, b) || isFlat(b, a) || [a, b].some((atom) => isMetal(atoms[atom].element))) return [];
    const sides = [
      [a, b],
      [b, a],
    ].map(([near, far]) => ({ near, far, turning: branchBeyond((atom) => bondedTo(bonds, atom), near, far) ?? [] }));
    const [smaller] = sides.sort((first, second) => first.turning.length - second.turning.length);
    return smaller.turning.length > 1 ? [smaller] : [];
  });
}

/** Pairs of atoms that are over three bonds apart, and that a rotor can bring together. */
function looseContacts(bonds: Bonds, count: number, rotors: readonly Rotor[]): [number, number][] {
  const sides = Array.from({ length: count }, (_, atom) => rotors.map(({ turning }) => turning.includes(atom)).join());
  return sides.flatMap((side, atom) => {
    let near = [atom];
    for (let step = 0; step < 3; step++)
      near = [...new Set([...near, ...near.flatMap((each) => [...bondedTo(bonds, each)])])];
    return sides
      .slice(0, atom)
      .flatMap((other, k): [number, number][] => (other === side || near.includes(k) ? [] : [[k, atom]]));
  });
}

/** The places of the compound's atoms, about `centre`. Without `fit` they are as its dictionary has them. */
export function placedLigand(
  model: PreparedModel,
  compound: Dictionary,
  centre: Vec3,
  fit: boolean,
  density?: DensityAt,
): Vec3[] {
  const { atoms } = compound;
  const given = atoms.map(({ position }) => position ?? centre);
  const bonds = bondsFromPairs(
    atoms.length,
    compound.bonds.flatMap(([a, b]) => [a, b]),
  );
  const rotors = fit ? rotorsOf(compound, bonds) : [];
  /** The values are a shift, a rotation vector, and each rotor's turn. */
  const pose = ([x, y, z, u, v, w, ...turns]: readonly number[]): Vec3[] => {
    const points = [...given];
    rotors.forEach(({ near, far, turning }, k) => {
      if (turns[k]) turnPoints(points, turning, points[far], subtract(points[far], points[near]), turns[k]);
    });
    const middle = centroid(points.flat());
    turnPoints(points, points.keys(), middle, [u, v, w], norm([u, v, w]));
    const shift = subtract(add(centre, scale([x, y, z], SHIFT)), middle);
    return points.map((point) => add(point, shift));
  };
  const rest = new Array<number>(6 + rotors.length).fill(0);
  if (!fit || (atoms.length === 1 && !density)) return pose(rest);

  const reach = 4 + 1.5 * Math.max(...pose(rest).map((point) => distance(point, centre)));
  const costAt = placementCost(model, density, { centre, reach }, () => false);
  const contacts = looseContacts(bonds, atoms.length, rotors);
  const cost = (values: readonly number[]): number => {
    const points = pose(values);
    let sum = STRAY_COST * atoms.length * (SHIFT * norm([values[0], values[1], values[2]])) ** 2;
    for (const turn of values.slice(6)) sum += TWIST_COST * (1 - Math.cos(turn));
    points.forEach((point, k) => (sum += costAt(point, atoms[k].element)));
    for (const [a, b] of contacts)
      sum += overlapCost(atoms[a].element, atoms[b].element, distance(points[a], points[b]));
    return sum;
  };
  if (atoms.length === 1) return pose(descend(cost, rest, STEP).values);
  const random = new Random(1);
  const scattered = Array.from({ length: Math.ceil(Math.min(EFFORT.scatter / atoms.length, 2000)) }, (_, trial) => {
    const [w, ...axis] = [random.normal(), random.normal(), random.normal(), random.normal()];
    const rotation = scale(axis, (2 * Math.atan2(norm(axis), Math.abs(w))) / norm(axis));
    // Every other trial has some bonds in their other staggered wells.
    const turns = rotors.map(() => (trial % 2) * Math.round(0.7 * random.normal()) * ((2 * Math.PI) / 3));
    const values = [0, 0, 0, ...rotation, ...turns];
    return { values, cost: cost(values) };
  });
  const tries = Math.min(Math.ceil(EFFORT.refine / (20 * rest.length * atoms.length)), 30);
  const refined = cheapest(scattered, tries).map(({ values }) => descend(cost, values, STEP));
  return pose(cheapest(refined, 1)[0].values);
}
