import { readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { licences } from './scripts/licences-plugin.ts';
import { offline } from './scripts/offline-plugin.ts';
import { ISOLATION_HEADERS } from './src/base/isolation-headers.ts';

/** Loading one of these does nothing, so a bundle that uses none of its exports can leave it out. */
const INERT = /node_modules[/\\](molstar|papaparse)[/\\]/;
const treeshake = { moduleSideEffects: [{ test: INERT, sideEffects: false }] };
/** How long the build's own steps took is no warning for whoever runs `npm start`. */
const checks = { bundlerTimings: false };

/** Takes paths in the build, with the source of each. */
const copying = (files: Record<string, string>): Plugin => ({
  name: 'copy',
  generateBundle() {
    for (const [fileName, path] of Object.entries(files))
      this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
  },
});

function page(): UserConfig {
  const { gather, write } = licences('licences/libraries.txt');
  return {
    base: './',
    plugins: [
      react(),
      write,
      copying({ 'licences/LICENSE.txt': 'LICENSE', 'licences/NOTICE.md': 'NOTICE.md' }),
      offline(),
    ],
    server: { headers: ISOLATION_HEADERS },
    optimizeDeps: { entries: ['index.html', 'workers/*.ts'] },
    worker: { format: 'es', plugins: () => [gather()], rolldownOptions: { treeshake, checks } },
    build: {
      outDir: 'dist/page',
      target: 'es2023',
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { treeshake, checks },
    },
  };
}

function commandAndLibrary(): UserConfig {
  const types = { 'library.d.ts': 'src/library/library.d.ts', 'commands.d.ts': 'src/library/commands.d.ts' };
  return {
    plugins: [react(), licences('licences.txt').write, copying(types)],
    ssr: { noExternal: true, external: ['webgpu'] },
    build: {
      outDir: 'dist/cli',
      target: 'node20',
      copyPublicDir: false,
      rolldownOptions: { input: { pliant: 'src/cli/main.ts', library: 'src/library/main.ts' }, checks },
    },
  };
}

/** `vite build` makes the page; `vite build --ssr` makes the `pliant` command and the library. */
export default defineConfig(({ isSsrBuild }) => (isSsrBuild ? commandAndLibrary() : page()));
