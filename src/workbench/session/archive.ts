// A session as a file: a zip archive of its root and its parts.
import { fileError, messageOf } from '../../base/errors';
import type { Task } from '../../base/task';
import { openInput, pause } from '../../formats/input';
import { SESSION_ROOT } from '../../formats/session-file';
import { listZip, writeZip } from '../../formats/zip';
import { decodeSession, encodeSession, readRoot } from './encoding';
import type { Session } from './layout/session';
import { bytesOf, roomFor } from './parts';

export async function writeSessionFile(session: Session, name: string): Promise<Uint8Array> {
  const stored = encodeSession(session);
  const parts = new Map([...stored.parts].map(([part, data]) => [part, bytesOf(data)]));
  // A file that would not open must not pass for saved work.
  await decodeSession({ root: stored.root, parts }, 'It would not open again').catch((error: unknown) => {
    throw fileError(name, `nothing was saved, so save the models and restraints by themselves. ${messageOf(error)}`);
  });
  return writeZip(new Map([[SESSION_ROOT, bytesOf(stored.root)], ...parts]), name);
}

export async function readSessionFile(file: Blob, name: string, task: Task): Promise<Session> {
  const input = await openInput(file, name);
  const archive = input.size === undefined ? new Blob([(await input.bytes(task)) as Uint8Array<ArrayBuffer>]) : file;
  const entries = await listZip(archive, name);
  const first = entries.find((entry) => entry.name === SESSION_ROOT);
  if (!first) throw fileError(name, `this archive is not a session, as it has no ${SESSION_ROOT}.`);
  const root = new TextDecoder().decode(await first.readInto(new Uint8Array(first.size)));
  readRoot(root, name);
  const parts = new Map<string, Uint8Array>();
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const entry of entries) {
    task.report(`Reading ${name}`, done / total);
    if (entry.size > 1e6) await pause(task);
    if (entry !== first) parts.set(entry.name, await entry.readInto(roomFor(entry.name, entry.size, name)));
    done += entry.size;
  }
  return decodeSession({ root, parts }, name);
}
