// The map as docking sees it: one band of detail at a time, over no more space than is needed.
// A band is the difference of two Gaussian blurs. Without the broad features, a pose scores by matching what is there,
// and not by lying where the map is strongest.
import { sampleCount } from '../../density/allocate';
import { boxInFrame, cropToBox } from '../../density/crop';
import { scaleByFrequency } from '../../density/filter';
import { coarsestStep, ShellSums } from '../../density/fourier-space';
import type { DensityGrid } from '../../density/grid';
import { mapLevels } from '../../density/levels';
import { softMask } from '../../density/mask';
import { compose, determinant, invert, scaling } from '../../math/affine';
import { boundingBox, type Box } from '../../math/geometry';
import { mean } from '../../math/statistics';
import { norm, pointAt, scale, type Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';

export interface Target {
  readonly grid: DensityGrid;
  /** Å */
  readonly resolution: number;
  /** Packed points whose density is taken, and so counts as solvent. */
  readonly avoid?: Float64Array;
}

/** No working copy of the map is larger. */
export const MOST_VOXELS = 200 ** 3;
/** The σ of an atom in a map, for each Å of resolution. */
const ATOM_WIDTH = 0.2;

/** A band is named by its width: the σ (Å) that an atom has in it. This is the σ of the blur that is taken away. */
export const outerWidth = (width: number): number => Math.max(2 * width, 2.5);

export const finestWidth = ({ grid, resolution }: Target): number =>
  Math.max(1.1 * ATOM_WIDTH * resolution, 0.55 * coarsestStep(grid), 0.5);

export const gaussianGain = (variance: number, frequency: number): number =>
  Math.exp(-2 * Math.PI ** 2 * variance * frequency ** 2);

export const boxVolume = ({ min, max }: Box): number => (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);

export const grownBox = ({ min, max }: Box, margin: number): Box => boundingBox([...min, ...max], margin);

const binning = ({ toWorld }: DensityGrid, spacing: number): number[] =>
  toWorld.axes.map((step) => Math.max(1, Math.floor(spacing / norm(step))));

/** About how many voxels a band has in a box, were there no limit. */
export function bandVoxels({ grid }: Target, box: Box, width: number): number {
  const [a, b, c] = binning(grid, width);
  return boxVolume(box) / Math.abs(a * b * c * determinant(grid.toWorld));
}

/** The map's height above its solvent in a box, averaged over blocks of whole voxels up to `spacing` (Å) wide. */
export function binned({ grid, resolution, avoid }: Target, box: Box, spacing: number): DensityGrid {
  const { min, max } = boxInFrame(box, invert(grid.toWorld));
  const factors = binning(grid, spacing);
  const first = min.map((index, axis) => factors[axis] * Math.floor(index / factors[axis]));
  const size = pointAt(
    max.map((index, axis) => Math.floor((index - first[axis]) / factors[axis]) + 2),
    0,
  );
  if (sampleCount(size) > MOST_VOXELS) return binned({ grid, resolution, avoid }, box, 1.1 * spacing);
  // Along each axis: the voxels that exist, and the block of each.
  const [alongX, alongY, alongZ] = size.map((blocks, axis) => {
    const length = grid.size[axis];
    const all = Int32Array.from({ length: blocks * factors[axis] }, (_, k) => first[axis] + k);
    const inside = all.filter((index) => grid.periodic || (index >= 0 && index < length));
    return {
      from: inside.map((index) => wrapIndex(index, length)),
      to: inside.map((index) => Math.floor((index - first[axis]) / factors[axis])),
    };
  });
  const { background } = mapLevels(grid);
  const share = 1 / (factors[0] * factors[1] * factors[2]);
  const [source, values] = [grid.values, new Float32Array(sampleCount(size))];
  const { from, to } = alongX;
  for (let z = 0; z < alongZ.from.length; z++) {
    for (let y = 0; y < alongY.from.length; y++) {
      const row = grid.size[0] * (alongY.from[y] + grid.size[1] * alongZ.from[z]);
      const blocks = size[0] * (alongY.to[y] + size[1] * alongZ.to[z]);
      for (let x = 0; x < from.length; x++) values[blocks + to[x]] += share * (source[row + from[x]] - background);
    }
  }
  const [a, b, c] = scaling(1).axes.map((unit, axis) => scale(unit, factors[axis]));
  const middles = first.map((index, axis) => index + (factors[axis] - 1) / 2);
  const toWorld = compose(grid.toWorld, { axes: [a, b, c], origin: pointAt(middles, 0) });
  const blocks = { size, values, toWorld, periodic: false };
  if (avoid?.length) {
    const taken = softMask(blocks, avoid, Math.max(2, 0.25 * resolution), Math.max(1.5, coarsestStep(blocks)));
    for (let voxel = 0; voxel < values.length; voxel++) values[voxel] *= 1 - taken[voxel];
  }
  return blocks;
}

export function bandOf(target: Target, box: Box, width: number): DensityGrid {
  const blocks = binned(target, box, width);
  // The map is blurred already, and binning and interpolation blur it more.
  const present = (ATOM_WIDTH * target.resolution) ** 2 + coarsestStep(blocks) ** 2 / 5;
  const inner = Math.max(0, width ** 2 - present);
  const outer = inner + outerWidth(width) ** 2 - width ** 2;
  return scaleByFrequency(blocks, (frequency) => gaussianGain(inner, frequency) - gaussianGain(outer, frequency));
}

/** Å. Where the map's detail ends about a place, which needs no placed model. */
export function detailLimit(grid: DensityGrid, place: Vec3): number {
  const step = coarsestStep(grid);
  const part = cropToBox(grid, boundingBox(place, 31 * step));
  if (!part) return 3 * step;
  const { size, values } = part;
  const level = mean(values);
  // Tapered, since the cut faces would pass for fine detail.
  const [x, y, z] = size.map((length) => Array.from({ length }, (_, k) => Math.sin((Math.PI * (k + 0.5)) / length)));
  const tapered = values.map((value, voxel) => {
    const row = Math.floor(voxel / size[0]);
    return (value - level) * x[voxel % size[0]] * y[row % size[1]] * z[Math.floor(row / size[1])];
  });
  const shells = new ShellSums(part);
  shells.add(part, tapered, tapered);
  return Math.max(2 * step, Math.min(shells.cutoffKeeping(0.98), 8 * step, 30));
}
