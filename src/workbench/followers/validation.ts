// Keeps the active model's scores current: all of them while it rests, and those of the moving residues while it runs.
import { messageOf } from '../../base/errors';
import { UNWATCHED, type Task } from '../../base/task';
import { isMoving, type SimulationStatus } from '../../simulation/status';
import type { Assessment, Evidence } from '../../validation/assessment';
import type { OpenMap } from '../document';
import type { CrystalFigures } from '../events/crystal';
import type { Trace, ValidationOptions, ValidationStatus } from '../events/validation';
import type { ModelSnapshot, OpenModel } from '../open-model';
import type { WorkbenchEvent } from '../protocol';
import { LiveScoring, type Motion } from '../validation/live-scoring';
import { Displaced, PartScorer, sameEvidence, WholeScorer } from '../validation/scorers';
import { Subject } from '../validation/subject';
import type { Follower, Surroundings } from './index';

/** Milliseconds of quiet before the whole model is scored, which lets the first picture or the next edit go first. */
const QUIET = 400;
/** A large model takes longer to draw. */
const QUIET_PER_ATOM = 0.004;
/** Milliseconds for which a simulation that has just started has the cores to itself. */
const FIRST_REST = 1000;

const isHeldOut = ({ treatment }: OpenMap): boolean => treatment?.role === 'held-out';

export class ValidationFollower implements Follower {
  options: ValidationOptions = {
    live: true,
    marks: { backbone: true, rotamers: true, peptides: true, clashes: true, strain: true },
  };
  /** The map that the user has chosen in place of the first that pulls. */
  chosenMap: OpenMap | undefined;
  subject: Subject | undefined;
  private readonly subjects = new WeakMap<OpenModel, Subject>();
  private readonly asOpened = new WeakMap<OpenModel, ModelSnapshot>();
  private readonly wholes: WholeScorer;
  private readonly parts: LiveScoring;
  /** The scoring of the active model that is under way, and the atoms that have moved since it began. */
  private work?: { stage: string; fraction?: number; readonly moved: Set<Uint32Array>; readonly evidence: Evidence };
  private crystal: CrystalFigures | undefined;

  private wholeTimer: ReturnType<typeof setTimeout> | undefined;
  private phase: SimulationStatus['phase'] | undefined;
  private commandAtWork = false;
  private published = '';

  constructor(
    private readonly surroundings: Surroundings,
    private readonly mapsAreDue: () => boolean,
  ) {
    this.wholes = new WholeScorer(surroundings.host);
    this.parts = new LiveScoring(new PartScorer(surroundings.host, this.wholes), {
      subject: () => (this.options.live || !this.motion().moving ? this.subject : undefined),
      motion: () => this.motion(),
      evidence: () => this.evidence(),
      failed: (error) => this.giveUpParts(error),
    });
  }

  notice(event: WorkbenchEvent): void {
    const { document } = this.surroundings;
    const { subject } = this;
    if (event.type === 'positions' && event.id === subject?.model.id) {
      const wasStill = subject.moved.size === 0;
      subject.noteMove(event.atoms);
      this.work?.moved.add(event.atoms);
      this.parts.frame = event;
      if (wasStill) this.publish();
      this.awaitQuiet();
      this.followParts();
    } else if (event.type === 'model') {
      const model = document.model(event.id);
      if (event.id === this.crystal?.model) this.crystal = undefined;
      if (!this.asOpened.has(model)) this.asOpened.set(model, model.snapshot());
      if (model === subject?.model) this.turnTo(model);
    } else if (event.type === 'progress') {
      this.commandAtWork = event.work !== undefined;
    } else if (event.type === 'crystal') {
      this.crystal = event.figures;
      this.passOnCrystal();
      this.publish();
    } else if (event.type === 'state' || event.type === 'map' || event.type === 'simulation') {
      if (event.type === 'simulation') this.phase = event.status?.phase;
      if (document.activeModel !== subject?.model) this.followActive(document.activeModel);
      if (event.type === 'state') this.subject?.noteCheckpoints(event.state.checkpoints);
      this.publish();
      this.awaitQuiet();
      this.followParts();
    }
  }

  opened(model: OpenModel): ModelSnapshot | undefined {
    return this.asOpened.get(model);
  }

  traceOf(model: OpenModel): Trace {
    const { samples = [], checkpoints = [] } = this.subjects.get(model)?.trace ?? {};
    return { samples: [...samples], checkpoints };
  }

  /** Takes up what a session knows of a model, before that is added to the document. */
  resume(model: OpenModel, { samples, checkpoints }: Trace, asOpened?: ModelSnapshot): void {
    const subject = new Subject(model, this.surroundings.document.emit);
    Object.assign(subject.trace, { samples: [...samples], checkpoints });
    this.subjects.set(model, subject);
    if (asOpened) this.asOpened.set(model, asOpened);
  }

  /** The scores of a settled state of any model. */
  assess(model: OpenModel, snapshot: ModelSnapshot, task: Task): Promise<Assessment> {
    return this.wholes.score(snapshot, this.evidence(model), task).finally(() => this.awaitQuiet());
  }

  /** Scores the active model as it is, minimised if it is being simulated. */
  async validate(task: Task): Promise<{ subject: Subject; snapshot: ModelSnapshot; assessment: Assessment }> {
    const { document, simulator } = this.surroundings;
    const model = document.model();
    const subject = this.subject?.model === model ? this.subject : this.turnTo(model);
    subject.halted = undefined;
    // Scoring begins before anything can move again, so that it knows what has.
    const { snapshot, scoring } = await simulator.withSettled(model, task, () => {
      const settled = model.snapshot();
      return { snapshot: settled, scoring: this.scoreWhole(subject, settled, task) };
    });
    return { subject, snapshot, assessment: await scoring };
  }

  /** Returns whether there was any scoring to cancel. */
  cancel(): boolean {
    const { busy } = this.wholes;
    this.wholes.cancel();
    return busy;
  }

  get stale(): boolean {
    const { subject } = this;
    if (!subject?.whole) return true;
    return subject.whole.warm || subject.moved.size > 0 || !sameEvidence(subject.whole.evidence, this.evidence());
  }

  private scoredMap(): OpenMap | undefined {
    const { maps } = this.surroundings.document;
    const usual = maps.filter((open) => open.map.kind !== 'difference' && !isHeldOut(open));
    return maps.find((open) => open === this.chosenMap) ?? usual.find(({ weight }) => weight > 0) ?? usual.at(0);
  }

  private evidence(model = this.subject?.model): Evidence {
    return {
      map: this.scoredMap()?.map,
      heldOut: this.surroundings.document.maps.find(isHeldOut)?.map,
      symmetry: model && this.surroundings.document.symmetryOf(model),
    };
  }

  private passOnCrystal(): void {
    const figures = this.crystal?.model === this.subject?.model.id ? this.crystal : undefined;
    this.subject?.takeCrystal(figures, figures?.settled ?? false);
  }

  private followActive(model: OpenModel | undefined): void {
    if (model) {
      this.turnTo(model);
      return this.passOnCrystal();
    }
    this.leave();
    this.wholes.stop();
    this.parts.scorer.stop();
  }

  private leave(): void {
    if (this.work) this.wholes.cancel(new Displaced());
    this.subject?.forget();
    this.subject = this.work = this.parts.frame = undefined;
    this.parts.scorer.fallBehind();
  }

  private turnTo(model: OpenModel): Subject {
    this.leave();
    const subject = this.subjects.get(model) ?? new Subject(model, this.surroundings.document.emit);
    this.subjects.set(model, subject);
    subject.publishTrace();
    return (this.subject = subject);
  }

  private publish(): void {
    const { subject, work } = this;
    const { whole, crystal } = subject ?? {};
    const score = crystal?.current && !this.stale ? crystal.score : undefined;
    const summary = subject && whole && !whole.warm ? whole.assessment.summary : undefined;
    const status: ValidationStatus = {
      ...this.options,
      summary: summary && score ? { ...summary, crystal: { rWork: score.rWork, rFree: score.rFree } } : summary,
      stale: this.stale,
      work: work && { stage: work.stage, fraction: work.fraction },
      halted: subject?.halted,
      map: this.scoredMap()?.id,
    };
    const text = JSON.stringify(status);
    if (text === this.published) return;
    this.published = text;
    void this.surroundings.document.emit({ type: 'validation', status });
  }

  private motion(): Motion {
    const run = this.surroundings.simulator.current;
    if (!run || run.model !== this.subject?.model) return { moving: false, warm: false };
    const moving = isMoving(this.phase);
    return { moving, warm: moving || !run.loop.simulation.settled };
  }

  private awaitQuiet(): void {
    if (!this.surroundings.host.interactive) return;
    // A model with no scores at all cannot wait for the user, or a simulation, to come to rest.
    if (this.wholeTimer !== undefined && this.subject && !this.subject.whole) return;
    clearTimeout(this.wholeTimer);
    const quiet = QUIET + QUIET_PER_ATOM * (this.subject?.model.structure.atoms.count ?? 0);
    this.wholeTimer = setTimeout(() => {
      this.wholeTimer = undefined;
      this.followWhole();
    }, quiet);
  }

  private followWhole(): void {
    const { subject, work } = this;
    const { warm } = this.motion();
    if (!subject || subject.halted || !this.stale || (warm && subject.whole)) return;
    if (this.commandAtWork || this.surroundings.simulator.beganWithin(FIRST_REST)) return this.awaitQuiet();
    // A map that is about to be replaced is not worth scoring, nor is work for another map worth finishing.
    if (this.mapsAreDue()) return;
    if (this.wholes.busy && (!work || warm || sameEvidence(work.evidence, this.evidence()))) return;
    const start = this.surroundings.simulator.current?.start;
    const settled = !warm ? subject.model.snapshot() : start?.prepared === subject.model.content.prepared && start;
    const moved = warm ? [...subject.moved] : [];
    // A failure is shown in the status.
    this.scoreWhole(subject, settled || subject.model.snapshot(), UNWATCHED, !settled, moved).catch(() => undefined);
  }

  private async scoreWhole(
    subject: Subject,
    snapshot: ModelSnapshot,
    task: Task,
    warm = false,
    moved: Uint32Array[] = [],
  ): Promise<Assessment> {
    const evidence = this.evidence();
    const work: typeof this.work = (this.work = { stage: 'Validating', moved: new Set(moved), evidence });
    const report: Task['report'] = (stage, fraction) => {
      task.report(stage, fraction);
      Object.assign(work, { stage, fraction });
      this.publish();
    };
    try {
      report(work.stage);
      const assessment = await this.wholes.score(snapshot, evidence, { signal: task.signal, report });
      if (this.work === work) subject.takeWhole({ assessment, evidence, warm }, work.moved);
      this.parts.scorer.fallBehind();
      return assessment;
    } catch (error) {
      if (!(error instanceof Displaced)) subject.halted = messageOf(error);
      throw error;
    } finally {
      if (this.work === work) this.work = undefined;
      this.publish();
      this.awaitQuiet();
      this.followParts();
    }
  }

  private followParts(): void {
    const { host, simulator } = this.surroundings;
    const simulation = simulator.current?.loop.simulation;
    // Atoms that ride on beads have no geometry worth scoring until they are relaxed.
    if (host.interactive && (simulation?.preset !== 'coarse' || simulation.settled)) void this.parts.follow();
  }

  private giveUpParts(error: unknown): void {
    // Closing the last model ends a scoring too.
    if (!this.subject) return;
    this.parts.scorer.stop();
    this.subject.unscored.clear();
    this.options = { ...this.options, live: false };
    this.surroundings.document.say('warning', `Live validation has been switched off. ${messageOf(error)}`);
    this.publish();
  }
}
