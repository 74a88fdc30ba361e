// The service worker: it adds the isolation headers that a host lacks, and answers from the stored releases.
// It knows no release of its own, and stores only what a page asks it to.
import { ISOLATION_HEADERS } from '../src/base/isolation-headers';
import { ASSETS, cacheName, PAGE, RELEASE_ELEMENT, storedReleases, type StoreRequest } from '../src/ui/offline/release';

/** TypeScript cannot have its types of service workers beside those of the page. */
interface WorkerEvents {
  install: { waitUntil(work: Promise<unknown>): void };
  activate: WorkerEvents['install'];
  message: WorkerEvents['install'] & MessageEvent<StoreRequest>;
  fetch: { readonly request: Request; respondWith(reply: Promise<Response>): void };
}

declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof WorkerEvents>(type: Type, listener: (event: WorkerEvents[Type]) => void): void;
};

/** Milliseconds that a silent host is given before the stored page is shown. */
const PATIENCE = 8000;
/** What `pliant FILES…` serves. */
const USERS_OWN = /^(launch\.json|files\/)/;

const { scope } = self.registration;

/** From the newest release that has it. Storage that fails is as good as empty. */
async function stored(file: string): Promise<Response | undefined> {
  try {
    for (const name of (await storedReleases(scope)).toReversed()) {
      const reply = await caches.match(scope + file, { cacheName: name, ignoreVary: true });
      if (reply) return reply;
    }
    return undefined;
  } catch {
    return undefined;
  }
}

function isolated(reply: Response): Response {
  if (!reply.ok) return reply;
  const headers = new Headers(reply.headers);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value);
  return new Response(reply.body, { status: reply.status, headers });
}

/** The host's answer or, if it is away or broken, the stored one. */
async function hostFirst(file: string, fetching: Promise<Response>): Promise<Response> {
  const silence = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE));
  const reply = await Promise.race([fetching.catch(() => undefined), silence]);
  return reply && reply.status < 500 ? reply : ((await stored(file)) ?? fetching);
}

/** It is always asked for afresh, and names the assets of its own release, so a new release is neither missed nor mixed. */
async function page(request: Request): Promise<Response> {
  const reply = await hostFirst(PAGE, fetch(request, { cache: 'reload' }));
  if (!reply.ok || (await reply.clone().text()).includes(RELEASE_ELEMENT)) return isolated(reply);
  // Something else has this address now, as happens on a loopback port.
  void self.registration.unregister();
  return reply;
}

async function asset(file: string, request: Request): Promise<Response> {
  const reply = (await stored(file)) ?? (await fetch(request));
  return request.destination === 'worker' ? isolated(reply) : reply;
}

async function store({ release, file, url }: StoreRequest): Promise<boolean> {
  const cache = await caches.open(cacheName(scope, release));
  // The page is fetched every time, which shows that this release is still the host's.
  if (file !== PAGE && (await cache.match(scope + file, { ignoreVary: true }))) return true;
  const isAsset = file.startsWith(ASSETS);
  const reply =
    (isAsset && (await stored(file))) || (await fetch(url, { priority: 'low', cache: isAsset ? 'default' : 'reload' }));
  // A host may answer for a missing file with its front page.
  const isPage = file === PAGE || reply.headers.get('Content-Type')?.includes('text/html');
  if (!reply.ok || (isPage && (file !== PAGE || !(await reply.clone().text()).includes(release)))) return false;
  await cache.put(scope + file, reply);
  return true;
}

self.addEventListener('install', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('message', (event) => {
  const storing = store(event.data).catch(() => false);
  event.waitUntil(storing.then((isStored) => event.ports[0].postMessage(isStored)));
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const file = request.url.slice(scope.length).replace(/[?#].*/, '');
  if (request.method !== 'GET' || !request.url.startsWith(scope) || USERS_OWN.test(file)) return;
  if (request.mode === 'navigate' && (file === '' || file === PAGE)) event.respondWith(page(request));
  else if (file.startsWith(ASSETS)) event.respondWith(asset(file, request));
  else if (request.mode !== 'navigate') event.respondWith(hostFirst(file, fetch(request)));
});
