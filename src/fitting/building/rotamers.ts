// Poses a side chain as its rotamers, and ranks them by density, clashes and frequency. Angles are in radians.
import { UserError } from '../../base/errors';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { dihedral, wrapAngle } from '../../math/geometry';
import { cross, pointAt, subtract, type Vec3 } from '../../math/vec3';
import { bondedTo } from '../../model/bonds';
import { HYDROGEN } from '../../model/elements';
import { residueLabel } from '../../model/labels';
import { atomsOf } from '../../model/masks';
import { rotamersOf, type Rotamer } from '../../model/rotamer-library';
import { sideChainOf } from '../../model/side-chains';
import { chiAtoms, namedAtom, turningAtoms, type Polymer } from '../../model/torsions';
import { cheapest, descend, placementCost, type DensityAt, type PlacementCost } from './placement';
import { turnPoints } from './turning';

/** Indices count from the residue's first atom. */
export interface FlexibleSideChain {
  readonly name: string;
  /** All of the residue's, by their indices in the model. */
  readonly atoms: Uint32Array;
  readonly elements: readonly number[];
  readonly chis: readonly { readonly ends: readonly number[]; readonly turning: readonly number[] }[];
  /** A proline has one χ, which flaps CG about the line from CB to this atom. */
  readonly ringHinge?: number;
  /** N, CA and C. */
  readonly backbone: readonly number[];
  /** The heavy atoms that any χ moves. */
  readonly judged: readonly number[];
}

export interface RankedRotamer {
  readonly rotamer: Rotamer;
  /** The rotamer's own, adjusted to the density and the neighbours. */
  readonly chis: readonly number[];
  readonly cost: number;
}

/** Å from CA to the tip of an arginine. */
export const SIDE_CHAIN_REACH = 8;
/** What a factor of e in frequency, or a χ that is √2 standard deviations off, costs. */
const RARITY_COST = 0.4;
const LEAST_SPREAD = 0.17;
/** How far CA–CB may be off, as it is when a wrong rotamer has been refined. */
const TILT_SPREAD = 0.1;
const SEARCH_STEP = 0.2;
const RING_FLAPS = Array.from({ length: 41 }, (_, k) => 0.08 * (k - 20));

/** Undefined for a residue with no χ, or one that lacks atoms. */
export function flexibleSideChain(model: Polymer, residue: number): FlexibleSideChain | undefined {
  const { structure, bonds } = model;
  const name = structure.residues.name[residue];
  const torsions = chiAtoms(model, residue);
  const backbone = ['N', 'CA', 'C'].map((atom) => namedAtom(model, residue, atom));
  if (torsions.length !== sideChainOf(name)?.chiCount || backbone.includes(-1)) return undefined;
  const atoms = atomsOf(structure, [residue]);
  const local = (list: readonly number[]): number[] => list.map((atom) => atom - atoms[0]);
  const isRing = !turningAtoms(model, torsions[0]);
  const [, , beta, gamma] = torsions[0];
  const delta = torsions.at(1)?.[3];
  const flap = [gamma, ...bondedTo(bonds, gamma)].filter((atom) => atom !== beta && atom !== delta);
  const chis = (isRing ? torsions.slice(0, 1) : torsions).map((ends) => ({
    ends: local(ends),
    turning: local(isRing ? flap : (turningAtoms(model, ends) ?? [])),
  }));
  const elements = Array.from(atoms, (atom) => structure.atoms.element[atom]);
  const judged = chis[0].turning.filter((k) => elements[k] !== HYDROGEN && model.simulated[atoms[k]]);
  const ringHinge = isRing && delta !== undefined ? delta - atoms[0] : undefined;
  return { name, atoms, elements, chis, ringHinge, backbone: local(backbone), judged };
}

/** As `flexibleSideChain`, but it says why a side chain cannot be turned. */
export function turnableSideChain(model: PreparedModel, residue: number): FlexibleSideChain {
  const { structure, bonds } = model;
  const side = flexibleSideChain(model, residue);
  if (!side) throw new UserError(`${residueLabel(structure, residue)} has no side chain to turn.`);
  const partner = side.judged
    .flatMap((k) => Array.from(bondedTo(bonds, side.atoms[k]), (other) => structure.atoms.residue[other]))
    .find((other) => other !== residue);
  if (partner === undefined) return side;
  const [own, other] = [residue, partner].map((each) => residueLabel(structure, each));
  throw new UserError(`The side chain of ${own} is bonded to ${other}. Break that bond first, or tug it.`);
}

export function pointsOf({ atoms }: FlexibleSideChain, positions: ArrayLike<number>): Vec3[] {
  return Array.from(atoms, (atom) => pointAt(positions, atom));
}

export function chisOf({ chis }: FlexibleSideChain, points: readonly Vec3[]): number[] {
  return chis.map(({ ends: [a, b, c, d] }) => dihedral(points[a], points[b], points[c], points[d]));
}

function puckered(side: FlexibleSideChain, hinge: number, start: readonly Vec3[], chi: number): Vec3[] {
  const [{ ends, turning }] = side.chis;
  const flaps = RING_FLAPS.map((turn) => {
    const points = [...start];
    turnPoints(points, turning, start[hinge], subtract(start[hinge], start[ends[2]]), turn);
    return { points, cost: Math.abs(wrapAngle(chisOf(side, points)[0] - chi)) };
  });
  return cheapest(flaps, 1)[0].points;
}

/** The residue's points with the side chain turned to `chis`. */
export function posed(side: FlexibleSideChain, start: readonly Vec3[], chis: readonly number[]): Vec3[] {
  if (side.ringHinge !== undefined) return puckered(side, side.ringHinge, start, chis[0]);
  const points = [...start];
  chisOf(side, start).forEach((now, k) => {
    const { ends, turning } = side.chis[k];
    turnPoints(points, turning, points[ends[2]], subtract(points[ends[2]], points[ends[1]]), (chis[k] ?? now) - now);
  });
  return points;
}

/** The best first. With `tilts`, each may lean a little about CA, as it could once the backbone has followed. */
export function rankRotamers(
  side: FlexibleSideChain,
  start: readonly Vec3[],
  costAt: PlacementCost,
  tilts: boolean,
): RankedRotamer[] {
  const [nitrogen, alpha, carbon] = side.backbone.map((k) => start[k]);
  const along = subtract(carbon, nitrogen);
  const axes = tilts ? [along, cross(along, subtract(start[side.chis[0].ends[2]], alpha))] : [];
  const ranked = rotamersOf(side.name).map((rotamer): RankedRotamer => {
    const count = rotamer.chis.length;
    const ideal = [...rotamer.chis, ...axes.map(() => 0)];
    const spreads = ideal.map((_, k) => (k < count ? Math.max(rotamer.spreads[k], LEAST_SPREAD) : TILT_SPREAD));
    const cost = (values: readonly number[]): number => {
      const points = posed(side, start, values);
      axes.forEach((axis, k) => turnPoints(points, side.judged, alpha, axis, values[count + k]));
      const strain = values.reduce((sum, value, k) => sum + ((value - ideal[k]) / spreads[k]) ** 2 / 2, 0);
      const rarity = RARITY_COST * (strain - Math.log(Math.max(rotamer.frequency, 1e-3)));
      return side.judged.reduce((sum, k) => sum + costAt(points[k], side.elements[k]), rarity);
    };
    const best = descend(cost, ideal, SEARCH_STEP);
    return { rotamer, chis: best.values.slice(0, count), cost: best.cost };
  });
  return cheapest(ranked, Infinity);
}

/** A residue's rotamers as they would suit the model now, the best first. Atoms that are `absent` are no obstacle. */
export function rotamersByFit(
  model: PreparedModel,
  side: FlexibleSideChain,
  density: DensityAt | undefined,
  absent: ReadonlySet<number> = new Set(),
): RankedRotamer[] {
  const points = pointsOf(side, model.structure.positions);
  const around = { centre: points[side.backbone[1]], reach: SIDE_CHAIN_REACH };
  const isGone = (atom: number): boolean => side.atoms.includes(atom) || absent.has(atom);
  return rankRotamers(side, points, placementCost(model, density, around, isGone), true);
}
