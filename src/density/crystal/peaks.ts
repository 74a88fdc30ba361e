// The peaks of a difference map, each once, beside the model.
import { mayRest } from '../../base/resting';
import { invert, movedPoints, transformPoint, transformVector, type Affine } from '../../math/affine';
import { add, gatherPoints, pointAt, subtract, type Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';
import { HYDROGEN } from '../../model/elements';
import { indicesWhere } from '../../model/masks';
import { orthogonalization } from '../../model/unit-cell';
import type { DensityGrid, DensityMap } from '../grid';
import type { CrystalSymmetry } from '../reflections';
import { withinHalfCell, type CrystalAtoms } from './atom-factors';
import type { DifferencePeak } from './score';
import { Sections } from './sections';

/** σ */
const LEAST_HEIGHT = 3;
const MOST_PEAKS = 100;

interface Summit {
  /** Fractional. */
  readonly site: Vec3;
  readonly value: number;
}

const AROUND = Array.from({ length: 27 }, (_, k): Vec3 => [
  (k % 3) - 1,
  (Math.floor(k / 3) % 3) - 1,
  Math.floor(k / 9) - 1,
]);

function sampleIndex(size: Vec3, voxel: Vec3): number {
  const wrapped = (axis: number): number => wrapIndex(Math.round(voxel[axis]), size[axis]);
  return wrapped(0) + size[0] * (wrapped(1) + size[1] * wrapped(2));
}

/** The top of the parabola through a voxel and its two neighbours, along each axis. */
function summitAt({ size, values }: DensityGrid, voxel: Vec3): Summit {
  const centre = values[sampleIndex(size, voxel)];
  let value = centre;
  const [x, y, z] = voxel.map((index, axis) => {
    const step: Vec3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
    const [before, after] = [subtract(voxel, step), add(voxel, step)].map((each) => values[sampleIndex(size, each)]);
    const shift = (after - before) / (2 * (2 * centre - before - after)) || 0;
    value += (shift * (after - before)) / 4;
    return (index + shift) / size[axis];
  });
  return { site: [x, y, z], value };
}

function samplesBeyond(values: Float32Array, magnitude: number): number[] {
  const found: number[] = [];
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) >= magnitude) found.push(at);
  return found;
}

function uniqueSummits(grid: DensityGrid, operators: readonly Affine[], least: number): Summit[] {
  const { size, values } = grid;
  const taken = new Set<number>();
  const summits: Summit[] = [];
  const { unique } = new Sections(size, operators);
  // The top of a peak can lie well above its highest sample.
  for (const at of samplesBeyond(values, 0.85 * least)) {
    if (!unique[Math.floor(at / (size[0] * size[1]))] || taken.has(at)) continue;
    mayRest();
    const voxel: Vec3 = [at % size[0], Math.floor(at / size[0]) % size[1], Math.floor(at / (size[0] * size[1]))];
    const beats = (step: Vec3): boolean => values[sampleIndex(size, add(voxel, step))] / values[at] > 1;
    if (AROUND.some(beats)) continue;
    summits.push(summitAt(grid, voxel));
    // Rounding can make either of two equal neighbours the highest, so a copy's neighbours are taken too.
    for (const operator of operators) {
      const [x, y, z] = transformPoint(operator, [voxel[0] / size[0], voxel[1] / size[1], voxel[2] / size[2]]);
      for (const step of AROUND) taken.add(sampleIndex(size, add([x * size[0], y * size[1], z * size[2]], step)));
    }
  }
  return summits.filter(({ value }) => Math.abs(value) >= least).sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

/** The nearest of some fractional sites, each taken within half a cell of `point`. `axes` are those of the cell. */
function nearestSite(sites: Float64Array, [x, y, z]: Vec3, axes: readonly Vec3[]): { site: number; squared: number } {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = axes;
  let [site, least] = [0, Infinity];
  for (let k = 0; k < sites.length; k += 3) {
    const u = x - sites[k] - Math.round(x - sites[k]);
    const v = y - sites[k + 1] - Math.round(y - sites[k + 1]);
    const w = z - sites[k + 2] - Math.round(z - sites[k + 2]);
    const squared = (u * ax + v * bx + w * cx) ** 2 + (u * ay + v * by + w * cy) ** 2 + (u * az + v * bz + w * cz) ** 2;
    if (squared < least) {
      site = k / 3;
      least = squared;
    }
  }
  return { site, squared: least };
}

/** `atom` counts among `atoms`. */
export function differencePeaks(map: DensityMap, crystal: CrystalSymmetry, atoms: CrystalAtoms): DifferencePeak[] {
  const { sigma } = map.statistics;
  const heavy = indicesWhere(atoms.element.length, (atom) => atoms.element[atom] !== HYDROGEN);
  if (!(sigma > 0) || heavy.length === 0) return [];
  const toWorld = orthogonalization(crystal.cell);
  const sites = movedPoints(gatherPoints(atoms.positions, heavy), invert(toWorld));
  const summits = uniqueSummits(map.grid, crystal.operators, LEAST_HEIGHT * sigma).slice(0, MOST_PEAKS);
  return summits.map((summit) => {
    mayRest();
    const { copy, site, squared } = crystal.operators
      .map((operator) => transformPoint(operator, summit.site))
      .map((point) => ({ copy: point, ...nearestSite(sites, point, toWorld.axes) }))
      .reduce((best, other) => (other.squared < best.squared ? other : best));
    const offset = transformVector(toWorld, withinHalfCell(subtract(copy, pointAt(sites, site))));
    const position = add(pointAt(atoms.positions, heavy[site]), offset);
    return { position, height: summit.value / sigma, atom: heavy[site], distance: Math.sqrt(squared) };
  });
}
