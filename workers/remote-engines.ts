// Engines that live in the simulation worker, behind the same interface as local ones.
import { releaseProxy, wrap, type Remote } from 'comlink';
import type { Engine, StepReport } from '../src/engine/engine';
import type { EngineProvider } from '../src/engine/engine-provider';
import { OwnedWorker, retriedOnce } from './owned-worker';

interface Started {
  readonly owned: OwnedWorker;
  readonly remote: Remote<EngineProvider>;
}

function start(): Started {
  const worker = new Worker(new URL('./simulation.ts', import.meta.url), { type: 'module' });
  return { owned: new OwnedWorker(worker, 'The engine'), remote: wrap<EngineProvider>(worker) };
}

async function lentEngine({ owned, remote }: Started, ...args: Parameters<EngineProvider['create']>): Promise<Engine> {
  const engine = (await remote.create(...args)) as unknown as Remote<Engine>;
  return {
    info: await engine.info,
    update: (changes) => owned.call(() => engine.update(changes)),
    evaluate: () => owned.call(() => engine.evaluate()),
    step: (count, dynamics) => owned.call<StepReport>(() => engine.step(count, dynamics)),
    velocities: () => owned.call(() => engine.velocities()),
    minimize: (evaluations, tolerance) => owned.call(() => engine.minimize(evaluations, tolerance)),
    dispose: () =>
      owned
        .call(() => engine.dispose())
        .catch((error: Error) => (owned.ended ? undefined : Promise.reject(error)))
        .finally(() => engine[releaseProxy]()),
  };
}

/** When the worker or one of its force threads dies, its engines fail with `WorkerLost`, and new ones get a new worker. */
export function remoteEngines(): EngineProvider {
  let current = start();
  const once = <Result>(ask: (worker: Started) => Promise<Result>): Promise<Result> => {
    const worker = current.owned.ended ? (current = start()) : current;
    return worker.owned.call(() => ask(worker));
  };
  const retrying: typeof once = (ask) => retriedOnce(() => once(ask));
  return {
    resolve: (choice) => retrying(({ remote }) => remote.resolve(choice)),
    warmUp: (choice) => once(({ remote }) => remote.warmUp(choice)),
    create: (...args) => retrying((worker) => lentEngine(worker, ...args)),
  };
}
