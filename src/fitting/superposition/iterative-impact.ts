// The impact of torsions, found by making their changes one link at a time, the most useful first.
import { groupBy } from '../../base/group-by';
import type { Task } from '../../base/task';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { rmsd, superpose } from '../../math/superpose';
import { gatherPoints } from '../../math/vec3';
import type { Linkage } from './linkage';
import { pairsByGroup } from './rigid';

/** At each step, this many of the remaining links are tried: those with the largest estimates. */
const TRIED = 20;
/** Degrees. A link that turns less has no impact. */
const LEAST_CHANGE = 0.01;
/** Å. With less gain than this there is nothing to share out. */
const LEAST_GAIN = 1e-3;

/** Over the fitted pairs, with each piece overlaid anew. */
function overlaidRmsd({ match, pieces, parameterization }: Linkage): (parameters: Float64Array) => number {
  const { first, second } = match.pairs[match.using];
  const parts = pairsByGroup(match, pieces).map((places) => {
    const [atoms, partners] = [first, second].map((side) => Uint32Array.from(places, (place) => side[place]));
    return { atoms, target: gatherPoints(match.target.structure.positions, partners) };
  });
  return (parameters) => {
    const positions = parameterization.place(parameters);
    const squares = parts.map(({ atoms, target }) => {
      const points = gatherPoints(positions, atoms);
      return atoms.length * rmsd(points, target, superpose(points, target)) ** 2;
    });
    return Math.sqrt(squares.reduce((sum, square) => sum + square) / first.length);
  };
}

/**
 * For each of the linkage's torsions, in per cent of the whole fall in RMSD. The torsions of a link turn together and
 * share its fall as they share its `estimates`. A link that helps only along with later ones comes out below zero.
 */
export function iterativeImpacts(
  linkage: Linkage,
  parameters: Float64Array,
  estimates: readonly number[],
  task: Task,
): number[] {
  const { torsions } = linkage;
  const byLink = groupBy(torsions.keys(), (k) => torsions[k].link);
  const estimateOf = (link: readonly number[]): number => link.reduce((sum, k) => sum + estimates[k], 0);
  const turns = (k: number): boolean => DEGREES_PER_RADIAN * Math.abs(parameters[torsions[k].parameter]) > LEAST_CHANGE;
  const waiting = [...byLink.values()].filter((link) => link.some(turns)).sort((a, b) => estimateOf(b) - estimateOf(a));
  const count = waiting.length;
  const made = parameters.slice();
  const turn = (link: readonly number[], share: number): void =>
    link.forEach((k) => (made[torsions[k].parameter] = share * parameters[torsions[k].parameter]));
  for (const link of waiting) turn(link, 0);

  const rmsdAt = overlaidRmsd(linkage);
  const start = rmsdAt(made);
  const falls = torsions.map(() => 0);
  let now = start;
  while (waiting.length > 0) {
    task.signal.throwIfAborted();
    task.report('Ranking torsions', 1 - waiting.length / count);
    const results = waiting.slice(0, TRIED).map((link) => {
      turn(link, 1);
      const result = rmsdAt(made);
      turn(link, 0);
      return result;
    });
    const best = Math.min(...results);
    const [link] = waiting.splice(results.indexOf(best), 1);
    const estimate = estimateOf(link);
    for (const k of link) falls[k] = (now - best) * (estimate > 0 ? estimates[k] / estimate : 1 / link.length);
    turn(link, 1);
    now = best;
  }
  return falls.map((fall) => (start - now > LEAST_GAIN ? (100 * fall) / (start - now) : 0));
}
