// Turns the view so that a step's atom can be seen, and pulled home in the plane of the screen.
import { add, scale, subtract } from '../../math/vec3';
import { residueAtoms, type DrawnModel } from '../../view/drawn-model';
import { clearestDirection } from '../../view/face-on';
import { viewer } from '../session';
import { usePage } from '../store';
import { atomIndex, residueIndex, stray } from './demo';
import type { Landmark, Mistake } from './mistakes';

/** Å from the view's centre to its edge. */
const REACH = 7.5;
/** Å of a tug's way that may run into the screen. The map sees to that much. */
const DEPTH = 0.7;
/** How many of its residue's other atoms the one to be gripped counts for, in being kept clear. */
const GRIP_WEIGHT = 8;

function frame(model: DrawnModel, mark: Landmark, atom: number): void {
  const position = model.position(atom);
  const others = residueAtoms(model.prepared, residueIndex(model, mark.residue));
  const subjects = Uint32Array.of(...others, ...Array<number>(GRIP_WEIGHT).fill(atom));
  viewer.rig.face(clearestDirection(model, subjects, subtract(mark.home, position)));
  viewer.lookAt(scale(add(position, mark.home), 0.5), REACH);
}

export function goToMistake(model: DrawnModel, mistake: Mistake, asked?: Landmark): void {
  const mark = asked ?? stray(model, mistake) ?? mistake.landmarks[0];
  const [atom, residue] = [atomIndex(model, mark), residueIndex(model, mistake.residue)];
  if (atom >= 0) frame(model, mark, atom);
  if (residue >= 0) usePage.setState({ cursor: { model: model.id, residue } });
}

/** Leaves the view alone if the tug can be made from where it is. */
export function faceMark(model: DrawnModel, mark: Landmark): void {
  const atom = atomIndex(model, mark);
  if (atom < 0) return;
  const [from, to] = [model.position(atom), mark.home].map((point) => viewer.rig.project(point));
  if (Math.abs(from[2] - to[2]) > DEPTH || viewer.pick([from[0], from[1]])?.atom !== atom) frame(model, mark, atom);
}
