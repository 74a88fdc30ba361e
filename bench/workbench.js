// A workbench in this process, for benchmarks that time single commands.
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { scratch } from './tools.js';

/** Bundled as the command is, since a module runner would slow every call between files. */
export async function newWorkbench(listener = () => undefined, host = {}) {
  const outDir = scratch('workbench');
  const input = { workbench: 'src/workbench/workbench.ts', host: 'src/cli/node-host.ts' };
  const output = { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' };
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true, external: ['webgpu'] },
    build: { ssr: true, outDir, copyPublicDir: false, rolldownOptions: { input, output } },
  });
  const load = (name) => import(pathToFileURL(`${outDir}/${name}.mjs`));
  const [{ Workbench }, { nodeHost }] = await Promise.all([load('workbench'), load('host')]);
  return new Workbench({ ...nodeHost('public', 2), ...host }, listener);
}
