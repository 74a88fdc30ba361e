// Lennard-Jones parameters for atoms that no template covers, by element and surroundings as in Amber.
import { KILOJOULES_PER_KILOCALORIE } from '../../base/units';
import { CARBON, elementSymbol, HYDROGEN, isMetal, NITROGEN, OXYGEN } from '../../model/elements';
import type { Topology } from './topology';

/** Half the distance of lowest energy in Å, and the depth in kcal/mol, as Amber states them. */
type Well = readonly [radius: number, depth: number];

// prettier-ignore
const BY_ELEMENT: Readonly<Partial<Record<string, Well>>> = {
  N: [1.824, 0.17], S: [2.0, 0.25], P: [2.1, 0.2], F: [1.75, 0.061], Cl: [1.948, 0.265], Br: [2.02, 0.42],
  I: [2.15, 0.5], Se: [2.1, 0.29], Si: [2.15, 0.4], As: [2.1, 0.31], Te: [2.24, 0.4], B: [2.04, 0.1],
  He: [1.48, 0.02], Ne: [1.55, 0.07], Ar: [1.91, 0.24], Kr: [2.04, 0.33], Xe: [2.28, 0.44],
};
const METAL: Well = [1.35, 0.02];
const SATURATED_CARBON: Well = [1.908, 0.1094];
const OTHER_CARBON: Well = [1.908, 0.086];
const TERMINAL_OXYGEN: Well = [1.6612, 0.21];
const HYDROXYL_OXYGEN: Well = [1.721, 0.2104];
const ETHER_OXYGEN: Well = [1.6837, 0.17];
/** Amber gives hydroxyl hydrogen no size, which lets it fall onto a nearby anion; this is its amide hydrogen. */
const POLAR_HYDROGEN: Well = [0.6, 0.0157];

function hydrogenWell({ neighbours, element }: Topology, particle: number): Well {
  const parent = neighbours[particle].at(0);
  if (parent === undefined || element[parent] !== CARBON) return POLAR_HYDROGEN;
  const withdrawing = neighbours[parent].filter((other) => [NITROGEN, OXYGEN].includes(element[other])).length;
  return neighbours[parent].length === 4 ? [1.487 - 0.1 * withdrawing, 0.0157] : [1.459 - 0.05 * withdrawing, 0.015];
}

function wellOf(topology: Topology, particle: number): Well {
  const element = topology.element[particle];
  const around = topology.neighbours[particle];
  if (element === HYDROGEN) return hydrogenWell(topology, particle);
  if (element === CARBON) return around.length === 4 ? SATURATED_CARBON : OTHER_CARBON;
  if (element === OXYGEN) {
    if (around.some((other) => topology.element[other] === HYDROGEN)) return HYDROXYL_OXYGEN;
    return around.length < 2 ? TERMINAL_OXYGEN : ETHER_OXYGEN;
  }
  return isMetal(element) ? METAL : (BY_ELEMENT[elementSymbol(element)] ?? SATURATED_CARBON);
}

/** Sigma in nm and epsilon in kJ/mol. */
export function genericLennardJones(topology: Topology, particle: number): [number, number] {
  const [radius, depth] = wellOf(topology, particle);
  return [(0.2 * radius) / 2 ** (1 / 6), KILOJOULES_PER_KILOCALORIE * depth];
}
