// The path of each polymer through one guide atom a residue, and the smooth tube that is drawn along it.
import type { PreparedModel } from '../chemistry/prepared-model';
import { distance, pointAt, type Vec3 } from '../math/vec3';
import { Halo, type Capsules } from './capsules';
import type { DrawnModel } from './drawn-model';
import type { Palette } from './palette';

/** By residue; −1 where there is none. */
export interface Backbone {
  readonly guide: Int32Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** 1 where the file has the guide atom alone, so that only the tube can show the chain. */
  readonly bare: Uint8Array;
}

/** Guide atoms in order of preference, and the furthest (Å) that one is from the next in an unbroken chain. */
const POLYMERS = {
  protein: { guides: ['CA'], longestStep: 4.5 },
  nucleic: { guides: ["C4'", 'C4*', 'P'], longestStep: 8.5 },
};

/** Above Catmull-Rom's 0.5, which makes a helix look square. */
const TANGENT_SHARE = 0.75;

export function findBackbone({ structure, residueKind, nextResidue }: PreparedModel): Backbone {
  const { atoms, residues, positions } = structure;
  const [guide, previous, next] = [0, 1, 2].map(() => new Int32Array(residues.count).fill(-1));
  const bare = new Uint8Array(residues.count);
  residueKind.forEach((kind, residue) => {
    if (kind !== 'protein' && kind !== 'nucleic') return;
    const { guides } = POLYMERS[kind];
    let own = 0;
    let best = guides.length;
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
      if (atoms.added[atom]) continue;
      own++;
      const rank = guides.indexOf(atoms.name[atom]);
      if (rank < 0 || rank >= best) continue;
      best = rank;
      guide[residue] = atom;
    }
    bare[residue] = own === 1 ? 1 : 0;
  });
  residueKind.forEach((kind, residue) => {
    const after = nextResidue[residue] >= 0 ? nextResidue[residue] : residue + 1;
    if ((kind !== 'protein' && kind !== 'nucleic') || guide[residue] < 0 || !(guide[after] >= 0)) return;
    const step = distance(pointAt(positions, guide[residue]), pointAt(positions, guide[after]));
    const isNear = residues.chain[after] === residues.chain[residue] && step < POLYMERS[kind].longestStep;
    if (nextResidue[residue] >= 0 || isNear) [next[residue], previous[after]] = [after, residue];
  });
  return { guide, previous, next, bare };
}

/** The cubic Hermite curve from `b` to `c`, whose tangents come from their neighbours `a` and `d`. */
function curvePoint(a: Vec3, b: Vec3, c: Vec3, d: Vec3, t: number): Vec3 {
  const toEnd = t * t * (3 - 2 * t);
  const leaving = TANGENT_SHARE * t * (1 - t) ** 2;
  const arriving = TANGENT_SHARE * t * t * (t - 1);
  const along = (k: number): number =>
    b[k] + toEnd * (c[k] - b[k]) + leaving * (c[k] - a[k]) + arriving * (d[k] - b[k]);
  return [along(0), along(1), along(2)];
}

export interface TubeStyle {
  /** Straight pieces from one residue to the next. */
  readonly pieces: number;
  /** Å */
  readonly radius: number;
  readonly palette: Palette;
}

/** Adds the stretch of tube from `residue` to the next. */
export function addTube(
  capsules: Capsules,
  model: DrawnModel,
  backbone: Backbone,
  residue: number,
  tube: TubeStyle,
): void {
  const { guide, previous, next } = backbone;
  const after = next[residue];
  const path = [
    previous[residue] < 0 ? residue : previous[residue],
    residue,
    after,
    next[after] < 0 ? after : next[after],
  ];
  const [a, b, c, d] = path.map((one) => model.position(guide[one]));
  const [own, later] = [residue, after].map((one) => model.colourOf(one, tube.palette));
  const halo = model.selected[guide[residue]] && model.selected[guide[after]] ? Halo.selected : Halo.none;
  const colourAt = (piece: number): number => (2 * piece <= tube.pieces ? own : later);
  const atomAt = (piece: number): number => guide[2 * piece <= tube.pieces ? residue : after];
  let start = b;
  for (let piece = 1; piece <= tube.pieces; piece++) {
    const end = curvePoint(a, b, c, d, piece / tube.pieces);
    const style = { radius: tube.radius, startColour: colourAt(piece - 1), endColour: colourAt(piece), halo };
    capsules.add(start, end, style, atomAt(piece - 1), atomAt(piece));
    start = end;
  }
}
