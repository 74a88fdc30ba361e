// Installs Pliant as a user would, outside the checkout, and tries what was installed.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from '@playwright/test';
import { expect } from 'vitest';
import playwright from '../../playwright.config';
import { BENT, HAIRPIN } from '../support/hairpin';
import { rmsdInPlace, structureIn } from '../support/rmsd';

/** Without the checkout's own tools, which `npm test` puts on the path. */
const env = {
  ...process.env,
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith('.bin'))
    .join(delimiter),
};

export const runIn = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;

/** Into a new, empty folder within `parent`, which then gets a bent model and the map of the true one. */
export async function install(parent, source, kind) {
  const folder = mkdtempSync(join(parent, `${kind} é-`));
  await runIn(
    folder,
    'npm',
    'install',
    source,
    '--prefix',
    folder,
    '--no-audit',
    '--prefer-offline',
    ...(kind === 'global' ? ['-g'] : []),
  );
  const modules = join(folder, kind === 'global' ? 'lib' : '', 'node_modules');
  const pliant = kind === 'global' ? join(folder, 'bin/pliant') : join(modules, '.bin/pliant');
  writeFileSync(join(folder, 'model.pdb'), BENT);
  writeFileSync(join(folder, 'true.pdb'), HAIRPIN);
  await runIn(folder, pliant, 'run', '-c', 'open true.pdb; molmap #1 2.5 bFactor 40; save map.mrc');
  return { folder, modules, pliant };
}

export async function expectToServe({ folder, pliant }) {
  const server = spawn(pliant, ['model.pdb', '--port', '0'], { cwd: folder, env });
  const starting = Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  let browser;
  try {
    const said = String(await starting);
    expect(said).toMatch(/^Pliant is at http:/);
    const [address] = /http:\S+/.exec(said);
    browser = await chromium.launch(playwright.use.launchOptions);
    const page = await browser.newPage();
    page.setDefaultTimeout(playwright.use.actionTimeout);
    await page.goto(address);
    await page.getByRole('heading', { name: 'model.pdb' }).waitFor();
    const { files } = JSON.parse(await page.locator('#pliant-release').textContent());
    expect(files).toEqual(expect.arrayContaining(['demos/crystal.mtz', 'licences/LGPL-3.txt']));
    for (const file of files) expect((await fetch(address + file, { method: 'HEAD' })).status, file).toBe(200);
  } finally {
    server.kill();
    await browser?.close();
  }
}

export async function expectToWork(installed) {
  const { folder, modules, pliant } = installed;
  const packages = (path) => readdirSync(path).filter((name) => !name.startsWith('.'));
  expect(packages(modules)).toEqual(['pliant']);
  expect(packages(join(modules, 'pliant'))).not.toContain('node_modules');
  expect(readFileSync(join(modules, 'pliant/LICENSE'), 'utf8')).toContain('MIT');

  await runIn(folder, pliant, 'fit', 'model.pdb', 'map.mrc', '-o', 'fitted.pdb', '--threads', '1');
  const [fitted, truth] = await Promise.all(['fitted.pdb', 'true.pdb'].map((name) => structureIn(join(folder, name))));
  expect(rmsdInPlace(fitted, truth).alpha).toBeLessThan(0.5);
  await expectToServe(installed);
}
