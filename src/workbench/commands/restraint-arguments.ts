// The arguments by which commands name single atoms, restraints and their parameters.
import { UserError } from '../../base/errors';
import { parseNumber } from '../../base/words';
import { atomLabel } from '../../model/labels';
import { maskOf } from '../../model/masks';
import { chooseRows, type Rows } from '../../restraints/choose';
import { parseQuota } from '../../restraints/groups';
import { KIND_NAMES } from '../../restraints/kinds';
import { simulatedTwin, type Quota } from '../../restraints/restraints';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { findAtomsOfOneModel, type ModelAtoms } from './atoms';
import type { Arguments } from './command';
import { ATOMS, choice, ID, number, oneWord, optional, word, type Parameter } from './parameters';

/** One word, since two specs in a row would be read as one. */
export const ATOM: Parameter<AtomsArgument> = word('ATOM');
export const QUOTA: Parameter<Quota> = {
  ...oneWord('N|PERCENT%', 'number | `${number}%`', parseQuota),
  write: (quota) => ('count' in quota ? String(quota.count) : `${Number((100 * quota.fraction).toFixed(6))}%`),
};
export const LENGTH = number('Å', 0, 10_000);

export function numbers(form: string): Parameter<readonly number[]> {
  return oneWord(form, 'readonly number[]', (text) => {
    const values = text.split(',').map(parseNumber);
    return values.every((value) => value !== undefined) ? values : undefined;
  });
}

/** The locations that simulations move, of the atoms that an argument means. */
export function simulatedAtoms(document: Document, argument: AtomsArgument): ModelAtoms {
  const { model, atoms } = findAtomsOfOneModel(document, argument);
  const { prepared } = model.content;
  const twins = Uint32Array.from(new Set(atoms.map((atom) => simulatedTwin(prepared, atom)))).sort();
  const simulated = twins.filter((atom) => prepared.simulated[atom] === 1);
  if (simulated.length === 0)
    throw new UserError(`${atomLabel(model.structure, atoms[0])} is left out of simulations.`);
  return { model, atoms: simulated };
}

/** One atom for each argument, all different and in one model. */
export function singleAtoms(document: Document, list: readonly AtomsArgument[]): { model: OpenModel; atoms: number[] } {
  const found = list.map((argument) => {
    const { model, atoms } = simulatedAtoms(document, argument);
    const named = typeof argument === 'string' ? argument : 'That';
    if (atoms.length > 1) throw new UserError(`${named} is ${atoms.length} atoms. Name one, as in /A:12@CA.`);
    return { model, atom: atoms[0] };
  });
  const [{ model }] = found;
  const atoms = found.map(({ atom }) => atom);
  if (found.some((each) => each.model !== model)) throw new UserError("A restraint's atoms must be in one model.");
  if (new Set(atoms).size < atoms.length) throw new UserError("A restraint's atoms must all be different.");
  return { model, atoms };
}

export const WHERE = { atoms: optional(ATOMS) };
export const WHICH = {
  reach: optional(choice(['any', 'all', 'across'])),
  kind: optional(choice(KIND_NAMES, 'KIND')),
  set: optional(word('NAME')),
  id: optional(numbers('N,N…')),
  model: optional(ID),
};

/** At least one restraint. With nothing to go by, all of the active model's. */
export function chosenRestraints(
  document: Document,
  { atoms, reach, kind, set, id, model: modelId }: Arguments<typeof WHERE & typeof WHICH>,
): { model: OpenModel; rows: Rows } {
  const found = atoms === undefined ? undefined : simulatedAtoms(document, atoms);
  const model = found?.model ?? document.model(modelId);
  if (modelId !== undefined && modelId !== model.id) throw new UserError(`Those atoms are not in #${modelId}.`);
  if (reach && !found) throw new UserError('reach says how restraints lie on some atoms, so name those too.');
  const { restraints } = model.content;
  const exact = set !== undefined && restraints.sets.includes(set);
  const rows = chooseRows(restraints, {
    kinds: kind && [kind],
    sets:
      set === undefined
        ? undefined
        : restraints.sets.filter((name) => (exact ? name === set : name.toLowerCase() === set.toLowerCase())),
    ids: id && new Set(id),
    atoms: found && maskOf(model.structure.atoms.count, found.atoms),
    reach,
  });
  if (rows.size === 0)
    throw new UserError(`${model.name} has no ${(atoms ?? kind ?? set ?? id) === undefined ? '' : 'such '}restraints.`);
  return { model, rows };
}
