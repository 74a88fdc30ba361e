// Zip archives. Reading is ours, since fflate checks no checksums and needs the whole archive in memory twice.
import { inflateSync, zipSync, type Zippable } from 'fflate';
import { fileError } from '../base/errors';
import { updateCrc } from './gzip';

/** What the format holds without its 64-bit extension. */
const MAX_BYTES = 4e9;
const MAX_ENTRIES = 65_000;
/** Larger entries are mostly measurements, which pack slowly and by little. */
const MOST_PACKED = 8e6;
/** Real data unpack to a few times their size, and a bomb to 1,000 times. */
const MAX_PACKING = 100;
const FREE_BYTES = 256e6;
const READ_BYTES = 1 << 23;

const [END_MARK, ENTRY_MARK] = [0x06054b50, 0x02014b50];
const [END_BYTES, ENTRY_BYTES, HEADER_BYTES, MOST_COMMENT] = [22, 46, 30, 65_535];
const [STORED, DEFLATED] = [0, 8];

export interface ZipEntry {
  readonly name: string;
  /** Bytes, unpacked. */
  readonly size: number;
  /** Fills and returns `target`, which has that size. */
  readInto(target: Uint8Array): Promise<Uint8Array>;
}

/** The same entries always give the same bytes. Their names must not be whole numbers. */
export function writeZip(entries: ReadonlyMap<string, Uint8Array>, fileName: string): Uint8Array {
  const total = [...entries.values()].reduce((sum, { length }) => sum + length, 0);
  const advice = 'Close or crop some maps, and save those by themselves.';
  if (total > MAX_BYTES || entries.size > MAX_ENTRIES)
    throw fileError(fileName, `it would be over the limit of 4 GB in 65,000 parts. ${advice}`);
  const files: Zippable = {};
  for (const [name, bytes] of entries) files[name] = [bytes, { level: bytes.length > MOST_PACKED ? 0 : 2 }];
  try {
    // The format keeps local time, so this date is the same in every zone.
    return zipSync(files, { mtime: new Date(2000, 0, 1) });
  } catch (error) {
    throw error instanceof RangeError
      ? fileError(fileName, `there is not enough memory to write it. ${advice}`)
      : error;
  }
}

export async function listZip(blob: Blob, fileName: string): Promise<ZipEntry[]> {
  const damaged = (): Error => fileError(fileName, 'the file is cut short or damaged. Copy or fetch it again.');
  const bytesAt = async (start: number, length: number): Promise<Uint8Array> => {
    if (start + length > blob.size) throw damaged();
    return new Uint8Array(await blob.slice(start, start + length).arrayBuffer());
  };
  const viewAt = async (start: number, length: number): Promise<DataView> =>
    new DataView((await bytesAt(start, length)).buffer);

  const tailBytes = Math.min(blob.size, END_BYTES + MOST_COMMENT);
  const tail = await viewAt(blob.size - tailBytes, tailBytes);
  let end = tailBytes - END_BYTES;
  while (end >= 0 && tail.getUint32(end, true) !== END_MARK) end--;
  if (end < 0) throw damaged();
  const index = await viewAt(tail.getUint32(end + 16, true), tail.getUint32(end + 12, true));

  const entries: ZipEntry[] = [];
  for (let at = 0; at < index.byteLength;) {
    if (at + ENTRY_BYTES > index.byteLength || index.getUint32(at, true) !== ENTRY_MARK) throw damaged();
    const [method, nameBytes, extra, comment] = [10, 28, 30, 32].map((field) => index.getUint16(at + field, true));
    const [crc, packed, size, offset] = [16, 20, 24, 42].map((field) => index.getUint32(at + field, true));
    const name = new TextDecoder().decode(
      new Uint8Array(index.buffer).subarray(at + ENTRY_BYTES).subarray(0, nameBytes),
    );
    at += ENTRY_BYTES + nameBytes + extra + comment;
    if (method === STORED ? size !== packed || size > blob.size : method !== DEFLATED) throw damaged();
    const readInto = async (target: Uint8Array): Promise<Uint8Array> => {
      const header = await viewAt(offset, HEADER_BYTES);
      const start = offset + HEADER_BYTES + header.getUint16(26, true) + header.getUint16(28, true);
      if (method === STORED) {
        for (let done = 0; done < size; done += READ_BYTES)
          target.set(await bytesAt(start + done, Math.min(READ_BYTES, size - done)), done);
      } else if (size > 0) {
        const data = await bytesAt(start, packed);
        try {
          inflateSync(data, { out: target });
        } catch {
          throw damaged();
        }
      }
      if (updateCrc(0, target) >>> 0 !== crc) throw damaged();
      return target;
    };
    entries.push({ name, size, readInto });
  }
  if (entries.reduce((sum, { size }) => sum + size, 0) > Math.min(MAX_BYTES, FREE_BYTES + MAX_PACKING * blob.size))
    throw fileError(fileName, `it unpacks to over 4 GB, or over ${MAX_PACKING} times its size, so it is damaged.`);
  return entries;
}
