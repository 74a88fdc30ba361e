// What the workbench tells whoever shows it. All of it is plain data that can cross from a worker. Lengths are in Å.
import type { PreparedModel } from '../chemistry/prepared-model';
import type { DensityGrid, DensityMap, DensityStatistics } from '../density/grid';
import type { Vec3 } from '../math/vec3';
import type { Settings } from '../simulation/settings';
import type { SimulationStatus } from '../simulation/status';
import type { AssemblyEvent } from './events/assemblies';
import type { BeadEvent } from './events/beads';
import type { BuildingEvent } from './events/building';
import type { ComparisonEvent } from './events/comparison';
import type { CrystalEvent } from './events/crystal';
import type { DockingEvent } from './events/docking';
import type { FittingEvent } from './events/fitting';
import type { MapToolEvent, MapTreatment } from './events/maps';
import type { RefinementEvent } from './events/refinement';
import type { RestraintEvent } from './events/restraints';
import type { SessionEvent } from './events/session';
import type { SymmetryEvent } from './events/symmetry';
import type { ValidationEvent } from './events/validation';

/** Models and maps share one series of ids, which the user writes as #1, #2… */
export interface ModelSummary {
  readonly id: number;
  readonly name: string;
  /** Not counting those that preparation added. */
  readonly atoms: number;
  readonly residues: number;
  readonly selectedResidues: number;
  readonly visible: boolean;
}

export interface MapDisplay {
  /** The contour level, in the map's own units. */
  readonly level: number;
  readonly style: 'mesh' | 'surface';
  /** Drawn around the view's centre, or around the selection (the mobile atoms, if nothing is selected). */
  readonly extent: 'spotlight' | 'selection';
  readonly visible: boolean;
}

export interface MapSummary extends MapDisplay {
  readonly id: number;
  readonly name: string;
  readonly kind: DensityMap['kind'];
  readonly statistics: DensityStatistics;
  readonly resolution?: number;
  readonly treatment?: MapTreatment;
  /** Multiplies the pull that is worked out from the data. 0 does not pull. */
  readonly weight: number;
}

/** Something in a demo for the user to look at. */
export interface Hint {
  /** An atom spec. */
  readonly atoms: string;
  readonly text: string;
}

/** The small, slowly changing state that panels show. */
export interface WorkbenchState {
  readonly models: readonly ModelSummary[];
  readonly maps: readonly MapSummary[];
  /** The model that commands act on when none is named: the simulated one, or the last opened or selected. */
  readonly activeModel?: number;
  /** The active model's checkpoints, oldest first. */
  readonly checkpoints: readonly string[];
  readonly settings: Settings;
  /** Whether a model, its restraints or its components have changed since they were opened or saved. */
  readonly unsaved: boolean;
  /** What Undo and Redo would take back or do again. */
  readonly undo?: string;
  readonly redo?: string;
  readonly hints: readonly Hint[];
}

export interface Message {
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
}

export type WorkbenchEvent =
  | RestraintEvent
  | BeadEvent
  | BuildingEvent
  | ValidationEvent
  | MapToolEvent
  | CrystalEvent
  | DockingEvent
  | FittingEvent
  | RefinementEvent
  | SessionEvent
  | SymmetryEvent
  | AssemblyEvent
  | ComparisonEvent
  | { readonly type: 'state'; readonly state: WorkbenchState }
  /** A model is new, or its atoms have changed. It comes before the state that lists it. */
  | { readonly type: 'model'; readonly id: number; readonly model: PreparedModel }
  /** A map is new, or its samples have changed. The grid's values are shared memory where the host has it. */
  | { readonly type: 'map'; readonly id: number; readonly grid: DensityGrid }
  /** New positions for the listed atoms, in that order. A `jump` is an edit or an undo, and no step of a simulation. */
  | {
      readonly type: 'positions';
      readonly id: number;
      readonly atoms: Uint32Array;
      readonly positions: Float32Array;
      readonly jump?: true;
    }
  /** A model's whole selection. */
  | { readonly type: 'selection'; readonly id: number; readonly atoms: Uint32Array }
  /** The atoms in a model's simulation. Both lists are empty once it has stopped. */
  | { readonly type: 'region'; readonly id: number; readonly mobile: Uint32Array; readonly fixed: Uint32Array }
  /** A few times a second, and at every change of phase. `status` is absent when nothing is simulated. */
  | { readonly type: 'simulation'; readonly status?: SimulationStatus }
  /** The pull to draw, from the gripped atom to its target, or none. */
  | { readonly type: 'tug'; readonly pull?: { readonly id: number; readonly atom: number; readonly target: Vec3 } }
  /** Look at this sphere. */
  | { readonly type: 'focus'; readonly centre: Vec3; readonly radius: number }
  /** Save the view as a PNG. The listener's promise tells when that is done, or why it cannot be. */
  | { readonly type: 'picture'; readonly file: string }
  | { readonly type: 'message'; readonly message: Message }
  /** Long work under way, or none. */
  | { readonly type: 'progress'; readonly work?: { readonly stage: string; readonly fraction?: number } }
  /** A reflection file has no map coefficients under known labels: ask, then `open` it again naming the columns. */
  | {
      readonly type: 'columns';
      readonly file: string;
      readonly amplitudes: readonly string[];
      readonly phases: readonly string[];
      readonly weights: readonly string[];
    };

/**
 * A listener may return a promise for a 'positions' event that settles once they are drawn. A simulation runs at most
 * one batch ahead of that.
 */
export type WorkbenchListener = (event: WorkbenchEvent) => void | Promise<void>;

/** Atoms for a command: a spec as typed, or indices into one model, as the mouse gives them. */
export type AtomsArgument = string | { readonly model: number; readonly atoms: ArrayLike<number> };
