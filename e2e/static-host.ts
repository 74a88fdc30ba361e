// A plain static host for the built site: no special headers, and no caching, so that every fetch is seen.
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const BUILD = 'dist/page';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export type Site = Map<string, Buffer>;

export function builtSite(): Site {
  const names = readdirSync(BUILD, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(BUILD, name)).isFile());
  return new Map(files.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(BUILD, name))]));
}

export const releaseOf = (site: Site): { id: string; files: string[] } =>
  JSON.parse(/id="pliant-release">(.*?)<\/script>/.exec(String(site.get('index.html')))![1]);

/** The same workbench under another title and id, with another name for every script. */
export function nextRelease(site: Site, title: string): Site {
  const scripts = [...site.keys()].flatMap((name) => /^assets\/(.*)\.js$/.exec(name)?.[1] ?? []);
  const pattern = new RegExp(`(${scripts.join('|')})\\.js`, 'g');
  const renamed = (text: string) => text.replace(pattern, `$1.${title}.js`);
  const next = new Map(
    [...site].map(([name, bytes]) => [
      renamed(name),
      name.endsWith('.js') ? Buffer.from(renamed(String(bytes))) : bytes,
    ]),
  );
  const page = renamed(String(site.get('index.html'))).replace(releaseOf(site).id, `${title}-release`);
  return next.set('index.html', Buffer.from(page.replace('<title>Pliant', `<title>${title}`)));
}

export class StaticHost {
  site = builtSite();
  /** Every file that has been asked for. */
  readonly asked: string[] = [];
  /** While true, every connection is dropped. */
  isDown = false;
  /** For a host that is not so plain. */
  headers = {};
  private readonly folder = '/some lab/pliant/';
  private readonly server = createServer((request, response) => {
    if (this.isDown) return void request.socket.destroy();
    const path = decodeURI(request.url!.split('?')[0]);
    const file = path.startsWith(this.folder) ? path.slice(this.folder.length) || 'index.html' : path;
    this.asked.push(file);
    const headers = { 'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream', 'Cache-Control': 'no-store' };
    response.writeHead(this.site.has(file) ? 200 : 404, { ...headers, ...this.headers }).end(this.site.get(file));
  });

  get address(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${this.folder}`;
  }

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}
