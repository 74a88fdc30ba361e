// Memory that threads read without a copy, wherever the host allows it.

/** Zeroed. */
export function sharedFloats(length: number): Float32Array {
  if (typeof SharedArrayBuffer === 'undefined') return new Float32Array(length);
  return new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));
}

/** Below this, a message copies an array as quickly. */
const LEAST_SHARED_BYTES = 2 ** 16;

const copies = new WeakMap<ArrayBufferView, ArrayBufferView>();

function sharedCopy(array: ArrayBufferView): ArrayBufferView {
  const buffer = new SharedArrayBuffer(array.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  return new (array.constructor as new (buffer: SharedArrayBuffer) => ArrayBufferView)(buffer);
}

/** The shared copy of something that has been sent before, or else the thing itself. */
export function asShared<Value>(value: Value): Value {
  return (ArrayBuffer.isView(value) && (copies.get(value) as Value | undefined)) || value;
}

/**
 * For sending to another thread: the same fields, with the large typed arrays in shared memory. Each is copied once,
 * however often it is sent, so none may ever change.
 */
export function withSharedArrays<Fields extends object>(fields: Fields): Fields {
  if (!globalThis.crossOriginIsolated) return fields;
  const shared = (value: unknown): unknown => {
    if (!ArrayBuffer.isView(value) || value.byteLength < LEAST_SHARED_BYTES) return value;
    const copy = copies.get(value) ?? sharedCopy(value);
    copies.set(value, copy);
    return copy;
  };
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, shared(value)])) as Fields;
}
