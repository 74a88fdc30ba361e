// `window.pliant`: a read-only look at what is drawn, for tests and scripts that drive the page with a mouse.
import type { Vec3 } from '../math/vec3';
import { atomLabel, residueLabel } from '../model/labels';
import type { DrawnModel } from '../view/drawn-model';
import { shownContacts } from './coarse/store';
import { viewer } from './session';
import { usePage } from './store';
import { ringCentres } from './tour/store';
import { validationMarks } from './validate/store';

function activeModel(): DrawnModel | undefined {
  return viewer.model(usePage.getState().document.activeModel);
}

function labels(atoms: (model: DrawnModel) => Uint32Array): string[] {
  const model = activeModel();
  return model ? Array.from(atoms(model), (atom) => atomLabel(model.prepared.structure, atom)) : [];
}

/** All of it is about the active model. Atoms go by their labels, such as "A 12 LYS NZ". */
const probe = {
  /** Whether the picture is up to date and the camera at rest. */
  settled: (): boolean => viewer.settled,
  /** Whether the camera is on its way somewhere. */
  gliding: (): boolean => viewer.rig.gliding,
  /** Whether a tug has hold of something. */
  tugging: (): boolean => viewer.pull !== undefined,
  /** How many changes of position have reached the screen. */
  moves: (): number => viewer.moves.shown,
  /** Å */
  centre: (): Vec3 => viewer.rig.centre,
  /** Å, for every atom, added ones too. */
  positions: (): number[] => Array.from(activeModel()?.positions ?? []),
  selected: (): string[] => labels((model) => model.selection),
  mobile: (): string[] => labels((model) => model.mobile),
  beads: (): string[] => labels((model) => model.beads?.atoms ?? new Uint32Array(0)),
  /** How far each contact between beads has formed, as a negative number if it is breaking. */
  contacts(): number[] {
    const shown = shownContacts();
    return shown ? Array.from(shown.strength, (strength, k) => (shown.breaking[k] ? -strength : strength)) : [];
  },
  /** The validation marks in the last frame, such as "A 79 ASN diamond". */
  marks(): string[] {
    const structure = activeModel()?.prepared.structure;
    return structure
      ? validationMarks.drawn.map(({ residue, shape }) => `${residueLabel(structure, residue)} ${shape}`)
      : [];
  },
  /** Where the guided tour's rings are in the window, in pixels: on the atom to move, and on its place. */
  rings(): number[][] {
    const bounds = document.querySelector('canvas')?.getBoundingClientRect();
    const points = ringCentres()?.map((point) => viewer.rig.project(point));
    return bounds && points ? points.map(([x, y]) => [bounds.left + x, bounds.top + y]) : [];
  },
  /** Where an atom is in space (Å) and in the window (pixels), and whether a click there would reach it. */
  atom(label: string): { position: Vec3; x: number; y: number; exposed: boolean } | undefined {
    const model = activeModel();
    const bounds = document.querySelector('canvas')?.getBoundingClientRect();
    const atom = model?.prepared.structure.atoms.name.findIndex(
      (name, index) => label.includes(name) && atomLabel(model.prepared.structure, index) === label,
    );
    if (!model || !bounds || atom === undefined || atom < 0) return undefined;
    const position = model.position(atom);
    const [x, y] = viewer.rig.project(position);
    return { position, x: bounds.left + x, y: bounds.top + y, exposed: viewer.pick([x, y])?.atom === atom };
  },
};

export type Probe = typeof probe;

export function exposeProbe(): void {
  Object.defineProperty(window, 'pliant', { value: Object.freeze(probe) });
}
