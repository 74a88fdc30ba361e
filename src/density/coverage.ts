// Whether a model lies inside a map, and near its density.
import { invert, transformPoint } from '../math/affine';
import { add, pointAt, scale, type Vec3 } from '../math/vec3';
import type { DensityGrid } from './grid';
import { densitySampler, isInside } from './interpolate';
import { mapLevels } from './levels';

/** The share of packed points (Å), from 0 to 1, that lie more than half a voxel outside the map. */
export function fractionOutside(grid: DensityGrid, positions: ArrayLike<number>): number {
  const count = positions.length / 3;
  if (grid.periodic || count === 0) return 0;
  const toGrid = invert(grid.toWorld);
  let outside = 0;
  for (let atom = 0; atom < count; atom++) {
    const index = transformPoint(toGrid, pointAt(positions, atom));
    if (!isInside(grid, index)) outside++;
  }
  return outside / count;
}

/** Density counts from this share of the map's strong features. */
const LEVEL = 0.5;
/** Å. A point is looked at, and the faces, edges and corners of a cube that reaches this far each way. */
const STEP = 2;
const AROUND = Array.from({ length: 27 }, (_, k): Vec3 => {
  return scale([(k % 3) - 1, (Math.floor(k / 3) % 3) - 1, Math.floor(k / 9) - 1], STEP);
});

/** The share of the packed `points` (Å) that have no density within about 3 Å. */
export function fractionAstray(grid: DensityGrid, points: ArrayLike<number>): number {
  const { background, features } = mapLevels(grid);
  const density = densitySampler(grid);
  const isDense = (point: Vec3): boolean => (density(point) ?? background) > background + LEVEL * features;
  const count = points.length / 3;
  let astray = 0;
  for (let k = 0; k < count; k++) if (!AROUND.some((offset) => isDense(add(pointAt(points, k), offset)))) astray++;
  return count > 0 ? astray / count : 0;
}
