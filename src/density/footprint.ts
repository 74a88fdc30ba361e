// The voxels within a distance of a point, on any lattice.
import { invert, type Affine } from '../math/affine';
import { dot, norm, type Vec3 } from '../math/vec3';
import { wrapIndex } from '../math/wrap-index';
import type { DensityGrid } from './grid';

export type Lattice = Omit<DensityGrid, 'values'>;

/** Reused from atom to atom. A periodic lattice wraps, and may list a voxel once for each repeat; any other clips. */
export class Footprint {
  /** Indices into the samples. Only as many as `cover` returned are meant. */
  voxels = new Int32Array(1024);
  /** Each one's squared distance in Å². */
  squared = new Float64Array(1024);
  private readonly toGrid: Affine;
  /** Steps along each axis that 1 Å can span. */
  private readonly stepsPerAngstrom: Vec3;
  private readonly metric: Float64Array;

  constructor(private readonly lattice: Lattice) {
    this.toGrid = invert(lattice.toWorld);
    this.stepsPerAngstrom = stepsPerAngstrom(this.toGrid);
    this.metric = metricOf(lattice);
  }

  /** Lists the voxels within `radius` (Å) of one of some packed points, and returns how many there are. */
  cover(points: ArrayLike<number>, point: number, radius: number): number {
    const { metric, stepsPerAngstrom: steps, toGrid, lattice } = this;
    const { periodic, size } = lattice;
    const { axes, origin } = toGrid;
    const x = points[3 * point];
    const y = points[3 * point + 1];
    const z = points[3 * point + 2];
    const u = origin[0] + axes[0][0] * x + axes[1][0] * y + axes[2][0] * z;
    const v = origin[1] + axes[0][1] * x + axes[1][1] * y + axes[2][1] * z;
    const w = origin[2] + axes[0][2] * x + axes[1][2] * y + axes[2][2] * z;
    const width = size[0];
    const aa = metric[0];
    const lowest = periodic ? -Infinity : 0;
    const firstJ = Math.max(lowest, Math.ceil(v - radius * steps[1]));
    const firstK = Math.max(lowest, Math.ceil(w - radius * steps[2]));
    const lastJ = Math.min(periodic ? Infinity : size[1] - 1, Math.floor(v + radius * steps[1]));
    const lastK = Math.min(periodic ? Infinity : size[2] - 1, Math.floor(w + radius * steps[2]));
    const highestI = periodic ? Infinity : width - 1;
    let count = 0;
    for (let k = firstK; k <= lastK; k++) {
      const dw = k - w;
      const section = size[1] * wrapIndex(k, size[2]);
      for (let j = firstJ; j <= lastJ; j++) {
        // Along a row the squared distance is a parabola, least at `nearest`.
        const dv = j - v;
        const lean = (metric[3] * dv + metric[4] * dw) / aa;
        const least = metric[1] * dv * dv + metric[2] * dw * dw + 2 * metric[5] * dv * dw - aa * lean * lean;
        if (least > radius * radius) continue;
        const nearest = u - lean;
        const half = Math.sqrt((radius * radius - least) / aa);
        const first = Math.max(lowest, Math.ceil(nearest - half));
        const length = (Math.min(highestI, Math.floor(nearest + half)) - first + 1) | 0;
        if (count + length > this.voxels.length) this.grow(2 * (count + length));
        const { voxels, squared } = this;
        const row = (width * (wrapIndex(j, size[1]) + section)) | 0;
        for (let n = 0, i = wrapIndex(first, width) | 0, du = first - nearest; n < length; n++, du++) {
          voxels[count] = row + i;
          squared[count++] = least + aa * du * du;
          if (++i === width) i = 0;
        }
      }
    }
    return count;
  }

  private grow(length: number): void {
    const { voxels, squared } = this;
    (this.voxels = new Int32Array(length)).set(voxels);
    (this.squared = new Float64Array(length)).set(squared);
  }
}

/** How many steps along each axis of a lattice a distance of 1 Å can span. */
export function stepsPerAngstrom({ axes: [x, y, z] }: Affine): Vec3 {
  return [norm([x[0], y[0], z[0]]), norm([x[1], y[1], z[1]]), norm([x[2], y[2], z[2]])];
}

/** Dot products of a lattice's steps: aa, bb, cc, ab, ac and bc. */
export function metricOf({ toWorld }: Lattice): Float64Array {
  const [a, b, c] = toWorld.axes;
  return Float64Array.of(dot(a, a), dot(b, b), dot(c, c), dot(a, b), dot(a, c), dot(b, c));
}
