// Cuts the part of a map that covers a box in space.
import { sharedFloats } from '../base/shared-array';
import { invert, transformPoint, type Affine } from '../math/affine';
import { boundingBox, type Box } from '../math/geometry';
import type { Vec3 } from '../math/vec3';
import type { DensityGrid } from './grid';

/** The box, in another frame, that holds the corners of this one. */
export function boxInFrame(box: Box, toFrame: Affine): Box {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => {
    const side = (axis: number): number => ((corner >> axis) & 1 ? box.max : box.min)[axis];
    return transformPoint(toFrame, [side(0), side(1), side(2)]);
  });
  return boundingBox(corners);
}

function gatherRow(from: Float32Array, first: number, columns: Uint32Array, to: Float32Array, start: number): void {
  for (let k = 0; k < columns.length; k++) to[start + k] = from[first + columns[k]];
}

/**
 * The samples that cover `box` (Å), on the map's own lattice. A crystal's map is repeated as far as needed.
 * Any other ends at its edges, and gives undefined where the box misses it.
 */
export function cropToBox(grid: DensityGrid, box: Box): DensityGrid | undefined {
  const { min, max } = boxInFrame(box, invert(grid.toWorld));
  const [alongX, alongY, alongZ] = [0, 1, 2].map((axis) => {
    const length = grid.size[axis];
    const first = grid.periodic ? Math.floor(min[axis]) : Math.max(0, Math.floor(min[axis]));
    const last = grid.periodic ? Math.ceil(max[axis]) : Math.min(length - 1, Math.ceil(max[axis]));
    const wrapped = (_: unknown, k: number): number => first + k - length * Math.floor((first + k) / length);
    return { first, indices: Uint32Array.from({ length: Math.max(0, last - first + 1) }, wrapped) };
  });
  const size: Vec3 = [alongX.indices.length, alongY.indices.length, alongZ.indices.length];
  if (size.includes(0)) return undefined;

  const values = sharedFloats(size[0] * size[1] * size[2]);
  for (let row = 0; row < size[1] * size[2]; row++) {
    const source = alongY.indices[row % size[1]] + grid.size[1] * alongZ.indices[Math.floor(row / size[1])];
    gatherRow(grid.values, grid.size[0] * source, alongX.indices, values, size[0] * row);
  }
  const origin = transformPoint(grid.toWorld, [alongX.first, alongY.first, alongZ.first]);
  return { size, values, toWorld: { axes: grid.toWorld.axes, origin }, periodic: false };
}

/** The box (Å) that holds a grid's samples. */
export function gridBox({ size, toWorld }: Pick<DensityGrid, 'size' | 'toWorld'>): Box {
  return boxInFrame({ min: [0, 0, 0], max: [size[0] - 1, size[1] - 1, size[2] - 1] }, toWorld);
}
