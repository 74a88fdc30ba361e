// Step and sync: runs a simulation batch by batch, shows each result, and lets edits in between.
import { messageOf, UserError } from '../base/errors';
import { Serial } from '../base/serial';
import type { Task } from '../base/task';
import { gatherPoints } from '../math/vec3';
import type { BaseSimulation, Conditions } from './base-simulation';
import { Pace } from './pace';
import { smoothed } from './smoothing';
import type { SimulationStatus, Trouble } from './status';

/** Steps of dynamics, and evaluations in minimising alone. */
export interface FreeWork {
  readonly steps: number;
  readonly evaluations: number;
  /** A tug advances once a batch, so a replay needs as many. */
  readonly tuggedBatches: number;
}

export interface Display {
  /** Positions (Å) for the construct's moving atoms. A promise that it returns settles when they are drawn. */
  show(positions: Float32Array): void | Promise<void>;
  report(status: SimulationStatus): void;
  /** Told of each batch that no command asked for. */
  ranFreely?(work: FreeWork): void;
}

export const UNSEEN: Display = { show: () => undefined, report: () => undefined };

/** Milliseconds: about a frame. */
const BATCH_TIME = 30;
/** Milliseconds between reports of an unchanged phase. */
const REPORT_INTERVAL = 250;
/** Taking the heat out needs far fewer evaluations than the limit for relieving clashes. */
const SETTLE_EVALUATIONS = 250;

const breakdown = (error: unknown): Trouble => ({
  text: `The simulation has stopped at its last good positions. ${messageOf(error)}`,
  atoms: [],
});

export class LiveLoop<Kind extends BaseSimulation = BaseSimulation> {
  paused = false;
  minimizeOnly = false;

  private readonly engineTurns = new Serial();
  private readonly pace: Pace;
  private shown: Float32Array;
  private drawn = Promise.resolve();
  /** Why the last minimisation gave up, if it did. */
  private shortfall: string | undefined;
  private looping = false;
  private ended = false;
  /** Evaluations since minimise-only last had anything new to do; Infinity once it has converged. */
  private minimized = 0;
  /** What a command is doing with the engine, whether or not the loop is paused. */
  private errand: 'minimizing' | 'running' | undefined;
  private reported: { time: number; phase?: string } = { time: 0 };

  /** Unless `freeRunning`, it works only when told to, in batches that do not depend on the clock. */
  constructor(
    readonly simulation: Kind,
    private readonly display: Display,
    private readonly freeRunning: boolean,
  ) {
    this.pace = new Pace(freeRunning ? BATCH_TIME : Infinity);
    this.shown = Float32Array.from(this.actualPositions());
  }

  /** Carries on if there is anything to do. */
  wake(): void {
    if (this.simulation.tug || !this.minimizeOnly) this.minimized = 0;
    this.report();
    if (!this.looping) void this.loop();
  }

  changeConditions(conditions: Conditions): void {
    this.simulation.conditions = conditions;
    this.minimized = 0;
  }

  /** Runs `edit` between two batches. */
  between<Result>(edit: () => Result | Promise<Result>): Promise<Result> {
    return this.engineTurns.run(edit);
  }

  /** Returns when the last batch is in and shown as it is, unsmoothed. */
  async pause(): Promise<void> {
    this.paused = true;
    await this.between(() => this.show(0));
    this.report();
  }

  resume(): void {
    this.paused = false;
    this.simulation.trouble = undefined;
    this.wake();
  }

  /** Call within `between`, after moving the model's atoms. */
  modelMoved(conditions: Conditions, settled: boolean): void {
    this.changeConditions(conditions);
    this.simulation.modelMoved(settled);
    this.shortfall = undefined;
    this.shown = Float32Array.from(this.actualPositions());
  }

  /** Exactly `count` more steps of dynamics, after any minimisation that is due, in about `batches` or more. */
  runSteps(count: number, task: Task, batches = 1): Promise<void> {
    const { simulation } = this;
    return this.runErrand('running', async () => {
      const end = simulation.steps + count;
      while (simulation.steps < end || (count === 0 && simulation.needsRelaxing)) {
        task.signal.throwIfAborted();
        task.report('Simulating', count > 0 ? 1 - (end - simulation.steps) / count : undefined);
        await this.advance(
          simulation.needsRelaxing ? Infinity : Math.min(end - simulation.steps, Math.ceil(count / batches)),
        );
        if (simulation.trouble) throw new UserError(simulation.trouble.text);
      }
    });
  }

  /** So many evaluations of what minimising alone does, which is to follow any tug. */
  runMinimizer(evaluations: number, task: Task, batches = 1): Promise<void> {
    return this.runErrand('minimizing', async () => {
      for (let spent = 0; spent < evaluations;) {
        task.signal.throwIfAborted();
        task.report('Minimising', spent / evaluations);
        spent += (await this.minimize(true, Math.min(evaluations - spent, Math.ceil(evaluations / batches)))).size;
        if (this.simulation.trouble) throw new UserError(this.simulation.trouble.text);
      }
    });
  }

  /** Minimises, with no tug, unless nothing has moved. `then` runs before anything can move again, and is told of any shortfall. */
  settle<Result>(task: Task, then: (shortfall?: string) => Result): Promise<Result> {
    return this.runErrand('minimizing', async () => {
      await this.minimizeUpTo(SETTLE_EVALUATIONS, task);
      return then(this.shortfall);
    });
  }

  /** Minimises to convergence or the limit in the settings, whether or not anything has moved. */
  minimizeFully(task: Task): Promise<void> {
    return this.runErrand('minimizing', () => {
      this.simulation.settled = false;
      return this.minimizeUpTo(Infinity, task);
    });
  }

  async end(): Promise<void> {
    this.ended = true;
    await this.between(() => this.simulation.dispose());
  }

  status(): SimulationStatus {
    const { simulation } = this;
    const phase = this.phase();
    const running = phase === 'running';
    return {
      phase,
      minimizeOnly: this.minimizeOnly,
      backend: simulation.engine.info,
      preset: simulation.preset,
      mobileAtoms: simulation.construct.mobileAtoms.length,
      fixedAtoms: simulation.construct.fixedAtoms.length,
      steps: simulation.steps,
      stepsPerSecond: running ? this.pace.stepsPerSecond() : undefined,
      temperature: running ? simulation.temperature : undefined,
      fit: simulation.maps.fit(),
      trouble: simulation.trouble,
    };
  }

  private phase(): SimulationStatus['phase'] {
    const { needsRelaxing, trouble, conditions } = this.simulation;
    if (this.errand) return needsRelaxing ? 'minimizing' : this.errand;
    if (this.paused || trouble) return 'paused';
    if (!this.minimizeOnly) return needsRelaxing ? 'minimizing' : 'running';
    return this.minimized >= conditions.settings.minimizeIterations ? 'settled' : 'minimizing';
  }

  private async loop(): Promise<void> {
    const wanted = (): boolean => this.freeRunning && !this.ended && !['paused', 'settled'].includes(this.phase());
    this.looping = true;
    while (wanted()) {
      // The engine works on one batch while the one before is drawn, and no further ahead.
      const previous = this.drawn;
      await this.between(() => (wanted() ? this.batch() : undefined));
      await previous;
    }
    this.looping = false;
  }

  private async batch(): Promise<void> {
    const { simulation } = this;
    const tuggedBatches = Number(simulation.tug !== undefined && !simulation.needsRelaxing);
    try {
      if (!this.minimizeOnly) {
        const before = simulation.steps;
        await this.advance(Infinity);
        return this.display.ranFreely?.({ steps: simulation.steps - before, evaluations: 0, tuggedBatches });
      }
      const { size, converged } = await this.minimize(true);
      this.display.ranFreely?.({ steps: 0, evaluations: size, tuggedBatches });
      this.minimized = simulation.tug || simulation.wasTugged ? 0 : converged ? Infinity : this.minimized + size;
      // Beads at rest still carry atoms that have not been relaxed.
      simulation.settled = this.phase() === 'settled' && simulation.preset !== 'coarse';
    } catch (error) {
      simulation.trouble = breakdown(error);
    } finally {
      this.report();
    }
  }

  private async advance(most: number): Promise<void> {
    const { simulation, pace } = this;
    const { stepsPerBatch, smoothing } = simulation.conditions.settings;
    const kind = simulation.needsRelaxing ? 'minimize' : 'dynamics';
    const size = Math.min(most, pace.batchSize(kind, stepsPerBatch));
    await pace.time(kind, size, () => simulation.advance(size));
    pace.countSteps(simulation.steps);
    this.show(kind === 'dynamics' && !simulation.trouble ? smoothing : 0);
  }

  private async minimize(withTug: boolean, most = Infinity): Promise<{ size: number; converged: boolean }> {
    const { simulation, pace } = this;
    const size = Math.min(most, pace.batchSize('minimize', simulation.conditions.settings.stepsPerBatch));
    const converged = await pace.time('minimize', size, () => simulation.minimize(size, withTug));
    this.show(0);
    return { size, converged };
  }

  private async minimizeUpTo(most: number, task: Task): Promise<void> {
    const { simulation } = this;
    const limit = Math.min(most, simulation.conditions.settings.minimizeIterations);
    if (simulation.settled) return;
    const earlier = simulation.trouble;
    simulation.trouble = undefined;
    // Neither a hopeless clash nor a broken engine may keep the user from stopping or saving.
    for (let spent = 0; spent < limit && !simulation.trouble;) {
      task.signal.throwIfAborted();
      task.report('Minimising', spent / limit);
      const counts = !simulation.needsRelaxing;
      try {
        const { size, converged } = await this.minimize(false);
        spent += converged ? limit : counts ? size : 0;
      } catch (error) {
        simulation.trouble = breakdown(error);
      }
    }
    const shortfall = simulation.trouble?.text;
    simulation.trouble ??= earlier;
    this.shortfall = (await simulation.relaxAtoms(task)) ?? shortfall;
    simulation.settled = true;
  }

  private runErrand<Result>(errand: 'minimizing' | 'running', work: () => Promise<Result>): Promise<Result> {
    return this.between(async () => {
      this.errand = errand;
      try {
        return await work();
      } finally {
        this.errand = undefined;
        this.show(0);
      }
    });
  }

  private show(smoothing: number): void {
    this.shown = smoothed(this.shown, this.actualPositions(), smoothing);
    // A picture that fails must not stop the simulation.
    this.drawn = Promise.resolve(this.display.show(this.shown)).catch(() => undefined);
    this.report();
  }

  private report(): void {
    const time = performance.now();
    const phase = `${this.phase()} ${this.minimizeOnly}`;
    if (this.ended || (phase === this.reported.phase && time < this.reported.time + REPORT_INTERVAL)) return;
    if (phase !== this.reported.phase) this.pace.forgetSteps();
    this.reported = { time, phase };
    this.display.report(this.status());
  }

  private actualPositions(): Float64Array {
    const { model, movingAtoms } = this.simulation.construct;
    return gatherPoints(model.structure.positions, movingAtoms);
  }
}
