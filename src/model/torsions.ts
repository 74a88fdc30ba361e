// Finds and measures a residue's named torsions. Angles are in radians.
import { dihedral } from '../math/geometry';
import { pointAt } from '../math/vec3';
import { bondedTo, type Bonds } from './bonds';
import { sideChainOf } from './side-chains';
import type { Structure } from './structure';

export const CHI_NAMES = ['chi1', 'chi2', 'chi3', 'chi4'] as const;
export const TORSION_NAMES = ['phi', 'psi', 'omega', ...CHI_NAMES] as const;
export type TorsionName = (typeof TORSION_NAMES)[number];
export type TorsionAtoms = readonly [number, number, number, number];

/** The part of a prepared model that torsions need. */
export interface Polymer {
  readonly structure: Structure;
  readonly bonds: Bonds;
  readonly simulated: Uint8Array;
  readonly previousResidue: Int32Array;
  readonly nextResidue: Int32Array;
}

/** Each atom's residue, as −1, 0 or 1 along the chain, and its name. A residue's ω is the bond before it. */
// prettier-ignore
const BACKBONE: Partial<Record<TorsionName, readonly (readonly [number, string])[]>> = {
  phi: [[-1, 'C'], [0, 'N'], [0, 'CA'], [0, 'C']],
  psi: [[0, 'N'], [0, 'CA'], [0, 'C'], [1, 'N']],
  omega: [[-1, 'CA'], [-1, 'C'], [0, 'N'], [0, 'CA']],
};

/**
 * A residue's atom of that name, or −1. Of alternate locations it is the one labelled `altLoc` if that is given, and
 * otherwise the simulated one, or the first where none is simulated.
 */
export function namedAtom({ structure, simulated }: Polymer, residue: number, name: string, altLoc?: string): number {
  const { atoms, residues } = structure;
  // CHARMM and GROMACS call isoleucine's last carbon CD.
  const alias = name === 'CD1' && residues.name[residue].endsWith('ILE') ? 'CD' : name;
  let found = -1;
  for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
    if (atoms.name[atom] !== name && atoms.name[atom] !== alias) continue;
    if (altLoc === undefined ? simulated[atom] : atoms.altLoc[atom] === altLoc) return atom;
    if (found < 0 && (altLoc === undefined || atoms.altLoc[atom] === '')) found = atom;
  }
  return found;
}

/** Undefined if the residue has no such torsion, as at a chain break. Atoms that preparation built count. */
export function torsionAtoms(
  model: Polymer,
  residue: number,
  name: TorsionName,
  altLoc?: string,
): TorsionAtoms | undefined {
  const chi = TORSION_NAMES.indexOf(name) - 3;
  const places =
    BACKBONE[name] ??
    sideChainOf(model.structure.residues.name[residue])
      ?.path.slice(chi, chi + 4)
      .map((atom) => [0, atom] as const);
  if (places?.length !== 4) return undefined;
  const owners = [model.previousResidue[residue], residue, model.nextResidue[residue]];
  const [a, b, c, d] = places.map(([step, atom]) =>
    owners[step + 1] < 0 ? -1 : namedAtom(model, owners[step + 1], atom, altLoc),
  );
  return Math.min(a, b, c, d) < 0 ? undefined : [a, b, c, d];
}

/** The residue's χ torsions in order, as far as it has their atoms. */
export function chiAtoms(model: Polymer, residue: number, altLoc?: string): TorsionAtoms[] {
  const found: TorsionAtoms[] = [];
  for (const name of CHI_NAMES) {
    const atoms = torsionAtoms(model, residue, name, altLoc);
    if (!atoms) break;
    found.push(atoms);
  }
  return found;
}

export function measureTorsion(positions: ArrayLike<number>, [a, b, c, d]: TorsionAtoms): number {
  return dihedral(pointAt(positions, a), pointAt(positions, b), pointAt(positions, c), pointAt(positions, d));
}

/** The atoms of its own residue that turn with a torsion's last one, or undefined if its bond is in a ring. */
export function turningAtoms(model: Polymer, [, b, c, d]: TorsionAtoms): number[] | undefined {
  const { residue, altLoc } = model.structure.atoms;
  const goesWith = (atom: number): boolean => altLoc[atom] === '' || altLoc[d] === '' || altLoc[atom] === altLoc[d];
  const moving = new Set([c]);
  for (const atom of moving) {
    for (const other of bondedTo(model.bonds, atom)) {
      if (other === b && atom !== c) return undefined;
      if (other !== b && residue[other] === residue[c] && (atom !== c || goesWith(other))) moving.add(other);
    }
  }
  moving.delete(c);
  return [...moving];
}
