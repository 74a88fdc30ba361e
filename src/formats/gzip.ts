// Packs and unpacks gzip, a piece at a time and with its checksums verified.
import { Gunzip, gzipSync } from 'fflate';
import { fileError } from '../base/errors';

/** Deflate expands at most 1,032 times, so a piece this small unpacks to about 4 MB at most. */
const PIECE_BYTES = 1 << 12;
const TRAILER_BYTES = 8;

/** Four tables of 256: what a byte adds to the checksum when 0 to 3 more bytes follow it. */
const CRC_TABLE = Int32Array.from({ length: 1024 }, (_, entry) => {
  let crc = entry & 0xff;
  for (let bit = 0; bit < 8 * (1 + (entry >> 8)); bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function updateCrc(previous: number, bytes: Uint8Array): number {
  let crc = ~previous;
  let i = 0;
  for (const table = CRC_TABLE; i + 4 <= bytes.length; i += 4) {
    const low = table[768 + ((crc ^ bytes[i]) & 0xff)] ^ table[512 + (((crc >>> 8) ^ bytes[i + 1]) & 0xff)];
    crc = low ^ table[256 + (((crc >>> 16) ^ bytes[i + 2]) & 0xff)] ^ table[(crc >>> 24) ^ bytes[i + 3]];
  }
  for (; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

export interface Piece {
  readonly bytes: Uint8Array;
  /** How many bytes of the file as stored have been read so far. */
  readonly consumed: number;
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The same bytes always give the same file, since it carries no date. */
export function gzip(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return gzipSync(bytes, { mtime: 0 });
}

/** Unpacks the `stored` pieces of `blob`. The hosts' own decompressors buffer without bound, or stop at one member. */
export async function* gunzip(stored: AsyncIterable<Piece>, blob: Blob, fileName: string): AsyncGenerator<Piece> {
  const damaged = (): Error => fileError(fileName, 'the gzip data are cut short or damaged. Fetch the file again.');
  const unpacked: Uint8Array[] = [];
  const members: { end: number; crc: number }[] = [];
  let crc = 0;
  const decoder = new Gunzip((bytes) => {
    crc = updateCrc(crc, bytes);
    unpacked.push(bytes);
  });
  decoder.onmember = (end) => {
    members.push({ end, crc });
    crc = 0;
  };
  let consumed = 0;
  for await (const { bytes } of stored) {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      consumed += piece.length;
      try {
        decoder.push(piece, consumed === blob.size);
      } catch {
        throw damaged();
      }
      for (const part of unpacked.splice(0)) yield { bytes: part, consumed };
    }
  }
  if (blob.size <= 2 * TRAILER_BYTES) throw damaged();
  for (const member of [...members, { end: blob.size, crc }]) {
    const trailer = new DataView(await blob.slice(member.end - TRAILER_BYTES, member.end).arrayBuffer());
    if (trailer.getInt32(0, true) !== member.crc) throw damaged();
  }
}
