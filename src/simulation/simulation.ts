// One simulation of one region's atoms. It does a batch of work when asked, and keeps the model's positions up to date.
import { messageOf } from '../base/errors';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Backend, Dynamics, Engine, EngineUpdate, MinimizeReport } from '../engine/engine';
import type { BackendChoice, EngineProvider } from '../engine/engine-provider';
import type { System } from '../engine/system';
import type { TermTable } from '../engine/terms';
import { BaseSimulation, samePull, type Conditions, type Purpose } from './base-simulation';
import { Construct } from './construct';
import { dynamicsFor, presetFor, softCore, systemOptions, type Preset } from './fidelity';
import { MapPull } from './map-pull';
import { regionAround, withFarEnds, withFixed } from './region';
import { RestraintFeed } from './restraint-feed';
import type { Tug } from './tug';

export type { Conditions, Note } from './base-simulation';

export class Simulation extends BaseSimulation {
  readonly maps: MapPull;
  private feed: RestraintFeed;
  /** What the engine was last told. */
  private applied: { conditions?: Conditions; lambda?: number } = {};

  /** `selected` residues, with their padding and shell, will move. */
  static async create(
    model: PreparedModel,
    selected: Uint32Array,
    conditions: Conditions,
    engines: EngineProvider,
  ): Promise<Simulation> {
    const { settings } = conditions;
    const region = withFarEnds(model, regionAround(model, selected, settings), conditions.restraints);
    const build = async (preset: Preset, backend: BackendChoice): Promise<Simulation> => {
      const construct = await Construct.build(model, region, systemOptions(settings, preset), conditions.symmetry);
      return new Simulation(
        construct,
        engines,
        await engines.create(construct.system, backend, settings.seed),
        preset,
        conditions,
      );
    };
    const first = await build(presetFor(settings, await engines.resolve(settings.backend)), settings.backend);
    const { backend } = first.engine.info;
    if (presetFor(settings, backend) === first.preset) return first;
    // The GPU was passed over, and the fidelity that suited it is too slow for the processor.
    await first.dispose();
    return Object.assign(await build(presetFor(settings, backend), backend), { notes: first.notes });
  }

  private constructor(
    /** It is replaced, by one with the same mobile atoms, when the far end of a restraint joins. */
    public construct: Construct,
    private readonly engines: EngineProvider,
    engine: Engine,
    readonly preset: Preset,
    conditions: Conditions,
  ) {
    super(engine, conditions, construct.notes);
    this.maps = new MapPull(construct);
    this.feed = new RestraintFeed(construct);
  }

  override modelMoved(settled: boolean): void {
    this.feed.modelMoved();
    super.modelMoved(settled);
  }

  /** Its minimisation was of the atoms themselves. */
  async relaxAtoms(): Promise<undefined> {
    return undefined;
  }

  async admitFarEnds(between: (swap: () => Promise<void>) => Promise<void>): Promise<boolean> {
    const { restraints, settings } = this.conditions;
    const absent = this.feed.absentResidues(restraints);
    if (absent.length === 0) return false;
    const { model, region, symmetry } = this.construct;
    const construct = await Construct.build(
      model,
      withFixed(region, absent),
      systemOptions(settings, this.preset),
      symmetry,
    );
    const engine = await this.engineFor(construct, this.engine.info.backend);
    await between(() => this.changeEngine(construct, engine));
    return true;
  }

  protected moving(): System {
    return this.feed.moving;
  }

  dynamics(): Dynamics {
    return dynamicsFor(this.conditions.settings, this.preset);
  }

  protected changes({ relievesClashes, duration }: Purpose, pending: EngineUpdate): EngineUpdate {
    const { conditions, applied, construct } = this;
    const { settings, restraints, maps } = conditions;
    const lambda = relievesClashes ? settings.softCoreMinimize : settings.softCoreDynamics;
    let changes = this.feed.changes(restraints, settings, duration);
    const heldPositions = construct.followImages(pending.positions);
    if (heldPositions) changes = { ...changes, heldPositions };
    if (lambda !== applied.lambda) changes = { ...changes, softCore: softCore(lambda) };
    if (!applied.conditions || !samePull(conditions, applied.conditions) || this.maps.outgrown()) {
      changes = { ...changes, ...this.maps.changes(maps, restraints, settings.hydrogensFeelMaps) };
    }
    this.applied = { conditions, lambda };
    return changes;
  }

  protected springs(tug: Tug, duration: number): TermTable {
    return tug.advance(this.construct, duration, this.conditions.settings);
  }

  protected override async descend(evaluations: number, tolerance: number): Promise<MinimizeReport> {
    const report = await super.descend(evaluations, tolerance);
    return { ...report, converged: report.converged && this.construct.imagesInPlace() };
  }

  protected async renewEngine(backend: Backend): Promise<void> {
    await this.changeEngine(this.construct, await this.engineFor(this.construct, backend));
  }

  /** The processor stands in for a GPU that cannot take the system. */
  private async engineFor({ system }: Construct, backend: Backend): Promise<Engine> {
    try {
      return await this.engines.create(system, backend, this.nextSeed());
    } catch (error) {
      if (backend !== 'gpu') throw error;
      this.notes.push({ level: 'warning', text: `The GPU is no longer used. ${messageOf(error)}` });
      return this.engines.create(system, 'cpu', this.nextSeed());
    }
  }

  private changeEngine(construct: Construct, engine: Engine): Promise<void> {
    this.construct = construct;
    this.feed = new RestraintFeed(construct);
    this.maps.startAgain(construct);
    this.applied = {};
    return this.replaceEngine(engine);
  }
}
