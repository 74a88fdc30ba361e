// `pliant [FILES…]`: serves the workbench on loopback.
import { spawn } from 'node:child_process';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import sirv from 'sirv';
import { messageOf, UserError } from '../base/errors';
import { ISOLATION_HEADERS } from '../base/isolation-headers';
import { findFile, requireFile } from './disk';

/** The same every time where it is free, so that the browser keeps its cache and preferences. */
const USUAL_PORT = 7542;

export interface ServeOptions {
  readonly port?: number;
  readonly open: boolean;
}

export async function serve(pageFolder: string, paths: readonly string[], { port, open }: ServeOptions): Promise<void> {
  if (/^[a-z]+$/.test(paths[0] ?? '') && !(await findFile(paths[0]))) {
    throw new UserError(`'${paths[0]}' is neither a command nor a file. pliant --help lists the commands.`);
  }
  for (const path of paths) await requireFile(path);
  const server = createServer(handler(pageFolder, paths));
  await listen(server, port ?? USUAL_PORT).catch((error: unknown) => {
    if (port === undefined) return listen(server, 0);
    throw new UserError(`Port ${port} cannot be used: ${messageOf(error)}`);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`Pliant is at ${url}\nPress Ctrl-C to stop.\n`);
  if (open && process.stdout.isTTY) openInBrowser(url);
}

function handler(
  pageFolder: string,
  paths: readonly string[],
): (request: IncomingMessage, response: ServerResponse) => void {
  const page = sirv(pageFolder, { dev: true, etag: true });
  const files = paths.map((path, index) => ({ name: basename(path), url: `files/${index}` }));
  return (request, response) => {
    const refuse = (status: number, text: string): void => {
      if (response.headersSent) response.destroy();
      else response.writeHead(status, { 'Content-Type': 'text/plain' }).end(text);
    };
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    // Another site could otherwise point a name of its own at this machine and read the files.
    if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(request.headers.host ?? ''))
      return refuse(403, 'Use 127.0.0.1.');
    const route = request.url?.split('?')[0];
    const index = files.findIndex(({ url }) => route === `/${url}`);
    if (route === '/launch.json') {
      response
        .writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' })
        .end(JSON.stringify({ files }));
    } else if (index >= 0) {
      sendFile(paths[index], response).catch((error: unknown) => refuse(404, messageOf(error)));
    } else {
      page(request, response, () => refuse(404, 'Not found.'));
    }
  };
}

async function sendFile(path: string, response: ServerResponse): Promise<void> {
  const file = await requireFile(path);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Length': file.size,
    'Cache-Control': 'no-store',
  });
  await pipeline(Readable.fromWeb(file.stream() as ReadableStream), response);
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
}

function openInBrowser(url: string): void {
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  // The address is printed, so it is no fault if there is no desktop to open it on.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
