// The syntax of CIF and BinaryCIF: bytes become blocks of categories, with no meaning attached.
import { CifBlock, type CifCategory, type CifField } from 'molstar/lib/mol-io/reader/cif/data-model.js';
import { parseCifText } from 'molstar/lib/mol-io/reader/cif/text/parser.js';
import { fileError } from '../base/errors';
import { decodeBinaryCif, looksLikeBinaryCif } from './binary-cif';
import { decodeText } from './text';

export type { CifBlock, CifCategory, CifField };

const CUT_SHORT = 'The file may have been cut short.';
const PLAIN_WORDS: readonly (readonly [RegExp, string])[] = [
  [
    /number of values for loop/,
    'a table ends in the middle of a row. Either the file was cut short, or a value with a space has no quotes.',
  ],
  [/Expected value/, `an item has no value. ${CUT_SHORT}`],
  [/Unexpected token/, 'there is text here that belongs to no CIF item.'],
];

let lastParse: Promise<unknown> = Promise.resolve();

/** The parser logs a stray token, which would spoil a command's output. Parses take turns, to restore the log safely. */
function quietly<Result>(parse: () => Promise<Result>): Promise<Result> {
  const result = lastParse.then(async () => {
    const log = console.log;
    console.log = () => undefined;
    try {
      return await parse();
    } finally {
      console.log = log;
    }
  });
  lastParse = result.catch(() => undefined);
  return result;
}

async function parseText(text: string, fileName: string): Promise<readonly CifBlock[]> {
  if ((text.match(/\n;/g)?.length ?? 0) % 2) throw fileError(fileName, `a text field is never closed. ${CUT_SHORT}`);
  const parsed = await quietly(() => parseCifText(text).run()).catch(() => {
    throw fileError(fileName, 'this is not valid CIF.');
  });
  if (!parsed.isError) return parsed.result.blocks;
  const cause = PLAIN_WORDS.find(([pattern]) => pattern.test(parsed.message))?.[1] ?? parsed.message;
  throw fileError(fileName, cause, parsed.line);
}

function ignoringCase(category: CifCategory, fileName: string): CifCategory {
  if (/[^!-~]/.test(category.name + category.fieldNames.join(''))) {
    throw fileError(fileName, 'the name of an item has a character that CIF does not allow.');
  }
  const spellings = new Map(category.fieldNames.map((name) => [name.toLowerCase(), name]));
  if (category.fieldNames.some((name) => category.getField(name)?.rowCount !== category.rowCount)) {
    throw fileError(fileName, `the items of _${category.name} have different numbers of values.`);
  }
  return { ...category, getField: (name) => category.getField(spellings.get(name.toLowerCase()) ?? name) };
}

/**
 * CIF names ignore case, so `getField` does too, and `categories` has each one under its name in lower case as well
 * as under the file's spelling. Names come without the leading underscore.
 */
export async function parseCif(bytes: Uint8Array, fileName: string): Promise<CifBlock[]> {
  const blocks = looksLikeBinaryCif(bytes)
    ? decodeBinaryCif(bytes, fileName)
    : await parseText(decodeText(bytes), fileName);
  return blocks.map((block) => {
    const categories = Object.create(null) as Record<string, CifCategory>;
    for (const name of block.categoryNames) {
      categories[name] = categories[name.toLowerCase()] = ignoringCase(block.categories[name], fileName);
    }
    return CifBlock([...block.categoryNames], categories, block.header, block.saveFrames);
  });
}

export const CELL_ITEMS = ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma'];
