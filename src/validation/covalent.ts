// Holds bond lengths, angles and chiral centres against their standards.
import { DEGREES_PER_RADIAN } from '../base/units';
import type { PreparedModel } from '../chemistry/prepared-model';
import { angle } from '../math/geometry';
import { distance, pointAt } from '../math/vec3';
import { oneLetterCode } from '../model/residue-names';
import { coexist, isModelled, scoredNeighbours } from './conformers';
import type { ChiralityOutlier, CovalentOutlier, CovalentScores } from './geometry-scores';
import { bothWays, chiralVolume, type Centre, type Standards, type Target } from './standards';

const MOST_Z = 4;

/** Between residues, from Engh and Huber (1991) and Parkinson et al. (1996). */
// prettier-ignore
const LINKS = bothWays(Object.entries({
  'C N': [1.329, 0.014], 'CA C N': [116.2, 2.0], 'O C N': [123.0, 1.6], 'C N CA': [121.7, 1.8],
  'SG SG': [2.031, 0.02], 'CB SG SG': [103.8, 1.8],
  "O3' P": [1.607, 0.012], "C3' O3' P": [119.7, 1.2], "O3' P O5'": [104.0, 1.9],
  "O3' P OP1": [108.0, 3.2], "O3' P OP2": [108.0, 3.2],
}));
/** Where the nitrogen's residue makes a difference, by its letter. */
// prettier-ignore
const LINKS_BEFORE: Readonly<Record<string, ReadonlyMap<string, Target> | undefined>> = {
  G: bothWays([['C N CA', [120.6, 1.7]]]),
  P: bothWays(Object.entries({
    'C N': [1.341, 0.016], 'CA C N': [116.9, 1.5], 'O C N': [122.0, 1.4], 'C N CA': [122.6, 5.0], 'C N CD': [125.0, 4.1],
  })),
};

class CovalentTally implements CovalentScores {
  count = 0;
  sumOfSquares = 0;
  sumOfSquaredZ = 0;
  readonly outliers: CovalentOutlier[] = [];

  add(residue: number, atoms: readonly number[], value: number, [ideal, sigma]: Target, counts: boolean): void {
    const z = (value - ideal) / sigma;
    if (Math.abs(z) > MOST_Z) this.outliers.push({ residue, atoms, value, ideal, z });
    if (!counts) return;
    this.count++;
    this.sumOfSquares += (value - ideal) ** 2;
    this.sumOfSquaredZ += z ** 2;
  }
}

/** Adds up the scores of the residues that it is given. A bond between two residues belongs to the later one. */
export class CovalentScorer {
  readonly bonds = new CovalentTally();
  readonly angles = new CovalentTally();
  readonly chirality: ChiralityOutlier[] = [];

  constructor(
    private readonly model: PreparedModel,
    private readonly standards: Standards,
    private readonly positions: ArrayLike<number>,
  ) {}

  score(residue: number): void {
    const { model, standards, positions } = this;
    const { atoms, residues } = model.structure;
    const standard = standards.of(residue);
    const counts = !standard?.rough;
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
      if (!isModelled(model, atom)) continue;
      const [around, place] = [scoredNeighbours(model, atom), pointAt(positions, atom)];
      around.forEach((first, k) => {
        const length = first < atom && this.targetOf([first, atom]);
        if (length) this.bonds.add(residue, [first, atom], distance(pointAt(positions, first), place), length, counts);
        for (const last of around.slice(k + 1)) {
          const target = coexist(atoms.altLoc[first], atoms.altLoc[last]) && this.targetOf([first, atom, last]);
          if (!target) continue;
          const degrees = DEGREES_PER_RADIAN * angle(pointAt(positions, first), place, pointAt(positions, last));
          this.angles.add(residue, [first, atom, last], degrees, target, counts);
        }
      });
      const centre = standard?.centres.get(standards.nameOf(atom));
      if (centre) this.checkHand(atom, around, centre);
    }
  }

  private targetOf(path: readonly number[]): Target | undefined {
    const { atoms, residues } = this.model.structure;
    const key = path.map((atom) => this.standards.nameOf(atom)).join(' ');
    const [first, last] = [atoms.residue[path[0]], atoms.residue[path[path.length - 1]]];
    if (first === last) return this.standards.of(first)?.targets.get(key);
    const nitrogen = path.find((atom) => atoms.name[atom] === 'N');
    const letter = nitrogen === undefined ? '' : oneLetterCode(residues.name[atoms.residue[nitrogen]]);
    return LINKS_BEFORE[letter]?.get(key) ?? LINKS.get(key);
  }

  private checkHand(atom: number, around: readonly number[], { corners, volume, prochiral }: Centre): void {
    const { residue, altLoc } = this.model.structure.atoms;
    const isOwn = (other: number): boolean => residue[other] === residue[atom];
    for (const label of new Set(around.map((other) => altLoc[other]))) {
      const present = around.filter((other) => coexist(altLoc[other], label));
      // A link takes the place of the atom that it displaced, as at a sugar's C1.
      const found = corners.map(
        (name) =>
          present.find((other) => isOwn(other) && this.standards.nameOf(other) === name) ??
          present.find((other) => !isOwn(other)) ??
          -1,
      );
      if (found.includes(-1) || new Set(found).size < 3) continue;
      const points = found.map((other) => pointAt(this.positions, other));
      const ratio = chiralVolume(pointAt(this.positions, atom), points) / volume;
      if (ratio > 0.5) continue;
      const fault = ratio > -0.5 ? 'flattened' : prochiral ? 'swapped' : 'inverted';
      this.chirality.push({ residue: residue[atom], atom, fault });
      return;
    }
  }
}
