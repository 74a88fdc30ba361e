// Makes one map from another: masked, resampled, mirrored or averaged.
import { UserError } from '../base/errors';
import type { Task } from '../base/task';
import { compose, invert, scaling, transformPoint } from '../math/affine';
import { boundingBox, type Box } from '../math/geometry';
import { tricubic } from '../math/tricubic';
import { cross, distance, norm, normalize, scale, type Vec3 } from '../math/vec3';
import { allocateSamples } from './allocate';
import { cropToBox, gridBox } from './crop';
import { filterGrid } from './filter';
import type { Lattice } from './footprint';
import { coarsestStep } from './fourier-space';
import type { DensityGrid } from './grid';
import { isInside } from './interpolate';
import { softMask } from './mask';

function withValues(lattice: Lattice, valueAt: (voxel: number) => number): DensityGrid {
  const values = allocateSamples(lattice.size, 'The new map');
  for (let voxel = 0; voxel < values.length; voxel++) values[voxel] = valueAt(voxel);
  return { ...lattice, values };
}

/** The samples within `margin` (Å) of the box that holds some packed points. */
export function cropAbout(grid: DensityGrid, points: Float64Array, margin: number): DensityGrid {
  const cropped = cropToBox(grid, boundingBox(points, margin));
  if (!cropped) throw new UserError('Those atoms lie outside the map.');
  return withValues(cropped, (voxel) => cropped.values[voxel]);
}

export interface MaskShape {
  /** Å */
  readonly radius: number;
  readonly edge: number;
  /** Whether it is the density about the points that is removed. */
  readonly invert: boolean;
}

/** A crystal's map becomes a box about the points, since the mask does not repeat. */
export function maskAbout(whole: DensityGrid, points: Float64Array, { radius, edge, invert }: MaskShape): DensityGrid {
  const grid = whole.periodic && !invert ? cropAbout(whole, points, radius + edge) : whole;
  const mask = softMask(grid, points, radius, edge);
  if (!mask.some((share) => share > 0)) throw new UserError('No voxel of the map lies that near to those atoms.');
  return withValues(grid, (voxel) => grid.values[voxel] * (invert ? 1 - mask[voxel] : mask[voxel]));
}

/** Whether it ends at its edges, and its third axis is at right angles to the others. */
export function canMirror({ toWorld, periodic }: Lattice): boolean {
  const [a, b, c] = toWorld.axes.map(normalize);
  return !periodic && norm(cross(cross(a, b), c)) <= 1e-4;
}

/** Mirrors along the third axis, about the middle of the box. */
export function flipHand(grid: DensityGrid): DensityGrid {
  if (!canMirror(grid)) {
    throw new UserError("A crystal's map, or one on a skew grid, cannot be mirrored along z.");
  }
  const area = grid.size[0] * grid.size[1];
  return withValues(
    grid,
    (voxel) => grid.values[(grid.size[2] - 1 - Math.floor(voxel / area)) * area + (voxel % area)],
  );
}

/** Cubic voxels that cover a box (Å), from its first corner. */
export function cubicLattice({ min, max }: Box, voxelSize: number): Lattice {
  const [x, y, z] = [0, 1, 2].map((axis) => Math.floor((max[axis] - min[axis]) / voxelSize + 1e-6) + 1);
  return { size: [x, y, z], toWorld: { ...scaling(voxelSize), origin: min }, periodic: false };
}

/** The same space with another voxel size (Å). A crystal's cell is divided as nearly so as it can be. */
export function latticeWithVoxel(grid: Lattice, voxelSize: number): Lattice {
  if (!grid.periodic) return cubicLattice(gridBox(grid), voxelSize);
  const edges = grid.toWorld.axes.map((step, axis) => scale(step, grid.size[axis]));
  const [x, y, z] = edges.map((edge) => Math.max(2, Math.round(norm(edge) / voxelSize)));
  const [a, b, c] = [x, y, z].map((steps, axis) => scale(edges[axis], 1 / steps));
  return { size: [x, y, z], toWorld: { ...grid.toWorld, axes: [a, b, c] }, periodic: true };
}

/** Å. Lattices whose corners agree this well are one. */
const SAME_PLACE = 0.01;

function cornersAgree(first: Lattice, second: Lattice): boolean {
  const corners = ({ size, toWorld }: Lattice): Vec3[] =>
    [scaling(0).origin, ...scaling(1).axes.map((unit, axis) => scale(unit, size[axis]))].map((corner) =>
      transformPoint(toWorld, corner),
    );
  return corners(first).every((corner, k) => distance(corner, corners(second)[k]) < SAME_PLACE);
}

export const sameLattice = (first: Lattice, second: Lattice): boolean =>
  first.size.join() === second.size.join() && cornersAgree(first, second);

/** Tricubic, and zero outside the map. Detail that coarser voxels cannot hold is removed first, or it would alias. */
export function resample(source: DensityGrid, lattice: Lattice, task: Task): DensityGrid {
  const values = allocateSamples(lattice.size, 'The resampled map');
  const coarser = coarsestStep(lattice) > 1.05 * coarsestStep(source);
  const grid = coarser ? filterGrid(source, { bFactor: 0, lowPass: 2.1 * coarsestStep(lattice) }, 0, task) : source;
  const toSource = compose(invert(grid.toWorld), lattice.toWorld);
  const { size } = lattice;
  for (let z = 0, voxel = 0; z < size[2]; z++) {
    task.signal.throwIfAborted();
    task.report('Resampling the map', z / size[2]);
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, voxel++) {
        const index = transformPoint(toSource, [x, y, z]);
        if (isInside(grid, index)) values[voxel] = tricubic(grid, index).value;
      }
    }
  }
  return { size, values, toWorld: lattice.toWorld, periodic: grid.periodic && cornersAgree(grid, lattice) };
}

/** The two share a lattice. */
export function average(first: DensityGrid, second: DensityGrid): DensityGrid {
  return withValues(first, (voxel) => (first.values[voxel] + second.values[voxel]) / 2);
}
