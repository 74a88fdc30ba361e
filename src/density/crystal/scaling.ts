// Fits Fmodel = k·exp(−sᵀBs/4)·(Fatoms + ksol·exp(−Bsol·s²/4)·Fmask) to the working reflections.
import { compose, invert, pullBackGradient } from '../../math/affine';
import { innerProduct } from '../../math/inner-product';
import { solveLeastSquares } from '../../math/least-squares';
import { dot, pointAt } from '../../math/vec3';
import { orthogonalization } from '../../model/unit-cell';
import type { CrystalSymmetry } from '../reflections';
import type { ReflectionSet } from './reflection-set';
import { meanOver } from './shells';

export interface ScaledModel {
  /** |Fmodel| on the scale of the observations, and its phase in radians. */
  readonly amplitudes: Float64Array;
  readonly phases: Float64Array;
  /** What an amplitude is divided by to put it on the model's scale and take out the anisotropy. */
  readonly toAbsolute: Float64Array;
  readonly solvent: { readonly density: number; readonly bFactor: number };
}

/** The parameters, in order. The anisotropic ones follow. */
const [DENSITY, SOLVENT_B, LOG_SCALE, OVERALL_B, FIRST_ANISOTROPIC] = [0, 1, 2, 3, 4];
const SOLVENT = { start: [0.3, 50], lower: [0, 10], upper: [1, 300] };

/** An orthonormal basis of the traceless symmetric tensors that the point group leaves alone, nine numbers each. */
function anisotropyBasis({ cell, operators }: CrystalSymmetry): number[][] {
  const toWorld = orthogonalization(cell);
  const turns = operators.map((operator) => compose(toWorld, compose(operator, invert(toWorld))).axes);
  const basis = [[1, 0, 0, 0, 1, 0, 0, 0, 1].map((value) => value / Math.sqrt(3))];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j <= i; j++) {
      let tensor = basis[0].map((_, k) => {
        const [row, column] = [Math.floor(k / 3), k % 3];
        const sum = turns.reduce((all, to) => all + to[i][row] * to[j][column] + to[j][row] * to[i][column], 0);
        return sum / turns.length;
      });
      for (const known of basis) {
        const along = innerProduct(tensor, known);
        tensor = tensor.map((value, k) => value - along * known[k]);
      }
      const length = Math.hypot(...tensor);
      // A cell that only nearly has its symmetry leaves a little of what should vanish.
      if (length > 0.2) basis.push(tensor.map((value) => value / length));
    }
  }
  return basis.slice(1);
}

/** For each tensor T of the basis, −sᵀTs/4 of every reflection. */
function anisotropicTerms(set: ReflectionSet): Float64Array[] {
  const toFractional = invert(orthogonalization(set.cell));
  return anisotropyBasis(set).map((tensor) => {
    const [x, y, z] = [0, 1, 2].map((row) => pointAt(tensor, row));
    return set.inverseSquares.map((_, row) => {
      const s = pullBackGradient(toFractional, pointAt(set.indices, row));
      return -dot(s, [dot(x, s), dot(y, s), dot(z, s)]) / 4;
    });
  });
}

/** `atoms` and `mask` hold real and imaginary parts in turn. */
export function scaleModel(set: ReflectionSet, atoms: Float64Array, mask: Float64Array): ScaledModel {
  const { working, amplitudes: observed, inverseSquares } = set;
  const terms = anisotropicTerms(set);
  const logAbsolute = (row: number, parameters: Float64Array): number => {
    let sum = parameters[LOG_SCALE];
    for (let k = 0; k < terms.length; k++) sum += parameters[FIRST_ANISOTROPIC + k] * terms[k][row];
    return sum;
  };
  const modelled = (row: number, parameters: Float64Array, slopes: Float64Array): number => {
    const fall = -inverseSquares[row] / 4;
    const damping = Math.exp(parameters[SOLVENT_B] * fall);
    const real = atoms[2 * row] + parameters[DENSITY] * damping * mask[2 * row];
    const imaginary = atoms[2 * row + 1] + parameters[DENSITY] * damping * mask[2 * row + 1];
    const modulus = Math.sqrt(real * real + imaginary * imaginary);
    const scale = Math.exp(logAbsolute(row, parameters) + parameters[OVERALL_B] * fall);
    slopes[DENSITY] = (scale * damping * (real * mask[2 * row] + imaginary * mask[2 * row + 1])) / (modulus || 1);
    slopes[SOLVENT_B] = slopes[DENSITY] * parameters[DENSITY] * fall;
    slopes[LOG_SCALE] = scale * modulus;
    slopes[OVERALL_B] = scale * modulus * fall;
    for (let k = 0; k < terms.length; k++) slopes[FIRST_ANISOTROPIC + k] = scale * modulus * terms[k][row];
    return scale * modulus;
  };
  const ratio =
    meanOver(working, (row) => observed[row]) /
    meanOver(working, (row) => Math.hypot(atoms[2 * row], atoms[2 * row + 1]));
  const start = [...SOLVENT.start, Math.log(ratio), 0, ...terms.map(() => 0)];
  const best = solveLeastSquares(
    {
      count: working.length,
      residual: (k, parameters, slopes) => modelled(working[k], parameters, slopes) - observed[working[k]],
      lower: start.map((_, k) => SOLVENT.lower[k] ?? -Infinity),
      upper: start.map((_, k) => SOLVENT.upper[k] ?? Infinity),
    },
    start,
  );
  const unused = best.slice();
  return {
    amplitudes: inverseSquares.map((_, row) => modelled(row, best, unused)),
    phases: inverseSquares.map((inverseSquare, row) => {
      const solvent = best[DENSITY] * Math.exp((-best[SOLVENT_B] * inverseSquare) / 4);
      return Math.atan2(atoms[2 * row + 1] + solvent * mask[2 * row + 1], atoms[2 * row] + solvent * mask[2 * row]);
    }),
    toAbsolute: inverseSquares.map((_, row) => Math.exp(logAbsolute(row, best))),
    solvent: { density: best[DENSITY], bFactor: best[SOLVENT_B] },
  };
}
