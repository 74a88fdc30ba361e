// Which commands a script leaves out, joins or places with care, and what its heading says.
import type { CommandName } from '../commands';

type Args = Readonly<Record<string, unknown>>;

/** They change nothing that a replay has. */
// prettier-ignore
export const LOOKING: ReadonlySet<CommandName> = new Set<CommandName>([
  'help', 'view', 'benchmark', 'log save', 'map preview', 'restrain list', 'sim status', 'sim pause', 'sim resume',
  'validate cancel', 'validate live', 'validate marks',
]);

/** They act on a simulation as it runs. */
export const STEERING: ReadonlySet<CommandName> = new Set<CommandName>(['tug', 'tug release', 'restrain move']);

/** Whether it does not matter how far a simulation had got. */
export function isIndifferentToTime(name: CommandName, args: Args): boolean {
  if (name.startsWith('select')) return typeof args.atoms !== 'string';
  return name === 'show' || name === 'hide' || (name === 'volume' && args.weight === undefined);
}

/** What a slider or a drag is changing. Of such commands in a row, only the last has any effect. */
export function gistOf(name: CommandName, args: Args): string | undefined {
  const given = Object.keys(args).filter((key) => args[key] !== undefined);
  if (name === 'volume') return `volume ${String(args.id)} ${given.join()}`;
  if (name === 'set' && args.value !== undefined) return `set ${String(args.name)}`;
  if (name === 'tug') return `tug ${String(args.atoms)} ${String(args.grip)}`;
  if (name === 'restrain move' && args.continuing) return `restrain move ${String(args.model)} ${String(args.id)}`;
  return undefined;
}

/** The browser's storage is out of a replay's reach, so this fails plainly unless the user supplies the file. */
export const RESTORED = 'open restored.pliant  # Work was restored from autosave here, which cannot be replayed.';

export const HEADINGS = {
  all: [
    'Recorded by Pliant. Replay it with `pliant run`, in a folder that holds the files that it opens.',
    'It writes the files that were saved, and no others. Commands that failed are left out.',
  ],
  exact: ['With the same version of Pliant and the cpu back end, it gives the same bytes.'],
  interrupted: ['A command failed or was stopped part-way, so simulations and fits replay only approximately.'],
  page: [
    'Edits, restraints and settings replay as they were made. Simulations replay only approximately: they take the',
    'same steps under the same tugs, but with other thermal noise. So does all that builds on their positions.',
  ],
};
