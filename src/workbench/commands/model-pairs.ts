// The arguments of commands that set one model against another.
import { UserError } from '../../base/errors';
import { allIndices } from '../../model/masks';
import { PAIRING_RULES, type ModelPart } from '../../model/pairing';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { findAtoms, findAtomsOfOneModel, type ModelAtoms } from './atoms';
import { ATOMS, choice, inQuotes, oneWord, optional, type Parameter } from './parameters';

type ChainPairs = readonly (readonly [string, string])[];

/** From "A=B,C=D". */
export function parseChainPairs(text: string): ChainPairs | undefined {
  const pairs = text.split(',').map((pair) => pair.split('=').map((id) => id.trim()));
  return pairs.every((ids) => ids.length === 2 && !ids.includes('')) ? pairs.map(([a, b]) => [a, b]) : undefined;
}

const CHAIN_PAIRS: Parameter<ChainPairs> = {
  ...oneWord('A=B,C=D', '`${string}=${string}`', parseChainPairs),
  write: (pairs) => inQuotes(pairs.map((pair) => pair.join('=')).join()),
};

export const PAIRING = { to: optional(ATOMS), pair: optional(choice(PAIRING_RULES)), chains: optional(CHAIN_PAIRS) };

const allOf = (model: OpenModel): ModelAtoms => ({
  model,
  atoms: allIndices(model.structure.atoms.count),
});

/** With no argument, the whole of the active model. */
export function atomsOrAll(document: Document, argument?: AtomsArgument): ModelAtoms {
  return argument === undefined ? allOf(document.model()) : findAtomsOfOneModel(document, argument);
}

/** Where the argument names no model, the other one is meant, if there is just one other. */
export function findPartner(document: Document, own: OpenModel, argument?: AtomsArgument): ModelAtoms {
  const found = argument === undefined ? document.models.map(allOf) : findAtoms(document, argument);
  const others = found.filter(({ model }) => model !== own);
  if (others.length === 1) return others[0];
  if (others.length === 0 && argument !== undefined) return found[0];
  throw new UserError(others.length === 0 ? 'Open a second model first.' : 'Say which model, with to #ID.');
}

/** The atoms of one model that an argument means. */
export function atomsIn(document: Document, model: OpenModel, argument: AtomsArgument): Uint32Array {
  const found = findAtoms(document, argument).find((each) => each.model === model);
  if (!found)
    throw new UserError(`${typeof argument === 'string' ? argument : 'That'} names no atoms of #${model.id}.`);
  return found.atoms;
}

/** What a service needs of them, with the positions as they are now. */
export function partOf({ model, atoms }: ModelAtoms): ModelPart {
  const { structure, bonds, simulated, residueKind, previousResidue, nextResidue } = model.content.prepared;
  const still = { ...structure, positions: model.snapshot().positions };
  return { model: { structure: still, bonds, simulated, residueKind, previousResidue, nextResidue }, atoms };
}
