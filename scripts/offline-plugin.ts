// The part of the page's build that makes it work offline: the service worker, the first script and the list of files.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { ASSETS, PAGE, RELEASE_ELEMENT, SERVICE_WORKER, type Release } from '../src/ui/offline/release.ts';

/** The browser keeps the first itself, and the second says what `pliant FILES…` was given. */
const NEVER_STORED = [SERVICE_WORKER, 'launch.json'];
const MAIN_SCRIPT = /<script type="module" crossorigin src="([^"]+)"><\/script>/;

function digest(...parts: (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);
}

/** One file with no imports, since not every browser takes a module as a service worker. */
async function plainScript(entry: string): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    build: { write: false, target: 'es2023', lib: { entry, formats: ['iife'], name: 'pliant' } },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}

export function offline(): Plugin {
  return {
    name: 'offline',
    async writeBundle({ dir = '' }) {
      const start = await plainScript('src/ui/offline/start.ts');
      const startFile = `${ASSETS}start-${digest(start)}.js`;
      writeFileSync(join(dir, startFile), start);
      writeFileSync(join(dir, SERVICE_WORKER), await plainScript('workers/service-worker.ts'));

      const all = readdirSync(dir, { recursive: true, encoding: 'utf8' })
        .filter((name) => statSync(join(dir, name)).isFile())
        .map((name) => name.replaceAll(sep, '/'))
        .filter((name) => !NEVER_STORED.includes(name))
        .sort();
      const html = readFileSync(join(dir, PAGE), 'utf8');
      const main = MAIN_SCRIPT.exec(html)?.[1];
      if (!main) throw new Error("The page's script was not found in its HTML.");
      const id = digest(...all.flatMap((name) => [name, readFileSync(join(dir, name))]));
      const release: Release = { id, main, files: all.filter((name) => name !== PAGE) };
      const scripts = `<script type="application/json" id="${RELEASE_ELEMENT}">${JSON.stringify(release)}</script>
    <script defer src="./${startFile}"></script>`;
      writeFileSync(
        join(dir, PAGE),
        html.replace(MAIN_SCRIPT, () => scripts),
      );
    },
  };
}
