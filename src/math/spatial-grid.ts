// Finds the points near a place without looking at all of them.
import { boundingBox } from './geometry';
import type { Vec3 } from './vec3';

/** Caps the cell count, so that one stray point far from the rest cannot exhaust memory. */
const CELLS_PER_POINT = 8;

/** A snapshot of packed points, sorted into cubic cells. Any unit of length will do. */
export class SpatialGrid {
  private readonly min: Vec3;
  private readonly spacing: number;
  private readonly size: Vec3;
  private readonly cellStart: Uint32Array;
  private readonly indices: Uint32Array;
  private readonly sorted: Float64Array;

  /** Queries are quickest when `spacing` is between half their radius and all of it. */
  constructor(points: ArrayLike<number>, spacing: number) {
    const count = points.length / 3;
    const { min, max } = boundingBox(count > 0 ? points : [0, 0, 0]);
    if (![...min, ...max].every(Number.isFinite)) throw new RangeError('A point has no finite position.');
    const cellsAlong = (axis: number): number => Math.floor((max[axis] - min[axis]) / spacing) + 1;
    spacing = Math.min(spacing, Number.MAX_VALUE);
    while (cellsAlong(0) * cellsAlong(1) * cellsAlong(2) > CELLS_PER_POINT * count + 64) spacing *= 1.26;
    this.min = min;
    this.spacing = spacing;
    this.size = [cellsAlong(0), cellsAlong(1), cellsAlong(2)];

    const [nx, ny, nz] = this.size;
    const cells = new Uint32Array(count);
    this.cellStart = new Uint32Array(nx * ny * nz + 1);
    for (let i = 0; i < count; i++) {
      const row = this.cell(points[3 * i + 1], 1) + ny * this.cell(points[3 * i + 2], 2);
      cells[i] = this.cell(points[3 * i], 0) + nx * row;
      this.cellStart[cells[i]]++;
    }
    for (let cell = 1; cell < this.cellStart.length; cell++) this.cellStart[cell] += this.cellStart[cell - 1];
    this.indices = new Uint32Array(count);
    this.sorted = new Float64Array(3 * count);
    for (let i = count - 1; i >= 0; i--) {
      const slot = --this.cellStart[cells[i]];
      this.indices[slot] = i;
      for (let axis = 0; axis < 3; axis++) this.sorted[3 * slot + axis] = points[3 * i + axis];
    }
  }

  /** Visits every point within `radius` of `centre`, including one that lies at `centre`. */
  forEachWithin(centre: Vec3, radius: number, visit: (index: number, distanceSquared: number) => void): void {
    // No destructuring of arrays here: it goes by an iterator, which is slow to run and to compile.
    const { 0: x, 1: y, 2: z } = centre;
    const { sorted, cellStart, indices } = this;
    const limit = radius * radius;
    const firstX = this.cell(x - radius, 0);
    const lastX = this.cell(x + radius, 0);
    const firstY = this.cell(y - radius, 1);
    const lastY = this.cell(y + radius, 1);
    const lastZ = this.cell(z + radius, 2);
    for (let cellZ = this.cell(z - radius, 2); cellZ <= lastZ; cellZ++) {
      for (let cellY = firstY; cellY <= lastY; cellY++) {
        const row = this.size[0] * (cellY + this.size[1] * cellZ);
        const end = cellStart[row + lastX + 1];
        for (let slot = cellStart[row + firstX]; slot < end; slot++) {
          const dx = sorted[3 * slot] - x;
          const dy = sorted[3 * slot + 1] - y;
          const dz = sorted[3 * slot + 2] - z;
          const distanceSquared = dx * dx + dy * dy + dz * dz;
          if (distanceSquared <= limit) visit(indices[slot], distanceSquared);
        }
      }
    }
  }

  hasWithin(centre: Vec3, radius: number): boolean {
    let found = false;
    this.forEachWithin(centre, radius, () => (found = true));
    return found;
  }

  private cell(coordinate: number, axis: number): number {
    return Math.max(0, Math.min(this.size[axis] - 1, Math.floor((coordinate - this.min[axis]) / this.spacing)));
  }
}
