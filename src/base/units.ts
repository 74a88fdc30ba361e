// The engine works in nm, ps, kJ/mol and radians; everything that a user sees is in Å and degrees.

export const NM_PER_ANGSTROM = 0.1;
export const ANGSTROMS_PER_NM = 10;
export const RADIANS_PER_DEGREE = Math.PI / 180;
export const DEGREES_PER_RADIAN = 180 / Math.PI;
export const PS_PER_FS = 0.001;

/** A B-factor, for each Å² of mean square displacement. */
export const B_PER_U = 8 * Math.PI ** 2;

/** kJ/mol/K */
export const BOLTZMANN = 0.008314462618;
/** kJ·nm/mol/e² */
export const COULOMB_CONSTANT = 138.935457644;

export const KILOJOULES_PER_KILOCALORIE = 4.184;
