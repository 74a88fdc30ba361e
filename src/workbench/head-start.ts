// Builds the simulation of a small selection while the user reaches for Simulate, so that it starts at once.
import type { BaseSimulation, Conditions } from '../simulation/base-simulation';
import { createSimulation } from '../simulation/create';
import type { Document } from './document';
import type { Host } from './host';
import type { ModelSnapshot, OpenModel } from './open-model';
import type { WorkbenchEvent } from './protocol';

/** Milliseconds for which a selection must stand before it is worth building. */
const QUIET = 250;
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

  /** `conditionsOf` gives nothing while a simulation is running. */
  constructor(
    private readonly document: Document,
    private readonly host: Host,
    private readonly conditionsOf: (model: OpenModel) => Conditions | undefined,
  ) {}

  notice(event: WorkbenchEvent): void {
    if (event.type === 'selection' && this.host.interactive) {
      this.drop();
      this.timer = setTimeout(() => this.build(), QUIET);
    } else if (this.built && (event.type === 'positions' || event.type === 'model')) {
      // Undo could bring the snapshot back, though the building had seen other atoms.
      this.drop();
    }
  }

  /** The simulation that `createSimulation` would make now, if that is the one that was built. */
  async take(model: OpenModel, selected: Uint32Array, conditions: Conditions): Promise<BaseSimulation | undefined> {
    const { built } = this;
    const fits =
      built?.snapshot === model.snapshot() &&
      built.conditions.settings === conditions.settings &&
      built.conditions.symmetry === conditions.symmetry &&
      built.selected.join() === selected.join();
    if (fits) this.built = undefined;
    this.drop();
    const simulation = fits ? await built.simulation : undefined;
    // The maps may have changed, which a simulation takes up as it goes.
    if (simulation) simulation.conditions = conditions;
    return simulation;
  }

  private build(): void {
    const models = this.document.models.filter(({ selected }) => selected.length > 0);
    const conditions = models.length === 1 ? this.conditionsOf(models[0]) : undefined;
    const selected = models.at(0)?.selectedResidues();
    if (!conditions || conditions.settings.coarse || !selected || selected.length > MOST_RESIDUES) return;
    const snapshot = models[0].snapshot();
    const simulation = createSimulation(snapshot.prepared, selected, conditions, this.host.engines)
      .then((made) =>
        made.prime().then(
          () => made,
          () => made.dispose().then(() => undefined),
        ),
      )
      .catch(() => undefined);
    this.built = { snapshot, selected, conditions, simulation };
    this.timer = setTimeout(() => this.drop(), SHELF_LIFE);
  }

  private drop(): void {
    clearTimeout(this.timer);
    this.built?.simulation.then((simulation) => simulation?.dispose()).catch(() => undefined);
    this.built = undefined;
  }
}
