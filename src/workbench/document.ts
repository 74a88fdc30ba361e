// The open models and maps. Every change to them is announced from here.
import { UserError } from '../base/errors';
import type { DensityMap } from '../density/grid';
import { NO_CHEMISTRY, type ChemistryFiles } from '../formats/read-file';
import { indicesWhere } from '../model/masks';
import type { Symmetry } from '../model/symmetry-mates';
import { DEFAULT_SETTINGS, type Settings } from '../simulation/settings';
import type { MapTreatment } from './events/maps';
import type { Diffraction } from './diffraction';
import { History } from './history';
import { DOCUMENT_STEPS } from './history-traits';
import { modelForThreads } from './model-for-threads';
import { ModelSymmetries } from './model-symmetry';
import type { ModelSnapshot, OpenModel } from './open-model';
import type { Hint, MapDisplay, Message, WorkbenchListener, WorkbenchState } from './protocol';

export interface OpenMap {
  readonly id: number;
  /** As it was opened or made. Restraints know the map by this. */
  readonly opened: DensityMap;
  /** As it is now shown, scored against and saved. */
  map: DensityMap;
  /** What pulls on atoms, where that is not `map`. */
  pulling?: DensityMap;
  /** What the user has done to it, from which `map` follows. */
  treatment?: MapTreatment;
  display: MapDisplay;
  weight: number;
}

/** What undo goes back to. How things are shown, the settings and the checkpoints are not part of it. */
export interface DocumentSnapshot {
  readonly models: ReadonlyMap<OpenModel, ModelSnapshot>;
  readonly maps: readonly OpenMap[];
  /** In the order of `maps`. */
  readonly treatments: readonly (MapTreatment | undefined)[];
  readonly chemistry: ChemistryFiles;
  readonly diffraction?: Diffraction;
  /** The serial number of the simulation that was running. */
  readonly run?: number;
  readonly warm?: Warmth;
}

/** Residues that are part-way through a simulation, and so must be minimised before they are kept. */
export interface Warmth {
  readonly model: OpenModel;
  readonly residues: Uint32Array;
}

export class Document {
  models: readonly OpenModel[] = [];
  maps: readonly OpenMap[] = [];
  /** It applies to every model, whenever that was opened. */
  chemistry = NO_CHEMISTRY;
  /** The observations that maps and R factors are calculated from. */
  diffraction: Diffraction | undefined;
  settings: Settings = DEFAULT_SETTINGS;
  readonly symmetries = new ModelSymmetries();
  readonly history = new History<DocumentSnapshot>(DOCUMENT_STEPS);
  private preferred: OpenModel | undefined;

  constructor(readonly emit: WorkbenchListener) {}

  /** The lowest id that is free. */
  nextId(): number {
    const used = new Set([...this.models, ...this.maps].map(({ id }) => id));
    let id = 1;
    while (used.has(id)) id++;
    return id;
  }

  get activeModel(): OpenModel | undefined {
    return this.preferred && this.models.includes(this.preferred) ? this.preferred : this.models.at(-1);
  }

  activate(model: OpenModel): void {
    this.preferred = model;
  }

  /** The model with this id, or the active one. */
  model(id?: number): OpenModel {
    const model = id === undefined ? this.activeModel : this.models.find((each) => each.id === id);
    if (!model) throw new UserError(id === undefined ? 'No model is open.' : `There is no model #${id}.`);
    return model;
  }

  map(id: number): OpenMap {
    const map = this.maps.find((each) => each.id === id);
    if (!map) throw new UserError(`There is no map #${id}.`);
    return map;
  }

  item(id: number): OpenModel | OpenMap {
    const item = [...this.models, ...this.maps].find((each) => each.id === id);
    if (!item) throw new UserError(`There is no model or map #${id}.`);
    return item;
  }

  symmetryOf(model: OpenModel): Symmetry | undefined {
    return this.symmetries.inUse(model, this.maps);
  }

  addModel(model: OpenModel): void {
    this.models = [...this.models, model];
    this.announce(model);
  }

  addMap(map: OpenMap): void {
    this.maps = [...this.maps, map];
    void this.emit({ type: 'map', id: map.id, grid: map.map.grid });
  }

  /** Gives an open map new samples. A running simulation takes them up at `passOnChanges`. */
  replaceMap(open: OpenMap, map: DensityMap, pulling?: DensityMap): void {
    Object.assign(open, { map, pulling });
    void this.emit({ type: 'map', id: open.id, grid: map.grid });
  }

  select(model: OpenModel, atoms: Uint32Array): void {
    model.selected = atoms;
    void this.emit({ type: 'selection', id: model.id, atoms });
  }

  say(level: Message['level'], text: string): void {
    void this.emit({ type: 'message', message: { level, text } });
  }

  snapshot(): DocumentSnapshot {
    return {
      models: new Map(this.models.map((model) => [model, model.snapshot()])),
      maps: this.maps,
      treatments: this.maps.map(({ treatment }) => treatment),
      chemistry: this.chemistry,
      diffraction: this.diffraction,
    };
  }

  restore({ models, maps, treatments, chemistry, diffraction }: DocumentSnapshot): void {
    const [modelsBefore, mapsBefore] = [this.models, this.maps];
    this.models = modelsBefore.filter((model) => models.has(model));
    // What is known of a model by its id must be forgotten before another has that id.
    const leaving = modelsBefore.filter((model) => !models.has(model));
    if (leaving.some(({ id }) => [...models.keys(), ...maps].some((item) => item.id === id))) this.publish();
    for (const [model, snapshot] of models) {
      if (modelsBefore.includes(model)) {
        this.restoreModel(model, snapshot);
      } else {
        model.restore(snapshot);
        this.addModel(model);
      }
    }
    for (const map of maps) if (!mapsBefore.includes(map)) this.addMap(map);
    this.models = [...models.keys()];
    this.maps = maps;
    maps.forEach((map, k) => (map.treatment = treatments[k]));
    this.chemistry = chemistry;
    this.diffraction = diffraction;
  }

  restoreModel(model: OpenModel, snapshot: ModelSnapshot): void {
    const sameAtoms = snapshot.prepared === model.content.prepared;
    const now = model.structure.positions;
    const differs = (k: number): boolean => now[k] !== snapshot.positions[k];
    const moved = indicesWhere(
      sameAtoms ? now.length / 3 : 0,
      (a) => differs(3 * a) || differs(3 * a + 1) || differs(3 * a + 2),
    );
    model.restore(snapshot);
    if (!sameAtoms) {
      this.announce(model);
    } else if (moved.length > 0) {
      const positions = Float32Array.from(
        { length: 3 * moved.length },
        (_, k) => now[3 * moved[Math.floor(k / 3)] + (k % 3)],
      );
      void this.emit({ type: 'positions', id: model.id, atoms: moved, positions, jump: true });
    }
  }

  hasUnsavedWork(): boolean {
    return this.models.some((model) => model.hasUnsavedWork());
  }

  /** Tells the listener of the small state. The workbench does this after every command. */
  publish(): void {
    void this.emit({ type: 'state', state: this.state() });
  }

  state(): WorkbenchState {
    const { activeModel, history } = this;
    return {
      models: this.models.map((model) => ({
        id: model.id,
        name: model.name,
        atoms: model.inputAtoms(),
        residues: model.structure.residues.count,
        selectedResidues: model.selectedResidues().length,
        visible: model.visible,
      })),
      maps: this.maps.map(({ id, map: { name, kind, statistics, resolution }, display, weight, treatment }) => {
        return { id, name, kind, statistics, resolution, weight, treatment, ...display };
      }),
      activeModel: activeModel?.id,
      checkpoints: activeModel?.checkpoints.map(({ name }) => name) ?? [],
      settings: this.settings,
      unsaved: this.hasUnsavedWork(),
      undo: history.nextUndo?.label,
      redo: history.nextRedo?.label,
      hints: this.models.flatMap(({ id, hints }) =>
        hints.map((hint): Hint => ({ ...hint, atoms: `#${id}${hint.atoms}` })),
      ),
    };
  }

  private announce(model: OpenModel): void {
    const { prepared } = model.content;
    void this.emit({ type: 'model', id: model.id, model: modelForThreads(prepared, prepared.structure.positions) });
    this.select(model, model.selected);
  }
}
