// An axe scan of every screen in both themes, with all of its rules, and a walk through the page by keyboard.
import { readFile } from 'node:fs/promises';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { demoFile, test } from './workbench-page';

const TABS = ['Simulate', 'Validate', 'Restrain', 'Build', 'Fit', 'Chemistry'];

async function scan(page: Page, what: string, within = 'html') {
  for (const theme of ['dark', 'light']) {
    await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
    // Legacy mode spares the blank page that axe opens to join the results of frames, of which there are none.
    const { violations, passes } = await new AxeBuilder({ page })
      .setLegacyMode()
      .include(within)
      .options({ resultTypes: ['violations'] })
      .analyze();
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
    expect.soft(serious, `${what}, ${theme}`).toEqual([]);
  }
}

async function openTab(page: Page, name: string) {
  await page.getByRole('tab', { name }).click();
  const folded = page.getByRole('tabpanel').locator('.fold[aria-expanded=false], details:not([open]) > summary');
  while ((await folded.count()) > 0) await folded.first().dispatchEvent('click');
}

async function scanPopup(page: Page, what: string, role: 'dialog' | 'menu') {
  await expect(page.getByRole(role)).toBeVisible();
  await scan(page, what, `[role=${role}]`);
  await page.keyboard.press('Escape');
  await expect(page.getByRole(role)).toBeHidden();
}

/** Tabs once round the page. Returns the controls that were passed over, and those that looked no different in focus. */
async function tabRound(page: Page) {
  const walk = await page.evaluateHandle(() => {
    const look = (element: Element) =>
      [element, element.parentElement!].flatMap((each) =>
        [null, '::after'].map((part) => {
          const { outlineStyle, outlineWidth, borderColor, boxShadow } = getComputedStyle(each, part);
          return [outlineStyle !== 'none' && outlineWidth, borderColor, boxShadow].join();
        }),
      );
    (document.activeElement as HTMLElement).blur();
    const controls = [...document.querySelectorAll('button, input, select, summary, a, [tabindex="0"]')].filter(
      (each) => each.checkVisibility() && !each.closest(':disabled, [inert]'),
    );
    const before = new Map(controls.map((each) => [each, look(each).join()]));
    const state = { controls, reached: new Set<Element>(), unmarked: [] as string[] };
    addEventListener('keyup', () => {
      const element = document.activeElement!;
      // A group passes the focus on to one of its members a moment later.
      if (element.matches('.segments, [role=tablist]')) return void state.reached.add(element);
      state.reached.add(element);
      if (before.get(element) === look(element).join()) state.unmarked.push(element.outerHTML);
    });
    return state;
  });
  const stops = await walk.evaluate(({ controls }) => controls.length);
  for (let stop = 0; stop < stops; stop++) await page.keyboard.press('Tab');
  return walk.evaluate(({ controls, reached, unmarked }) => {
    // The arrow keys move within these, so one stop serves for each.
    const groupOf = (element: Element) => element.closest('.segments, [role=tablist]') ?? element;
    const groups = new Set([...reached].map(groupOf));
    return { missed: controls.filter((each) => !groups.has(groupOf(each))).map((each) => each.outerHTML), unmarked };
  });
}

test('axe finds nothing serious, and the keyboard reaches every control', async ({ app, page }) => {
  await page.goto('/');
  await expect(app.button(/^Take the guided tour/)).toBeVisible();
  await scan(page, 'the first screen');
  await page.keyboard.press('?');
  await scanPopup(page, 'the keys', 'dialog');
  await app.button('More ways to open').click();
  await scanPopup(page, 'the Open menu', 'menu');
  await app.button('More ways to open').click();
  await page.getByRole('menuitem', { name: 'By id' }).click();
  await scanPopup(page, 'opening by id', 'dialog');
  const reflections = (await readFile(demoFile('crystal.mtz'), 'latin1')).replace(/(COLUMN \w*)WT /g, '$1XX ');
  await app.pick({
    name: 'odd.mtz',
    mimeType: 'text/plain',
    buffer: Buffer.from(reflections.replace('COLUMN FP ', 'COLUMN FX '), 'latin1'),
  });
  await scanPopup(page, 'choosing columns', 'dialog');
  await page.reload();

  await app.type(
    'demo cryo-em; demo crystal; restrain pin #3:62@SD; restrain helix #3:50-56; sim checkpoint; validate',
  );
  await expect(app.lastMessage.or(page.getByRole('log')).filter({ hasText: /clashscore/i })).toBeVisible();
  await app.visitMethionine();
  for (const name of TABS) {
    await openTab(page, name);
    await scan(page, `the ${name} tab`, '[role=tabpanel]');
  }
  await openTab(page, 'Build');
  expect(await tabRound(page)).toEqual({ missed: [], unmarked: [] });

  await app.button('Save').click();
  await scanPopup(page, 'saving', 'dialog');
  await app.button('More checkpoint choices').click();
  await page.getByRole('menuitem').click();
  await scanPopup(page, 'naming a checkpoint', 'dialog');

  await page.getByRole('tab', { name: 'Simulate' }).click();
  await app.button('Take the guided tour').click();
  await app.type('sim start #3:62; sim steps 20; sim pause; select :9999');
  await openTab(page, 'Validate');
  await page.getByRole('alert').hover();
  await scan(page, 'the whole page, with the tour, a simulation and an error');
});
