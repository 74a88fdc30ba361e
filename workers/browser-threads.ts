// Force threads for the CPU back end in a browser. Call it in a worker: a page's own thread may not wait for others.
import { defaultThreadCount, type ThreadHost, type ThreadJob } from '../src/engine/cpu/thread-host';

const hosts = new Map<number, ThreadHost>();

/** `count` includes the calling thread. Calls with the same count share their threads, which end with the caller. */
export function browserThreads(count = defaultThreadCount(navigator.hardwareConcurrency || 1)): ThreadHost {
  const host = hosts.get(count) ?? { count, sharesMemory: crossOriginIsolated, start };
  hosts.set(count, host);
  return host;
}

function start(job: ThreadJob): Promise<void> {
  const worker = new Worker(new URL('./force-thread.ts', import.meta.url), { type: 'module', name: 'force thread' });
  return new Promise((resolve, reject) => {
    // This thread could wait for a dead one for ever, so its owner is given the sign of life to watch.
    worker.onmessage = ({ data }) => (data === 'ready' ? resolve() : postMessage(data));
    worker.onerror = ({ message }) =>
      reject(new Error(`A force thread did not start: ${message || 'it did not load'}`));
    worker.postMessage(job);
  });
}
