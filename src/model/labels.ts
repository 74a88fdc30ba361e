// How messages name atoms, residues and stretches of a chain.
import { residueAddress } from './match-residues';
import type { Structure } from './structure';

type Named = Pick<Structure, 'atoms' | 'residues' | 'chains'>;

/** "B 301 HEM" */
export function residueLabel({ residues, chains }: Named, residue: number): string {
  const chain = chains.id[residues.chain[residue]];
  return `${chain} ${residues.number[residue]}${residues.insertionCode[residue]} ${residues.name[residue]}`.trim();
}

/** "B 301 HEM FE", followed by any alternate location in brackets. */
export function atomLabel(structure: Named, atom: number): string {
  const { name, altLoc, residue } = structure.atoms;
  return `${residueLabel(structure, residue[atom])} ${name[atom]}${altLoc[atom] && ` (${altLoc[atom]})`}`;
}

/** "A 10–25" */
export function spanLabel(structure: Structure, first: number, last: number): string {
  const { number, insertionCode } = structure.residues;
  return `${residueAddress(structure, first)}${last === first ? '' : `–${number[last]}${insertionCode[last]}`}`;
}

/** "A 1–29, A 68–115", for sorted residues. */
export function spansLabel(structure: Structure, residues: Uint32Array): string {
  const { chain } = structure.residues;
  const continues = (k: number): boolean =>
    residues[k - 1] + 1 === residues[k] && chain[residues[k - 1]] === chain[residues[k]];
  const [starts, ends] = [0, 1].map((step) => residues.filter((_, k) => !continues(k + step)));
  return Array.from(starts, (first, k) => spanLabel(structure, first, ends[k])).join(', ');
}
