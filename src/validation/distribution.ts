// A score tabulated over torsion angles, as scripts/make-torsion-tables.py packs it.
import { mayRest } from '../base/resting';
import { wrapIndex } from '../math/wrap-index';
import type { Grade } from './geometry-scores';

export interface PackedDistribution {
  /** Cells along each torsion. The last varies fastest, and the first cell starts at 0°. */
  readonly bins: readonly number[];
  /** Degrees. */
  readonly periods: readonly number[];
  /** Scores from `floor` to 1 are kept as this many levels, evenly spaced in their logarithm. */
  readonly levels: number;
  readonly floor: number;
  readonly packed: string;
}

/** The least score of each grade. */
export interface Limits {
  readonly favored: number;
  readonly allowed: number;
}

export function gradeOf(score: number, { favored, allowed }: Limits): Grade {
  if (score >= favored) return 'favored';
  return score >= allowed ? 'allowed' : 'outlier';
}

/** By the runtime's own code: a library's would have to be compiled first, in every worker that scores. */
async function inflate(packed: string): Promise<Uint8Array> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new DecompressionStream('deflate');
  const writer = stream.writable.getWriter();
  const [plain] = await Promise.all([new Response(stream.readable).arrayBuffer(), writer.write(bytes), writer.close()]);
  return new Uint8Array(plain);
}

/** `planes` has the low bytes and then the high bytes of the steps from cell to cell, with the sign in the last bit. */
function cellsOf(planes: Uint8Array): Uint16Array {
  mayRest();
  const cells = new Uint16Array(planes.length / 2);
  for (let k = 0, level = 0; k < cells.length; k++) {
    const folded = planes[k] | (planes[cells.length + k] << 8);
    cells[k] = level = (level + ((folded >> 1) ^ -(folded & 1))) & 0xffff;
  }
  return cells;
}

/** Each table by its name. */
export function unpackAll(tables: Readonly<Record<string, PackedDistribution>>): Promise<[string, Distribution][]> {
  const unpack = async ([name, table]: [string, PackedDistribution]): Promise<[string, Distribution]> => [
    name,
    new Distribution(table, cellsOf(await inflate(table.packed))),
  ];
  return Promise.all(Object.entries(tables).map(unpack));
}

export class Distribution {
  constructor(
    private readonly table: PackedDistribution,
    private readonly cells: Uint16Array,
  ) {}

  /** Linear between the centres of the cells. Angles are in degrees, and any beyond the table's are ignored. */
  at(angles: readonly number[]): number {
    const { table, cells } = this;
    const { bins, periods, levels, floor } = table;
    const blend = (axis: number, cell: number): number => {
      if (axis === bins.length) return cells[cell] === 0 ? 0 : floor ** ((levels - cells[cell]) / (levels - 1));
      const count = bins[axis];
      const place = (angles[axis] / periods[axis]) * count - 0.5;
      const fraction = place - Math.floor(place);
      const low = wrapIndex(Math.floor(place), count);
      const [below, above] = [cell * count + low, cell * count + ((low + 1) % count)];
      return (1 - fraction) * blend(axis + 1, below) + fraction * blend(axis + 1, above);
    };
    return blend(0, 0);
  }
}
