// The Q-score of one atom, from the map on shells around it. Lengths are in Å.
import type { DensityGrid } from '../density/grid';
import { transformPoint, type Affine } from '../math/affine';
import { dot, type Vec3 } from '../math/vec3';
import { wrapIndex } from '../math/wrap-index';

const SHELLS = 20;
const SHELL_STEP = 0.1;
const LEAST_POINTS = 8;
/** Each try spreads two more points over the shell. */
const MOST_TRIES = 50;
/** A point is given up if another atom is nearer to it than this times the shell's radius. */
const CLEARANCE = 0.9;
export const NEIGHBOUR_REACH = (1 + CLEARANCE) * SHELLS * SHELL_STEP;

/** Unit vectors along the spiral of Saff and Kuijlaars (1997), which covers a sphere evenly. */
function spiral(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let k = 0, turn = 0; k < count; k++) {
    const height = -1 + (2 * k) / (count - 1);
    const out = Math.sqrt(1 - height ** 2);
    turn = out > 0 ? turn + 3.6 / (Math.sqrt(count) * out) : 0;
    points.set([out * Math.cos(turn), out * Math.sin(turn), height], 3 * k);
  }
  return points;
}

const SPIRALS = Array.from({ length: MOST_TRIES }, (_, tries) => spiral(LEAST_POINTS + 2 * tries));
// Reused, because this runs for every shell of every atom.
const clear = new Float64Array(SPIRALS[MOST_TRIES - 1].length);

/** Fills `clear` with the directions that no cap covers, and counts them. A cap is a vector v and the least u·v in it. */
function keepClear(directions: Float64Array, caps: readonly number[]): number {
  let kept = 0;
  for (let at = 0; at < directions.length; at += 3) {
    const x = directions[at];
    const y = directions[at + 1];
    const z = directions[at + 2];
    let cap = 0;
    while (cap < caps.length && x * caps[cap] + y * caps[cap + 1] + z * caps[cap + 2] < caps[cap + 3]) cap += 4;
    if (cap < caps.length) continue;
    clear[kept++] = x;
    clear[kept++] = y;
    clear[kept++] = z;
  }
  return kept / 3;
}

function sampleIndex(index: number, length: number, periodic: boolean): number {
  if (index >= 0 && index < length) return index;
  return periodic ? wrapIndex(index, length) : Math.max(0, Math.min(length - 1, index));
}

/** Published Q-scores interpolate linearly, and a smoother curve would raise them. */
function trilinear({ values, size, periodic }: DensityGrid, x: number, y: number, z: number): number {
  const i = Math.floor(x);
  const j = Math.floor(y);
  const k = Math.floor(z);
  const left = sampleIndex(i, size[0], periodic);
  const right = sampleIndex(i + 1, size[0], periodic);
  let sum = 0;
  for (let edge = 0; edge < 4; edge++) {
    const plane = sampleIndex(k + (edge >> 1), size[2], periodic);
    const row = size[0] * (sampleIndex(j + (edge & 1), size[1], periodic) + size[1] * plane);
    const weight = (edge & 1 ? y - j : 1 + j - y) * (edge >> 1 ? z - k : 1 + k - z);
    sum += weight * (values[row + left] + (x - i) * (values[row + right] - values[row + left]));
  }
  return sum;
}

/** `others` are the vectors to the atoms around. It is 0 where the map is flat. */
export function peakCorrelation(
  grid: DensityGrid,
  toGrid: Affine,
  centre: Vec3,
  others: readonly Vec3[],
  sigma: number,
): number {
  const [x, y, z] = transformPoint(toGrid, centre);
  const [a, b, c] = toGrid.axes;
  const nearestFirst = others.toSorted((first, second) => dot(first, first) - dot(second, second));
  const peak = trilinear(grid, x, y, z);
  // Both series are taken from their values at the centre, which therefore adds only to the count.
  const sums = { count: LEAST_POINTS, map: 0, ideal: 0, maps: 0, ideals: 0, both: 0 };
  for (let shell = 1; shell <= SHELLS; shell++) {
    const radius = shell * SHELL_STEP;
    const caps: number[] = [];
    for (const other of nearestFirst) {
      const squared = dot(other, other);
      if (squared > ((1 + CLEARANCE) * radius) ** 2) break;
      caps.push(other[0], other[1], other[2], (squared + (1 - CLEARANCE ** 2) * radius ** 2) / (2 * radius));
    }
    let count = 0;
    for (let tries = 0; tries < MOST_TRIES && count < LEAST_POINTS; tries++) count = keepClear(SPIRALS[tries], caps);
    const ideal = Math.exp(-0.5 * (radius / sigma) ** 2) - 1;
    for (let at = 0; at < 3 * count; at += 3) {
      const u = radius * clear[at];
      const v = radius * clear[at + 1];
      const w = radius * clear[at + 2];
      const [i, j] = [x + a[0] * u + b[0] * v + c[0] * w, y + a[1] * u + b[1] * v + c[1] * w];
      const value = trilinear(grid, i, j, z + a[2] * u + b[2] * v + c[2] * w) - peak;
      sums.map += value;
      sums.maps += value * value;
      sums.both += value * ideal;
    }
    sums.count += count;
    sums.ideal += count * ideal;
    sums.ideals += count * ideal * ideal;
  }
  const { count, map, ideal, maps, ideals, both } = sums;
  const [mapSpread, idealSpread] = [maps - map ** 2 / count, ideals - ideal ** 2 / count];
  const isFlat = mapSpread <= count * (1e-12 * peak) ** 2 || idealSpread <= 0;
  return isFlat ? 0 : (both - (map * ideal) / count) / Math.sqrt(mapSpread * idealSpread);
}
