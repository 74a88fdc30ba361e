// The built site on a plain static host, under a sub-path: its first load, its threads, offline use and new releases.
import { gzipSync } from 'node:zlib';
import { expect, type Page } from '@playwright/test';
import { ISOLATION_HEADERS } from '../src/base/isolation-headers';
import { nextRelease, releaseOf, StaticHost } from './static-host';
import { test as base, WorkbenchPage } from './workbench-page';

const FIRST_LOAD_LIMIT = 1_000_000;

const test = base.extend<{ host: StaticHost }>({
  // Playwright reads a fixture's needs from this pattern.
  // eslint-disable-next-line no-empty-pattern
  host: async ({}, use) => {
    const host = new StaticHost();
    await host.start();
    await use(host);
    host.stop();
  },
});

async function visit(page: Page, address: string) {
  await page.goto(address, { waitUntil: 'commit' });
  await expect(page.getByText('Drop a model and a map')).toBeVisible();
}

const isStored = (page: Page) => expect(page.getByText('also opens with no network')).toBeVisible();

/** The stored files of each release, by its id. */
const storage = (page: Page) =>
  page.evaluate(async () => {
    const filesIn = async (name: string) =>
      (await (await caches.open(name)).keys()).map(({ url }) => url.replace(/.*\/pliant\//, ''));
    return Object.fromEntries(
      await Promise.all((await caches.keys()).map(async (name) => [name.split(' ').at(-1), await filesIn(name)])),
    );
  });

/** It needs tables, kernels, workers and a demo that the first screen does not. */
async function simulateDemo(app: WorkbenchPage) {
  await app.type('set backend cpu; demo crystal');
  await expect(app.items).toHaveCount(3);
  await app.simulateMethionine();
}

test('the first visit takes under 1 MB, gets threads by one reload, and stores nothing until it is idle', async ({
  app,
  page,
  host,
}) => {
  // The page's clock stands still, so it never finds itself idle.
  await page.addInitScript(() => (performance.now = () => 0));
  await visit(page, host.address);
  await app.type('set backend');
  await expect(app.lastMessage).toContainText('backend is');
  await page.waitForLoadState('networkidle');
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(host.asked.filter((file) => file === 'index.html')).toHaveLength(2);
  for (const part of [/index-.*js/, /workbench-/, /simulation-/, /contour-/, /woff2/])
    await expect.poll(() => host.asked.filter((file) => part.test(file)), { message: String(part) }).toHaveLength(1);
  const bytes = host.asked.reduce((sum, file) => sum + gzipSync(host.site.get(file)!).length, 0);
  console.log(`The first load is ${bytes} bytes, gzipped.`);
  expect(bytes).toBeLessThan(FIRST_LOAD_LIMIT);
  expect(await storage(page)).toEqual({});
});

test("after one visit all of it works with the host away, and the user's files are not kept", async ({
  app,
  page,
  host,
}) => {
  app.expectedInConsole = /Failed to load resource/;
  host.site.set('launch.json', Buffer.from(JSON.stringify({ files: [{ name: 'mine.pdb', url: 'files/0' }] })));
  host.site.set('files/0', host.site.get('demos/crystal.pdb')!);
  await page.goto(host.address, { waitUntil: 'commit' });
  await expect(app.items).toHaveText(['mine.pdb']);
  await app.type('close #1');
  await isStored(page);
  const unstored = ['launch.json', 'files/0', 'service-worker.js'];
  const expected = [...host.site.keys()].filter((file) => !unstored.includes(file));
  expect((await storage(page))[releaseOf(host.site).id].sort()).toEqual(expected.sort());

  host.isDown = true;
  await visit(page, `${host.address}index.html?from=bookmark`);
  await isStored(page);
  await simulateDemo(app);
  await expect(app.status).toContainText(/cpu/i);
  await expect(page.getByText('runs on one thread')).toBeHidden();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
});

test('a new release reaches the next visit, while an open tab keeps its own until it closes', async ({
  app,
  page,
  context,
  host,
}) => {
  // As `pliant` serves it. With no reload, the first tab and its workers are older than the service worker.
  host.headers = ISOLATION_HEADERS;
  await visit(page, host.address);
  await isStored(page);
  const first = releaseOf(host.site).id;
  host.site = nextRelease(host.site, 'Second');

  const later = await context.newPage();
  await visit(later, host.address);
  await expect(later).toHaveTitle(/Second/);
  await isStored(later);
  host.asked.length = 0;
  await page.bringToFront();
  await simulateDemo(app);
  expect(host.asked.filter((file) => file.startsWith('assets/'))).toEqual([]);
  expect(Object.keys(await storage(later))).toEqual([first, 'Second-release']);

  await page.close();
  await later.reload();
  await expect.poll(async () => Object.keys(await storage(later))).toEqual(['Second-release']);

  host.headers = {};
  host.site = new Map([['index.html', Buffer.from('<title>Another program</title>')]]);
  await later.reload();
  await expect(later).toHaveTitle('Another program');
  expect(await later.evaluate(() => crossOriginIsolated)).toBe(false);
});

test('a release that is only partly stored never takes the place of a whole one', async ({ app, page, host }) => {
  app.expectedInConsole = /Failed to load resource/;
  await visit(page, host.address);
  await isStored(page);
  host.site = nextRelease(host.site, 'Second');
  host.site.delete('demos/crystal.mtz');
  host.asked.length = 0;
  await page.reload();
  await expect(page).toHaveTitle(/Second/);
  await expect.poll(() => host.asked).toContain('demos/crystal.mtz');
  host.isDown = true;
  await page.reload();
  await isStored(page);
  await expect(page).toHaveTitle(/^Pliant/);
});

for (const [trouble, loads, cause] of [
  ['isolation does not take', 2, () => Object.defineProperty(window, 'crossOriginIsolated', { value: false })],
  [
    'storage is off',
    1,
    () =>
      Object.defineProperty(window, 'sessionStorage', {
        get: () => {
          throw new Error('Denied');
        },
      }),
  ],
  ['there are no service workers', 1, () => Reflect.deleteProperty(Navigator.prototype, 'serviceWorker')],
  ['the service worker never starts', 1, () => (navigator.serviceWorker.register = () => new Promise(() => undefined))],
] as const) {
  test(`where ${trouble}, the workbench starts without a loop of reloads`, async ({ page, host }) => {
    await page.addInitScript(cause);
    let count = 0;
    page.on('request', (request) => (count += Number(request.isNavigationRequest())));
    await visit(page, host.address);
    expect(count).toBe(loads);
  });
}
