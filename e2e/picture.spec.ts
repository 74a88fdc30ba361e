// Saving the view as a PNG.
import { readFile } from 'node:fs/promises';
import { expect, type Page } from '@playwright/test';
import { test } from './workbench-page';

test.use({ deviceScaleFactor: 3, viewport: { width: 700, height: 500 } });

/** The picture that `act` saves, beside a screenshot of the view: their sizes, and how alike they are when shrunk. */
async function saved(page: Page, act: () => Promise<unknown>) {
  const downloading = page.waitForEvent('download');
  await act();
  const download = await downloading;
  await page.waitForFunction(() => pliant.settled());
  const screenshot = await page.getByRole('application').screenshot({ style: '.view-tools { visibility: hidden }' });
  const files = [await readFile(await download.path()), screenshot].map((bytes) => bytes.toString('base64'));
  const [picture, screen] = await page.evaluate(
    (all) =>
      Promise.all(
        all.map(async (base64) => {
          const blob = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
          const { width, height } = await createImageBitmap(blob);
          const small = await createImageBitmap(blob, { resizeWidth: 40, resizeHeight: 20, resizeQuality: 'high' });
          const context = new OffscreenCanvas(40, 20).getContext('2d')!;
          context.drawImage(small, 0, 0);
          return { size: [width, height], pixels: [...context.getImageData(0, 0, 40, 20).data] };
        }),
      ),
    files,
  );
  expect(picture.size).toEqual(screen.size);
  expect(picture.pixels.filter((value, at) => at % 4 === 3 && value < 255)).toEqual([]);
  const [ours, shown] = [picture, screen].map(({ pixels }) => {
    const reds = pixels.filter((_, at) => at % 4 === 0);
    const mean = reds.reduce((sum, red) => sum + red) / reds.length;
    return reds.map((red) => red - mean);
  });
  const product = ours.reduce((sum, red, at) => sum + red * shown[at], 0);
  expect(product / Math.hypot(...ours) / Math.hypot(...shown)).toBeGreaterThan(0.9);
  return download.suggestedFilename();
}

test("the view is saved with the screen's own pixels, by button and by command", async ({ app, page }) => {
  await page.goto('/');
  await app.type('save early.png');
  await expect(page.getByRole('alert')).toContainText('Nothing is open');
  await app.button('Dismiss').click();
  expect(await saved(page, () => app.type('demo crystal; volume #2 style surface; view :55; save "Phe 55.PNG"'))).toBe(
    'Phe 55.PNG',
  );
  await app.button('Use the dark theme').click();
  expect(await saved(page, () => app.button('Save the view as a picture').click())).toBe('crystal-view.png');
});
