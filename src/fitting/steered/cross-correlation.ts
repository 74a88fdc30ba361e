// The cross-correlation Σ model·map / (‖model‖·‖map‖) over a whole box, and its gradient by the atoms' positions.
import { B_PER_U } from '../../base/units';
import type { DensityGrid } from '../../density/grid';
import type { Scatterers } from '../../density/scatterers';
import { invert, pullBackGradient, transformPoint, type Affine } from '../../math/affine';
import { norm, pointAt, setPoint } from '../../math/vec3';

/** Voxels², added to every Gaussian's variance. With less, an atom's density would depend on its place in its voxel. */
const SAMPLING_VARIANCE = 0.45;
/** Standard deviations */
const REACH = 4.5;

/** How the work is cut up, which does not change the result. */
export interface Batching {
  /** Planes along z that are filled in one pass over the atoms. */
  readonly planesAtOnce: number;
  /** Groups of atoms, of which only one has its Gaussians tabulated at a time. */
  readonly atomBatches: number;
}

/** A Gaussian's factor along one axis, at the samples from `start` up to `end`. */
interface Factor {
  readonly start: number;
  readonly end: number;
  /** In samples. */
  readonly centre: number;
  readonly variance: number;
  /** Sample i is at `offset + i` in the table. */
  readonly offset: number;
}

interface Gaussian {
  readonly atom: number;
  readonly height: number;
  readonly x: Factor;
  readonly y: Factor;
  readonly z: Factor;
}

export class CrossCorrelation {
  private readonly toGrid: Affine;
  private readonly steps: readonly number[];
  private readonly mapNorm: number;
  private readonly density: Float64Array;
  private table = new Float64Array(1024);
  private tableUsed = 0;

  /** The grid's axes must be at right angles. */
  constructor(
    private readonly grid: DensityGrid,
    private readonly atoms: Pick<Scatterers, 'formFactor' | 'bFactor'>,
    private readonly batching: Batching,
  ) {
    this.toGrid = invert(grid.toWorld);
    this.steps = grid.toWorld.axes.map(norm);
    this.mapNorm = Math.sqrt(grid.values.reduce((sum, value) => sum + value * value, 0));
    this.density = new Float64Array(grid.values.length);
  }

  /** `positions` are in Å, and `gradient` gets the change for each Å. With no atom in the box, all is 0. */
  evaluate(positions: Float64Array, gradient?: Float64Array): number {
    const { density } = this;
    const { values } = this.grid;
    const count = positions.length / 3;
    const batchSize = Math.ceil(count / this.batching.atomBatches);
    const batchAt = (first: number): Gaussian[] => this.tabulate(positions, first, Math.min(count, first + batchSize));
    let batch: Gaussian[] = [];
    density.fill(0);
    for (let first = 0; first < count; first += batchSize) this.spread((batch = batchAt(first)));
    let [overlap, power] = [0, 0];
    for (let voxel = 0; voxel < density.length; voxel++) {
      overlap += density[voxel] * values[voxel];
      power += density[voxel] * density[voxel];
    }
    const norms = this.mapNorm * Math.sqrt(power);
    gradient?.fill(0);
    if (norms === 0) return 0;
    if (gradient) {
      // The density gives way to the derivative by each voxel.
      for (let voxel = 0; voxel < density.length; voxel++)
        density[voxel] = (values[voxel] - (overlap / power) * density[voxel]) / norms;
      for (let first = 0; first < count; first += batchSize)
        for (const gaussian of batchSize === count ? batch : batchAt(first)) this.addSlope(gaussian, gradient);
      for (let atom = 0; atom < count; atom++)
        setPoint(gradient, atom, pullBackGradient(this.toGrid, pointAt(gradient, atom)));
    }
    return overlap / norms;
  }

  private tabulate(positions: Float64Array, first: number, end: number): Gaussian[] {
    const gaussians: Gaussian[] = [];
    this.tableUsed = 0;
    for (let atom = first; atom < end; atom++) {
      const centre = transformPoint(this.toGrid, pointAt(positions, atom));
      const { a, b } = this.atoms.formFactor[atom];
      for (let term = 0; term < a.length; term++) {
        const variance = (b[term] + this.atoms.bFactor[atom]) / B_PER_U;
        const x = this.factor(0, centre[0], variance);
        const y = this.factor(1, centre[1], variance);
        const z = this.factor(2, centre[2], variance);
        gaussians.push({ atom, height: a[term] / Math.sqrt(x.variance * y.variance * z.variance), x, y, z });
      }
    }
    return gaussians;
  }

  /** `ownVariance` is in Å². */
  private factor(axis: number, centre: number, ownVariance: number): Factor {
    const variance = ownVariance / this.steps[axis] ** 2 + SAMPLING_VARIANCE;
    const reach = REACH * Math.sqrt(variance);
    const start = Math.max(0, Math.ceil(centre - reach)) | 0;
    const end = Math.max(start, Math.min(this.grid.size[axis], Math.floor(centre + reach) + 1)) | 0;
    const offset = this.tableUsed - start;
    this.tableUsed += end - start;
    if (this.tableUsed > this.table.length) {
      const longer = new Float64Array(2 * this.tableUsed);
      longer.set(this.table);
      this.table = longer;
    }
    for (let i = start; i < end; i++) this.table[offset + i] = Math.exp((-0.5 * (i - centre) ** 2) / variance);
    return { start, end, centre, variance, offset };
  }

  private spread(gaussians: readonly Gaussian[]): void {
    const { density, table } = this;
    const [width, rows, planes] = this.grid.size;
    const { planesAtOnce } = this.batching;
    for (let bottom = 0; bottom < planes; bottom += planesAtOnce) {
      for (const { height, x, y, z } of gaussians) {
        const { start, end, offset } = x;
        for (let k = Math.max(z.start, bottom), top = Math.min(z.end, bottom + planesAtOnce); k < top; k++) {
          for (let j = y.start; j < y.end; j++) {
            const weight = height * table[z.offset + k] * table[y.offset + j];
            const row = width * (j + rows * k);
            for (let i = start; i < end; i++) density[row + i] += weight * table[offset + i];
          }
        }
      }
    }
  }

  /** By the grid's own coordinates. */
  private addSlope({ atom, height, x, y, z }: Gaussian, gradient: Float64Array): void {
    const { density, table } = this;
    const [width, rows] = this.grid.size;
    const { start, end, offset, centre } = x;
    let [alongX, alongY, alongZ] = [0, 0, 0];
    for (let k = z.start; k < z.end; k++) {
      for (let j = y.start; j < y.end; j++) {
        const row = width * (j + rows * k);
        let sum = 0;
        let moment = 0;
        for (let i = start; i < end; i++) {
          const product = density[row + i] * table[offset + i];
          sum += product;
          moment += product * (i - centre);
        }
        const weight = height * table[z.offset + k] * table[y.offset + j];
        alongX += weight * moment;
        alongY += weight * sum * (j - y.centre);
        alongZ += weight * sum * (k - z.centre);
      }
    }
    gradient[3 * atom] += alongX / x.variance;
    gradient[3 * atom + 1] += alongY / y.variance;
    gradient[3 * atom + 2] += alongZ / z.variance;
  }
}
