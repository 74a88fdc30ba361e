// Atom records as a file spells them, in a form that PDB and mmCIF share.
import type { Vec3 } from '../../math/vec3';

export interface ResidueAddress {
  readonly chain: string;
  readonly residueNumber: number;
  readonly insertionCode: string;
  readonly residueName: string;
}

export interface Site extends ResidueAddress {
  /** The record's place among those of the file that was read, or −1 for a new atom. */
  readonly row: number;
  readonly model: number;
  readonly serial: string;
  readonly hetero: boolean;
  readonly name: string;
  readonly altLoc: string;
  readonly segment: string;
  /** Å */
  readonly position: Vec3;
  readonly occupancy: number;
  /** Å² */
  readonly bFactor: number;
  /** In upper case; D for deuterium, and '' where the file gives none. */
  readonly symbol: string;
  readonly charge: number;
  /** Counts the TER records before the atom, or the changes of `label_asym_id`. */
  readonly part: number;
  /** U11, U22, U33, U12, U13 and U23 in Å². */
  readonly anisotropy?: readonly number[];
}

/** Å. Ten micrometres: far beyond any model, so a larger coordinate is a fault. */
export const MAX_COORDINATE = 100_000;
export const MAX_ATOM_RECORDS = 5_000_000;

const DECIMAL = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?\s*$/;

/** NaN unless the whole text is a decimal number. */
export function decimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Why the text is no coordinate, or undefined if it is one. `axis` is 0 for x. */
export function coordinateFault(text: string, axis: number): string | undefined {
  const value = decimal(text);
  if (Math.abs(value) <= MAX_COORDINATE) return undefined;
  const fault = Number.isNaN(value) ? 'is not a number' : `is beyond ${MAX_COORDINATE} Å`;
  return `the ${'xyz'[axis]} coordinate '${text.trim()}' ${fault}`;
}

export function addressKey({ chain, residueNumber, insertionCode }: Omit<ResidueAddress, 'residueName'>): string {
  return `${chain}\t${residueNumber}\t${insertionCode}`;
}

export function sameAddress(a: Site, b: Site): boolean {
  return (
    a.residueNumber === b.residueNumber &&
    a.insertionCode === b.insertionCode &&
    a.chain === b.chain &&
    a.segment === b.segment &&
    a.model === b.model
  );
}

/** "B 301 HEM FE" */
export function siteLabel(site: Site): string {
  return `${site.chain} ${site.residueNumber}${site.insertionCode} ${site.residueName} ${site.name}`.trim();
}
