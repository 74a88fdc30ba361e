// Typed arrays of one kind and another length.

export type Column = Int8Array | Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** Zeroed. */
export function like<C extends Column>(column: C, length: number): C {
  return new (column.constructor as new (length: number) => C)(length);
}

/** A copy that is cut short or padded with zeros, or the same column if it has that length already. */
export function resized<C extends Column>(column: C, length: number): C {
  if (length === column.length) return column;
  const copy = like(column, length);
  copy.set(column.subarray(0, length));
  return copy;
}
