// The impact of each torsion's change: how far it moves the paired atoms, once their piece is overlaid again.
// A small turn at the base of a domain counts for more than a large one in a tail.
import { groupBy } from '../../base/group-by';
import { symmetricEigen } from '../../math/eigen';
import { innerProduct } from '../../math/inner-product';
import { ownInertias } from '../parameters/newton-step';
import type { Linkage } from './linkage';

const SIX = [0, 1, 2, 3, 4, 5];
/** Å. With less movement than this there is nothing to share out. */
const LEAST_MOVEMENT = 1e-3;

/** For two joints of one piece: the summed product of the velocities that they give, less its rigid part. */
function velocityProducts({ parameterization, match }: Linkage): (first: number, second: number) => number {
  const { joints, screws, jointOf } = parameterization;
  const weights = new Float64Array(jointOf.length);
  for (const atom of match.pairs[match.using].first) weights[atom] = 1;
  const inertias = ownInertias(parameterization, weights);
  for (let joint = joints.length - 1; joint >= 0; joint--) {
    const { parent } = joints[joint];
    for (let k = 0; parent >= 0 && k < 36; k++) inertias[36 * parent + k] += inertias[36 * joint + k];
  }
  const rows = (joint: number): number[][] => SIX.map((i) => SIX.map((j) => inertias[36 * joint + 6 * i + j]));
  const screw = (joint: number): Float64Array => screws.subarray(6 * joint, 6 * joint + 6);
  const modes: ReturnType<typeof symmetricEigen>[] = [];
  joints.forEach(({ parent }, joint) => modes.push(parent < 0 ? symmetricEigen(rows(joint)) : modes[parent]));
  const momenta = joints.map((_, joint) => rows(joint).map((row) => innerProduct(row, screw(joint))));
  return (first, second) => {
    const [outer, inner] = [Math.min(first, second), Math.max(first, second)];
    let above = inner;
    while (above > outer) above = joints[above].parent;
    const whole = above === outer ? innerProduct(screw(outer), momenta[inner]) : 0;
    return modes[inner].reduce(
      (rest, { value, vector }) =>
        rest - (innerProduct(vector, momenta[outer]) * innerProduct(vector, momenta[inner])) / value,
      whole,
    );
  };
}

/**
 * In per cent of their sum, for each of the linkage's torsions as last placed. Those between two residues are taken
 * together and then share the result, so that the opposite turns that only flip a peptide have little impact.
 */
export function impacts(linkage: Linkage, parameters: Float64Array): number[] {
  const product = velocityProducts(linkage);
  const movement = (some: readonly number[]): number => {
    const terms = some.flatMap((a) => some.map((b) => parameters[a] * parameters[b] * product(a, b)));
    return Math.sqrt(
      Math.max(
        0,
        terms.reduce((sum, term) => sum + term),
      ),
    );
  };
  const byLink = groupBy(linkage.torsions, ({ link }) => link);
  const moved = new Map<number, number>();
  for (const torsions of byLink.values()) {
    const together = torsions.map(({ parameter }) => parameter);
    const alone = together.map((parameter) => movement([parameter]));
    const share = movement(together) / alone.reduce((sum, each) => sum + each);
    together.forEach((parameter, k) => moved.set(parameter, share * alone[k] || 0));
  }
  const total = [...moved.values()].reduce((sum, each) => sum + each, 0);
  return linkage.torsions.map(({ parameter }) =>
    total > LEAST_MOVEMENT ? (100 * (moved.get(parameter) ?? 0)) / total : 0,
  );
}
