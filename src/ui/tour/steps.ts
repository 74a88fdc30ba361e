// The steps of the guided tour: what each says, what it asks for, and how it knows that it has been done.
import type { DrawnModel } from '../../view/drawn-model';
import { ACTIONS } from '../actions';
import { BUILD_ACTIONS } from '../build/actions';
import type { PageState } from '../store';
import { isHome, stray } from './demo';
import { MISTAKES, type Landmark, type Mistake } from './mistakes';
import { elsewhere, keyOf, obstacle, press, specOf, tug, type Prompt } from './prompts';

/** What the user has done since a step began, by whatever means. */
export type Deed = 'simulate' | 'change' | 'checkpoint' | 'revert' | 'save';

export interface Situation {
  readonly page: PageState;
  readonly model: DrawnModel;
  readonly deeds: ReadonlySet<Deed>;
}

export interface Step {
  readonly title: string;
  /** Where it takes the view. */
  readonly place?: Mistake;
  readonly tab?: string;
  readonly scene: string;
  readonly prompt: (situation: Situation) => Prompt;
  /** A deed stays done. Without one, the step is done for as long as its place is mended. */
  readonly deed?: Deed;
  /** What has changed, and why it matters. */
  readonly outcome: string;
}

const { methionine, peptide, ring, terminus } = MISTAKES;

/** Where the demo had the ring at first, which is as wrong a place as any. */
const ASTRAY: Landmark = { ...ring.landmarks[0], home: [-19.7, 15.1, -20.4] };

function tugging(mistake: Mistake): Step['prompt'] {
  return ({ page, model }) =>
    obstacle(page, model, mistake) ?? tug(page, model, stray(model, mistake) ?? mistake.landmarks[0]);
}

/** A move that a button makes on the residue in hand. `command` is given that residue's spec. */
function moving(mistake: Mistake, { text, actions }: Prompt, command: (residue: string) => string): Step['prompt'] {
  return ({ page, model }) => {
    const away = elsewhere(page, model, mistake);
    return (
      obstacle(page, model, mistake) ?? {
        ...(away ? { text: away } : { text, actions }),
        command: command(specOf(page, model, `/A:${mistake.residue}`)),
        mark: mistake.landmarks[0],
      }
    );
  };
}

const CHECKPOINT = press('Checkpoint', ACTIONS.checkpoint, 'sim checkpoint');

function spoilAndRevert({ page, model, deeds }: Situation): Prompt {
  if (page.document.checkpoints.length === 0)
    return { ...CHECKPOINT, text: `There is no checkpoint to come back to yet. ${CHECKPOINT.text}` };
  if (deeds.has('change') || isHome(model, ASTRAY))
    return press('Revert', ACTIONS.revert, 'sim revert', { before: 'That will do.', after: ' to take it back.' });
  return obstacle(page, model, ring) ?? tug(page, model, ASTRAY);
}

const { nextRotamer, setRotamer, bestRotamer } = BUILD_ACTIONS;

export const STEPS: readonly Step[] = [
  {
    title: 'Start a simulation',
    place: methionine,
    tab: 'Simulate',
    scene:
      'This is a real crystal structure with four mistakes put into it. Their residues are selected, in green. The blue mesh is the density, where atoms should be, and thin grey sticks are neighbours in the crystal. Drag to turn the view, and scroll to zoom.',
    prompt: ({ page, model }) => obstacle(page, model, methionine) ?? { text: 'The simulation is starting.' },
    deed: 'simulate',
    outcome:
      'The selection and its surroundings now move under a force field, and the map pulls on every atom. Small errors settle by themselves. Large ones are stuck, and need your hand.',
  },
  {
    title: 'Tug a side chain',
    place: methionine,
    scene:
      'Met 62 points into empty solvent. Red mesh marks atoms that the data do not support, and green mesh density that no atom explains.',
    prompt: tugging(methionine),
    outcome:
      'The side chain has swung into its density. You only had to bring it near: the map did the rest, and the force field kept bonds and contacts sound. The red and green fade as the maps are recalculated.',
  },
  {
    title: 'Flip a peptide',
    place: peptide,
    tab: 'Simulate',
    scene:
      'The peptide between Ser 78 and Asn 79 is upside down. Its oxygen, in the solid circle, belongs in the dashed one.',
    prompt: moving(
      peptide,
      { text: `Press *Flip* in the Simulate tab, or ${keyOf(ACTIONS.pepflip)}.`, actions: [ACTIONS.pepflip] },
      (residue) => `pepflip ${residue}`,
    ),
    outcome:
      'The peptide has turned over, and its oxygen is in density. Ordinary refinement cannot cross that barrier, so flipped peptides are common in finished models.',
  },
  {
    title: 'Choose a rotamer',
    place: ring,
    tab: 'Build',
    scene: 'The ring of Phe 55 has swung out of its density. A side chain has a few favoured shapes, its rotamers.',
    prompt: moving(
      ring,
      {
        text: `Click through the rotamers in the Build tab, or press ${keyOf(nextRotamer)}. When the preview reaches the dashed circle, press *Set* or ${keyOf(setRotamer)}. *Best fit* or ${keyOf(bestRotamer)} chooses for you.`,
        actions: [setRotamer, bestRotamer],
      },
      (residue) => `rotamer ${residue} best`,
    ),
    outcome:
      'The ring is in its density, in a shape that real proteins favour. For a bulky side chain this is quicker than tugging it past its neighbours.',
  },
  {
    title: 'Make a checkpoint',
    tab: 'Simulate',
    scene: 'Your repairs are worth keeping before you try anything bold.',
    prompt: () => CHECKPOINT,
    deed: 'checkpoint',
    outcome:
      "The model's positions and restraints are remembered, and listed in the Simulate tab. A checkpoint is not a file: saving comes last.",
  },
  {
    title: 'Spoil it, and revert',
    place: ring,
    scene: 'Now do some damage on purpose, to see that it costs nothing.',
    prompt: spoilAndRevert,
    deed: 'revert',
    outcome: `Every atom has gone back, so you can try any idea and drop it. For one move at a time there is *Undo*, ${keyOf(ACTIONS.undo)}.`,
  },
  {
    title: 'Move a whole stretch',
    place: terminus,
    scene:
      'The first residues of the chain have strayed by up to 10 Å. That takes more than one tug, and the circles will move on after each.',
    prompt: tugging(terminus),
    outcome:
      'The backbone followed the atoms that you pulled. Most rebuilding goes like this: pull, let go, see what the map makes of it, and pull again.',
  },
  {
    title: 'Stop and save',
    scene: 'Stopping minimises the model, so that no thermal motion is left in what you keep.',
    prompt: ({ page }) =>
      page.simulation
        ? press('Stop', ACTIONS.stop, 'sim stop')
        : press('Save', ACTIONS.save, 'save repaired.cif', { after: ', and then *Download*.' }),
    deed: 'save',
    outcome: "The model is in your browser's downloads, with its numbering, B-factors and occupancies as they came.",
  },
];
