// The structure factors of a crystal's atoms, by Fourier transform of their density.
import { B_PER_U } from '../../base/units';
import { determinant, invert, transformPoint, transformVector } from '../../math/affine';
import { norm, pointAt, subtract, type Vec3 } from '../../math/vec3';
import { cellLattice, orthogonalization } from '../../model/unit-cell';
import { sampleCount, withMemory } from '../allocate';
import type { CrystalSymmetry, ReflectionIndices } from '../reflections';
import type { Scatterers } from '../scatterers';
import { gaussianShape, spreadAtoms } from '../spread';
import { crystalGridSize } from '../synthesis';
import { transformCell } from './cell-transform';
import type { ReflectionSet } from './reflection-set';
import { bTensor, spreadEllipsoids } from './spread-anisotropic';

/** The atoms of one asymmetric unit. */
export interface CrystalAtoms extends Scatterers {
  readonly element: Uint8Array;
  /** U11, U22, U33, U12, U13 and U23 in Å², which take the place of the B-factor. */
  readonly anisotropy: readonly (readonly number[] | undefined)[];
}

const SAMPLES_PER_RESOLUTION = 3;
/** The least B, over the square of the resolution, that this sampling holds to 0.1% at the edge of the data. */
const LEAST_WIDTH = 9;
/** Å². A broader atom scatters nothing that is measured, and would take long to spread. */
const MOST_B = 1000;
/** Å². Refinement can leave a B a little negative in some direction, and other programs take it as it is. */
const LEAST_B = -10;
/** Å. An atom this near to a copy of itself is on a special position. */
const SAME_SITE = 0.5;

export const withinHalfCell = ([x, y, z]: Vec3): Vec3 => [x - Math.round(x), y - Math.round(y), z - Math.round(z)];

/** A file should give an atom on a two-fold axis half its occupancy. Where it does not, the site is merely full. */
function siteOccupancies({ positions, occupancy }: CrystalAtoms, { cell, operators }: CrystalSymmetry): Float64Array {
  const toWorld = orthogonalization(cell);
  const toFractional = invert(toWorld);
  return occupancy.map((given, atom) => {
    const site = transformPoint(toFractional, pointAt(positions, atom));
    let copies = 0;
    for (const operator of operators) {
      const gap = withinHalfCell(subtract(transformPoint(operator, site), site));
      if (norm(transformVector(toWorld, gap)) < SAME_SITE) copies++;
    }
    return copies > 1 ? Math.min(given, 1 / copies) : given;
  });
}

function isEllipsoid(u: readonly number[]): boolean {
  const widened = bTensor(u, -LEAST_B);
  const [[xx, xy], [, yy]] = widened.axes;
  const meanB = (B_PER_U * (u[0] + u[1] + u[2])) / 3;
  return xx > 0 && xx * yy > xy * xy && determinant(widened) > 0 && meanB > 0 && meanB < MOST_B;
}

/** Å². No direction has a smaller B than this (Gershgorin's bound). */
function leastB([xx, yy, zz, ...products]: readonly number[]): number {
  const [xy, xz, yz] = products.map(Math.abs);
  return Math.max(LEAST_B, B_PER_U * Math.min(xx - xy - xz, yy - xy - yz, zz - xz - yz));
}

/** Real and imaginary parts in turn, in the form factors' unit. */
export function atomFactors(
  atoms: CrystalAtoms,
  set: ReflectionIndices & Pick<ReflectionSet, 'resolution' | 'inverseSquares'>,
): Float64Array {
  const { cell, operators, resolution, indices, inverseSquares } = set;
  const size = crystalGridSize(cell, operators, resolution / SAMPLES_PER_RESOLUTION);
  const values = withMemory(size, "The model's density", () => new Float32Array(sampleCount(size)));
  const grid = { size, values, toWorld: cellLattice(cell, size), periodic: true };
  const occupancy = siteOccupancies(atoms, set);
  const bFactor = atoms.bFactor.map((b) => Math.max(LEAST_B, Math.min(MOST_B, b)));
  const tensors = atoms.anisotropy.map((u) => (u && isEllipsoid(u) ? u : undefined));
  const sharpest = tensors.reduce((least, u, atom) => Math.min(least, u ? leastB(u) : bFactor[atom]), MOST_B);
  // Atoms are blurred until the grid can hold them, and their transform is sharpened by as much.
  const blur = Math.max(0, LEAST_WIDTH * resolution ** 2 - sharpest);
  const spheres = occupancy.map((share, atom) => (tensors[atom] ? 0 : share));
  spreadAtoms(grid, { ...atoms, bFactor, occupancy: spheres }, gaussianShape(blur));
  const ellipsoids = tensors.flatMap((u, atom) => {
    if (!u) return [];
    return {
      u,
      position: pointAt(atoms.positions, atom),
      formFactor: atoms.formFactor[atom],
      occupancy: occupancy[atom],
    };
  });
  spreadEllipsoids(grid, ellipsoids, blur);
  const factors = transformCell(grid, operators, indices);
  return factors.map((part, k) => part * Math.exp((blur * inverseSquares[k >> 1]) / 4));
}
