// What the CPU back end needs from its surroundings in order to use several threads.

/** What a helper thread is sent. It instantiates the module and serves until it is stopped. */
export interface ThreadJob {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** From 1, as the calling thread is 0. */
  readonly thread: number;
  readonly threadCount: number;
}

/** Engines that are given the same host share its threads and memory. */
export interface ThreadHost {
  /** Including the calling thread. */
  readonly count: number;
  /** Whether memory can be shared between threads. If not, `count` is ignored. */
  readonly sharesMemory: boolean;
  /** Settles once the thread is ready to serve. */
  start(job: ThreadJob): Promise<void>;
}

/** Beyond this many, threads spend more on meeting than they save. */
const MAX_THREADS = 16;

/** Leaves a core for drawing, unless that would leave only one for forces. */
export function defaultThreadCount(cores: number): number {
  return Math.min(cores > 2 ? cores - 1 : cores, MAX_THREADS);
}

/**
 * A helper thread's whole life. It refers to nothing outside itself, so that its text can be run as a script.
 * `ready` is called just before it starts to serve.
 */
export function serveJob({ module, memory, thread, threadCount }: ThreadJob, ready: () => void): void {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = exports as { serve(thread: number, threadCount: number): void; reportTrap(): void };
  const serve = (): void => {
    try {
      kernels.serve(thread, threadCount);
    } catch (error) {
      kernels.reportTrap();
      throw error;
    }
    // Chromium cannot end a thread whose owner has died until that thread comes back to its event loop.
    setTimeout(serve);
  };
  ready();
  serve();
}
