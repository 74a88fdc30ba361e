// Takes the residues that no template knows by name from bare bonds to hydrogens, charges and types.
import { counted } from '../../base/words';
import { cross, dot, subtract, type Vec3 } from '../../math/vec3';
import { CARBON, NITROGEN, OXYGEN } from '../../model/elements';
import type { ForceField } from '../force-field/force-field';
import type { Template } from '../force-field/template';
import type { Message } from '../notes';
import { applyTemplate } from '../preparation/apply-template';
import { isChiralCentre } from '../preparation/chirality';
import type { Draft, Site } from '../preparation/draft';
import { matchTemplate } from '../preparation/protonation';
import type { ResidueAssumption } from '../prepared-model';
import { assignBondOrders } from './bond-orders';
import { assignCharges, loadChargeTables } from './charges';
import { ionize } from './ionize';
import type { Ligand } from './ligand';
import { findRings, markAromatic } from './rings';
import { borrowTypes, familyByGraph } from './templates-by-graph';

const PERCEIVED: Message = {
  level: 'warning',
  text: (amount, residues) =>
    amount === 1
      ? `${residues} has no dictionary, so its chemistry is read from its coordinates and its bonds and angles are restrained to their present values. Open its CIF for ideal ones.`
      : `${residues} have no dictionary, so their chemistry is read from their coordinates and their bonds and angles are restrained to their present values. Open their CIFs for ideal ones.`,
};
const CUT_SHORT: Message = {
  level: 'info',
  text: (_, residues) => `What is left of ${residues} is simulated with its present bonds and angles.`,
};
const FROM_DICTIONARY: Message = { level: 'info', text: (_, residues) => `Used dictionaries for ${residues}.` };
const INCOMPLETE: Message = {
  level: 'info',
  text: (amount, residues) =>
    `Did not build ${counted(amount, 'missing ligand atom')}, in ${residues}: hydrogens cap the gaps.`,
};
const OTHER_HAND: Message = {
  level: 'warning',
  text: (amount, residues) =>
    `The model and the dictionary disagree on the hand of ${counted(amount, 'chiral centre')}, in ${residues}. The model's is kept.`,
};

/** A backbone atom at a gap, and a carbonyl or phosphate at the end of a chain that lacks its last oxygen. */
function markOpenEnds(draft: Draft, ligand: Ligand): void {
  const { kind, named, isFirst, isLast } = ligand.site;
  const open = (name: string, element: number, test: (atom: number, degree: number) => boolean): void => {
    const atom = named.get(name);
    if (atom === undefined || draft.element[atom] !== element || draft.isLinked(atom)) return;
    if (test(atom, draft.heavyNeighbours(atom).length)) ligand.openEnds.add(atom);
  };
  if (kind === 'nucleic') {
    open("O3'", OXYGEN, (atom) => !isLast && draft.neighbours[atom].length === 1);
    open('P', draft.element[named.get('P') ?? -1], (_, degree) => degree === 3);
  } else if (kind === 'protein') {
    open('N', NITROGEN, (atom, degree) => !isFirst && degree < 3 && draft.neighbours[atom].length < 3);
    open('C', CARBON, (atom, degree) => {
      const isWhole = ligand.entryNeighbours(atom).length === degree && !ligand.site.family;
      return !isWhole && draft.neighbours[atom].length === 2 && draft.endGroups(atom, OXYGEN).length === 1;
    });
  }
}

function useTemplateByGraph(draft: Draft, ligand: Ligand, forceField: ForceField, trustsAbsence: boolean): boolean {
  const { site } = ligand;
  const found = site.family ? undefined : familyByGraph(draft, ligand, forceField);
  if (!found) return false;
  const ownNames = site.named;
  [site.family, site.named] = found;
  const match = matchTemplate(draft, site, site.family, trustsAbsence);
  if (match) {
    if (site.family.kind === 'water') site.kind = 'water';
    applyTemplate(draft, site, site.family, match);
  } else {
    [site.family, site.named] = [undefined, ownNames];
  }
  return match !== undefined;
}

function handOf([centre, a, b, c]: readonly Vec3[]): number {
  const volume = dot(subtract(a, centre), cross(subtract(b, centre), subtract(c, centre)));
  return Math.abs(volume) > 1 ? Math.sign(volume) : 0;
}

/** Two branches that look alike may simply be named the other way round, so those centres are not compared. */
function hasOtherHand(draft: Draft, ligand: Ligand, atom: number): boolean {
  if (draft.element[atom] !== CARBON || ligand.altered.has(atom) || !isChiralCentre(draft, atom)) return false;
  const around = draft.heavyNeighbours(atom);
  const outline = (branch: number, from: number, depth: number): string => {
    const beyond = depth > 0 ? draft.neighbours[branch].filter((other) => other !== from) : [];
    return `${draft.element[branch]}(${beyond
      .map((other) => outline(other, branch, depth - 1))
      .sort()
      .join()})`;
  };
  if (new Set(around.map((branch) => outline(branch, atom, 4))).size < around.length) return false;
  const corners = [atom, ...around.filter((other) => ligand.entry(other)?.position)].slice(0, 4);
  const ideal = corners.flatMap((corner) => [ligand.entry(corner)?.position].filter((point) => point !== undefined));
  return ideal.length === 4 && handOf(ideal) * handOf(corners.map((corner) => draft.at(corner))) < 0;
}

function report(draft: Draft, ligand: Ligand): void {
  const { site, source } = ligand;
  if (site.family || site.choice.ignore) return;
  if (!source) {
    if (site.heavy.length > 1) draft.notes.add(site.choice.truncated ? CUT_SHORT : PERCEIVED, site.index);
    return;
  }
  draft.notes.add(FROM_DICTIONARY, site.index);
  const leaving = site.heavy.filter(
    (atom) =>
      ligand.openEnds.has(atom) ||
      (draft.isLinked(atom) && ligand.entryNeighbours(atom).length >= draft.heavyNeighbours(atom).length),
  );
  const missing = source.dictionary.atoms.length - site.heavy.length - leaving.length;
  if (missing > 0) draft.notes.add(INCOMPLETE, site.index, missing);
  for (const atom of site.heavy) if (hasOtherHand(draft, ligand, atom)) draft.notes.add(OTHER_HAND, site.index);
}

function sourceOf(
  { site, source }: Ligand,
  lender?: Template,
): Pick<ResidueAssumption, 'source' | 'template' | 'origin'> {
  if (site.family)
    return {
      source: 'template',
      template: `${lender?.name ?? site.family.name}, modified`,
      origin: site.family.usual.origin,
    };
  if (!source) return { source: 'perceived', template: '', origin: '' };
  return { source: 'dictionary', template: source.dictionary.id, origin: source.dictionary.origin };
}

/** Those that turn out to have a template are taken off `ligands`. */
export async function parameterizeLigands(
  draft: Draft,
  ligands: Map<Site, Ligand>,
  forceField: ForceField,
  trustsAbsence: boolean,
): Promise<void> {
  if (ligands.size === 0) return;
  const tables = await loadChargeTables();
  const rings = new Map(Array.from(ligands.keys(), (site) => [site, findRings(draft, site)]));
  for (const ligand of ligands.values()) {
    markOpenEnds(draft, ligand);
    assignBondOrders(draft, ligand);
    markAromatic(draft, rings.get(ligand.site) ?? []);
    if (useTemplateByGraph(draft, ligand, forceField, trustsAbsence)) ligands.delete(ligand.site);
  }
  // Each step looks across links, so all residues take one step before any takes the next.
  const states = Array.from(ligands.values(), (ligand) => ({ ligand, ...ionize(draft, ligand) }));
  const charges = states.map(({ ligand }) => assignCharges(draft, ligand.site, tables, (other) => ligands.has(other)));
  for (const [k, { ligand, variant, variants }] of states.entries()) {
    const { site } = ligand;
    const lender = borrowTypes(draft, ligand, forceField);

    site.assumption = { ...sourceOf(ligand, lender), charge: charges[k], variant, variants };
    report(draft, ligand);
  }
}
