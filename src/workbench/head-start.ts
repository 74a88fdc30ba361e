// Builds the simulation of a small selection while the user reaches for Simulate, so that it starts at once.
import type { BaseSimulation, Conditions } from '../simulation/base-simulation';
import { createSimulation } from '../simulation/create';
import type { Document } from './document';
import type { Host } from './host';
import type { ModelSnapshot, OpenModel } from './open-model';
import type { WorkbenchEvent } from './protocol';

/** Milliseconds for which a selection must stand before it is worth building. */
const QUIET = 250;
/** Milliseconds from opening the first model, in which it is drawn, to the rehearsal. */
const BEFORE_REHEARSAL = 700;
/** Milliseconds after which an engine that nobody has asked for is let go. */
const SHELF_LIFE = 60_000;
/** More residues would keep commands waiting while they are built. */
const MOST_RESIDUES = 100;

interface Built {
  readonly snapshot: ModelSnapshot;
  readonly selected: Uint32Array;
  readonly conditions: Conditions;
  /** Undefined after a failure, which will come again, and be reported, if the user does start it. */
  readonly simulation: Promise<BaseSimulation | undefined>;
}

export class HeadStart {
  private built: Built | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasRehearsed = false;

  /** `conditionsOf` gives nothing while a simulation is running. */
  constructor(
    private readonly document: Document,
    private readonly host: Host,
    private readonly conditionsOf: (model: OpenModel) => Conditions | undefined,
  ) {}

  notice(event: WorkbenchEvent): void {
    if (event.type === 'selection' && this.host.interactive) {
      this.drop();
      if (this.selectedModels().length > 0) this.timer = setTimeout(() => this.buildSelection(), QUIET);
      else if (!this.hasRehearsed) this.timer = setTimeout(() => this.rehearse(), BEFORE_REHEARSAL);
    } else if (this.built && (event.type === 'positions' || event.type === 'model')) {
      // Undo could bring the snapshot back, though the building had seen other atoms.
      this.drop();
    }
  }

  /** The simulation that `createSimulation` would make now, if that is the one that was built. */
  async take(model: OpenModel, selected: Uint32Array, conditions: Conditions): Promise<BaseSimulation | undefined> {
    const { built } = this;
    const fits =
      built !== undefined &&
      built.snapshot === model.snapshot() &&
      built.conditions.settings === conditions.settings &&
      built.conditions.restraints === conditions.restraints &&
      built.conditions.symmetry === conditions.symmetry &&
      built.selected.join() === selected.join();
    this.hasRehearsed = true;
    if (fits) this.built = undefined;
    this.drop();
    const simulation = fits ? await built.simulation : undefined;
    // The maps may have changed, which a simulation takes up as it goes.
    if (simulation) simulation.conditions = conditions;
    return simulation;
  }

  private selectedModels(): OpenModel[] {
    return this.document.models.filter(({ selected }) => selected.length > 0);
  }

  private buildSelection(): void {
    const models = this.selectedModels();
    const selected = models.length === 1 ? models[0].selectedResidues() : undefined;
    if (selected && selected.length <= MOST_RESIDUES) this.build(models[0], selected);
  }

  /** A first start that nothing has announced then finds its code compiled. */
  private rehearse(): void {
    const model = this.document.activeModel;
    if (model) this.build(model, Uint32Array.of(0));
    this.drop();
  }

  private build(model: OpenModel, selected: Uint32Array): void {
    const conditions = this.conditionsOf(model);
    if (!conditions || conditions.settings.coarse) return;
    const snapshot = model.snapshot();
    const primed = async (): Promise<BaseSimulation> => {
      const simulation = await createSimulation(snapshot.prepared, selected, conditions, this.host.engines);
      await simulation.prime().catch(async (error: unknown) => {
        await simulation.dispose();
        throw error;
      });
      return simulation;
    };
    this.built = { snapshot, selected, conditions, simulation: primed().catch(() => undefined) };
    this.hasRehearsed = true;
    this.timer = setTimeout(() => this.drop(), SHELF_LIFE);
  }

  private drop(): void {
    clearTimeout(this.timer);
    this.built?.simulation.then((simulation) => simulation?.dispose()).catch(() => undefined);
    this.built = undefined;
  }
}
