// What the workbench needs from where it runs: a browser worker, or Node.
import type { EngineProvider } from '../engine/engine-provider';
import type { View } from './events/session';
import type { ServiceName, ServiceThread } from './services';
import type { KeeperLink } from './session/keeper';

/** `wholly` is while a simulation starts, and `mostly` while it moves with no command waiting. */
export type Favour = 'not' | 'mostly' | 'wholly';

export interface Host {
  /** The file that the user means by `name`, or undefined if there is none. */
  findFile(name: string): Promise<Blob | undefined>;
  /** Writes all of it or nothing. */
  saveFile(name: string, bytes: Uint8Array): Promise<void>;
  /** A file that ships with Pliant, by its path in `public/`. */
  readAsset(path: string): Promise<Blob>;
  /** Used only when the user asks for an entry by its id. */
  readonly fetch: typeof fetch;
  readonly engines: EngineProvider;
  startService(name: ServiceName): ServiceThread;
  /** Told how far services should give way to a simulation. */
  favourSimulation?(favour: Favour): void;
  /** Where the document is autosaved. */
  readonly keeper?: KeeperLink;
  /** How the page is showing the document. */
  view?(): Promise<View | undefined>;
  /** Whether someone is watching. If not, a simulation moves only on `sim steps`, and the same way every time. */
  readonly interactive: boolean;
}
