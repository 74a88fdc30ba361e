// The figures of Mioduszewski and Cieplak's one-bead model (Phys. Chem. Chem. Phys., 2018), in the engine's units.
import { BOLTZMANN, KILOJOULES_PER_KILOCALORIE, NM_PER_ANGSTROM } from '../../base/units';
import type { BeadKind, ContactRules } from '../../engine/beads/beads';

/** The model's unit of energy in kJ/mol, which is 1.5 kcal/mol. */
export const EPSILON = 1.5 * KILOJOULES_PER_KILOCALORIE;
/** Daltons: an average amino acid. */
export const BEAD_MASS = 110;
/** The model's unit of time, as the ps in which ε moves a bead over 5 Å. Solvent would make it about a nanosecond. */
const TAU = 0.5 * Math.sqrt(BEAD_MASS / EPSILON);

/** ps. It is twice the published step, which the middle scheme allows. */
export const TIME_STEP = 0.01 * TAU;
/** 1/ps */
export const FRICTION = 2 / TAU;
/** Kelvin, at which the model's chains behave as real ones do in a room. */
export const ROOM_TEMPERATURE = (0.35 * EPSILON) / BOLTZMANN;
/** kJ/mol/nm², for an energy of 100 ε per Å² of stretch. */
export const CHAIN_STIFFNESS = (200 * EPSILON) / NM_PER_ANGSTROM ** 2;
/** nm */
export const REPULSION_RANGE = 0.5;
export const SCREENING = { debyeLength: 1.5, permittivity: 80 };

/**
 * Each side chain's letter and nature; its slots in all, for hydrophobic partners and for polar ones, which include the
 * charged; and the Å at which its energy is least with each side chain down to itself.
 */
// prettier-ignore
const SIDE_CHAINS: readonly (readonly [string, BeadKind['nature'], number, number, number, readonly number[]])[] = [
  ['A', 'hydrophobic', 4, 1, 1, [6.42]],
  ['C', 'hydrophobic', 5, 2, 2, [6.97, 7.56]],
  ['D', 'polar', 2, 0, 2, [6.73, 7.18, 7.4]],
  ['E', 'polar', 2, 0, 2, [7.04, 7.45, 7.81, 8.38]],
  ['F', 'hydrophobic', 7, 4, 2, [8.17, 8.5, 8.51, 8.75, 9.73]],
  ['H', 'polar', 4, 0, 2, [7.5, 8.17, 8.5, 8.84, 8.98, 8.83]],
  ['I', 'hydrophobic', 7, 4, 2, [7.45, 7.95, 7.65, 7.97, 9.11, 8.37, 8.53]],
  ['K', 'polar', 3, 0, 2, [7.26, 7.83, 8.59, 8.9, 8.79, 8.58, 8.16, 8.93]],
  ['L', 'hydrophobic', 7, 4, 2, [7.65, 8.07, 7.86, 8.2, 9.34, 8.57, 8.77, 8.39, 8.93]],
  ['M', 'hydrophobic', 7, 1, 1, [7.91, 8.29, 8.15, 8.61, 9.55, 8.93, 8.95, 8.8, 9.14, 9.29]],
  ['N', 'polar', 3, 0, 2, [7.02, 7.49, 7.5, 8, 8.65, 8.36, 7.96, 8.11, 8.14, 8.49, 7.74]],
  ['Q', 'polar', 3, 0, 2, [7.39, 7.72, 8.15, 8.41, 8.95, 8.64, 8.24, 8.69, 8.44, 8.84, 8.19, 8.63]],
  ['R', 'polar', 4, 0, 2, [7.99, 8.24, 9.12, 9.52, 9.26, 9.23, 8.76, 9.49, 8.98, 9.27, 8.87, 9.26, 10.02]],
  ['S', 'polar', 2, 0, 2, [6.53, 6.97, 6.99, 7.41, 8.24, 7.88, 7.52, 7.73, 7.68, 7.94, 7.18, 7.64, 8.27, 6.65]],
  ['T', 'polar', 3, 0, 2, [6.94, 7.4, 7.19, 7.51, 8.58, 7.98, 7.93, 7.79, 8.12, 8.33, 7.46, 7.77, 8.5, 6.97, 7.3]],
  ['V', 'hydrophobic', 6, 4, 1, [7.06, 7.56, 7.22, 7.5, 8.69, 7.92, 8.06, 7.69, 8.29, 8.48, 7.54, 7.81, 8.31, 7.17, 7.54, 7.65]],
  ['W', 'hydrophobic', 8, 4, 3, [8.65, 8.95, 9.1, 9.48, 10.17, 9.66, 9.57, 9.21, 9.79, 10.02, 9.11, 9.58, 9.82, 8.75, 9.14, 9.22, 10.85]],
  ['Y', 'hydrophobic', 7, 2, 2, [8.02, 8.26, 9.35, 9.48, 9.56, 9.38, 8.78, 9.04, 9.02, 9.28, 8.96, 9.27, 9.51, 8.36, 8.58, 8.39, 10.08, 9.34]],
];

const NO_SIDE_CHAIN = { nature: 'none', side: 0, hydrophobic: 0, polar: 0, sideMinima: [] } as const;

const KINDS: readonly BeadKind[] = [
  ...SIDE_CHAINS.map(([, nature, side, hydrophobic, polar, own], kind) => ({
    nature,
    backbone: 2,
    side,
    hydrophobic,
    polar,
    sideMinima: SIDE_CHAINS.map(([, , , , , others], other) => NM_PER_ANGSTROM * (own.at(other) ?? others[kind])),
  })),
  { ...NO_SIDE_CHAIN, backbone: 1 },
  { ...NO_SIDE_CHAIN, backbone: 2 },
];

/** By one-letter code. Glycine and any unknown residue have a backbone alone, and proline has half of one. */
export function beadKind(letter: string): number {
  const kind = SIDE_CHAINS.findIndex(([own]) => own === letter);
  return kind >= 0 ? kind : SIDE_CHAINS.length + Number(letter !== 'P');
}

export const CONTACT_RULES: Omit<ContactRules, 'kindOf' | 'previous' | 'next'> = {
  kinds: KINDS,
  backboneMinimum: 0.5,
  mixedMinimum: 0.68,
  depth: EPSILON,
  rampTime: 10 * TAU,
  // 1.3 times the σ of the Lennard-Jones form.
  breakRatio: 1.3 * 2 ** (-1 / 6),
};
