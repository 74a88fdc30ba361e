// Recognises and reads a model in PDB, mmCIF or BinaryCIF.
import { fileError } from '../../base/errors';
import { UNWATCHED, type Task } from '../../base/task';
import type { Structure } from '../../model/structure';
import { looksLikeBinaryCif } from '../binary-cif';
import { parseCif } from '../cif';
import { MAX_WHOLE_BYTES, megabytes } from '../input';
import { decodeText } from '../text';
import { buildStructure } from './build-structure';
import { openSource, type ModelSource } from './model-file';
import { blockFromCif, columnOf, rowsOf, type Block } from './tables';

const HEAD_BYTES = 256 * 1024;

const PDB_ATOM = /^(?:ATOM[ \d]{2}|HETATM).{24}[ \d.-]{8}/im;
const PDB_HEADER = /^(?:HEADER|COMPND|SEQRES|CRYST1|EXPDTA) /im;

function isCifText(text: string): boolean {
  const firstWord = /^[ \t]*([^#\s]\S*)/m.exec(text)?.[1] ?? '';
  return /^(data_|loop_|global_|_)/i.test(firstWord) || /^[ \t]*_atom_site\./im.test(text);
}

/** A large entry's atoms start beyond the head, so it is known by its entities, and by having no reflections. */
function namesModelCategories(text: string): boolean {
  if (/_atom_site(?![_a-z])/i.test(text)) return true;
  return /_(?:entity|entity_poly|struct_asym|struct_conn)(?![_a-z])/i.test(text) && !/_refln(?![_a-z])/i.test(text);
}

/** `head` is the start of the file, up to 256 kB of it, after any gzip has been undone. */
export function looksLikeModel(head: Uint8Array): boolean {
  const text = decodeText(head);
  if (looksLikeBinaryCif(head) || isCifText(text)) return namesModelCategories(text);
  return !text.slice(0, 1024).includes('\0') && (PDB_ATOM.test(text) || PDB_HEADER.test(text));
}

/** A cut between two atoms leaves valid CIF, but one that lacks its closing '#' and the last of its chains. */
function endsAmongAtoms(start: string, end: string, { tables }: Block): boolean {
  const last = tables.at(-1);
  if (last?.name !== 'atom_site' || !/\n# ?\n/.test(start) || /#\s*$/.test(end)) return false;
  const present = new Set(columnOf(last, 'label_asym_id'));
  return rowsOf(tables, 'struct_asym').some((row) => !present.has(row.id ?? ''));
}

async function readSource(bytes: Uint8Array, fileName: string): Promise<ModelSource> {
  if (bytes.length === 0) throw fileError(fileName, 'the file is empty.');
  if (bytes.length > MAX_WHOLE_BYTES)
    throw fileError(fileName, `a model file can be ${megabytes(MAX_WHOLE_BYTES)} at most.`);
  const head = bytes.subarray(0, HEAD_BYTES);
  const start = decodeText(head);
  if (looksLikeBinaryCif(head) || isCifText(start)) {
    const blocks = (await parseCif(bytes, fileName)).map((block) => blockFromCif(block, fileName));
    if (
      blocks.length === 1 &&
      !looksLikeBinaryCif(head) &&
      endsAmongAtoms(start, decodeText(bytes.subarray(-64)), blocks[0])
    ) {
      throw fileError(
        fileName,
        'the atoms end before the last of the chains that it lists, so it seems to have been cut short.',
      );
    }
    return { format: 'mmcif', fileName, blocks };
  }
  if (start.slice(0, 1024).includes('\0')) throw fileError(fileName, 'this is not a PDB, mmCIF or BinaryCIF model.');
  return { format: 'pdb', fileName, text: decodeText(bytes) };
}

/** Gives the first model, with every alternate location. `notes` tell the user what had to be assumed. */
export async function readModel(
  bytes: Uint8Array,
  fileName: string,
  task: Task = UNWATCHED,
): Promise<{ structure: Structure; notes: string[] }> {
  const advance = (fraction: number): void => {
    task.signal.throwIfAborted();
    task.report(`Reading ${fileName}`, fraction);
  };
  advance(0);
  const source = await readSource(bytes, fileName);
  advance(0.4);
  const file = openSource(source);
  advance(0.7);
  const { structure, notes } = buildStructure(file, source);
  advance(1);
  return { structure, notes };
}
