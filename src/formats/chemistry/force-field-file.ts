// What a force-field file says, as plain data. Units are nm, radians, kJ/mol and elementary charges.
import { decodeText } from '../text';

export interface AtomTypeEntry {
  readonly name: string;
  readonly className: string;
  /** Atomic number; 0 for a site that is no atom. */
  readonly element: number;
}

export interface TemplateEntry {
  readonly name: string;
  /** As in OpenMM, an atom's own charge counts only if its type has none. */
  readonly atoms: readonly { readonly name: string; readonly type: string; readonly charge?: number }[];
  /** Two indices into `atoms` a bond. */
  readonly bonds: readonly number[];
  /** The atoms that bond to another residue. */
  readonly external: readonly number[];
}

/** How the atoms of an improper torsion are put in order. */
export const IMPROPER_ORDERINGS = ['default', 'amber', 'charmm', 'smirnoff'] as const;
export type ImproperOrdering = (typeof IMPROPER_ORDERINGS)[number];

/** Parameters for the atoms that `selectors` pick: "=" and a type, "." and a class, or "" for any atom. */
export interface RuleEntry {
  readonly selectors: readonly string[];
  readonly values: readonly number[];
  readonly ordering?: ImproperOrdering;
}

export interface RuleEntries {
  /** Length and stiffness. */
  readonly bond: readonly RuleEntry[];
  /** Angle and stiffness. */
  readonly angle: readonly RuleEntry[];
  /** Periodicity, phase and barrier, repeated for each cosine. */
  readonly proper: readonly RuleEntry[];
  /** As `proper`. The first selector is the central atom. */
  readonly improper: readonly RuleEntry[];
  /** An index into `cmapGrids`. */
  readonly cmap: readonly RuleEntry[];
  /** Sigma, epsilon and, unless templates give it, charge. */
  readonly nonbonded: readonly RuleEntry[];
}

export interface ForceFieldFile {
  readonly fileName: string;
  readonly types: readonly AtomTypeEntry[];
  readonly templates: readonly TemplateEntry[];
  readonly rules: RuleEntries;
  /** Square grids of energies from 0 to 2π, with the first torsion varying fastest. */
  readonly cmapGrids: readonly (readonly number[])[];
  /** The share of each interaction that a 1–4 pair keeps. Absent if the file has no nonbonded section. */
  readonly pairScale?: { readonly coulomb: number; readonly lennardJones: number };
  /** What the file holds that is not used, in sentences for the user. */
  readonly warnings: readonly string[];
}

export function looksLikeForceField(head: Uint8Array): boolean {
  const text = decodeText(head);
  return /^\s*</.test(text) && /<ForceField[\s>]/.test(text);
}
