// A worker whose calls fail when it dies, where Comlink's alone would wait for ever.
import { WorkerLost } from '../src/base/errors';
import { watchLife } from './life';

/** `attempt` must replace a worker that has ended. */
export function retriedOnce<Result>(attempt: () => Promise<Result>): Promise<Result> {
  return attempt().catch((error: Error) => (error instanceof WorkerLost ? attempt() : Promise.reject(error)));
}

export class OwnedWorker {
  /** Why it is gone, once it is. */
  ended: Error | undefined;
  private readonly waiting = new Set<(error: Error) => void>();
  private readonly unwatch: () => void;

  /** `what` begins a sentence for the user: "The calculation". */
  constructor(
    private readonly worker: Worker,
    private readonly what: string,
  ) {
    this.unwatch = watchLife(worker, () => this.lose('the browser ended it, perhaps for lack of memory'));
    worker.addEventListener('error', (event) => {
      // Otherwise it would count as an error of the owner too.
      event.preventDefault();
      this.lose(event.message || 'its script did not load');
    });
  }

  call<Result>(ask: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      const asked = ask();
      this.waiting.add(reject);
      asked
        // After a trap, WebAssembly's memory cannot be trusted.
        .catch((error: Error) => (error.name === 'RuntimeError' && this.lose(error.message), Promise.reject(error)))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Fails every call, under way or to come, with `error`. */
  end(error: Error): void {
    this.ended ??= error;
    this.unwatch();
    this.worker.terminate();
    for (const reject of this.waiting) reject(this.ended);
    this.waiting.clear();
  }

  private lose(cause: string): void {
    this.end(new WorkerLost(`${this.what} crashed: ${cause.replace(/\.$/, '')}.`));
  }
}
