// The ways in: files that are picked, dropped or named on the command line, ids, and links.
import { messageOf, UserError } from '../base/errors';
import { entriesInQuery, parseEntryId, type DownloadRequest } from '../formats/download-request';
import { isSessionName } from '../formats/session-file';
import { execute, workbench } from './session';
import { say } from './store';

export const DEMOS = [
  { name: 'crystal', title: 'Crystal structure', text: 'Real data, with mistakes to repair' },
  { name: 'cryo-em', title: 'Cryo-EM fit', text: 'Pull a model into a simulated map' },
] as const;

/** Opens each in turn, and tells whether all opened. */
async function openAll(names: readonly string[]): Promise<boolean> {
  let opened = true;
  for (const file of names) opened = (await execute('open', { file })) !== undefined && opened;
  return opened;
}

export async function openFiles(files: readonly File[]): Promise<void> {
  // A session replaces what is open. Restraints name atoms, so their model must be open first.
  const turn = ({ name }: File): number =>
    isSessionName(name) ? -1 : Number(/\.(json|csv|tsv|txt)(\.gz)?$/i.test(name));
  await openAll(await workbench.offerFiles(files.toSorted((a, b) => turn(a) - turn(b))));
}

function openEntries(entries: readonly DownloadRequest[]): Promise<boolean> {
  return openAll(entries.map(({ archive, id }) => `${archive}:${id}`));
}

/** Opens ids that are parted by spaces or commas. Throws at once if one of them is not an id. */
export function openIds(text: string): Promise<boolean> {
  const words = text.replace(/\s*:\s*/g, ':').split(/[\s,;]+/);
  const entries = words.filter(Boolean).map((word) => {
    const entry = parseEntryId(word);
    if (!entry) throw new UserError(`'${word}' is not an id such as 1ubi, emd-1234, af:P69905 or ccd:ATP.`);
    return entry;
  });
  return openEntries(entries);
}

export function pickFiles(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => void openFiles([...(input.files ?? [])]));
  input.click();
}

/** A host that knows nothing of Pliant may answer with anything, which means no files. */
async function launchList(): Promise<{ name: string; url: string }[]> {
  try {
    const { files } = (await (await fetch('./launch.json')).json()) as { files?: { name: string; url: string }[] };
    return Array.isArray(files) ? files : [];
  } catch {
    return [];
  }
}

async function openServedFiles(): Promise<void> {
  for (const { name, url } of (await launchList()).toSorted(
    (a, b) => Number(isSessionName(b.name)) - Number(isSessionName(a.name)),
  )) {
    try {
      const reply = await fetch(url);
      if (!reply.ok) throw new Error(await reply.text());
      await openFiles([new File([await reply.blob()], name)]);
    } catch (error) {
      say('error', `${name} could not be read: ${messageOf(error)}`);
    }
  }
}

export async function openAtLaunch(): Promise<void> {
  await openServedFiles();
  const wanted = new URLSearchParams(location.search).get('demo');
  const demo = DEMOS.find(({ name }) => name === wanted);
  if (demo) await execute('demo', { name: demo.name });
  else if (wanted !== null) say('error', `In the link, demo must be ${DEMOS.map(({ name }) => name).join(' or ')}.`);
  try {
    await openEntries(entriesInQuery(location.search));
  } catch (error) {
    say('error', `In the link, ${messageOf(error)}`);
  }
}
