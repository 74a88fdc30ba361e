// Reads a steered fit's YAML file, and names everything that is wrong with it at once.
import * as v from 'valibot';
import { isMap, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import { fileError, messageOf, UserError } from '../../base/errors';
import { nearestWord } from '../../base/nearest-word';
import { decodeText } from '../text';
import { CONFIG_SCHEMA, PERIODIC_METHODS, type FitConfig } from './config-schema';

const MAX_BYTES = 1e6;

interface Fault {
  readonly path: readonly string[];
  readonly text: string;
  /** The key that a misspelt one stands for. */
  readonly meant?: string;
}

interface Schema {
  readonly type: string;
  readonly wrapped?: Schema;
  readonly entries?: Readonly<Record<string, Schema>>;
}

const entriesOf = (schema: Schema): Schema['entries'] => (schema.wrapped ?? schema).entries;
const isSection = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function allPaths(schema: Schema): string[][] {
  return Object.entries(entriesOf(schema) ?? {}).flatMap(([key, inner]) => [
    [key],
    ...allPaths(inner).map((path) => [key, ...path]),
  ]);
}

function unknownKeys(schema: Schema, value: unknown, parent: readonly string[]): Fault[] {
  const entries = entriesOf(schema);
  if (!entries || !isSection(value)) return [];
  return Object.entries(value).flatMap(([key, inner]): Fault[] => {
    const path = [...parent, key];
    if (Object.hasOwn(entries, key)) return unknownKeys(entries[key], inner, path);
    const problem = `'${key}' is not a key${parent.length > 0 ? ` of ${parent.join('.')}` : ''}.`;
    const home = allPaths(CONFIG_SCHEMA).find((other) => other.at(-1) === key);
    if (home) {
      const place = home.length > 1 ? `under ${home.slice(0, -1).join('.')}` : 'at the top, with no indent';
      return [{ path, text: `${problem} It belongs ${place}.`, meant: home.join('.') }];
    }
    const nearest = nearestWord(key, Object.keys(entries));
    if (!nearest) return [{ path, text: `${problem} The keys there are ${Object.keys(entries).join(', ')}.` }];
    return [{ path, text: `${problem} Did you mean '${nearest}'?`, meant: [...parent, nearest].join('.') }];
  });
}

function faultOf({ path: steps, input, message }: v.BaseIssue<unknown>): Fault {
  const path = steps?.map(({ key }) => String(key)) ?? [];
  const name = path.join('.');
  if (input === undefined) return { path, text: `${name} is missing.` };
  const isPlain = typeof input === 'string' || typeof input === 'number' || typeof input === 'boolean';
  const given = input === null ? ', and it is empty' : isPlain ? `, and not '${String(input).slice(0, 60)}'` : '';
  return { path, text: `${name} must be ${message}${given}.` };
}

function periodicMethod(value: unknown): Fault[] {
  const path = ['projector_params', 'md_params', 'nonbonded_method'];
  const given = path.reduce((inner, key) => (isSection(inner) ? inner[key] : undefined), value);
  const method = PERIODIC_METHODS.find(
    (name) => typeof given === 'string' && name.toLowerCase() === given.trim().toLowerCase(),
  );
  const text = `nonbonded_method ${method} needs a periodic box, which Pliant does not simulate. Use CutoffNonPeriodic or NoCutoff, on a model with no bulk water.`;
  return method ? [{ path, text }] : [];
}

function offsetOf(document: Document, path: readonly string[]): number | undefined {
  const parent = document.getIn(path.slice(0, -1), true);
  const keys = isMap(parent) ? parent.items.map(({ key }) => key).filter(isScalar) : [];
  return keys.find(({ value }) => String(value) === path.at(-1))?.range?.[0];
}

export function readFitConfig(bytes: Uint8Array, fileName: string, codePage?: string): FitConfig {
  if (bytes.length > MAX_BYTES) throw fileError(fileName, 'it is over 1 MB, too large to be a configuration.');
  const lineCounter = new LineCounter();
  // Text copied from a web page may be indented with spaces that do not break.
  const text = decodeText(bytes, codePage).replaceAll('\u00a0', ' ');
  const document = parseDocument(text, { version: '1.1', lineCounter, prettyErrors: false });
  const lineAt = (offset?: number): number | undefined =>
    offset === undefined ? undefined : lineCounter.linePos(offset).line;
  const error = document.errors.at(0);
  if (error) throw fileError(fileName, `this is not valid YAML. ${error.message}.`, lineAt(error.pos[0]));
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    throw fileError(fileName, `this is not valid YAML. ${messageOf(cause)}.`);
  }
  if (!isSection(value)) throw fileError(fileName, 'it has no keys, such as path_to_atomic_model.');

  const unknown = unknownKeys(CONFIG_SCHEMA, value, []);
  const result = v.safeParse(CONFIG_SCHEMA, value);
  const invalid = (result.issues ?? [])
    .map(faultOf)
    .filter(({ path }) => !unknown.some(({ meant }) => meant === path.join('.')));
  const faults = [...unknown, ...invalid, ...periodicMethod(value)];
  if (result.success && faults.length === 0) return result.output;
  throw new UserError(
    faults.map(({ path, text }) => fileError(fileName, text, lineAt(offsetOf(document, path))).message).join('\n'),
  );
}
