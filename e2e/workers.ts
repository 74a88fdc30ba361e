// Reaches into the page's workers, to end them as a browser might and to count what they hold.
import { expect, type Page, type Worker as Remote } from '@playwright/test';

export const workersNamed = (page: Page, name: string) =>
  page.workers().filter((worker) => worker.url().includes(`/${name}-`));

async function workerNamed(page: Page, name: string) {
  await expect.poll(() => workersNamed(page, name).length).toBe(1);
  return workersNamed(page, name)[0];
}

/** Runs in the workbench's worker: its own workers hear nothing until `letGo` is called. */
function holdMessages() {
  const { postMessage } = Worker.prototype;
  const held = [];
  Worker.prototype.postMessage = function (...args) {
    held.push(() => postMessage.apply(this, args));
  };
  globalThis.letGo = () => {
    Worker.prototype.postMessage = postMessage;
    for (const send of held) send();
  };
}

/** Loads the page, noting every worker. `scripts` run in the simulation worker before it is asked for anything. */
export async function visitWatched(page: Page, ...scripts: (() => unknown)[]) {
  // The service worker would answer for the page's scripts.
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.addInitScript(noteWorkers);
  await page.route('**/assets/workbench-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${noteWorkers})(); (${holdMessages})(); ${await response.text()}` });
  });
  await page.goto('/');
  const [workbench, simulation] = [await workerNamed(page, 'workbench'), await workerNamed(page, 'simulation')];
  for (const script of [noteWorkers, ...scripts]) await simulation.evaluate(script);
  await workbench.evaluate(() => letGo());
  return { workbench, simulation };
}

/** Runs in a page or a worker. */
function noteWorkers() {
  const owned = (globalThis.owned = new Map());
  globalThis.Worker = new Proxy(Worker, {
    construct(Real, [address, options]) {
      const worker = new Real(address, options);
      owned.set(worker, String(address));
      return worker;
    },
  });
}

/** Ends those of `owner`'s workers whose addresses match. */
export async function terminate(owner: Page | Remote, address: RegExp) {
  const count = await (owner as Remote).evaluate((pattern) => {
    const matching = [...globalThis.owned].filter(([, each]) => pattern.test(each));
    for (const [worker] of matching) {
      worker.terminate();
      globalThis.owned.delete(worker);
    }
    return matching.length;
  }, address);
  expect(count).toBeGreaterThan(0);
}

/** Runs in the simulation worker. */
export function noteGpu() {
  const gpu = (globalThis.gpu = { devices: [], buffers: 0, made: 0 });
  const { requestDevice } = GPUAdapter.prototype;
  const [{ createBuffer }, { destroy }] = [GPUDevice.prototype, GPUBuffer.prototype];
  GPUAdapter.prototype.requestDevice = async function (...args) {
    gpu.devices.push(await requestDevice.apply(this, args));
    return gpu.devices.at(-1);
  };
  GPUDevice.prototype.createBuffer = function (...args) {
    gpu.buffers++;
    gpu.made++;
    return createBuffer.apply(this, args);
  };
  GPUBuffer.prototype.destroy = function () {
    gpu.buffers--;
    return destroy.call(this);
  };
}

/** Runs in the page. */
export function noteWebGl() {
  const counts = (globalThis.webGl = { Buffer: 0, Texture: 0, VertexArray: 0, Program: 0 });
  const { prototype } = WebGL2RenderingContext;
  for (const kind of Object.keys(counts)) {
    for (const [verb, change] of [
      ['create', 1],
      ['delete', -1],
    ] as const) {
      const real = prototype[verb + kind];
      prototype[verb + kind] = function (...args) {
        counts[kind] += change;
        globalThis.gl = this;
        return real.apply(this, args);
      };
    }
  }
}
