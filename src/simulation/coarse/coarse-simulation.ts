// A simulation of one bead a residue. The model's atoms ride on the beads, and are relaxed before they are kept.
import type { Task } from '../../base/task';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { ContactList } from '../../engine/beads/contacts';
import type { Backend, Dynamics, Engine, EngineUpdate, StepReport } from '../../engine/engine';
import type { EngineProvider } from '../../engine/engine-provider';
import { holding } from '../../engine/held';
import type { System } from '../../engine/system';
import type { TermTable } from '../../engine/terms';
import { BaseSimulation, type Conditions, type Note, type Purpose } from '../base-simulation';
import { sameMaps } from '../map-pull';
import { regionAround } from '../region';
import type { Tug } from '../tug';
import { BeadConstruct } from './bead-construct';
import { BeadPull, pullsBeads } from './bead-pull';
import { beadRestraints, idleRestraints } from './bead-restraints';
import { FRICTION, TIME_STEP } from './parameters';
import { relaxResidues } from './relax-atoms';

/** A tug on beads is this share of one on carbons, since contacts are far weaker than bonds. */
const TUG_SHARE = 0.03;
/** nm a step. */
const MOVE_LIMIT = 0.2;

export class CoarseSimulation extends BaseSimulation {
  readonly preset = 'coarse';
  readonly maps: BeadPull;
  /** After the last batch of dynamics. Its particles are beads. */
  contacts: ContactList | undefined;
  protected override readonly settledForce = 1;
  private held: System;
  /** What the engine was last told. */
  private applied: Conditions | undefined;
  private readonly told = new Set<string>();

  /** `selected` residues, with their padding and shell, will move. */
  static async create(
    model: PreparedModel,
    selected: Uint32Array,
    conditions: Conditions,
    engines: EngineProvider,
  ): Promise<CoarseSimulation> {
    const { settings, symmetry } = conditions;
    const construct = new BeadConstruct(model, regionAround(model, selected, settings).mobile, symmetry);
    const engine = await engines.create(construct.system, settings.backend, settings.seed);
    const notes: Note[] = symmetry
      ? [{ level: 'warning', text: 'Beads do not feel symmetry mates. The atoms do when they are relaxed.' }]
      : [];
    return new CoarseSimulation(construct, engines, engine, conditions, notes);
  }

  private constructor(
    readonly construct: BeadConstruct,
    private readonly engines: EngineProvider,
    engine: Engine,
    conditions: Conditions,
    notes: readonly Note[],
  ) {
    super(engine, conditions, notes);
    this.maps = new BeadPull(construct);
    this.held = construct.system;
  }

  /** The beads then carry on from the relaxed atoms. */
  async relaxAtoms(task: Task): Promise<string | undefined> {
    const { model, region } = this.construct;
    try {
      return await relaxResidues(model, region.mobile, this.conditions, this.engines, task);
    } finally {
      this.construct.modelMoved();
      this.goBackToModel();
    }
  }

  /** Every residue is present from the start. */
  async admitFarEnds(): Promise<boolean> {
    return false;
  }

  protected moving(): System {
    return this.held;
  }

  dynamics(): Dynamics {
    const { temperature } = this.conditions.settings;
    return { temperature, friction: FRICTION, timeStep: TIME_STEP, solventInterval: 1, moveLimit: MOVE_LIMIT };
  }

  protected changes({ duration }: Purpose, pending: EngineUpdate): EngineUpdate {
    const { conditions, applied, construct } = this;
    const { settings, restraints, maps } = conditions;
    let changes: EngineUpdate = {};
    if (restraints.held !== applied?.restraints.held) {
      const held = construct.hold(restraints.held);
      changes = { held };
      this.held = holding(construct.system, held);
    }
    const samePull =
      applied?.settings.coarseBlur === settings.coarseBlur &&
      applied.restraints.atomWeights === restraints.atomWeights &&
      sameMaps(applied.maps, maps);
    if (!samePull || this.maps.outgrown(settings.coarseBlur)) {
      changes = { ...changes, ...this.maps.changes(maps, restraints, settings.coarseBlur) };
      if (!maps.every(pullsBeads)) this.tellOnce('A difference map does not pull on beads.');
    }
    const { pin, distance } = restraints.tables;
    const isNew = restraints !== applied?.restraints || settings !== applied.settings;
    // New targets would restart a minimisation, so they follow the atoms only in dynamics.
    if (isNew || (pin.count + distance.count > 0 && (duration !== undefined || pending.positions)))
      changes = { ...changes, restraints: beadRestraints(construct, restraints, settings.restraintMaxForce) };
    if (restraints !== applied?.restraints) this.tellOnce(idleRestraints(restraints));
    this.applied = conditions;
    return changes;
  }

  protected springs(tug: Tug, duration: number): TermTable {
    const { tugStiffness, tugMaxForce } = this.conditions.settings;
    const eased = { tugStiffness: TUG_SHARE * tugStiffness, tugMaxForce: TUG_SHARE * tugMaxForce };
    return tug.advance(this.construct, duration, eased);
  }

  protected override take(report: Extract<StepReport, { stable: true }>): void {
    super.take(report);
    this.contacts = report.contacts;
  }

  protected async renewEngine(backend: Backend): Promise<void> {
    const engine = await this.engines.create(this.construct.system, backend, this.nextSeed());
    this.applied = undefined;
    await this.replaceEngine(engine);
  }

  private tellOnce(text: string | undefined): void {
    if (text === undefined || this.told.has(text)) return;
    this.told.add(text);
    this.notes.push({ level: 'warning', text });
  }
}
