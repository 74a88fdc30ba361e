// The built page's first script. Where the host sends no isolation headers, it reloads through the service worker, which
// does. That comes before the workbench is even fetched, so nothing is lost or downloaded twice.
import { releaseOfPage, SERVICE_WORKER } from './release';

/** Milliseconds. After this the workbench starts on one thread, and is never reloaded. */
const PATIENCE = 4000;
const RELOADED = `pliant-reloaded ${location.pathname}`;

/** False after a reload, whether or not that has helped. Throws where storage is off, since a loop could not be told. */
function mayReload(): boolean {
  const hasReloaded = sessionStorage.getItem(RELOADED) !== null;
  sessionStorage.removeItem(RELOADED);
  // A frame is isolated only if the page around it is.
  return !hasReloaded && window.crossOriginIsolated === false && self === top && !navigator.serviceWorker.controller;
}

async function reloadThroughWorker(): Promise<void> {
  const ready = navigator.serviceWorker.register(SERVICE_WORKER).then(() => navigator.serviceWorker.ready);
  await Promise.race([ready, new Promise((_, reject) => setTimeout(reject, PATIENCE))]);
  sessionStorage.setItem(RELOADED, '');
  location.reload();
}

/** As an element, which the page's load event waits for. */
function startWorkbench(): void {
  document.head.append(Object.assign(document.createElement('script'), { type: 'module', src: releaseOfPage()?.main }));
}

try {
  if (mayReload()) reloadThroughWorker().catch(startWorkbench);
  else startWorkbench();
} catch {
  startWorkbench();
}
