// Checks a command against its declaration, without running it. Each function throws if it does not agree.
import { readFileSync } from 'node:fs';
import { program } from '../../src/cli/program';
import { parseAtomSpec } from '../../src/model/atom-spec';
import { COMMANDS } from '../../src/workbench/commands';
import { ATOMS } from '../../src/workbench/commands/parameters';
import { checkArguments, parseCommand, splitLine, usage } from '../../src/workbench/commands/syntax';

const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
const PLIANT = program('public');
const flagsOf = (command) => ['--help', ...command.options.flatMap(({ long, short }) => [long, short])];

/** Without quotes or a comment. */
export function shellWords(line: string): string[] {
  const words = line.match(/#.*|(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.filter((word) => !word.startsWith('#')).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export const subcommand = (name: string) => PLIANT.commands.find((command) => command.name() === name);

/** The options of any `pliant` in the line, and the name of any npm script. */
export function checkShellLine(line: string): void {
  const script = /\bnpm run ([\w:]+)/.exec(line)?.[1];
  if (script && !(script in scripts)) throw new Error(`There is no script ${script}.`);
  const words = shellWords(/(?<![\w/-])pliant (.*)/.exec(line)?.[1] ?? '');
  const command = subcommand(words[0]);
  if (!command && /^[a-z]+$/.test(words[0] ?? '')) throw new Error(`pliant has no command ${words[0]}.`);
  for (const flag of words.flatMap((word) => /^\[?(--?[a-z][\w-]*)/.exec(word)?.[1] ?? []))
    if (!flagsOf(command ?? PLIANT).includes(flag)) throw new Error(`That command has no option ${flag}.`);
}

export function checkFlag(flag: string): void {
  if (![PLIANT, ...PLIANT.commands].flatMap(flagsOf).includes(flag)) throw new Error(`No command has ${flag}.`);
}

export function checkCommands(line: string): void {
  for (const text of splitLine(line)) {
    const { name, args } = parseCommand(text, COMMANDS);
    checkArguments(name, COMMANDS[name], args);
    const { positional, keywords } = COMMANDS[name];
    for (const [key, { read }] of Object.entries({ ...positional, ...keywords }))
      if (read === ATOMS.read && key in args) parseAtomSpec(args[key]);
  }
}

const NAMES = Object.keys(COMMANDS).sort((a, b) => b.length - a.length);
const KEYWORDS = Object.values(COMMANDS).flatMap(({ keywords = {} }) => Object.entries(keywords));
const PLACEHOLDER = /[[\]…Å]|\w\|\w|(?<![\w:@/,=])(ATOMS?|RESIDUES?|FILE|NAME|N|B|ID|RANK|MEASURE|VALUE|X,Y,Z)\b/;

/** A span that begins like a command may be a whole one, a name, a form with placeholders, or a keyword and its value. */
export function checkCommandSpan(span: string): void {
  const [first, ...rest] = span.split(' ');
  const name = NAMES.find((each) => `${span} `.startsWith(`${each} `));
  const keywords = KEYWORDS.filter(([keyword]) => keyword === first).map(([, parameter]) => parameter);
  const isCommand = NAMES.some((each) => each.split(' ')[0] === first);
  if (!isCommand || rest.length === 0 || span === name) return;
  if (name && PLACEHOLDER.test(span)) {
    const wordsOf = (text: string) => text.match(/(?<![\w.])[a-z]\w*/g);
    const stray = wordsOf(span).find((word) => !wordsOf(usage(name, COMMANDS[name])).includes(word));
    if (stray) throw new Error(`${name} has no ${stray}.`);
    return;
  }
  const value = rest.join(' ');
  if (!keywords.some(({ read }) => read(value).value !== undefined && read(value).length === value.length))
    checkCommands(span);
}
