// The simulation worker: it owns the engines, and lends them to the workbench.
import { expose, proxy } from 'comlink';
import type { Engine } from '../src/engine/engine';
import { engineProvider, type EngineProvider } from '../src/engine/engine-provider';
import { browserThreads } from './browser-threads';
import { showLife } from './life';

void showLife();

const engines = engineProvider(browserThreads(), async () => navigator.gpu);

const api = {
  ...engines,
  create: async (...args: Parameters<EngineProvider['create']>): Promise<Engine> =>
    proxy(await engines.create(...args)),
};

expose(api);
