import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { boundImports } from './test/support/bound-imports.ts';

/** These replace a module, and so cannot share their modules with other files. */
const MOCKING = ['test/engine/provider.test.ts'];
const EXTERNAL = 'test/external/**/*.test.ts';
/** These need git and the npm registry. */
const INSTALL = ['test/package/from-git.test.ts'];

/** Files share a process, since loading and compiling the source again costs more than most of their tests. */
const project = (name: string, test: object) => ({
  plugins: [boundImports()],
  test: { name, testTimeout: 120_000, hookTimeout: 120_000, isolate: false, restoreMocks: true, ...test },
});

export default defineConfig({
  test: {
    // The default leaves a core idle, which doubles the time on two.
    maxWorkers: Math.min(4, availableParallelism()),
    projects: [
      project('unit', { include: ['test/**/*.test.ts'], exclude: [EXTERNAL, ...MOCKING, ...INSTALL] }),
      project('mocking', { include: MOCKING, isolate: true }),
      project('install', { include: INSTALL, testTimeout: 900_000, hookTimeout: 900_000 }),
      project('external', { include: [EXTERNAL], testTimeout: 600_000 }),
    ],
  },
});
