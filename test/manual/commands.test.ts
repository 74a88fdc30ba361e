// The tables of docs/commands.md come from the declarations. `npx vitest run manual/commands -u` rewrites them.
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { allowedValues, SETTINGS } from '../../src/simulation/settings';
import { COMMANDS } from '../../src/workbench/commands';
import { usage } from '../../src/workbench/commands/syntax';

const PAGE = 'docs/commands.md';
const page = readFileSync(PAGE, 'utf8');

const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => [row(head), row(head.map(() => '---')), ...rows.map(row)].join('\n');

it('the manual lists every command and setting as it is declared', async () => {
  const commands = Object.entries(COMMANDS).map(
    ([name, syntax]) => `- \`${usage(name, syntax)}\`  \n  ${syntax.summary}`,
  );
  const settings = Object.entries(SETTINGS).map(([name, setting]) => [
    `\`${name}\``,
    setting.default,
    allowedValues(setting),
    setting.help,
  ]);
  const written = page.slice(0, page.indexOf('## Commands'));
  const text = `${written}## Commands\n\n${commands.join('\n')}\n\n## Settings\n\n${table(['Name', 'Default', 'Values', 'Meaning'], settings)}\n`;
  await expect(await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(
    `../../${PAGE}`,
  );
});
