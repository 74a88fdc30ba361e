// A service that lives in a worker, behind the same interface as a local one.
import { wrap } from 'comlink';
import { UserError } from '../src/base/errors';
import type { Task } from '../src/base/task';
import type { ServiceName, ServiceThread } from '../src/workbench/services';
import type { Precedence } from './giving-way';
import { OwnedWorker } from './owned-worker';
import type { ServiceProgress, ServiceWorkerApi } from './service';

export function remoteService(name: ServiceName, precedence: Precedence): ServiceThread {
  const worker = new Worker(new URL('./service.ts', import.meta.url), { type: 'module' });
  const owned = new OwnedWorker(worker, 'A calculation');
  const remote = wrap<ServiceWorkerApi>(worker);
  const tasks = new Map<number, Task>();
  let serial = 0;
  worker.addEventListener('message', ({ data }: MessageEvent<ServiceProgress>) =>
    tasks.get(data.progressOf)?.report(data.stage, data.fraction),
  );
  return {
    call(method, input, task) {
      const own = ++serial;
      tasks.set(own, task);
      return owned.call(() => remote.call(name, method, input, own, precedence)).finally(() => tasks.delete(own));
    },
    stop: () => owned.end(new UserError('Cancelled.')),
  };
}
