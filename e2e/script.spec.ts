// The log as a script, and names that must stay names all the way through it.
import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import Papa from 'papaparse';
import { apart, atomsOfPdb, demoFile, test, type WorkbenchPage } from './workbench-page';

const SULFUR = 'A 62 MET SD';

async function downloaded({ page }: WorkbenchPage, ask: () => Promise<void>) {
  const downloading = page.waitForEvent('download');
  await ask();
  return readFile(await (await downloading).path(), 'utf8');
}

/** Runs the page's log in the test's own folder. */
async function replay(app: WorkbenchPage) {
  const script = await downloaded(app, () => app.button('Save the log as a script').click());
  await writeFile(test.info().outputPath('log.txt'), script);
  const args = [resolve('dist/cli/pliant.js'), 'run', 'log.txt', '--threads', '1'];
  await promisify(execFile)(process.execPath, args, { cwd: test.info().outputDir });
  return script;
}

test('what was done with the mouse replays under pliant run', async ({ app }) => {
  await app.openDemo();
  await app.type('crystal live false');
  await app.simulateMethionine();
  const start = (await app.atom(SULFUR)).position;
  const release = await app.drag(SULFUR, [90, 0]);
  await app.type('restrain pin :62@SD');
  await expect(app.lastMessage).toContainText('in');
  await release();
  await app.button('Stop').click();
  const { name, buffer } = await app.save('PDB');
  const script = await replay(app);
  expect(script).toMatch(/\nsim steps \d+\n(.*\n)*tug #1\/A:62@SD to \S+ grip #1\/A:62@SD\n/);
  const [there, here] = [await readFile(test.info().outputPath(name)), buffer].map((bytes) =>
    atomsOfPdb(bytes.toString()).get(SULFUR)!,
  );
  expect(apart(there, start)).toBeGreaterThan(0.5);
  expect(apart(there, here)).toBeLessThan(1);
});

test('names stay text in the page, the report, tables and the script', async ({ app, page }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const [name, chain] = [`=1+1"; demo crystal; '${markup}.cif`, `=A1${markup}`];
  await page.goto('/');
  const cif = await downloaded(app, async () => {
    const text = (await readFile(demoFile('crystal.pdb'), 'utf8')).split('\n');
    const atoms = text.filter((line) => line.startsWith('ATOM') && Number(line.slice(22, 26)) < 30).join('\n');
    await app.pick({
      name: 'plain.pdb',
      mimeType: 'text/plain',
      buffer: Buffer.from(`TITLE     ${markup}\n${atoms}\n`),
    });
    await expect(app.items).toHaveCount(1);
    await app.type('refine randomize xyz 0.4 seed 1; save plain.cif');
  });
  const renamed = cif.replace(/^ATOM.*/gm, (line) => line.replace(/ A (?=.*$)/g, ` '${chain}' `));
  await writeFile(test.info().outputPath(name), renamed);
  page.on('dialog', (dialog) => void dialog.accept());
  await page.reload();
  await app.pick(test.info().outputPath(name));
  await expect(app.items).toHaveText([name]);
  await app.type(`sim checkpoint "${markup}"; validate`);
  await expect(page.getByRole('log')).toContainText(`Saved '${markup}'.`);
  await page.keyboard.press('Space');
  await expect(app.status).toContainText(chain);
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await expect(page.locator('img[src="x"]')).toHaveCount(0);
  }
  await page.getByRole('tab', { name: 'Validate' }).click();

  const tables = ['validate save t.csv', 'validate save t.csv table problems', 'component find; component save t.csv'];
  for (const line of tables) {
    const cells = Papa.parse<string[]>(await downloaded(app, () => app.type(line))).data.flat();
    expect(cells.filter((cell) => cell.includes(markup)).length, line).toBeGreaterThan(0);
    expect(
      cells.filter((cell) => /^[=+@]/.test(cell)),
      line,
    ).toEqual([]);
  }
  const html = await downloaded(app, () => app.type('validate save report.html'));
  const report = await page.evaluate((text) => {
    const { body, images, scripts } = new DOMParser().parseFromString(text, 'text/html');
    return { text: body.textContent, elements: images.length + scripts.length };
  }, html);
  expect([report.text?.includes(name), report.text?.includes(chain), report.elements]).toEqual([true, true, 0]);

  await replay(app);
  expect(await readFile(test.info().outputPath('report.html'), 'utf8')).toBe(html);
});
