// Positions as parameters: by rigid group, by torsion or by atom.
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../../base/units';
import { groupIndices, maskOf, residuesOf } from '../../model/masks';
import type { ComparedModel } from '../../model/match-chains';
import { findBodies } from '../parameters/bodies';
import { changePenalty, freeTorsions, type FreeTorsion } from '../parameters/free-torsions';
import { newtonStep } from '../parameters/newton-step';
import { Parameterization } from '../parameters/parameterization';
import type { Block } from './state';

export const TORSION_KINDS = ['all', 'backbone', 'phi', 'psi', 'chi'] as const;
export type TorsionKind = (typeof TORSION_KINDS)[number];

export type PositionFreedom =
  | { readonly by: 'atoms'; readonly atoms: Uint32Array }
  | { readonly by: 'groups'; readonly groups: readonly Uint32Array[] }
  /** The `penalty` is in kJ/mol for each degree that a torsion changes. */
  | { readonly by: 'torsions'; readonly atoms: Uint32Array; readonly kind: TorsionKind; readonly penalty: number };

export interface PositionBlock extends Block {
  readonly parameterization: Parameterization;
  readonly torsions: readonly (FreeTorsion & { readonly parameter: number })[];
}

/** Å, for an atom's shift; and in radians and shares of the resolution, for turns and slides. */
const [MOST_SHIFT, MOST_TURN, MOST_SLIDE] = [0.3, 0.2, 0.25];
/** Radians. The penalty's corner is rounded off within this of no change. */
const ROUNDING = RADIANS_PER_DEGREE;
/** What the force field adds to the curvature: in kJ/mol/Å² for an atom alone or carried, and in kJ/mol/rad². */
const [ATOM_STIFFNESS, CARRIED_STIFFNESS, JOINT_STIFFNESS] = [3000, 10, 300];

/** Each unbroken piece of the atoms moves as a body besides, since no torsion could move its middle. */
function byTorsions(
  model: ComparedModel,
  atoms: Uint32Array,
  kind: TorsionKind,
): { groups: Uint32Array[]; wanted: FreeTorsion[] } {
  const chosen = maskOf(model.structure.atoms.count, atoms);
  const { treeOf } = findBodies(model, [], [], Int32Array.from(chosen));
  const wanted = freeTorsions(model, residuesOf(model.structure, atoms), kind === 'all' || kind === 'chi').filter(
    ({ name, atoms: [, b, c] }) =>
      chosen[b] && chosen[c] && (kind === 'all' || kind === 'backbone' || name.startsWith(kind)),
  );
  return { groups: groupIndices(atoms, (atom) => treeOf[atom]), wanted };
}

export function positionBlock(
  model: ComparedModel,
  freedom: PositionFreedom,
  resolution: number,
  restrained: boolean,
): PositionBlock {
  const { groups, wanted } =
    freedom.by === 'torsions'
      ? byTorsions(model, freedom.atoms, freedom.kind)
      : { groups: freedom.by === 'groups' ? freedom.groups : [], wanted: [] };
  const loose = freedom.by === 'atoms' ? freedom.atoms : new Uint32Array();
  const parameterization = new Parameterization(model, {
    groups,
    torsions: wanted.map(({ atoms }) => atoms),
    atoms: loose,
  });
  const { joints, count, torsionParameters } = parameterization;
  const torsions = wanted
    .map((torsion, k) => ({ ...torsion, parameter: torsionParameters[k] }))
    .filter(({ parameter }) => parameter >= 0);
  const penalty = freedom.by === 'torsions' ? freedom.penalty * DEGREES_PER_RADIAN : 0;
  const maxStep = (k: number): number =>
    k >= joints.length ? MOST_SHIFT : joints[k].pivot ? MOST_TURN : MOST_SLIDE * resolution;
  return {
    parameterization,
    torsions,
    parameters: Array.from({ length: count }, (_, k) => ({
      start: 0,
      lower: -Infinity,
      upper: Infinity,
      maxStep: maxStep(k),
    })),
    apply: (values, state) => state.positions.set(parameterization.place(values)),
    pullBack(values, byState, gradient) {
      parameterization.pullBack(byState.positions, gradient);
      return torsions.reduce((energy, { parameter }) => {
        const { value, slope } = changePenalty(values[parameter], ROUNDING);
        gradient[parameter] += penalty * slope;
        return energy + penalty * value;
      }, 0);
    },
    preconditioner(values, { positions }) {
      if (joints.length === 0) {
        const stiffness = restrained ? ATOM_STIFFNESS : 1;
        return (vector) => vector.map((value, k) => value / (positions[3 * loose[Math.floor(k / 3)]] + stiffness));
      }
      const stiffness = restrained && torsions.length > 0 ? CARRIED_STIFFNESS : 0;
      const weights = Float64Array.from(parameterization.jointOf, (_, atom) => positions[3 * atom] + stiffness);
      const damping = new Float64Array(joints.length).fill(restrained ? JOINT_STIFFNESS : 1);
      for (const { parameter } of torsions)
        damping[parameter] += penalty * changePenalty(values[parameter], ROUNDING).curvature;
      return (vector) => newtonStep(parameterization, weights, damping, vector).map((value) => -value);
    },
  };
}
