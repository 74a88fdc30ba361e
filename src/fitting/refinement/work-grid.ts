// The box in which a map is compared with a model: the map about some atoms, on a lattice that suits the resolution.
import { UserError } from '../../base/errors';
import { describeSize, sampleCount } from '../../density/allocate';
import { boxInFrame } from '../../density/crop';
import { stepsPerAngstrom, type Lattice } from '../../density/footprint';
import { forEachRow } from '../../density/fourier-space';
import type { DensityGrid } from '../../density/grid';
import { softMask } from '../../density/mask';
import { invert, transformPoint } from '../../math/affine';
import { emptySpectrum, fftSize, forwardFft, inverseFft, spectrumIndex } from '../../math/fft';
import { boundingBox } from '../../math/geometry';
import { mean } from '../../math/statistics';
import { norm, perAxis, scale, type Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';
import { indicesWhere } from '../../model/masks';

/** Samples in the length of the resolution limit. */
const SAMPLING = 2.6;
/** In units of the limit: the box reaches this far beyond the mask, and fades out over the last of that. */
const [MARGIN, FADE] = [1.75, 1.5];
/** The band's edge is a cosine from this share of the limit's frequency. */
const EDGE_FROM = 0.88;
const MAX_SAMPLES = 400 ** 3;
/** Functions of frequency are tabulated in this many steps of 1/d², from 0 to the limit. */
export const SHELLS = 2048;

export interface WorkGrid {
  readonly lattice: Lattice;
  /** Å. Both maps have no detail finer than this. */
  readonly limit: number;
  /** The voxels that are compared, and the map's values there, about their mean. */
  readonly voxels: Uint32Array;
  readonly observed: Float64Array;
  /** Where the spectrum's terms within the limit are, their shells, and for how many of the whole each stands. */
  readonly band: { readonly at: Uint32Array; readonly shell: Uint16Array; readonly count: Uint8Array };
}

/** What the band lets through in a shell. */
export function passed(shell: number): number {
  const beyond = (Math.sqrt(shell / SHELLS) - EDGE_FROM) / (1 - EDGE_FROM);
  return Math.cos((Math.PI / 2) * Math.max(0, Math.min(1, beyond))) ** 2;
}

/** Fades a box towards its faces, so that a Fourier transform finds no step where it wraps round. */
export function fade(values: Float32Array, { size, toWorld }: Lattice, limit: number): void {
  const steps = stepsPerAngstrom(invert(toWorld));
  const [xs, ys, zs] = size.map((length, axis) =>
    Float32Array.from({ length }, (_, k) => {
      const depth = Math.min(k, length - k) / (FADE * limit * steps[axis]);
      return Math.sin((Math.PI / 2) * Math.min(1, depth)) ** 2;
    }),
  );
  for (let row = 0, at = 0; row < size[1] * size[2]; row++) {
    const share = ys[row % size[1]] * zs[Math.floor(row / size[1])];
    for (let x = 0; x < xs.length; x++) values[at++] *= share * xs[x];
  }
}

/** About their mean. A crystal's samples go on through space, and any other map's last ones are repeated. */
function cut({ size: whole, values: all, periodic }: DensityGrid, first: Vec3, size: Vec3): Float32Array {
  const [xs, ys, zs] = size.map((length, axis) =>
    Int32Array.from({ length }, (_, k) => {
      const [index, period] = [first[axis] + k, whole[axis]];
      return periodic ? wrapIndex(index, period) : Math.max(0, Math.min(period - 1, index));
    }),
  );
  const values = new Float32Array(sampleCount(size));
  let next = 0;
  for (const z of zs) for (const y of ys) for (const x of xs) values[next++] = all[x + whole[0] * (y + whole[1] * z)];
  const level = mean(values);
  return values.map((value) => value - level);
}

function bandOf(lattice: Lattice, limit: number): WorkGrid['band'] {
  const [at, shell, count]: number[][] = [[], [], []];
  forEachRow(lattice, (start, squared) =>
    squared.forEach((frequency, h) => {
      const place = Math.round(Math.abs(frequency) * limit ** 2 * SHELLS);
      if (place >= SHELLS) return;
      at.push(start + 2 * h);
      shell.push(place);
      count.push(h === 0 ? 1 : 2);
    }),
  );
  return { at: Uint32Array.from(at), shell: Uint16Array.from(shell), count: Uint8Array.from(count) };
}

/** The same box on other samples, with only the band's terms. Going by the spectrum loses nothing within the band. */
function resampled(crop: DensityGrid, size: Vec3, band: WorkGrid['band']): Float32Array {
  const [from, to] = [forwardFft(crop.values, crop.size), emptySpectrum(size)];
  const half = (size[0] >> 1) + 1;
  const signed = (index: number, axis: number): number => (2 * index > size[axis] ? index - size[axis] : index);
  band.at.forEach((at, term) => {
    const row = Math.floor(at / 2 / half);
    const [h, k, l] = [(at / 2) % half, signed(row % size[1], 1), signed(Math.floor(row / size[1]), 2)];
    if (2 * h >= crop.size[0] || 2 * Math.abs(k) >= crop.size[1] || 2 * Math.abs(l) >= crop.size[2]) return;
    const [source, gain] = [spectrumIndex(crop.size, h, k, l), passed(band.shell[term]) / crop.values.length];
    to.values[at] = gain * from.values[source];
    to.values[at + 1] = gain * from.values[source + 1];
  });
  const values = new Float32Array(sampleCount(size));
  inverseFft(to, values);
  return values;
}

/** Compares the voxels within `radius` of the packed `points`, out to the resolution `limit`. All are in Å. */
export function workGrid(grid: DensityGrid, points: Float64Array, radius: number, limit: number): WorkGrid {
  const { axes } = grid.toWorld;
  const { min, max } = boxInFrame(boundingBox(points, radius + MARGIN * limit), invert(grid.toWorld));
  const cropSize = perAxis((axis) => fftSize(max[axis] - min[axis] + 1));
  const size = perAxis((axis) => fftSize((SAMPLING * cropSize[axis] * norm(axes[axis])) / limit));
  if (!(sampleCount(size) <= MAX_SAMPLES && sampleCount(cropSize) <= 4 * MAX_SAMPLES)) {
    throw new UserError(
      `These atoms need a box of ${describeSize(size)} voxels, and the limit is 400³. Refine a few chains at a time.`,
    );
  }
  const first = perAxis((axis) => Math.round((min[axis] + max[axis] - cropSize[axis]) / 2));
  const origin = transformPoint(grid.toWorld, first);
  const stride = perAxis((axis) => cropSize[axis] / size[axis]);
  const [a, b, c] = axes.map((step, axis) => scale(step, stride[axis]));
  const lattice: Lattice = { size, toWorld: { axes: [a, b, c], origin }, periodic: false };
  const crop = { size: cropSize, toWorld: { axes, origin }, periodic: false, values: cut(grid, first, cropSize) };
  fade(crop.values, crop, limit);
  const band = bandOf(lattice, limit);
  const values = resampled(crop, size, band);

  const isInMap = (index: number, axis: number): boolean => {
    const place = first[axis] + index * stride[axis];
    return grid.periodic || (place >= 0 && place <= grid.size[axis] - 1);
  };
  const mask = softMask(lattice, points, radius, 0);
  const voxels = indicesWhere(mask.length, (voxel) => {
    if (mask[voxel] === 0) return false;
    const row = Math.floor(voxel / size[0]);
    return isInMap(voxel % size[0], 0) && isInMap(row % size[1], 1) && isInMap(Math.floor(row / size[1]), 2);
  });
  const inMask = Float64Array.from(voxels, (voxel) => values[voxel]);
  const level = mean(inMask);
  return { lattice, limit, voxels, observed: inMask.map((value) => value - level), band };
}
