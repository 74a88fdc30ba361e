// Shapes say how a value is stored. One declaration writes it, reads it back, and checks what it reads.
import { Damage, demand, SAMPLES, type NumberArray, type Reader, type Writer } from './parts';

/** A shape fits one type exactly, so a type that gains a field or a choice no longer compiles with its old shape. */
export interface Shape<Value> {
  /** Gives what JSON can hold. */
  readonly write: (value: Value, writer: Writer) => unknown;
  /** Throws `Damage`. */
  readonly read: (stored: unknown, reader: Reader) => Value;
}

export type Fields<Value> = { readonly [Key in keyof Value]-?: Shape<Value[Key]> };

function plain<Value>(fits: (stored: unknown) => boolean, what: string): Shape<Value> {
  const fault = `must be ${what}`;
  return { write: (value) => value, read: (stored) => (demand(fits(stored), fault), stored as Value) };
}

const isText = (stored: unknown): boolean => typeof stored === 'string';

export const text = plain<string>(isText, 'a text');
export const flag = plain<boolean>((stored) => typeof stored === 'boolean', 'true or false');
export const integer = plain<number>(Number.isSafeInteger, 'a whole number');
export const nothing = plain<undefined>((stored) => stored === undefined, 'left out');

export function oneOf<const Choice extends string>(...choices: Choice[]): Shape<Choice> {
  return plain((stored) => choices.includes(stored as Choice), `one of ${choices.join(', ')}`);
}

const SPELT: readonly unknown[] = ['-0', 'NaN', 'Infinity', '-Infinity'];

/** Those that JSON lacks are spelt out. */
export const anyNumber: Shape<number> = {
  write: (value) => (Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value)),
  read: (stored) => (demand(typeof stored === 'number' || SPELT.includes(stored), 'must be a number'), Number(stored)),
};

/** `check` is run on what is read, and calls `demand`. */
export function checked<Value>(shape: Shape<Value>, check: (value: Value, reader: Reader) => void): Shape<Value> {
  return {
    write: shape.write,
    read(stored, reader) {
      const value = shape.read(stored, reader);
      check(value, reader);
      return value;
    },
  };
}

export const number = checked(anyNumber, (value) => demand(Number.isFinite(value), 'must be a finite number'));
export const positive = checked(number, (value) => demand(value > 0, 'must be above 0'));

/** A value that is stored as another. */
export function converted<Value, Stored>(
  shape: Shape<Stored>,
  toStored: (value: Value) => Stored,
  fromStored: (stored: Stored) => Value,
): Shape<Value> {
  return {
    write: (value, writer) => shape.write(toStored(value), writer),
    read: (stored, reader) => fromStored(shape.read(stored, reader)),
  };
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return {
    write: (value, writer) => (value === undefined ? undefined : shape.write(value, writer)),
    read: (stored, reader) => (stored === undefined ? undefined : shape.read(stored, reader)),
  };
}

/** `isFirst` must tell them apart both in memory and as stored. */
export function either<First, Second>(
  isFirst: (value: unknown) => boolean,
  first: Shape<First>,
  second: Shape<Second>,
): Shape<First | Second> {
  return {
    write: (value, writer) =>
      isFirst(value) ? first.write(value as First, writer) : second.write(value as Second, writer),
    read: (stored, reader) => (isFirst(stored) ? first : second).read(stored, reader),
  };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function having(key: string): (value: unknown) => boolean {
  return (value) => isObject(value) && key in value;
}

function readAt<Value>(place: string | number, shape: Shape<Value>, stored: unknown, reader: Reader): Value {
  try {
    return shape.read(stored, reader);
  } catch (error) {
    if (error instanceof Damage) error.path.unshift(place);
    throw error;
  }
}

export function list<Item>(item: Shape<Item>): Shape<readonly Item[]> {
  return {
    write: (items, writer) => items.map((each) => item.write(each, writer)),
    read(stored, reader) {
      demand(Array.isArray(stored), 'must be a list');
      return stored.map((each, k) => readAt(k, item, each, reader));
    },
  };
}

function tuple<Items extends readonly unknown[]>(length: Items['length'], item: Shape<Items[number]>): Shape<Items> {
  const shape = checked(list(item), (items) => demand(items.length === length, `must have ${length} items`));
  return shape as unknown as Shape<Items>;
}

export const pair = <Item>(item: Shape<Item>): Shape<readonly [Item, Item]> => tuple(2, item);
export const triple = <Item>(item: Shape<Item>): Shape<readonly [Item, Item, Item]> => tuple(3, item);
export const quadruple = <Item>(item: Shape<Item>): Shape<readonly [Item, Item, Item, Item]> => tuple(4, item);

export function record<Item>(item: Shape<Item>): Shape<Readonly<Record<string, Item>>> {
  return {
    write: (items, writer) =>
      Object.fromEntries(Object.entries(items).map(([key, each]) => [key, item.write(each, writer)])),
    read(stored, reader) {
      demand(isObject(stored), 'must be an object');
      return Object.fromEntries(Object.entries(stored).map(([key, each]) => [key, readAt(key, item, each, reader)]));
    },
  };
}

export function struct<Value>(fields: Fields<Value>): Shape<Value> {
  const entries = Object.entries(fields as Record<string, Shape<unknown>>);
  return {
    write: (value, writer) =>
      Object.fromEntries(entries.map(([key, shape]) => [key, shape.write(value[key as keyof Value], writer)])),
    read(stored, reader) {
      demand(isObject(stored), 'must be an object');
      const stranger = Object.keys(stored).find((key) => !Object.hasOwn(fields, key));
      demand(stranger === undefined, `has an unknown field, ${stranger}`);
      const values = entries.map(([key, shape]) => [key, readAt(key, shape, stored[key], reader)]);
      return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Value;
    },
  };
}

/** A long list of few distinct objects. */
export function pooled<Item>(item: Shape<Item>): Shape<readonly Item[]> {
  return converted(
    struct<{ distinct: readonly Item[]; order: readonly number[] }>({ distinct: list(item), order: list(integer) }),
    (items) => {
      const places = new Map([...new Set(items)].map((each, k) => [each, k]));
      return { distinct: [...places.keys()], order: items.map((each) => places.get(each) ?? -1) };
    },
    ({ distinct, order }) => (demandIndices({ order }, distinct.length), order.map((k) => distinct[k])),
  );
}

const textOf = (bytes: Uint8Array): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new Damage('is not JSON');
  }
}

/** An object that is never changed, in a part of its own. Only mentions by the same shape share that part. */
export function part<Value extends object>(shape: Shape<Value>): Shape<Value> {
  return {
    write: (value, writer) => writer.refer(shape, value, 'json', () => JSON.stringify(shape.write(value, writer))),
    read: (name, reader) => reader.follow(shape, name, 'json', (bytes) => shape.read(parseJson(textOf(bytes)), reader)),
  };
}

export const texts = part(
  plain<readonly string[]>((stored) => Array.isArray(stored) && stored.every(isText), 'a list of texts'),
);

const LONGEST_IN_PLACE = 10_000;

/** A long one has a part of its own, since JSON would be slow to escape it. */
export const longText: Shape<string> = {
  write: (value, writer) =>
    value.length <= LONGEST_IN_PLACE ? value : { part: writer.refer(longText, {}, 'txt', () => value) },
  read: (stored, reader) =>
    isObject(stored) ? reader.follow(longText, stored.part, 'txt', textOf) : text.read(stored, reader),
};

interface ArrayType<Numbers> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, offset: number, length: number): Numbers;
}

function column<Numbers extends NumberArray>(
  type: ArrayType<Numbers>,
  extension: string,
  finite = false,
): Shape<Numbers> {
  const decode = ({ buffer, byteOffset, length }: Uint8Array): Numbers => {
    demand(length % type.BYTES_PER_ELEMENT === 0, 'ends within a number');
    const numbers = new type(buffer, byteOffset, length / type.BYTES_PER_ELEMENT);
    demand(!finite || isFinite(numbers), 'holds a value that is not a finite number');
    return numbers;
  };
  return {
    write: (numbers, writer) => writer.refer(decode, numbers, extension, () => numbers),
    read: (name, reader) => reader.follow(decode, name, extension, decode),
  };
}

function isFinite(numbers: NumberArray): boolean {
  for (let k = 0; k < numbers.length; k++) if (!Number.isFinite(numbers[k])) return false;
  return true;
}

export const uint8s = column<Uint8Array>(Uint8Array, 'u8');
export const int8s = column<Int8Array>(Int8Array, 'i8');
export const uint16s = column<Uint16Array>(Uint16Array, 'u16');
export const uint32s = column<Uint32Array>(Uint32Array, 'u32');
export const int32s = column<Int32Array>(Int32Array, 'i32');
export const float32s = column<Float32Array>(Float32Array, 'f32', true);
export const float64s = column<Float64Array>(Float64Array, 'f64', true);
export const samples = column<Float32Array>(Float32Array, SAMPLES, true);
/** NaN is a missing value in these. */
export const sparseFloat32s = column<Float32Array>(Float32Array, 'f32');
export const sparseFloat64s = column<Float64Array>(Float64Array, 'f64');

export function demandLengths(columns: Readonly<Record<string, ArrayLike<unknown>>>, wanted: number): void {
  for (const [name, { length }] of Object.entries(columns))
    demand(length === wanted, `has ${length} values in ${name}, where ${wanted} are needed`);
}

/** Every value is from `least` up to `end`, which is left out. */
export function demandIndices(columns: Readonly<Record<string, ArrayLike<number>>>, end: number, least = 0): void {
  for (const [name, values] of Object.entries(columns)) {
    for (let k = 0; k < values.length; k++)
      if (!(values[k] >= least && values[k] < end)) throw new Damage(`has an index out of range in ${name}`);
  }
}

/** Where each of `count` runs begins, and where the last ends. */
export function demandRuns(name: string, starts: Uint32Array, count: number, end: number): void {
  demandLengths({ [name]: starts }, count + 1);
  const rises = starts.every((start, k) => k === 0 || start >= starts[k - 1]);
  demand(rises && starts[0] === 0 && starts[count] === end, `has runs in ${name} that do not add up`);
}
