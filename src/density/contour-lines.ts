// A contour as a wire mesh: the curves in which it cuts each plane of the lattice (marching squares).
import { transformPoint } from '../math/affine';
import { setPoint, type Vec3 } from '../math/vec3';
import type { DensityGrid } from './grid';

/** The corners of a square, in order around it. */
const ACROSS = [0, 1, 1, 0];
const UP = [0, 0, 1, 1];

/** Traces the planes that are normal to one axis. Its steps are small, because a runtime compiles those far sooner. */
class PlaneTracer {
  /** Two ends a segment, in samples. */
  readonly ends: number[] = [];
  private readonly across: number;
  private readonly up: number;
  private readonly offsets: Int32Array;
  private readonly corner = new Int32Array(3);
  private readonly heights = new Float64Array(4);
  private readonly crossings = new Float64Array(12);

  constructor(
    private readonly lattice: DensityGrid,
    private readonly level: number,
    private readonly normal: number,
  ) {
    const strides = [1, lattice.size[0], lattice.size[0] * lattice.size[1]];
    this.across = (normal + 1) % 3;
    this.up = (normal + 2) % 3;
    this.offsets = Int32Array.from(ACROSS, (_, k) => ACROSS[k] * strides[this.across] + UP[k] * strides[this.up]);
  }

  trace(): number[] {
    const [nx, ny, nz] = this.lattice.size.map((length, axis) => (axis === this.normal ? length : length - 1));
    for (let row = 0; row < ny * nz; row++) this.traceRow(row % ny, Math.floor(row / ny), nx);
    return this.ends;
  }

  private traceRow(y: number, z: number, squares: number): void {
    const { lattice, level, offsets, corner } = this;
    const { values, size } = lattice;
    const first = size[0] * (y + size[1] * z);
    corner[1] = y;
    corner[2] = z;
    for (let at = first; at < first + squares; at++) {
      const side = values[at] > level;
      const isCut =
        values[at + offsets[1]] > level !== side ||
        values[at + offsets[2]] > level !== side ||
        values[at + offsets[3]] > level !== side;
      if (!isCut) continue;
      corner[0] = at - first;
      this.joinCrossings(this.findCrossings(at));
    }
  }

  private findCrossings(at: number): number {
    const { heights, crossings, across, up, corner, normal } = this;
    for (let k = 0; k < 4; k++) heights[k] = this.lattice.values[at + this.offsets[k]] - this.level;
    let count = 0;
    for (let from = 0; from < 4; from++) {
      const to = (from + 1) % 4;
      if (heights[from] > 0 === heights[to] > 0) continue;
      const share = heights[from] / (heights[from] - heights[to]);
      crossings[3 * count + across] = corner[across] + ACROSS[from] + share * (ACROSS[to] - ACROSS[from]);
      crossings[3 * count + up] = corner[up] + UP[from] + share * (UP[to] - UP[from]);
      crossings[3 * count++ + normal] = corner[normal];
    }
    return count;
  }

  private joinCrossings(count: number): void {
    const { heights, crossings, ends } = this;
    // At a saddle, the side of the level that the square's middle is on says which crossings join.
    const middle = heights[0] + heights[1] + heights[2] + heights[3];
    const shift = middle > 0 === heights[0] > 0 ? 0 : 3;
    for (let k = 0; k < 3 * count; k++) ends.push(crossings[(k + shift) % (3 * count)]);
  }
}

/** Returns the two ends (Å) of each segment whose middle passes `keep`, packed. */
export function contourLines(lattice: DensityGrid, level: number, keep: (point: Vec3) => boolean): Float32Array {
  const planes = [0, 1, 2].map((normal) => new PlaneTracer(lattice, level, normal).trace());
  const kept = new Float32Array(planes.reduce((sum, ends) => sum + ends.length, 0));
  let filled = 0;
  const consider = (ends: readonly number[], at: number): void => {
    const a = transformPoint(lattice.toWorld, [ends[at], ends[at + 1], ends[at + 2]]);
    const b = transformPoint(lattice.toWorld, [ends[at + 3], ends[at + 4], ends[at + 5]]);
    if (!keep([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2])) return;
    setPoint(kept, filled++, a);
    setPoint(kept, filled++, b);
  };
  for (const ends of planes) for (let at = 0; at < ends.length; at += 6) consider(ends, at);
  return kept.slice(0, 3 * filled);
}
