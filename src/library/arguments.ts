// Checks what a script passes. Plain JavaScript can pass anything, and none of it may be misread or ignored.
import { inspect } from 'node:util';
import { UserError } from '../base/errors';
import { COMMANDS, type CommandName } from '../workbench/commands';
import type { Syntax } from '../workbench/commands/command';
import { inQuotes, type Parameter } from '../workbench/commands/parameters';
import { usage } from '../workbench/commands/syntax';

const refusal = (name: string, type: string, value: unknown): string =>
  `${name} must be of the type ${type}, and is ${inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 40 })}.`;

export function checkType(name: string, value: unknown, type: string): void {
  const actual = value instanceof Uint8Array ? 'Uint8Array' : value === null ? 'null' : typeof value;
  if (actual !== type) throw new UserError(refusal(name, type, value));
}

export function checkOptions(name: string, options: object, types: Readonly<Record<string, string>>): void {
  checkType(`The options of ${name}`, options, 'object');
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, key)) throw new UserError(`${name} takes no ${key}.`);
    if (value !== undefined) checkType(key, value, types[key]);
  }
}

/** Undefined if it will not do. Reading it as it would be typed leaves a command with one grammar. */
function readValue(parameter: Parameter<unknown, boolean>, value: unknown): unknown {
  const types = parameter.type.split(' | ');
  if (types.includes('string')) return types.includes(typeof value) ? String(value) : undefined;
  return parameter.read(inQuotes(String(value))).value;
}

/** A script's arguments in the form that the workbench takes. */
export function commandArguments(name: string, args: object): Record<string, unknown> {
  if (!Object.hasOwn(COMMANDS, name)) throw new UserError(`'${name}' is not a command.`);
  checkType(`The arguments of ${name}`, args, 'object');
  const syntax: Syntax = COMMANDS[name as CommandName];
  const parameters = { ...syntax.positional, ...syntax.keywords };
  const given = Object.entries(args).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([key, value]) => {
      const names = Object.keys(parameters).join(', ') || 'no arguments';
      if (!Object.hasOwn(parameters, key)) throw new UserError(`${name} takes no ${key}. It takes ${names}.`);
      const read = readValue(parameters[key], value);
      if (read !== undefined) return [key, read];
      throw new UserError(`${refusal(key, parameters[key].type, value)} Usage: ${usage(name, syntax)}`);
    }),
  );
}
