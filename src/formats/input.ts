// A file to be read, whether or not it is gzipped: its head, its bytes, or a stream of pieces.
import { fileError, messageOf } from '../base/errors';
import { sleep } from '../base/sleep';
import { UNWATCHED, type Task } from '../base/task';
import { gunzip, isGzip, type Piece } from './gzip';

export { gzip } from './gzip';

const HEAD_BYTES = 256_000;
const READ_BYTES = 1 << 22;
/** For files that are read whole. It is about the longest text that a JavaScript engine holds. */
export const MAX_WHOLE_BYTES = 500e6;
/** Real models and reflections pack about 5 times, and a bomb about 1,000 times. */
const MAX_PACKING = 50;
const FREE_BYTES = 8e6;
/** A file of this size is read too quickly to need progress, and in one piece it need not be copied. */
const ONE_PIECE_BYTES = 50e6;

export interface Input {
  readonly name: string;
  /** The first 256 kB, unpacked. */
  readonly head: Uint8Array;
  /** The size in bytes, unless the file is gzipped. */
  readonly size?: number;
  /** Everything, unpacked. `expected` is a size that the head has justified, however well it packs. */
  bytes(task?: Task, expected?: number): Promise<Uint8Array>;
  /** Everything, unpacked, in pieces. Reports progress, and throws once the task is cancelled. */
  stream(task?: Task): AsyncIterable<Uint8Array>;
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString('en')} MB`;

async function* storedPieces(blob: Blob, name: string, firstBytes = HEAD_BYTES): AsyncGenerator<Piece> {
  for (let start = 0, end = firstBytes; start < blob.size; start = end, end += READ_BYTES) {
    const buffer = await blob
      .slice(start, Math.min(end, blob.size))
      .arrayBuffer()
      .catch((error: unknown) => {
        throw fileError(name, `it cannot be read; it may be a folder, or have changed. (${messageOf(error)})`);
      });
    yield { bytes: new Uint8Array(buffer), consumed: start + buffer.byteLength };
  }
}

function join(parts: readonly Uint8Array[], length: number): Uint8Array {
  if (parts[0]?.length === length) return parts[0];
  const joined = new Uint8Array(length);
  let filled = 0;
  for (const part of parts) {
    const wanted = part.subarray(0, length - filled);
    joined.set(wanted, filled);
    filled += wanted.length;
  }
  return joined;
}

async function headOf(pieces: AsyncIterable<Piece>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const { bytes } of pieces) {
    parts.push(bytes);
    length += bytes.length;
    if (length >= HEAD_BYTES) break;
  }
  return join(parts, Math.min(length, HEAD_BYTES));
}

/** Lets messages in, such as one that cancels, which a read from memory does not always do. */
export async function pause(task: Task): Promise<void> {
  await sleep();
  task.signal.throwIfAborted();
}

async function* watched(pieces: AsyncIterable<Piece>, size: number, name: string, task: Task): AsyncGenerator<Piece> {
  let sinceReport = 0;
  task.signal.throwIfAborted();
  task.report(`Reading ${name}`, 0);
  for await (const piece of pieces) {
    yield piece;
    sinceReport += piece.bytes.length;
    if (sinceReport < READ_BYTES) continue;
    sinceReport = 0;
    task.report(`Reading ${name}`, piece.consumed / size);
    await pause(task);
  }
}

function tooLarge(name: string): Error {
  return fileError(name, `it is over the limit of ${megabytes(MAX_WHOLE_BYTES)} for this kind of file.`);
}

async function collect(pieces: AsyncIterable<Piece>, name: string, expected: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const { bytes, consumed } of pieces) {
    length += bytes.length;
    if (length > MAX_WHOLE_BYTES) throw tooLarge(name);
    if (length > FREE_BYTES + expected + MAX_PACKING * consumed) {
      throw fileError(name, `it unpacks to over ${MAX_PACKING} times its size, which real data do not.`);
    }
    parts.push(bytes);
  }
  return join(parts, length);
}

/** `blob` is a browser's File, or what Node's `openAsBlob` gives. Gzip is known by content and not by name. */
export async function openInput(blob: Blob, name: string): Promise<Input> {
  const storedHead = await headOf(storedPieces(blob, name));
  const packed = isGzip(storedHead);
  const pieces = (): AsyncIterable<Piece> =>
    packed ? gunzip(storedPieces(blob, name), blob, name) : storedPieces(blob, name);
  const head = packed ? await headOf(pieces()) : storedHead;
  if (head.length === 0) throw fileError(name, 'the file is empty.');
  return {
    name,
    head,
    size: packed ? undefined : blob.size,
    async bytes(task = UNWATCHED, expected = 0) {
      if (blob.size > MAX_WHOLE_BYTES) throw tooLarge(name);
      const source = !packed && blob.size <= ONE_PIECE_BYTES ? storedPieces(blob, name, blob.size) : pieces();
      return collect(watched(source, blob.size, name, task), name, expected);
    },
    async *stream(task = UNWATCHED) {
      for await (const { bytes } of watched(pieces(), blob.size, name, task)) yield bytes;
    },
  };
}
