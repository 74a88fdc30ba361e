// The B-factors that a fit ends with.
import { messageOf } from '../../base/errors';
import type { Task } from '../../base/task';
import type { Structure } from '../../model/structure';
import type { Note } from '../../simulation/simulation';
import { liftNotes } from '../refinement/notes';

export interface BFactors {
  /** Å², for every atom. Absent where the model keeps its own. */
  readonly bFactor?: Float64Array;
  readonly notes: readonly Note[];
}

export function withBFactors(structure: Structure, bFactor: Float64Array | undefined): Structure {
  return bFactor ? { ...structure, atoms: { ...structure.atoms, bFactor } } : structure;
}

/** A fit's positions are worth keeping even where its B-factors cannot be found. */
export async function tryBFactors(
  refining: Promise<{ bFactor: Float64Array; lift: number }>,
  task: Task,
): Promise<BFactors> {
  try {
    const { bFactor, lift } = await refining;
    return { bFactor, notes: liftNotes(lift).map((text) => ({ level: 'info', text })) };
  } catch (error) {
    task.signal.throwIfAborted();
    return { notes: [{ level: 'warning', text: `The B-factors are as they were given. ${messageOf(error)}` }] };
  }
}
