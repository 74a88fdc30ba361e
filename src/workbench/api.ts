// What the workbench's worker offers the page.
import type { CommandArguments, CommandName } from './commands';
import type { View } from './events/session';
import type { WorkbenchListener } from './protocol';

export type { CommandArguments, CommandName };

/** What the page offers the worker. */
export interface PageApi {
  readonly listener: WorkbenchListener;
  /** Hands over what `save` wrote. */
  readonly download: (name: string, content: Blob) => void;
  readonly view: () => View | undefined;
}

/** A command rejects with an Error whose message is for the user. What it resolves to has come as a message too. */
export interface WorkbenchApi {
  /** Call this first. */
  connect(listener: PageApi['listener'], download: PageApi['download'], view: PageApi['view']): void;
  /** The port leads to the autosave worker. With none, there is no autosave. */
  linkKeeper(port?: MessagePort): Promise<void>;
  /** Returns the names by which `open` now knows these files. */
  offerFiles(files: File[]): string[];
  run(line: string): Promise<string | undefined>;
  execute<Name extends CommandName>(name: Name, args: CommandArguments<Name>): Promise<string | undefined>;
  /** Whole lines that `line` could go on to. */
  complete(line: string): string[];
  cancel(): void;
}
