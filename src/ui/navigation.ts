// Going to residues, and selecting them.
import { counted } from '../base/words';
import { centroid } from '../math/geometry';
import { gatherPoints } from '../math/vec3';
import { HYDROGEN } from '../model/elements';
import { residueLabel } from '../model/labels';
import { atomsOf, indicesWhere, residuesOf } from '../model/masks';
import { residueAtoms } from '../view/drawn-model';
import { clearestDirection } from '../view/face-on';
import type { PickedAtom } from '../view/viewer';
import { execute, viewer } from './session';
import { usePage, type PageState, type ResidueReference } from './store';

/** Å. Once the view is further than this from the cursor's residue, the user has moved on. */
const CURSOR_RANGE = 5;

export function goToAtom({ model, atom }: PickedAtom): void {
  viewer.centreOn(model.position(atom));
  usePage.setState({ cursor: { model: model.id, residue: model.prepared.structure.atoms.residue[atom] } });
}

export function goToResidue(cursor: ResidueReference): void {
  const model = viewer.model(cursor.model);
  if (!model) return;
  const { element } = model.prepared.structure.atoms;
  const atoms = residueAtoms(model.prepared, cursor.residue);
  const heavy = atoms.filter((atom) => element[atom] !== HYDROGEN);
  viewer.centreOn(centroid(gatherPoints(model.positions, heavy.length > 0 ? heavy : atoms)));
  usePage.setState({ cursor });
}

/** Selects a few atoms, and looks at them from where nothing is in the way. */
export async function inspect(atoms: string): Promise<void> {
  if (!(await execute('select', { atoms })) || !(await execute('view', { atoms }))) return;
  const { models } = usePage.getState().document;
  const model = viewer.model(models.find(({ selectedResidues }) => selectedResidues > 0)?.id);
  if (model) viewer.rig.face(clearestDirection(model));
}

/** Goes along the chain from the residue at the view's centre. */
export function stepResidue(step: number): void {
  const { cursor, document } = usePage.getState();
  const { centre } = viewer.rig.goal;
  const last = viewer.model(cursor?.model);
  const isThere = cursor && last && last.squaredDistanceTo(cursor.residue, centre, CURSOR_RANGE) < Infinity;
  const model = isThere ? last : viewer.model(document.activeModel);
  if (!model) return;
  const residue = isThere ? cursor.residue + step : model.nearestResidue(centre);
  if (residue >= 0 && residue < model.prepared.structure.residues.count) goToResidue({ model: model.id, residue });
}

/** Selects the residues from one to another of the same model. */
export async function selectResidues(from: ResidueReference, to = from.residue, adding = false): Promise<void> {
  const prepared = usePage.getState().prepared[from.model];
  if (!prepared) return;
  const atoms = { model: from.model, atoms: residueAtoms(prepared, from.residue, to) };
  await execute(adding ? 'select add' : 'select', { atoms });
}

/** From atoms to their residues, from residues to their chains, and from chains to the model. */
export function widenSelection(): void {
  const model = viewer.model(usePage.getState().document.activeModel);
  if (!model || model.selection.length === 0) return;
  const { structure } = model.prepared;
  const { residues, chains } = structure;
  const touched = residuesOf(structure, model.selection);
  const chainIds = new Set(Array.from(touched, (residue) => chains.id[residues.chain[residue]]));
  const ofChains = indicesWhere(residues.count, (residue) => chainIds.has(chains.id[residues.chain[residue]]));
  for (const wider of [touched, ofChains, residues.name.keys()]) {
    const atoms = atomsOf(structure, wider);
    if (atoms.length > model.selection.length) return void execute('select add', { atoms: { model: model.id, atoms } });
  }
}

export function cursorLabel({ cursor, prepared }: PageState): string | undefined {
  const structure = cursor && prepared[cursor.model]?.structure;
  return structure && cursor.residue < structure.residues.count ? residueLabel(structure, cursor.residue) : undefined;
}

export function theSelected(residues: number): string {
  return residues === 1 ? 'the selected residue' : `the ${counted(residues, 'selected residue')}`;
}
