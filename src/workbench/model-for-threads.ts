// A model in the form in which the page and the services get it.
import { withSharedArrays } from '../base/shared-array';
import type { PreparedModel } from '../chemistry/prepared-model';

/** It lacks the file's remains, which can be large and are of use only for saving. */
export function modelForThreads(prepared: PreparedModel, positions: Float64Array): PreparedModel {
  const { structure, bonds, parameters } = prepared;
  return {
    ...withSharedArrays(prepared),
    structure: { ...structure, atoms: withSharedArrays(structure.atoms), positions, source: undefined },
    bonds: withSharedArrays(bonds),
    parameters: withSharedArrays(parameters),
  };
}
