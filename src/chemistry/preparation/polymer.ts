// Finds which residues follow each other in a chain, and tells termini from breaks.
import { counted } from '../../base/words';
import { CARBON, NITROGEN, OXYGEN, PHOSPHORUS } from '../../model/elements';
import { isPolymer } from '../../model/residue-names';
import type { Message } from '../notes';
import type { Draft, Site } from './draft';

/** Lengths are in Å. A residue's `tail` bonds to the next one's `head`. */
export interface Backbone {
  readonly kind: 'protein' | 'nucleic';
  readonly head: string;
  readonly tail: string;
  readonly elements: readonly [head: number, tail: number];
  /** The longest link between consecutive numbers. It is shorter than any gap of one residue. */
  readonly stretched: number;
  /** Where a link atom is missing: atoms of the two residues, and how far apart they may be. */
  readonly proxies: readonly (readonly [string, string, number])[];
}

// prettier-ignore
export const BACKBONES: readonly Backbone[] = [
  { kind: 'protein', head: 'N', tail: 'C', elements: [NITROGEN, CARBON], stretched: 3, proxies: [['CA', 'CA', 4.3]] },
  { kind: 'nucleic', head: 'P', tail: "O3'", elements: [PHOSPHORUS, OXYGEN], stretched: 4.5,
    proxies: [["O3'", "O5'", 2.8], ['P', 'P', 7.5]] },
];

/** Å. A link this short needs no support from the numbering. */
const PLAIN_LINK = 2;
const PROXY_STRETCH = 1.15;
/** Å. Atoms nearer than this overlap by mistake. */
export const SHORTEST_BOND = 0.9;

const BREAKS: Message = {
  level: 'info',
  text: (amount, residues) => `Left ${counted(amount, 'chain break')} open and uncharged, after ${residues}.`,
};
const STRETCHED: Message = {
  level: 'warning',
  text: (_, residues) => `The link after ${residues} is over ${PLAIN_LINK} Å long. Simulation will pull it together.`,
};

export function backboneOf(site: Site): Backbone | undefined {
  return BACKBONES.find(({ kind }) => kind === (site.family?.kind ?? site.kind));
}

function canLink(draft: Draft, site: Site, name: string, element: number): boolean {
  if (site.family) return site.family.usual.heavy.get(name)?.external ?? false;
  return draft.element[site.named.get(name) ?? -1] === element;
}

function areConsecutive({ structure: { residues } }: Draft, before: Site, after: Site): boolean {
  const step = residues.number[after.index] - residues.number[before.index];
  return step === 1 || (step === 0 && residues.insertionCode[after.index] !== residues.insertionCode[before.index]);
}

function follows(draft: Draft, before: Site, after: Site, backbone: Backbone): boolean {
  const { head, tail, elements } = backbone;
  if (!canLink(draft, before, tail, elements[1]) || !canLink(draft, after, head, elements[0])) return false;
  const span = (first: string, second: string): number | undefined => {
    const [a, b] = [before.named.get(first), after.named.get(second)];
    return a === undefined || b === undefined ? undefined : draft.distance(a, b);
  };
  const [from, to] = [before.named.get(tail), after.named.get(head)];
  if (from !== undefined && to !== undefined && draft.isBroken(from, to)) return false;
  const isCapped = before.named.has('OXT') || after.named.has('OP3');
  const inPolymer = [before, after].every((site) => site.kind === backbone.kind);
  const lenient = inPolymer && !isCapped && areConsecutive(draft, before, after);
  const length = span(tail, head);
  if (length === undefined) {
    const reach = lenient ? PROXY_STRETCH : 1;
    return backbone.proxies.some(([first, second, limit]) => (span(first, second) ?? Infinity) < limit * reach);
  }
  if (length < PLAIN_LINK) return lenient || length > SHORTEST_BOND;
  if (!lenient || length > backbone.stretched) return false;
  draft.notes.add(STRETCHED, before.index);
  return true;
}

export function join(before: Site, after: Site, kind: Backbone['kind']): void {
  before.next = after;
  after.previous = before;
  before.kind = after.kind = kind;
}

/** Bonds each residue to the next, where both link atoms are there. */
export function bondBackbones(draft: Draft): void {
  for (const site of draft.sites) {
    const backbone = site.next && BACKBONES.find(({ kind }) => kind === site.kind);
    if (!backbone || !site.next) continue;
    const [tail, head] = [site.named.get(backbone.tail), site.next.named.get(backbone.head)];
    if (tail !== undefined && head !== undefined && !draft.isLinked(tail)) draft.bond(tail, head);
  }
}

export function joinNeighbours(draft: Draft): void {
  const { chain } = draft.structure.residues;
  let before: Site | undefined;
  for (const after of draft.sites) {
    if (after.heavy.length === 0 || after.kind === 'water') continue;
    const candidate = before && chain[before.index] === chain[after.index] ? before : undefined;
    const backbone = candidate && BACKBONES.find((each) => follows(draft, candidate, after, each));
    if (backbone) join(candidate, after, backbone.kind);
    before = after;
  }
  bondBackbones(draft);
}

/** Whether the polymer of `before` goes on at `after`, across a gap. */
function resumes({ structure: { residues, chains } }: Draft, before: Site, after: Site): boolean {
  if (before.kind !== after.kind) return false;
  const [first, second] = [residues.chain[before.index], residues.chain[after.index]];
  if (first === second) return true;
  // Some programs write TER at every gap, but chains with no id have nothing else to part them.
  const sameId = chains.id[first] !== '' && chains.id[first] === chains.id[second];
  return sameId && residues.number[after.index] > residues.number[before.index] + 1;
}

export function markTermini(draft: Draft): void {
  let before: Site | undefined;
  for (const site of draft.sites) {
    site.isFirst = site.isLast = true;
    if (site.heavy.length === 0 || !isPolymer(site.kind)) continue;
    if (before && resumes(draft, before, site) && !before.named.has('OXT') && !site.named.has('OP3')) {
      before.isLast = site.isFirst = false;
      const tail = before.named.get(backboneOf(before)?.tail ?? '');
      if (!before.next && (tail === undefined || !draft.isLinked(tail))) draft.notes.add(BREAKS, before.index);
    }
    before = site;
  }
}
