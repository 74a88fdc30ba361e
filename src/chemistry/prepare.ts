// Makes any model ready to simulate, with no question asked.
import { UNWATCHED, type Task } from '../base/task';
import type { Structure } from '../model/structure';
import type { ChemistryChoices } from './choices';
import { loadForceField, type ForceField } from './force-field/force-field';
import { connectLigand } from './ligands/connect';
import { openLibrary } from './ligands/library';
import { ligandFromTemplate, type Ligand } from './ligands/ligand';
import { ownTermsOf } from './ligands/own-terms';
import { parameterizeLigands } from './ligands/parameterize';
import { applyTemplate } from './preparation/apply-template';
import type { Draft, Site } from './preparation/draft';
import { finishDraft } from './preparation/finish';
import { bondFileHydrogens } from './preparation/hydrogens';
import { addLinks } from './preparation/links';
import { addMetalContacts } from './preparation/metals';
import { buildMissingAtoms } from './preparation/missing-atoms';
import { placeHydrogens } from './preparation/place-hydrogens';
import { joinNeighbours, markTermini } from './preparation/polymer';
import { endsOf, matchTemplate, omitsRotors } from './preparation/protonation';
import { startDraft } from './preparation/sites';
import type { PreparedModel } from './prepared-model';

/** Bonds the heavy atoms of the residues that no template knows by name. */
async function connectLigands(draft: Draft, { dictionaries }: ChemistryChoices): Promise<Map<Site, Ligand>> {
  const unknown = draft.sites.filter((site) => !site.family && site.heavy.length > 0);
  if (unknown.length === 0) return new Map();
  const library = await openLibrary(draft.structure, dictionaries);
  return new Map(unknown.map((site) => [site, connectLigand(draft, site, library)]));
}

/** A standard residue that none of its templates fits joins the ligands. */
async function parameterize(draft: Draft, ligands: Map<Site, Ligand>, forceField: ForceField): Promise<void> {
  for (const site of draft.sites) bondFileHydrogens(draft, site);
  const trustsAbsence = !omitsRotors(draft);
  for (const site of draft.sites) {
    const { family } = site;
    if (!family) continue;
    const match = matchTemplate(draft, site, family, trustsAbsence);
    if (match) applyTemplate(draft, site, family, match);
    else ligands.set(site, ligandFromTemplate(site, family.template(family.usual.name, endsOf(draft, site, family))));
  }
  await parameterizeLigands(draft, ligands, forceField, trustsAbsence);
}

/**
 * A complete model keeps its atoms, order and protonation. Atoms that an earlier call added stay where they are if
 * they are still right, and are dropped if they are not.
 */
export async function prepare(
  structure: Structure,
  choices: ChemistryChoices = {},
  task: Task = UNWATCHED,
): Promise<PreparedModel> {
  const advance = (stage: string, fraction: number): void => {
    task.signal.throwIfAborted();
    task.report(stage, fraction);
  };
  advance('Finding bonds', 0);
  const forceFields = choices.forceFields ?? [];
  const forceField = await loadForceField(forceFields);
  const draft = startDraft(structure, choices, forceField);
  for (const text of forceField.warnings) draft.notes.add({ level: 'warning', text: () => text });
  const ligands = await connectLigands(draft, choices);
  joinNeighbours(draft);
  addLinks(draft);
  markTermini(draft);

  advance('Building missing atoms', 0.3);
  await buildMissingAtoms(draft);
  addMetalContacts(draft);

  advance('Adding hydrogens', 0.5);
  await parameterize(draft, ligands, forceField);
  placeHydrogens(draft);

  advance('Assigning parameters', 0.8);
  return finishDraft(draft, ownTermsOf(draft, ligands), forceFields);
}
