// Notices that a worker has died, which fires no event: the worker holds a lock for life, and its owner queues for it.

interface SignOfLife {
  readonly livesWhileHolding?: string;
}

/**
 * Call once at the top of a worker that is to be watched. Pages that are not served securely have no locks. A worker
 * that will block its thread must first wait for this.
 */
export async function showLife(): Promise<void> {
  if (!('locks' in navigator)) return;
  const name = `pliant worker ${crypto.randomUUID()}`;
  await new Promise<void>((shown) => {
    const hold = (): Promise<never> => {
      postMessage({ livesWhileHolding: name } satisfies SignOfLife);
      shown();
      return new Promise(() => undefined);
    };
    navigator.locks.request(name, hold).catch(() => shown());
  });
}

/**
 * Calls `died` once if the worker ends, however busy it was, or one of its own whose sign it has passed on. Returns
 * what stops the watch, to be called before ending the worker on purpose.
 * A script that does not load fires 'error' instead.
 */
export function watchLife(worker: Worker, died: () => void): () => void {
  const watch = new AbortController();
  const { signal } = watch;
  const hear = ({ data }: MessageEvent<SignOfLife | undefined>): void => {
    if (!data?.livesWhileHolding) return;
    navigator.locks
      .request(data.livesWhileHolding, { signal }, () => undefined)
      .then(
        () => signal.aborted || (watch.abort(), died()),
        () => undefined,
      );
  };
  worker.addEventListener('message', hear, { signal });
  return () => watch.abort();
}
