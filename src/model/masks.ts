// Sets of atoms or residues, as masks and as sorted lists of indices.
import { groupBy } from '../base/group-by';
import type { Structure } from './structure';

export function indicesWhere(count: number, test: (index: number) => boolean): Uint32Array {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) if (test(index)) indices.push(index);
  return Uint32Array.from(indices);
}

export const allIndices = (count: number): Uint32Array => new Uint32Array(count).map((_, index) => index);

/** By their label, in order of first appearance. */
export function groupIndices(indices: Iterable<number>, labelOf: (index: number) => unknown): Uint32Array[] {
  return Array.from(groupBy(indices, labelOf).values(), (group) => Uint32Array.from(group));
}

export function indicesOf(mask: Uint8Array): Uint32Array {
  return indicesWhere(mask.length, (index) => mask[index] !== 0);
}

export function maskOf(count: number, indices: ArrayLike<number>): Uint8Array {
  const mask = new Uint8Array(count);
  for (let k = 0; k < indices.length; k++) mask[indices[k]] = 1;
  return mask;
}

export function residuesOf({ atoms }: Structure, atomIndices: Uint32Array): Uint32Array {
  return Uint32Array.from(new Set(atomIndices.map((atom) => atoms.residue[atom]))).sort();
}

export function atomsOf({ residues }: Structure, residueIndices: Iterable<number>): Uint32Array {
  const atoms: number[] = [];
  for (const residue of residueIndices) {
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) atoms.push(atom);
  }
  return Uint32Array.from(atoms);
}
