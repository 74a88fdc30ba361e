// Starts a draft: which atoms of each residue are simulated, and which residues a template knows by name.
import { counted } from '../../base/words';
import { elementSymbol, HYDROGEN, OXYGEN } from '../../model/elements';
import { classifyResidues, standardResidueName } from '../../model/residue-names';
import type { Structure } from '../../model/structure';
import { add } from '../../math/vec3';
import { residueKeys, type ChemistryChoices, type ResidueChoice } from '../choices';
import type { Family } from '../force-field/family';
import type { ForceField } from '../force-field/force-field';
import type { Message } from '../notes';
import type { ResidueAssumption } from '../prepared-model';
import { chooseConformers } from './conformers';
import { Draft, type Site } from './draft';

const NO_CHOICE: ResidueChoice = {};
const UNUSED: ResidueAssumption = { source: 'unused', template: '', origin: '', charge: 0, variant: '', variants: [] };
const WATER_BOND = 0.9572;

const ALTERNATIVES: Message = {
  level: 'info',
  text: (amount) => `One alternate location is simulated in ${counted(amount, 'residue')}; the others are kept.`,
};
const DUMMIES: Message = {
  level: 'info',
  text: (amount) => `Left ${counted(amount, 'dummy residue')} (DUM) out of simulations.`,
};
export const SET_ASIDE: Message = {
  level: 'warning',
  text: (amount, residues) =>
    `The chemistry of ${residues} has no place for ${counted(amount, 'atom')}: kept in the model, but not simulated.`,
};

/** The heavy atom that only the end of a chain has, and the atom that it is bonded to. */
const TERMINAL_ATOMS: Partial<Record<string, readonly [name: string, parent: string]>> = {
  protein: ['OXT', 'C'],
  nucleic: ['OP3', 'P'],
};

/** Old files name DNA as RNA, so the sugar decides where there is one. */
function nucleotideName(name: string, named: ReadonlyMap<string, number>): string {
  if (/^D[ACG]$/.test(name) && named.has("O2'")) return name[1];
  const isDeoxy = ["C1'", "C2'", "C3'"].every((atom) => named.has(atom)) && !named.has("O2'");
  return /^[ACG]$/.test(name) && isDeoxy ? `D${name}` : name;
}

/** The file's charge decides between an element's ions, and otherwise the residue's name, as in FE and FE2. */
function ionFamily(draft: Draft, site: Site, ions: readonly Family[]): Family | undefined {
  const [atom] = site.heavy;
  const own = ions.filter(({ usual }) => usual.atoms[0].element === draft.element[atom]);
  const stated = draft.structure.atoms.formalCharge[atom];
  const named = own.find(({ name }) => name === site.name);
  const plain = own.find(({ name }) => name === elementSymbol(draft.element[atom]).toUpperCase());
  const candidates = [named, plain, ...own].filter((family) => family !== undefined);
  return candidates.find(({ usual }) => usual.charge === stated) ?? candidates.at(0);
}

function knowsAtoms(draft: Draft, site: Site, family: Family): boolean {
  const terminal = TERMINAL_ATOMS[family.kind]?.[0];
  const elementOf = (name: string): number | undefined =>
    name === terminal && family.hasTermini ? OXYGEN : family.usual.heavy.get(name)?.element;
  if (site.named.size < site.heavy.length) return false;
  if (!site.heavy.every((atom) => elementOf(draft.name[atom]) === draft.element[atom])) return false;
  // Only standard residues have the geometry from which missing atoms are built.
  if (family.hasTermini && family.name !== 'HYP') return true;
  return [...family.usual.heavy.keys()].every((name) => site.named.has(name));
}

function familyByName(draft: Draft, site: Site, { families }: ForceField): Family | undefined {
  // Nothing is known of an unknown residue's side chain, nor of a modified one's in a Cα trace.
  const isTrace = site.kind === 'protein' && site.named.has('CA') && !site.named.has('N') && !site.named.has('C');
  const isStub = site.choice.truncated === true && site.kind === 'protein';
  const isVague = isStub || site.name === 'UNK' || (isTrace && !families.has(site.name));
  const standIn = isVague ? (site.named.has('CB') ? 'ALA' : 'GLY') : nucleotideName(site.name, site.named);
  // What is left of any other truncated residue is read from its coordinates, as a ligand's atoms are.
  if (site.choice.truncated && !isStub) return undefined;
  const names = isStub ? [standIn] : [standIn, draft.structure.residues.name[site.index]];
  return names.map((name) => families.get(name)).find((family) => family && knowsAtoms(draft, site, family));
}

/** Water goes by its oxygen alone. Simulation programs name it in many ways and add sites that are no atoms. */
function claimWater(draft: Draft, site: Site, family: Family | undefined): void {
  const extraSites = site.heavy.filter((atom) => draft.element[atom] === 0 || /^(M|EP|LP)/.test(draft.name[atom]));
  for (const atom of extraSites) {
    site.heavy.splice(site.heavy.indexOf(atom), 1);
    draft.setAside(atom);
    draft.notes.add(SET_ASIDE, site.index);
  }
  const hydrogen = site.hydrogens.at(0);
  if (site.heavy.length === 0 && hydrogen !== undefined) {
    const position = add(draft.at(hydrogen), [WATER_BOND, 0, 0]);
    site.heavy.push(draft.reclaim('O', hydrogen, 2 * WATER_BOND) ?? draft.add('O', OXYGEN, hydrogen, position));
  }
  if (site.heavy.length === 1 && draft.element[site.heavy[0]] === OXYGEN) claimSingleAtom(site, family);
}

/** Membrane servers mark the faces of the bilayer with dummy atoms. */
function leaveOut(draft: Draft, site: Site): void {
  for (const atom of site.heavy.splice(0)) draft.setAside(atom);
  site.named.clear();
  draft.notes.add(DUMMIES);
}

function claimSingleAtom(site: Site, family: Family | undefined): void {
  if (!family) return;
  site.family = family;
  site.named = new Map(Array.from(family.usual.heavy.keys(), (name) => [name, site.heavy[0]]));
}

/** Bonds a residue's heavy atoms as its template does. */
export function bondByTemplate(draft: Draft, { named }: Site, family: Family): void {
  for (const [name, atom] of named) {
    const known = family.usual.heavy.get(name);
    if (known) draft.shape[atom] = known.shape;
    for (const otherName of known?.neighbours ?? TERMINAL_ATOMS[family.kind]?.slice(1) ?? []) {
      const other = named.get(otherName);
      if (other !== undefined) draft.bond(atom, other);
    }
  }
}

function gatherAtoms(draft: Draft, index: number, label?: string): Pick<Site, 'heavy' | 'hydrogens' | 'earlier'> {
  const { atoms, residues } = draft.structure;
  const [first, end] = [residues.firstAtom[index], residues.firstAtom[index + 1]];
  const lists = { heavy: [] as number[], hydrogens: [] as number[], earlier: [] as number[] };
  // Dropping every atom would lose the residue.
  const hasOwnAtoms = atoms.added.subarray(first, end).includes(0);
  let hasAlternatives = false;
  for (let atom = first; atom < end; atom++) {
    if (atoms.added[atom] && hasOwnAtoms) {
      lists.earlier.push(atom);
    } else if (label !== undefined && (atoms.altLoc[atom] === '' || atoms.altLoc[atom] === label)) {
      draft.simulated[atom] = 1;
      (atoms.element[atom] === HYDROGEN ? lists.hydrogens : lists.heavy).push(atom);
    } else {
      hasAlternatives = true;
    }
  }
  if (hasAlternatives) draft.notes.add(ALTERNATIVES, index);
  return lists;
}

export function startDraft(structure: Structure, choices: ChemistryChoices, forceField: ForceField): Draft {
  const draft = new Draft(structure, choices.brokenBonds);
  const byKey = new Map(Object.entries(choices.residues ?? {}));
  const keys = byKey.size > 0 ? residueKeys(structure) : [];
  const residueChoices = structure.residues.name.map((_, index) => byKey.get(keys[index]) ?? NO_CHOICE);
  const kinds = classifyResidues(structure);
  draft.sites = chooseConformers(structure, residueChoices).map((label, index) => {
    const { heavy, hydrogens, earlier } = gatherAtoms(draft, index, label);
    const named = new Map<string, number>();
    for (const atom of heavy) named.set(draft.name[atom], atom);
    const name = standardResidueName(structure.residues.name[index], [...named.keys()]);
    const [choice, kind] = [residueChoices[index], kinds[index]];
    return {
      index,
      name,
      choice,
      heavy,
      hydrogens,
      earlier,
      named,
      kind,
      isFirst: false,
      isLast: false,
      assumption: UNUSED,
    };
  });
  const ions = [...forceField.families.values()].filter((family) => family.kind === 'ion');
  for (const site of draft.sites) {
    if (site.name === 'DUM') leaveOut(draft, site);
    else if (site.name === 'HOH') claimWater(draft, site, forceField.families.get('HOH'));
    else if (site.heavy.length === 1 && site.hydrogens.length === 0)
      claimSingleAtom(site, ionFamily(draft, site, ions));
    if (site.heavy.length > 0) site.family ??= familyByName(draft, site, forceField);
    if (site.family) bondByTemplate(draft, site, site.family);
  }
  draft.reindex();
  return draft;
}
