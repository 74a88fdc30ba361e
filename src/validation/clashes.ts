// Finds all-atom clashes by Probe's rules (Word et al. 1999).
import { mayRest } from '../base/resting';
import { add, distance, normalize, scale, subtract } from '../math/vec3';
import { atomsOf } from '../model/masks';
import { AllAtoms, areBonded, DEEPEST_BOND, type Neighbour } from './all-atoms';
import { coexist } from './conformers';
import { POLAR_HYDROGEN_RADIUS, type ContactTypes } from './contact-types';
import type { Clash, GeometryScores } from './geometry-scores';
import { exposedOverlap, isHydrogenBond, overlapOf, type Sphere } from './spheres';

/** Å */
const LEAST_OVERLAP = 0.4;
/** No real atom has a third as many within reach. */
const MOST_NEIGHBOURS = 100;

/** Water has no hydrogens here, so it is given one that makes the best bond that it can to the acceptor. */
function phantomHydrogen(water: Sphere, acceptor: Sphere): Sphere {
  const apart = acceptor.radius + POLAR_HYDROGEN_RADIUS - DEEPEST_BOND;
  const centre = add(acceptor.centre, scale(normalize(subtract(water.centre, acceptor.centre)), apart));
  return { ...water, centre, radius: POLAR_HYDROGEN_RADIUS };
}

/** The surface that lies inside an atom's bonded neighbours is not there to clash, and each point has one contact. */
function overlapFrom(all: AllAtoms, source: Sphere, target: Sphere): number {
  if (all.types.isWater(source.atom)) return 0;
  const [covers, rivals]: Sphere[][] = [[], []];
  for (const { atom, bonds } of all.neighbours(source.atom).sort((a, b) => a.atom - b.atom)) {
    for (const sphere of all.spheres(atom)) {
      if (sphere === source || sphere === target || overlapOf(source, sphere) <= 0) continue;
      if (!coexist(sphere.altLoc, source.altLoc) || !coexist(sphere.altLoc, target.altLoc)) continue;
      (areBonded(source, sphere, bonds) ? covers : rivals).push(sphere);
    }
  }
  if (source.role === 'acceptor' && all.types.isWater(target.atom)) {
    // A water that is nearer than that hydrogen would be is past saving.
    const phantom = phantomHydrogen(target, source);
    if (distance(source.centre, target.centre) > distance(source.centre, phantom.centre)) rivals.push(phantom);
  }
  return exposedOverlap(source, target, covers, rivals, LEAST_OVERLAP);
}

function addClashes(clashes: Clash[], all: AllAtoms, atoms: readonly [number, number], bonds: number): void {
  const others = all.spheres(atoms[1]);
  for (const a of all.spheres(atoms[0])) {
    for (const b of others) {
      if (areBonded(a, b, bonds) || overlapOf(a, b) < LEAST_OVERLAP || isHydrogenBond(a, b)) continue;
      const overlap = coexist(a.altLoc, b.altLoc) ? Math.max(overlapFrom(all, a, b), overlapFrom(all, b, a)) : 0;
      if (overlap === 0) continue;
      clashes.push({ atoms, hydrogens: [a.hydrogen, b.hydrogen], points: [a.centre, b.centre], overlap });
    }
  }
}

/** Atoms that are heaped up, as unplaced ones can be at the origin, get a clash each and not one for every pair. */
function clashInPile(all: AllAtoms, atom: number, neighbours: readonly Neighbour[]): Clash[] {
  const own = all.heavySphere(atom);
  for (const { atom: other, bonds } of neighbours) {
    if (other <= atom || bonds <= 3) continue;
    const sphere = all.heavySphere(other);
    const overlap = overlapOf(own, sphere);
    if (overlap < LEAST_OVERLAP) continue;
    return [{ atoms: [atom, other], hydrogens: [false, false], points: [own.centre, sphere.centre], overlap }];
  }
  return [];
}

/** Each clash that involves one of the residues, once. Two waters do not clash, and waters do not count as atoms. */
export function findClashes(
  types: ContactTypes,
  positions: ArrayLike<number>,
  residues: ReadonlySet<number>,
): Pick<GeometryScores, 'clashes' | 'clashAtoms'> {
  const { structure } = types.model;
  const centres = Array.from(atomsOf(structure, residues)).filter((atom) => types.vicinity.includes[atom]);
  const all = new AllAtoms(types, positions, centres);
  const clashes: Clash[] = [];
  let clashAtoms = 0;
  for (const atom of centres) {
    mayRest();
    const isWater = types.isWater(atom);
    const { hydrogens, tautomer = Infinity } = types.of(atom);
    // Histidine counts as having one hydrogen on its ring's nitrogens.
    if (!isWater) clashAtoms += 1 + (tautomer < atom ? 0 : hydrogens);
    const neighbours = all.neighbours(atom, LEAST_OVERLAP);
    if (neighbours.length > MOST_NEIGHBOURS) {
      clashes.push(...clashInPile(all, atom, neighbours));
      continue;
    }
    for (const { atom: other, bonds } of neighbours) {
      const isOthersTurn = other < atom && residues.has(structure.atoms.residue[other]);
      const isBonded = bonds < 3 || (bonds === 3 && (hydrogens === 0 || types.of(other).hydrogens === 0));
      if (isBonded || isOthersTurn || (isWater && types.isWater(other))) continue;
      addClashes(clashes, all, atom < other ? [atom, other] : [other, atom], bonds);
    }
  }
  return { clashes: clashes.sort((a, b) => a.atoms[0] - b.atoms[0] || a.atoms[1] - b.atoms[1]), clashAtoms };
}
