// Finds the atoms around part of a moving model, without looking at the atoms of distant residues.
import { mayRest } from '../base/resting';
import { boundingBox } from '../math/geometry';
import { between, gatherPoints, norm } from '../math/vec3';
import type { Structure } from '../model/structure';

/** Å that a residue can grow by as it unfolds: a little, and more for each of its atoms. */
const SLACK = { least: 3, perAtom: 0.6 };

export class Vicinity {
  /** 1 for the atoms that it finds. */
  readonly includes: Uint8Array;
  /** The first of those in each residue, or −1. */
  private readonly anchors: Int32Array;
  /** How far from that the others can be. */
  private readonly reach: Float32Array;

  constructor(
    private readonly structure: Structure,
    includes: (atom: number) => boolean,
  ) {
    const { atoms, residues, positions } = structure;
    this.includes = new Uint8Array(atoms.count);
    this.anchors = new Int32Array(residues.count).fill(-1);
    this.reach = new Float32Array(residues.count);
    for (let residue = 0; residue < residues.count; residue++) {
      mayRest();
      let [extent, count] = [0, 0];
      for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
        if (!includes(atom)) continue;
        this.includes[atom] = 1;
        if (count++ === 0) this.anchors[residue] = atom;
        // An alternate location that is not simulated can be left behind at any distance.
        extent = atoms.altLoc[atom]
          ? Infinity
          : Math.max(extent, norm(between(positions, this.anchors[residue], atom)));
      }
      this.reach[residue] = extent + SLACK.least + SLACK.perAtom * count;
    }
  }

  /** In rising order, those in the box that has `margin` Å to spare around the atoms `centres`. */
  around(positions: ArrayLike<number>, centres: ArrayLike<number>, margin: number): number[] {
    const { min, max } = boundingBox(gatherPoints(positions, centres), margin);
    const isWithin = (atom: number, reach: number): boolean => {
      for (let axis = 0; axis < 3; axis++) {
        const place = positions[3 * atom + axis];
        if (place + reach < min[axis] || place - reach > max[axis]) return false;
      }
      return true;
    };
    const { anchors, reach, includes } = this;
    const { firstAtom } = this.structure.residues;
    const found: number[] = [];
    for (let residue = 0; residue < anchors.length; residue++) {
      if (anchors[residue] < 0 || !isWithin(anchors[residue], reach[residue])) continue;
      for (let atom = anchors[residue]; atom < firstAtom[residue + 1]; atom++) {
        if (includes[atom] && isWithin(atom, 0)) found.push(atom);
      }
    }
    return found;
  }
}
