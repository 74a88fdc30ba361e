// Turns the bytes of a text file into a string, whichever way it was saved.

const SAMPLE_BYTES = 512;

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte, since our formats are mostly ASCII. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[2 * pair], bytes[2 * pair + 1]];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  if (little > 0.9 * pairs) return 'utf-16le';
  return big > 0.9 * pairs ? 'utf-16be' : undefined;
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return marked ? new TextDecoder().decode(bytes) : undefined;
  }
}

/** Reads UTF-8, UTF-16 or else the `codePage`. The result has no byte-order mark, and its lines end in LF. */
export function decodeText(bytes: Uint8Array, codePage = 'windows-1252'): string {
  // Browsers refuse to decode shared memory.
  const own = bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes);
  // Unless it streams, Node 20 takes the dashes, quotes and letters from 0x80 to 0x9F for control codes.
  const text = decodeUnicode(own) ?? new TextDecoder(codePage).decode(own, { stream: true });
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}
