// The samples that a contour is drawn from: a box of the map, at a spacing that suits the eye.
import { compose, invert, scaling } from '../math/affine';
import type { Box } from '../math/geometry';
import { tricubic } from '../math/tricubic';
import { norm, type Vec3 } from '../math/vec3';
import { wrapIndex } from '../math/wrap-index';
import { boxInFrame } from './crop';
import type { DensityGrid } from './grid';

/** Å. A coarser mesh looks angular. */
const WIDEST_SPACING = 1.2;
/** Keeps a contour around a whole ribosome to what a page can draw. */
const MAX_SAMPLES = 2_000_000;

/** The box in sample indices, cut at the map's edges unless it repeats. */
function indexBox(grid: DensityGrid, box: Box): Box {
  const { min, max } = boxInFrame(box, invert(grid.toWorld));
  const first = (axis: number): number => Math.max(Math.floor(min[axis]), grid.periodic ? -Infinity : 0);
  const last = (axis: number): number => Math.min(Math.ceil(max[axis]), grid.periodic ? Infinity : grid.size[axis] - 1);
  return { min: [first(0), first(1), first(2)], max: [last(0), last(1), last(2)] };
}

/** In the map's own samples: a whole number, or one over a whole number. */
function chooseStep(grid: DensityGrid, { min, max }: Box, finest: number): number {
  const spacing = Math.max(...grid.toWorld.axes.map(norm));
  const samples = (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
  const least = Math.max(Math.cbrt(samples / MAX_SAMPLES), finest / spacing);
  return least > 1 ? Math.ceil(least) : 1 / Math.min(Math.ceil(spacing / WIDEST_SPACING), Math.floor(1 / least));
}

/** Fills a row of a lattice with the samples at `xs`, from the map's row at `y` and `z`. */
type RowReader = (row: Float32Array, y: number, z: number) => void;

function pickingReader({ values, size }: DensityGrid, xs: Float64Array): RowReader {
  const columns = Int32Array.from(xs, (x) => wrapIndex(x, size[0]));
  return (row, y, z) => {
    const first = size[0] * (wrapIndex(y, size[1]) + size[1] * wrapIndex(z, size[2]));
    for (let k = 0; k < row.length; k++) row[k] = values[first + columns[k]];
  };
}

function interpolatingReader(grid: DensityGrid, xs: Float64Array): RowReader {
  return (row, y, z) => {
    for (let k = 0; k < row.length; k++) row[k] = tricubic(grid, [xs[k], y, z]).value;
  };
}

/**
 * Samples no closer than `finest` (Å), or undefined where `box` misses the map. Boxes that overlap share their
 * samples, so a mesh holds still in a pan.
 */
export function contourLattice(grid: DensityGrid, box: Box, finest: number): DensityGrid | undefined {
  const bounds = indexBox(grid, box);
  if (bounds.max.some((last, axis) => last <= bounds.min[axis])) return undefined;
  const step = chooseStep(grid, bounds, finest);
  const [x0, y0, z0] = bounds.min.map((first) => step * Math.floor(first / step));
  const count = (first: number, last: number): number => Math.floor((last - first) / step + 1e-6) + 1;
  const size: Vec3 = [count(x0, bounds.max[0]), count(y0, bounds.max[1]), count(z0, bounds.max[2])];
  const xs = Float64Array.from({ length: size[0] }, (_, x) => x0 + step * x);
  const read = (step >= 1 ? pickingReader : interpolatingReader)(grid, xs);

  const values = new Float32Array(size[0] * size[1] * size[2]);
  for (let row = 0; row < size[1] * size[2]; row++) {
    const [y, z] = [row % size[1], Math.floor(row / size[1])];
    read(values.subarray(row * size[0], (row + 1) * size[0]), y0 + step * y, z0 + step * z);
  }
  return { size, values, toWorld: compose(grid.toWorld, { ...scaling(step), origin: [x0, y0, z0] }), periodic: false };
}
