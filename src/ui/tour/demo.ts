// The crystal demo's model as it is now drawn, and how its mistakes stand.
import { distance } from '../../math/vec3';
import { namedAtom } from '../../model/torsions';
import type { DrawnModel } from '../../view/drawn-model';
import type { PageState } from '../store';
import { HOME_RADIUS, LEAVING_RADIUS, MISTAKES, type Landmark, type Mistake } from './mistakes';

/** The id of the crystal demo's model, the last opened if there are several. Only it has a hint about Met 62. */
export function demoId({ document }: PageState): number | undefined {
  const hint = document.hints.findLast(({ atoms }) => atoms.endsWith(`/A:${MISTAKES.methionine.residue}`));
  return hint && Number.parseInt(hint.atoms.slice(1), 10);
}

/** −1 if the user has deleted it. */
export function residueIndex({ prepared }: DrawnModel, number: number): number {
  return prepared.structure.residues.number.indexOf(number);
}

/** −1 if the user has deleted it, or mutated it away. */
export function atomIndex(model: DrawnModel, { residue, atom }: Landmark): number {
  const index = residueIndex(model, residue);
  return index < 0 ? -1 : namedAtom(model.prepared, index, atom);
}

export function isHome(model: DrawnModel, landmark: Landmark, radius = HOME_RADIUS): boolean {
  const atom = atomIndex(model, landmark);
  return atom >= 0 && distance(model.position(atom), landmark.home) < radius + (landmark.slack ?? 0);
}

/** The first landmark that is not home. */
export function stray(model: DrawnModel, { landmarks }: Mistake, radius = HOME_RADIUS): Landmark | undefined {
  return landmarks.find((landmark) => !isHome(model, landmark, radius));
}

export function unmended(model: DrawnModel): Mistake[] {
  return Object.values<Mistake>(MISTAKES).filter((mistake) => stray(model, mistake, LEAVING_RADIUS));
}
