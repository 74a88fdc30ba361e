// Autosaves in IndexedDB. Every later release must read what this one stores: docs/sessions.md has the layout.
import type { Contents, Offer, Storage } from '../src/workbench/session/keeper';
import { holdsSamples, roomFor } from '../src/workbench/session/parts';

const DATABASE = 'pliant-autosaves';
const PIECE_BYTES = 2 ** 22;

interface Entry extends Offer {
  readonly root: string;
  /** The bytes in each part, by its name. */
  readonly sizes: Readonly<Record<string, number>>;
}

type PieceKey = [id: string, part: string, offset: number];

interface Stores {
  readonly autosaves: IDBObjectStore;
  readonly pieces: IDBObjectStore;
}

const lockName = (id: string): string => `pliant autosave ${id}`;
/** An array sorts after any other key. */
const keysFrom = (...start: string[]): IDBKeyRange => IDBKeyRange.bound(start, [...start, []]);

function resultOf<Result>(request: IDBRequest): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as Result);
    request.onerror = () => reject(request.error ?? new Error('a request has failed'));
  });
}

/** The database is open only while it is in use, so that clearing or upgrading it neither waits nor breaks this tab. */
async function transact<Result>(mode: IDBTransactionMode, work: (stores: Stores) => Promise<Result>): Promise<Result> {
  const opening = indexedDB.open(DATABASE, 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore('autosaves', { keyPath: 'id' });
    opening.result.createObjectStore('pieces');
  };
  const database = await resultOf<IDBDatabase>(opening);
  try {
    const transaction = database.transaction(['autosaves', 'pieces'], mode);
    const ended = new Promise<void>((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error ?? new Error('a change was abandoned'));
    });
    const stores = { autosaves: transaction.objectStore('autosaves'), pieces: transaction.objectStore('pieces') };
    const working = work(stores).catch((error: unknown) => {
      if (!transaction.error) transaction.abort();
      throw error;
    });
    return (await Promise.all([working, ended]))[0];
  } finally {
    database.close();
  }
}

function offsetsIn(size: number): number[] {
  return Array.from({ length: Math.ceil(size / PIECE_BYTES) }, (_, k) => k * PIECE_BYTES);
}

/** What is stored is looked up each time, as the browser or the user may have cleared it. */
async function compare(
  { pieces }: Stores,
  id: string,
  { parts }: Contents,
): Promise<{ lacking: PieceKey[]; needless: PieceKey[] }> {
  const stored = await resultOf<PieceKey[]>(pieces.getAllKeys(keysFrom(id)));
  const has = new Set(stored.map(String));
  const wanted = [...parts].flatMap(([name, { length }]) => offsetsIn(length).map((at): PieceKey => [id, name, at]));
  return {
    lacking: wanted.filter((key) => !has.has(String(key))),
    needless: stored.filter(([, name]) => !parts.has(name)),
  };
}

function putPiece({ pieces }: Stores, { parts }: Contents, key: PieceKey): void {
  pieces.put(parts.get(key[1])?.slice(key[2], key[2] + PIECE_BYTES), key);
}

/** Undefined if a piece is missing. */
async function loadPart({ pieces }: Stores, id: string, name: string, size: number): Promise<Uint8Array | undefined> {
  const offsets = offsetsIn(size);
  if ((await resultOf<number>(pieces.count(keysFrom(id, name)))) < offsets.length) return undefined;
  const bytes = roomFor(name, size, 'The autosave');
  for (const at of offsets) bytes.set(await resultOf<Uint8Array>(pieces.get([id, name, at])), at);
  return bytes;
}

const claimed = new Set<string>();
/** A page that is not served securely has no locks. It cannot tell whether another tab is alive, and claims only its own. */
const locks = 'locks' in navigator ? navigator.locks : undefined;

export function allAutosaves(): Promise<Entry[]> {
  return transact('readonly', ({ autosaves }) => resultOf<Entry[]>(autosaves.getAll()));
}

/** Settles once no tab has this autosave. */
export async function released(id: string): Promise<void> {
  await locks?.request(lockName(id), { mode: 'shared' }, () => undefined);
}

export const storage: Storage = {
  claim: (id) =>
    new Promise((resolve, reject) => {
      if (claimed.has(id) || !locks) return resolve(claimed.has(id));
      const hold = (lock: Lock | null): Promise<never> | undefined => {
        resolve(lock !== null && !!claimed.add(id));
        return lock ? new Promise(() => undefined) : undefined;
      };
      locks.request(lockName(id), { ifAvailable: true }, hold).catch(reject);
    }),

  commit: (id, contents, postponed) =>
    transact('readwrite', async (stores) => {
      const { root, title, parts } = contents;
      const { lacking, needless } = await compare(stores, id, contents);
      for (const key of needless) stores.pieces.delete(key);
      for (const key of lacking) if (!postponed(key[1])) putPiece(stores, contents, key);
      const sizes = Object.fromEntries([...parts].map(([name, { length }]) => [name, length]));
      stores.autosaves.put({ id, title, time: Date.now(), root, sizes } satisfies Entry);
    }),

  async supplement(id, contents) {
    let key: PieceKey | undefined;
    try {
      await transact('readwrite', async (stores) => {
        key = (await compare(stores, id, contents)).lacking.find(([, name]) => holdsSamples(name));
        if (key) putPiece(stores, contents, key);
      });
      return key !== undefined;
    } catch (error) {
      const name = key?.[1];
      if (name) await transact('readwrite', async ({ pieces }) => pieces.delete(keysFrom(id, name)));
      throw error;
    }
  },

  load: (id) =>
    transact('readonly', async (stores) => {
      const entry = await resultOf<Entry | undefined>(stores.autosaves.get(id));
      const parts = new Map<string, Uint8Array>();
      for (const [name, size] of Object.entries(entry?.sizes ?? {})) {
        const bytes = await loadPart(stores, id, name, size);
        if (bytes) parts.set(name, bytes);
      }
      return entry && { root: entry.root, parts };
    }),

  remove: (id) =>
    transact('readwrite', async ({ autosaves, pieces }) => {
      autosaves.delete(id);
      pieces.delete(keysFrom(id));
    }),

  async offers() {
    const entries = await allAutosaves();
    const held = new Set((await locks?.query())?.held?.map(({ name, mode }) => mode === 'exclusive' && name));
    return entries
      .filter(({ id }) => !held.has(lockName(id)))
      .map(({ id, title, time }) => ({ id, title, time }))
      .sort((a, b) => b.time - a.time);
  },
};
