// The kinds of value that commands take: how each is read from a line, and checked when it comes already typed.
import { UserError } from '../../base/errors';
import { parseNumber, parseSwitch } from '../../base/words';
import type { Vec3 } from '../../math/vec3';
import { atomSpecLength } from '../../model/atom-spec';
import type { AtomsArgument } from '../protocol';

export interface Parameter<Value, Optional extends boolean = false> {
  /** How help shows it: "ATOMS", "mesh|surface". */
  readonly form: string;
  /** Its TypeScript type in the library, which passes on any `string` as it is, and gives other values to `read`. */
  readonly type: string;
  readonly optional: Optional;
  /** What completion offers. */
  readonly choices?: readonly string[];
  /** Reads a value from the start of `text`, which has no leading space. */
  read(text: string): { value: Value | undefined; length: number };
  /** What `read` takes back, where that is not the value as a string in any quotes that it needs. */
  write?(value: Value): string;
  /** What is wrong with a value, in words that follow "must be". */
  fault?(value: Value): string | undefined;
}

export function optional<Value>(parameter: Parameter<Value>): Parameter<Value, true> {
  return { ...parameter, optional: true };
}

/** The first word, without the quotes that let it hold spaces. Within double quotes, two stand for one. */
export function firstWord(text: string): { word: string; length: number } {
  const quoted = /^(?:"((?:[^"]|"")*)"|'([^']*)'|“([^”]*)”)(?=\s|$)/.exec(text);
  if (quoted) return { word: quoted[1]?.replaceAll('""', '"') ?? quoted[2] ?? quoted[3], length: quoted[0].length };
  if (/^["“]/.test(text)) throw new UserError(`The quote in ${text} is not closed.`);
  const word = /^\S*/.exec(text)?.[0] ?? '';
  return { word, length: word.length };
}

/** As one word of one line. A line break cannot be written, and must not begin another command. */
export function inQuotes(text: string): string {
  return `"${text.replace(/[\p{Cc}\u2028\u2029]/gu, '\uFFFD').replaceAll('"', '""')}"`;
}

export function oneWord<Value>(
  form: string,
  type: string,
  parse: (word: string) => Value | undefined,
): Parameter<Value> {
  return {
    form,
    type,
    optional: false,
    read(text) {
      const { word, length } = firstWord(text);
      return { value: parse(word), length };
    },
  };
}

export function word(form: string): Parameter<string> {
  return oneWord(form, 'string', (text) => text);
}

export function number(form: string, min = -Infinity, max = Infinity): Parameter<number> {
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of ${min} or more` : '';
  const fault = (value: number): string | undefined =>
    Number.isFinite(value) && value >= min && value <= max ? undefined : `a number${range}`;
  return { ...oneWord(form, 'number', parseNumber), fault };
}

export function count(form: string): Parameter<number> {
  const fault = (value: number): string | undefined =>
    Number.isSafeInteger(value) && value >= 0 ? undefined : 'a whole number';
  return { ...oneWord(form, 'number', parseNumber), fault };
}

export function countFrom(least: number, most: number): Parameter<number> {
  const fault = (value: number): string | undefined =>
    Number.isInteger(value) && value >= least && value <= most ? undefined : `a whole number from ${least} to ${most}`;
  return { ...count('N'), fault };
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  form = choices.join('|'),
): Parameter<Choice> {
  const type = choices.map((each) => `'${each}'`).join(' | ');
  return {
    ...oneWord(form, type, (text) => choices.find((each) => each.toLowerCase() === text.toLowerCase())),
    choices,
    fault: (value) => (choices.includes(value) ? undefined : `one of ${choices.join(', ')}`),
  };
}

export const SWITCH: Parameter<boolean> = {
  ...oneWord('true|false', 'boolean', parseSwitch),
  choices: ['true', 'false'],
};

export const ID: Parameter<number> = {
  ...oneWord('#ID', 'number', (text) => (/^#?\d+$/.test(text) ? Number(text.replace('#', '')) : undefined)),
  write: (id) => `#${id}`,
};

export function parsePoint(text: string): Vec3 | undefined {
  const [x, y, z, ...more] = text.split(',').map((part) => parseNumber(part.trim()));
  return x === undefined || y === undefined || z === undefined || more.length > 0 ? undefined : [x, y, z];
}

export const POINT: Parameter<Vec3> = {
  ...oneWord('X,Y,Z', 'Point', parsePoint),
  fault: (point) => (point.every((value) => Math.abs(value) < 1e6) ? undefined : 'three numbers in Å'),
};

export const ATOMS: Parameter<AtomsArgument> = {
  form: 'ATOMS',
  type: 'string',
  optional: false,
  choices: ['sel', 'all', 'protein', 'nucleic', 'ligand', 'solvent'],
  read(text) {
    // Where no spec begins, the first word is taken, so that the spec's own parser can say what is wrong with it.
    const length = atomSpecLength(text) || firstWord(text).length;
    return { value: text.slice(0, length), length };
  },
  write(atoms) {
    if (typeof atoms !== 'string') throw new Error('Atoms must be given as a spec to be written.');
    const spec = atoms.trim().replace(/\s+/g, ' ');
    return atomSpecLength(spec) === spec.length ? spec : `(${spec})`;
  },
};

export function numberOr<const Word extends string>(
  numeric: Parameter<number>,
  words: readonly Word[],
): Parameter<number | Word> {
  const named = choice(words);
  return {
    ...named,
    form: `${numeric.form}|${named.form}`,
    type: `${numeric.type} | ${named.type}`,
    read: (text) => (named.read(text).value ? named : numeric).read(text),
    fault: (value) => (typeof value === 'number' ? numeric.fault?.(value) : named.fault?.(value)),
  };
}
