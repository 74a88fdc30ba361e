// How a session file is known, which is all that needs knowing before one is opened.

/** The first entry of its zip archive. */
export const SESSION_ROOT = 'pliant-session.json';

/** Where an archive has its first entry's name. */
const NAME_OFFSET = 30;

export const isSessionName = (name: string): boolean => /\.pliant$/i.test(name);

/** A name counts for an archive that another program has packed in its own order. */
export function looksLikeSession(head: Uint8Array, name: string): boolean {
  const start = String.fromCharCode(...head.subarray(0, NAME_OFFSET + SESSION_ROOT.length));
  return start.startsWith('PK') && (start.endsWith(SESSION_ROOT) || isSessionName(name));
}
