// The workbench's one simulation: starts and stops it, and keeps it in step with the document.
import { messageOf, UserError } from '../base/errors';
import { UNWATCHED, type Task } from '../base/task';
import { counted } from '../base/words';
import { carryResidues } from '../model/match-residues';
import { markAtoms } from '../restraints/edit';
import { CoarseSimulation } from '../simulation/coarse/coarse-simulation';
import { createSimulation } from '../simulation/create';
import { LiveLoop, type Display, type FreeWork } from '../simulation/live-loop';
import { sameMaps } from '../simulation/map-pull';
import { SETTING_NAMES, SETTINGS, type SettingName, type Settings } from '../simulation/settings';
import type { Conditions } from '../simulation/simulation';
import { Tug } from '../simulation/tug';
import type { Document, DocumentSnapshot, Warmth } from './document';
import { HeadStart } from './head-start';
import type { Host } from './host';
import type { Checkpoint, ModelSnapshot, OpenModel } from './open-model';

export interface Run {
  /** Tells this simulation's steps in the history from those of earlier ones. */
  readonly serial: number;
  readonly model: OpenModel;
  /** The residues that the user asked for. */
  selected: Uint32Array;
  readonly start: ModelSnapshot;
  /** The last checkpoint made since the start. */
  checkpoint?: Checkpoint;
  loop: LiveLoop;
  /** The settings with which the engine was built. */
  builtWith: Settings;
  /** A move is steering by restraints of its own, which must stay until it is over. */
  moving?: boolean;
  /** Whether a fit runs it, under conditions of its own and as one step of undo. */
  readonly directed?: true;
}

const NO_ATOMS = new Uint32Array(0);
const NO_WORK: FreeWork = { steps: 0, evaluations: 0, tuggedBatches: 0 };

export class Simulator {
  current: Run | undefined;
  readonly headStart: HeadStart;
  private runs = 0;
  private freeWork = NO_WORK;
  private begun = -Infinity;

  constructor(
    private readonly document: Document,
    private readonly host: Host,
  ) {
    this.headStart = new HeadStart(document, host, (model) => (this.current ? undefined : this.conditions(model)));
  }

  /** Whether a simulation was asked for, or set going, within so many milliseconds. Other work then holds back. */
  beganWithin(time: number): boolean {
    return performance.now() < this.begun + time;
  }

  running(): Run {
    if (!this.current) throw new UserError('No simulation is running. Start one with Simulate, or `sim start`.');
    return this.current;
  }

  async start(model: OpenModel, selected: Uint32Array, task: Task): Promise<void> {
    const { document } = this;
    task.report('Starting the simulation');
    this.begun = performance.now();
    const loop = await this.build(model, selected, this.conditions(model));
    if (task.signal.aborted) await loop.end();
    task.signal.throwIfAborted();
    this.record('simulation');
    this.current = {
      serial: ++this.runs,
      model,
      selected,
      start: model.snapshot(),
      loop,
      builtWith: document.settings,
    };
    document.activate(model);
    this.launch(model, loop);
  }

  /** The running simulation, or a new one around `residues`, for work that beads cannot do. */
  async withAtoms(model: OpenModel, residues: Uint32Array, task: Task): Promise<Run> {
    const { document } = this;
    if (document.settings.coarse) {
      if (this.current) throw new UserError('This needs every atom. Switch off the coarse mode first.');
      document.settings = { ...document.settings, coarse: false };
      document.say('info', 'The coarse mode is now off, since this needs every atom.');
    }
    if (!this.current) await this.start(model, residues, task);
    return this.running();
  }

  /** For a fit: a simulation that moves only when told to. It replaces the fit's last, and takes over any tug. */
  async direct(model: OpenModel, selected: Uint32Array, conditions: Conditions): Promise<LiveLoop> {
    const loop = await this.build(model, selected, conditions, 'directed');
    const old = this.current;
    const tug = old?.loop.simulation.tug;
    if (tug) loop.simulation.tug = new Tug(loop.simulation.construct, tug.atoms, tug.grip, tug.target);
    const { serial, start } = old ?? { serial: ++this.runs, start: model.snapshot() };
    this.current = { serial, model, selected, start, loop, builtWith: this.document.settings, directed: true };
    await old?.loop.end();
    this.launch(model, loop);
    return loop;
  }

  /** Leaves the model as it is. */
  async endDirected(): Promise<void> {
    if (this.current?.directed) await this.finish(this.current);
  }

  /** Ends the simulation with the model as it is now, minimised, or as in `snapshot`. */
  async stop(task: Task, snapshot?: ModelSnapshot): Promise<void> {
    const run = this.running();
    const { loop, model } = run;
    if (!snapshot) this.endPassing(model);
    if (!snapshot) await this.withSettled(model, task, () => (loop.paused = true));
    await loop.pause();
    if (snapshot && model.snapshot() !== snapshot) this.record('revert');
    await this.finish(run);
    if (snapshot) this.document.restoreModel(model, snapshot);
  }

  /** Runs `use` while the model is fit to keep: minimised, if it is being simulated. */
  async withSettled<Result>(model: OpenModel, task: Task, use: () => Result): Promise<Result> {
    return this.current?.model === model ? this.settle(this.current.loop, task, use) : use();
  }

  /** The document as undo should bring it back. */
  snapshot(): DocumentSnapshot {
    const { current } = this;
    return {
      ...this.document.snapshot(),
      run: current?.serial,
      warm: current?.loop.simulation.settled === false ? this.warmth() : undefined,
    };
  }

  /** What the running simulation moves. */
  warmth(): Warmth {
    const { model, loop } = this.running();
    return { model, residues: loop.simulation.construct.region.mobile };
  }

  /** Makes what is about to be done undoable. */
  record(label: string): void {
    if (!this.current?.directed) this.document.history.record(label, this.snapshot());
  }

  /**
   * Runs an edit that may move or replace atoms, between two batches, and has any simulation carry on from the result.
   * The edit returns what it has left unminimised. Where no simulation will see to that, it is minimised at once.
   */
  async editModel(edit: () => Warmth | void | Promise<Warmth | void>): Promise<void> {
    const run = this.current;
    if (!run) return this.cool(await edit());
    const { loop, model } = run;
    const { paused } = loop;
    const fits = await loop.between(async () => {
      const before = model.snapshot();
      const warm = await edit();
      if (model.snapshot() === before) return true;
      this.release();
      if (loop.simulation.construct.describes(model.content.prepared, warm?.residues ?? NO_ATOMS)) {
        loop.modelMoved(this.conditions(model), !warm);
        return true;
      }
      // The engine no longer describes the model, and must not write to it again.
      loop.paused = true;
      await this.cool(warm);
      return false;
    });
    if (fits) return;
    await this.rebuild(run, paused).catch(async (error: unknown) => {
      await this.finish(run);
      throw new UserError(`The simulation has stopped, and the model is kept. ${messageOf(error)}`);
    });
  }

  /** Minimises the simulated model and holds it still while `work` changes what the simulation is built from. */
  async whileStill(task: Task, work: () => Promise<void>): Promise<void> {
    const run = this.current;
    if (!run) return work();
    const { paused } = run.loop;
    // Atoms that are about to leave the region would otherwise stay warm for good.
    await this.settle(run.loop, task, () => (run.loop.paused = true));
    await work().finally(() => (run.loop.paused = paused));
  }

  /** Follows a change that a running engine cannot take up. If that fails, the change is taken back. */
  async rebuildIfNeeded(task: Task): Promise<void> {
    const { current: run, document } = this;
    if (!run) return;
    const { symmetry } = run.loop.simulation.construct;
    const stands = (name: SettingName): boolean =>
      SETTINGS[name].live || document.settings[name] === run.builtWith[name];
    const sameMates = symmetry === document.symmetryOf(run.model);
    if (sameMates && SETTING_NAMES.every(stands)) return this.admitFarEnds(run);
    await this.whileStill(task, () => this.rebuild(run, true)).catch((error: unknown) => {
      document.settings = run.builtWith;
      if (!sameMates) document.symmetries.choose(run.model, symmetry ?? 'none');
      throw error;
    });
  }

  /** Hands any change of settings, maps or restraints to the next batch. */
  passOnChanges(): void {
    if (!this.current || this.current.directed) return;
    const { model, loop, moving } = this.current;
    const own = this.conditions(model);
    const conditions = moving ? { ...own, restraints: loop.simulation.conditions.restraints } : own;
    if (!sameConditions(conditions, loop.simulation.conditions)) loop.changeConditions(conditions);
    loop.wake();
  }

  /** What simulations have done unasked since the last call. */
  takeFreeWork(): FreeWork {
    const work = this.freeWork;
    this.freeWork = NO_WORK;
    return work;
  }

  release(): void {
    const simulation = this.current?.loop.simulation;
    if (!simulation?.tug) return;
    simulation.tug = undefined;
    void this.document.emit({ type: 'tug' });
  }

  private async admitFarEnds({ model, loop }: Run): Promise<void> {
    this.passOnChanges();
    if (await loop.simulation.admitFarEnds((swap) => loop.between(swap))) this.launch(model, loop);
  }

  /** A model is not to be left with atoms inside each other. */
  private endPassing(model: OpenModel): void {
    const { restraints } = model.content;
    model.content = { ...model.content, restraints: markAtoms(restraints, 'passing', restraints.passing, false) };
    this.passOnChanges();
  }

  private async settle<Result>(loop: LiveLoop, task: Task, use: () => Result): Promise<Result> {
    return loop.settle(task, (shortfall) => {
      if (shortfall) this.document.say('warning', `The model could not be fully minimised. ${shortfall}`);
      const { length } = loop.simulation.conditions.restraints.passing;
      if (length > 0)
        this.document.say('warning', `Pass-through is on for ${counted(length, 'atom')}, which may overlap others.`);
      return use();
    });
  }

  /** Minimises residues in a short simulation of their own. It cannot be cancelled, since that would leave them warm. */
  private async cool(warm: Warmth | void): Promise<void> {
    if (!warm) return;
    const conditions = this.conditions(warm.model);
    const settings = { ...conditions.settings, coarse: false, paddingResidues: 0, mobileShell: 0 };
    const restraints = { ...conditions.restraints, passing: NO_ATOMS };
    const loop = await this.build(warm.model, warm.residues, { ...conditions, settings, restraints }, 'brief');
    loop.simulation.settled = false;
    await this.settle(loop, UNWATCHED, () => undefined).finally(() => loop.end());
  }

  /** The model must be settled, and the old loop paused. */
  private async rebuild(run: Run, paused: boolean): Promise<void> {
    const old = run.loop;
    // An edit may have shifted the residues. The rest of the region stands in for a selection that was deleted.
    const { model: before, region } = old.simulation.construct;
    const carried = (residues: Uint32Array): Uint32Array =>
      carryResidues(before.structure, run.model.structure, residues);
    const kept = carried(run.selected);
    const selected = kept.length > 0 ? kept : carried(region.mobile);
    const loop = await this.build(run.model, selected, this.conditions(run.model));
    run.selected = selected;
    const { steps, time, recoveries } = old.simulation;
    Object.assign(loop.simulation, { steps, time, recoveries });
    Object.assign(loop, { paused, minimizeOnly: old.minimizeOnly });
    this.release();
    run.loop = loop;
    run.builtWith = this.document.settings;
    await old.end();
    this.launch(run.model, loop);
  }

  /** A brief loop only shows its positions, and keeps out of the status line. */
  private async build(
    model: OpenModel,
    selected: Uint32Array,
    conditions: Conditions,
    kind: 'free' | 'directed' | 'brief' = 'free',
  ): Promise<LiveLoop> {
    const { document, host } = this;
    const simulation =
      (await this.headStart.take(model, selected, conditions)) ??
      (await createSimulation(model.content.prepared, selected, conditions, host.engines));
    const atoms = simulation.construct.movingAtoms;
    const tell = (): void => {
      if (kind === 'free') for (const { level, text } of simulation.notes.splice(0)) document.say(level, text);
    };
    const display: Display = {
      show(positions) {
        tell();
        const contacts = simulation instanceof CoarseSimulation && simulation.contacts;
        if (contacts) void document.emit({ type: 'contacts', id: model.id, contacts });
        return document.emit({ type: 'positions', id: model.id, atoms, positions });
      },
      report(status) {
        if (kind === 'brief') return;
        tell();
        void document.emit({ type: 'simulation', status: { ...status, directed: kind === 'directed' } });
      },
      ranFreely: (work) => {
        const sum = (key: keyof FreeWork): number => this.freeWork[key] + work[key];
        this.freeWork = { steps: sum('steps'), evaluations: sum('evaluations'), tuggedBatches: sum('tuggedBatches') };
      },
    };
    return new LiveLoop(simulation, display, kind === 'free' && host.interactive);
  }

  private launch({ id }: OpenModel, loop: LiveLoop): void {
    const { simulation } = loop;
    const { mobileAtoms, fixedAtoms } = simulation.construct;
    this.begun = performance.now();
    const beads = simulation instanceof CoarseSimulation ? simulation.construct.beads : undefined;
    const layout = beads && { atoms: beads.atoms, next: beads.next, domain: beads.domain };
    void this.document.emit({ type: 'beads', id, layout });
    void this.document.emit({ type: 'region', id, mobile: mobileAtoms, fixed: fixedAtoms });
    loop.wake();
  }

  private async finish({ model, loop }: Run): Promise<void> {
    const { emit } = this.document;
    this.release();
    this.current = undefined;
    this.begun = -Infinity;
    await loop.end();
    void emit({ type: 'beads', id: model.id });
    void emit({ type: 'region', id: model.id, mobile: NO_ATOMS, fixed: NO_ATOMS });
    void emit({ type: 'simulation' });
  }

  private conditions(model: OpenModel): Conditions {
    const { settings, maps } = this.document;
    const pulling = maps
      .filter(({ weight }) => weight > 0)
      .map(({ opened, map, pulling = map, weight }) => ({ map: pulling, opened, weight }));
    return { settings, restraints: model.content.restraints, maps: pulling, symmetry: this.document.symmetryOf(model) };
  }
}

function sameConditions(a: Conditions, b: Conditions): boolean {
  return sameMaps(a.maps, b.maps) && a.settings === b.settings && a.restraints === b.restraints;
}
