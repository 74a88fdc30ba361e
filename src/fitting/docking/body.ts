// Atoms that move as one, with how much each counts.
import { UserError } from '../../base/errors';
import { symmetricEigen } from '../../math/eigen';
import { SpatialGrid } from '../../math/spatial-grid';
import { correlation, thin } from '../../math/statistics';
import { add, gatherPoints, pointAt, scale, subtract, type Vec3 } from '../../math/vec3';
import { indicesWhere } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { plddtWeight } from '../../restraints/confidence';
import { isScored } from '../../validation/model-density';

export interface Body {
  /** The atoms that are scored. */
  readonly atoms: Uint32Array;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly centre: Vec3;
  /** Of gyration, in Å. */
  readonly radius: number;
  /** Six points with the body's centre and second moments, so that any motion gives them the body's RMSD. */
  readonly marks: Float64Array;
}

const FEWEST_ATOMS = 3;
/** Even a model that is all guesswork can be docked. */
const LEAST_CONFIDENCE = 0.05;
/** Å. Neighbours this near tell how buried an atom is. */
const BURIAL_REACH = 10;

const scoredAtoms = (structure: Structure): Uint32Array =>
  indicesWhere(structure.atoms.count, (atom) => isScored(structure, atom));

/**
 * Each atom's weight by pLDDT, or undefined if the B-factors are not that. Unless `plddt` says, they are if they lie
 * from 0 to 100 (or 1), reach 70, and rise towards the core, where true B-factors fall.
 */
export function confidenceOf(structure: Structure, plddt?: boolean): Float64Array | undefined {
  if (plddt === false) return undefined;
  const { bFactor } = structure.atoms;
  const atoms = scoredAtoms(structure);
  const highest = atoms.reduce((most, atom) => Math.max(most, bFactor[atom]), 0);
  if (highest === 0 || highest > 100 || atoms.some((atom) => bFactor[atom] < 0)) {
    if (plddt) throw new UserError('The B-factors are not pLDDT, which runs from 0 to 100.');
    return undefined;
  }
  const factor = highest <= 1 ? 100 : 1;
  if (!plddt) {
    const neighbours = new SpatialGrid(gatherPoints(structure.positions, atoms), BURIAL_REACH);
    const sample = thin(atoms, 1000);
    const burial = sample.map((atom) => {
      let count = 0;
      neighbours.forEachWithin(pointAt(structure.positions, atom), BURIAL_REACH, () => count++);
      return count;
    });
    const values = sample.map((atom) => bFactor[atom]);
    if (factor * highest < 70 || correlation(burial, values) < 0.15) return undefined;
  }
  return bFactor.map((value) => Math.max(LEAST_CONFIDENCE, plddtWeight(factor * value)));
}

export function bodyOf(structure: Structure, moving?: Uint32Array, confidence?: Float64Array): Body {
  const atoms = moving?.filter((atom) => isScored(structure, atom)) ?? scoredAtoms(structure);
  if (atoms.length < FEWEST_ATOMS) throw new UserError(`A rigid body needs at least ${FEWEST_ATOMS} heavy atoms.`);
  const { element, occupancy } = structure.atoms;
  const points = gatherPoints(structure.positions, atoms);
  const weights = Float64Array.from(
    atoms,
    (atom) => (element[atom] || 6) * occupancy[atom] * (confidence?.[atom] ?? 1),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const centre = weights.reduce<Vec3>(
    (sum, weight, k) => add(sum, scale(pointAt(points, k), weight / total)),
    [0, 0, 0],
  );
  const moments = [0, 1, 2].map(() => [0, 0, 0]);
  weights.forEach((weight, k) => {
    const arm = subtract(pointAt(points, k), centre);
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moments[i][j] += (weight / total) * arm[i] * arm[j];
  });
  const radius = Math.max(1, Math.sqrt(moments[0][0] + moments[1][1] + moments[2][2]));
  const marks = symmetricEigen(moments).flatMap(({ value, vector }) =>
    [-1, 1].flatMap((side) => add(centre, scale(pointAt(vector, 0), side * Math.sqrt(3 * Math.max(0, value))))),
  );
  return { atoms, points, weights, centre, radius, marks: Float64Array.from(marks) };
}
