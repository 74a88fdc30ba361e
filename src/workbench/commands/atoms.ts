// Finds the atoms that a command's argument means.
import { UserError } from '../../base/errors';
import { parseAtomSpec, selectAtoms } from '../../model/atom-spec';
import { allIndices, indicesOf, maskOf } from '../../model/masks';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';

export interface ModelAtoms {
  readonly model: OpenModel;
  /** Sorted, and never empty. */
  readonly atoms: Uint32Array;
}

/** At least one atom. */
export function findAtoms(document: Document, argument: AtomsArgument): ModelAtoms[] {
  const found = typeof argument === 'string' ? bySpec(document, argument) : [byIndex(document, argument)];
  const filled = found.filter(({ atoms }) => atoms.length > 0);
  if (filled.length > 0) return filled;
  throw new UserError(typeof argument === 'string' ? `No atoms match ${argument}.` : 'No atoms were given.');
}

/** For commands that work on one model: where atoms of several match, the active model's are meant. */
export function findAtomsOfOneModel(document: Document, argument: AtomsArgument): ModelAtoms {
  const found = findAtoms(document, argument);
  const named = typeof argument === 'string' && argument.includes('#');
  const meant =
    found.length === 1 ? found[0] : named ? undefined : found.find(({ model }) => model === document.activeModel);
  if (meant) return meant;
  throw new UserError(`Those atoms are in ${found.map(({ model }) => `#${model.id}`).join(' and ')}. Name one model.`);
}

function bySpec(document: Document, text: string): ModelAtoms[] {
  const spec = parseAtomSpec(text);
  document.model();
  const { models } = document;
  const masks = selectAtoms(
    spec,
    models.map(({ id, structure, selected }) => ({ id, structure, selected: maskOf(structure.atoms.count, selected) })),
  );
  return models.map((model, index) => ({ model, atoms: indicesOf(masks[index]) }));
}

function byIndex(document: Document, argument: Exclude<AtomsArgument, string>): ModelAtoms {
  const model = document.model(argument.model);
  const atoms = Uint32Array.from(new Set(Array.from(argument.atoms))).sort();
  if (atoms.some((atom) => atom >= model.structure.atoms.count)) throw new UserError(`#${model.id} has no such atom.`);
  return { model, atoms };
}

export const allOf = (model: OpenModel): ModelAtoms => ({
  model,
  atoms: allIndices(model.structure.atoms.count),
});

/** With no argument, the whole of the active model. */
export function atomsOrAll(document: Document, argument?: AtomsArgument): ModelAtoms {
  return argument === undefined ? allOf(document.model()) : findAtomsOfOneModel(document, argument);
}

/** The atoms of one model that an argument means. */
export function atomsIn(document: Document, model: OpenModel, argument: AtomsArgument): Uint32Array {
  const found = findAtoms(document, argument).find((each) => each.model === model);
  if (!found)
    throw new UserError(`${typeof argument === 'string' ? argument : 'That'} names no atoms of #${model.id}.`);
  return found.atoms;
}
