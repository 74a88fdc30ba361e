// Puts one Gaussian on a lattice, and finds the derivatives of its overlap with a field there.
import { metricOf, stepsPerAngstrom, type Lattice } from '../../density/footprint';
import { invert, transformPoint, transformVector, type Affine } from '../../math/affine';
import { scale, type Vec3 } from '../../math/vec3';

/** A Gaussian ends where it has fallen by this exponent. It is lowered by its height there, so that it has no step. */
const END = 8.5;
const EDGE = Math.exp(-END);
/** The share of its integral that is left. */
const KEPT = 1 - EDGE * Math.sqrt(END / Math.PI) * ((4 / 3) * END + 2 + 1 / END);

export interface Overlap {
  readonly value: number;
  readonly byCentre: Vec3;
  readonly byWidth: number;
}

/** A Gaussian's width is its B in Å², and its integral is 1. Lattices do not wrap. */
export class Gaussians {
  private readonly toGrid: Affine;
  private readonly steps: Vec3;
  private readonly metric: Float64Array;
  /** Of the last walk with no weight: the field times the shape, and times its moments along i, j, k and in r². */
  private readonly sums = new Float64Array(6);

  constructor(private readonly lattice: Lattice) {
    this.toGrid = invert(lattice.toWorld);
    this.steps = stepsPerAngstrom(this.toGrid);
    this.metric = metricOf(lattice);
  }

  add(values: Float32Array, centre: Vec3, width: number, weight: number): void {
    const rate = (4 * Math.PI ** 2) / width;
    if (weight !== 0) this.walk(values, centre, rate, (weight * (rate / Math.PI) ** 1.5) / KEPT);
  }

  overlap(field: Float32Array, centre: Vec3, width: number): Overlap {
    const rate = (4 * Math.PI ** 2) / width;
    const height = (rate / Math.PI) ** 1.5 / KEPT;
    const { sums } = this;
    this.walk(field, centre, rate, 0);
    const value = height * sums[0];
    return {
      value,
      byCentre: scale(transformVector(this.lattice.toWorld, [sums[1], sums[2], sums[3]]), 2 * rate * height),
      byWidth: (height * rate * sums[4] - 1.5 * value) / width,
    };
  }

  /**
   * Adds to `values`, or with no `weight` sums over them. From one sample to the next a Gaussian changes by a ratio
   * that itself changes by a constant one, so each row goes outwards from its middle with no exponential.
   */
  private walk(values: Float32Array, centre: Vec3, rate: number, weight: number): void {
    const { metric, steps, sums } = this;
    const [aa, bb, cc, ab, ac, bc] = [metric[0], metric[1], metric[2], metric[3], metric[4], metric[5]];
    const { size } = this.lattice;
    const width = size[0] | 0;
    const [u, v, w] = transformPoint(this.toGrid, centre);
    const radius = Math.sqrt(END / rate);
    const middle = Math.max(0, Math.min(width - 1, Math.round(u))) | 0;
    const firstJ = Math.max(0, Math.ceil(v - radius * steps[1])) | 0;
    const lastJ = Math.min(size[1] - 1, Math.floor(v + radius * steps[1])) | 0;
    const lastK = Math.min(size[2] - 1, Math.floor(w + radius * steps[2])) | 0;
    const di = middle - u;
    const alongI = Math.exp(-2 * rate * aa);
    const alongJ = Math.exp(-2 * rate * bb);
    const across = Math.exp(-2 * rate * ab);
    sums.fill(0);
    if (Math.abs(di) > radius * steps[0]) return;
    for (let k = Math.max(0, Math.ceil(w - radius * steps[2])) | 0; k <= lastK; k++) {
      const dk = k - w;
      let dj = firstJ - v;
      const lean = ab * dj + ac * dk;
      let inMiddle = Math.exp(-rate * (di * (aa * di + 2 * lean) + bb * dj * dj + cc * dk * dk + 2 * bc * dj * dk));
      let toNextRow = Math.exp(-rate * (bb * (2 * dj + 1) + 2 * (ab * di + bc * dk)));
      let toNext = Math.exp(-rate * (aa * (2 * di + 1) + 2 * lean));
      for (let j = firstJ; j <= lastJ; j++, dj++, inMiddle *= toNextRow, toNextRow *= alongJ, toNext *= across) {
        const row = (width * (j + size[1] * k)) | 0;
        const toLast = alongI / toNext;
        if (inMiddle <= EDGE && toNext <= 1 && toLast <= 1) continue;
        let plain = 0;
        let zeroth = 0;
        let first = 0;
        let second = 0;
        for (let way = 1; way >= -1; way -= 2) {
          let shape = way > 0 ? inMiddle : inMiddle * toLast;
          let ratio = way > 0 ? toNext : toLast * alongI;
          const end = way > 0 ? width : -1;
          for (let i = way > 0 ? middle : middle - 1; i !== end; i += way, shape *= ratio, ratio *= alongI) {
            if (shape <= EDGE) {
              if (ratio <= 1) break;
            } else if (weight !== 0) {
              values[row + i] += weight * (shape - EDGE);
            } else {
              const value = values[row + i];
              const product = value * shape;
              const moment = product * (i - u);
              plain += value;
              zeroth += product;
              first += moment;
              second += moment * (i - u);
            }
          }
        }
        if (weight !== 0) continue;
        sums[0] += zeroth - EDGE * plain;
        sums[1] += first;
        sums[2] += zeroth * dj;
        sums[3] += zeroth * dk;
        sums[4] +=
          aa * second + 2 * (ab * dj + ac * dk) * first + (bb * dj * dj + cc * dk * dk + 2 * bc * dj * dk) * zeroth;
      }
    }
  }
}
