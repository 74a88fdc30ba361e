// The number of a residue that is added to a chain, and whether it is the last that a gap lacks.
import { UserError } from '../../base/errors';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { residueLabel } from '../../model/labels';
import { indicesWhere } from '../../model/masks';
import { isPolymer } from '../../model/residue-names';
import { residueRow, type ResidueRow } from '../../model/structure-builder';
import { freeNumber } from './small-molecules';

export type Address = Pick<Required<ResidueRow>, 'number' | 'insertionCode'>;

const CODES = ['', ...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** With the next insertion code or the one before, if there is such. */
function lettered({ number, insertionCode }: Address, step: number): Address[] {
  const at = CODES.indexOf(insertionCode.toUpperCase());
  return at >= 0 && at + step in CODES ? [{ number, insertionCode: CODES[at + step] }] : [];
}

/** The addresses that can be next to `own`, the likeliest first. `far` is that of the residue across a gap. */
function successors(own: Address, step: number, far?: Address): Address[] {
  const plain = { number: own.number + step, insertionCode: '' };
  if (!far) return step > 0 ? [plain, ...lettered(own, 1)] : [plain];
  if (far.number === own.number) return lettered(own, step);
  // Some files mark a whole tag or propeptide with one letter: 1X, 2X, 3X.
  if (own.insertionCode && far.insertionCode === own.insertionCode) return [{ ...own, number: plain.number }];
  if (step > 0) return [plain, ...lettered(own, 1)];
  return [...lettered(own, -1), ...(far.number === plain.number ? lettered(far, 1) : [plain])];
}

function holders({ structure: { residues, chains } }: PreparedModel, id: string, address: Address): Uint32Array {
  return indicesWhere(
    residues.count,
    (each) =>
      residues.number[each] === address.number &&
      residues.insertionCode[each] === address.insertionCode &&
      chains.id[residues.chain[each]] === id,
  );
}

export interface Numbering {
  readonly address: Address;
  /** Whether the numbers leave room for no other residue before `far`. With insertion codes they cannot always tell. */
  readonly closes: boolean | undefined;
  /** A water or ligand that has the address gets the next free number. */
  readonly rename: ReadonlyMap<number, Partial<ResidueRow>>;
}

/** For a new residue one `step` along the chain from `anchor`. `far` is the next that the model has that way. */
export function numberBeside(model: PreparedModel, anchor: number, step: number, far?: number): Numbering {
  const { structure } = model;
  const id = structure.chains.id[structure.residues.chain[anchor]];
  const across = far === undefined ? undefined : residueRow(structure, far);
  const address = successors(residueRow(structure, anchor), step, across)
    .map(({ number, insertionCode }) => ({ number, insertionCode }))
    .find((each) => !holders(model, id, each).some((residue) => isPolymer(model.residueKind[residue])));
  if (!address) throw new UserError(`The numbering leaves no room beside ${residueLabel(structure, anchor)}.`);
  const rename = new Map(
    Array.from(holders(model, id, address), (each, k) => [each, { number: freeNumber(model, id) + k }]),
  );
  if (!across) return { address, rename, closes: false };
  const isPlain = !address.insertionCode && !across.insertionCode;
  return { address, rename, closes: isPlain ? across.number === address.number + step : undefined };
}
