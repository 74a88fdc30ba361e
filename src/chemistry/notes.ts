// Gathers what happened to single residues into a few sentences.
import { counted } from '../base/words';
import { residueLabel } from '../model/labels';
import type { Structure } from '../model/structure';
import type { PreparationNote } from './prepared-model';

const RESIDUES_NAMED = 4;

export interface Message {
  readonly level: PreparationNote['level'];
  /** `amount` is the sum over all residues, and `residues` names the first few. */
  readonly text: (amount: number, residues: string) => string;
}

export class Notes {
  private readonly entries = new Map<Message, { amount: number; residues: Set<number> }>();

  add(message: Message, residue?: number, amount = 1): void {
    const entry = this.entries.get(message) ?? { amount: 0, residues: new Set() };
    this.entries.set(message, entry);
    entry.amount += amount;
    if (residue !== undefined) entry.residues.add(residue);
  }

  /** Warnings come first. */
  finish(structure: Structure): PreparationNote[] {
    const notes = Array.from(this.entries, ([{ level, text }, entry]): PreparationNote => {
      const residues = [...entry.residues].sort((a, b) => a - b);
      const named = residues.slice(0, RESIDUES_NAMED).map((residue) => residueLabel(structure, residue));
      const rest = residues.length > named.length ? ` and ${counted(residues.length - named.length, 'other')}` : '';
      return { level, text: text(entry.amount, named.join(', ') + rest), residues };
    });
    return notes.sort((a, b) => Number(b.level === 'warning') - Number(a.level === 'warning'));
  }
}
