// Moves a model that is not being simulated, with its pins, as one step of undo.
import { UserError } from '../../base/errors';
import { carryPins } from '../../restraints/carry-pins';
import type { ModelSnapshot, OpenModel } from '../open-model';
import type { CommandContext } from './command';

export function checkStill({ simulator }: CommandContext, model: OpenModel): void {
  if (simulator.current?.model === model) throw new UserError(`#${model.id} is being simulated. Stop that first.`);
}

/** The model as it will be at `positions`, with its pins carried along. */
export function movedBodily(model: OpenModel, positions: Float64Array): ModelSnapshot {
  const snapshot = model.snapshot();
  return { ...snapshot, restraints: carryPins(snapshot.restraints, snapshot.prepared, positions), positions };
}

export async function moveBodily(
  { document, simulator, task }: CommandContext,
  model: OpenModel,
  positions: Float64Array,
  label: string,
): Promise<void> {
  task.signal.throwIfAborted();
  await simulator.editModel(() => {
    simulator.record(label);
    document.restoreModel(model, movedBodily(model, positions));
  });
}
