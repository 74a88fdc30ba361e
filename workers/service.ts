// A worker that runs one of the workbench's services.
import { expose } from 'comlink';
import { mayRest, restBy } from '../src/base/resting';
import { throttled, UNWATCHED, type Task } from '../src/base/task';
import { isBrief, localService, type ServiceName, type ServiceThread } from '../src/workbench/services';
import { givingWay, type Precedence } from './giving-way';
import { showLife } from './life';
import { transferModelsCompactly } from './model-transfer';

/** Milliseconds between reports of progress within one stage. */
const REPORT_INTERVAL = 50;

let service: ServiceThread | undefined;

/** A call's progress. It is posted plainly, as a proxied callback would cost a channel for every call. */
export interface ServiceProgress {
  readonly progressOf: number;
  readonly stage: string;
  readonly fraction?: number;
}

const api = {
  call(name: ServiceName, method: string, input: unknown, serial: number, precedence: Precedence): Promise<unknown> {
    restBy(isBrief(name, method) ? undefined : givingWay(precedence));
    const tell = throttled(REPORT_INTERVAL, (stage, fraction) =>
      postMessage({ progressOf: serial, stage, fraction } satisfies ServiceProgress),
    );
    const report: Task['report'] = (stage, fraction) => {
      tell(stage, fraction);
      mayRest();
    };
    return (service ??= localService(name)).call(method, input, { ...UNWATCHED, report });
  },
};

export type ServiceWorkerApi = typeof api;

void showLife();
transferModelsCompactly();
expose(api);
