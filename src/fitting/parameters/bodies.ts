// Cuts a model at its turning bonds into rigid bodies, which those bonds join into trees.
import { bondedTo } from '../../model/bonds';
import type { ComparedModel } from '../../model/match-chains';
import { isPolymer } from '../../model/residue-names';
import { namedAtom, turningAtoms, type TorsionAtoms } from '../../model/torsions';

export type AtomPair = readonly [number, number];

export interface Bodies {
  /** For each atom, one atom that stands for its body. */
  readonly bodyOf: Int32Array;
  /** Likewise for its tree. */
  readonly treeOf: Int32Array;
  /** The indices of the torsions that can turn. */
  readonly turning: readonly number[];
  /** Bonds that the trees leave out, and so do not keep. */
  readonly openBonds: readonly AtomPair[];
}

const MAIN_CHAIN = new Set(['N', 'CA', 'C', 'P', "O5'", "C5'", "C4'", "C3'", "O3'"]);

class Partition {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, k) => k);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parent[Math.max(first, second)] = Math.min(first, second);
  }

  labels(): Int32Array {
    return this.parent.map((_, item) => this.find(item));
  }
}

/**
 * Bonds within residues and along chains are kept, and so is the first that ties a ligand or sugar on. Others, such as
 * disulfides, stay open, like any between atoms that differ in `groupOf`. `links` count as bonds that are kept.
 */
export function findBodies(
  model: ComparedModel,
  torsions: readonly TorsionAtoms[] = [],
  links: readonly AtomPair[] = [],
  groupOf?: Int32Array,
): Bodies {
  const { count, residue, altLoc, name } = model.structure.atoms;
  const [bodies, trees] = [new Partition(count), new Partition(count)];
  const inOneGroup = (a: number, b: number): boolean => groupOf?.[a] === groupOf?.[b];
  const weld = (a: number, b: number): void => [bodies, trees].forEach((partition) => partition.join(a, b));
  const isSpare = (atom: number): boolean => !model.simulated[atom] && altLoc[atom] !== '';
  const key = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const axes = new Map<number, number>();
  torsions.forEach((atoms, k) => turningAtoms(model, atoms) && axes.set(key(atoms[1], atoms[2]), k));

  const turning: number[] = [];
  const others: AtomPair[] = [];
  for (let a = 0; a < count; a++) {
    for (const b of bondedTo(model.bonds, a)) {
      if (b < a || isSpare(a) || isSpare(b)) continue;
      const isPlain =
        residue[a] === residue[b] || (model.nextResidue[residue[a]] === residue[b] && MAIN_CHAIN.has(name[a]));
      const torsion = axes.get(key(a, b));
      if (!isPlain || !inOneGroup(a, b)) others.push([a, b]);
      else if (torsion === undefined) weld(a, b);
      else turning.push(torsion);
    }
  }
  for (const torsion of turning) trees.join(torsions[torsion][1], torsions[torsion][2]);

  const anchored = new Set(trees.labels().filter((_, atom) => isPolymer(model.residueKind[residue[atom]])));
  const openBonds = others.filter(([a, b]) => {
    const held = [a, b].filter((atom) => anchored.has(trees.find(atom))).length;
    if (held === 2 || !inOneGroup(a, b) || trees.find(a) === trees.find(b)) return true;
    weld(a, b);
    if (held > 0) anchored.add(trees.find(a));
    return false;
  });

  // Other alternate locations ride: a main-chain atom with its namesake, and the rest with what they are bonded to.
  const placed = new Set<number>();
  const ride = (atom: number, carrier: number): void => {
    if (placed.has(atom) || !inOneGroup(atom, carrier)) return;
    weld(atom, carrier);
    placed.add(atom);
  };
  const spare = [...name.keys()].filter(isSpare);
  for (const atom of spare) {
    const namesake = MAIN_CHAIN.has(name[atom]) ? namedAtom(model, residue[atom], name[atom]) : atom;
    if (!isSpare(namesake)) ride(atom, namesake);
  }
  for (const atom of spare) for (const other of bondedTo(model.bonds, atom)) if (!isSpare(other)) ride(atom, other);
  for (const atom of placed) for (const other of bondedTo(model.bonds, atom)) if (isSpare(other)) ride(other, atom);

  for (const [a, b] of links) if (inOneGroup(a, b) && trees.find(a) !== trees.find(b)) weld(a, b);
  return { bodyOf: bodies.labels(), treeOf: trees.labels(), turning, openBonds };
}
