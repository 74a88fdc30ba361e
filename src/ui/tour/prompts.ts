// What the tour asks for next, and what must be put right before a step can be done.
import type { DrawnModel } from '../../view/drawn-model';
import { ACTIONS, type Action } from '../actions';
import type { PageState } from '../store';
import { atomIndex, residueIndex } from './demo';
import { ALL_PLACES, type Landmark, type Mistake } from './mistakes';

export interface Prompt {
  /** A *control's name* is between asterisks, and a [key] in brackets. */
  readonly text: string;
  /** The buttons to draw the eye to. */
  readonly actions?: readonly Action[];
  /** Typing it does the same. */
  readonly command?: string;
  /** The atom to ring in the view, and the place to ring for it. */
  readonly mark?: Landmark;
}

/** Enough for a tugged side chain to arrive, and for its neighbours to make way. */
const TUG_STEPS = 400;

export const keyOf = ({ keys }: Action): string => `[${keys[0]}]`;

/** "Press *Stop* or [X]", with `rest` after it. */
export function press(name: string, action: Action, command: string, { before = '', after = '.' } = {}): Prompt {
  return { text: `${before} Press *${name}* or ${keyOf(action)}${after}`.trim(), actions: [action], command };
}

/** A command needs the model's id only if another model is open. */
export function specOf({ document }: PageState, { id }: DrawnModel, atoms: string): string {
  return document.models.length > 1 ? `#${id}${atoms}` : atoms;
}

export function tug(page: PageState, model: DrawnModel, mark: Landmark): Prompt {
  const atom = specOf(page, model, `/A:${mark.residue}@${mark.atom}`);
  return {
    text:
      page.tool === 'tug'
        ? `Drag ${mark.words} from the solid circle to the dashed one.`
        : `With the *right* mouse button, drag ${mark.words} from the solid circle to the dashed one. On a trackpad, press ${keyOf(ACTIONS.tugTool)} first and use a plain drag.`,
    command: `tug ${atom} to ${mark.home.join()}; sim steps ${TUG_STEPS}; tug release`,
    mark,
  };
}

export function reopening({ document: { undo, redo } }: PageState): Prompt {
  const before = "The demo's model is closed.";
  if (undo?.startsWith('close')) return press('Undo', ACTIONS.undo, 'undo', { before, after: ' to bring it back.' });
  if (redo?.endsWith('demo')) return press('Redo', ACTIONS.redo, 'redo', { before, after: ' to bring it back.' });
  return { text: `${before} Open it again from the menu beside *Open*.`, command: 'demo crystal' };
}

/** What keeps the user from working on a mistake in a running simulation, if anything does. */
export function obstacle(page: PageState, model: DrawnModel, mistake: Mistake): Prompt | undefined {
  const { document, simulation } = page;
  const atoms = mistake.landmarks.map((landmark) => atomIndex(model, landmark));
  const map = document.maps.find(({ kind }) => kind === 'xray');
  if (atoms.includes(-1))
    return press('Undo', ACTIONS.undo, 'undo', {
      before: 'Atoms that this step needs are gone.',
      after: ', or skip it.',
    });
  if (!document.models.some(({ id, visible }) => id === model.id && visible))
    return { text: 'The model is hidden. Show it with the eye on its card.', command: `show #${model.id}` };
  if (!map)
    return press('Undo', ACTIONS.undo, 'undo', { before: "The demo's map is closed.", after: ' until it is back.' });
  if (document.maps.every(({ weight }) => weight === 0))
    return {
      text: "No map pulls on the atoms. Set the first map's *Weight* to 1.",
      command: `volume #${map.id} weight 1`,
    };
  if (simulation?.directed)
    return press('Stop', ACTIONS.stop, 'fit stop', { before: 'A fit is under way.', after: ', or wait for it.' });
  if (document.settings.coarse)
    return {
      text: 'This needs every atom. Switch off *Coarse mode* in the Simulate tab.',
      command: 'set coarse false',
    };
  if (simulation) {
    if (!atoms.every((atom) => model.isMobile(atom)))
      return press('Stop', ACTIONS.stop, 'sim stop', { before: `${mistake.name} does not move in this simulation.` });
    if (simulation.phase !== 'paused') return undefined;
    return press('Resume', ACTIONS.simulate, 'sim resume', { before: 'The simulation is paused.' });
  }
  const places = specOf(page, model, ALL_PLACES);
  if (!atoms.every((atom) => model.selected[atom]))
    return { text: `${mistake.name} is not selected. Press *Show me* to select it.`, command: `select ${places}` };
  return press('Simulate', ACTIONS.simulate, `sim start ${places}`, { after: ' to set the selected residues moving.' });
}

/** Keys and buttons act on the residue that the user last went to. */
export function elsewhere({ cursor }: PageState, model: DrawnModel, mistake: Mistake): string | undefined {
  const isThere = cursor?.model === model.id && cursor.residue === residueIndex(model, mistake.residue);
  return isThere ? undefined : `You have gone to another residue. Press *Show me* to come back to ${mistake.name}.`;
}
