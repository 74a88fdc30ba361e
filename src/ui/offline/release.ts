// What the page and its service worker agree on. The two may be of different releases, so none of it may change.

/** The build writes this into the page. */
export interface Release {
  /** Changes whenever any file does. */
  readonly id: string;
  /** The script that starts the workbench. */
  readonly main: string;
  /** Every file of the site but the page itself. */
  readonly files: readonly string[];
}

/** Asks the service worker to store one file of a release. It answers, on the port that comes with it, whether it has. */
export interface StoreRequest {
  readonly release: string;
  readonly file: string;
  /** Where the file is now. */
  readonly url: string;
}

/** The id of the element that holds the `Release`. It marks a page as Pliant's. */
export const RELEASE_ELEMENT = 'pliant-release';
export const SERVICE_WORKER = 'service-worker.js';
/** It is stored last, so a release that has it is whole. */
export const PAGE = 'index.html';
/** The files in here are named by their content. */
export const ASSETS = 'assets/';

/** The name of a release's cache, and of the lock that its open tabs hold. Sites in other folders have their own. */
export const cacheName = (scope: string, release = ''): string => `pliant-site ${scope} ${release}`;

/** Oldest first. */
export async function storedReleases(scope: string): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(cacheName(scope)));
}

/** Undefined in development. */
export function releaseOfPage(): Release | undefined {
  const text = document.getElementById(RELEASE_ELEMENT)?.textContent;
  return text ? (JSON.parse(text) as Release) : undefined;
}
