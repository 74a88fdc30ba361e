// Keeps a copy of the document outside the workbench's worker, and stores it while it has unsaved work.
import { messageOf, UserError } from '../../base/errors';
import { Serial } from '../../base/serial';
import { bytesOf, holdsSamples, type PartData, type StoredSession } from './parts';

/** The document as it is now. Parts that the last update named are not sent again. */
export interface Update {
  readonly root: string;
  readonly names: readonly string[];
  readonly fresh: ReadonlyMap<string, PartData>;
  /** What is open, for the user. */
  readonly title: string;
  readonly unsaved: boolean;
}

/** What the workbench asks of the keeper. It waits only to read, so storage never holds it up. */
export interface KeeperLink {
  take(update: Update): void;
  /** What it has is finished with, and stays stored. Later updates begin another autosave. */
  setAside(): void;
  /** Later updates go to this autosave, which has just been restored. */
  carryOn(id: string): void;
  /** With no id, the latest on offer. It `keepsView` if it never left this page. */
  read(id?: string): Promise<{ id: string; stored: StoredSession; keepsView: boolean }>;
}

export interface Offer {
  readonly id: string;
  readonly title: string;
  /** Milliseconds since 1970. */
  readonly time: number;
}

export interface Contents extends Pick<Update, 'root' | 'title' | 'unsaved'> {
  readonly parts: ReadonlyMap<string, Uint8Array>;
}

export interface Storage {
  /** Makes an autosave this tab's for good, unless another tab has it. */
  claim(id: string): Promise<boolean>;
  /** Replaces an autosave, wholly or not at all. Parts that are stored stay, and those that are `postponed` may lack. */
  commit(id: string, contents: Contents, postponed: (name: string) => boolean): Promise<void>;
  /** Stores a piece of a part that lacks, and tells whether there was one. A failure frees what it had of that part. */
  supplement(id: string, contents: Contents): Promise<boolean>;
  /** Without the parts that are incomplete. Undefined if it is gone. */
  load(id: string): Promise<StoredSession | undefined>;
  remove(id: string): Promise<void>;
  /** Those that no tab has, latest first. */
  offers(): Promise<Offer[]>;
}

/** A map of more bytes is stored after the models, a piece at a time, so that they never wait for it. */
const LARGE_MAP = 32e6;
/** A piece is followed by a rest this many times as long, which leaves the cores to a simulation. */
const REST = 3;
/** Milliseconds until what could not be stored is tried again. */
const RETRY = { models: 3000, maps: 30_000 };

const RESCUED = 'interrupted';

type Trouble = keyof typeof RETRY;

function warning(trouble: Trouble, error: unknown): string {
  const isFull = error instanceof Error && error.name === 'QuotaExceededError';
  const cause = isFull ? 'The browser’s storage is full' : `The browser’s storage cannot be used (${messageOf(error)})`;
  if (trouble === 'maps') return `${cause}, so autosave is keeping your models but not every map.`;
  return `${cause}, so your work is no longer being autosaved. Save a session to keep it.`;
}

const newId = (): string => `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`;

export class Keeper implements KeeperLink {
  private readonly turns = new Serial();
  private id = newId();
  private held: Contents | undefined;
  /** What has yet to be committed. */
  private due: Contents | undefined;
  /** What is committed, but may lack maps. */
  private lacking: Contents | undefined;
  /** What a workbench left when it died, until another has sent something. */
  private rescued: Contents | undefined;
  /** The autosave that it was in. */
  private rescuedId: Promise<string> | undefined;
  private trouble: Trouble | undefined;
  private isStored = false;
  private mapsWaitUntil = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `tell` hears once when storing fails, and with no warning when it works again. */
  constructor(
    private readonly storage: Storage,
    private readonly tell: (warning?: string) => void,
  ) {}

  take({ names, fresh, ...rest }: Update): void {
    const parts = new Map<string, Uint8Array>();
    for (const name of names) {
      const data = this.held?.parts.get(name) ?? fresh.get(name);
      // The update was meant for a keeper that has died, and a whole one is on its way.
      if (data === undefined) return;
      parts.set(name, bytesOf(data));
    }
    const contents = (this.held = { ...rest, parts });
    this.rescued = undefined;
    void this.turns.run(() => (this.due = contents));
    this.schedule(0);
  }

  setAside(): void {
    void this.turns.run(() => this.turnTo(newId()));
  }

  carryOn(restored: string): void {
    const { rescuedId } = this;
    void this.turns.run(async () => {
      const id = rescuedId && restored === RESCUED ? await rescuedId : restored;
      if (!(await this.storage.claim(id).catch(() => false))) return;
      await this.turnTo(id);
      this.isStored = true;
    });
  }

  /** For when the workbench has died. Returns the id that restores what it had, if it had anything. */
  rescue(): string | undefined {
    // One that died while it was restoring has sent nothing, and what was rescued before still stands.
    if (this.held?.title) [this.rescued, this.rescuedId] = [this.held, this.turns.run(() => this.id)];
    this.held = undefined;
    this.setAside();
    return this.rescued && RESCUED;
  }

  async read(wanted?: string): ReturnType<KeeperLink['read']> {
    const { rescued, storage } = this;
    if (rescued && wanted === RESCUED) return { id: wanted, stored: rescued, keepsView: true };
    const id = (await storage.offers()).find((offer) => offer.id === (wanted ?? offer.id))?.id;
    const stored = id === undefined ? undefined : await storage.load(id);
    if (id !== undefined && stored) return { id, stored, keepsView: false };
    throw new UserError(
      wanted === undefined ? 'There is no autosave to restore.' : 'That autosave is gone, or is open in another tab.',
    );
  }

  private async turnTo(id: string): Promise<void> {
    await this.commit();
    while (await this.supplement());
    this.id = id;
    this.due = this.lacking = undefined;
    this.isStored = false;
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.turns.run(() => this.work()), delay);
  }

  private async work(): Promise<void> {
    await this.commit();
    if (this.due) return this.schedule(RETRY.models);
    const start = performance.now();
    if (start < this.mapsWaitUntil) return this.schedule(this.mapsWaitUntil - start);
    if (await this.supplement()) this.schedule(REST * (performance.now() - start));
    else if (this.lacking) this.schedule(RETRY.maps);
  }

  private async commit(): Promise<void> {
    const { due, id, storage } = this;
    if (!due) return;
    if (!due.unsaved) {
      if (this.isStored) await storage.remove(id).catch(() => undefined);
      this.due = this.lacking = undefined;
      this.isStored = false;
      // With nothing unsaved, nothing is at risk.
      return this.note(undefined);
    }
    const isLarge = (name: string): boolean => holdsSamples(name) && (due.parts.get(name)?.length ?? 0) > LARGE_MAP;
    try {
      await storage.claim(id);
      if (this.trouble === 'maps') await storage.commit(id, due, holdsSamples);
      else await storage.commit(id, due, isLarge).catch(() => storage.commit(id, due, holdsSamples));
      [this.due, this.lacking, this.isStored] = [undefined, due, true];
      if (this.trouble === 'models') this.note(undefined);
    } catch (error) {
      this.note('models', error);
    }
  }

  /** Tells whether there may be more to do at once. */
  private async supplement(): Promise<boolean> {
    if (!this.lacking || this.due) return false;
    try {
      if (await this.storage.supplement(this.id, this.lacking)) return true;
      this.lacking = undefined;
      this.note(undefined);
    } catch (error) {
      this.mapsWaitUntil = performance.now() + RETRY.maps;
      this.note('maps', error);
    }
    return false;
  }

  private note(trouble: Trouble | undefined, error?: unknown): void {
    if (trouble !== this.trouble) this.tell(trouble && warning(trouble, error));
    this.trouble = trouble;
  }
}
