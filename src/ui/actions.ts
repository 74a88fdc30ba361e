// What buttons and keys do. One declaration gives an action's tooltip, its key and its line in the list of keys.
import { messageOf } from '../base/errors';
import { stepContour } from './contour-level';
import { stepResidue, widenSelection } from './navigation';
import { pickFiles } from './opening';
import { usePreferences } from './preferences';
import { execute, savePicture, viewer } from './session';
import { isEmpty, say, showDialog, usePage, type PageState } from './store';

export interface Action {
  readonly label: string;
  /** As `chordOf` spells them. The first is the one that is shown. */
  readonly keys: readonly string[];
  /** Whether holding the key down does it again and again. */
  readonly repeats?: true;
  readonly enabled?: (page: PageState) => boolean;
  readonly run: (page: PageState) => unknown;
}

export const COMMAND_LINE_ID = 'command-line';

const hasModel = ({ document }: PageState): boolean => document.models.length > 0;
const isSimulating = ({ simulation }: PageState): boolean => simulation !== undefined;
/** A command that was given during a fit would wait until it is over. */
const isFree = ({ simulation }: PageState): boolean => !simulation?.directed;
const canSteer = (page: PageState): boolean => hasModel(page) && isFree(page);
const hasCursor = ({ cursor, prepared }: PageState): boolean => cursor !== undefined && cursor.model in prepared;

function flipAtCursor(name: 'pepflip' | 'cisflip', { cursor, prepared }: PageState): Promise<unknown> | undefined {
  const firstAtom = cursor && prepared[cursor.model]?.structure.residues.firstAtom[cursor.residue];
  return cursor && firstAtom !== undefined
    ? execute(name, { atoms: { model: cursor.model, atoms: [firstAtom] } })
    : undefined;
}

function after<Value>(values: readonly Value[], value: Value): Value {
  return values[(values.indexOf(value) + 1) % values.length];
}

function simulateOrPause({ simulation }: PageState): Promise<unknown> {
  if (!simulation) return execute('sim start', {});
  return execute(simulation.phase === 'paused' ? 'sim resume' : 'sim pause', {});
}

function lookAtSelection({ document }: PageState): Promise<unknown> {
  return execute('view', document.models.some((model) => model.selectedResidues > 0) ? { atoms: 'sel' } : {});
}

/** Not by the command, which would wait for a fit to end. */
async function saveView({ document }: PageState): Promise<void> {
  const { name } = document.models.find(({ id }) => id === document.activeModel) ?? document.maps[0];
  const file = `${name.replace(/\.\w+(\.gz)?$/i, '')}-view.png`;
  try {
    await savePicture(file);
    say('info', `Saved the view as ${file}.`);
  } catch (error) {
    say('error', messageOf(error));
  }
}

// prettier-ignore
export const ACTIONS = {
  open: { label: 'Open files', keys: ['Ctrl+O'], run: pickFiles },
  save: { label: 'Save a model or a session', keys: ['Ctrl+S'], enabled: (page) => !isEmpty(page), run: () => showDialog('save') },
  undo: { label: 'Undo', keys: ['Ctrl+Z'], enabled: (page) => !!page.document.undo && isFree(page),
    run: () => execute('undo', {}) },
  redo: { label: 'Redo', keys: ['Ctrl+Shift+Z', 'Ctrl+Y'], enabled: (page) => !!page.document.redo && isFree(page),
    run: () => execute('redo', {}) },
  simulate: { label: 'Simulate, pause or resume', keys: ['S'], enabled: canSteer, run: simulateOrPause },
  checkpoint: { label: 'Make a checkpoint', keys: ['C'], enabled: canSteer, run: () => execute('sim checkpoint', {}) },
  revert: { label: 'Go back to the last checkpoint', keys: ['R'],
    enabled: (page) => isFree(page) && (isSimulating(page) || page.document.checkpoints.length > 0),
    run: () => execute('sim revert', {}) },
  stop: { label: 'Stop, and keep the model', keys: ['X'], enabled: isSimulating,
    run: (page) => execute(isFree(page) ? 'sim stop' : 'fit stop', {}) },
  pepflip: { label: 'Turn over the peptide bond before this residue', keys: ['F'], enabled: hasCursor,
    run: (page) => flipAtCursor('pepflip', page) },
  cisflip: { label: 'Switch the bond before this residue between cis and trans', keys: ['Shift+F'], enabled: hasCursor,
    run: (page) => flipAtCursor('cisflip', page) },
  tugTool: { label: 'Tug with the left button', keys: ['T'],
    run: ({ tool }) => usePage.setState({ tool: tool === 'tug' ? 'rotate' : 'tug' }) },
  tugScope: { label: 'Tug an atom, a residue or the selection', keys: ['G'],
    run: ({ tugScope }) => usePage.setState({ tugScope: after(['atom', 'residue', 'selection'] as const, tugScope) }) },
  nextResidue: { label: 'Next residue', keys: ['Space'], repeats: true, enabled: hasModel, run: () => stepResidue(1) },
  previousResidue: { label: 'Previous residue', keys: ['Shift+Space'], repeats: true, enabled: hasModel,
    run: () => stepResidue(-1) },
  widen: { label: 'Widen the selection', keys: ['W'], enabled: hasModel, run: widenSelection },
  deselect: { label: 'Select nothing', keys: ['Escape'], enabled: hasModel, run: () => execute('select clear', {}) },
  look: { label: 'View the selection, or everything', keys: ['V'], enabled: (page) => !isEmpty(page), run: lookAtSelection },
  picture: { label: 'Save the view as a picture', keys: ['I'], enabled: (page) => !isEmpty(page), run: saveView },
  raiseContour: { label: 'Raise the contour', keys: ['+', '='], repeats: true, run: () => stepContour(1) },
  lowerContour: { label: 'Lower the contour', keys: ['-', '_'], repeats: true, run: () => stepContour(-1) },
  thickenSlab: { label: 'Thicken the slab', keys: [']'], repeats: true, run: () => viewer.rig.scaleSlab(1.1) },
  thinSlab: { label: 'Thin the slab', keys: ['['], repeats: true, run: () => viewer.rig.scaleSlab(1 / 1.1) },
  zoomIn: { label: 'Zoom in', keys: ['.'], repeats: true, run: () => viewer.rig.zoom(1.15) },
  zoomOut: { label: 'Zoom out', keys: [','], repeats: true, run: () => viewer.rig.zoom(1 / 1.15) },
  hydrogens: { label: 'Show polar, all or no hydrogens', keys: ['H'],
    run: () => usePreferences.setState(({ hydrogens }) => ({ hydrogens: after(['polar', 'all', 'none'] as const, hydrogens) })) },
  commandLine: { label: 'Type a command', keys: ['/'], run: () => document.getElementById(COMMAND_LINE_ID)?.focus() },
  keys: { label: 'Mouse and keys', keys: ['?'], run: () => showDialog('keys') },
} as const satisfies Record<string, Action>;

export function perform(action: Action): void {
  const page = usePage.getState();
  if (action.enabled?.(page) ?? true) action.run(page);
}

export function useEnabled(action: Action): boolean {
  return usePage((page) => action.enabled?.(page) ?? true);
}
