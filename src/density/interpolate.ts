// A map's value at any point in space.
import { invert, transformPoint } from '../math/affine';
import { tricubic } from '../math/tricubic';
import type { Vec3 } from '../math/vec3';
import type { DensityGrid } from './grid';

/** A map reaches half a voxel beyond its last samples, and a crystal's has no end. */
export function isInside({ size, periodic }: DensityGrid, index: Vec3): boolean {
  return periodic || index.every((value, axis) => value >= -0.5 && value <= size[axis] - 0.5);
}

/** Returns the tricubic density at a point (Å), or undefined outside the map. */
export function densitySampler(grid: DensityGrid): (point: Vec3) => number | undefined {
  const toGrid = invert(grid.toWorld);
  return (point) => {
    const index = transformPoint(toGrid, point);
    return isInside(grid, index) ? tricubic(grid, index).value : undefined;
  };
}
