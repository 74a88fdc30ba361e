// The guided tour, followed as its card tells a newcomer to.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, type Page } from '@playwright/test';
import { apart, atomsOfPdb, demoFile, test } from './workbench-page';

function tourOf(page: Page) {
  const card = page.getByRole('region', { name: 'Guided tour' });
  const prompt = card.getByRole('status');
  const pointed = page.locator('[data-pointed]');
  return {
    card,
    prompt,
    /** Presses the button that stands out, once it is the one expected. */
    async press(name: string) {
      await pointed.filter({ hasText: name }).click();
    },
    async next(title: string) {
      await expect(prompt).toContainText('Done');
      await page.keyboard.press('Enter');
      await expect(card.getByRole('heading')).toHaveText(title);
    },
    /** From one ring to the other, knowing nothing of the atoms. Returns once the tour has judged it. */
    async drag() {
      await expect(prompt).toContainText(/from the solid circle|Done/);
      await page.waitForFunction(() => !pliant.gliding());
      const [from, to] = await page.evaluate(() => pliant.rings());
      // The map may have finished the job meanwhile.
      if (!from) return;
      await page.mouse.move(from[0], from[1]);
      await page.mouse.down({ button: 'right' });
      await page.mouse.move(to[0], to[1], { steps: 4 });
      // A tug that is stuck is let go and tried again, as a person would.
      const patience = (await page.evaluate(() => pliant.moves())) + 150;
      await expect
        .poll(
          async () => /Let go/.test(await prompt.innerText()) || (await page.evaluate(() => pliant.moves())) > patience,
          {
            intervals: [100],
          },
        )
        .toBe(true);
      await page.mouse.up({ button: 'right' });
      await expect(prompt).not.toContainText(/Let go|Settling|Hold it/);
    },
    async dragUntilDone() {
      for (let tugs = 0; tugs < 10 && !/Done/.test(await prompt.innerText()); tugs++) await this.drag();
    },
  };
}

// Free-running dynamics never takes the same course twice, and now and then a tugged stretch settles elsewhere.
test.describe.configure({ retries: 2 });

test("following the tour mends the demo's four mistakes", async ({ app, page }) => {
  const tour = tourOf(page);
  await page.goto('/');
  await app.button(/^Take the guided tour/).click();
  await tour.press('Simulate');
  await tour.next('Tug a side chain');
  await tour.dragUntilDone();
  await tour.next('Flip a peptide');
  await page.keyboard.press('f');
  await tour.next('Choose a rotamer');
  await tour.press('Best fit');
  await tour.next('Make a checkpoint');
  await app.type('sim checkpoint');
  await tour.next('Spoil it, and revert');
  await tour.drag();
  await tour.press('Revert');
  await tour.next('Move a whole stretch');
  await tour.dragUntilDone();
  await tour.next('Stop and save');
  await tour.press('Stop');
  await expect(tour.prompt).toContainText('Download');
  const saved = atomsOfPdb((await app.save('PDB')).buffer.toString());
  await expect(tour.prompt).toContainText('Done');
  await app.button('Next step').click();
  await expect(tour.prompt).toHaveText('All four mistakes are mended.');
  await app.button('Finish').click();
  await expect(tour.card).toBeHidden();

  const deposited = atomsOfPdb(gunzipSync(readFileSync('test/fixtures/maps/crystal-answer.pdb.gz')).toString());
  const spoilt = atomsOfPdb(readFileSync(demoFile('crystal.pdb'), 'utf8'));
  // A ring or an amide fits its density either way round.
  const wrong = [...deposited].filter(
    ([label, at]) => apart(at, spoilt.get(label)!) > 2 && !/PHE C[DE]|GLN [ON]E/.test(label),
  );
  expect(wrong.length).toBeGreaterThan(15);
  expect(wrong.filter(([label, at]) => apart(at, saved.get(label)!) > 1.3).map(([label]) => label)).toEqual([]);
});

test('the tour follows a user who does something else, and needs no mouse', async ({ app, page }) => {
  const tour = tourOf(page);
  const byKey = (name: string) => app.button(name).press('Enter');
  await app.openDemo();
  await byKey('Take the guided tour');
  await expect(tour.card.getByRole('heading')).toBeFocused();
  for (const title of ['Tug a side chain', 'Flip a peptide']) {
    await byKey('Skip');
    await expect(tour.card.getByRole('heading')).toHaveText(title);
  }
  await expect(tour.prompt).toContainText('Press Simulate');

  await app.type('set paddingResidues 1; set mobileShell 0; set fixedShell 4; sim start :40');
  await expect(tour.prompt).toContainText('Asn 79 does not move in this simulation');
  await page.keyboard.press('x');
  await expect(app.status).toContainText('Not simulating');
  await app.type('select :40');
  await expect(tour.prompt).toContainText('Asn 79 is not selected');
  await byKey('Show me');
  await expect(tour.prompt).toContainText('Press Simulate');
  await page.keyboard.press('s');
  await expect(tour.prompt).toContainText('Press Flip');
  await app.type('view :40');
  await expect(tour.prompt).toContainText('You have gone to another residue');
  await byKey('Do it for me');
  await expect(tour.prompt).toContainText('Done');
  await page.keyboard.press('Control+z');
  await expect(tour.prompt).toContainText('another residue');
  await page.keyboard.press('s');
  await expect(tour.prompt).toContainText('paused');

  await app.type('close #1');
  await expect(tour.prompt).toContainText("The demo's model is closed");
  await byKey('Do it for me');
  await expect(tour.prompt).not.toContainText('closed');
  await byKey('Leave the tour');
  await expect(tour.card).toBeHidden();
  await expect(page.locator('[data-pointed]')).toHaveCount(0);
});
