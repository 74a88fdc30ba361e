// Limited-memory BFGS within bounds. Parameters that press on a bound sit a step out, and the rest are projected.
import { innerProduct } from './inner-product';

export interface BoundedProblem {
  /** Returns the value at `point` and writes the gradient there into `gradient`. */
  evaluate(point: Float64Array, gradient: Float64Array): Promise<number> | number;
  /** A rough inverse Hessian times `vector`, as a new array. It must not couple a bounded parameter to any other. */
  precondition(vector: Float64Array): Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The most that each parameter changes in one step. */
  readonly maxStep: Float64Array;
}

const HISTORY = 12;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_TRIALS = 6;

export class BoundedLbfgs {
  private history: { readonly step: Float64Array; readonly change: Float64Array }[] = [];

  private constructor(
    private readonly problem: BoundedProblem,
    /** The lowest point so far, which is also where the problem was last evaluated. */
    public point: Float64Array,
    public gradient: Float64Array,
    public value: number,
  ) {}

  static async start(problem: BoundedProblem, start: Float64Array): Promise<BoundedLbfgs> {
    const point = start.map((value, k) => Math.max(problem.lower[k], Math.min(problem.upper[k], value)));
    const gradient = new Float64Array(start.length);
    return new BoundedLbfgs(problem, point, gradient, await problem.evaluate(point, gradient));
  }

  /** The gradient, less the parts that a bound takes up. */
  freeGradient(): Float64Array {
    return this.gradient.map((slope, k) => (this.isHeld(k) ? 0 : slope));
  }

  /** Goes to a lower point. False if there is none to be found, even straight downhill. */
  async step(): Promise<boolean> {
    if (await this.searchAlong(this.direction())) return true;
    const hadHistory = this.history.length > 0;
    this.history = [];
    if (hadHistory && (await this.searchAlong(this.direction()))) return true;
    await this.problem.evaluate(this.point, this.gradient);
    return false;
  }

  private isHeld(k: number): boolean {
    const { lower, upper } = this.problem;
    return this.gradient[k] > 0 ? this.point[k] <= lower[k] : this.point[k] >= upper[k];
  }

  /** Uphill, by the two-loop recursion among the parameters that are free. */
  private direction(): Float64Array {
    const held = [...this.point.keys()].filter((k) => this.isHeld(k));
    const free = (vector: Float64Array): Float64Array => {
      const copy = held.length > 0 ? vector.slice() : vector;
      for (const k of held) copy[k] = 0;
      return copy;
    };
    const corrections = this.history
      .map(({ step, change }) => ({ step: free(step), change: free(change), weight: 0, curvature: 0 }))
      .filter((each) => (each.curvature = innerProduct(each.step, each.change)) > 0);
    const rest = this.freeGradient();
    for (const each of [...corrections].reverse()) {
      each.weight = innerProduct(each.step, rest) / each.curvature;
      for (let k = 0; k < rest.length; k++) rest[k] -= each.weight * each.change[k];
    }
    const newest = corrections.at(-1);
    const gain = newest ? newest.curvature / innerProduct(newest.change, this.problem.precondition(newest.change)) : 1;
    const direction = this.problem.precondition(rest).map((value) => gain * value);
    for (const { step, change, weight, curvature } of corrections) {
      const factor = weight - innerProduct(change, direction) / curvature;
      for (let k = 0; k < direction.length; k++) direction[k] += factor * step[k];
    }
    return direction;
  }

  private async searchAlong(uphill: Float64Array): Promise<boolean> {
    const { point, gradient, problem } = this;
    const { lower, upper, maxStep } = problem;
    const trialGradient = new Float64Array(point.length);
    let length = 1 / uphill.reduce((most, value, k) => Math.max(most, Math.abs(value) / maxStep[k]), 1);
    for (let trials = 0; trials < MAX_TRIALS; trials++) {
      const trial = point.map((value, k) => Math.max(lower[k], Math.min(upper[k], value - length * uphill[k])));
      const step = trial.map((value, k) => value - point[k]);
      const expected = innerProduct(gradient, step);
      if (!(expected < 0)) return false;
      const value = await problem.evaluate(trial, trialGradient);
      if (value < this.value + SUFFICIENT_DECREASE * expected) {
        const change = trialGradient.map((slope, k) => slope - gradient[k]);
        this.history = [...this.history.slice(1 - HISTORY), { step, change }];
        Object.assign(this, { point: trial, gradient: trialGradient, value });
        return true;
      }
      const parabolaMinimum = expected / (2 * (expected - (value - this.value)));
      length *= parabolaMinimum > 0.1 ? Math.min(parabolaMinimum, 0.5) : 0.1;
    }
    return false;
  }
}
