// What a superposition by torsions did: how far the chain turned at each residue, what that moved, and the hinges.
import { UNWATCHED, type Task } from '../../base/task';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { compose, invert } from '../../math/affine';
import { turnOf } from '../../math/orientation';
import { guideAtom } from '../../model/match-chains';
import { impacts } from './impact';
import { iterativeImpacts } from './iterative-impact';
import type { Linkage } from './linkage';
import type { ImpactMethod } from './measures';

export interface HingeOptions {
  /** Degrees. A residue that turns the chain further is part of a hinge. */
  readonly threshold?: number;
  /** The most residues that turn less and are still inside one. */
  readonly gap?: number;
  readonly impact?: ImpactMethod;
}

export interface Hinge {
  readonly first: number;
  readonly last: number;
  /** Degrees between the chain before it and after it. */
  readonly angle: number;
  /** Per cent. */
  readonly impact: number;
}

export interface TorsionChange {
  readonly residue: number;
  readonly name: string;
  /** Degrees. */
  readonly change: number;
  /** Its share of the movement, or of the fall in RMSD, in per cent. */
  readonly impact: number;
}

export interface TorsionAnalysis {
  /** From the largest impact down. */
  readonly changes: readonly TorsionChange[];
  /** From the largest angle down. */
  readonly hinges: readonly Hinge[];
  /** By residue: the degrees by which it has turned against the one before, and the impact of the torsions between. */
  readonly turn: Float64Array;
  readonly impact: Float64Array;
}

export function analyseTorsions(
  linkage: Linkage,
  parameters: Float64Array,
  { threshold = 5, gap = 2, impact: method }: HingeOptions,
  task: Task = UNWATCHED,
): TorsionAnalysis {
  const { parameterization, torsions } = linkage;
  const { moving } = linkage.match;
  parameterization.place(parameters);
  let shares = impacts(linkage, parameters);
  if (method === 'iterative') {
    shares = iterativeImpacts(linkage, parameters, shares, task);
    parameterization.place(parameters);
  }
  const angleBetween = (before: number, after: number): number => {
    const guides = [before, after].map((residue) => guideAtom(moving, residue));
    if (guides.includes(-1)) return NaN;
    return turnOf(compose(invert(parameterization.motionOf(guides[0])), parameterization.motionOf(guides[1])));
  };
  const turn = Float64Array.from(moving.previousResidue, angleBetween);
  const impact = turn.map((angle) => (Number.isNaN(angle) ? NaN : 0));
  torsions.forEach(({ link }, k) => (impact[link] = (impact[link] || 0) + shares[k]));

  const spans: [number, number][] = [];
  turn.forEach((angle, residue) => {
    if (!(angle > threshold)) return;
    const open = spans.at(-1);
    if (open && residue - open[1] <= gap + 1 && !turn.subarray(open[1], residue).includes(NaN)) open[1] = residue;
    else spans.push([residue, residue]);
  });
  const hinges = spans.map(([first, last]): Hinge => {
    const before = moving.previousResidue[first];
    const share = impact.subarray(first, last + 1).reduce((sum, each) => sum + each);
    return { first: before, last, angle: angleBetween(before, last), impact: share };
  });
  const changes = torsions.map(({ residue, name, parameter }, k): TorsionChange => {
    return { residue, name, change: DEGREES_PER_RADIAN * parameters[parameter], impact: shares[k] };
  });
  changes.sort((a, b) => b.impact - a.impact);
  hinges.sort((a, b) => b.angle - a.angle);
  return { changes, hinges, turn, impact };
}
