// Atoms as files name them: by chain, residue number, insertion code and name.
import { groupBy } from '../../base/group-by';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { atomLabel, residueLabel } from '../../model/labels';
import { isPolymer } from '../../model/residue-names';
import { namedAtom } from '../../model/torsions';

/** The residue's name comes last where two residues have the rest in common. */
export type AtomAddress = readonly [string, number, string, string, string?];

/** A lookup gives an index, or else says why there is none. */
export class Addresses {
  private readonly byNumber: ReadonlyMap<string, number[]>;

  constructor(private readonly model: PreparedModel) {
    const { number, insertionCode } = model.structure.residues;
    this.byNumber = groupBy(number.keys(), (residue) => `${number[residue]} ${insertionCode[residue].toUpperCase()}`);
  }

  of(atom: number): AtomAddress {
    const { atoms, residues } = this.model.structure;
    const residue = atoms.residue[atom];
    const place = [this.chainOf(residue), residues.number[residue], residues.insertionCode[residue]] as const;
    const shared = this.candidates(...place).length > 1;
    return shared ? [...place, atoms.name[atom], residues.name[residue]] : [...place, atoms.name[atom]];
  }

  find([chain, number, insertionCode, name, residueName]: AtomAddress): number | string {
    const residue = this.residue(chain, number, insertionCode, residueName);
    return typeof residue === 'string' ? residue : this.atom(residue, name);
  }

  /** With no chain, the number must be in one chain only. Of several residues, one that is simulated in a polymer wins. */
  residue(chain: string | undefined, number: number, insertionCode: string, name?: string): number | string {
    const { structure, residueKind, assumptions } = this.model;
    let found = this.candidates(chain, number, insertionCode);
    const preferences = [
      (residue: number) => structure.residues.name[residue] === name,
      (residue: number) => assumptions[residue].source !== 'unused',
      (residue: number) => isPolymer(residueKind[residue]),
    ];
    for (const preferred of preferences) if (found.length > 1 && found.some(preferred)) found = found.filter(preferred);
    if (found.length === 1) return found[0];
    const wanted = `${chain ?? ''} ${number}${insertionCode}`.trim();
    if (found.length === 0) return `there is no residue ${wanted}`;
    const some = found.slice(0, 2).map((residue) => residueLabel(structure, residue));
    return `residue ${wanted} could be ${some.join(' or ')}`;
  }

  atom(residue: number, name: string): number | string {
    const { structure, simulated } = this.model;
    const exact = namedAtom(this.model, residue, name);
    const atom = exact < 0 ? namedAtom(this.model, residue, name.toUpperCase()) : exact;
    if (atom < 0) return `${residueLabel(structure, residue)} has no atom ${name}`;
    return simulated[atom] ? atom : `${atomLabel(structure, atom)} is left out of simulations`;
  }

  private candidates(chain: string | undefined, number: number, insertionCode: string): readonly number[] {
    const all = this.byNumber.get(`${number} ${insertionCode.toUpperCase()}`) ?? [];
    if (chain === undefined) return all;
    // As in atom specs, case matters only in a model whose chain ids differ by nothing else.
    const exact = this.model.structure.chains.id.includes(chain);
    return all.filter((residue) =>
      exact ? this.chainOf(residue) === chain : this.chainOf(residue) === chain.toUpperCase(),
    );
  }

  private chainOf(residue: number): string {
    const { chains, residues } = this.model.structure;
    return chains.id[residues.chain[residue]];
  }
}
