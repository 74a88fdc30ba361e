// A density map: samples on a lattice, placed in space.
import { UserError } from '../base/errors';
import type { Affine } from '../math/affine';
import type { Vec3 } from '../math/vec3';

export interface DensityGrid {
  /** Samples along the lattice's three axes. */
  readonly size: Vec3;
  /** In the file's own units. The first axis varies fastest. */
  readonly values: Float32Array;
  /** From sample indices to Å. */
  readonly toWorld: Affine;
  /** Whether the samples are one unit cell of a crystal, and so repeat through all space. */
  readonly periodic: boolean;
}

export interface DensityStatistics {
  readonly mean: number;
  /** Standard deviation about the mean. */
  readonly sigma: number;
  readonly min: number;
  readonly max: number;
}

/** A map as the user opened it. */
export interface DensityMap {
  readonly name: string;
  readonly grid: DensityGrid;
  readonly statistics: DensityStatistics;
  /** A difference map is contoured at both signs, and never pulls atoms unless the user gives it a weight. */
  readonly kind: 'em' | 'xray' | 'difference';
  /** Å, where the file tells. */
  readonly resolution?: number;
  /** Whether that is Pliant's estimate. */
  readonly estimated?: boolean;
  /** What the user has done to its amplitudes, for reports: "sharpened by 60 Å²". */
  readonly filtered?: string;
}

export function densityStatistics(values: Float32Array): DensityStatistics {
  // Summing about the first sample keeps the variance accurate for a map with a large offset.
  const pivot = values[0];
  let sum = 0;
  let sumOfSquares = 0;
  let min = pivot;
  let max = pivot;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    sum += value - pivot;
    sumOfSquares += (value - pivot) ** 2;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const shift = sum / values.length;
  return { mean: pivot + shift, sigma: Math.sqrt(Math.max(0, sumOfSquares / values.length - shift ** 2)), min, max };
}

export function refuseDifference({ kind, name }: DensityMap): void {
  if (kind === 'difference') throw new UserError(`${name} is a difference map, which no model should match.`);
}
