// Commands as text: splitting a script, reading or writing a line, and describing or completing one.
import { UserError } from '../../base/errors';
import type { Syntax } from './command';
import { firstWord, inQuotes, type Parameter } from './parameters';

type Table = Readonly<Record<string, Syntax>>;

/** The commands of one line. Semicolons part them; a # at the start, or with a space each side, begins a comment. */
export function splitLine(line: string): string[] {
  const commands = [''];
  // A prime, as in O3', opens no quote: only one that begins a word does.
  for (const [piece] of line.matchAll(/"[^"]*"|“[^”]*”|(?<!\S)'[^']*'|(?:^\s*#|\s#(?!\S)).*|./gs)) {
    if (piece === ';') commands.push('');
    else if (piece.length === 1 && (piece !== '#' || line.trim() !== '#')) commands[commands.length - 1] += piece;
    else if (!/^\s*#/.test(piece)) commands[commands.length - 1] += piece;
  }
  return commands.map((text) => text.trim()).filter((text) => text !== '');
}

export function usage(name: string, { positional = {}, keywords = {} }: Syntax): string {
  const shown = (text: string, { optional }: Parameter<unknown, boolean>): string => (optional ? `[${text}]` : text);
  return [
    name,
    ...Object.values(positional).map((parameter) => shown(parameter.form, parameter)),
    ...Object.entries(keywords).map(([keyword, parameter]) => shown(`${keyword} ${parameter.form}`, parameter)),
  ].join(' ');
}

/** The longest command name with which `text` begins, and what follows it. */
function findCommand(text: string, table: Table): { name: string; rest: string } | undefined {
  for (const pattern of [/^\S+\s+\S+/, /^\S+/]) {
    const words = pattern.exec(text)?.[0] ?? '';
    const name = words.toLowerCase().replace(/\s+/, ' ');
    if (Object.hasOwn(table, name)) return { name, rest: text.slice(words.length).trimStart() };
  }
  return undefined;
}

export function parseCommand(text: string, table: Table): { name: string; args: Record<string, unknown> } {
  const found = findCommand(text, table);
  if (!found) {
    const head = firstWord(text).word;
    const family = Object.keys(table).filter((name) => name.startsWith(`${head.toLowerCase()} `));
    throw new UserError(
      family.length > 0
        ? `'${text}' is not a command. Try ${family.join(', ')}.`
        : `'${head}' is not a command. Type help for a list.`,
    );
  }
  const { name } = found;
  const { positional = {}, keywords = {} } = table[name];
  const refuse = (cause: string): UserError => new UserError(`${cause} Usage: ${usage(name, table[name])}`);
  const args: Record<string, unknown> = {};
  let { rest } = found;
  const nextKeyword = (): string | undefined =>
    Object.keys(keywords).find((keyword) => keyword.toLowerCase() === /^\S*/.exec(rest)?.[0].toLowerCase());
  const take = (key: string, parameter: Parameter<unknown, boolean>): void => {
    if (rest === '') throw refuse(`${key} needs a value.`);
    const { value, length } = parameter.read(rest);
    if (value === undefined) throw refuse(`'${rest.slice(0, length)}' will not do for ${key}.`);
    args[key] = value;
    rest = rest.slice(length).trimStart();
  };

  for (const [key, parameter] of Object.entries(positional)) {
    if (rest !== '' && !(parameter.optional && nextKeyword())) take(key, parameter);
  }
  while (rest !== '') {
    const keyword = nextKeyword();
    if (keyword === undefined) throw refuse(`'${rest}' is not understood.`);
    if (keyword in args) throw refuse(`${keyword} is given twice.`);
    rest = rest.slice(keyword.length).trimStart();
    take(keyword, keywords[keyword]);
  }
  return { name, args };
}

/** The line that `parseCommand` reads back as these arguments. Atoms must be specs. Throws if there is no such line. */
export function writeCommand(name: string, table: Table, args: Readonly<Record<string, unknown>>): string {
  const { positional = {}, keywords = {} } = table[name];
  const taken = new Set(Object.keys(keywords).map((keyword) => keyword.toLowerCase()));
  const words = Object.entries({ ...positional, ...keywords }).flatMap(([key, parameter]) => {
    // A value of any other kind has a `write`.
    const given = args[key] as string | number | boolean | number[] | undefined;
    if (given === undefined) return [];
    const [text, isKeyword] = [String(given), Object.hasOwn(keywords, key)];
    const isSyntax =
      !isKeyword && (taken.has(text.toLowerCase()) || Object.hasOwn(table, `${name} ${text.toLowerCase()}`));
    const value =
      parameter.write?.(args[key]) ?? (!isSyntax && /^#?[\w.,:+@%=/-]+$/.test(text) ? text : inQuotes(text));
    return isKeyword ? [key, value] : [value];
  });
  const line = [name, ...words].join(' ');
  // A stray quote in an atom's name could lay a later word's semicolon bare.
  if (splitLine(line)[0] !== line) throw new Error(`${name} cannot be written as one command.`);
  return line;
}

/** Typed callers skip the parser, so every command's arguments pass through here. */
export function checkArguments(name: string, syntax: Syntax, args: Readonly<Record<string, unknown>>): void {
  const parameters = { ...syntax.positional, ...syntax.keywords };
  const refuse = (cause: string): UserError => new UserError(`${cause} Usage: ${usage(name, syntax)}`);
  for (const key of Object.keys(args)) {
    if (!Object.hasOwn(parameters, key)) throw refuse(`${name} takes no ${key}.`);
  }
  for (const [key, parameter] of Object.entries(parameters)) {
    if (args[key] === undefined && !parameter.optional) throw refuse(`${name} needs ${parameter.form}.`);
    const fault = args[key] === undefined ? undefined : parameter.fault?.(args[key]);
    if (fault) throw refuse(`${key} must be ${fault}.`);
  }
}

/** Whole lines that `line` could go on to, by finishing its last word. */
export function completions(line: string, table: Table): string[] {
  const [, earlier, last] = /^(.*;\s*|\s*)(.*)$/s.exec(line) ?? ['', '', line];
  const help = /^help\s+/i.exec(last)?.[0];
  const offers = help ? namesFrom(last.slice(help.length), table).map((name) => help + name) : finishing(last, table);
  return offers.map((offer) => earlier.trimStart() + offer);
}

function namesFrom(start: string, table: Table): string[] {
  return Object.keys(table).filter((name) => name.startsWith(start.toLowerCase()));
}

function finishing(text: string, table: Table): string[] {
  const names = namesFrom(text, table);
  const found = findCommand(text, table);
  if (!found || text.length <= found.name.length) return names;
  const { positional = {}, keywords = {} } = table[found.name];
  const words = found.rest.split(/\s+/);
  const partial = words.pop() ?? '';
  const previous = words.at(-1) ?? '';
  const awaited = Object.hasOwn(keywords, previous) ? keywords[previous] : undefined;
  const inPlace = Object.values(positional).at(words.length);
  const unused = Object.keys(keywords).filter((keyword) => !words.includes(keyword));
  const offers = awaited
    ? (awaited.choices ?? [])
    : [...(inPlace?.choices ?? []), ...(inPlace?.optional === false ? [] : unused)];
  const stem = text.slice(0, text.length - partial.length);
  return [
    ...names,
    ...offers.filter((offer) => offer.toLowerCase().startsWith(partial.toLowerCase())).map((offer) => stem + offer),
  ];
}
