// Cuts the part of a map that lies about some atoms into tiles, so that scoring costs what those atoms cost.
import { stepsPerAngstrom } from '../density/footprint';
import type { DensityGrid } from '../density/grid';
import { invert, transformPoint, type Affine } from '../math/affine';
import { norm, perAxis, pointAt, scale, type Vec3 } from '../math/vec3';
import { wrapIndex } from '../math/wrap-index';

const TILE = 48;
/** A map that has twice this many samples in a resolution's length is thinned, since the rest say nothing new. */
const ENOUGH_SAMPLES = 2.5;

export interface Tile {
  /** The first and last samples, on the thinned lattice. */
  readonly first: number[];
  readonly last: number[];
  /** The points whose spheres reach into it, in rising order. */
  readonly points: number[];
}

/** The samples of a map that are scored. A crystal's go on through space. */
export class ScoredLattice {
  readonly toWorld: Affine;
  readonly toGrid: Affine;
  private readonly stride: Vec3;

  constructor(
    private readonly grid: DensityGrid,
    resolution: number,
  ) {
    const { axes, origin } = grid.toWorld;
    this.stride = perAxis((axis) => Math.max(1, Math.floor(resolution / ENOUGH_SAMPLES / norm(axes[axis]))));
    const [a, b, c] = axes.map((step, axis) => scale(step, this.stride[axis]));
    this.toWorld = { axes: [a, b, c], origin };
    this.toGrid = invert(this.toWorld);
  }

  /** Undefined outside the map. */
  valueAt(index: Vec3): number | undefined {
    const { size, values, periodic } = this.grid;
    if (!periodic && index.some((k, axis) => k < 0 || k * this.stride[axis] >= size[axis])) return undefined;
    return values[this.offset(index[0], 0) + size[0] * (this.offset(index[1], 1) + size[1] * this.offset(index[2], 2))];
  }

  /** Tiles that share no sample, and together hold all those within `radius` (Å) of some packed points. */
  tilesAround(points: Float64Array, radius: number): Tile[] {
    const { size, periodic } = this.grid;
    const span = scale(stepsPerAngstrom(this.toGrid), radius);
    const highest = perAxis((axis) => (periodic ? Infinity : Math.floor((size[axis] - 1) / this.stride[axis])));
    const tiles = new Map<string, Tile>();
    for (let point = 0; 3 * point < points.length; point++) {
      const centre = transformPoint(this.toGrid, pointAt(points, point));
      const from = perAxis((axis) => Math.max(periodic ? -Infinity : 0, Math.ceil(centre[axis] - span[axis])));
      const to = perAxis((axis) => Math.min(highest[axis], Math.floor(centre[axis] + span[axis])));
      const [start, end] = [from, to].map((corner) => perAxis((axis) => Math.floor(corner[axis] / TILE)));
      if (from.some((k, axis) => k > to[axis])) continue;
      for (let z = start[2]; z <= end[2]; z++) {
        for (let y = start[1]; y <= end[1]; y++) {
          for (let x = start[0]; x <= end[0]; x++) {
            const key = `${x} ${y} ${z}`;
            const tile = tiles.get(key) ?? { first: [...to], last: [...from], points: [] };
            [x, y, z].forEach((k, axis) => {
              tile.first[axis] = Math.max(TILE * k, Math.min(tile.first[axis], from[axis]));
              tile.last[axis] = Math.min(TILE * (k + 1) - 1, Math.max(tile.last[axis], to[axis]));
            });
            tile.points.push(point);
            tiles.set(key, tile);
          }
        }
      }
    }
    return [...tiles.values()];
  }

  /** The map's samples in a tile. */
  cut({ first, last }: Tile): DensityGrid {
    const { size: whole, values: all } = this.grid;
    const size = perAxis((axis) => last[axis] - first[axis] + 1);
    const [xs, ys, zs] = size.map((length, axis) =>
      Array.from({ length }, (_, k) => this.offset(first[axis] + k, axis)),
    );
    const values = new Float32Array(size[0] * size[1] * size[2]);
    let next = 0;
    for (const z of zs) for (const y of ys) for (const x of xs) values[next++] = all[x + whole[0] * (y + whole[1] * z)];
    const origin = transformPoint(this.toWorld, pointAt(first, 0));
    return { size, values, toWorld: { ...this.toWorld, origin }, periodic: false };
  }

  /** Returns a finder of the packed points that may lie within `reach` (Å) of a tile. */
  finder(points: Float64Array, reach: number): (tile: Tile) => Uint32Array {
    const span = scale(stepsPerAngstrom(this.toGrid), reach);
    const places = new Float64Array(points.length);
    for (let k = 0; k < points.length; k += 3) places.set(transformPoint(this.toGrid, pointAt(points, k / 3)), k);
    return ({ first, last }) => {
      const [from, to] = [perAxis((axis) => first[axis] - span[axis]), perAxis((axis) => last[axis] + span[axis])];
      const found: number[] = [];
      for (let k = 0; k < places.length; k += 3) {
        if (places[k] < from[0] || places[k] > to[0] || places[k + 1] < from[1] || places[k + 1] > to[1]) continue;
        if (places[k + 2] >= from[2] && places[k + 2] <= to[2]) found.push(k / 3);
      }
      return Uint32Array.from(found);
    };
  }

  private offset(index: number, axis: number): number {
    return wrapIndex(index * this.stride[axis], this.grid.size[axis]);
  }
}
