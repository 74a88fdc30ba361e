// Real-space refinement: rounds of bounded L-BFGS, each with the mask, weight and neighbours of the model as it starts.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { BoundedLbfgs } from '../../math/bounded-lbfgs';
import { largestMagnitude } from '../../math/lbfgs';
import { distance, pointAt } from '../../math/vec3';
import { MapTarget } from './map-target';
import { limitsOf, Objective } from './objective';
import { Plan, type Columns } from './plan';
import { DEFAULT_CYCLES, DEFAULT_IMPROVEMENT, freedomsOf, type RefinementRequest, type Subject } from './request';
import { fitImage, settingOf, type Setting } from './setting';
import type { State } from './state';
import { Stereochemistry, type Chemistry } from './stereochemistry';

/** kJ/mol for one in the map's log-likelihood: kT at room temperature, which makes the force field a prior. */
const UNIT = 2.5;
/** No map is taken to be explained better than this, so that one without noise does not outweigh all restraints. */
const LEAST_RESIDUAL = 0.02;
/** A model whose correlation is lower is not in its density. */
const LEAST_CORRELATION = 0.05;
/** A short first round gives B-factors their pattern, where the image is then to be fitted again. */
const [ROUND_CYCLES, PRELUDE_CYCLES] = [50, 6];
/** So many cycles in a row must gain too little. */
const PATIENCE = 3;
/** Another round follows one that moved an atom this many Å, or took this share off the residual. */
const [FAR, MUCH] = [0.5, 0.25];

export interface Cycle {
  /** The share of the map's variance that the model does not explain. */
  readonly residual: number;
}

export type Ending = 'converged' | 'gradient' | 'cycles';

/** Where a search has been. Vectors are over the plan's parameters. */
export interface Course {
  readonly plan: Plan;
  readonly setting: Setting;
  /** The start, and then each cycle. */
  readonly trace: readonly Cycle[];
  readonly ending: Ending;
  readonly point: Float64Array;
  readonly gradients: { readonly first: Float64Array; readonly last: Float64Array };
  /** kJ/mol that each parameter gained: its steps times its slopes. */
  readonly gains: Float64Array;
  /** The last gradient by the atoms' own numbers. */
  readonly byState: State;
  readonly columns: Columns & { readonly lift: number };
}

/** The weight at which the residual is a Gaussian log-likelihood, with all that is unexplained taken for noise. */
export const weightOf = ({ observations }: MapTarget, residual: number): number =>
  (UNIT * observations) / (2 * Math.max(LEAST_RESIDUAL, residual));

export function checkMatches({ map }: Pick<Subject, 'map'>, correlation: number): void {
  if (correlation < LEAST_CORRELATION)
    throw new UserError(`The model does not match ${map.name} where it lies. Dock or fit it first.`);
}

/** Yields at the start and after each cycle. The request's own structure is left as it is. */
export async function* refineCycles(
  request: RefinementRequest,
  chemistry: Chemistry | undefined,
  task: Task,
): AsyncGenerator<Cycle, Course> {
  const { cycles = DEFAULT_CYCLES, minImprovement = DEFAULT_IMPROVEMENT, minGradient = 0 } = request;
  const setting = await settingOf(request, task, freedomsOf(request).occupancies !== 'none');
  const { state } = setting;
  const { match } = await fitImage(setting);
  checkMatches(request, match.correlation);
  const plan = new Plan(request, setting, { scale: match.scale, unit: UNIT, chemistry });
  const { blocks, scene, terms, moving } = plan;
  const trace: Cycle[] = [];
  let point = limitsOf(blocks, 'start');
  const gains = new Float64Array(point.length);
  let first: Float64Array | undefined;
  let target: MapTarget | undefined;
  for (let round = 0; ; round++) {
    const from = state.positions.slice();
    if (!target || plan.position) target = new MapTarget(scene, from);
    const isPrelude = plan.refitsImage && round === 0;
    const start = plan.refitsImage && round === 1 ? (await fitImage(setting, target)).match : target.evaluate(state);
    const weight = (request.weight ?? 1) * weightOf(target, start.residual);
    const stereochemistry =
      chemistry && terms.length > 0
        ? await Stereochemistry.create(chemistry, terms, moving, from, scene.symmetry)
        : undefined;
    try {
      const objective = new Objective({ state, blocks, target, weight, stereochemistry }, point, start);
      const search = await BoundedLbfgs.start(objective, point);
      first ??= search.freeGradient();
      if (trace.length === 0) yield (trace[0] = { residual: start.residual });
      let ending: Ending | undefined;
      for (let spent = 0, idle = 0; !ending && spent < (isPrelude ? PRELUDE_CYCLES : ROUND_CYCLES); spent++) {
        task.signal.throwIfAborted();
        task.report('Refining', (trace.length - 1) / cycles);
        const { value, gradient, point: before } = search;
        if (trace.length > cycles) ending = 'cycles';
        else if (largestMagnitude(search.freeGradient()) <= minGradient) ending = 'gradient';
        else if (!(await search.step())) ending = 'converged';
        if (ending) break;
        for (let k = 0; k < gains.length; k++)
          gains[k] += ((gradient[k] + search.gradient[k]) * (before[k] - search.point[k])) / 2;
        idle = value - search.value < minImprovement * weight * start.residual ? idle + 1 : 0;
        if (idle === PATIENCE) ending = 'converged';
        yield (trace[trace.length] = { residual: objective.match.residual });
      }
      point = search.point;
      const movedFar = setting.own.some((atom) => distance(pointAt(from, atom), pointAt(state.positions, atom)) > FAR);
      const gainedMuch = Math.max(LEAST_RESIDUAL, objective.match.residual) < (1 - MUCH) * start.residual;
      if (trace.length > cycles) ending ??= 'cycles';
      if (ending && (trace.length > cycles || !(isPrelude || movedFar || gainedMuch))) {
        const [gradients, { byState }] = [{ first, last: search.freeGradient() }, objective];
        return { plan, setting, trace, ending, point, gradients, gains, byState, columns: plan.finish(state) };
      }
    } finally {
      await stereochemistry?.dispose();
    }
  }
}

export async function runToEnd<Result>(cycles: AsyncGenerator<unknown, Result>): Promise<Result> {
  for (;;) {
    const { done, value } = await cycles.next();
    if (done) return value;
  }
}

/**
 * Each atom's B-factor (Å²), restrained to its neighbours'. `lift` was added to all, if the map is sharper than any
 * model. The model's own B-factors may be pLDDT or zeros.
 */
export async function refineBFactors(subject: Subject, task: Task): Promise<{ bFactor: Float64Array; lift: number }> {
  const request = { ...subject, bFactors: 'atoms', cycles: 30, minImprovement: 5e-4 } as const;
  const { bFactor, lift } = (await runToEnd(refineCycles(request, undefined, task))).columns;
  return { bFactor, lift };
}
