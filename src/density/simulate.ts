// A map of atoms alone, with no experimental map to match.
import type { Task } from '../base/task';
import { B_PER_U } from '../base/units';
import { determinant } from '../math/affine';
import { boundingBox } from '../math/geometry';
import { gatherPoints } from '../math/vec3';
import { atomicMass } from '../model/elements';
import { maskOf } from '../model/masks';
import type { Structure } from '../model/structure';
import type { Symmetry } from '../model/symmetry-mates';
import { allocateSamples } from './allocate';
import { gridBox } from './crop';
import { scaleByFrequency } from './filter';
import type { Lattice } from './footprint';
import type { FormFactor, FormFactorTable } from './form-factors';
import { coarsestStep } from './fourier-space';
import type { DensityGrid } from './grid';
import { limitedReach, limitedShape } from './limited-shape';
import { scatterersOf } from './scatterers';
import { gaussianShape, spreadAtoms } from './spread';
import { surroundingAtoms } from './surrounding-atoms';

export interface AtomModel {
  /** Å */
  readonly resolution: number;
  /** Å. Coarser features are removed. */
  readonly lowResolution?: number;
  /** Without one, each atom is a Gaussian that holds its mass, with a σ of half the resolution. */
  readonly table?: FormFactorTable;
  readonly ions: boolean;
  /** Å², for every atom. Left out, each has its own. */
  readonly bFactor?: number;
}

const gaussianWidth = (resolution: number): number => B_PER_U * (resolution / 2) ** 2;

/** Å. How far the atoms' density reaches. */
export function simulatedReach({ atoms }: Structure, { resolution, table, bFactor }: AtomModel): number {
  const highest = bFactor ?? atoms.bFactor.reduce((most, b) => Math.max(most, b), 0);
  return limitedReach(resolution, highest + (table ? 0 : 1.5 * gaussianWidth(resolution)));
}

/**
 * In daltons per voxel, or in the table's unit per Å³. Atoms wrap round a periodic lattice, and are cut by any other.
 * With a `symmetry`, the mates that reach the lattice are there too.
 */
export function simulateMap(
  structure: Structure,
  indices: Uint32Array,
  lattice: Lattice,
  model: AtomModel & { readonly symmetry?: Symmetry },
  task: Task,
): DensityGrid {
  const { resolution, lowResolution, table, symmetry } = model;
  const chosen = maskOf(structure.atoms.count, indices);
  const { min, max } = gridBox(lattice);
  const box = boundingBox([...min, ...max], simulatedReach(structure, model));
  const { atoms, positions } = symmetry
    ? surroundingAtoms(structure, (atom) => chosen[atom] === 1, box, symmetry)
    : { atoms: indices, positions: gatherPoints(structure.positions, indices) };
  const column = (of: ArrayLike<number>): Float64Array => Float64Array.from(atoms, (atom) => of[atom]);
  const voxel = Math.abs(determinant(lattice.toWorld));
  const massOf = (atom: number): FormFactor => ({
    a: [voxel * atomicMass(structure.atoms.element[atom])],
    b: [gaussianWidth(resolution)],
  });
  const scatterers = {
    positions,
    formFactor: table ? scatterersOf(structure, atoms, table, model.ions).formFactor : Array.from(atoms, massOf),
    bFactor: column(structure.atoms.bFactor).map((own) => model.bFactor ?? own),
    occupancy: column(structure.atoms.occupancy),
  };
  const values = allocateSamples(lattice.size, "The model's map");
  // A crystal's mates include those a whole cell away, so they must not wrap as well.
  const periodic = lattice.periodic && !symmetry?.crystal;
  // A profile's own limit is soft, so it is set as far beyond the true one as the voxels allow.
  const beyond = Math.min(resolution, Math.max(resolution / 1.5, 2 * coarsestStep(lattice)));
  spreadAtoms({ ...lattice, values, periodic }, scatterers, table ? limitedShape(beyond) : gaussianShape(), task);
  const grid = { ...lattice, values };
  const [lowest, highest] = [lowResolution ? 1 / lowResolution : 0, table ? 1 / resolution : Infinity];
  if (lowest === 0 && highest === Infinity) return grid;
  const passes = (frequency: number): number => Number(frequency >= lowest && frequency <= highest);
  return scaleByFrequency(grid, passes, 3 * (lowResolution ?? resolution), task);
}
