// What a residue is, going by its name and, where names mislead, by its atoms.
import { distance, pointAt } from '../math/vec3';
import { HYDROGEN } from './elements';
import type { Structure } from './structure';

export type ResidueKind = 'protein' | 'nucleic' | 'water' | 'ion' | 'ligand';

export const isPolymer = (kind: ResidueKind | undefined): kind is 'protein' | 'nucleic' =>
  kind === 'protein' || kind === 'nucleic';

/** From lists of names by value to a value by name. */
function byName(lists: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(Object.entries(lists).flatMap(([value, names]) => names.split(' ').map((name) => [name, value])));
}

/** The standard residue comes first, and its D form and common modifications follow. */
// prettier-ignore
const AMINO_ACID_CODES = byName({
  A: 'ALA DAL AIB', R: 'ARG DAR', N: 'ASN DSG', D: 'ASP DAS', C: 'CYS DCY CSO CSD CME OCS CSX', Q: 'GLN DGN PCA',
  E: 'GLU DGL CGU', G: 'GLY SAR', H: 'HIS DHI', I: 'ILE DIL', L: 'LEU DLE', K: 'LYS DLY MLY M3L ALY KCX LLP',
  M: 'MET MED MSE FME', F: 'PHE DPN', P: 'PRO DPR HYP', S: 'SER DSN SEP', T: 'THR DTH TPO', W: 'TRP DTR',
  Y: 'TYR DTY PTR TYS', V: 'VAL DVA', U: 'SEC', O: 'PYL', B: 'ASX', Z: 'GLX', X: 'UNK',
});
// prettier-ignore
const NUCLEOTIDE_CODES = byName({
  A: 'A DA 1MA', C: 'C DC 5MC OMC 5CM', G: 'G DG 2MG 7MG M2G OMG', U: 'U DU PSU H2U 5MU', T: 'DT', I: 'I DI', N: 'N DN',
});

/** The names that Amber, CHARMM and GROMACS give to protonation states, caps and water models. */
// prettier-ignore
const ALIASES = byName({
  HIS: 'HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH HISP HIS1', CYS: 'CYX CYM CYS2 CYSH', ASP: 'ASH ASPH ASPP',
  GLU: 'GLH GLUH GLUP', LYS: 'LYN LSN LYSH LYSN', ARG: 'ARN ARGN', NH2: 'NHE', DT: 'T',
  HOH: 'WAT SOL H2O DOD D2O TIP TIP3 TIP4 TIP5 TP3 TP4 TP5 T3P T4P T4E T5P SPC SPCE',
});
// prettier-ignore
const ION_ALIASES = byName({
  NA: 'SOD NA+', K: 'POT K+', CL: 'CLA CL-', CA: 'CAL CA2 CA2+', MG: 'MG2 MG2+', ZN: 'ZN2 ZN2+', CS: 'CES CS+',
  LI: 'LIT LI+', RB: 'RUB RB+', BA: 'BAR', CD: 'CD2', BR: 'BR-', F: 'F-', IOD: 'I-',
});
const CHARMM_BASES = byName({ A: 'ADE', C: 'CYT', G: 'GUA', T: 'THY', U: 'URA URI' });

/** Å. Generous, so that a strained model still counts as joined. */
const MAX_BACKBONE_BOND = 2.2;

function nucleotideName(name: string, atomNames?: readonly string[]): string | undefined {
  const has = (pattern: RegExp): boolean | undefined => atomNames?.some((atom) => pattern.test(atom));
  // With no sugar or phosphate, names such as ADE and A3 are ligands of the wwPDB.
  if (has(/^(C[14]['*]|P)$/) === false) return undefined;
  const amber = /^(?:R?([ACGU])|(D[ACGT]))[35N]?$/.exec(name);
  if (amber) return amber[1] ?? amber[2];
  const base = CHARMM_BASES.get(name);
  const deoxy = base === 'T' || (has(/^C2['*]$/) && !has(/^O2['*]$/));
  return base && deoxy ? `D${base}` : base;
}

/**
 * The wwPDB's name for a residue that a simulation program has named. Other names come back in upper case.
 * `atomNames` settle the names with two meanings: CLA is chloride or chlorophyll, and ADE is DNA, RNA or adenine.
 */
export function standardResidueName(name: string, atomNames?: readonly string[]): string {
  const upper = name.toUpperCase();
  const lone = atomNames ? atomNames.length === 1 : upper !== 'CLA';
  const ion = lone ? ION_ALIASES.get(upper) : undefined;
  if (ion) return ion;
  // Homoserine, phosphohistidine and a sugar share their names with aliases.
  if (upper === 'HSE' && atomNames?.includes('C3')) return upper;
  if (upper === 'HIP' && atomNames?.includes('P')) return upper;
  if (upper === 'SOL' && atomNames?.includes('C1')) return upper;
  const alias = ALIASES.get(upper) ?? nucleotideName(upper, atomNames);
  if (alias) return alias;
  // Amber's libraries put N or C before the name of a terminal residue.
  const inner = /^[NC]...$/.test(upper) ? (ALIASES.get(upper.slice(1)) ?? upper.slice(1)) : '';
  return AMINO_ACID_CODES.has(inner) ? inner : upper;
}

/** A modified residue has its parent's letter, and one that is not known has X. */
export function oneLetterCode(name: string): string {
  const standard = standardResidueName(name);
  return AMINO_ACID_CODES.get(standard) ?? NUCLEOTIDE_CODES.get(standard) ?? 'X';
}

/** What the name alone tells, if anything. */
export function kindFromName(name: string, atomNames?: readonly string[]): ResidueKind | undefined {
  const standard = standardResidueName(name, atomNames);
  if (standard === 'HOH') return 'water';
  if (AMINO_ACID_CODES.has(standard)) return 'protein';
  return NUCLEOTIDE_CODES.has(standard) ? 'nucleic' : undefined;
}

function findAtom({ atoms, residues }: Structure, residue: number, names: readonly string[]): number {
  for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
    if (names.includes(atoms.name[atom])) return atom;
  }
  return -1;
}

/** Whether a backbone bond, from an atom in `tails` to one in `heads`, joins the residue to a neighbour. */
function isJoined(structure: Structure, residue: number, tails: string[], heads: string[]): boolean {
  const { residues, positions } = structure;
  const bonded = (before: number, after: number): boolean => {
    if (residues.chain[before] !== residues.chain[after]) return false;
    const [tail, head] = [findAtom(structure, before, tails), findAtom(structure, after, heads)];
    return tail >= 0 && head >= 0 && distance(pointAt(positions, tail), pointAt(positions, head)) < MAX_BACKBONE_BOND;
  };
  // The second neighbour counts too, as the first may be an alternative for the same position.
  return [1, 2].some((step) => bonded(residue - step, residue) || bonded(residue, residue + step));
}

function residueKind(structure: Structure, residue: number): ResidueKind {
  const { atoms, residues } = structure;
  const first = residues.firstAtom[residue];
  const names = atoms.name.slice(first, residues.firstAtom[residue + 1]);
  const named = kindFromName(residues.name[residue], names);
  const isTrace = names.length === 1 && (names[0] === 'CA' || names[0] === 'P');
  if (named && (named === 'water' || !residues.hetero[residue] || isTrace)) return named;
  // The chromophores of fluorescent proteins join the chain by N1 and C3.
  const [tails, heads] = names.includes('CA1') && names.includes('CA3') ? [['C3'], ['N1']] : [[], []];
  if (isJoined(structure, residue, ['C', ...tails], ['N', ...heads])) return 'protein';
  if (isJoined(structure, residue, ["O3'"], ['P'])) return 'nucleic';
  const heavy = new Set(names.filter((_, k) => atoms.element[first + k] !== HYDROGEN));
  const isKnownLoneAtom = heavy.size === 1 && names.every((name) => heavy.has(name)) && atoms.element[first] !== 0;
  return isKnownLoneAtom ? 'ion' : 'ligand';
}

/** One kind a residue. A residue of any name is protein or nucleic if a backbone bond joins it to its chain. */
export function classifyResidues(structure: Structure): ResidueKind[] {
  return Array.from({ length: structure.residues.count }, (_, residue) => residueKind(structure, residue));
}
