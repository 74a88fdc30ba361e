// All that the package exports. Nothing here may be removed or change its meaning. docs/library.md has examples.
import type { Commands, Point } from './commands.js';

export type { Commands, Point };

export interface Message {
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
}

export interface WorkbenchOptions {
  /** Threads of the `cpu` back end. By default, one a core. */
  readonly threads?: number;
  /** Hears all that the workbench says. Without it, warnings and errors go to standard error. */
  readonly onMessage?: (message: Message) => void;
  /** Hears how long work is getting on. `fraction` runs from 0 to 1, where it is known. */
  readonly onProgress?: (stage: string, fraction?: number) => void;
}

/** An open model or map. */
export interface Item {
  /** The number after # in an atom spec. */
  readonly id: number;
  readonly kind: 'model' | 'map';
  readonly name: string;
}

export interface Atom {
  readonly chain: string;
  readonly residueName: string;
  readonly residueNumber: number;
  /** '' where there is none, as for `altLoc`. */
  readonly insertionCode: string;
  readonly name: string;
  readonly altLoc: string;
  /** Such as 'C' or 'Fe'. */
  readonly element: string;
  /** Å */
  readonly position: Point;
  readonly occupancy: number;
  /** Å² */
  readonly bFactor: number;
  /** Whether Pliant added it, to complete the model. */
  readonly added: boolean;
}

/** The scores of a model. Those of its fit are absent without a map, and the R factors without observations. */
export interface Validation {
  /** Numbers of residues, as for `rotamers`. */
  readonly ramachandran: { readonly favored: number; readonly allowed: number; readonly outliers: number };
  readonly rotamers: Validation['ramachandran'];
  /** Clashes in a thousand atoms. */
  readonly clashscore: number;
  readonly correlation?: number;
  readonly qScore?: number;
  /** Å, at which the fit was scored. */
  readonly resolution?: number;
  readonly rWork?: number;
  readonly rFree?: number;
  /** The worst first. A residue is named as in 'A 62 MET'. */
  readonly problems: readonly {
    readonly residues: readonly string[];
    readonly findings: readonly { readonly kind: string; readonly residue: string; readonly text: string }[];
  }[];
  readonly residues: readonly {
    readonly chain: string;
    readonly number: number;
    readonly insertionCode: string;
    readonly name: string;
    /** Degrees, as for `psi`. */
    readonly phi?: number;
    readonly psi?: number;
    readonly ramachandran?: 'favored' | 'allowed' | 'outlier';
    readonly rotamer?: 'favored' | 'allowed' | 'outlier';
    readonly clashes: number;
    readonly correlation?: number;
    readonly qScore?: number;
  }[];
  /** What a reader of these figures should know. */
  readonly notes: readonly string[];
}

/** What a flexible fit has done. */
export interface Fit {
  /** Å, at which both correlations were scored. */
  readonly resolution: number;
  readonly before: {
    readonly correlation: number;
    readonly clashscore: number;
    readonly ramachandranOutliers: number;
    readonly rotamerOutliers: number;
  };
  readonly after: Fit['before'];
}

/**
 * Open models and maps, and the commands that work on them. Calls run in the order that they are made. One that the
 * files or arguments do not allow rejects with an Error named 'UserError', and one that is cancelled with an 'AbortError'.
 */
export interface Workbench {
  /** Runs commands as they are typed, parted by semicolons or new lines. Resolves to the last one's reply, or ''. */
  run(script: string): Promise<string>;
  /** Runs one command. Resolves to its reply, or ''. */
  execute<Name extends keyof Commands>(
    name: Name,
    ...args: object extends Commands[Name] ? [args?: Commands[Name]] : [args: Commands[Name]]
  ): Promise<string>;
  /** Opens a path, an archive's entry, or `bytes` under the name `file`. Resolves to the models and maps that it added. */
  open(file: string, options?: Omit<Commands['open'], 'file'> & { readonly bytes?: Uint8Array }): Promise<Item[]>;
  /** Writes a file, in the format that its name ends in. */
  save(file: string, options?: Omit<Commands['save'], 'file'>): Promise<void>;
  /** Resolves to the bytes that `save` would write. */
  encode(file: string, options?: Omit<Commands['save'], 'file'>): Promise<Uint8Array>;
  /** The open models, and then the maps. */
  items(): Promise<Item[]>;
  /** A copy of the atoms of one model that a spec names, as they are now: by default, all of the active model. */
  atoms(spec?: string, options?: { readonly addedAtoms?: boolean }): Promise<Atom[]>;
  /** Scores the active model, minimised if it is being simulated. */
  validate(): Promise<Validation>;
  /** Fits the active model flexibly to a map. */
  fit(args?: Commands['fit']): Promise<Fit>;
  /** Cancels the call under way, and those that wait. The workbench can be used again. */
  cancel(): void;
  /** Cancels, ends any simulation and lets go of every model and map. Nothing is saved. */
  close(): Promise<void>;
}

export function createWorkbench(options?: WorkbenchOptions): Workbench;
