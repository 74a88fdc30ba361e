// Covalent bonds between residues, other than those from one residue to the next.
import { counted } from '../../base/words';
import { CARBON, covalentRadius, HYDROGEN, isMetal, NITROGEN, OXYGEN, SULFUR } from '../../model/elements';
import type { Message } from '../notes';
import type { Draft, Site } from './draft';
import { BACKBONES, join } from './polymer';

/** Å. An undeclared disulfide may be strained, but not as long as a contact. */
const DISULFIDE = { shortest: 1.5, longest: 2.5 };
/** Å. A declared bond longer than this is left over from before the model was changed. */
const LONGEST_DECLARED = 4;
/** Å, either side of the sum of covalent radii. */
const LINK_TOLERANCE = 0.25;
/** Two residues with more contacts of bonding length than this overlap, and are not linked. */
const MOST_LINKS = 2;
const REACTIVE = new Set('SG NZ OG OG1 OH ND2 NE2 ND1 OD1 OD2 OE1 OE2'.split(' '));

const DISULFIDES: Message = { level: 'info', text: (amount) => `Found ${counted(amount, 'disulfide bond')}.` };
const INFERRED: Message = {
  level: 'info',
  text: (amount, residues) => `Inferred ${counted(amount, 'covalent link')} from distances, at ${residues}.`,
};
const REFUSED: Message = {
  level: 'warning',
  text: (_, residues) =>
    `A link that the file declares at ${residues} is too long or one bond too many, and is not used.`,
};

/** The simulated atom that stands for `atom`, which may be another alternate location. */
export function simulatedTwin(draft: Draft, atom: number): number | undefined {
  if (draft.simulated[atom]) return atom;
  const { heavy, hydrogens } = draft.siteOf(atom);
  return [...heavy, ...hydrogens].find((other) => draft.simulated[other] && draft.name[other] === draft.name[atom]);
}

function hasRoom(draft: Draft, atom: number): boolean {
  const element = draft.element[atom];
  const most = element === OXYGEN ? 2 : element === CARBON || element === NITROGEN ? 4 : 6;
  return element !== HYDROGEN && !isMetal(element) && draft.neighbours[atom].length < most;
}

/** A declared link between alternate locations that are not simulated holds only if it fits those that are. */
export function declaredPairs(draft: Draft): [number, number][] {
  return draft.structure.links.flatMap(({ atoms }): [number, number][] => {
    const [a, b] = atoms.map((atom) => simulatedTwin(draft, atom));
    if (a === undefined || b === undefined || a === b) return [];
    return draft.distance(a, b) > draft.distance(...atoms) + LINK_TOLERANCE ? [] : [[a, b]];
  });
}

function addDeclared(draft: Draft): void {
  for (const [a, b] of declaredPairs(draft)) {
    const isCovalent = [a, b].every((atom) => !isMetal(draft.element[atom]) && draft.element[atom] !== HYDROGEN);
    const inSolvent = [a, b].some((atom) => ['water', 'ion'].includes(draft.siteOf(atom).family?.kind ?? ''));
    if (!isCovalent || inSolvent || draft.residue[a] === draft.residue[b] || draft.neighbours[a].includes(b)) continue;
    const isDisulfide = draft.element[a] === SULFUR && draft.element[b] === SULFUR;
    const isFree = (atom: number): boolean => hasRoom(draft, atom) && !(isDisulfide && draft.isLinked(atom));
    if (isFree(a) && isFree(b) && draft.distance(a, b) < LONGEST_DECLARED) link(draft, a, b);
    else draft.notes.add(REFUSED, draft.residue[a]);
  }
}

/** A link from tail to head extends the chain, unless it closes a ring. */
function link(draft: Draft, a: number, b: number): boolean {
  draft.bond(a, b);
  const [tail, head] = draft.residue[a] < draft.residue[b] ? [a, b] : [b, a];
  const [before, after] = [draft.siteOf(tail), draft.siteOf(head)];
  if (draft.element[a] === SULFUR && draft.element[b] === SULFUR) {
    draft.notes.add(DISULFIDES, before.index);
    draft.notes.add(DISULFIDES, after.index, 0);
  }
  const backbone = BACKBONES.find(
    ({ elements }) => draft.element[head] === elements[0] && draft.element[tail] === elements[1],
  );
  if (!backbone || before.next || after.previous) return false;
  const isNamed = [before.named.get(backbone.tail) === tail, after.named.get(backbone.head) === head];
  const inChain = before.kind === backbone.kind && after.kind === backbone.kind && after.index === before.index + 1;
  const fits = isNamed.every(Boolean) || (inChain && (isNamed[0] || !before.family) && (isNamed[1] || !after.family));
  if (fits) join(before, after, backbone.kind);
  return fits;
}

function carriesHydrogen(draft: Draft, atom: number): boolean {
  return draft.siteOf(atom).hydrogens.some((hydrogen) => draft.distance(atom, hydrogen) < 1.5);
}

function addDisulfides(draft: Draft): void {
  const isFree = (atom: number): boolean =>
    draft.name[atom] === 'SG' &&
    draft.element[atom] === SULFUR &&
    !draft.isLinked(atom) &&
    !carriesHydrogen(draft, atom);
  const pairs: { a: number; b: number; length: number }[] = [];
  for (const site of draft.sites) {
    const a = site.named.get('SG');
    if (a === undefined || !isFree(a)) continue;
    let nearMetal = false;
    const own: typeof pairs = [];
    draft.forEachHeavyWithin(draft.at(a), DISULFIDE.longest + 0.2, (b, length) => {
      nearMetal ||= isMetal(draft.element[b]);
      if (b > a && isFree(b) && !draft.isBroken(a, b) && length > DISULFIDE.shortest && length < DISULFIDE.longest)
        own.push({ a, b, length });
    });
    if (!nearMetal) pairs.push(...own);
  }
  for (const { a, b } of pairs.sort((first, second) => first.length - second.length)) {
    if (isFree(a) && isFree(b)) link(draft, a, b);
  }
}

/** In a residue with a template, only the usual places react. */
function canReact(draft: Draft, atom: number): boolean {
  const { family } = draft.siteOf(atom);
  if (!hasRoom(draft, atom) || draft.element[atom] === 0 || draft.isLinked(atom)) return false;
  return !family || REACTIVE.has(draft.name[atom]) || isOpenEnd(draft, atom);
}

function isOpenEnd(draft: Draft, atom: number): boolean {
  const { family, named } = draft.siteOf(atom);
  const name = draft.name[atom];
  const isCapped = (name === 'C' && named.has('OXT')) || (name === 'P' && named.has('OP3'));
  return (family?.usual.heavy.get(name)?.external ?? false) && !isCapped;
}

function bondingContacts(draft: Draft, site: Site, atoms: readonly number[]): Map<number, [number, number][]> {
  const contacts = new Map<number, [number, number][]>();
  for (const a of atoms) {
    const radius = covalentRadius(draft.element[a]);
    draft.forEachHeavyWithin(draft.at(a), radius + covalentRadius(SULFUR) + 2 * LINK_TOLERANCE, (b, length) => {
      const other = draft.residue[b];
      if (other === site.index || isMetal(draft.element[b])) return;
      if (length > radius + covalentRadius(draft.element[b]) + LINK_TOLERANCE) return;
      contacts.set(other, [...(contacts.get(other) ?? []), [a, b]]);
    });
  }
  return contacts;
}

/** Two standard residues are linked only head to tail, as in a cyclic peptide: poor models have many clashes. */
function isPlausible(draft: Draft, a: number, b: number): boolean {
  if (!canReact(draft, a) || !canReact(draft, b) || draft.isBroken(a, b)) return false;
  const [first, second] = [draft.element[a], draft.element[b]];
  if (draft.distance(a, b) < covalentRadius(first) + covalentRadius(second) - LINK_TOLERANCE) return false;
  const light = [first, second].filter((element) => element === NITROGEN || element === OXYGEN).length;
  if (light === 2 || (first === CARBON && second === CARBON)) return false;
  if (draft.siteOf(a).family && draft.siteOf(b).family) return isOpenEnd(draft, a) && isOpenEnd(draft, b);
  return [a, b].every((atom) => draft.siteOf(atom).heavy.length > 1 || draft.element[atom] !== OXYGEN);
}

function addInferred(draft: Draft, site: Site): void {
  if (site.family && site.previous && site.next) return;
  const atoms = site.family ? site.heavy.filter((atom) => isOpenEnd(draft, atom)) : site.heavy;
  for (const pairs of bondingContacts(draft, site, atoms).values()) {
    if (pairs.length > MOST_LINKS) continue;
    for (const [a, b] of pairs) {
      if (isPlausible(draft, a, b) && !link(draft, a, b)) draft.notes.add(INFERRED, site.index);
    }
  }
}

export function addLinks(draft: Draft): void {
  addDeclared(draft);
  addDisulfides(draft);
  for (const site of draft.sites) addInferred(draft, site);
}
