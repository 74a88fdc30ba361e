// Contours the part of a map that lies near some points: the view's centre, or the selected atoms.
import { boundingBox } from '../math/geometry';
import { SpatialGrid } from '../math/spatial-grid';
import type { Vec3 } from '../math/vec3';
import { contourLattice } from './contour-lattice';
import { contourLines } from './contour-lines';
import { contourSurface, type Surface } from './contour-surface';
import type { DensityGrid } from './grid';

/** Å. A finer mesh hides the atoms inside it. */
const FINEST_SPACING = 0.4;
/** A wide sphere is seen from far away, where more wires than this would run together. */
const MAX_SAMPLES_PER_RADIUS = 50;

export interface ContourRequest {
  /** In the map's own units. */
  readonly levels: readonly number[];
  readonly style: 'mesh' | 'surface';
  /** Packed points, in Å. */
  readonly around: ArrayLike<number>;
  /** Å */
  readonly radius: number;
}

export type Contour =
  | { readonly style: 'mesh'; /** Two ends a segment, in Å. */ readonly positions: Float32Array }
  | ({ readonly style: 'surface' } & Surface);

/** One contour for each level, or none at all where the points are outside the map. */
export function contourMap(grid: DensityGrid, { levels, style, around, radius }: ContourRequest): Contour[] {
  const lattice = contourLattice(
    grid,
    boundingBox(around, radius),
    Math.max(FINEST_SPACING, radius / MAX_SAMPLES_PER_RADIUS),
  );
  if (!lattice) return [];
  const points = new SpatialGrid(around, radius);
  const isNear = (point: Vec3): boolean => points.hasWithin(point, radius);
  return levels.map((level) =>
    style === 'mesh'
      ? { style, positions: contourLines(lattice, level, isNear) }
      : { style, ...contourSurface(lattice, level, isNear) },
  );
}
