// Has the service worker store all of this release while the workbench is idle, and clears away the others.
import { create } from 'zustand';
import { sleep } from '../../base/sleep';
import { isMoving } from '../../simulation/status';
import { usePage } from '../store';
import {
  cacheName,
  PAGE,
  releaseOfPage,
  SERVICE_WORKER,
  storedReleases,
  type Release,
  type StoreRequest,
} from './release';

/** Milliseconds that the workbench must have been idle for. */
const QUIET = 2000;
/** Milliseconds before another try, when the network or the storage has failed. */
const RETRY = 60_000;

/** Whether the page will open with no network. */
export const useWorksOffline = create(() => false);

let lastBusy = performance.now();

function noteBusy(): void {
  const { work, simulation } = usePage.getState();
  if (work || isMoving(simulation?.phase)) lastBusy = performance.now();
}

async function idle(): Promise<void> {
  for (noteBusy(); performance.now() < lastBusy + QUIET; noteBusy()) await sleep(QUIET / 4);
}

/** A service worker that is replaced meanwhile never answers. */
function ask({ active }: ServiceWorkerRegistration, request: StoreRequest): Promise<boolean> {
  const { port1, port2 } = new MessageChannel();
  const answer = new Promise<boolean>((resolve) => (port1.onmessage = ({ data }) => resolve(data === true)));
  active?.postMessage(request, [port2]);
  return Promise.race([answer, sleep(RETRY).then(() => false)]).finally(() => port1.close());
}

async function storeAll(registration: ServiceWorkerRegistration, { id, files }: Release): Promise<boolean> {
  const { scope } = registration;
  // Not every host has its index.html answer for the folder, or the other way round.
  const urlOf = (file: string): string => (file === PAGE ? location.origin + location.pathname : scope + file);
  for (const file of [...files, PAGE]) {
    await idle();
    if (!(await ask(registration, { release: id, file, url: urlOf(file) }))) return false;
  }
  return true;
}

async function keep(release: Release): Promise<void> {
  const scope = new URL('.', location.href).href;
  const own = cacheName(scope, release.id);
  // A tab needs its release's files for as long as it is open, whatever the host has by then.
  void navigator.locks.request(own, { mode: 'shared' }, () => new Promise(() => undefined)).catch(() => undefined);
  useWorksOffline.setState((await caches.match(scope + PAGE, { cacheName: own, ignoreVary: true })) !== undefined);
  const registration = await navigator.serviceWorker.register(SERVICE_WORKER);
  await navigator.serviceWorker.ready;
  while (!(await storeAll(registration, release))) await sleep(RETRY);
  useWorksOffline.setState(true);
  for (const name of await storedReleases(scope))
    await navigator.locks.request(
      name,
      { ifAvailable: true },
      async (lock) => lock && name !== own && caches.delete(name),
    );
}

export function storeRelease(): void {
  const release = releaseOfPage();
  if (!release || !('serviceWorker' in navigator)) return;
  usePage.subscribe(({ log, selections }, before) => {
    // Someone who has just given a command, or selected, is about to do more.
    if (log !== before.log || selections !== before.selections) lastBusy = performance.now();
    noteBusy();
  });
  // A browser that allows no storage still runs the workbench.
  keep(release).catch(() => undefined);
}
