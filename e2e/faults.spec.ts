// Workers, devices and panels that fail, and browsers that lack something.
import { expect } from '@playwright/test';
import { apart, atomsOfPdb, test, type WorkbenchPage } from './workbench-page';
import { noteGpu, noteWebGl, terminate, visitWatched, workersNamed } from './workers';

const SULFUR = 'A 62 MET SD';
const SMALL = 'set paddingResidues 1; set mobileShell 0; set fixedShell 4';

async function openWatched(app: WorkbenchPage) {
  const workers = await visitWatched(app.page, noteGpu);
  await app.button(/^Crystal structure/).click();
  await expect(app.items).toHaveCount(3);
  return workers;
}

async function keepsMoving({ page }: WorkbenchPage) {
  const moves = await page.evaluate(() => pliant.moves());
  await page.waitForFunction((before) => pliant.moves() > before + 3, moves);
}

async function dismiss({ page }: WorkbenchPage, text: string | RegExp) {
  await page.getByRole('alert').filter({ hasText: text }).getByRole('button', { name: 'Dismiss' }).click();
}

/** Holds the sulfur away from its density, so that going back to any earlier state would show. */
async function withWorkUnderWay(app: WorkbenchPage) {
  await app.simulateMethionine();
  const start = (await app.atom(SULFUR)).position;
  const target = [start[0] + 1.5, start[1], start[2]];
  await app.type(`tug :62@SD to ${target}`);
  const off = async () => apart((await app.atom(SULFUR)).position, target);
  await expect.poll(off).toBeLessThan(0.5);
  return async () => {
    await keepsMoving(app);
    expect(await off()).toBeLessThan(0.7);
  };
}

test('a simulation moves to the processor when the GPU is destroyed or full', async ({ app, page }) => {
  const { simulation } = await openWatched(app);
  await app.type('set backend gpu');
  const isKept = await withWorkUnderWay(app);
  await expect(app.status).toContainText('Runninggpu');
  await simulation.evaluate(() => gpu.devices[0].destroy());
  await dismiss(app, /moved to the processor. The GPU (stopped responding|failed)/);
  await expect(app.status).toContainText('Runningcpu');
  await isKept();

  await app.type('sim stop; sim start');
  await expect(app.status).toContainText(/(Running|Minimising)gpu/);
  await simulation.evaluate(() => {
    const { popErrorScope } = GPUDevice.prototype;
    GPUDevice.prototype.popErrorScope = function () {
      return popErrorScope.call(this).then(() => new GPUOutOfMemoryError('As a full device says.'));
    };
  });
  await dismiss(app, 'moved to the processor. The GPU is out of memory');
  await expect(app.status).toContainText('Runningcpu');
  await app.type('sim stop; sim start');
  await expect(page.getByRole('alert').filter({ hasText: /^The GPU is out of memory/ })).toBeVisible();
  await expect(app.status).toContainText('Not simulating');
  expect(await simulation.evaluate(() => gpu.buffers)).toBe(0);
});

test('work goes on when a force thread, the simulation worker, services or contouring are ended', async ({
  app,
  page,
}) => {
  const { workbench, simulation } = await openWatched(app);
  const isKept = await withWorkUnderWay(app);
  // A machine with one core has no force thread.
  const hasThreads = !(await app.status.textContent())?.includes('1 thread');
  await terminate(...(hasThreads ? ([simulation, /force-thread/] as const) : ([workbench, /simulation/] as const)));
  await dismiss(app, 'carries on from its last good positions');
  await isKept();
  await terminate(workbench, /simulation/);
  await dismiss(app, 'carries on from its last good positions');
  await isKept();

  await terminate(workbench, /service/);
  await terminate(page, /contour/);
  await app.type('sim stop; validate; crystal status');
  await expect(page.getByRole('log')).toContainText('R-free');
  await app.type('volume #2 sigma 2');
  await app.settled();
  await expect(page.getByRole('log')).not.toContainText(
    /switched off|no longer live|cannot be drawn|calculation crashed/,
  );
  await expect.poll(() => ['simulation', 'contour'].map((name) => workersNamed(page, name).length)).toEqual([1, 1]);

  const before = await app.positions();
  await app.type('refine cycles 5000 minImprovement 0 minGradient 0');
  await expect(page.getByRole('progressbar', { name: /Refin/ })).toBeVisible();
  await terminate(workbench, /service/);
  await dismiss(app, 'A calculation crashed');
  expect(await app.positions()).toEqual(before);
  const saved = atomsOfPdb((await app.save('PDB')).buffer.toString());
  expect(apart(saved.get(SULFUR)!, (await app.atom(SULFUR)).position)).toBeLessThan(0.001);
});

for (const renderer of ['SwiftShader', 'a graphics card']) {
  test(`a lost WebGL context comes back with the same picture on ${renderer}`, async ({ app, page }) => {
    app.expectedInConsole = /CONTEXT_LOST_WEBGL|GPU stall|does not belong to this context/;
    await page.addInitScript(noteWebGl);
    await page.addInitScript((name) => {
      const { getParameter } = WebGL2RenderingContext.prototype;
      const UNMASKED_RENDERER = 0x9246;
      WebGL2RenderingContext.prototype.getParameter = function (which) {
        return which === UNMASKED_RENDERER ? name : getParameter.call(this, which);
      };
    }, renderer);
    await page.goto('/');
    await app.type('validate marks false; demo cryo-em; view :20');
    await expect(app.items).toHaveCount(2);
    await app.settled();
    const picture = () => page.screenshot({ clip: { x: 480, y: 220, width: 240, height: 160 } });
    // With no GPU the page draws coarsely first.
    await expect(page.locator('main canvas:visible:not([data-picture=coarse])')).toHaveCount(1);
    const first = await picture();
    const isAsFirst = async () => (await picture()).equals(first);
    await app.type('hide #1; volume #2 style surface');
    await expect.poll(isAsFirst).toBe(false);
    await page.evaluate(() => (globalThis.losing = gl.getExtension('WEBGL_lose_context')).loseContext());
    await app.type('show #1; volume #2 style mesh');
    await dismiss(app, 'taken the 3D view away');
    expect(await isAsFirst()).toBe(false);
    await page.evaluate(() => losing.restoreContext());
    await expect.poll(isAsFirst).toBe(true);
  });
}

test('with no WebGL, WebGPU or shared memory, the page says so and does the rest', async ({ app, page, context }) => {
  await context.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === '2d' ? getContext.call(this, kind, options) : null;
    };
  });
  await page.route('/', async (route) =>
    route.fulfill({ contentType: 'text/html', body: await (await route.fetch()).text() }),
  );
  await visitWatched(page, () => delete WorkerNavigator.prototype.gpu);
  expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  await app.button(/^Crystal structure/).click();
  await expect(page.getByText('no WebGL 2')).toBeVisible();
  await app.type(SMALL);
  await app.button(/^Met 62/).click();
  await expect(app.status).toContainText('A 62 MET');
  const before = await app.positions();
  await app.button('Simulate').click();
  await dismiss(app, 'one thread');
  await expect(app.status).toContainText('Runningcpu 1 thread');
  await expect(page.getByText('no working WebGPU')).toBeVisible();
  await app.button('Stop').click();
  await expect(app.status).toContainText(/Not simulating.*R/);
  expect(await app.positions()).not.toEqual(before);
  for (const tab of await page.getByRole('tab').all()) await tab.click();
  await app.type('set backend gpu; sim start');
  await dismiss(app, 'No WebGPU adapter');
  expect(atomsOfPdb((await app.save('PDB')).buffer.toString()).has(SULFUR)).toBe(true);
});

test('a panel that fails leaves the rest of the page working, and comes back', async ({ app, page }) => {
  app.expectedInConsole = /A fault for this test/;
  await app.openDemo();
  await page.getByRole('tab', { name: 'Validate' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Clashscore');
  await page.getByRole('tab', { name: 'Simulate' }).click();
  await page.evaluate(() => {
    globalThis.toFixed = Number.prototype.toFixed;
    Number.prototype.toFixed = () => {
      throw new Error('A fault for this test.');
    };
  });
  await page.getByRole('tab', { name: 'Validate' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('The Validate tab could not be shown');
  await page.evaluate(() => void (Number.prototype.toFixed = globalThis.toFixed));
  await app.type('select :62');
  await expect(app.lastMessage).toContainText('1 residue');
  await page.getByRole('tabpanel').getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Clashscore');
});

test('starts and stops leave no worker, GPU buffer or WebGL object behind', async ({ app, page }) => {
  await page.addInitScript(noteWebGl);
  const { simulation } = await openWatched(app);
  await app.button('Show the log').click();
  let rounds = 0;
  const after = async (count: number, backend: string) => {
    const round = 'sim start :62; sim steps 2; sim stop start;';
    await app.type(`set backend ${backend}; ${round.repeat(count)} validate; sim checkpoint round-${++rounds}`);
    await expect(page.getByRole('log')).toContainText(`Saved 'round-${rounds}'.`);
    await app.settled();
  };
  await app.type('set paddingResidues 0; set mobileShell 0; set fixedShell 4; set minimizeIterations 10; view :62');
  await after(3, 'cpu');
  const counts = async () => ({ workers: page.workers().length, ...(await page.evaluate(() => webGl)) });
  const first = await counts();
  await after(30, 'cpu');
  await after(3, 'gpu');
  const { made, buffers } = await simulation.evaluate(() => ({ made: gpu.made, buffers: gpu.buffers }));
  expect([made > 30, buffers]).toEqual([true, 0]);
  // A buffer or two come and go with what is drawn. A leak would add one for every start.
  const { Buffer: buffersAtFirst, ...others } = first;
  await expect.poll(counts).toMatchObject(others);
  expect((await counts()).Buffer).toBeLessThanOrEqual(buffersAtFirst + 2);
});
