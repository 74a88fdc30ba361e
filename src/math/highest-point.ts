import { mayRest } from '../base/resting';

/** Golden-section search for the highest point of a function with one peak. */
export function highestPoint(score: (x: number) => number, low: number, high: number, steps: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let [near, far] = [low, high];
  let best = near + golden * (far - near);
  let bestScore = score(best);
  for (let step = 0; step < steps; step++) {
    mayRest();
    const trial = near + golden * (best - near);
    const trialScore = score(trial);
    if (trialScore > bestScore) [far, best, bestScore] = [best, trial, trialScore];
    else [near, far] = [far, trial];
  }
  return best;
}
