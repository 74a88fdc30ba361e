// Work survives in a session file, a killed page, a dead worker and full storage.
import { readFileSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { expect, type Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { apart, test, WorkbenchPage } from './workbench-page';

const FIXTURE = 'test/fixtures/sessions/version-1.pliant';
const SULFUR = 'A 62 MET SD';

const offer = (page: Page) => page.getByRole('status', { name: 'Unsaved work' });

/** Waits for a warning or an error, and dismisses it. */
async function told({ page }: WorkbenchPage, hasText: string | RegExp) {
  await page.getByRole('alert').filter({ hasText }).getByRole('button', { name: 'Dismiss' }).dispatchEvent('click');
}

/** Reads a store of the browser's autosaves. */
function stored(page: Page, store: string, method: 'getAll' | 'getAllKeys') {
  return page.evaluate(
    async ([name, read]) => {
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open('pliant-autosaves'));
      return result(database.transaction(name).objectStore(name)[read]()).finally(() => database.close());
    },
    [store, method],
  );
}

const storedTimes = async (page: Page) => (await stored(page, 'autosaves', 'getAll')).map(({ time }) => time);

async function autosaved(page: Page, since = Date.now()) {
  await expect.poll(async () => Math.max(...(await storedTimes(page))), { intervals: [200] }).toBeGreaterThan(since);
}

/** Pins the methionine's sulfur 3 Å away, and returns once it is there and autosaved, with the simulation running. */
async function moveSulfur(app: WorkbenchPage) {
  await app.simulateMethionine();
  const start = (await app.atom(SULFUR)).position;
  const target = [start[0] + 3, start[1], start[2]];
  await app.type(`restrain pin /A:62@SD to ${target} stiffness 500`);
  await expect.poll(async () => apart((await app.atom(SULFUR)).position, target)).toBeLessThan(0.7);
  // The first may have been taken before the atom had arrived.
  for (let k = 0; k < 2; k++) await autosaved(app.page);
  await expect(app.status).toContainText('Running');
  return async (restored: WorkbenchPage) => {
    await expect(restored.items).toHaveCount(3);
    expect(apart((await restored.atom(SULFUR)).position, target)).toBeLessThan(0.8);
    await restored.type('restrain on kind pin');
    await expect(restored.lastMessage).toContainText('1 restraint');
  };
}

async function anotherTab(page: Page) {
  const tab = new WorkbenchPage(await page.context().newPage());
  await tab.page.goto('/');
  return tab;
}

async function openFixture(app: WorkbenchPage) {
  await app.pick(FIXTURE);
  await expect(app.lastMessage).toContainText('Opened the session');
}

test('a session opens with its view, and is saved with it', async ({ app, page }) => {
  await page.goto('/');
  await openFixture(app);
  await expect(app.items).toHaveCount(7);
  await app.settled();
  expect(await page.evaluate(() => pliant.centre())).toEqual([28, 30, 12]);
  expect(await app.selectedResidues()).toEqual([2, 3]);

  await app.button('Save').click();
  await page.getByRole('radio', { name: 'Session' }).click();
  const downloading = page.waitForEvent('download');
  await app.button('Download').click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe('model.pliant');
  const viewIn = (bytes) => JSON.parse(Buffer.from(unzipSync(bytes)['pliant-session.json']).toString()).session.view;
  expect(viewIn(await readFile(await download.path()))).toEqual(viewIn(readFileSync(FIXTURE)));
  expect(await storedTimes(page)).toEqual([]);
});

test('a page that is killed mid-simulation is offered back, and not before', async ({ app, page }) => {
  await app.openDemo();
  const expectWork = await moveSulfur(app);
  const centre = await page.evaluate(() => pliant.centre());
  const other = await anotherTab(page);
  await other.type('restore');
  await told(other, 'There is no autosave to restore');
  await expect(offer(other.page)).toHaveCount(0);

  const crashed = page.waitForEvent('crash');
  (await page.context().newCDPSession(page)).send('Page.crash').catch(() => undefined);
  await crashed;
  await expect(offer(other.page)).toContainText('crystal.pdb');
  const beforeRestoring = Date.now();
  await other.button('Restore').click();
  await expect(other.lastMessage).toContainText('Restored 1 model and 2 maps');
  await expectWork(other);
  expect(await other.page.evaluate(() => pliant.centre())).toEqual(centre);
  await expect(offer(other.page)).toHaveCount(0);
  await autosaved(other.page, beforeRestoring);
  expect(await storedTimes(other.page)).toHaveLength(1);
  await other.page.close();
});

test('a terminated worker restarts with the document, but not for ever', async ({ app, page }) => {
  await page.addInitScript(() => {
    const latest = {};
    globalThis.terminate = (name) => latest[name].terminate();
    globalThis.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        latest[/(\w+)-[^/]*$/.exec(String(url))[1]] = this;
      }
    };
  });
  const terminate = (name: string) => page.evaluate((wanted) => globalThis.terminate(wanted), name);
  await app.openDemo();
  await terminate('autosave');
  const expectWork = await moveSulfur(app);
  await app.type('sim steps 1000000');
  await terminate('workbench');
  await told(app, 'was interrupted');
  await told(app, 'restarted, with your work');
  await expectWork(app);
  await app.button('Simulate').click();
  await expect(app.status).toContainText('Running');
  await autosaved(page);
  expect(await storedTimes(page)).toHaveLength(1);

  for (let k = 0; k < 2; k++) {
    await terminate('workbench');
    await told(app, 'restarted, with your work');
  }
  await terminate('workbench');
  await told(app, 'keeps stopping');
  page.once('dialog', (dialog) => void dialog.accept());
  await page.goto('/');
  await app.button('Restore').click();
  await expect(app.lastMessage).toContainText('Restored');
  await expectWork(app);
});

test('full storage gives a warning, keeps the last autosave, and is used again once there is room', async ({
  app,
  page,
  baseURL,
}) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize: 20e6 });
  await page.goto('/');
  await openFixture(app);
  await app.type('select :4; fix sel');
  await expect.poll(() => storedTimes(page)).toHaveLength(1);
  await page.evaluate(async () => {
    const opening = indexedDB.open('filler');
    opening.onupgradeneeded = () => opening.result.createObjectStore('bytes', { autoIncrement: true });
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const fits = (size) => {
      const transaction = opening.result.transaction('bytes', 'readwrite');
      transaction.objectStore('bytes').add(new Uint8Array(size).map(() => 256 * Math.random()));
      return new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve)).then(
        () => !transaction.error,
      );
    };
    for (let size = 2 ** 22; size > 1000; size /= 8) while (await fits(size));
    opening.result.close();
  });
  const good = await storedTimes(page);
  await app.type('mutate #1:3 W');
  const warning = page.getByRole('alert', { name: 'Autosave' });
  await expect(warning).toContainText('storage is full');
  expect(await storedTimes(page)).toEqual(good);

  const emptied = autosaved(page);
  await page.evaluate(() => void indexedDB.deleteDatabase('filler'));
  await emptied;
  await expect(warning).toHaveCount(0);
  const asked = page.waitForEvent('dialog').then(async (dialog) => (await dialog.accept(), dialog.type()));
  await page.reload();
  expect(await asked).toBe('beforeunload');
  await app.button('Restore').click();
  await expect(app.lastMessage).toContainText('Restored 2 models and 5 maps');
  await app.atom('A 3 TRP CH2');
});

test('a large map is stored after the model, and comes back to the byte', async ({ app, page }) => {
  const side = 204;
  const words = new Int32Array(256 + side ** 3);
  const floats = new Float32Array(words.buffer);
  for (let k = 256; k < floats.length; k++) floats[k] = Math.sin(k / 5e4);
  words.set([side, side, side, 2, 0, 0, 0, side, side, side]);
  floats.set([side, side, side, 90, 90, 90], 10);
  words.set([1, 2, 3], 16);
  const [map, path] = [Buffer.from(words.buffer), test.info().outputPath('large.mrc')];
  map.write('MAP DD', 208);
  await writeFile(path, map);
  await page.goto('/');
  await app.pick('test/fixtures/models/peptide.pdb', path);
  await expect(app.items).toHaveCount(2);
  await app.type('hide #2; fix #1');
  const pieces = async () => (await stored(page, 'pieces', 'getAllKeys')).filter(([, name]) => /samples$/.test(name));
  await expect.poll(pieces).toHaveLength(Math.ceil((4 * side ** 3) / 2 ** 22));

  page.once('dialog', (dialog) => void dialog.accept());
  await page.reload();
  await app.button('Restore').click();
  await expect(app.lastMessage).toContainText('Restored 1 model and 1 map');
  const downloading = page.waitForEvent('download');
  await app.type('save again.mrc');
  const saved = await readFile(await (await downloading).path());
  expect(saved.subarray(-4 * side ** 3).equals(map.subarray(1024))).toBe(true);
});

test('with no storage there is a warning, and a dead worker still gets its document back', async ({ app, page }) => {
  await page.goto('/');
  await openFixture(app);
  const worker = (name: string) => page.workers().find((each) => each.url().includes(`/${name}-`));
  await worker('autosave').evaluate(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('it is blocked', 'SecurityError');
    };
  });
  await app.type('delete #1:1');
  await expect(page.getByRole('alert', { name: 'Autosave' })).toContainText('cannot be used (it is blocked)');
  const positions = await app.positions();
  await worker('workbench').evaluate(() => void setTimeout(close));
  await told(app, 'restarted, with your work');
  expect(await app.positions()).toEqual(positions);
});

test('autosaves as the first release stored them are offered, up to ten, and tabs keep theirs apart', async ({
  app,
  page,
}) => {
  const { 'pliant-session.json': rootBytes, ...entries } = unzipSync(readFileSync(FIXTURE));
  const root = JSON.parse(Buffer.from(rootBytes).toString());
  Object.assign(root.session.models[0], {
    unsaved: true,
    frame: { atoms: 'a.u32', positions: 'b.f64', warm: 'c.u32' },
  });
  const frame = { 'a.u32': Uint32Array.of(0), 'b.f64': Float64Array.of(27, 24, 3), 'c.u32': new Uint32Array(0) };
  const parts = Object.entries({ ...entries, ...frame }).map(([name, { buffer, byteOffset, byteLength }]) => [
    name,
    Buffer.from(buffer, byteOffset, byteLength).toString('latin1'),
  ]);
  // A page of this origin with no Pliant in it, and so no favicon.
  app.expectedInConsole = /404/;
  await page.goto('/icon.svg');
  await page.evaluate(
    async ([text, all]) => {
      const opening = indexedDB.open('pliant-autosaves', 1);
      opening.onupgradeneeded = () => {
        const autosaves = opening.result.createObjectStore('autosaves', { keyPath: 'id' });
        const pieces = opening.result.createObjectStore('pieces');
        const sizes = Object.fromEntries(all.map(([name, { length }]) => [name, length]));
        for (let k = 1; k <= 11; k++) autosaves.put({ id: `n${k}`, title: `work ${k}`, time: k, root: text, sizes });
        for (const [name, bytes] of all)
          if (bytes)
            pieces.put(
              Uint8Array.from(bytes, (each: string) => each.charCodeAt(0)),
              ['n10', name, 0],
            );
      };
      await new Promise((resolve) => (opening.onsuccess = resolve));
      opening.result.close();
    },
    [JSON.stringify(root), parts] as const,
  );
  await page.goto('/');
  await told(app, /oldest autosave has been removed.*work 1\./);
  await expect(offer(page)).toContainText('work 11 (and 9 older)');
  await app.button('Restore').click();
  await told(app, 'The autosave: the session is damaged');
  await app.button('Discard').click();
  await app.button('Discard it').click();
  await expect(offer(page)).toContainText('work 10 (and 8 older)');
  await app.button('Restore').click();
  await expect(app.lastMessage).toContainText('Restored 2 models and 5 maps');
  expect((await app.positions()).slice(0, 3)).toEqual([27, 24, 3]);

  const other = await anotherTab(page);
  await expect(offer(other.page)).toContainText('work 9');
  await openFixture(other);
  await other.type('delete #1:1');
  await expect.poll(async () => (await storedTimes(page)).filter((time) => time > 11).length).toBe(2);
  await other.page.close();
});
