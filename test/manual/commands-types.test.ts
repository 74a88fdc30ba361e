// The library's types of the commands come from their declarations. `npx vitest run manual/commands -u` rewrites them.
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../src/workbench/commands';

const FILE = 'src/library/commands.d.ts';

const parametersOf = ({ positional, keywords }) => Object.entries({ ...positional, ...keywords });

function declaration(name, syntax) {
  const members = parametersOf(syntax).map(([key, { form, type, optional }]) => {
    const unit = /^('|boolean)/.test(type) ? '' : `/** ${form} */\n`;
    return `${unit}readonly ${key}${optional ? '?' : ''}: ${type};`;
  });
  const type = members.length > 0 ? `{\n${members.join('\n')}\n}` : 'Readonly<Record<string, never>>';
  return `/** ${syntax.summary} */\n'${name}': ${type};`;
}

it('the library declares every command as the workbench does', async () => {
  const text = `// The arguments of every command. Generated from their declarations by \`npx vitest run manual/commands -u\`.

    /** x, y and z in Å. */
    export type Point = readonly [number, number, number];

    export interface Commands {
      ${Object.entries(COMMANDS)
        .map((entry) => declaration(...entry))
        .join('\n')}
    }`;
  const formatted = await format(text, { ...(await resolveConfig(FILE)), filepath: FILE });
  await expect(formatted).toMatchFileSnapshot(`../../${FILE}`);
});

it('every command and argument that was released is still there under its name', () => {
  const released = readFileSync('test/fixtures/released-commands.txt', 'utf8').trim().split(/\r?\n/);
  for (const [name, keys] of released.map((line) => line.split(':'))) {
    expect(Object.keys(COMMANDS)).toContain(name);
    const now = parametersOf(COMMANDS[name]).map(([key]) => key);
    expect(now, name).toEqual(expect.arrayContaining(keys.split(' ').filter(Boolean)));
  }
});
