// What a step of undo weighs, and which steps to give up when they weigh too much.
import type { DocumentSnapshot } from './document';
import type { StateTraits } from './history';

/** An element of a plain array. Names are shared strings, so only the references count. */
const REFERENCE_BYTES = 8;

/** Finds the arrays in plain data. */
function addArrays(parts: Map<object, number>, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (ArrayBuffer.isView(value)) parts.set(value, value.byteLength);
  else if (Array.isArray(value)) parts.set(value, REFERENCE_BYTES * value.length);
  else for (const inner of value instanceof Map ? value.values() : Object.values(value)) addArrays(parts, inner);
}

export const DOCUMENT_STEPS: StateTraits<DocumentSnapshot> = {
  partsOf({ models, maps, diffraction }) {
    const parts = new Map<object, number>();
    for (const { positions, restraints, prepared } of models.values()) {
      const { source, ...structure } = prepared.structure;
      addArrays(parts, { positions, restraints, ...prepared, structure });
      // The file's remains are the same in every step, and not plain data. They are about as large as the columns.
      if (source) parts.set(source, 10 * positions.byteLength);
    }
    // A map's samples are replaced as it is filtered or renewed, and no step may hold on to the old ones.
    for (const open of maps) parts.set(open, open.map.grid.values.byteLength);
    addArrays(parts, diffraction?.data);
    return parts;
  },

  /** The middle of a simulation goes first. A model as it was opened stays for as long as the model is open. */
  worthOf({ models, warm }, previous, latest) {
    const opened = [...models.keys()].filter((model) => !previous.models.has(model));
    if (opened.length > 0) return opened.some((model) => latest.models.has(model)) ? Infinity : 2;
    return warm ? 0 : 1;
  },
};
