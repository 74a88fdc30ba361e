// A stored session is a root text and the named parts that it refers to. What is shared in memory is one part.
import { fileError } from '../../base/errors';
import { sharedFloats } from '../../base/shared-array';

export type NumberArray = Uint8Array | Int8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** Text, or little-endian numbers. */
export type PartData = string | NumberArray;

export interface StoredSession<Data = Uint8Array> {
  readonly root: string;
  readonly parts: ReadonlyMap<string, Data>;
}

/** A map's samples. They are read into shared memory, and an autosave may lack them. */
export const SAMPLES = 'samples';

export const holdsSamples = (name: string): boolean => name.endsWith(`.${SAMPLES}`);

export function bytesOf(data: PartData): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

/** Memory to read a part into. */
export function roomFor(part: string, size: number, sessionName: string): Uint8Array {
  try {
    if (!holdsSamples(part)) return new Uint8Array(size);
    return new Uint8Array(sharedFloats(Math.ceil(size / Float32Array.BYTES_PER_ELEMENT)).buffer, 0, size);
  } catch {
    throw fileError(sessionName, 'there is not enough memory to open it. Close other maps or tabs.');
  }
}

/** What is wrong with a stored session, and where. */
export class Damage extends Error {
  readonly path: (string | number)[] = [];
}

export function demand(isSound: boolean, fault: string): asserts isSound {
  if (!isSound) throw new Damage(fault);
}

interface Part {
  readonly name: string;
  readonly data: PartData;
  readonly needs: readonly Part[];
}

/** Remembers what it has written, so that writing a session again costs only what is new. */
export class Writer {
  private readonly known = new Map<object, WeakMap<object, Part>>();
  private needed: Part[] = [];
  private count = 0;
  /** Samples that are stored already, under these names. */
  readonly named = new WeakMap<object, string>();

  /** Names begin with `prefix`. */
  constructor(private readonly prefix = '') {}

  /** The name of the part that holds `value` as a `kind`. */
  refer(kind: object, value: object, extension: string, encode: () => PartData): string {
    const ofKind = this.known.get(kind) ?? new WeakMap<object, Part>();
    this.known.set(kind, ofKind);
    let part = ofKind.get(value);
    if (!part) {
      const { result: data, needs } = this.gather(encode);
      part = { name: this.named.get(value) ?? `${this.prefix}${++this.count}.${extension}`, data, needs };
      ofKind.set(value, part);
    }
    this.needed.push(part);
    return part.name;
  }

  /** The root that `encode` gives, with every part that it needs. */
  write(encode: () => string): StoredSession<PartData> {
    const { result: root, needs } = this.gather(encode);
    const parts = new Map<string, PartData>();
    const add = ({ name, data, needs: own }: Part): void => {
      if (parts.has(name)) return;
      own.forEach(add);
      parts.set(name, data);
    };
    needs.forEach(add);
    return { root, parts };
  }

  private gather<Result>(encode: () => Result): { result: Result; needs: Part[] } {
    const outer = this.needed;
    const needs: Part[] = (this.needed = []);
    try {
      return { result: encode(), needs };
    } finally {
      this.needed = outer;
    }
  }
}

/** Gives the same object for every mention of a part. */
export class Reader {
  private readonly known = new Map<object, Map<string, unknown>>();
  /** The samples that have been read, with their parts' names. */
  readonly samples = new Map<Float32Array, string>();

  /** With `mayLackSamples`, those that are missing are read as empty. */
  constructor(
    private readonly parts: StoredSession['parts'],
    readonly mayLackSamples: boolean,
  ) {}

  follow<Value>(kind: object, name: unknown, extension: string, decode: (bytes: Uint8Array) => Value): Value {
    demand(typeof name === 'string' && name.endsWith(`.${extension}`), `must name a .${extension} part`);
    const ofKind = this.known.get(kind) ?? new Map<string, unknown>();
    this.known.set(kind, ofKind);
    if (ofKind.has(name)) return ofKind.get(name) as Value;
    const isExcused = this.mayLackSamples && holdsSamples(name);
    const bytes = this.parts.get(name) ?? (isExcused ? new Uint8Array(0) : undefined);
    demand(bytes !== undefined, `needs the part ${name}, which is missing`);
    const value = decode(bytes);
    ofKind.set(name, value);
    if (holdsSamples(name)) this.samples.set(value as Float32Array, name);
    return value;
  }
}
