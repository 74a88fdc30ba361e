// Writes the model that a command has changed.
import { encodeModel } from '../formats/write-file';
import type { Structure } from '../model/structure';
import { checkWritable, saveFile } from './disk';

export interface OutputOptions {
  readonly output: string;
  readonly addedAtoms?: boolean;
}

/** Fails now if the model cannot be saved there. Returns what saves it as it is later. */
export async function prepareOutput(
  { structure }: { readonly structure: Structure },
  { output, addedAtoms }: OutputOptions,
): Promise<(changed?: Structure) => Promise<void>> {
  const encode = (changed = structure): Uint8Array => encodeModel(changed, output, { addedAtoms });
  await checkWritable(output);
  encode();
  return (changed) => saveFile(output, encode(changed));
}
