// On few cores, calculations that nobody is waiting for give way to a running simulation.
import { hasFewCores } from '../src/base/cores';
import type { Favour } from '../src/workbench/host';

/** A stretch of work is followed by a rest this many times as long. */
const REST = 8;
/** Milliseconds of work between rests. */
const STRETCH = 8;

const CODES: Readonly<Record<Favour, number>> = { not: 0, mostly: 1, wholly: 2 };

/** Its one number says how far the simulation is favoured. There is none where others need not give way, or cannot be told. */
export type Precedence = Int32Array | undefined;

export function newPrecedence(): Precedence {
  return crossOriginIsolated && hasFewCores() ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
}

export function setFavour(precedence: Precedence, favour: Favour): void {
  if (precedence && Atomics.exchange(precedence, 0, CODES[favour]) !== CODES[favour]) Atomics.notify(precedence, 0);
}

/** Blocks the thread while a simulation starts, and until the time `end` while one moves. */
function rest(precedence: Int32Array, end: number): void {
  for (;;) {
    const code = Atomics.load(precedence, 0);
    const time = code === CODES.wholly ? Infinity : code === CODES.mostly ? end - performance.now() : 0;
    if (time <= 0) return;
    Atomics.wait(precedence, 0, code, time);
  }
}

/** Waits out any start, and returns what a calculation calls between its stretches of work. */
export function givingWay(precedence: Precedence): (() => void) | undefined {
  if (!precedence) return undefined;
  rest(precedence, 0);
  let began = performance.now();
  return () => {
    const worked = performance.now() - began;
    if (worked < STRETCH) return;
    rest(precedence, began + (1 + REST) * worked);
    began = performance.now();
  };
}
