// Observations in the crystal of a model, with what every calculation needs to know about each reflection.
import { mayRest } from '../../base/resting';
import { pointAt, type Vec3 } from '../../math/vec3';
import { indicesWhere } from '../../model/masks';
import { planeSpacing, type CrystalSymmetry, type ReflectionIndices } from '../reflections';
import { MillerSymmetry, packIndex } from './miller';
import type { Observations } from './observations';

/** Every possible reflection between the lowest and highest resolution that was measured, in that order. */
export interface ReflectionSet extends ReflectionIndices {
  /** NaN where there is no measurement. */
  readonly amplitudes: Float32Array;
  readonly sigmas: Float32Array;
  /** 1/d² in Å⁻². */
  readonly inverseSquares: Float64Array;
  readonly enhancements: Uint8Array;
  readonly centric: Uint8Array;
  /** The rows that were measured. */
  readonly working: Uint32Array;
  readonly free: Uint32Array;
  /** Å */
  readonly resolution: number;
}

interface Possible {
  readonly index: Vec3;
  readonly spacing: number;
}

/** The unique reflections between two resolutions (Å), from low to high. */
export function possibleReflections(crystal: CrystalSymmetry, high: number, low: number): Possible[] {
  const symmetry = new MillerSymmetry(crystal.operators);
  const spacingOf = planeSpacing(crystal.cell);
  const [lastH, lastK, lastL] = [crystal.cell.a, crystal.cell.b, crystal.cell.c].map((edge) => Math.ceil(edge / high));
  const found: Possible[] = [];
  for (let h = 0; h <= lastH; h++) {
    for (let k = -lastK; k <= lastK; k++) {
      mayRest();
      for (let l = -lastL; l <= lastL; l++) {
        const index: Vec3 = [h, k, l];
        if (symmetry.unique(index) !== packIndex(index)) continue;
        const spacing = spacingOf(index);
        if (spacing >= high && spacing <= low && spacing < Infinity && !symmetry.isAbsent(index))
          found.push({ index, spacing });
      }
    }
  }
  return found.sort((a, b) => b.spacing - a.spacing);
}

/** `crystal` must have the point group of the observations. */
export function reflectionSet(observations: Observations, crystal: CrystalSymmetry): ReflectionSet {
  const symmetry = new MillerSymmetry(crystal.operators);
  const rowOf = new Map<number, number>();
  observations.amplitudes.forEach((_, row) => rowOf.set(packIndex(pointAt(observations.indices, row)), row));
  const spacingOf = planeSpacing(crystal.cell);
  let [low, high] = [0, Infinity];
  for (const row of rowOf.values()) {
    const spacing = spacingOf(pointAt(observations.indices, row));
    [low, high] = [Math.max(low, spacing), Math.min(high, spacing)];
  }
  const possible = possibleReflections(crystal, high, low);
  const rows = Int32Array.from(possible, ({ index }) => rowOf.get(packIndex(index)) ?? -1);
  return {
    cell: crystal.cell,
    operators: crystal.operators,
    indices: Int32Array.from(possible.flatMap(({ index }) => index)),
    amplitudes: Float32Array.from(rows, (row) => (row < 0 ? NaN : observations.amplitudes[row])),
    sigmas: Float32Array.from(rows, (row) => (row < 0 ? NaN : observations.sigmas[row])),
    inverseSquares: Float64Array.from(possible, ({ spacing }) => spacing ** -2),
    enhancements: Uint8Array.from(possible, ({ index }) => symmetry.enhancement(index)),
    centric: Uint8Array.from(possible, ({ index }) => Number(symmetry.isCentric(index))),
    working: indicesWhere(rows.length, (k) => rows[k] >= 0 && observations.free[rows[k]] === 0),
    free: indicesWhere(rows.length, (k) => rows[k] >= 0 && observations.free[rows[k]] === 1),
    resolution: possible[possible.length - 1].spacing,
  };
}
