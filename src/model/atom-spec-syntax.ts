// The grammar of atom specs, such as `#1/A:10-20@CA & ~solvent`: text becomes a tree.
import { UserError } from '../base/errors';
import { elementFromSymbol, elementSymbol } from './elements';

/** From the top down: model, chain, residue and atom. */
export const LEVELS = ['#', '/', ':', '@'] as const;
export type Level = (typeof LEVELS)[number];

// prettier-ignore
export const KEYWORDS = [
  'all', 'sel', 'protein', 'nucleic', 'nucleic-acid', 'solvent', 'water', 'ions', 'ligand', 'main', 'backbone',
  'mainchain', 'sidechain', 'sideonly',
] as const;
export type Keyword = (typeof KEYWORDS)[number];

export type Comparison = '<' | '<=' | '>' | '>=' | '=' | '!=';

/** The comma-separated items at each level. A level that is left out matches everything. */
export type Path = Readonly<Partial<Record<Level, readonly string[]>>>;

export type AtomSpec =
  | { readonly kind: 'paths'; readonly paths: readonly Path[] }
  | { readonly kind: 'keyword'; readonly keyword: Keyword }
  | { readonly kind: 'element'; readonly element: number }
  | {
      readonly kind: 'value';
      readonly column: 'bFactor' | 'occupancy';
      readonly test: Comparison;
      readonly value: number;
    }
  /** Ranges of places in the model's list of atoms, from 0 and with both ends included. */
  | { readonly kind: 'index'; readonly ranges: readonly (readonly [number, number])[] }
  | { readonly kind: 'not'; readonly operand: AtomSpec }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly AtomSpec[] }
  /** `radius` is in Å. */
  | { readonly kind: 'zone'; readonly around: AtomSpec; readonly level: Level; readonly radius: number };

export const MODEL_RANGE = /^(\d+|start|\*)(?:-(\d+|end|\*))?$/i;
export const RESIDUE_RANGE = /^(?:(-?\d+)([a-z]?)|start|\*)-(?:(-?\d+)([a-z]?)|end|\*)$/i;

const MAX_DEPTH = 100;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)/y;
const WORD = /[A-Za-z][\w-]*/y;
const ITEM = /[^\s,#/:@&|~()<>=;]+/y;
const ITEM_EXPECTED: Readonly<Record<Level, string>> = {
  '#': 'a model number',
  '/': 'a chain id',
  ':': 'a residue number, range or name',
  '@': 'an atom name',
};

function namedSpec(word: string): AtomSpec | undefined {
  const keyword = KEYWORDS.find((known) => known === word.toLowerCase());
  if (keyword) return { kind: 'keyword', keyword };
  // The exact case is needed, so that CA is not silently taken for calcium.
  const element = elementFromSymbol(word);
  return element && elementSymbol(element) === word ? { kind: 'element', element } : undefined;
}

function itemFault(level: Level, item: string): string | undefined {
  if (level === '#' && !MODEL_RANGE.test(item)) return 'expected a model number';
  if (level !== ':' || !/^(-?\d+[a-z]?|start|\*)-|^-(?!\d+[a-z]?$)/i.test(item)) return undefined;
  const range = RESIDUE_RANGE.exec(item);
  if (!range) return 'expected a range such as 10-20';
  return Number(range[1]) > Number(range[3]) ? 'this range runs backwards' : undefined;
}

class Parser {
  position = 0;
  private depth = 0;

  /** With `isPrefix`, a space before a level that is not deeper than the last one ends the spec. */
  constructor(
    private readonly text: string,
    private readonly isPrefix: boolean,
  ) {}

  fail(cause: string, position = this.position): never {
    const rest = this.text.slice(position).trim();
    const place = rest ? `at '${rest}' (character ${this.text.indexOf(rest, position) + 1})` : 'at the end';
    throw new UserError(`In the atom spec '${this.text}', ${place}: ${cause}.`);
  }

  /** Moves past a match of the sticky pattern. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  union(): AtomSpec {
    const operands = [this.intersection()];
    while (this.take(/\s*\|/y)) operands.push(this.intersection());
    return operands.length > 1 ? { kind: 'or', operands } : operands[0];
  }

  private intersection(): AtomSpec {
    const operands = [this.term()];
    while (this.take(/\s*&/y)) operands.push(this.term());
    return operands.length > 1 ? { kind: 'and', operands } : operands[0];
  }

  private term(): AtomSpec {
    if (++this.depth > MAX_DEPTH) this.fail('this is nested too deeply');
    this.take(/\s*/y);
    const term: AtomSpec = this.take(/~/y) ? { kind: 'not', operand: this.term() } : this.zone(this.primary());
    this.depth--;
    return term;
  }

  private zone(around: AtomSpec): AtomSpec {
    const operator = this.take(/\s*([#/:@])([<>])=?\s*/y);
    if (!operator) return around;
    const start = this.position;
    const radius = Number(this.take(NUMBER)?.[0]);
    if (!(radius >= 0)) this.fail('expected a distance in Å', start);
    const zone: AtomSpec = { kind: 'zone', around, level: operator[1] as Level, radius };
    return operator[2] === '<' ? zone : { kind: 'not', operand: zone };
  }

  private primary(): AtomSpec {
    const start = this.position;
    if (this.take(/\(/y)) {
      const inner = this.union();
      return this.take(/\s*\)/y) ? inner : this.fail("expected ')'");
    }
    if (this.take(/@@index=/iy)) return this.indices();
    if (this.take(/@@/y)) return this.valueTest();
    if (this.take(/[#/:@][<>]/y)) this.fail('a zone needs atoms before it, as in sel :<5', start);
    const paths = this.paths();
    if (paths.length > 0) return { kind: 'paths', paths };
    const word = this.take(WORD)?.[0];
    if (!word) this.fail('expected #model, /chain, :residue, @atom or a word such as protein');
    const advice = `Write :${word} for a residue name or @${word} for an atom name`;
    return namedSpec(word) ?? this.fail(`'${word}' is no keyword or element symbol. ${advice}`, start);
  }

  private indices(): AtomSpec {
    const ranges: [number, number][] = [];
    do {
      const [, first, last = first] = this.take(/(\d+)(?:-(\d+))?/y) ?? this.fail('expected indices such as 3,10-20');
      ranges.push([Number(first), Number(last)]);
    } while (this.take(/,/y));
    return { kind: 'index', ranges };
  }

  private valueTest(): AtomSpec {
    const match =
      this.take(/(bfactor|occupancy)\s*(<=|>=|!=|<|>|==?)\s*/iy) ?? this.fail('expected a test such as bfactor>40');
    const value = Number(this.take(NUMBER)?.[0] ?? this.fail('expected a number'));
    const column = match[1].toLowerCase() === 'bfactor' ? 'bFactor' : 'occupancy';
    return { kind: 'value', column, test: match[2].replace('==', '=') as Comparison, value };
  }

  /** A level that is not deeper than the one before starts another path, which shares the levels above it. */
  private paths(): Path[] {
    const paths: Path[] = [];
    let last = -1;
    for (;;) {
      const start = this.position;
      const match = this.take(/(\s*)([#/:@])(?![<>])/y);
      if (!match) return paths;
      const level = match[2] as Level;
      const rank = LEVELS.indexOf(level);
      if (match[1] && rank <= last && this.isPrefix && this.depth === 1) {
        this.position = start;
        return paths;
      }
      const previous = rank > last ? paths.pop() : paths.at(-1);
      const shared = Object.fromEntries(LEVELS.slice(0, rank).map((above) => [above, previous?.[above]]));
      paths.push({ ...shared, [level]: this.items(level) });
      last = rank;
    }
  }

  private items(level: Level): string[] {
    // A slash with nothing after it is the chain with no id.
    if (level === '/' && this.take(/(?=[:@\s&|)]|$)/y)) return [''];
    const items: string[] = [];
    do {
      const start = this.position;
      const item = this.take(ITEM)?.[0] ?? this.fail(`expected ${ITEM_EXPECTED[level]}`);
      const fault = itemFault(level, item);
      if (fault) this.fail(fault, start);
      items.push(item);
    } while (this.take(/,\s*/y));
    return items;
  }
}

/** Throws a `UserError` that points at the fault. */
export function parseAtomSpec(text: string): AtomSpec {
  const parser = new Parser(text, false);
  const spec = parser.union();
  if (!parser.take(/\s*$/y)) parser.fail('expected &, | or the end');
  return spec;
}

/**
 * How much of the rest of a command line is one spec, counting any leading space: 0 if it does not start with one.
 * A faulty spec runs to the end of the faulty word, so that `parseAtomSpec` can say what is wrong with it.
 */
export function atomSpecLength(text: string): number {
  const first = /^\s*(?:[#/:@~(]|([A-Za-z][\w-]*))/.exec(text);
  if (!first || (first[1] && !namedSpec(first[1]))) return 0;
  const parser = new Parser(text, true);
  try {
    parser.union();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  parser.take(/[^\s;]*/y);
  return parser.position;
}
