// Works through a model's residues a few at a time.
import { sleep } from '../base/sleep';
import type { Task } from '../base/task';

/** Milliseconds between pauses, in which a request to cancel can arrive. */
const SLICE = 100;

export async function inBatches(
  residues: ArrayLike<number>,
  size: number,
  { task, stage }: { readonly task: Task; readonly stage: string },
  work: (batch: Uint32Array) => void,
): Promise<void> {
  const all = Uint32Array.from(residues);
  let paused = performance.now();
  for (let start = 0; start < all.length; start += size) {
    if (performance.now() > paused + SLICE) {
      await sleep();
      paused = performance.now();
    }
    task.signal.throwIfAborted();
    task.report(stage, start / all.length);
    work(all.subarray(start, start + size));
  }
}
