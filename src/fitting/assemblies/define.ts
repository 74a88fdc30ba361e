// Makes components of chains and selections, and finds their orientations against a reference.
import { UserError } from '../../base/errors';
import { translation, type Affine } from '../../math/affine';
import { fixesRotation } from '../../math/superpose';
import { add, gatherPoints, pointAt, scale, type Vec3 } from '../../math/vec3';
import { addressBook, anchored, anchorsAt, memberResidues, placed } from '../../model/components';
import type { Anchored, Component, Components, Placed } from '../../model/components';
import { atomicMass, HYDROGEN } from '../../model/elements';
import { equivalentGroups } from '../../model/equivalent-chains';
import { atomsOf } from '../../model/masks';
import { guideAtom, matchChains, polymerChains, type ComparedModel } from '../../model/match-chains';
import { isPolymer } from '../../model/residue-names';

const MAX_COMPONENTS = 5000;

export interface Reference {
  readonly name: string;
  readonly model: ComparedModel;
  readonly residues: Uint32Array;
}

/** The file's heavy atoms, in one conformation: of the polymer, unless there is none. */
function bodyOf(model: ComparedModel, residues: Uint32Array): { atoms: Uint32Array; mass: number; centre: Vec3 } {
  const { structure, residueKind } = model;
  const { element, added, altLoc } = structure.atoms;
  const polymer = residues.filter((residue) => isPolymer(residueKind[residue]));
  const atoms = atomsOf(structure, polymer.length > 0 ? polymer : residues).filter(
    (atom) => element[atom] !== HYDROGEN && !added[atom] && (!altLoc[atom] || model.simulated[atom]),
  );
  const mass = atoms.reduce((sum, atom) => sum + atomicMass(element[atom]), 0);
  const centre = atoms.reduce<Vec3>(
    (sum, atom) => add(sum, scale(pointAt(structure.positions, atom), atomicMass(element[atom]) / mass)),
    [0, 0, 0],
  );
  return { atoms, mass, centre };
}

/** At its centre of mass, with the model's own axes. Undefined if it has too few atoms to show a turn. */
function newComponent(model: ComparedModel, name: string, members: Component['members']): Component | undefined {
  const { structure } = model;
  const residues = memberResidues(structure, { members });
  const { atoms: heavy, mass, centre } = bodyOf(model, residues);
  const guides = Array.from(residues, (residue) => guideAtom(model, residue)).filter((atom) => atom >= 0);
  const atoms = [guides, heavy].find((each) => fixesRotation(gatherPoints(structure.positions, each)));
  const anchors = atoms && anchorsAt(structure, atoms, gatherPoints(structure.positions, atoms), translation(centre));
  return anchors && { name, members, mass, basis: 'none', isFound: false, anchors };
}

/** One for each chain that has protein or nucleic acid among `residues`. */
export function chainComponents(model: ComparedModel, residues: Iterable<number>): Component[] {
  const ids = new Set(polymerChains(model, residues).map(({ id }) => id));
  const all = [...ids].flatMap((chain) => newComponent(model, chain || 'chain', { chain }) ?? []);
  if (all.length === 0) throw new UserError('There is no chain of protein or nucleic acid there.');
  return all;
}

export function selectionComponent(model: ComparedModel, name: string, residues: Uint32Array): Component {
  const { addresses } = addressBook(model.structure);
  const made = newComponent(model, name, { residues: Array.from(residues, (residue) => addresses[residue]) });
  if (!made) throw new UserError('A component needs three heavy atoms that are not in a line.');
  return made;
}

/** Each takes the place of any of its name. */
export function withComponents(components: Components, changed: readonly Component[]): Components {
  const byName = new Map([...components.list, ...changed].map((each) => [each.name, each]));
  if (byName.size > MAX_COMPONENTS) throw new UserError(`A model can have ${MAX_COMPONENTS} components at most.`);
  return { ...components, list: [...byName.values()] };
}

export function withoutComponents({ list, links }: Components, names: ReadonlySet<string>): Components {
  return {
    list: list.filter(({ name }) => !names.has(name)),
    links: links.filter((pair) => !pair.some((name) => names.has(name))),
  };
}

/** Any whose atoms have been deleted are left out. */
export function anchorAll(model: ComparedModel, list: readonly Component[]): Anchored[] {
  return list.map((component) => anchored(model, component)).filter(({ points }) => fixesRotation(points));
}

export function placeAll(model: ComparedModel, list: readonly Component[]): Placed[] {
  return anchorAll(model, list).map((each) => placed(each, model.structure.positions));
}

/** Gives a component another position and orientation. No atom moves. */
export function posed(
  { structure }: ComparedModel,
  component: Component,
  now: Placed,
  pose: Affine,
  basis: string,
): Component {
  const anchors = anchorsAt(structure, now.atoms, gatherPoints(structure.positions, now.atoms), pose);
  return { ...component, basis, isFound: false, anchors };
}

/** Its pose becomes the motion that carries the centred reference onto it. Undefined if the two are not alike. */
export function foundAgainst(model: ComparedModel, component: Component, reference: Reference): Component | undefined {
  const own = polymerChains(model, memberResidues(model.structure, component));
  const matches = matchChains(own, polymerChains(reference.model, reference.residues));
  const pairs = matches.flatMap(({ pairs: each, copy }) => (copy === 0 ? each : []));
  const points = gatherPoints(
    reference.model.structure.positions,
    pairs.map(([, residue]) => guideAtom(reference.model, residue)),
  );
  if (!fixesRotation(points)) return undefined;
  const atoms = pairs.map(([residue]) => guideAtom(model, residue));
  const frame = translation(bodyOf(reference.model, reference.residues).centre);
  const anchors = anchorsAt(model.structure, atoms, points, frame);
  return { ...component, basis: `reference ${reference.name}`, isFound: true, anchors };
}

/** For each component, the first that is made of the same molecules. */
export function firstOfKind(model: ComparedModel, list: readonly Component[]): Reference[] {
  const references = list.map((each) => ({ name: each.name, model, residues: memberResidues(model.structure, each) }));
  const chains = references.map(({ residues }) => polymerChains(model, residues));
  const groupOf = new Map(equivalentGroups(chains.flat()).flatMap((group, k) => group.map((chain) => [chain, k])));
  const kinds = chains.map((own) =>
    own
      .map((chain) => groupOf.get(chain))
      .sort()
      .join(),
  );
  return kinds.map((kind) => references[kinds.indexOf(kind)]);
}
