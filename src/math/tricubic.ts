// Catmull-Rom interpolation of a 3D array. It passes through the samples and has a continuous gradient.
import type { Vec3 } from './vec3';
import { wrapIndex } from './wrap-index';

export interface Samples {
  /** The first index varies fastest. */
  readonly values: Float32Array;
  readonly size: Vec3;
  /** Whether the array repeats. Otherwise a sample beyond an edge equals the one at the edge. */
  readonly periodic?: boolean;
}

export interface ValueAndGradient {
  value: number;
  /** Per grid step. */
  gradient: Vec3;
}

// Four entries an axis, reused between calls because this runs for every atom of a model.
const weights = new Float64Array(12);
const slopes = new Float64Array(12);
const offsets = new Float64Array(12);

function prepareAxis(axis: number, coordinate: number, length: number, stride: number, periodic: boolean): void {
  const base = Math.floor(coordinate);
  const t = coordinate - base;
  const at = 4 * axis;
  weights[at] = t * (t * (1 - 0.5 * t) - 0.5);
  weights[at + 1] = 1 + t * t * (1.5 * t - 2.5);
  weights[at + 2] = t * (0.5 + t * (2 - 1.5 * t));
  weights[at + 3] = 0.5 * t * t * (t - 1);
  slopes[at] = t * (2 - 1.5 * t) - 0.5;
  slopes[at + 1] = t * (4.5 * t - 5);
  slopes[at + 2] = 0.5 + t * (4 - 4.5 * t);
  slopes[at + 3] = t * (1.5 * t - 1);
  for (let k = 0; k < 4; k++) {
    const index = base - 1 + k;
    const inside = periodic ? wrapIndex(index, length) : Math.max(0, Math.min(length - 1, index));
    offsets[at + k] = stride * inside;
  }
}

/** `point` is in grid steps from the first sample. */
export function tricubic({ values, size, periodic = false }: Samples, point: Vec3): ValueAndGradient {
  prepareAxis(0, point[0], size[0], 1, periodic);
  prepareAxis(1, point[1], size[1], size[0], periodic);
  prepareAxis(2, point[2], size[2], size[0] * size[1], periodic);
  let value = 0;
  let alongX = 0;
  let alongY = 0;
  let alongZ = 0;
  for (let z = 8; z < 12; z++) {
    for (let y = 4; y < 8; y++) {
      let row = 0;
      let rowSlope = 0;
      for (let x = 0; x < 4; x++) {
        const sample = values[offsets[x] + offsets[y] + offsets[z]];
        row += weights[x] * sample;
        rowSlope += slopes[x] * sample;
      }
      value += row * weights[y] * weights[z];
      alongX += rowSlope * weights[y] * weights[z];
      alongY += row * slopes[y] * weights[z];
      alongZ += row * weights[y] * slopes[z];
    }
  }
  return { value, gradient: [alongX, alongY, alongZ] };
}
