// Finds the atoms that each metal binds, and the distances to hold them at.
import { counted } from '../../base/words';
import { covalentRadius, elementSymbol, HYDROGEN, isMetal, NITROGEN, OXYGEN, SULFUR } from '../../model/elements';
import type { Message } from '../notes';
import type { Draft } from './draft';
import { declaredPairs } from './links';

/** Å to oxygen, nitrogen and sulfur, as is typical of proteins at high resolution. */
// prettier-ignore
const DISTANCES: Readonly<Partial<Record<string, readonly number[]>>> = {
  Na: [2.41], Mg: [2.07, 2.19], K: [2.81], Ca: [2.39], Mn: [2.17, 2.21, 2.35], Fe: [2.06, 2.1, 2.3],
  Co: [2.08, 2.14, 2.25], Ni: [2.07, 2.07, 2.25], Cu: [2.05, 2.02, 2.2], Zn: [2.05, 2.03, 2.31], Cd: [2.3, 2.3, 2.52],
};
const DONORS = [OXYGEN, NITROGEN, SULFUR];
const WEAKLY_BOUND = new Set(['Li', 'Na', 'K', 'Rb', 'Cs']);

/** Å beyond the usual distance. A contact within `found` needs no declaration; one beyond `pulled` stays as it is. */
const SLACK = { pulled: 0.45, found: 0.55, declared: 1.2 };
/** Å. The second oxygen of a carboxylate or phosphate binds only if it is almost as near as the first. */
const BIDENTATE = 0.3;
const SHORTEST_CONTACT = 1.4;

const CONTACTS: Message = {
  level: 'info',
  text: (amount, residues) => `Holding ${counted(amount, 'metal contact')}, at ${residues}.`,
};

/** Å */
export function usualContact(metal: number, donor: number): number {
  return DISTANCES[elementSymbol(metal)]?.[DONORS.indexOf(donor)] ?? covalentRadius(metal) + covalentRadius(donor);
}

export function addContact(draft: Draft, metal: number, donor: number, target: number): void {
  const metals = draft.metalsOn.get(donor) ?? [];
  if (metals.includes(metal)) return;
  draft.metalsOn.set(donor, [...metals, metal]);
  draft.contacts.push({ metal, donor, target });
}

/** A metal that is part of a cofactor is bonded like any other atom, while a lone ion is held by springs. */
export function isInCofactor(draft: Draft, metal: number): boolean {
  return draft.siteOf(metal).heavy.length > 1;
}

function hasLonePair(draft: Draft, atom: number): boolean {
  const element = draft.element[atom];
  if (element !== NITROGEN) return element === OXYGEN || (element === SULFUR && draft.neighbours[atom].length < 3);
  const { family } = draft.siteOf(atom);
  if (!family) return !draft.isLinked(atom) && draft.neighbours[atom].length < 4;
  const known = family.usual.heavy.get(draft.name[atom]);
  const isBare = known?.hydrogens.length === 0 && known.neighbours.length === 2 && !known.external;
  return isBare || (family.variants.length > 0 && draft.name[atom] !== 'N');
}

function donorsOf(draft: Draft, metal: number, declared: ReadonlySet<number>): number[] {
  const excess = (atom: number): number =>
    draft.distance(metal, atom) - usualContact(draft.element[metal], draft.element[atom]);
  const near: number[] = [];
  draft.forEachHeavyWithin(
    draft.at(metal),
    usualContact(draft.element[metal], SULFUR) + SLACK.declared,
    (atom, length) => {
      if (draft.residue[atom] === draft.residue[metal] || isMetal(draft.element[atom]) || length < SHORTEST_CONTACT)
        return;
      const binds = declared.has(atom)
        ? excess(atom) < SLACK.declared
        : excess(atom) < SLACK.found && hasLonePair(draft, atom);
      if (binds && !draft.isBroken(metal, atom)) near.push(atom);
    },
  );
  const isOutdone = (atom: number, by: number): boolean => {
    if (!draft.neighbours[atom].some((shared) => draft.neighbours[by].includes(shared))) return false;
    return excess(atom) > Math.max(excess(by), 0) + BIDENTATE;
  };
  return near.filter((atom) => declared.has(atom) || !near.some((other) => isOutdone(atom, other)));
}

export function addMetalContacts(draft: Draft): void {
  const declared = new Map<number, Set<number>>();
  for (const pair of declaredPairs(draft)) {
    for (const [metal, donor] of [pair, pair.toReversed()]) {
      if (draft.element[donor] !== HYDROGEN) declared.set(metal, (declared.get(metal) ?? new Set<number>()).add(donor));
    }
  }
  for (const site of draft.sites) {
    for (const metal of site.heavy) {
      if (!isMetal(draft.element[metal])) continue;
      const donors = donorsOf(draft, metal, declared.get(metal) ?? new Set());
      const inBulk = donors.every((donor) => draft.siteOf(donor).kind === 'water');
      if (inBulk && WEAKLY_BOUND.has(elementSymbol(draft.element[metal]))) continue;
      for (const donor of donors) {
        const usual = usualContact(draft.element[metal], draft.element[donor]);
        const present = draft.distance(metal, donor);
        addContact(draft, metal, donor, present > usual + SLACK.pulled ? present : usual);
        draft.notes.add(CONTACTS, site.index);
      }
    }
  }
}
