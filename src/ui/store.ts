// What the panels show. Coordinates are not here: they go from the workbench to the viewer.
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { PreparedModel } from '../chemistry/prepared-model';
import { DEFAULT_SETTINGS } from '../simulation/settings';
import type { SimulationStatus } from '../simulation/status';
import type { Message, WorkbenchEvent, WorkbenchState } from '../workbench/protocol';

type EventOf<Type> = Extract<WorkbenchEvent, { type: Type }>;

export interface LogEntry {
  readonly key: number;
  readonly level: Message['level'] | 'command';
  readonly text: string;
}

export interface ResidueReference {
  readonly model: number;
  readonly residue: number;
}

export interface PageState {
  readonly document: WorkbenchState;
  /** By model id. The positions in these are as they were opened. */
  readonly prepared: Readonly<Record<number, PreparedModel | undefined>>;
  readonly selections: Readonly<Record<number, Uint32Array | undefined>>;
  readonly region?: EventOf<'region'>;
  readonly simulation?: SimulationStatus;
  readonly work?: EventOf<'progress'>['work'];
  /** Reflection files that wait for the user to choose their columns. */
  readonly columnQuestions: readonly EventOf<'columns'>[];
  readonly log: readonly LogEntry[];
  /** The log's warnings and errors, until they are dismissed. */
  readonly notices: readonly LogEntry[];
  /** The residue that the user last went to. */
  readonly cursor?: ResidueReference;
  readonly hover?: { readonly text: string; readonly x: number; readonly y: number };
  readonly dialog?: 'id' | 'save' | 'session' | 'checkpoint' | 'keys';
  /** What the left button, or one finger, does. */
  readonly tool: 'rotate' | 'select' | 'tug';
  readonly tugScope: 'atom' | 'residue' | 'selection';
  /** The map that keys and the wheel contour. */
  readonly contouredMap?: number;
}

const MAX_LOG_ENTRIES = 500;
const MAX_NOTICES = 3;

export const usePage = create<PageState>(() => ({
  document: { models: [], maps: [], checkpoints: [], settings: DEFAULT_SETTINGS, hints: [], unsaved: false },
  prepared: {},
  selections: {},
  columnQuestions: [],
  log: [],
  notices: [],
  tool: 'rotate',
  tugScope: 'atom',
}));

let nextKey = 0;

export function say(level: LogEntry['level'], text: string): void {
  const entry = { key: nextKey++, level, text };
  usePage.setState(({ log, notices }) => ({
    log: [...log.slice(1 - MAX_LOG_ENTRIES), entry],
    notices:
      level === 'warning' || level === 'error'
        ? [...notices.filter((other) => other.text !== text), entry].slice(-MAX_NOTICES)
        : notices,
  }));
}

export function showDialog(dialog: PageState['dialog']): void {
  usePage.setState({ dialog });
}

/** Every command sends the whole state. Keeping the parts that are as they were spares their panels a render. */
function keepingUnchanged(old: WorkbenchState, fresh: WorkbenchState): WorkbenchState {
  const entries = (Object.keys(fresh) as (keyof WorkbenchState)[]).map((key) => {
    return [key, JSON.stringify(old[key]) === JSON.stringify(fresh[key]) ? old[key] : fresh[key]] as const;
  });
  if (entries.every(([key, value]) => value === old[key]) && entries.length === Object.keys(old).length) return old;
  return Object.fromEntries(entries) as unknown as WorkbenchState;
}

function withDocument(page: PageState, fresh: WorkbenchState): Partial<PageState> {
  const document = keepingUnchanged(page.document, fresh);
  if (document.models === page.document.models) return { document };
  const ofOpenModels = <Value>(byId: Readonly<Record<number, Value>>): Record<number, Value> =>
    Object.fromEntries(document.models.map(({ id }) => [id, byId[id]]));
  const cursor = document.models.some(({ id }) => id === page.cursor?.model) ? page.cursor : undefined;
  return { document, cursor, prepared: ofOpenModels(page.prepared), selections: ofOpenModels(page.selections) };
}

export function record(event: WorkbenchEvent): void {
  const page = usePage.getState();
  switch (event.type) {
    case 'state':
      return usePage.setState(withDocument(page, event.state));
    case 'model':
      return usePage.setState({ prepared: { ...page.prepared, [event.id]: event.model } });
    case 'selection':
      return usePage.setState({ selections: { ...page.selections, [event.id]: event.atoms } });
    case 'region':
      return usePage.setState({ region: event.mobile.length > 0 ? event : undefined });
    case 'simulation':
      return usePage.setState({ simulation: event.status });
    case 'progress':
      return usePage.setState({ work: event.work });
    case 'columns':
      return usePage.setState({ columnQuestions: [...page.columnQuestions, event] });
    case 'message':
      return say(event.message.level, event.message.text);
  }
}

/** It spares a panel the rest of the document's changes, which come with every command. */
export function useOpenItems(): Pick<WorkbenchState, 'models' | 'maps' | 'activeModel'> {
  return usePage(useShallow(({ document: { models, maps, activeModel } }) => ({ models, maps, activeModel })));
}

export function isEmpty({ document }: PageState): boolean {
  return document.models.length + document.maps.length === 0;
}

export function activePrepared({ document, prepared }: PageState): PreparedModel | undefined {
  return document.activeModel === undefined ? undefined : prepared[document.activeModel];
}
