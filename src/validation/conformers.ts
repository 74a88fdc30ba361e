// Which of a model's atoms are scored, and in which alternate locations.
import { DEGREES_PER_RADIAN } from '../base/units';
import type { PreparedModel } from '../chemistry/prepared-model';
import { HYDROGEN } from '../model/elements';
import type { Atoms } from '../model/structure';
import { measureTorsion, type TorsionAtoms } from '../model/torsions';
import type { OfConformer } from './geometry-scores';

/** Whether it is a heavy atom of the user's model, and not one that preparation built or a dummy. */
export function isModelled({ structure: { atoms }, assumptions }: PreparedModel, atom: number): boolean {
  if (atoms.added[atom] || atoms.element[atom] <= HYDROGEN) return false;
  return atoms.altLoc[atom] !== '' || assumptions[atoms.residue[atom]].source !== 'unused';
}

/** Whether atoms with these labels can be there at the same time. */
export function coexist(first: string, second: string): boolean {
  return first === second || first === '' || second === '';
}

function labelsIn({ structure: { atoms, residues } }: PreparedModel, members: readonly number[]): Set<string> {
  const labels = new Set<string>();
  for (const residue of members.filter((each) => each >= 0)) {
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
      if (atoms.altLoc[atom]) labels.add(atoms.altLoc[atom]);
    }
  }
  return labels;
}

function labelOf({ altLoc }: Atoms, members: readonly number[]): string {
  return altLoc[members.find((atom) => altLoc[atom]) ?? members[0]];
}

/**
 * The different sets of atoms that `find` gives for a residue, with no label and with each one in or beside it. Sets
 * with an atom that is missing (−1) or not scored are left out.
 */
export function conformersOf<Found extends readonly number[]>(
  model: PreparedModel,
  residue: number,
  find: (altLoc?: string) => Found | undefined,
): { conformer: OfConformer; atoms: Found }[] {
  const labels = labelsIn(model, [residue, model.previousResidue[residue], model.nextResidue[residue]]);
  const found: { conformer: OfConformer; atoms: Found }[] = [];
  for (const label of [undefined, ...labels]) {
    const atoms = find(label);
    if (!atoms?.length || !atoms.every((atom) => atom >= 0 && isModelled(model, atom))) continue;
    if (found.some((other) => other.atoms.every((atom, k) => atom === atoms[k]))) continue;
    const main = label === undefined && model.assumptions[residue].source !== 'unused';
    found.push({ conformer: { residue, altLoc: labelOf(model.structure.atoms, atoms), main }, atoms });
  }
  return found;
}

/** The torsion of four atoms in a row, from `start` on, in degrees. */
export function torsionAlong(positions: ArrayLike<number>, path: readonly number[], start = 0): number {
  const atoms: TorsionAtoms = [path[start], path[start + 1], path[start + 2], path[start + 3]];
  return DEGREES_PER_RADIAN * measureTorsion(positions, atoms);
}

/** The scored atoms that are bonded to one and can be there with it. */
export function scoredNeighbours(model: PreparedModel, atom: number): number[] {
  const { first, neighbours } = model.bonds;
  const { altLoc } = model.structure.atoms;
  const found: number[] = [];
  for (let at = first[atom]; at < first[atom + 1]; at++) {
    const other = neighbours[at];
    if (isModelled(model, other) && coexist(altLoc[atom], altLoc[other])) found.push(other);
  }
  return found;
}
