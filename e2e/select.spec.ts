// Selecting, and getting about.
import { expect } from '@playwright/test';
import { apart, test, type WorkbenchPage } from './workbench-page';

async function clickAtom(app: WorkbenchPage, label: string, keys: string[] = [], clickCount = 1) {
  const { keyboard, mouse } = app.page;
  const { x, y, exposed } = await app.atom(label);
  expect(exposed).toBe(true);
  for (const key of keys) await keyboard.down(key);
  await mouse.click(x, y, { clickCount });
  for (const key of keys) await keyboard.up(key);
}

test.beforeEach(({ app }) => app.openDemo());

test('the mouse selects atoms, residues and ranges, and centres', async ({ app, page }) => {
  await app.visitMethionine();
  await clickAtom(app, 'A 62 MET SD', ['Control']);
  await expect.poll(() => app.selected()).toEqual(['A 62 MET SD']);
  await clickAtom(app, 'A 62 MET CB', ['Control', 'Shift']);
  await expect.poll(() => app.selected()).toEqual(['A 62 MET CB', 'A 62 MET SD']);
  await clickAtom(app, 'A 62 MET SD', ['Control', 'Shift']);
  await expect.poll(() => app.selected()).toEqual(['A 62 MET CB']);
  await clickAtom(app, 'A 62 MET CE', ['Control'], 2);
  await expect.poll(() => app.selected()).toContain('A 62 MET N');
  expect(await app.selectedResidues()).toEqual([62]);

  const inSight = await page.evaluate(() =>
    ['N', 'CA', 'C', 'O', 'CB'].map((name) => `A 61 ILE ${name}`).find((label) => pliant.atom(label)?.exposed),
  );
  await clickAtom(app, inSight!, ['Control', 'Alt']);
  await expect.poll(() => app.selectedResidues()).toEqual([61, 62]);
  await page.keyboard.press('Escape');
  await expect.poll(() => app.selected()).toEqual([]);

  const { x, y, position } = await app.atom('A 62 MET SD');
  await page.mouse.move(x, y);
  await expect(page.getByText(/^A 62 MET SD/)).toBeVisible();
  await clickAtom(app, 'A 62 MET SD');
  await expect.poll(() => page.evaluate(() => pliant.centre())).toEqual(position);
});

test('the strip goes to residues and selects ranges, and Space steps along', async ({ app, page }) => {
  await page.getByTitle('A 30 PRO').click();
  await expect(app.status).toContainText('A 30 PRO');
  await page.keyboard.press('Space');
  await page.keyboard.press('Space');
  await page.keyboard.press('Shift+Space');
  await expect(app.status).toContainText('A 31 LYS');
  await app.settled();
  expect(apart(await page.evaluate(() => pliant.centre()), (await app.atom('A 31 LYS CB')).position)).toBeLessThan(2);
  expect(await app.selected()).toEqual([]);

  await page.getByTitle('A 44 GLN').hover();
  await page.mouse.down();
  await page.getByTitle('A 41 VAL').hover();
  await page.mouse.up();
  await expect.poll(() => app.selectedResidues()).toEqual([41, 42, 43, 44]);
  await expect(app.status).toContainText('4 residues selected');
});

test('the command line selects by spec, completes, remembers and explains', async ({ app, page }) => {
  await page.keyboard.press('/');
  await page.keyboard.type('sele');
  await expect(page.getByRole('group', { name: 'Completions' })).toContainText('subtract');
  await page.keyboard.press('Tab');
  await expect(app.commandLine).toHaveValue('select');
  await page.keyboard.type(' /A:20-21@CA');
  await page.keyboard.press('Enter');
  await expect.poll(() => app.selected()).toEqual(['A 20 PRO CA', 'A 21 ALA CA']);
  await page.keyboard.press('ArrowUp');
  await expect(app.commandLine).toHaveValue('select /A:20-21@CA');

  await app.type('select :9999');
  await expect(page.getByRole('alert')).toContainText('No atoms match :9999');
  expect(await app.selectedResidues()).toEqual([20, 21]);
  await app.type('help');
  await expect(page.getByRole('log')).toContainText('sim start [ATOMS]');

  await page.goto('/');
  await app.commandLine.press('ArrowUp');
  await expect(app.commandLine).toHaveValue('help');
  await app.commandLine.press('ArrowUp');
  await expect(app.commandLine).toHaveValue('select :9999');
});
