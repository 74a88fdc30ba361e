// Lets a thread's owner pause a long calculation, in loops that are too deep to be handed a task.

let rest: (() => void) | undefined;

/** A long loop calls this every few milliseconds at most. */
export function mayRest(): void {
  rest?.();
}

export function restBy(pause: (() => void) | undefined): void {
  rest = pause;
}
