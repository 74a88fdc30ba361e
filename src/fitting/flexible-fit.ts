// Fits a model to a map, stage by stage, with nothing to tune. docs/fitting.md has the method.
import type { Task } from '../base/task';
import type { Note } from '../simulation/simulation';
import { tryBFactors, type BFactors } from './flexible/b-factors';
import { fitBeads } from './flexible/coarse';
import { anneal, cool, LAST_LEVEL, search, searchName } from './flexible/dynamics';
import type { Input } from './flexible/examiner';
import { polish, repair } from './flexible/finishing';
import { Fitter } from './flexible/fitter';
import type { FitReport } from './flexible/report';
import type { Rig } from './flexible/rig';
import { PHASES, type FitState, type Phase, type Quality, type Stage } from './flexible/state';
import { POOR_CORRELATION } from './refinement/notes';

export interface FitOptions {
  /** Whether the whole map is first searched for the model's place. */
  readonly dock?: boolean;
  /** Whether beads go first, to move whole domains. */
  readonly coarse?: boolean;
  /** Å. Left out, it is estimated. */
  readonly resolution?: number;
  /** Whether to refine them. Left out, they are, unless they suit a crystal's map already. */
  readonly bFactors?: boolean;
  /** Where an earlier run stopped. The model must have the positions that it had then. */
  readonly resumed?: FitState;
}

export interface FitResult extends Pick<BFactors, 'bFactor'> {
  readonly report: FitReport;
}

const WORK: Record<Phase, { run(fitter: Fitter): Promise<FitState>; doing(state: FitState): string }> = {
  search: { run: search, doing: (state) => `Fitting to the ${searchName(state).toLowerCase()}` },
  anneal: { run: anneal, doing: () => 'Annealing' },
  cool: { run: cool, doing: () => 'Cooling' },
  repair: { run: repair, doing: () => 'Repairing rotamers and peptides' },
  polish: { run: polish, doing: () => 'Minimising' },
};

/** Of the progress bar: the phases, the search's further maps, and the B-factors. */
const STEPS = PHASES.length + LAST_LEVEL + 1;
const NOTABLE_LOSS = 0.01;

async function firstState(rig: Rig, options: FitOptions, task: Task): Promise<FitState> {
  const { resolution } = options;
  const poses = [{ name: 'Start', positions: rig.start }];
  const notes: Note[] = [];
  let positions = rig.start;
  if (options.dock) {
    const placed = await rig.ask('dock', { positions, resolution }, task);
    rig.place((positions = placed.positions));
    poses.push({ name: 'Docking', positions });
    notes.push(...placed.notes);
  }
  await rig.ask('checkPlaced', { positions }, task);
  if (options.coarse) {
    notes.push(...(await fitBeads(rig, task)));
    positions = rig.model.structure.positions.slice();
    poses.push({ name: 'Coarse fit', positions });
  }
  task.report('Scoring the model');
  const appearance = await rig.ask('calibrate', { positions, resolution }, task);
  const stages: Stage[] = [];
  for (const { name, ...pose } of poses)
    stages.push({ name, correlation: (await rig.ask('score', { ...pose, appearance }, task)).correlation });
  return {
    next: 'search',
    level: 0,
    round: 0,
    tugged: false,
    inPlace: false,
    appearance,
    stages,
    steps: 0,
    recoveries: 0,
    changed: { moved: [], rotamers: [], peptides: [], restrained: [] },
    notes,
  };
}

/** As validation would score it. */
async function assess({ ask }: Rig, pose: Input<'calibrate'>, task: Task): Promise<Quality> {
  const { correlation } = await ask('score', { ...pose, appearance: await ask('calibrate', pose, task) }, task);
  const { clashscore, ramachandranOutliers, rotamerOutliers } = await ask('geometry', pose, task);
  return { correlation, clashscore, ramachandranOutliers, rotamerOutliers };
}

function warnings(before: Quality, after: Quality): Note[] {
  const texts = [
    after.correlation < POOR_CORRELATION &&
      'The model still fits the map poorly. Check that it was placed in the right density.',
    after.correlation < before.correlation - NOTABLE_LOSS &&
      'The model fitted the map better before the fit than after it.',
    after.ramachandranOutliers > before.ramachandranOutliers && 'The fit has added Ramachandran outliers.',
  ];
  return texts.flatMap((text) => (text ? [{ level: 'warning', text }] : []));
}

/** Moves the model's atoms, and leaves them minimised. The new B-factors are the caller's to put in. */
export async function flexibleFit(rig: Rig, options: FitOptions, task: Task): Promise<FitResult> {
  let state = options.resumed ?? (await firstState(rig, options, task));
  await rig.reached(state);
  while (state.next !== 'done') {
    const phase = rig.hurry?.aborted ? 'polish' : state.next;
    const work = WORK[phase];
    // Nobody knows how many rounds a phase will take, so each goes a part of the rest of its way.
    const done = PHASES.indexOf(phase) + state.level + (state.round + 1) / (state.round + 4);
    task.report(work.doing(state), done / STEPS);
    state = await work.run(new Fitter(rig, state, task));
    await rig.reached(state);
  }
  const positions = rig.model.structure.positions.slice();
  // The fitted model gives the better estimate of the resolution, and both figures must be at the same one.
  const { resolution, atomicB } = await rig.ask('calibrate', { positions, resolution: options.resolution }, task);
  // A crystal's map is phased by the model, so B-factors that suit it came from better data than it is.
  const refines = options.bFactors ?? (rig.own.maps[0].map.kind === 'em' || !atomicB);
  task.report(refines ? 'Refining B-factors' : 'Scoring the model', (STEPS - 1) / STEPS);
  const { bFactor, notes: told = [] } = refines
    ? await tryBFactors(rig.ask('bFactors', { positions, resolution }, task), task)
    : {};
  const after = await assess(rig, { positions, bFactor, resolution }, task);
  const before = await assess(rig, { positions: rig.start, resolution }, task);
  const { stages, steps, recoveries, changed, inPlace } = state;
  const notes = [...state.notes, ...told, ...warnings(before, after)];
  const report = { resolution, before, after, inPlace, stages, steps, recoveries, changed, notes };
  return { report: { ...report, refinedB: bFactor !== undefined }, bFactor };
}
