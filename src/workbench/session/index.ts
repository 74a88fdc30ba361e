// Opens, saves and restores sessions. It is loaded when first needed.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import type { CommandContext } from '../commands/command';
import { baseName } from '../opening';
import { readSessionFile, writeSessionFile } from './archive';
import { asSaved, captureSession } from './capture';
import { decodeSession } from './encoding';
import type { Session } from './layout/session';
import { withLiveMaps } from './live-maps';
import { Reader } from './parts';
import { reinstate } from './reinstate';

function contents({ models, maps }: { models: readonly unknown[]; maps: readonly unknown[] }): string {
  return `${counted(models.length, 'model')} and ${counted(maps.length, 'map')}`;
}

export async function openSession(context: CommandContext, file: Blob, path: string): Promise<string> {
  const session = await readSessionFile(file, path, context.task);
  await reinstate(context, session, `open ${baseName(path)}`);
  return `Opened the session ${baseName(path)}: ${contents(session)}.`;
}

export async function saveSession(context: CommandContext, name: string): Promise<string> {
  const { document, simulator, followers, host, task } = context;
  if (document.models.length + document.maps.length === 0) throw new UserError('There is nothing to save.');
  await followers.session.lookAtView();
  const capture = (): { session: Session; saved: (() => void)[] } => ({
    session: captureSession(context, asSaved),
    saved: document.models.map((model) => model.markAllSaved.bind(model, model.snapshot())),
  });
  const running = simulator.current?.model;
  const { session, saved } = running ? await simulator.withSettled(running, task, capture) : capture();
  task.report(`Saving ${baseName(name)}`);
  await host.saveFile(name, await writeSessionFile(session, name));
  for (const mark of saved) mark();
  return `Saved the session as ${name}: ${contents(session)}.`;
}

/** With no id, the latest that is on offer. */
export async function restoreSession(context: CommandContext, wanted?: string): Promise<string> {
  const { document, followers, host, task } = context;
  if (!host.keeper) throw new UserError('Only the page keeps autosaves. In a script, open a saved session instead.');
  task.report('Restoring');
  const { id, stored, keepsView } = await host.keeper.read(wanted);
  const reader = new Reader(stored.parts, true);
  const session = await withLiveMaps(context, await decodeSession(stored, 'The autosave', reader));
  const view = keepsView ? await followers.session.lookAtView() : session.view;
  await reinstate(context, { ...session, view }, 'restore');
  await followers.session.carryOn(id, reader.samples);
  const wasRunning = session.models.some(({ frame }) => frame);
  return `Restored ${contents(document)}.${wasRunning ? ' The simulation that was running has stopped.' : ''}`;
}
