// The workbench's surroundings in a script: Node's, with files in memory too, and turns for the script's own events.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { nodeHost } from '../cli/node-host';
import type { EngineProvider } from '../engine/engine-provider';
import type { Host } from '../workbench/host';

/** A file that is read from memory or written to it, in place of the disk. */
export interface MemoryFile {
  readonly name: string;
  bytes?: Uint8Array;
}

/** An engine never waits for anything, so a timer or a signal that would cancel it could not otherwise be heard. */
function takingTurns(engines: EngineProvider): EngineProvider {
  return {
    ...engines,
    async create(...request) {
      const engine = await engines.create(...request);
      const [step, minimize] = [engine.step.bind(engine), engine.minimize.bind(engine)];
      engine.step = (...values) => step(...values).finally(nextTurn);
      engine.minimize = (...values) => minimize(...values).finally(nextTurn);
      return engine;
    },
  };
}

export function scriptHost(
  pageFolder: string,
  threads: number | undefined,
  inMemory: () => MemoryFile | undefined,
): Host {
  const host = nodeHost(pageFolder, threads);
  return {
    ...host,
    engines: takingTurns(host.engines),
    async findFile(name) {
      const file = inMemory();
      return file?.name === name && file.bytes ? new Blob([file.bytes.slice()]) : host.findFile(name);
    },
    async saveFile(name, bytes) {
      const file = inMemory();
      if (file?.name === name) file.bytes = bytes;
      else await host.saveFile(name, bytes);
    },
  };
}
