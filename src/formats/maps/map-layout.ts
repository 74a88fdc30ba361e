// Describes a map's place in space as map files do: a cell, its sampling, and the first sample's indices.
import { fileError } from '../../base/errors';
import { sampleCount } from '../../density/allocate';
import type { CellBox } from '../../density/expand-cell';
import type { DensityGrid } from '../../density/grid';
import { invert, transformPoint, type Affine } from '../../math/affine';
import { distance, norm, type Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';
import type { UnitCell } from '../../model/structure';
import { cellLattice, latticeCell } from '../../model/unit-cell';
import type { FileMap } from './file-map';

/** Å. No sample moves further than this when a map is saved. */
const POSITION_TOLERANCE = 5e-4;

export interface MapLayout extends CellBox {
  readonly cell: UnitCell;
  /** Å. Given only where the first sample is no whole number of steps from zero, and `start` cannot place it. */
  readonly origin?: Vec3;
  readonly spaceGroup: number;
  readonly operators: readonly Affine[];
  readonly values: Float32Array;
}

function cutFromCell({ values }: DensityGrid, { sampling, start, size }: CellBox): Float32Array {
  const [xs, ys, zs] = sampling.map((steps, axis) =>
    Array.from({ length: size[axis] }, (_, k) => wrapIndex(start[axis] + k, steps)),
  );
  const box = new Float32Array(sampleCount(size));
  let next = 0;
  for (const z of zs)
    for (const y of ys) for (const x of xs) box[next++] = values[x + sampling[0] * (y + sampling[1] * z)];
  return box;
}

/** The box that the map's own file held, if the grid is still the one that was made from it. */
function storedLayout({ grid, stored }: FileMap): Omit<MapLayout, 'cell'> | undefined {
  if (!stored || grid.size.join() !== (grid.periodic ? stored.sampling : stored.size).join()) return undefined;
  const corner = transformPoint({ ...grid.toWorld, origin: [0, 0, 0] }, grid.periodic ? [0, 0, 0] : stored.start);
  if (distance(corner, grid.toWorld.origin) > POSITION_TOLERANCE) return undefined;
  return { ...stored, values: grid.periodic ? cutFromCell(grid, stored) : grid.values };
}

function plainLayout({ size, values, toWorld }: DensityGrid): Omit<MapLayout, 'cell'> {
  const lattice: Affine = { ...toWorld, origin: [0, 0, 0] };
  const [x, y, z] = transformPoint(invert(lattice), toWorld.origin).map(Math.round);
  const onLattice = distance(transformPoint(lattice, [x, y, z]), toWorld.origin) <= POSITION_TOLERANCE;
  const place = onLattice ? { start: [x, y, z] as const } : { start: [0, 0, 0] as const, origin: toWorld.origin };
  return { ...place, size, sampling: size, values, spaceGroup: 1, operators: [] };
}

export function mapLayout(map: FileMap): MapLayout {
  const { toWorld, size } = map.grid;
  const layout = storedLayout(map) ?? plainLayout(map.grid);
  const cell = latticeCell(toWorld, layout.sampling);
  const standard = cellLattice(cell, layout.sampling).axes;
  const drift = (axis: number): number => size[axis] * distance(standard[axis], toWorld.axes[axis]);
  if (!(norm([drift(0), drift(1), drift(2)]) <= POSITION_TOLERANCE)) {
    throw fileError(map.name, 'its grid is rotated or mirrored, which a map file cannot record. Resample it first.');
  }
  return { ...layout, cell };
}
