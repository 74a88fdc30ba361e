// Shares the tasks of one phase among threads. Any thread may take any task, so a sleeping one holds nobody up.
import { setThread, useContext } from './context';

// Addresses. Words that different threads write are in different cache lines.
const GENERATION: usize = 1024;
const PHASE = GENERATION + 4;
const CONTEXT = GENERATION + 8;
const TASK_COUNT = GENERATION + 12;
const PAGES = GENERATION + 16;
const UNFINISHED = GENERATION + 64;
const SLEEPERS = GENERATION + 128;
const CALLER_SLEEPS = SLEEPERS + 4;
const BROKEN = SLEEPERS + 8;
/** A word for each task, 1 while it is there to be taken. */
const OFFERS = GENERATION + 192;
const OFFER_STRIDE: usize = 64;

/** Roughly 0.4 ms: longer than the waits within a batch, where waking would cost a tenth of a small step. */
const SPINS = 280000;

/** Whether the word at `address` stopped being `value` within a short while. */
function changesSoon(address: usize, value: i32): bool {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<i32>(address) !== value) return true;
  return false;
}

function tryTask(task: u32): void {
  const offer = OFFERS + OFFER_STRIDE * task;
  if (!atomic.load<i32>(offer) || !atomic.xchg<i32>(offer, 0)) return;
  // The phase cannot end before this task does, so its description can now be trusted.
  // Growing by nothing makes this thread see memory that another has added.
  if (memory.size() < load<i32>(PAGES)) memory.grow(0);
  useContext(load<u32>(CONTEXT));
  call_indirect<void>(load<u32>(PHASE), task);
  if (atomic.sub<i32>(UNFINISHED, 1) === 1 && atomic.load<i32>(CALLER_SLEEPS)) atomic.notify(UNFINISHED, 1);
}

/** A thread starts with the tasks that it had last time, whose data are in its cache, then takes others' last ones. */
function takeTasks(thread: u32, threadCount: u32): void {
  const count = atomic.load<u32>(TASK_COUNT);
  const first = (thread * count) / threadCount;
  const end = ((thread + 1) * count) / threadCount;
  for (let task = first; task < end; task++) tryTask(task);
  for (let back: u32 = 1; back <= count - (end - first); back++) tryTask((first + count - back) % count);
}

/** Calls the function with table index `phase` for each task, and returns whether all threads are still sound. */
export function run(context: usize, phase: u32, taskCount: u32, threadCount: u32): bool {
  if (threadCount === 1 || taskCount === 1) {
    useContext(context);
    for (let task: u32 = 0; task < taskCount; task++) call_indirect<void>(phase, task);
    return true;
  }
  store<u32>(PHASE, phase);
  store<u32>(CONTEXT, context);
  store<i32>(PAGES, memory.size());
  atomic.store<u32>(TASK_COUNT, taskCount);
  atomic.store<u32>(UNFINISHED, taskCount);
  for (let task: u32 = 0; task < taskCount; task++) atomic.store<i32>(OFFERS + OFFER_STRIDE * task, 1);
  atomic.add<i32>(GENERATION, 1);
  if (atomic.load<i32>(SLEEPERS)) atomic.notify(GENERATION, -1);
  takeTasks(0, threadCount);
  for (let left = atomic.load<i32>(UNFINISHED); left; left = atomic.load<i32>(UNFINISHED)) {
    if (atomic.load<i32>(BROKEN)) break;
    if (changesSoon(UNFINISHED, left)) continue;
    atomic.store<i32>(CALLER_SLEEPS, 1);
    atomic.wait<i32>(UNFINISHED, left, 100_000_000);
    atomic.store<i32>(CALLER_SLEEPS, 0);
  }
  return !atomic.load<i32>(BROKEN);
}

/** A helper thread's work. It returns after a second with none. After a trap, the thread must call `reportTrap`. */
export function serve(thread: u32, threadCount: u32): void {
  setThread(thread);
  for (;;) {
    const generation = atomic.load<i32>(GENERATION);
    takeTasks(thread, threadCount);
    if (changesSoon(GENERATION, generation)) continue;
    atomic.add<i32>(SLEEPERS, 1);
    const outcome = atomic.wait<i32>(GENERATION, generation, 1_000_000_000);
    atomic.sub<i32>(SLEEPERS, 1);
    if (outcome === AtomicWaitResult.TIMED_OUT) return;
  }
}

export function reportTrap(): void {
  atomic.store<i32>(BROKEN, 1);
}
