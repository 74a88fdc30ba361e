// Files on disk, with errors that a user can act on.
import { randomUUID } from 'node:crypto';
import { constants, openAsBlob } from 'node:fs';
import { access, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileError, messageOf } from '../base/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
};

function diskError(path: string, action: string, error: unknown): Error {
  const { code = '' } = error as NodeJS.ErrnoException;
  return fileError(path, `it cannot be ${action}, because ${CAUSES[code] ?? messageOf(error)}.`);
}

/** Undefined if nothing has that path. */
export async function findFile(path: string): Promise<Blob | undefined> {
  try {
    const found = await stat(path);
    await access(path, constants.R_OK);
    // A pipe can be read only once, and a folder fails here with the right cause.
    return found.isFile() ? await openAsBlob(path) : new Blob([await readFile(path)]);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw diskError(path, 'read', error);
  }
}

export async function requireFile(path: string): Promise<Blob> {
  const file = await findFile(path);
  if (!file) throw fileError(path, 'there is no such file.');
  return file;
}

/** Fails at once where saving would, so that no long calculation is wasted. */
export async function checkWritable(path: string): Promise<void> {
  await access(dirname(path), constants.W_OK).catch((error: unknown) => {
    throw diskError(path, 'written', error);
  });
  if ((await stat(path).catch(() => undefined))?.isDirectory()) throw diskError(path, 'written', { code: 'EISDIR' });
}

/** Writes beside the target and renames, so that a failure leaves neither half a file nor a damaged old one. */
export async function saveFile(path: string, bytes: Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target).slice(0, 60)}.${randomUUID()}`);
  try {
    const old = await stat(target).catch(() => undefined);
    // A pipe or a device must not be replaced by a file.
    if (old && !old.isFile()) return await writeFile(target, bytes);
    await writeFile(draft, bytes, { mode: old?.mode, flush: true });
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw diskError(path, 'written', error);
  }
}
