// The workbench's typed hold on one service.
import { WorkerLost } from '../../base/errors';
import { UNWATCHED, type Task } from '../../base/task';
import type { Host } from '../host';
import type { ServiceMethods, ServiceName, ServiceThread } from './index';

type InputOf<Method> = Method extends (input: infer Input, task: Task) => unknown ? Input : never;
type OutputOf<Method> = Method extends (input: never, task: Task) => infer Output ? Awaited<Output> : never;

export class Service<Name extends ServiceName> {
  /** Goes up whenever the service has lost its state, so that a caller knows to send that again. */
  generation = 0;
  private thread: ServiceThread | undefined;

  constructor(
    private readonly host: Host,
    private readonly name: Name,
  ) {}

  /**
   * Starts the service if need be. Cancelling stops it, since a busy worker reads no messages. Under Node the input is
   * not copied, so pass a copy of anything that changes in place, such as positions.
   */
  async call<Method extends keyof ServiceMethods<Name> & string>(
    method: Method,
    input: InputOf<ServiceMethods<Name>[Method]>,
    task: Task = UNWATCHED,
  ): Promise<OutputOf<ServiceMethods<Name>[Method]>> {
    task.signal.throwIfAborted();
    const stop = (): void => this.stop();
    const thread = (this.thread ??= this.host.startService(this.name));
    task.signal.addEventListener('abort', stop);
    try {
      return (await thread.call(method, input, task)) as OutputOf<ServiceMethods<Name>[Method]>;
    } finally {
      task.signal.removeEventListener('abort', stop);
    }
  }

  /** Runs `work` once more, with a new worker, if this one dies or is dead. It must send whatever state it needs. */
  async retrying<Result>(work: () => Promise<Result>): Promise<Result> {
    const { generation } = this;
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof WorkerLost)) throw error;
      if (generation === this.generation) this.stop();
      return work();
    }
  }

  stop(): void {
    this.thread?.stop();
    this.thread = undefined;
    this.generation++;
  }
}

/** One call to a service of its own, which ends with it. */
export async function callOnce<Name extends ServiceName, Method extends keyof ServiceMethods<Name> & string>(
  { host, task }: { readonly host: Host; readonly task: Task },
  name: Name,
  method: Method,
  input: InputOf<ServiceMethods<Name>[Method]>,
): Promise<OutputOf<ServiceMethods<Name>[Method]>> {
  const service = new Service(host, name);
  return service.call(method, input, task).finally(() => service.stop());
}
