// Masses, charges and Lennard-Jones parameters, and the pairs that bonds exempt from them.
import type { Particles } from '../../engine/system';
import { TermTableBuilder, type TermTable } from '../../engine/terms';
import { atomicMass, HYDROGEN } from '../../model/elements';
import { DEFAULT_PAIR_SCALE } from '../force-field/atom-types';
import type { ForceField } from '../force-field/force-field';
import { genericLennardJones } from './lennard-jones';
import { residueOf, type Topology } from './topology';

/** nm. Force fields give arbitrary sizes, 0 or 1, to atoms with no depth; the engine divides by them. */
const SIZE_WITHOUT_DEPTH = 0.1;
/** Daltons that repartitioning leaves on a heavy atom, which matters for methane and ammonium. */
const LIGHTEST_HEAVY_ATOM = 2;

export function isWater(topology: Topology, particle: number): boolean {
  return topology.model.residueKind[residueOf(topology, particle)] === 'water';
}

function hydrogensOn({ neighbours, element }: Topology, particle: number): number[] {
  return element[particle] === HYDROGEN ? [] : neighbours[particle].filter((other) => element[other] === HYDROGEN);
}

/** Moves mass from heavy atoms to their hydrogens. Rigid water gains nothing from that, and is left alone. */
export function repartition(topology: Topology, mass: Float64Array, hydrogenMass: number, rigidWater: boolean): void {
  for (let heavy = 0; heavy < mass.length; heavy++) {
    const hydrogens = rigidWater && isWater(topology, heavy) ? [] : hydrogensOn(topology, heavy);
    const gain = Math.min(hydrogenMass - atomicMass(HYDROGEN), (mass[heavy] - LIGHTEST_HEAVY_ATOM) / hydrogens.length);
    for (const hydrogen of hydrogens) {
      mass[hydrogen] += gain;
      mass[heavy] -= gain;
    }
  }
}

export function particlesOf(topology: Topology, { types }: ForceField): Particles {
  const { atoms, element, type, fixed, model } = topology;
  const sigma = new Float64Array(atoms.length);
  const epsilon = new Float64Array(atoms.length);
  type.forEach((atomType, particle) => {
    const [size, depth] = atomType < 0 ? genericLennardJones(topology, particle) : types[atomType].nonbonded;
    sigma[particle] = size > 0 && depth > 0 ? size : depth > 0 ? Number.EPSILON : SIZE_WITHOUT_DEPTH;
    epsilon[particle] = depth;
  });
  const mass = Float64Array.from(element, atomicMass);
  const charge = Float64Array.from(atoms, (atom) => model.parameters.charge[atom]);
  return { count: atoms.length, mass, charge, sigma, epsilon, fixed };
}

/** Pairs up to three bonds apart are excluded, and those exactly three apart come back scaled. */
export function closePairs(
  { neighbours, type, fixed }: Topology,
  { charge, sigma, epsilon }: Particles,
  { types }: ForceField,
): { exclusions: Uint32Array; scaledPair: TermTable } {
  const exclusions: number[] = [];
  const scaledPair = new TermTableBuilder('scaledPair');
  const reachedFrom = new Int32Array(neighbours.length).fill(-1);
  const scaleOf = (particle: number): typeof DEFAULT_PAIR_SCALE =>
    type[particle] < 0 ? DEFAULT_PAIR_SCALE : types[type[particle]].pairScale;
  const addScaled = (i: number, j: number): void => {
    const [first, second] = [scaleOf(i), scaleOf(j)];
    scaledPair.add([i, j], {
      chargeProduct: 0.5 * (first.coulomb + second.coulomb) * charge[i] * charge[j],
      sigma: 0.5 * (sigma[i] + sigma[j]),
      epsilon: 0.5 * (first.lennardJones + second.lennardJones) * Math.sqrt(epsilon[i] * epsilon[j]),
    });
  };
  for (let i = 0; i < neighbours.length; i++) {
    reachedFrom[i] = i;
    let shell = [i];
    for (let bondsApart = 1; bondsApart <= 3; bondsApart++) {
      const next: number[] = [];
      for (const inner of shell) {
        for (const j of neighbours[inner]) {
          if (reachedFrom[j] === i) continue;
          reachedFrom[j] = i;
          next.push(j);
          if (j < i) continue;
          exclusions.push(i, j);
          if (bondsApart === 3 && !(fixed[i] && fixed[j])) addScaled(i, j);
        }
      }
      shell = next;
    }
  }
  return { exclusions: Uint32Array.from(exclusions), scaledPair: scaledPair.finish() };
}
