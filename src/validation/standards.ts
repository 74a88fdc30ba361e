// The ideal geometry that each residue is held against. It owes nothing to the force field.
import { openLibrary, SHIPPED } from '../chemistry/ligands/library';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Dictionary } from '../formats/chemistry/dictionary';
import { cross, dot, normalize, subtract, type Vec3 } from '../math/vec3';
import { CARBON, isMetal } from '../model/elements';
import { standardResidueName } from '../model/residue-names';
import { mirrorImageOf } from '../model/side-chains';
import { isModelled } from './conformers';

/** The ideal value and its standard deviation, in Å or degrees. */
export type Target = readonly number[];

export interface Centre {
  /** Three atoms that are bonded to it. */
  readonly corners: readonly string[];
  /** Their ideal `chiralVolume`. */
  readonly volume: number;
  /** Two of its branches are alike, so that the other hand is a matter of names. */
  readonly prochiral: boolean;
}

export interface Standard {
  /** By the names of a bond's or an angle's atoms, with spaces between, in both directions. */
  readonly targets: ReadonlyMap<string, Target>;
  readonly centres: ReadonlyMap<string, Centre>;
  /** Good enough to show gross faults, but not to go into an RMSD. */
  readonly rough: boolean;
}

/** Dictionaries' own standard deviations are not read. */
const LIGAND_SIGMA = { bond: 0.02, angle: 3 };
/** The shipped ones take some esters for ethers, for one thing. */
const ROUGH_SIGMA = { bond: 0.06, angle: 5 };
const TETRAHEDRAL_VOLUME = 0.77;
/** Older and simulation programs' names for atoms of standard residues. */
const MODERN_NAMES: Readonly<Record<string, string>> = { O1P: 'OP1', O2P: 'OP2', O3P: 'OP3', C5M: 'C7' };

/** The triple product of the unit vectors from a centre to three corners. */
export function chiralVolume(centre: Vec3, corners: readonly Vec3[]): number {
  const [a, b, c] = corners.map((corner) => normalize(subtract(corner, centre)));
  return dot(a, cross(b, c));
}

export function bothWays(entries: Iterable<readonly [string, Target]>): Map<string, Target> {
  const targets = new Map(entries);
  for (const [key, target] of [...targets]) targets.set(key.split(' ').reverse().join(' '), target);
  return targets;
}

/** Atoms get the same number if their surroundings, however far out, have the same elements and bonds. */
function symmetryClasses({ atoms }: Dictionary, neighbours: readonly number[][]): number[] {
  let classes = atoms.map(({ element, hydrogens }) => 8 * element + (element === CARBON ? hydrogens.length : 0));
  for (let count = 0; new Set(classes).size > count;) {
    count = new Set(classes).size;
    const keys = neighbours.map((around, atom) => [classes[atom], ...around.map((k) => classes[k]).sort()].join());
    const numbers = new Map(keys.map((key, atom) => [key, atom]));
    classes = keys.map((key) => numbers.get(key) ?? 0);
  }
  return classes;
}

function centresOf(dictionary: Dictionary): Map<string, Centre> {
  const { atoms, bonds } = dictionary;
  const neighbours = atoms.map((): number[] => []);
  for (const [a, b] of bonds) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const classes = symmetryClasses(dictionary, neighbours);
  const centres = new Map<string, Centre>();
  atoms.forEach(({ name, element, position }, atom) => {
    const around = neighbours[atom];
    const places = around.slice(0, 3).flatMap((other) => (atoms[other].position ? [atoms[other].position] : []));
    if (element !== CARBON || !position || places.length < 3) return;
    const volume = chiralVolume(position, places);
    const hasLikeBranches = new Set(around.map((other) => classes[other])).size < around.length;
    if (Math.abs(volume) < TETRAHEDRAL_VOLUME / 2 || hasLikeBranches) return;
    centres.set(name, { corners: around.slice(0, 3).map((other) => atoms[other].name), volume, prochiral: false });
  });
  return centres;
}

function fromDictionary(dictionary: Dictionary): Standard {
  const { atoms, bonds, angles } = dictionary;
  const rough = dictionary.origin === SHIPPED;
  const sigmas = rough ? ROUGH_SIGMA : LIGAND_SIGMA;
  const entry = (members: number[], ideal: number | undefined, sigma: number): [string, Target][] =>
    ideal === undefined || members.some((atom) => isMetal(atoms[atom].element))
      ? []
      : [[members.map((atom) => atoms[atom].name).join(' '), [ideal, sigma]]];
  return {
    targets: bothWays([
      ...bonds.flatMap(([a, b, , length]) => entry([a, b], length, sigmas.bond)),
      ...angles.flatMap(([a, b, c, degrees]) => entry([a, b, c], degrees, sigmas.angle)),
    ]),
    centres: centresOf(dictionary),
    rough,
  };
}

interface Tabulated {
  readonly terms: Readonly<Record<string, Target>>;
  readonly centres: Readonly<Record<string, readonly string[]>>;
}

function fromTable(name: string, { terms, centres }: Tabulated, mirrored: boolean): Standard {
  const entries = Object.entries(centres).map(([centre, corners]): [string, Centre] => {
    const prochiral = centre !== 'CA' && (name === 'VAL' || name === 'LEU');
    return [centre, { corners, volume: (mirrored && !prochiral ? -1 : 1) * TETRAHEDRAL_VOLUME, prochiral }];
  });
  return { targets: bothWays(Object.entries(terms)), centres: new Map(entries), rough: false };
}

export interface Standards {
  /** Undefined for a residue with no dictionary, or with atom names that are not its dictionary's. */
  of(residue: number): Standard | undefined;
  /** The atom's name as the standards have it. */
  nameOf(atom: number): string;
}

export async function loadStandards(model: PreparedModel, dictionaries?: readonly Dictionary[]): Promise<Standards> {
  const { atoms, residues } = model.structure;
  const table = new Map<string, Tabulated>(Object.entries((await import('./data/standard-residues.json')).default));
  const hasLigands = model.residueKind.some((kind, r) => kind !== 'water' && !table.has(residues.name[r]));
  const library = hasLigands ? await openLibrary(model.structure, dictionaries) : undefined;
  const made = new Map<string | Dictionary, Standard>();
  const once = (key: string | Dictionary, make: () => Standard): Standard =>
    made.get(key) ?? (made.set(key, make()).get(key) as Standard);

  const find = (residue: number): Standard | undefined => {
    const [first, end] = [residues.firstAtom[residue], residues.firstAtom[residue + 1]];
    const name = standardResidueName(residues.name[residue], atoms.name.slice(first, end));
    const image = mirrorImageOf(name);
    const tabulated = table.get(image ?? name);
    if (tabulated) return once(name, () => fromTable(image ?? name, tabulated, image !== undefined));
    const fits = ({ id, atoms: listed }: Dictionary): boolean => {
      const elements = new Map(listed.map((atom) => [atom.name, atom.element]));
      for (let atom = first; atom < end; atom++) {
        if (isModelled(model, atom) && elements.get(atoms.name[atom]) !== atoms.element[atom]) return false;
      }
      return id !== '';
    };
    // Preparation has checked that the dictionary describes this compound, and not another of the same name.
    const dictionary = model.assumptions[residue].source === 'perceived' ? undefined : library?.(name).find(fits);
    return dictionary && once(dictionary, () => fromDictionary(dictionary));
  };
  const found = new Map<number, Standard | undefined>();
  const of = (residue: number): Standard | undefined =>
    found.has(residue) ? found.get(residue) : found.set(residue, find(residue)).get(residue);
  const nameOf = (atom: number): string => {
    const [name, residue] = [atoms.name[atom], atoms.residue[atom]];
    if (name === 'CD' && residues.name[residue] === 'ILE') return 'CD1';
    const isStandardBase = model.residueKind[residue] === 'nucleic' && model.assumptions[residue].source === 'template';
    return isStandardBase ? (MODERN_NAMES[name] ?? name.replace('*', "'")) : name;
  };
  return { of, nameOf };
}
