// Where a pre-aligned model says that the model belongs in the map.
import { UserError } from '../../base/errors';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { DensityGrid } from '../../density/grid';
import { movedPoints, transformPoint, translation } from '../../math/affine';
import { centroid } from '../../math/geometry';
import { superpose } from '../../math/superpose';
import { gatherPoints, norm, subtract, type Vec3 } from '../../math/vec3';
import { indicesOf, maskOf } from '../../model/masks';
import { pairAtoms, pairResidues, type AtomPairs } from '../../model/pairing';
import { climbRigidly } from './climb';
import type { Guide } from './guide';
import type { Watcher } from './projector';
import type { SteeredJob } from './steered-fit';

/** The middle of the box must correlate this many times as well as the file's own place, to be taken for it. */
const CLEARLY_BETTER = 1.1;

/** The steered atoms that both have, or failing that any that both have. */
function commonAtoms(model: PreparedModel, other: PreparedModel, steered: Uint32Array): AtomPairs {
  const [own, theirs] = [model, other].map((each) => ({ model: each, atoms: indicesOf(each.simulated) }));
  const isSame = (column: (each: PreparedModel) => readonly string[]): boolean =>
    column(model).join() === column(other).join();
  if (isSame(({ structure }) => structure.atoms.name) && isSame(({ structure }) => structure.residues.name))
    return { first: steered, second: steered };
  const residues = pairResidues(own, theirs).flatMap(({ pairs, copy }) => (copy === 0 ? pairs : []));
  const all = pairAtoms(own, theirs, residues, 'heavy');
  const isSteered = maskOf(model.structure.atoms.count, steered);
  const [first, second] = [all.first, all.second].map((atoms) => atoms.filter((_, k) => isSteered[all.first[k]]));
  return first.length >= 3 ? { first, second } : all;
}

/**
 * Moves the whole model onto the pre-aligned one. Programs that put the origin in the middle of the box leave that
 * turned rightly but out of place, so it is tried there too.
 */
export async function placeOnReference(
  model: PreparedModel,
  prealigned: { readonly model: PreparedModel; readonly name: string },
  guide: Guide,
  { size, toWorld }: DensityGrid,
  watcher: Watcher,
): Promise<SteeredJob['reference']> {
  const { positions } = model.structure;
  const { first: atoms, second } = commonAtoms(model, prealigned.model, guide.atoms);
  if (atoms.length < 3) throw new UserError(`${prealigned.name} has too little in common with the model to place it.`);
  const places = gatherPoints(prealigned.model.structure.positions, second);
  const placed = movedPoints(positions, superpose(gatherPoints(positions, atoms), places));
  const middle = transformPoint(toWorld, [size[0] >> 1, size[1] >> 1, size[2] >> 1]);
  const toMiddle = subtract(middle, centroid(placed));
  const scoreAt = async (shift: Vec3): Promise<number> => {
    const points = movedPoints(gatherPoints(placed, guide.atoms), translation(shift));
    return (await climbRigidly(guide.coarse, points, watcher)).correlation;
  };
  const isCentred = (await scoreAt(toMiddle)) > CLEARLY_BETTER * Math.max(0, await scoreAt([0, 0, 0]));
  if (isCentred) {
    const text = `${prealigned.name} fits ${guide.mapName} better in the middle of the box, so it is moved there, by ${norm(toMiddle).toFixed(1)} Å.`;
    watcher.note({ level: 'warning', text });
  }
  const shift = translation(isCentred ? toMiddle : [0, 0, 0]);
  positions.set(movedPoints(placed, shift));
  return { atoms, positions: movedPoints(places, shift) };
}
