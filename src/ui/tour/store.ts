// Where the user is in the guided tour. It follows what happens to the model, so any way of doing a step counts.
import { create } from 'zustand';
import type { Vec3 } from '../../math/vec3';
import { isMoving } from '../../simulation/status';
import { addRing } from '../../view/markers';
import { pointAtActions } from '../controls/pointing';
import { onDownload } from '../download';
import { usePreferences } from '../preferences';
import { execute, onEvent, viewer } from '../session';
import { usePage } from '../store';
import { showTab } from '../tabs';
import { atomIndex, demoId, isHome, stray, unmended } from './demo';
import { faceMark, goToMistake } from './framing';
import { ALL_PLACES, HOME_RADIUS, LEAVING_RADIUS, MISTAKES } from './mistakes';
import { obstacle, reopening, specOf, type Prompt } from './prompts';
import { STEPS, type Deed, type Situation, type Step } from './steps';

interface TourState {
  /** An index into the steps, or their number for the last word. Absent when there is no tour. */
  readonly step?: number;
  /** Absent once the step is done. */
  readonly prompt?: Prompt;
  /** For the last word: the mistakes that remain, unless the model is closed. */
  readonly remaining?: string;
}

export const useTour = create<TourState>(() => ({}));

/** Atoms are drawn smoothed, and spring back when let go, so a tug is judged only after this many frames. */
const SETTLING_FRAMES = 20;
/** Å */
const RING_RADIUS = 0.75;

const deeds = new Set<Deed>();
let wasDone = false;
let isTugging = false;
let framesToSettle = 0;

function situation(): Situation | undefined {
  const page = usePage.getState();
  const model = viewer.model(demoId(page));
  return model && { page, model, deeds };
}

function nextPrompt(step: number): Prompt | undefined {
  const { deed, place, prompt } = STEPS[step];
  const now = situation();
  if (!now) return reopening(usePage.getState());
  const { page, model } = now;
  if (page.simulation && !obstacle(page, model, MISTAKES.methionine)) deeds.add('simulate');
  const last = useTour.getState().prompt;
  if (last?.mark && isMoving(page.simulation?.phase)) {
    const held = isHome(model, { ...last.mark, slack: 0 }, last.mark.slack ? HOME_RADIUS : LEAVING_RADIUS)
      ? 'It has arrived. Let go.'
      : 'Hold it in the dashed circle until it arrives.';
    if (isTugging) return { ...last, text: held };
    if (framesToSettle > 0) return { ...last, text: 'Settling…' };
  }
  // A move that is under way may pass through the right place and go on.
  if (last && !deed && page.work) return last;
  const isDone = deed ? deeds.has(deed) : place && !stray(model, place, wasDone ? LEAVING_RADIUS : HOME_RADIUS);
  wasDone = Boolean(isDone);
  return isDone ? undefined : prompt(now);
}

function review(): void {
  const { step, prompt: last } = useTour.getState();
  if (step === undefined) return;
  if (step === STEPS.length) {
    const model = situation()?.model;
    const remaining =
      model &&
      unmended(model)
        .map(({ name }) => name)
        .join(', ');
    if (remaining !== useTour.getState().remaining) useTour.setState({ remaining });
    return;
  }
  const prompt = nextPrompt(step);
  if (prompt?.text === last?.text && prompt?.command === last?.command) return;
  useTour.setState({ prompt });
}

async function selectPlaces(): Promise<void> {
  const now = situation();
  if (now) await execute('select', { atoms: specOf(now.page, now.model, ALL_PLACES) });
}

function lookAt({ place, tab }: Step): void {
  const model = situation()?.model;
  if (tab) {
    usePreferences.setState({ rightPanel: true });
    showTab(tab);
  }
  if (model && place) goToMistake(model, place, useTour.getState().prompt?.mark);
}

/** Brings back a step's selection, view and tab. */
export async function showStep(step: number): Promise<void> {
  await selectPlaces();
  lookAt(STEPS[step]);
}

export async function goToStep(step: number): Promise<void> {
  if (STEPS.at(step)?.place) await selectPlaces();
  deeds.clear();
  wasDone = false;
  framesToSettle = 0;
  useTour.setState({ step, prompt: undefined });
  review();
  if (step < STEPS.length) lookAt(STEPS[step]);
}

export async function startTour(): Promise<void> {
  if (situation() || (await execute('demo', { name: 'crystal' }))) await goToStep(0);
}

export function leaveTour(): void {
  useTour.setState({}, true);
}

/** The atom that the tour is asking about, and then its place. */
export function ringCentres(): Vec3[] | undefined {
  const mark = useTour.getState().prompt?.mark;
  const model = mark && situation()?.model;
  const atom = model ? atomIndex(model, mark) : -1;
  return model && atom >= 0 ? [model.position(atom), mark.home] : undefined;
}

useTour.subscribe(({ prompt }) => {
  pointAtActions(prompt?.actions ?? []);
  viewer.moved();
});

usePage.subscribe((page, before) => {
  if (useTour.getState().step === undefined) return;
  const [{ checkpoints, undo, activeModel }, old] = [page.document, before.document];
  if (activeModel === old.activeModel && checkpoints.length > old.checkpoints.length) deeds.add('checkpoint');
  // An undo, too, changes which step is the last, and then leaves something to redo.
  if (undo !== old.undo && page.document.redo === undefined && undo !== 'simulation')
    deeds.add(undo === 'revert' ? 'revert' : 'change');
  review();
});

onEvent((event) => {
  if (event.type === 'tug') isTugging = event.pull !== undefined;
  if (useTour.getState().step === undefined) return;
  if (event.type === 'tug') {
    deeds.add('change');
    framesToSettle = SETTLING_FRAMES;
  }
  if (event.type !== 'tug' && event.type !== 'positions') return;
  const hasSettled = event.type === 'positions' && !isTugging && framesToSettle > 0 && --framesToSettle === 0;
  review();
  const [model, mark] = [situation()?.model, useTour.getState().prompt?.mark];
  if (hasSettled && model && mark) faceMark(model, mark);
});

onDownload((name) => {
  if (/\.(pdb\d*|ent|b?cif|mmcif)(\.gz)?$/i.test(name)) deeds.add('save');
  review();
});

viewer.addOverlay((pen, { rig, look }) => {
  ringCentres()?.forEach((centre, index) => {
    addRing(pen.inFront, rig, centre, { radius: RING_RADIUS, colour: look.palette.tug, dashed: index > 0 });
  });
});
