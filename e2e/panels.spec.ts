// The panels' controls, and that the picture follows them.
import { expect, type Page } from '@playwright/test';
import { SETTINGS } from '../src/simulation/settings';
import { atomsOfPdb, test } from './workbench-page';

/** How many pixels near the view's centre are clearly blue, red and green, as the screen shows them. */
async function colourCounts(page: Page) {
  const view = (await page.getByRole('application').boundingBox())!;
  const picture = await page.screenshot({ clip: { ...view, y: view.y + 60, height: view.height - 120 } });
  return page.evaluate(async (base64) => {
    const bitmap = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d')!;
    context.drawImage(bitmap, 0, 0);
    const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
    const counts = { red: 0, green: 0, blue: 0 };
    for (let at = 0; at < data.length; at += 4) {
      (['red', 'green', 'blue'] as const).forEach((name, k) => {
        if (data[at + k] > Math.max(data[at + ((k + 1) % 3)], data[at + ((k + 2) % 3)]) + 15) counts[name]++;
      });
    }
    return counts;
  }, picture.toString('base64'));
}

test.beforeEach(({ app }) => app.openDemo());

test('maps are drawn as their controls say', async ({ app, page }) => {
  const count = async (colour: 'red' | 'green' | 'blue') => (await app.settled(), (await colourCounts(page))[colour]);
  const card = page.getByRole('article', { name: 'crystal.mtz 2mFo−DFc' });
  await app.button('Hide #1').click();
  await expect(app.button('Show #1')).toBeVisible();
  const full = await count('blue');
  expect(full).toBeGreaterThan(10_000);
  expect(Math.min(await count('red'), await count('green'))).toBeGreaterThan(30);

  await page.keyboard.press('+');
  await expect(card.getByRole('textbox', { name: 'Contour' })).toHaveValue('1.60');
  await card.getByRole('textbox', { name: 'Contour' }).fill('4');
  await page.keyboard.press('Enter');
  await expect.poll(() => count('blue')).toBeLessThan(0.7 * full);

  await app.type('volume #2 sigma 1.5; select :50');
  await card.getByRole('radio', { name: 'Surface' }).click();
  await expect.poll(() => count('blue')).toBeGreaterThan(0.7 * full);
  await card.getByRole('radio', { name: 'Mask' }).click();
  await expect.poll(() => count('blue')).toBeLessThan(0.2 * full);
  expect(await count('blue')).toBeGreaterThan(300);

  await app.button('Close #2').click();
  await app.button('Hide #3').click();
  await expect.poll(() => colourCounts(page)).toMatchObject({ red: 0, green: 0 });
  expect(await count('blue')).toBeLessThan(100);
});

test('a setting is changed, refused and reset', async ({ app, page }) => {
  await app.button('More settings').click();
  const friction = page.getByRole('textbox', { name: 'Friction' });
  await friction.fill('12');
  await friction.press('Enter');
  await app.type('set friction');
  await expect(app.lastMessage).toContainText('friction is 12');
  await friction.fill('-1');
  await friction.press('Enter');
  await expect(page.getByRole('alert')).toContainText('from 0 to 200');
  await expect(friction).toHaveValue('12');
  await app.button('Reset friction to 5').click();
  await expect(friction).toHaveValue('5');

  await app.type('set coarse true; set cutoff 12; set timeStep 2');
  for (const { label, ...setting } of Object.values(SETTINGS)) {
    const control = page.getByRole('tabpanel').getByLabel(label, { exact: true });
    await expect(control.locator('..')).toContainText('unit' in setting ? setting.unit.replace(/^1/, '') : label);
  }
  await app.button('Reset all settings').click();
  await expect(page.getByRole('textbox', { name: 'Time step' })).toHaveValue('auto');
  await expect(app.button(/^Reset .* to /)).toHaveCount(0);
});

test("a histidine's protonation is chosen, and added atoms are saved only on request", async ({ app, page }) => {
  await page.getByRole('tab', { name: 'Chemistry' }).click();
  await app.button(/^A 73 HIS/).click();
  await page.getByRole('combobox', { name: 'Protonation' }).selectOption('HIP');
  await expect(page.getByRole('article', { name: 'This residue' })).toContainText('charge +1');
  const names = async (addedAtoms: boolean) => [
    ...atomsOfPdb((await app.save('PDB', { addedAtoms })).buffer.toString()).keys(),
  ];
  expect(await names(true)).toEqual(expect.arrayContaining(['A 73 HIS HD1', 'A 73 HIS HE2']));
  expect(await names(false)).not.toContain('A 73 HIS HD1');
});

test('the theme is remembered, and ? lists the keys', async ({ app, page }) => {
  await app.button('Use the dark theme').click();
  await page.reload();
  await expect(app.button('Use the light theme')).toBeVisible();
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Next residue');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
});
