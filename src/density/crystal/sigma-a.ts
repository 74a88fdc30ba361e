// How far a model's phases can be trusted: σA by maximum likelihood (Read, Acta Cryst. A42, 140, 1986).
import { besselRatio, logBessel } from '../../math/bessel';
import { highestPoint } from '../../math/highest-point';
import type { ReflectionSet } from './reflection-set';
import type { ScaledModel } from './scaling';
import { acrossShells, meanOver, splitIntoShells } from './shells';

/** On the model's scale, with the anisotropy taken out. */
export interface WeightedAmplitudes {
  /** m·Fo, or NaN where there is no measurement. */
  readonly observed: Float64Array;
  /** D·Fc */
  readonly calculated: Float64Array;
  /** The mean of m. */
  readonly figureOfMerit: number;
}

/** With fewer free reflections, σA comes from the working set. */
const ENOUGH_FREE = 200;
const SIGMA_A = { least: 0.01, most: 0.999 };
/** They narrow it to within 1e-4. */
const SEARCH_STEPS = 20;

const bestSigmaA = (logLikelihood: (sigmaA: number) => number): number =>
  highestPoint(logLikelihood, SIGMA_A.least, SIGMA_A.most, SEARCH_STEPS);

/** The root mean square that each reflection is expected to have, from the working set. */
function expectedSizes({ working, enhancements, inverseSquares }: ReflectionSet, values: Float64Array): Float64Array {
  const shells = splitIntoShells(working, 150, 50);
  const logs = shells.map((rows) => Math.log(meanOver(rows, (row) => values[row] ** 2 / enhancements[row]) + 1e-30));
  return acrossShells(shells, logs, inverseSquares).map((log, row) => Math.sqrt(enhancements[row] * Math.exp(log)));
}

export function weighAmplitudes(set: ReflectionSet, { amplitudes, toAbsolute }: ScaledModel): WeightedAmplitudes {
  const { working, free, centric, inverseSquares } = set;
  const fo = toAbsolute.map((scale, row) => set.amplitudes[row] / scale);
  const fc = toAbsolute.map((scale, row) => amplitudes[row] / scale);
  const [sizeO, sizeC] = [expectedSizes(set, fo), expectedSizes(set, fc)];
  const eo = fo.map((value, row) => value / sizeO[row]);
  const ec = fc.map((value, row) => value / sizeC[row]);
  // The error of measurement widens the distribution, twice as much where that is over a plane.
  const noise = toAbsolute.map((scale, row) => (2 - centric[row]) * (set.sigmas[row] / scale / sizeO[row]) ** 2);
  const logLikelihood = (row: number, sigmaA: number): number => {
    const variance = 1 - sigmaA ** 2 + noise[row];
    const exponent = Math.log(variance) + (eo[row] ** 2 + (sigmaA * ec[row]) ** 2) / variance;
    const x = (sigmaA * eo[row] * ec[row]) / variance;
    return centric[row] ? x + Math.log1p(Math.exp(-2 * x)) - exponent / 2 : logBessel(2 * x) - exponent;
  };
  const shells = splitIntoShells(free.length >= ENOUGH_FREE ? free : working, 60, 20);
  const rough = shells.map((rows) => bestSigmaA((sigmaA) => meanOver(rows, (row) => logLikelihood(row, sigmaA))));
  const smooth = rough.map((value, k) =>
    k > 0 && k + 1 < rough.length ? (rough[k - 1] + 2 * value + rough[k + 1]) / 4 : value,
  );
  const sigmaA = acrossShells(shells, smooth, inverseSquares);
  const merit = sigmaA.map((value, row) => {
    const x = (value * eo[row] * ec[row]) / (1 - value ** 2 + noise[row]);
    return centric[row] ? Math.tanh(x) : besselRatio(2 * x);
  });
  return {
    observed: fo.map((value, row) => merit[row] * value),
    calculated: ec.map((value, row) => sigmaA[row] * value * sizeO[row]),
    figureOfMerit: meanOver(working, (row) => merit[row]),
  };
}
