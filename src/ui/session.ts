// The page's link to the workbench worker: events go to the viewer and the store, and commands go back.
import { messageOf, UserError } from '../base/errors';
import { Viewer } from '../view/viewer';
import type { CommandArguments, CommandName, PageApi, WorkbenchApi } from '../workbench/api';
import type { WorkbenchEvent } from '../workbench/protocol';
import { download } from './download';
import { WorkbenchLink } from './sessions/workbench-link';
import { record, say, usePage } from './store';

/** Å. A view of something this small is a view of one residue. */
const RESIDUE_RADIUS = 10;

export const viewer = new Viewer();
viewer.onFault = (text) => say('warning', text);

let currentView: PageApi['view'] = () => undefined;

const link = new WorkbenchLink({ listener: listen, download, view: () => currentView() }, forgetActivity);

export const workbench = {
  offerFiles: (files: File[]): Promise<string[]> => link.offerFiles(files),
  complete: (line: string): Promise<string[]> => link.call((remote) => remote.complete(line)).catch(() => []),
  cancel: (): Promise<void> => link.call((remote) => remote.cancel()).catch(() => undefined),
};

const hearers: ((event: WorkbenchEvent) => void)[] = [];

/** For a panel's own store. It hears of an event after the viewer and the page's store. */
export function onEvent(hear: (event: WorkbenchEvent) => void): void {
  hearers.push(hear);
}

function listen(event: WorkbenchEvent): Promise<void> | void {
  viewer.handle(event);
  record(event);
  for (const hear of hearers) hear(event);
  if (event.type === 'focus' && event.radius < RESIDUE_RADIUS) {
    const model = viewer.model(usePage.getState().document.activeModel);
    if (model) usePage.setState({ cursor: { model: model.id, residue: model.nearestResidue(event.centre) } });
  }
  if (event.type === 'picture') return savePicture(event.file);
  return event.type === 'positions' ? viewer.nextFrame() : undefined;
}

/** The next workbench's first state takes away the models and maps, but it knows nothing of what was under way. */
function forgetActivity(): void {
  const { region } = usePage.getState();
  const none = new Uint32Array(0);
  if (region) void listen({ type: 'beads', id: region.id });
  if (region) void listen({ ...region, mobile: none, fixed: none });
  for (const type of ['simulation', 'tug', 'progress', 'fitting', 'crystal'] as const) void listen({ type });
}

/** For sessions, which keep the view. */
export function provideView(view: PageApi['view']): void {
  currentView = view;
}

export function discardAutosave(id: string): Promise<void> {
  return link.keeper.discard(id);
}

export async function savePicture(name: string): Promise<void> {
  if (!viewer.takePicture) throw new UserError('This browser cannot draw the view, so there is no picture to save.');
  download(name, await viewer.takePicture());
}

addEventListener('beforeunload', (event) => {
  const { document, simulation } = usePage.getState();
  if (document.unsaved || simulation) event.preventDefault();
});

/** What a command had to say, if it worked. */
export type Outcome = { readonly reply?: string } | undefined;

async function reporting(command: Promise<string | undefined>): Promise<Outcome> {
  try {
    return { reply: await command };
  } catch (error) {
    const text = messageOf(error);
    say(text === 'Cancelled.' ? 'info' : 'error', text);
    return undefined;
  }
}

/** Runs a command. A failure is shown to the user, and gives undefined. */
export function execute<Name extends CommandName>(name: Name, args: CommandArguments<Name>): Promise<Outcome> {
  // Comlink's types lose the link between a command's name and its arguments.
  return reporting(link.call((remote) => (remote.execute as WorkbenchApi['execute'])(name, args)));
}

export function runLine(line: string): Promise<Outcome> {
  say('command', line);
  return reporting(link.call((remote) => remote.run(line)));
}
