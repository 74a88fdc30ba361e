// What simulations of atoms and of beads share: batches of dynamics and minimisation, and recovery from instability.
import { messageOf, UserError, WorkerLost } from '../base/errors';
import type { Task } from '../base/task';
import type { PreparationNote } from '../chemistry/prepared-model';
import type { Backend, Dynamics, Engine, EngineUpdate, MinimizeReport, StepReport } from '../engine/engine';
import type { System } from '../engine/system';
import { NO_TERMS, type TermTable } from '../engine/terms';
import { kineticTemperature, thermalVelocities } from '../engine/thermal';
import { Random } from '../math/random';
import { norm, pointAt } from '../math/vec3';
import { atomLabel } from '../model/labels';
import type { Symmetry } from '../model/symmetry-mates';
import type { Restraints } from '../restraints/restraints';
import type { SimulatedPart } from './construct';
import { sameMaps, type PullingMap } from './map-pull';
import type { Settings } from './settings';
import type { SimulationStatus, Trouble } from './status';
import type { Tug } from './tug';

export type Note = Pick<PreparationNote, 'level' | 'text'>;

/** All that may change while a simulation runs. */
export interface Conditions {
  readonly settings: Settings;
  readonly restraints: Restraints;
  readonly maps: readonly PullingMap[];
  /** Taken up only when a simulation is made. */
  readonly symmetry?: Symmetry;
}

/** kJ/mol/nm. Dynamics waits for every force to be under the first; one over the second is a hopeless clash. */
const STABLE_FORCE = 5000;
const CLASH_FORCE = 40_000;
/** RMS force in kJ/mol/nm: enough to start dynamics from, and enough to keep. Heat at 20 K alone gives about 200. */
const RELAXED_FORCE = 100;
const SETTLED_FORCE = 10;
const MAX_UNSTABLE_ROUNDS = 20;
/** Steps at half length after an instability. As many again without trouble, and it is forgotten. */
const CAUTIOUS_STEPS = 250;
/** So many engines may fail in a row. One that has run the second number of batches ends a row. */
const [MAX_RESCUES, PROVING_BATCHES] = [3, 50];

export function samePull(a: Conditions, b: Conditions): boolean {
  return sameMaps(a.maps, b.maps) && a.settings === b.settings && a.restraints.atomWeights === b.restraints.atomWeights;
}

/** What a batch is for. Only dynamics has a `duration`, in ps. */
export interface Purpose {
  readonly relievesClashes?: boolean;
  readonly duration?: number;
}

export abstract class BaseSimulation {
  /** Dynamics steps so far. */
  steps = 0;
  /** The ps that they covered. */
  time = 0;
  /** Kelvin, after the last batch of dynamics. */
  temperature: number | undefined;
  /** How often it has had to go back to its last good positions. */
  recoveries = 0;
  /** Set when it cannot go on by itself. Clear it to try again. */
  trouble: Trouble | undefined;
  /** Whether the model is as minimisation or the caller left it, and not part-way through anything. */
  settled = true;
  tug: Tug | undefined;
  /** What the user should know. Whoever tells them takes them out. */
  readonly notes: Note[];
  abstract readonly construct: SimulatedPart;
  abstract readonly preset: SimulationStatus['preset'];
  abstract readonly maps: { fit(): number | undefined };

  /** kJ/mol/nm */
  protected readonly settledForce: number = SETTLED_FORCE;
  private readonly random: Random;
  /** Whether the engine has a tug's springs. */
  private tugging = false;
  private pending: EngineUpdate = {};
  /** Evaluations spent on relieving clashes; undefined once dynamics may run. */
  private relaxing: number | undefined = 0;
  private needsVelocities = true;
  private unstableAtoms: number[] = [];
  private stepsSinceUnstable = Infinity;
  private rescuesInRow = 0;
  private batchesSinceRescue = 0;

  protected constructor(
    public engine: Engine,
    private current: Conditions,
    notes: readonly Note[],
  ) {
    const { notice } = engine.info;
    this.notes = [...notes, ...(notice ? [{ level: 'warning', text: notice } as const] : [])];
    this.random = new Random(current.settings.seed);
  }

  /** Replace these at any time: the next batch takes them up. */
  get conditions(): Conditions {
    return this.current;
  }

  set conditions(conditions: Conditions) {
    const [before, now] = [this.current.restraints.passing, conditions.restraints.passing];
    this.current = conditions;
    if (before === now || before.length === 0) return;
    // Atoms that were passing through each other may overlap, and must be parted before dynamics goes on.
    this.relaxing = 0;
    this.settled = false;
  }

  /** Whether `advance` will minimise, because dynamics from here would be unstable. */
  get needsRelaxing(): boolean {
    return this.relaxing !== undefined;
  }

  /** Whether the last batch was pulled by a tug, even one that has been let go since. */
  get wasTugged(): boolean {
    return this.tugging;
  }

  /** Takes up positions that something else gave the model. `settled` says whether they may be kept as they are. */
  modelMoved(settled: boolean): void {
    this.construct.modelMoved();
    this.goBackToModel();
    this.settled = settled;
    this.trouble = undefined;
    this.unstableAtoms = [];
  }

  /** Does what the first batch would begin with, and moves nothing. */
  async prime(): Promise<void> {
    await this.sync({ relievesClashes: true }, undefined);
    await this.engine.evaluate();
  }

  /** A batch of dynamics, or of minimisation while that is needed first. `size` is in steps or evaluations. */
  async advance(size: number): Promise<void> {
    this.settled = false;
    const { relaxing } = this;
    await (relaxing === undefined ? this.step(size) : this.relax(size, relaxing)).catch((error: unknown) =>
      this.rescue(error),
    );
  }

  /** A batch of minimisation towards positions fit to keep. Returns whether it has converged. */
  async minimize(evaluations: number, withTug: boolean): Promise<boolean> {
    if (this.relaxing !== undefined) {
      await this.advance(evaluations);
      return false;
    }
    this.settled = false;
    try {
      await this.sync({}, withTug ? Infinity : undefined);
      return (await this.descend(evaluations, this.settledForce)).converged;
    } catch (error) {
      await this.rescue(error);
      return false;
    }
  }

  /** Under the present conditions. */
  abstract dynamics(): Dynamics;

  /** Whatever a minimised simulation must still do to leave atoms fit to keep. Returns why it fell short, if it did. */
  abstract relaxAtoms(task: Task): Promise<string | undefined>;

  /**
   * Brings in the residues that new restraints reach, and tells whether there were any. Batches go on while their
   * engine is built; `between` runs the change to it between two of them.
   */
  abstract admitFarEnds(between: (swap: () => Promise<void>) => Promise<void>): Promise<boolean>;

  dispose(): Promise<void> {
    return this.engine.dispose();
  }

  /** The system as motion and temperature see it, with held particles fixed. */
  protected abstract moving(): System;

  /** What has changed since the last batch, apart from the tug. `pending` is sent with it. */
  protected abstract changes(purpose: Purpose, pending: EngineUpdate): EngineUpdate;

  /** For a batch of `duration` ps. */
  protected abstract springs(tug: Tug, duration: number): TermTable;

  /** Replaces an engine that has failed with one that knows nothing yet. */
  protected abstract renewEngine(backend: Backend): Promise<void>;

  /** A batch of dynamics has gone well. */
  protected take(report: Extract<StepReport, { stable: true }>): void {
    this.construct.writePositions(report.positions);
  }

  /** A second engine must not repeat the first one's noise. */
  protected nextSeed(): number {
    return (this.conditions.settings.seed + this.steps) >>> 0;
  }

  /** The new engine starts from the model's positions. */
  protected replaceEngine(engine: Engine): Promise<void> {
    const old = this.engine;
    this.engine = engine;
    this.tugging = false;
    this.pending = { positions: this.construct.readPositions() };
    this.needsVelocities = true;
    return old.dispose();
  }

  /** Carries on from the last good positions when a GPU or a worker fails. Any other failure is thrown on. */
  private async rescue(error: unknown): Promise<void> {
    const { backend } = this.engine.info;
    const hasCrashed = error instanceof WorkerLost;
    if (!hasCrashed && backend !== 'gpu') throw error;
    this.rescuesInRow = this.batchesSinceRescue < PROVING_BATCHES ? this.rescuesInRow + 1 : 1;
    this.batchesSinceRescue = 0;
    if (this.rescuesInRow > MAX_RESCUES) {
      this.rescuesInRow = 0;
      throw new UserError(`${messageOf(error)} That keeps happening. Save your work, and simulate fewer atoms.`);
    }
    // A worker's first crash need not be the GPU's doing.
    await this.renewEngine(backend === 'gpu' && (!hasCrashed || this.rescuesInRow > 1) ? 'cpu' : backend);
    this.goBackToModel();
    const how =
      this.engine.info.backend === backend ? 'carries on from its last good positions' : 'has moved to the processor';
    this.notes.push({ level: 'warning', text: `The simulation ${how}. ${messageOf(error)}` });
  }

  private async step(count: number): Promise<void> {
    const { settings } = this.conditions;
    const { system, atoms } = this.construct;
    const usual = this.dynamics();
    const cautious = this.stepsSinceUnstable < CAUTIOUS_STEPS;
    const dynamics: Dynamics = cautious ? { ...usual, timeStep: usual.timeStep / 2 } : usual;
    if (this.needsVelocities) {
      const velocities = thermalVelocities(system.particles, settings.temperature, this.random);
      this.pending = { ...this.pending, velocities };
      this.needsVelocities = false;
    }
    await this.sync({ duration: count * dynamics.timeStep }, count * dynamics.timeStep);
    const report = await this.engine.step(count, dynamics);
    if (!report.stable) return this.recover(atoms[report.particle]);
    this.take(report);
    this.temperature = kineticTemperature(this.moving(), report.kineticEnergy);
    this.steps += count;
    this.time += report.elapsed;
    this.stepsSinceUnstable += count;
    if (this.stepsSinceUnstable >= 2 * CAUTIOUS_STEPS) this.unstableAtoms = [];
  }

  /** The model still has the last good positions, since an unstable batch is never written to it. */
  private recover(atom: number): void {
    this.goBackToModel();
    this.recoveries++;
    this.stepsSinceUnstable = 0;
    if (this.unstableAtoms.push(atom) < MAX_UNSTABLE_ROUNDS) return;
    const atoms = this.unstableAtoms;
    const blame = (suspect: number): number => atoms.filter((other) => other === suspect).length;
    this.unstableAtoms = [];
    this.stop(
      [...new Set(atoms)].sort((a, b) => blame(b) - blame(a)),
      'The simulation keeps going unstable at',
      'Lower the temperature, time step or map weight, or revert.',
    );
  }

  private async relax(evaluations: number, spent: number): Promise<void> {
    const { minimizeIterations } = this.conditions.settings;
    // A tug stays where it is, so that the search can converge.
    await this.sync({ relievesClashes: true }, spent === 0 ? 0 : 'held');
    let report = await this.descend(evaluations, RELAXED_FORCE);
    // In a large model one clash hardly shows in the RMS force.
    if (report.converged && report.largestForce > STABLE_FORCE) report = await this.descend(evaluations, SETTLED_FORCE);
    this.relaxing = spent + evaluations;
    if (!report.converged && this.relaxing < minimizeIterations) return;
    // Written so that NaN counts as a clash.
    this.relaxing = report.largestForce <= CLASH_FORCE ? undefined : 0;
    if (this.relaxing === undefined) return;
    const { forces } = await this.engine.evaluate();
    const force = (atom: number): number => norm(pointAt(forces, this.construct.particleOf[atom]));
    const strained = [...this.construct.mobileAtoms].filter((atom) => !(force(atom) <= CLASH_FORCE / 2));
    this.stop(
      strained.sort((a, b) => force(b) - force(a)),
      'Minimisation cannot relieve the strain at',
      'Lower the soft core in minimisation or the map weight, or ignore the residue.',
    );
  }

  protected async descend(evaluations: number, tolerance: number): Promise<MinimizeReport> {
    const report = await this.engine.minimize(evaluations, tolerance);
    this.construct.writePositions(report.positions);
    this.needsVelocities = true;
    this.temperature = undefined;
    return report;
  }

  private stop(atoms: readonly number[], problem: string, advice: string): void {
    const names = atoms.slice(0, 3).map((atom) => atomLabel(this.construct.model.structure, atom));
    this.trouble = { atoms, text: `${problem} ${names.join(', ')}. ${advice}` };
  }

  protected goBackToModel(): void {
    this.pending = { positions: this.construct.readPositions() };
    this.relaxing = 0;
    this.needsVelocities = true;
  }

  /**
   * Sends what has changed since the last batch, and nothing if nothing has, which would restart a minimisation.
   * `tugTime` is how many ps a tug is to advance; undefined lets go of it.
   */
  private async sync(purpose: Purpose, tugTime: number | 'held' | undefined): Promise<void> {
    const tug = tugTime === undefined ? undefined : this.tug;
    let changes = { ...this.pending, ...this.changes(purpose, this.pending) };
    const springs = tug && typeof tugTime === 'number' ? this.springs(tug, tugTime) : undefined;
    if (springs || (!tug && this.tugging)) {
      changes = { ...changes, restraints: { ...changes.restraints, tug: springs ?? NO_TERMS } };
    }
    this.batchesSinceRescue++;
    this.pending = {};
    this.tugging = tug !== undefined;
    if (Object.keys(changes).length > 0) await this.engine.update(changes);
  }
}
