// What is open, as the plain data that a script gets.
import { UserError } from '../base/errors';
import { pointAt } from '../math/vec3';
import { elementSymbol } from '../model/elements';
import { atomsOrAll } from '../workbench/commands/atoms';
import type { Document } from '../workbench/document';
import type { Atom, Item } from './library';

export function itemsOf({ models, maps }: Document): Item[] {
  return [
    ...models.map(({ id, name }): Item => ({ id, kind: 'model', name })),
    ...maps.map(({ id, map: { name } }): Item => ({ id, kind: 'map', name })),
  ];
}

export function atomsOf(document: Document, spec: string | undefined, addedAtoms: boolean): Atom[] {
  const { model, atoms: named } = atomsOrAll(document, spec);
  const { atoms, residues, chains, positions } = model.structure;
  const wanted = addedAtoms ? named : named.filter((atom) => !atoms.added[atom]);
  if (wanted.length === 0) throw new UserError(`Only atoms that Pliant added match ${spec}. Ask for addedAtoms.`);
  return Array.from(wanted, (atom) => {
    const residue = atoms.residue[atom];
    return {
      chain: chains.id[residues.chain[residue]],
      residueName: residues.name[residue],
      residueNumber: residues.number[residue],
      insertionCode: residues.insertionCode[residue],
      name: atoms.name[atom],
      altLoc: atoms.altLoc[atom],
      element: elementSymbol(atoms.element[atom]),
      position: pointAt(positions, atom),
      occupancy: atoms.occupancy[atom],
      bFactor: atoms.bFactor[atom],
      added: atoms.added[atom] === 1,
    };
  });
}
