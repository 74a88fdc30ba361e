// Gives each heavy atom its hydrogens: those of the file, those added before, and new ones that wait for a place.
import { counted } from '../../base/words';
import { angle } from '../../math/geometry';
import { CARBON, covalentRadius, HYDROGEN, isMetal } from '../../model/elements';
import type { Message } from '../notes';
import type { Draft, Site } from './draft';
import { SET_ASIDE } from './sites';

/** Å beyond the heavy atom's covalent radius. */
const HYDROGEN_REACH = 0.75;
/** Radians. An earlier hydrogen this near another bond is in the way of it. */
const CROWDED = 1.2;

const ADDED: Message = { level: 'info', text: (amount) => `Added ${counted(amount, 'hydrogen')}.` };

function namedParent(site: Site, hydrogenName: string): number | undefined {
  const known = site.family?.usual.atoms.find(({ name }) => name === hydrogenName);
  return known && site.named.get(known.bonded[0]);
}

/** Distance decides, since hydrogens go by many names; the name counts where it agrees, or where no atom is near. */
function parentOf(draft: Draft, site: Site, hydrogen: number): number | undefined {
  const gap = (atom: number): number => draft.distance(hydrogen, atom) - covalentRadius(draft.element[atom]);
  const named = namedParent(site, draft.name[hydrogen]);
  if (named !== undefined && gap(named) < HYDROGEN_REACH) return named;
  let nearest: number | undefined;
  draft.forEachHeavyWithin(draft.at(hydrogen), 2, (atom) => {
    if (draft.residue[atom] !== site.index || isMetal(draft.element[atom]) || gap(atom) > HYDROGEN_REACH) return;
    if (nearest === undefined || gap(atom) < gap(nearest)) nearest = atom;
  });
  return nearest ?? named;
}

export function bondFileHydrogens(draft: Draft, site: Site): void {
  for (const hydrogen of site.hydrogens) {
    const parent = parentOf(draft, site, hydrogen);
    if (parent !== undefined) draft.bond(parent, hydrogen);
    else setAside(draft, hydrogen);
  }
}

/** Whether the file has hydrogens on the residue's carbons, and so probably states its protonation too. */
export function hasCarbonHydrogens(draft: Draft, site: Site): boolean {
  return site.hydrogens.some((hydrogen) => draft.element[draft.neighbours[hydrogen][0]] === CARBON);
}

export function setAside(draft: Draft, atom: number): void {
  draft.setAside(atom);
  draft.notes.add(SET_ASIDE, draft.residue[atom]);
}

/** `wanted`, unless the residue has an atom of that name. A template's names can only clash with the file's. */
function unusedName(draft: Draft, site: Site, wanted: string, isFromTemplate: boolean): string {
  const has = (atoms: readonly number[], name: string): boolean => atoms.some((atom) => draft.name[atom] === name);
  const inFile = (name: string): boolean => has(site.hydrogens, name) || site.named.has(name);
  if (isFromTemplate && !inFile(wanted)) return wanted;
  const taken = new Set(site.heavy.flatMap((atom) => draft.neighbours[atom].map((other) => draft.name[other])));
  let name = wanted;
  for (let serial = 1; taken.has(name) || inFile(name); serial++)
    name = `H${serial.toString(36).toUpperCase().padStart(2, '0')}X`;
  return name;
}

/**
 * Leaves `parent` with one hydrogen for each of `names`, and returns them. Those of the file keep their own names, and
 * any too many are set aside.
 */
export function fillHydrogens(
  draft: Draft,
  parent: number,
  names: readonly string[],
  isFromTemplate = false,
): number[] {
  const site = draft.siteOf(parent);
  const hydrogens = site.hydrogens.length > 0 ? draft.hydrogensOn(parent) : [];
  const isWanted = (hydrogen: number): number => Number(names.includes(draft.name[hydrogen]));
  if (hydrogens.length > names.length) {
    const surplus = hydrogens.sort((a, b) => isWanted(b) - isWanted(a)).splice(names.length);
    for (const hydrogen of surplus) setAside(draft, hydrogen);
  }
  const count = names.length - hydrogens.length;
  if (count === 0) return hydrogens;
  const free = hydrogens.length > 0 ? names.filter((name) => !hydrogens.some((h) => draft.name[h] === name)) : names;
  const isClear = (hydrogen: number): boolean =>
    draft.neighbours[parent].every(
      (other) => !draft.isPlaced(other) || angle(draft.at(hydrogen), draft.at(parent), draft.at(other)) > CROWDED,
    );
  const reach = covalentRadius(draft.element[parent]) + HYDROGEN_REACH;
  for (const wanted of free.slice(-count)) {
    const name = unusedName(draft, site, wanted, isFromTemplate);
    const earlier = site.earlier.length > 0 ? draft.reclaim(name, parent, reach, isClear) : undefined;
    const hydrogen = earlier ?? draft.add(name, HYDROGEN, parent);
    draft.bond(parent, hydrogen);
    hydrogens.push(hydrogen);
  }
  draft.notes.add(ADDED, site.index, count);
  return hydrogens;
}
