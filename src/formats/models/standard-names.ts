// Works out which dialect a file's atom names are in, and gives their wwPDB version 3 equivalents.
import { groupBy } from '../../base/group-by';
import { cross, dot, subtract } from '../../math/vec3';
import { standardResidueName } from '../../model/residue-names';
import { DISTINCT_DIALECTS, hasDialects, methyleneStems, spellings, type Dialect } from './atom-dialects';
import type { Site } from './sites';

/** Residues of one name with the same atom names, which are translated once for all. */
interface Pattern {
  readonly residue: string;
  readonly names: readonly string[];
  readonly members: readonly (readonly Site[])[];
}

/** Spellings met outside any one dialect, with the names that they may stand for in order of preference. */
// prettier-ignore
const STRAYS = new Map(Object.entries({
  HN: 'H', HT1: 'H1', HT2: 'H2', HT3: 'H3', HN1: 'H1', HN2: 'H2', HN3: 'H3', H1: 'HN1', H2: 'HN2', OT1: 'O', OT2: 'OXT',
  OT: 'OXT', OC1: 'O', OC2: 'OXT', O1: 'O', O2: 'OXT', OCT1: 'O', OCT2: 'OXT', CD: 'CD1', HG1: 'HG', SED: 'SE', OW: 'O',
  OH2: 'O', HW1: 'H1', HW2: 'H2', O1P: 'OP1', O2P: 'OP2', O3P: 'OP3', C5M: 'C7', C5A: 'C7', H5T: "HO5'", H3T: "HO3'",
  "HO'2": "HO2'", "HO'3": "HO3'", "HO'5": "HO5'", "O1'": "O4'",
}));
const SECOND_CARBOXYL_OXYGEN = /^(OXT|OT2?|OC2|OCT2|O'')$/;

/** Evens out what no dialect depends on, so that 1HB and HB1, or O5* and O5', compare equal. */
function evenedOut(name: string): string {
  return name
    .toUpperCase()
    .replace(/^(\d)(\D.*)$/, '$2$1')
    .replace(/[*`]/g, "'")
    .replace('"', "''");
}

/** Deuterium keeps its own letter in version 3, and is otherwise named as hydrogen is. */
function viaHydrogen(name: string, translate: (name: string) => string | undefined): string | undefined {
  return name.startsWith('D') ? translate(`H${name.slice(1)}`)?.replace('H', 'D') : translate(name);
}

const readings = new Map<string, Map<string, string>>();

function translate({ residue, names }: Pattern, dialect: Dialect): (string | undefined)[] {
  const isLast = names.some((name) => SECOND_CARBOXYL_OXYGEN.test(name));
  const key = `${dialect} ${residue} ${isLast}`;
  const reading =
    readings.get(key) ??
    new Map([...spellings(dialect, residue, isLast)].map(([name, spelling]) => [evenedOut(spelling), name]));
  readings.set(key, reading);
  return names.map((name) => viaHydrogen(evenedOut(name), (even) => reading.get(even)));
}

function recognised(pattern: Pattern, dialect: Dialect): number {
  return translate(pattern, dialect).filter(Boolean).length;
}

/** Best first. An exact spelling counts for a little more than one that had to be evened out. */
function rankDialects(patterns: readonly Pattern[]): Dialect[] {
  const hasOldStyle = patterns.some(({ names }) => names.some((name) => /^\d|\*/.test(name)));
  const score = (dialect: Dialect): number =>
    patterns.reduce((sum, pattern) => sum + pattern.members.length * recognised(pattern, dialect), 0) +
    ((dialect === 'pdb2') === hasOldStyle ? 0.5 : 0);
  const scores = new Map(DISTINCT_DIALECTS.map((dialect) => [dialect, score(dialect)]));
  return DISTINCT_DIALECTS.toSorted((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
}

/** Files that have been through several programs mix dialects, so each residue takes the one that fits it best. */
function patternNames(pattern: Pattern, ranking: readonly Dialect[]): string[] {
  const counts = ranking.map((dialect) => recognised(pattern, dialect));
  const dialect = ranking[counts.indexOf(Math.max(...counts))];
  const translated = translate(pattern, dialect);
  const known = spellings('wwpdb', pattern.residue, false);
  const names = pattern.names.map((name, k) => {
    const stray = STRAYS.get(evenedOut(name)) ?? evenedOut(name);
    return translated[k] ?? (known.has(stray) && !translated.includes(stray) ? stray : name);
  });
  // Two atoms must never end up with one name.
  return new Set(names).size < new Set(pattern.names).size ? [...pattern.names] : names;
}

const PATH = ['N', 'CA', 'CB', 'CG', 'CD', 'CE', 'NZ'];

/** The heavy atoms before and after a CH₂ group along the side chain. */
function flankingAtoms(stem: string, residue: string, names: readonly string[]): number[] {
  if (stem === 'HA') return ['N', 'C'].map((name) => names.indexOf(name));
  const step = PATH.indexOf(`C${stem[1]}`);
  const next = residue === 'PRO' && stem === 'HD' ? /^N$/ : new RegExp(`^[CNOS]${PATH[step + 1][1]}1?$|^SE$`);
  return [
    names.indexOf(PATH[step - 1]),
    names.findIndex((name) => next.test(name) && (name !== 'SE' || stem === 'HG')),
  ];
}

/** Programs disagree on which of hydrogens 1 and 2 is which, so the hand of the group decides, as IUPAC has it. */
function orderMethylenes(sites: readonly Site[], residue: string, translated: readonly string[]): readonly string[] {
  let names = translated;
  for (const stem of methyleneStems(residue)) {
    const [second, third] = [`${stem}2`, `${stem}3`];
    const pair = [translated.indexOf(second), translated.indexOf(third)];
    const atoms = [translated.indexOf(`C${stem.slice(1)}`), ...flankingAtoms(stem, residue, translated), ...pair];
    if (atoms.includes(-1) || (sites[pair[0]].name === second && sites[pair[1]].name === third)) continue;
    const [centre, before, after, a, b] = atoms.map((atom) => sites[atom].position);
    if (dot(cross(subtract(before, centre), subtract(after, centre)), subtract(a, b)) > 0) {
      names = names.map((name) => (name === second ? third : name === third ? second : name));
    }
  }
  return names;
}

function residueType(residueName: string, names: readonly string[]): string {
  const residue = standardResidueName(residueName, names);
  // Before version 3, DNA had the residue names that RNA has now.
  const has = (name: string): boolean => names.some((other) => evenedOut(other) === name);
  return /^[ACGU]$/.test(residue) && has("C2'") && !has("O2'") ? `D${residue}` : residue;
}

function findPatterns(residues: readonly (readonly Site[])[]): Pattern[] {
  const groups = groupBy(residues, (sites) => `${sites[0].residueName}\t${sites.map((site) => site.name).join('\t')}`);
  return [...groups.values()].map((members) => {
    const names = members[0].map((site) => site.name);
    return { residue: residueType(members[0][0].residueName, names), names, members };
  });
}

export interface StandardNames {
  readonly dialect: Dialect;
  /** For each residue, the names of its atoms. */
  readonly names: ReadonlyMap<readonly Site[], readonly string[]>;
}

/** Ligands keep their names, which have to match their dictionaries; only an old sugar's stars become primes. */
export function standardNames(residues: readonly (readonly Site[])[]): StandardNames {
  const patterns = findPatterns(residues);
  const ranking = rankDialects(patterns.filter((pattern) => hasDialects(pattern.residue)));
  const names = new Map<readonly Site[], readonly string[]>();
  for (const pattern of patterns) {
    const isOldNucleotide = pattern.names.includes('C1*') && pattern.names.includes('O3*');
    const shared = hasDialects(pattern.residue)
      ? patternNames(pattern, ranking)
      : pattern.names.map((name) => (isOldNucleotide ? name.replace('*', "'") : name));
    const isRenamed = shared.some((name, k) => name !== pattern.names[k]);
    for (const sites of pattern.members) {
      names.set(sites, isRenamed ? orderMethylenes(sites, pattern.residue, shared) : shared);
    }
  }
  return { dialect: ranking[0], names };
}

/** The inverse, for one residue. A name that the dialect has no spelling for stays as it is. */
export function dialectNames(dialect: Dialect, residueName: string, names: readonly string[]): string[] {
  const spelling = spellings(dialect, residueType(residueName, names), names.includes('OXT'));
  return names.map((name) => viaHydrogen(name, (hydrogen) => spelling.get(hydrogen)) ?? name);
}
