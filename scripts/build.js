// Builds the page, the command and the library into dist/. Does nothing if that is up to date.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import './setup.js';

const SOURCES = [
  'src',
  'workers',
  'shaders',
  'public',
  'scripts',
  'index.html',
  'vite.config.ts',
  'tsconfig.json',
  'package.json',
  'package-lock.json',
  'LICENSE',
  'NOTICE.md',
];
const STAMP = 'build/fingerprint';

function fingerprint(places) {
  const isKind = (kind) => (path) => statSync(path, { throwIfNoEntry: false })?.[kind]();
  const within = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const files = [...places, ...places.filter(isKind('isDirectory')).flatMap(within)].filter(isKind('isFile'));
  const hash = createHash('sha256');
  for (const path of files.sort()) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

// The stamp covers what came out as well as what went in, so that a change to either brings a new build.
const sources = fingerprint(SOURCES);
const stamp = () => `${sources} ${fingerprint(['dist'])}`;

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp()) {
  console.error('Building Pliant…');
  await import('./build-kernels.js');
  // A shell's own value could give React's slow development build.
  process.env.NODE_ENV = 'production';
  const { build } = await import('vite');
  for (const ssr of [false, true]) await build({ logLevel: 'warn', build: { ssr } });
  writeFileSync(STAMP, stamp());
}
