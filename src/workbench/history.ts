// Undo and redo, as two stacks of whole states, bounded by the memory that they hold.
import { counted } from '../base/words';

export interface Step<State> {
  /** What was done after this state: "open 1ubi.pdb", "tug". */
  readonly label: string;
  readonly state: State;
}

export interface StateTraits<State> {
  /** A state's large parts, with their bytes. A part that states share is counted once. */
  partsOf(state: State): ReadonlyMap<object, number>;
  /** States of least worth are dropped first, and one of infinite worth never. */
  worthOf(state: State, previous: State, latest: State): number;
}

interface Kept<State> extends Step<State> {
  readonly parts: readonly object[];
  /** How many later steps have been dropped, which this one now takes back too. */
  readonly merged: number;
}

const MAX_BYTES = 2 ** 29;
/** About what a step costs with no large part of its own. */
const STEP_BYTES = 4096;
/** The last steps go only when no earlier one can. */
const RECENT_STEPS = 10;

export class History<State> {
  private readonly done: Kept<State>[] = [];
  private readonly undone: Kept<State>[] = [];
  private readonly parts = new Map<object, { readonly bytes: number; users: number }>();
  private held = 0;

  constructor(
    private readonly traits: StateTraits<State>,
    private readonly maxBytes = MAX_BYTES,
  ) {}

  get nextUndo(): Step<State> | undefined {
    return labelled(this.done.at(-1));
  }

  get nextRedo(): Step<State> | undefined {
    return labelled(this.undone.at(-1));
  }

  /** What the steps hold, beyond what they share with the last of them. That one is much as the document is now. */
  get bytes(): number {
    const latest = this.done.at(-1)?.parts ?? [];
    return latest.reduce((rest, part) => rest - (this.parts.get(part)?.bytes ?? 0), this.held);
  }

  record(label: string, before: State): void {
    for (const step of this.undone.splice(0)) this.release(step);
    this.done.push(this.keep(label, before, 0));
    while (this.bytes > this.maxBytes && this.dropOne(before));
  }

  /** Forgets the steps since `state` was the next to go back to, for a change that has been taken back already. */
  forgetSince(state: State | undefined): void {
    const index = this.done.findLastIndex((step) => step.state === state);
    if (index >= 0 || state === undefined) for (const step of this.done.splice(index + 1)) this.release(step);
  }

  /** Returns the state to go back to. `current` becomes the one that redo returns. */
  undo(current: State): State | undefined {
    return this.move(this.done, this.undone, current);
  }

  redo(current: State): State | undefined {
    return this.move(this.undone, this.done, current);
  }

  private move(from: Kept<State>[], to: Kept<State>[], current: State): State | undefined {
    const step = from.pop();
    if (!step) return undefined;
    to.push(this.keep(step.label, current, step.merged));
    this.release(step);
    return step.state;
  }

  /** The first step and the last always stay. */
  private dropOne(latest: State): boolean {
    const { done, traits } = this;
    let [index, least] = [0, Infinity];
    for (let k = 1; k < done.length - 1 && (index === 0 || k < done.length - RECENT_STEPS); k++) {
      const worth = traits.worthOf(done[k].state, done[k - 1].state, latest);
      if (worth < least) [index, least] = [k, worth];
    }
    if (index === 0) return false;
    const [dropped] = done.splice(index, 1);
    done[index - 1] = { ...done[index - 1], merged: done[index - 1].merged + dropped.merged + 1 };
    this.release(dropped);
    return true;
  }

  private keep(label: string, state: State, merged: number): Kept<State> {
    const parts = this.traits.partsOf(state);
    this.held += STEP_BYTES;
    for (const [part, bytes] of parts) {
      const entry = this.parts.get(part) ?? { bytes, users: 0 };
      if (entry.users++ === 0) this.held += bytes;
      this.parts.set(part, entry);
    }
    return { label, state, merged, parts: [...parts.keys()] };
  }

  private release({ parts }: Kept<State>): void {
    this.held -= STEP_BYTES;
    for (const part of parts) {
      const entry = this.parts.get(part);
      if (!entry || --entry.users > 0) continue;
      this.held -= entry.bytes;
      this.parts.delete(part);
    }
  }
}

function labelled<State>(step: Kept<State> | undefined): Step<State> | undefined {
  return step?.merged ? { state: step.state, label: `${step.label} and ${counted(step.merged, 'later step')}` } : step;
}
