// Runs the workbench's worker. If that dies, another takes its place and is given the document back.
import { proxy, transfer, wrap, type Remote } from 'comlink';
import { watchLife } from '../../../workers/life';
import { transferModelsCompactly } from '../../../workers/model-transfer';
import { messageOf, UserError } from '../../base/errors';
import type { PageApi, WorkbenchApi } from '../../workbench/api';
import { say } from '../store';
import { KeeperWorker } from './keeper-link';

/** A worker that dies more often than this, within so many milliseconds, is dying of its document. */
const [MAX_RESTARTS, RESTART_WINDOW] = [3, 300_000];

const INTERRUPTED = 'That was interrupted, because the workbench stopped. Try it again.';
const GIVEN_UP = 'The workbench keeps stopping. Reload the page, which will offer any autosaved work.';

transferModelsCompactly();

export class WorkbenchLink {
  readonly keeper = new KeeperWorker(() => this.linkKeeper());
  /** Undefined once it has been given up. */
  private remote: Remote<WorkbenchApi> | undefined;
  /** What rejects each call that is waiting for its reply. */
  private readonly waiting = new Set<(error: Error) => void>();
  /** The files that commands may name. A new worker must be offered them again. */
  private readonly offered: File[][] = [];
  private deaths: number[] = [];

  /** `forget` takes away what the page shows of a worker's activity, once that has died. */
  constructor(
    private readonly page: PageApi,
    private readonly forget: () => void,
  ) {
    this.start();
    this.linkKeeper();
  }

  call<Result>(use: (remote: Remote<WorkbenchApi>) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.remote) return reject(new UserError(GIVEN_UP));
      this.waiting.add(reject);
      void use(this.remote)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  offerFiles(files: File[]): Promise<string[]> {
    this.offered.push(files);
    return this.call((remote) => remote.offerFiles(files));
  }

  private start(): void {
    const worker = new Worker(new URL('../../../workers/workbench.ts', import.meta.url), { type: 'module' });
    const unwatch = watchLife(worker, () => void this.restart());
    worker.addEventListener('error', ({ message }) => {
      say('error', `The workbench has met a fault: ${message || 'its script did not load'}.`);
      if (message) return;
      unwatch();
      this.abandon();
    });
    const remote = (this.remote = wrap<WorkbenchApi>(worker));
    // Its last events may arrive after the news of its death.
    const listener: PageApi['listener'] = (event) => (remote === this.remote ? this.page.listener(event) : undefined);
    void remote.connect(proxy(listener), proxy(this.page.download), proxy(this.page.view));
    for (const files of this.offered) void remote.offerFiles(files);
  }

  private linkKeeper(): void {
    const port = this.remote && this.keeper.newPort();
    void this.remote?.linkKeeper(port && transfer(port, [port]));
  }

  private abandon(): void {
    this.remote = undefined;
    for (const reject of this.waiting) reject(new UserError(INTERRUPTED));
    this.waiting.clear();
    this.forget();
  }

  private async restart(): Promise<void> {
    this.abandon();
    const now = performance.now();
    this.deaths = [...this.deaths.filter((time) => time > now - RESTART_WINDOW), now];
    const rescuing = this.keeper.rescue();
    if (this.deaths.length > MAX_RESTARTS) return say('error', GIVEN_UP);
    this.start();
    this.linkKeeper();
    const restarted = 'The workbench stopped unexpectedly and has been restarted';
    const id = await rescuing;
    if (id === undefined) return say('warning', `${restarted}. Open your files again.`);
    try {
      await this.call((remote) => remote.execute('restore', { id }));
      say('warning', `${restarted}, with your work as it was a moment before. Undo starts afresh.`);
    } catch (error) {
      say('error', `${restarted}, but your work could not be brought back. ${messageOf(error)}`);
    }
  }
}
