// Fills a crystal's unit cell from a box of samples, by symmetry.
import type { Affine } from '../math/affine';
import type { Vec3 } from '../math/vec3';
import { wrapIndex } from '../math/wrap-index';
import { allocateSamples, MAX_MAP_SAMPLES, sampleCount } from './allocate';

/** Part of a lattice that divides the unit cell into `sampling` steps. */
export interface CellBox {
  readonly sampling: Vec3;
  /** The first sample's indices. */
  readonly start: Vec3;
  readonly size: Vec3;
}

/** Why a box cannot fill its cell. */
export type ExpansionFailure = 'incomplete' | 'off-lattice' | 'asymmetric';

/** The operator as rows of whole numbers that take a box's indices to the cell's, if it maps samples onto samples. */
function onLattice({ axes, origin }: Affine, { sampling, start }: CellBox): number[][] | undefined {
  const rows = sampling.map((steps, row) => {
    const factors = axes.map((axis, k) => (axis[row] * steps) / sampling[k]);
    return [...factors, factors.reduce((sum, factor, k) => sum + factor * start[k], origin[row] * steps)];
  });
  const whole = rows.flat().every((value) => Math.abs(value - Math.round(value)) < 1e-4);
  return whole ? rows.map((row) => row.map(Math.round)) : undefined;
}

/** Copies samples to the places that are still NaN. Returns how far they differ, at most, from those already there. */
function paint(cell: Float32Array, values: Float32Array, { sampling, size }: CellBox, rows: number[][]): number {
  const [nu, nv, nw] = sampling;
  const [du, dv, dw] = rows.map((row, axis) => wrapIndex(row[0], sampling[axis]));
  let largest = 0;
  let next = 0;
  for (let z = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      let [u, v, w] = rows.map((row, axis) => wrapIndex(row[1] * y + row[2] * z + row[3], sampling[axis]));
      for (let x = 0; x < size[0]; x++) {
        const at = u + nu * (v + nv * w);
        const value = values[next++];
        if (Number.isNaN(cell[at])) cell[at] = value;
        else largest = Math.max(largest, Math.abs(cell[at] - value));
        if ((u += du) >= nu) u -= nu;
        if ((v += dv) >= nv) v -= nv;
        if ((w += dw) >= nw) w -= nw;
      }
    }
  }
  return largest;
}

/** As fractions of σ. Repeats of one sample differ by rounding alone; symmetry mates were often computed apart. */
const REPEAT_TOLERANCE = 1e-4;
const MATE_TOLERANCE = 0.1;

function isWholeCell({ sampling, start, size }: CellBox): boolean {
  return size.every((length, axis) => length === sampling[axis] && start[axis] === 0);
}

/** Whether the samples of exactly one cell have the symmetry, as far as the operators map samples onto samples. */
export function followsSymmetry(
  values: Float32Array,
  box: CellBox,
  operators: readonly Affine[],
  sigma: number,
): boolean {
  const cell = isWholeCell(box) ? values : new Float32Array(values.length).fill(NaN);
  return operators.every((operator) => {
    const rows = onLattice(operator, box);
    return !rows || paint(cell, values, box, rows) <= sigma * MATE_TOLERANCE;
  });
}

/**
 * One whole cell, in which each sample of the box keeps its value. `operators` starts with the identity.
 * A box that contradicts its symmetry, as a masked one does, is not expanded.
 */
export function expandToCell(
  values: Float32Array,
  box: CellBox,
  operators: readonly Affine[],
  sigma: number,
  name: string,
): Float32Array | ExpansionFailure {
  const { sampling, size } = box;
  if (isWholeCell(box)) return values;
  if (sampleCount(sampling) > Math.min(MAX_MAP_SAMPLES, values.length * operators.length)) return 'incomplete';
  const cell = allocateSamples(sampling, name).fill(NaN);
  const coversCell = size.every((length, axis) => length >= sampling[axis]);
  for (const [index, operator] of (coversCell ? operators.slice(0, 1) : operators).entries()) {
    const rows = onLattice(operator, box);
    if (!rows) return 'off-lattice';
    if (paint(cell, values, box, rows) > sigma * (index === 0 ? REPEAT_TOLERANCE : MATE_TOLERANCE)) return 'asymmetric';
  }
  return cell.includes(NaN) ? 'incomplete' : cell;
}
