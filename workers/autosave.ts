// The autosave worker: it outlives the workbench's, and spares that and the page all work on storage.
import { expose } from 'comlink';
import { Serial } from '../src/base/serial';
import { Keeper, type KeeperLink, type Offer } from '../src/workbench/session/keeper';
import { allAutosaves, released, storage } from './autosave-storage';
import { showLife } from './life';

const MAX_OFFERS = 10;

export type AutosaveNews =
  /** With no text, storing works again. */
  | { readonly type: 'trouble'; readonly text?: string }
  | { readonly type: 'offers'; readonly offers: readonly Offer[] }
  /** It has made way for later ones. */
  | { readonly type: 'dropped'; readonly offer: Offer };

const tell = (news: AutosaveNews): void => postMessage(news);
const keeper = new Keeper(storage, (text) => tell({ type: 'trouble', text }));
const offering = new Serial();
let link: MessagePort | undefined;

async function makeOffers(): Promise<void> {
  const offers = await storage.offers();
  for (const offer of offers.splice(MAX_OFFERS)) {
    await storage.remove(offer.id);
    tell({ type: 'dropped', offer });
  }
  tell({ type: 'offers', offers });
}

const api = {
  /** A workbench has the other end. */
  link(port: MessagePort): void {
    link?.close();
    expose(keeper satisfies KeeperLink, (link = port));
  },
  rescue(): string | undefined {
    link?.close();
    return keeper.rescue();
  },
  /** Storage that cannot be used has nothing to offer, and is warned of once there is work to lose. */
  async findOffers(): Promise<void> {
    const all = await allAutosaves().catch(() => []);
    // A tab that is being reloaded may not have let go yet.
    await Promise.allSettled(all.map(({ id }) => released(id).then(() => offering.run(makeOffers))));
  },
  async discard(id: string): Promise<void> {
    if ((await storage.offers()).some((offer) => offer.id === id)) await storage.remove(id);
    await offering.run(makeOffers);
  },
};

export type AutosaveApi = typeof api;

void showLife();
expose(api);
