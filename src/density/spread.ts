// Adds atoms' density to a grid.
import { mayRest } from '../base/resting';
import { UNWATCHED, type Task } from '../base/task';
import { Footprint } from './footprint';
import type { FormFactor } from './form-factors';
import type { DensityGrid } from './grid';
import type { Scatterers } from './scatterers';

/** An atom's density against distance, as a cubic spline in the squared distance, so that no root need be taken. */
export interface RadialProfile {
  /** Å. The density is zero from here on. */
  readonly radius: number;
  /** Knots for each Å². */
  readonly perSquare: number;
  /** At each knot, the density and its change per knot. They run to one knot past the radius. */
  readonly knots: Float64Array;
}

/** The profile of a fully occupied atom with this B (Å²). It holds only until the next is asked for. */
export type AtomShape = (formFactor: FormFactor, bFactor: number) => RadialProfile;

export function profileAt({ perSquare, knots }: RadialProfile, squared: number): number {
  const place = squared * perSquare;
  const knot = place | 0;
  const t = place - knot;
  const value = knots[2 * knot];
  const slope = knots[2 * knot + 1];
  const rise = knots[2 * knot + 2] - value;
  const bend = slope + knots[2 * knot + 3] - 2 * rise;
  return value + t * (slope + t * (rise - slope - bend + t * bend));
}

/** Å². A Gaussian with no width has no density that a grid could hold. */
const NARROWEST = 1;
/** The narrowest Gaussian falls by this exponent between knots, for an error of 0.007% of its height. */
const FALL_PER_KNOT = 0.4;

/**
 * Atoms at unlimited resolution, as sums of Gaussians. `blur` (Å²) is added to every B. An atom ends where its density
 * has fallen to `cutoff` of its peak.
 */
export function gaussianShape(blur = 0, cutoff = 1e-5): AtomShape {
  let knots = new Float64Array(0);
  return ({ a, b }, bFactor) => {
    const rates = b.map((width) => (4 * Math.PI ** 2) / Math.max(NARROWEST, width + bFactor + blur));
    const heights = rates.map((rate, term) => (a[term] * rate * Math.sqrt(rate)) / Math.PI ** 1.5);
    const least = cutoff * Math.abs(heights.reduce((sum, height) => sum + height, 0)) + 1e-30;
    const ends = heights.map((height, term) => Math.log(Math.max(1, Math.abs(height) / least)) / rates[term]);
    const [end, perSquare] = [Math.max(...ends), Math.max(...rates) / FALL_PER_KNOT];
    const length = 2 * Math.ceil(end * perSquare) + 4;
    if (knots.length < length) knots = new Float64Array(2 * length);
    knots.fill(0, 0, length);
    for (let term = 0; term < a.length; term++) {
      const fall = rates[term] / perSquare;
      const ratio = Math.exp(-fall);
      for (let at = 0, value = heights[term]; at < length && Math.abs(value) > 1e-3 * least; at += 2, value *= ratio) {
        knots[at] += value;
        knots[at + 1] -= fall * value;
      }
    }
    return { radius: Math.sqrt(end), perSquare, knots };
  };
}

/** Adds to `grid.values`, in the form factors' unit per Å³. Atoms wrap round a periodic grid, and are cut by any other. */
export function spreadAtoms(grid: DensityGrid, atoms: Scatterers, shape: AtomShape, task: Task = UNWATCHED): void {
  const { positions, formFactor, bFactor, occupancy } = atoms;
  const { values } = grid;
  const footprint = new Footprint(grid);
  for (let atom = 0; atom < occupancy.length; atom++) {
    if (atom % 4096 === 0) task.report('Calculating density', atom / occupancy.length);
    mayRest();
    const weight = occupancy[atom];
    if (weight === 0) continue;
    const profile = shape(formFactor[atom], bFactor[atom]);
    addAtom(values, footprint.cover(positions, atom, profile.radius), footprint, profile, weight);
  }
}

function addAtom(values: Float32Array, count: number, where: Footprint, profile: RadialProfile, weight: number): void {
  const { voxels, squared } = where;
  for (let k = 0; k < count; k++) values[voxels[k]] += weight * profileAt(profile, squared[k]);
}
