// Keeps the maps and R factors from a crystal's observations in step with its model.
import { messageOf } from '../../base/errors';
import { Serial } from '../../base/serial';
import { UNWATCHED, type Task } from '../../base/task';
import type { CrystalScore } from '../../density/crystal/score';
import type { DensityMap } from '../../density/grid';
import { mapLevels } from '../../density/levels';
import { scatterPoints } from '../../math/vec3';
import { atomLabel } from '../../model/labels';
import { UNRELATED_R, unrelatedWarning } from '../../validation/crystal-model';
import { basisOf, CrystalCalculator, sameBasis, sameData, type Basis } from '../crystal-calculator';
import { openDiffraction, phasingModel, summarize } from '../crystal-data';
import type { Diffraction } from '../diffraction';
import type { CrystalFigures, DiffractionSummary } from '../events/crystal';
import { renewMap } from '../map-versions';
import type { ModelSnapshot, OpenModel } from '../open-model';
import { adoptMap } from '../opening';
import type { WorkbenchEvent } from '../protocol';
import type { CrystalResult } from '../services/crystal';
import type { Follower, Surroundings } from './index';

interface Job {
  readonly model: OpenModel;
  readonly basis: Basis;
  readonly settled: boolean;
  /** Whether it renews the maps that pull. */
  readonly pulls: boolean;
  /** The user asked for it, during the simulation with this serial number if one was running. */
  readonly asked?: { readonly run?: number };
}

/** Milliseconds from a change to the look at what must be done about it. */
const DELAY = 200;
/** During a simulation, each calculation is followed by a rest this many times as long. On few cores it also gives way as it goes. */
const REST = 4;
/** Milliseconds for which a simulation that has just started has the cores to itself. */
const FIRST_REST = 3000;

export class CrystalFollower implements Follower {
  /** The latest. They are for watching unless they say that they are settled. */
  figures: CrystalFigures | undefined;

  private readonly calculator: CrystalCalculator;
  private readonly turns = new Serial();
  /** What the figures came from, what the maps that are shown did, and what those that pull did. */
  private scored: (Job & { readonly score: CrystalScore }) | undefined;
  private shown: Job | undefined;
  private pulled: (Job & { readonly result: CrystalResult }) | undefined;
  /** What the simulation last drew. It is smoothed, so it has less thermal noise than the model itself. */
  private frame: Extract<WorkbenchEvent, { type: 'positions' }> | undefined;
  private told: { diffraction?: Diffraction; model?: OpenModel; data?: DiffractionSummary } = {};
  private waiting = false;
  private restUntil = 0;

  constructor(private readonly surroundings: Surroundings) {
    this.calculator = new CrystalCalculator(surroundings.host);
  }

  notice(event: WorkbenchEvent): void {
    const { document } = this.surroundings;
    if (!document.diffraction && !this.told.diffraction) return;
    const isOwn = 'id' in event && event.id === document.diffraction?.model;
    if (event.type === 'positions' && isOwn) this.frame = event;
    if (event.type === 'model' && isOwn) this.frame = undefined;
    if (event.type === 'state' || (event.type === 'positions' && isOwn && this.figures?.settled)) this.announce();
    if (['state', 'positions', 'simulation'].includes(event.type)) this.schedule();
  }

  /** Whether maps of a settled model are on their way. A 'state' follows them. */
  get mapsAreDue(): boolean {
    return this.nextJob()?.settled ?? false;
  }

  /** Undefined for a model that does not give the phases. The snapshot must be settled. No map changes. */
  async score(model: OpenModel, snapshot: ModelSnapshot, task: Task): Promise<CrystalScore | undefined> {
    const { document } = this.surroundings;
    if (!document.diffraction || phasingModel(document) !== model) return undefined;
    return this.calculator.score(basisOf(document.diffraction, snapshot), task);
  }

  /** The maps that a settled state gives. No open map changes. */
  mapsOf(basis: Basis, task: Task): Promise<CrystalResult> {
    return this.calculator.calculate(basis, { shown: true, pulling: true }, task);
  }

  /** Renews everything from the model, minimised if it is being simulated, whether or not the maps are live. */
  async refresh(diffraction: Diffraction, model: OpenModel, task: Task): Promise<CrystalScore> {
    const { simulator } = this.surroundings;
    const basis = basisOf(diffraction, await simulator.withSettled(model, task, () => model.snapshot()));
    const asked = { run: simulator.current?.serial };
    return this.turns.run(() => this.perform({ model, basis, settled: true, pulls: true, asked }, task));
  }

  /** Brings live maps up to date with a settled model. A failure turns them off, with a warning. */
  catchUp(task: Task): Promise<void> {
    return this.turns.run(async () => {
      for (let job = this.nextJob(); job?.settled; job = this.nextJob()) await this.attempt(job, task);
    });
  }

  /** Where someone is watching, a command waits only for the first maps, and the rest come in the background. */
  async afterCommand(task: Task): Promise<void> {
    const { document, host } = this.surroundings;
    const { diffraction } = document;
    if (diffraction && (!host.interactive || diffraction.maps.length === 0)) await this.catchUp(task);
  }

  private nextJob(): Job | undefined {
    const { document, simulator } = this.surroundings;
    const { diffraction } = document;
    const model = phasingModel(document);
    if (!diffraction?.live || !model) return undefined;
    const { pulled, shown } = this;
    const run = simulator.current?.model === model ? simulator.current : undefined;
    const now = basisOf(diffraction, model.snapshot());
    // A simulation keeps the pull that it began with, so that its own errors never come back to it as density.
    const start = run ? basisOf(diffraction, run.start) : now;
    const isChosen = run && pulled?.asked?.run === run.serial && sameData(pulled.basis, now);
    if (diffraction.maps.length === 0 || (!isChosen && !sameBasis(pulled?.basis, start))) {
      return { model, basis: start, settled: true, pulls: true };
    }
    const settled = run?.loop.simulation.settled ?? true;
    const isCurrent = sameBasis(shown?.basis, now) && (shown?.settled || !settled);
    return isCurrent ? undefined : { model, basis: now, settled, pulls: false };
  }

  private schedule(): void {
    const { document, host } = this.surroundings;
    if (this.waiting || !host.interactive || !document.diffraction?.live) return;
    this.waiting = true;
    const { frame } = this;
    setTimeout(() => void this.turns.run(() => this.tick(frame !== this.frame)), DELAY);
  }

  private async tick(isMoving: boolean): Promise<void> {
    const { document, simulator } = this.surroundings;
    const run = simulator.current;
    // Atoms that move when no simulation is busy are part-way through a command, and will soon be settled.
    const isBusy = run && !run.loop.paused && !run.loop.simulation.settled;
    const holdsBack = isBusy ? simulator.beganWithin(FIRST_REST) || performance.now() < this.restUntil : isMoving;
    const job = holdsBack ? undefined : this.nextJob();
    if (job) {
      const start = performance.now();
      await this.attempt(job, UNWATCHED);
      this.restUntil = run ? performance.now() + REST * (performance.now() - start) : 0;
      simulator.passOnChanges();
      document.publish();
    }
    this.waiting = false;
    if (job || holdsBack) this.schedule();
  }

  private async attempt(job: Job, task: Task): Promise<void> {
    await this.perform(job, task).catch((error: unknown) => {
      if (this.isWanted(job)) this.turnOff(`The maps from ${job.basis.name} are no longer live. ${messageOf(error)}`);
    });
  }

  private isWanted({ model, basis }: Job): boolean {
    const { document } = this.surroundings;
    return phasingModel(document) === model && !!document.diffraction && sameData(basis, document.diffraction);
  }

  private turnOff(warning: string): void {
    const { document } = this.surroundings;
    document.diffraction &&= { ...document.diffraction, live: false };
    document.say('warning', warning);
  }

  private async perform(job: Job, task: Task): Promise<CrystalScore> {
    const { document } = this.surroundings;
    const { basis, model } = job;
    const positions = job.settled ? basis.positions : basis.positions.slice();
    if (!job.settled && this.frame?.id === model.id) scatterPoints(positions, this.frame.atoms, this.frame.positions);
    // A simulation that is discarded leaves the model as it was when the pull was made.
    const known = job.settled && !job.asked && sameBasis(this.pulled?.basis, basis) ? this.pulled?.result : undefined;
    const result =
      known ?? (await this.calculator.calculate({ ...basis, positions }, { shown: true, pulling: job.pulls }, task));
    const { score } = result;
    if (!this.isWanted(job)) return score;
    const isFirst = this.scored?.model !== model || !sameData(this.scored.basis, basis);
    const isUnrelated = isFirst && score.rWork > UNRELATED_R;
    this.scored = { ...job, score };
    if (isUnrelated && !job.asked && document.diffraction?.maps.length) {
      this.turnOff(`${unrelatedWarning(score, basis.name)} The maps stay as they were.`);
    } else {
      if (isUnrelated) document.say('warning', unrelatedWarning(score, basis.name));
      if (job.pulls) this.pulled = { ...job, result };
      this.shown = job;
      await this.install(result.shown);
    }
    this.announce();
    return score;
  }

  /** A map that the user has closed stays closed. */
  private async install(maps: readonly DensityMap[]): Promise<void> {
    const { document } = this.surroundings;
    const renewals = maps.map(async (map, k) => {
      const { diffraction } = document;
      const pulling = this.pulled?.result.pulling[k];
      // Measured now, so that no simulation has to wait for it.
      if (pulling) mapLevels(pulling.grid);
      const own = diffraction?.maps.find(({ kind }) => kind === map.kind);
      const open = document.maps.find(({ opened }) => opened === own);
      if (open) return renewMap(this.surroundings, open, map, pulling);
      if (own || !diffraction) return;
      const { opened } = adoptMap(document, { ...map, pulling });
      document.diffraction = { ...diffraction, maps: [...diffraction.maps, opened] };
    });
    await Promise.all(renewals);
  }

  private currentFigures(diffraction?: Diffraction, model?: OpenModel): CrystalFigures | undefined {
    const { scored, figures } = this;
    if (!diffraction || !model || scored?.model !== model || !sameData(scored.basis, diffraction)) return undefined;
    const { score, basis } = scored;
    const sameAtoms = basis.prepared === model.content.prepared;
    const settled = scored.settled && sameAtoms && isAt(model, basis.positions);
    const peaks = sameAtoms ? score.peaks : NO_PEAKS;
    const isSame = figures?.shells === score.shells && figures.peaks === peaks && figures.settled === settled;
    if (isSame) return figures;
    const peakLabels = peaks.map(({ atom }) => atomLabel(model.structure, atom));
    return { ...score, peaks, peakLabels, model: model.id, settled };
  }

  private announce(): void {
    const { document } = this.surroundings;
    const [diffraction, model] = [openDiffraction(document), phasingModel(document)];
    const figures = this.currentFigures(diffraction, model);
    if (diffraction !== this.told.diffraction || model !== this.told.model) {
      this.told = { diffraction, model, data: diffraction && summarize(diffraction, model) };
    } else if (figures === this.figures) {
      return;
    }
    this.figures = figures;
    void document.emit({ type: 'crystal', data: this.told.data, figures });
  }
}

const NO_PEAKS: CrystalScore['peaks'] = [];

const isAt = ({ structure }: OpenModel, positions: Float64Array): boolean =>
  positions.every((value, k) => value === structure.positions[k]);
