// Pairs the residues of two models, and then their atoms.
import { UserError } from '../base/errors';
import { groupBy } from '../base/group-by';
import { counted } from '../base/words';
import { HYDROGEN } from './elements';
import { maskOf, residuesOf } from './masks';
import { guideAtom, matchChains, polymerChains, type ChainMatch, type ComparedModel } from './match-chains';
import { oneLetterCode } from './residue-names';
import { namedAtom } from './torsions';

export const PAIRING_RULES = ['sequence', 'id', 'number', 'order', 'atomOrder'] as const;
export const ATOM_SETS = ['ca', 'backbone', 'heavy'] as const;
export type AtomSet = (typeof ATOM_SETS)[number];

export interface ModelPart {
  readonly model: ComparedModel;
  /** Sorted. */
  readonly atoms: Uint32Array;
}

export interface PairingOptions {
  readonly rule?: (typeof PAIRING_RULES)[number];
  /** Ids in the first model and in the second. Other chains are left out. */
  readonly chains?: readonly (readonly [string, string])[];
}

export interface AtomPairs {
  readonly first: Uint32Array;
  readonly second: Uint32Array;
}

const BACKBONES: Partial<Record<string, readonly string[]>> = {
  protein: ['N', 'CA', 'C', 'O'],
  nucleic: ['P', "O5'", "C5'", "C4'", "C3'", "O3'"],
};

/** Of two residues that are alternatives for one position, the one that is not simulated is passed over. */
function pairableResidues({ model, atoms }: ModelPart): number[] {
  const { residues } = model.structure;
  const isUsed = (residue: number): boolean =>
    model.simulated.subarray(residues.firstAtom[residue], residues.firstAtom[residue + 1]).includes(1);
  const samePlace = (a: number, b: number): boolean =>
    [residues.chain, residues.number, residues.insertionCode].every((column) => column[a] === column[b]);
  return [...residuesOf(model.structure, atoms)].filter(
    (residue) =>
      model.residueKind[residue] !== 'water' &&
      (isUsed(residue) || ![residue - 1, residue + 1].some((other) => samePlace(residue, other) && isUsed(other))),
  );
}

function byChainId({ structure: { residues, chains } }: ComparedModel, list: number[]): Map<string, number[]> {
  return groupBy(list, (residue) => chains.id[residues.chain[residue]]);
}

function byNumber({ model }: ModelPart, list: readonly number[], id: string): Map<string, number> {
  const { number, insertionCode } = model.structure.residues;
  const found = new Map<string, number>();
  for (const residue of list) {
    const kind = model.residueKind[residue];
    const label = `${number[residue]}${insertionCode[residue]}`;
    if (found.has(`${kind} ${label}`))
      throw new UserError(`Chain ${id} has two residues numbered ${label}. Pair by sequence or by order.`);
    found.set(`${kind} ${label}`, residue);
  }
  return found;
}

function inOrder<Item>(first: readonly Item[], second: readonly Item[], noun: string): (readonly [Item, Item])[] {
  if (first.length === second.length) return first.map((item, k) => [item, second[k]]);
  throw new UserError(
    `To pair ${noun}s in order there must be as many on each side, not ${counted(first.length, noun)} and ${second.length}.`,
  );
}

/** Waters are never paired, and by sequence only polymers are. */
export function pairResidues(first: ModelPart, second: ModelPart, options: PairingOptions = {}): ChainMatch[] {
  const { rule = 'sequence', chains } = options;
  const lists = [pairableResidues(first), pairableResidues(second)];
  if (rule === 'sequence')
    return matchChains(polymerChains(first.model, lists[0]), polymerChains(second.model, lists[1]), chains);
  const [own, other] = [byChainId(first.model, lists[0]), byChainId(second.model, lists[1])];
  const couples =
    chains ??
    (rule === 'id'
      ? [...own.keys()].filter((id) => other.has(id)).map((id) => [id, id] as const)
      : inOrder([...own.keys()], [...other.keys()], 'chain'));
  return couples.map((ids, k) => {
    const [a, b] = [own.get(ids[0]), other.get(ids[1])];
    if (!a || !b) throw new UserError(`${ids.join('=')} does not name a chain on each side.`);
    if (couples.findIndex(([id]) => id === ids[0]) < k) throw new UserError(`Chain ${ids[0]} is matched twice.`);
    const copy = couples.slice(0, k).filter(([, id]) => id === ids[1]).length;
    if (rule === 'order' || rule === 'atomOrder') return { ids, pairs: inOrder(a, b, 'residue'), copy };
    const partners = byNumber(second, b, ids[1]);
    const pairs = [...byNumber(first, a, ids[0])].flatMap(([key, residue]) => {
      const partner = partners.get(key);
      return partner === undefined ? [] : [[residue, partner] as const];
    });
    return { ids, pairs, copy };
  });
}

/** Whether two residues have the same side chain or base, apart from modifications. */
export function isSameType(first: ComparedModel, second: ComparedModel, [a, b]: readonly [number, number]): boolean {
  const [own, other] = [first.structure.residues.name[a], second.structure.residues.name[b]];
  return own === other || (oneLetterCode(own) === oneLetterCode(other) && oneLetterCode(own) !== 'X');
}

/** Whether an atom means the same in residues of different types. */
export function isCommonAtom(kind: string, name: string): boolean {
  if (kind === 'nucleic') return /'|^O?P\d?$/.test(name);
  return kind !== 'protein' || ['N', 'CA', 'C', 'O', 'CB'].includes(name);
}

/** Pairs heavy atoms that the files have, one alternate location of each, by name or else in order. */
export function pairAtoms(
  first: ModelPart,
  second: ModelPart,
  residuePairs: readonly (readonly [number, number])[],
  set: AtomSet,
  byOrder = false,
): AtomPairs {
  const [ownAtoms, otherAtoms] = [first, second].map(({ model, atoms: chosen }) => {
    const { atoms, residues } = model.structure;
    const mask = maskOf(atoms.count, chosen);
    return (residue: number): number[] => {
      const all = atoms.name.slice(residues.firstAtom[residue], residues.firstAtom[residue + 1]);
      const names = set === 'heavy' ? [...new Set(all)] : (BACKBONES[model.residueKind[residue]] ?? []);
      const found = set === 'ca' ? [guideAtom(model, residue)] : names.map((name) => namedAtom(model, residue, name));
      return found.filter((atom) => mask[atom] && !atoms.added[atom] && atoms.element[atom] !== HYDROGEN);
    };
  });
  const [ownNames, otherNames] = [first.model.structure.atoms.name, second.model.structure.atoms.name];
  const pairs = residuePairs.flatMap((pair) => {
    const [own, other] = [ownAtoms(pair[0]), otherAtoms(pair[1])];
    if (byOrder) return inOrder(own, other, 'atom');
    const isSame = isSameType(first.model, second.model, pair);
    return own.flatMap((atom) => {
      const partner = other.find((each) => otherNames[each] === ownNames[atom]);
      const counts = isSame || isCommonAtom(first.model.residueKind[pair[0]], ownNames[atom]);
      return partner !== undefined && counts ? [[atom, partner] as const] : [];
    });
  });
  return { first: Uint32Array.from(pairs, ([atom]) => atom), second: Uint32Array.from(pairs, ([, atom]) => atom) };
}

/** "chains A=C, B=D; 98% identical" */
export function describeMatches(first: ComparedModel, second: ComparedModel, matches: readonly ChainMatch[]): string {
  const pairs = matches.flatMap((match) => match.pairs);
  const identity = Math.floor((100 * pairs.filter((pair) => isSameType(first, second, pair)).length) / pairs.length);
  const shown = matches.slice(0, 8).map(({ ids }) => ids.join('='));
  const more = matches.length > shown.length ? ` and ${matches.length - shown.length} more` : '';
  return `${matches.length > 1 ? 'chains' : 'chain'} ${shown.join(', ')}${more}; ${identity}% identical`;
}
