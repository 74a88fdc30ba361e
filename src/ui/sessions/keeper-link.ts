// The page's link to the autosave worker, and what that has to say.
import { transfer, wrap, type Remote } from 'comlink';
import { create } from 'zustand';
import type { AutosaveApi, AutosaveNews } from '../../../workers/autosave';
import { watchLife } from '../../../workers/life';
import { messageOf } from '../../base/errors';
import type { Offer } from '../../workbench/session/keeper';
import { say } from '../store';

interface AutosaveState {
  /** Unsaved work that no open tab has, latest first. */
  readonly offers: readonly Offer[];
  /** Why work is not being kept. */
  readonly trouble?: string;
}

const MAX_RESTARTS = 5;
const STOPPED = 'Autosave has stopped working. Save a session to keep your work.';

export const useAutosave = create<AutosaveState>(() => ({ offers: [] }));

export function describeOffer({ title, time }: Offer): string {
  return `${new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}: ${title}`;
}

function hear({ data }: MessageEvent<AutosaveNews>): void {
  if (data.type === 'offers') useAutosave.setState({ offers: data.offers });
  if (data.type === 'dropped')
    say('warning', `To make room, the oldest autosave has been removed. It was from ${describeOffer(data.offer)}.`);
  if (data.type !== 'trouble') return;
  useAutosave.setState({ trouble: data.text });
  if (data.text === undefined) say('info', 'Autosave has caught up.');
}

export class KeeperWorker {
  /** Undefined once it has been given up. */
  private remote: Remote<AutosaveApi> | undefined;
  private restarts = 0;

  /** `replaced` is told when the worker has died, so that the workbench needs a new port. */
  constructor(private readonly replaced: () => void) {
    this.start();
  }

  /** For a workbench to autosave through. It takes the place of the last. */
  newPort(): MessagePort | undefined {
    if (!this.remote) return undefined;
    const { port1, port2 } = new MessageChannel();
    void this.remote.link(transfer(port1, [port1]));
    return port2;
  }

  /** For when the workbench has died. Gives what `restore` needs, if there was anything open. */
  async rescue(): Promise<string | undefined> {
    return this.remote?.rescue();
  }

  async discard(id: string): Promise<void> {
    await this.remote?.discard(id).catch((error) => say('error', `It could not be discarded: ${messageOf(error)}`));
  }

  private start(): void {
    const worker = new Worker(new URL('../../../workers/autosave.ts', import.meta.url), { type: 'module' });
    const died = (): void => {
      unwatch();
      worker.terminate();
      this.remote = undefined;
      if (++this.restarts <= MAX_RESTARTS) this.start();
      else useAutosave.setState({ trouble: STOPPED });
      this.replaced();
    };
    const unwatch = watchLife(worker, died);
    worker.addEventListener('error', died, { once: true });
    worker.addEventListener('message', hear);
    this.remote = wrap<AutosaveApi>(worker);
    void this.remote.findOffers();
  }
}
