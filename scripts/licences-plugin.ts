// Gathers the licences of the packages that a build has bundled, which must go with every copy of it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;

function notice(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const by = author ? `, by ${author.name ?? author}` : '';
  if (texts.length === 0)
    texts.push(`It comes with no licence file. Its terms are those of the other ${license} packages here.`);
  return [`== ${name} ${version} (${license})${by}`, ...texts].join('\n\n');
}

/** Vite's own list leaves out workers, which it builds apart. `gather` is for those builds, and `write` for the main one. */
export function licences(fileName: string): { gather(): Plugin; write: Plugin } {
  const folders = new Set<string>();
  const gather = (): Plugin => ({
    name: 'gather-licences',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = PACKAGE_FOLDER.exec(id.replace('\0', '').replaceAll('\\', '/'))?.[0];
        if (folder) folders.add(folder);
      }
    },
  });
  const write: Plugin = {
    ...gather(),
    name: 'write-licences',
    generateBundle() {
      const source = `${[...new Set([...folders].map(notice))].sort().join('\n\n\n')}\n`;
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
  return { gather, write };
}
