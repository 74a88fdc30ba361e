// What 100 starts and stops of a simulation leave behind in the page and its workers.
import { runnerImport } from 'vite';
import { inPage, startServer, type } from './page.js';
import { report } from './tools.js';

/* global gpu, webGl, pliant */

const { noteGpu, noteWebGl, visitWatched } = (await runnerImport('./e2e/workers.ts')).module;
const [WARM_UP, ROUNDS] = [20, 100];
const ROUND = 'sim start :62; tug :62@SD by 0.5,0,0; sim steps 2; sim stop;';

/** Runs in the simulation worker. */
function noteWebAssembly() {
  globalThis.memories = [];
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct: (Real, args) => globalThis.memories[globalThis.memories.push(new Real(...args)) - 1],
  });
}

/** Megabytes of objects and typed arrays after collection, by kind of thread. Force threads hold only shared memory. */
async function heaps(browser) {
  const root = await browser.newBrowserCDPSession();
  const sizes = {};
  let waiting;
  root.on('Target.receivedMessageFromTarget', ({ message }) => {
    const heard = JSON.parse(message);
    if (heard.id) waiting(heard);
  });
  for (const { targetId, type: kind, url } of (await root.send('Target.getTargets')).targetInfos) {
    const name = kind === 'page' ? kind : /\/(workbench|simulation|contour|service|autosave)-/.exec(url)?.[1];
    if (!name) continue;
    const { sessionId } = await root.send('Target.attachToTarget', { targetId });
    const ask = (method) =>
      new Promise((resolve, reject) => {
        waiting = ({ result, error }) => (error ? reject(new Error(`${name}: ${error.message}`)) : resolve(result));
        void root.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) });
      });
    // Finalizers, such as Comlink's, free more for a second pass.
    for (let pass = 0; pass < 3; pass++) await ask('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await ask('Runtime.getHeapUsage');
    sizes[name] = (sizes[name] ?? 0) + (usedSize + backingStorageSize) / 1e6;
  }
  await root.detach();
  return sizes;
}

async function measure(page, browser, backend) {
  await page.addInitScript(noteWebGl);
  const { simulation } = await visitWatched(page, noteGpu, noteWebAssembly);
  await page.getByRole('button', { name: 'Show the log' }).click();
  let serial = 0;
  const run = async (line) => {
    await type(page, `${line} set seed ${++serial}; set seed`);
    const failure = page.locator('.log .error');
    await page.getByRole('log').getByText(`seed is ${serial} `).or(failure).waitFor({ timeout: 900_000 });
    if (await failure.count()) throw new Error(await failure.textContent());
    await page.waitForFunction(() => pliant.settled());
  };
  const state = async () => ({
    heaps: await heaps(browser),
    ...(await simulation.evaluate(() => ({
      'WebAssembly memory, MB': globalThis.memories.reduce((sum, { buffer }) => sum + buffer.byteLength / 1e6, 0),
      'GPU buffers': gpu.buffers,
    }))),
    'WebGL objects': await page.evaluate(() => Object.values(webGl).reduce((sum, count) => sum + count)),
    workers: page.workers().length,
  });
  // Each round is two steps of undo. A new change drops those that were undone.
  const forget = (rounds) => run(`${'undo;'.repeat(2 * rounds)} weight :20 1; crystal status; validate;`);

  await run(`demo crystal; view :62; set backend ${backend}; set paddingResidues 0; set mobileShell 0;`);
  await run(`set fixedShell 4; set minimizeIterations 10; ${ROUND.repeat(WARM_UP)}`);
  await forget(WARM_UP);
  const before = await state();
  await run(`${ROUND.repeat(ROUNDS)} crystal status; validate;`);
  const { workbench: withHistory } = await heaps(browser);
  await forget(ROUNDS);
  const after = await state();

  const change = (what, from, to) =>
    report(`${backend}: ${what}`, Number((to - from).toFixed(2)), `from ${Number(from.toFixed(2))}`);
  for (const name of Object.keys(after.heaps)) change(`${name} heap, MB`, before.heaps[name], after.heaps[name]);
  for (const name of Object.keys(after).slice(1)) change(name, before[name], after[name]);
  report(`${backend}: undo history, not counted above, MB`, (withHistory - after.heaps.workbench).toFixed(2));
}

/** PLIANT_BACKENDS=cpu,gpu adds the GPU, which takes many minutes where it is software. */
export async function leaks() {
  const { server, address } = await startServer();
  try {
    for (const backend of (process.env.PLIANT_BACKENDS ?? 'cpu').split(',')) {
      await inPage(address, async (first, browser) => {
        await first.close();
        await measure(await browser.newPage({ baseURL: address }), browser, backend);
      });
    }
  } finally {
    server.kill();
  }
}
