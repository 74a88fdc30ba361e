// Which residues of which symmetry mates stand around a simulation's mobile atoms. Lengths are in Å.
import type { Image } from '../chemistry/build-system';
import type { PreparedModel } from '../chemistry/prepared-model';
import { invert, transformPoint } from '../math/affine';
import { SpatialGrid } from '../math/spatial-grid';
import { distance, gatherPoints, pointAt, type Vec3 } from '../math/vec3';
import { HYDROGEN, isMetal, SULFUR } from '../model/elements';
import { atomsOf } from '../model/masks';
import { copies, matesNear, sphereAround, type Symmetry } from '../model/symmetry-mates';
import type { Region } from './region';

/** A mate's residue is present if it comes this near a mobile atom. */
const SHELL = 6;
/** Two atoms of one name this near are one atom. */
const DUPLICATE = 1.2;
/** Atoms this near may be alternatives to each other, or a disulfide. A metal binds from further. */
const OVERLAP = 2.4;
const METAL_CONTACT = 2.8;
/** No residue has an atom further than this from its first. */
const RESIDUE_REACH = 40;

/**
 * A copy of a residue that lies on the model for a reason must not push it away, and is left out: one on a symmetry
 * axis, one that the model holds already, a partly occupied alternative, or one that is bonded across the contact.
 */
export function imagesAround({ structure, simulated }: PreparedModel, region: Region, symmetry: Symmetry): Image[] {
  const { atoms, residues, positions } = structure;
  const heavyIn = (some: Iterable<number>): Uint32Array =>
    atomsOf(structure, some).filter((atom) => simulated[atom] && atoms.element[atom] !== HYDROGEN);
  const mobile = new Set(region.mobile);
  const present = heavyIn([...region.mobile, ...region.fixed]);
  const grid = new SpatialGrid(gatherPoints(positions, present), SHELL);
  const wanted = sphereAround(gatherPoints(positions, heavyIn(mobile)), SHELL);
  const isSameAtom = (a: number, b: number): boolean =>
    atoms.name[a] === atoms.name[b] && residues.name[atoms.residue[a]] === residues.name[atoms.residue[b]];
  const belongThere = (a: number, b: number, apart: number): boolean =>
    (apart < METAL_CONTACT && (isMetal(atoms.element[a]) || isMetal(atoms.element[b]))) ||
    (apart < OVERLAP &&
      (atoms.occupancy[a] + atoms.occupancy[b] < 1.05 || (atoms.element[a] === SULFUR && atoms.element[b] === SULFUR)));
  const reaches = (residue: number, source: Vec3): boolean => {
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++)
      if (distance(pointAt(positions, atom), source) <= wanted.radius) return true;
    return false;
  };

  return matesNear(symmetry, sphereAround(positions), wanted).flatMap((mate) => {
    const { operator } = mate;
    const source: Vec3 = transformPoint(invert(operator), wanted.centre);
    const kept: number[] = [];
    let duplicates = 0;
    for (let residue = 0; residue < residues.count; residue++) {
      const isFar = distance(pointAt(positions, residues.firstAtom[residue]), source) > wanted.radius + RESIDUE_REACH;
      if (isFar || !copies(mate, structure, residue) || !reaches(residue, source)) continue;
      const found = { near: false, duplicate: false, bonded: false };
      for (const atom of heavyIn([residue])) {
        grid.forEachWithin(transformPoint(operator, pointAt(positions, atom)), SHELL, (index, squared) => {
          const [other, apart] = [present[index], Math.sqrt(squared)];
          found.near ||= mobile.has(atoms.residue[other]);
          found.duplicate ||= apart < DUPLICATE && isSameAtom(atom, other);
          found.bonded ||= belongThere(atom, other, apart);
        });
      }
      if (found.near && found.duplicate) duplicates++;
      else if (found.near && !found.bonded) kept.push(residue);
    }
    // Where the model holds this mate already, its few residues that differ are no neighbours either.
    if (kept.length <= duplicates) return [];
    const among = (moves: boolean): Uint32Array => Uint32Array.from(kept.filter((each) => mobile.has(each) === moves));
    return { operator, mobile: among(true), fixed: among(false) };
  });
}
