// The arguments of commands that set one model against another.
import { UserError } from '../../base/errors';
import { PAIRING_RULES, type ModelPart } from '../../model/pairing';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { ATOMS, choice, inQuotes, oneWord, optional, type Parameter } from './parameters';
import { allOf, findAtoms, type ModelAtoms } from './atoms';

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

/** Where the argument names no model, the other one is meant, if there is just one other. */
export function findPartner(document: Document, own: OpenModel, argument?: AtomsArgument): ModelAtoms {
  const found = argument === undefined ? document.models.map(allOf) : findAtoms(document, argument);
  const others = found.filter(({ model }) => model !== own);
  if (others.length === 1) return others[0];
  if (others.length === 0 && argument !== undefined) return found[0];
  throw new UserError(others.length === 0 ? 'Open a second model first.' : 'Say which model, with to #ID.');
}

/** What a service needs of them, with the positions as they are now. */
export function partOf({ model, atoms }: ModelAtoms): ModelPart {
  const { structure, bonds, simulated, residueKind, previousResidue, nextResidue } = model.content.prepared;
  const still = { ...structure, positions: model.snapshot().positions };
  return { model: { structure: still, bonds, simulated, residueKind, previousResidue, nextResidue }, atoms };
}
