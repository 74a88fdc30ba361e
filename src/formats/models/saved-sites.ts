// The atom records to save: a structure's atoms, with what their source knows about them and they do not.
import { UserError } from '../../base/errors';
import { B_PER_U } from '../../base/units';
import { distance, pointAt, type Vec3 } from '../../math/vec3';
import { elementSymbol } from '../../model/elements';
import { atomLabel } from '../../model/labels';
import { classifyResidues, isPolymer, type ResidueKind } from '../../model/residue-names';
import type { Structure } from '../../model/structure';
import type { Dialect } from './atom-dialects';
import type { BuiltStructure } from './build-structure';
import { MAX_COORDINATE, type Site } from './sites';
import { dialectNames } from './standard-names';

export interface SavedSite extends Site {
  /** Indices in the structure that the site was made from. */
  readonly atom: number;
  readonly residue: number;
  readonly run: number;
  readonly kind: ResidueKind;
  /** The record as it was read. */
  readonly original?: Site;
}

/** One model of the source, and the structure that reading made of it. */
export interface Origin {
  readonly sites: readonly Site[];
  readonly built: BuiltStructure;
  /** Whether it is being saved in its own format, where a chain that had no id goes back to having none. */
  readonly keepsBlankChains: boolean;
}

export interface SiteOptions {
  /** Saves the atoms that preparation added too. */
  readonly addedAtoms?: boolean;
  /** Spells the atoms of standard residues in this way, and not as the file did. */
  readonly dialect?: Dialect;
}

interface Match {
  readonly site: Site;
  readonly built: BuiltStructure;
  /** Its index in the structure as it was read. */
  readonly atom: number;
}

/** Å. An atom that has only been to other units and back has not moved. */
const ROUNDING_NOISE = 1e-6;

export function isPolymerSite({ kind }: Pick<SavedSite, 'kind'>): boolean {
  return isPolymer(kind);
}

export function hasMoved({ position, original }: SavedSite): boolean {
  return !original || position.some((value, axis) => value !== original.position[axis]);
}

function checkNumbers(structure: Structure, atom: number): void {
  const { occupancy, bFactor } = structure.atoms;
  const values = [...pointAt(structure.positions, atom), occupancy[atom], bFactor[atom]];
  const index = values.findIndex((value, k) => !(Math.abs(value) <= (k < 3 ? MAX_COORDINATE : 1e15)));
  if (index < 0) return;
  const what = ['x coordinate', 'y coordinate', 'z coordinate', 'occupancy', 'B-factor'][index];
  throw new UserError(`The model cannot be saved: the ${what} of ${atomLabel(structure, atom)} is ${values[index]}.`);
}

function findMatch(row: number, origin?: Origin): Match | undefined {
  const atom = origin?.built.atomOfRow[row] ?? -1;
  return origin && atom >= 0 ? { site: origin.sites[row], built: origin.built, atom } : undefined;
}

/** New atoms follow the file's dialect. Should that give two atoms one name, the residue keeps its wwPDB names. */
function savedNames(
  residueName: string,
  names: readonly string[],
  matches: readonly (Match | undefined)[],
  dialect: Dialect,
): readonly string[] {
  const own = matches.map((match, k) =>
    match?.built.structure.atoms.name[match.atom] === names[k] ? match.site.name : '',
  );
  const spelt = own.includes('') ? dialectNames(dialect, residueName, names) : own;
  const saved = own.map((name, k) => name || spelt[k]);
  return new Set(saved).size < new Set(names).size ? names : saved;
}

function savedChain(id: string, match: Match | undefined, origin?: Origin): string {
  if (!match || !origin?.keepsBlankChains) return id;
  const { atoms, residues, chains } = match.built.structure;
  return chains.id[residues.chain[atoms.residue[match.atom]]] === id ? match.site.chain : id;
}

function savedSymbol(element: number, match?: Match): string {
  const isUnchanged = match?.built.structure.atoms.element[match.atom] === element;
  return isUnchanged ? match.built.symbols[match.atom] : elementSymbol(element).toUpperCase();
}

function savedPosition(position: Vec3, original?: Site): Vec3 {
  return original && distance(position, original.position) < ROUNDING_NOISE ? original.position : position;
}

/** With a new B-factor an ellipsoid keeps its shape, and takes the size that agrees with it. */
function savedAnisotropy(bFactor: number, original?: Site): Site['anisotropy'] {
  if (!original?.anisotropy || original.bFactor === bFactor) return original?.anisotropy;
  const [xx, yy, zz] = original.anisotropy;
  const equivalent = (B_PER_U * (xx + yy + zz)) / 3;
  return equivalent > 0 && bFactor > 0 ? original.anisotropy.map((u) => (u * bFactor) / equivalent) : undefined;
}

function savedHetero(hetero: number, match?: Match): boolean {
  if (!match) return hetero === 1;
  const { atoms, residues } = match.built.structure;
  return residues.hetero[atoms.residue[match.atom]] === hetero ? match.site.hetero : hetero === 1;
}

/** Puts back the atoms that reading moved to join their residues. A new atom stays after the one before it. */
function inFileOrder(sites: SavedSite[], origin?: Origin): SavedSite[] {
  const wasRegrouped = origin?.built.structure.atoms.sourceRow.some((row, k, rows) => k > 0 && row < rows[k - 1]);
  if (!wasRegrouped) return sites;
  let last = -1;
  const keyed = sites.map((site) => ({ site, key: site.row < 0 ? last : (last = site.row) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ site }) => site);
}

export function savedSites(structure: Structure, options: SiteOptions, origin?: Origin): SavedSite[] {
  const { atoms, residues, chains } = structure;
  const kinds = classifyResidues(structure);
  const model = origin?.sites[origin.built.structure.atoms.sourceRow[0]].model ?? 1;
  const sites: SavedSite[] = [];
  // The nearest atom of the source, from which a new one takes its segment.
  let neighbour: Match | undefined;
  const firstOfRun = (run: number): Match | undefined => {
    const rows = atoms.sourceRow.subarray(
      residues.firstAtom[chains.firstResidue[run]],
      residues.firstAtom[chains.firstResidue[run + 1]],
    );
    return findMatch(rows.find((row) => row >= 0) ?? -1, origin);
  };
  let part = 0;
  for (let residue = 0; residue < residues.count; residue++) {
    const members: number[] = [];
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
      if (options.addedAtoms || !atoms.added[atom]) members.push(atom);
    }
    const [run, residueName] = [residues.chain[residue], residues.name[residue]];
    const matches = members.map((atom) => findMatch(atoms.sourceRow[atom], origin));
    const startsRun = chains.firstResidue[run] === residue;
    const nearest = matches.find(Boolean) ?? (startsRun ? firstOfRun(run) : undefined);
    neighbour = nearest ?? neighbour;
    // A new ligand or water comes after the TER of the polymer before it.
    const endsPolymer =
      sites.length > 0 && isPolymerSite(sites[sites.length - 1]) && !isPolymerSite({ kind: kinds[residue] });
    part = nearest?.site.part ?? part + Number(endsPolymer);
    const standard = members.map((atom) => atoms.name[atom]);
    const names = options.dialect
      ? savedNames(residueName, standard, new Array<undefined>(members.length).fill(undefined), options.dialect)
      : savedNames(residueName, standard, matches, origin?.built.dialect ?? 'wwpdb');
    const chain = savedChain(chains.id[run], neighbour, origin);
    members.forEach((atom, k) => {
      checkNumbers(structure, atom);
      const original = matches[k]?.site;
      sites.push({
        row: original?.row ?? -1,
        model,
        serial: original?.serial ?? '',
        hetero: savedHetero(residues.hetero[residue], matches[k]),
        name: names[k],
        altLoc: atoms.altLoc[atom],
        residueName,
        chain,
        residueNumber: residues.number[residue],
        insertionCode: residues.insertionCode[residue],
        segment: (original ?? neighbour?.site)?.segment ?? '',
        position: savedPosition(pointAt(structure.positions, atom), original),
        occupancy: atoms.occupancy[atom],
        bFactor: atoms.bFactor[atom],
        symbol: savedSymbol(atoms.element[atom], matches[k]),
        charge: atoms.formalCharge[atom],
        part: original?.part ?? part,
        anisotropy: savedAnisotropy(atoms.bFactor[atom], original),
        atom,
        residue,
        run,
        kind: kinds[residue],
        original,
      });
    });
  }
  if (sites.length === 0) throw new UserError('The model cannot be saved: it has no atoms.');
  return inFileOrder(sites, origin);
}
