// The bias k·RMSD, measured after the best superposition, as springs that an engine can hold for a few steps.
import type { TermTable } from '../../engine/terms';
import { movedPoints } from '../../math/affine';
import { rmsd, superpose } from '../../math/superpose';
import { gatherPoints } from '../../math/vec3';

/** nm. Nearer than this the bias is harmonic, since a cone has no slope at its tip. */
const LEAST_RMSD = 0.005;
const NEVER_TOPS_OUT = 1e9;

/** `points` are in nm, and `stiffness` in kJ/mol/nm². */
export function springsTo(particles: Uint32Array, points: Float64Array, stiffness: number): TermTable {
  const parameters = new Float64Array(5 * particles.length);
  for (let k = 0; k < particles.length; k++) {
    for (let axis = 0; axis < 3; axis++) parameters[5 * k + axis] = points[3 * k + axis];
    parameters[5 * k + 3] = stiffness;
    parameters[5 * k + 4] = NEVER_TOPS_OUT;
  }
  return { count: particles.length, particles, parameters };
}

/** At `positions` their forces are exactly those of `constant` (kJ/mol/nm) times the RMSD from `target` (nm). */
export function biasSprings(
  positions: Float64Array,
  particles: Uint32Array,
  target: Float64Array,
  constant: number,
): TermTable {
  const current = gatherPoints(positions, particles);
  const placed = movedPoints(target, superpose(target, current));
  return springsTo(particles, placed, constant / (particles.length * Math.max(LEAST_RMSD, rmsd(placed, current))));
}
