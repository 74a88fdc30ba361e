// Occupancies as parameters. Alternate locations share one whole between them, whatever is refined.
import { distance, pointAt } from '../../math/vec3';
import { atomsOf, residuesOf } from '../../model/masks';
import { classifyResidues, isPolymer } from '../../model/residue-names';
import type { Structure } from '../../model/structure';
import { dividedBy, type Block } from './state';

/** Å. Atoms of one conformer that are this near join their residues into one set of alternatives. */
const BONDED = 2.2;
/** Å. Atoms of different residues that are this near cannot both be there. */
const OVERLAP = 2.3;
/** Alternatives that start with less than this between them are a site that is partly empty. */
const FULL = 0.97;

/** Atoms whose occupancies follow from a few numbers between 0 and 1. */
export interface OccupancySet {
  /** One list of atoms, or one for each alternate location. */
  readonly parts: readonly Uint32Array[];
  /** Whether the parts' sum is 1, and not refined. */
  readonly isFull: boolean;
}

const highest = (occupancy: Float64Array, atoms: Uint32Array): number =>
  atoms.reduce((most, atom) => Math.max(most, occupancy[atom]), 0);

/** Runs of residues whose alternate locations go together: those at one position, and those bonded through them. */
function alternativeRuns(structure: Structure): Uint32Array[] {
  const { atoms, residues, positions } = structure;
  const runs: number[][] = [];
  let last: number[] = [];
  for (let residue = 0; residue < residues.count; residue++) {
    const labelled = [...atomsOf(structure, [residue])].filter((atom) => atoms.altLoc[atom]);
    // Some files label an atom that is always there, and has no other location.
    const own = labelled.filter(
      (atom) =>
        atoms.occupancy[atom] < 1 || labelled.some((other) => other !== atom && atoms.name[other] === atoms.name[atom]),
    );
    const isOnePlace = (['chain', 'number', 'insertionCode'] as const).every(
      (column) => residues[column][residue] === residues[column][residue - 1],
    );
    const isBonded = (a: number): boolean =>
      last.some(
        (b) => atoms.altLoc[a] === atoms.altLoc[b] && distance(pointAt(positions, a), pointAt(positions, b)) < BONDED,
      );
    if (own.length > 0 && last.length > 0 && (isOnePlace || own.some(isBonded))) runs[runs.length - 1].push(...own);
    else if (own.length > 0) runs.push([...own]);
    last = isOnePlace ? [...last, ...own] : own;
  }
  return withRivalsJoined(structure, runs).map((run) => Uint32Array.from(run));
}

/** The alternatives of a water or a ligand may be residues of their own, each with one label, that overlap. */
function withRivalsJoined({ atoms: { altLoc }, positions }: Structure, runs: readonly number[][]): number[][] {
  const isLone = (run: readonly number[]): boolean => run.every((atom) => altLoc[atom] === altLoc[run[0]]);
  const sites: number[][] = [];
  for (const run of runs.filter(isLone)) {
    const overlaps = (atom: number): boolean =>
      run.some((own) => distance(pointAt(positions, atom), pointAt(positions, own)) < OVERLAP);
    const site = sites.find((each) => each.every((atom) => altLoc[atom] !== altLoc[run[0]]) && each.some(overlaps));
    if (site) site.push(...run);
    else sites.push([...run]);
  }
  return [...runs.filter((run) => !isLone(run)), ...sites];
}

/**
 * Each of the `groups` is scaled as one, apart from alternate locations. A set of those is refined whole if a group
 * touches it, and the atoms that its conformers have in common stay as they are.
 */
export function occupancySets(structure: Structure, groups: readonly Uint32Array[]): OccupancySet[] {
  const { altLoc, occupancy, residue } = structure.atoms;
  const chosen = new Set(groups.flatMap((group) => [...group]));
  const split = new Set<number>();
  const alternatives = alternativeRuns(structure).flatMap((run): OccupancySet[] => {
    const labels = [...new Set(Array.from(run, (atom) => altLoc[atom]))];
    if (labels.length < 2) return [];
    for (const each of residuesOf(structure, run)) split.add(each);
    const parts = labels.map((label) => run.filter((atom) => altLoc[atom] === label));
    const isFull = parts.reduce((sum, part) => sum + highest(occupancy, part), 0) >= FULL;
    return run.some((atom) => chosen.has(atom)) ? [{ parts, isFull }] : [];
  });
  const plain = groups.map((group) => group.filter((atom) => !split.has(residue[atom])));
  return [...alternatives, ...plain.filter(({ length }) => length > 0).map((all) => ({ parts: [all], isFull: false }))];
}

/** As groups, the alternate locations among `atoms`, and each ligand, ion or water that is partly occupied. */
export function partlyOccupied(structure: Structure, atoms: Uint32Array): Uint32Array[] {
  const { altLoc, occupancy } = structure.atoms;
  const kinds = classifyResidues(structure);
  const chosen = new Set(atoms);
  return Array.from(residuesOf(structure, atoms), (residue) => {
    return atomsOf(structure, [residue]).filter(
      (atom) => chosen.has(atom) && (altLoc[atom] !== '' || !isPolymer(kinds[residue])) && occupancy[atom] < 1,
    );
  }).filter(({ length }) => length > 0);
}

/** Each part takes its parameter's share of what those before it have left, so the sum cannot pass 1. */
export function occupancyBlock(from: Float64Array, sets: readonly OccupancySet[]): Block {
  const starts: number[] = [];
  const laidOut = sets.map(({ parts, isFull }) => {
    const first = starts.length;
    const tops = parts.map((part) => highest(from, part));
    let left = isFull ? tops.reduce((sum, top) => sum + top) : 1;
    for (const top of isFull ? tops.slice(0, -1) : tops) {
      starts.push(left > 0 ? Math.min(1, top / left) : 0);
      left -= top;
    }
    // A plain group keeps its atoms' ratios, as for one on a symmetry axis. A conformer's atoms are all alike.
    const ratios = parts.map((part, k) =>
      Array.from(part, (atom) => (parts.length === 1 && tops[k] > 0 ? from[atom] / tops[k] : 1)),
    );
    return { parts, ratios, first, end: starts.length };
  });
  type LaidOut = (typeof laidOut)[number];
  const shareOf = (values: Float64Array, { first, end }: LaidOut, part: number): number =>
    first + part < end ? values[first + part] : 1;
  const summed = ({ parts, ratios }: LaidOut, part: number, column: Float64Array): number =>
    parts[part].reduce((sum, atom, k) => sum + ratios[part][k] * column[atom], 0);
  return {
    parameters: starts.map((start) => ({ start, lower: 0, upper: 1, maxStep: 0.25 })),
    apply(values, state) {
      for (const set of laidOut) {
        let left = 1;
        set.parts.forEach((atoms, part) => {
          const own = left * shareOf(values, set, part);
          atoms.forEach((atom, k) => (state.occupancy[atom] = own * set.ratios[part][k]));
          left -= own;
        });
      }
    },
    pullBack(values, byState, gradient) {
      for (const set of laidOut) {
        let byLeft = 0;
        for (let part = set.parts.length - 1; part >= 0; part--) {
          const [slope, share] = [summed(set, part, byState.occupancy), shareOf(values, set, part)];
          const left = values.subarray(set.first, set.first + part).reduce((rest, taken) => rest * (1 - taken), 1);
          if (set.first + part < set.end) gradient[set.first + part] = left * (slope - byLeft);
          byLeft = share * slope + (1 - share) * byLeft;
        }
      }
      return 0;
    },
    preconditioner: (_, { occupancy }) =>
      dividedBy(
        laidOut.flatMap((set) =>
          set.parts.slice(0, set.end - set.first).map((_, part) => summed(set, part, occupancy)),
        ),
      ),
  };
}

/** To the hundredths that files hold, in such a way that alternatives keep their sum. */
export function roundOccupancies(occupancy: Float64Array, sets: readonly OccupancySet[]): void {
  for (const { parts } of sets) {
    let [sum, given] = [0, 0];
    for (const part of parts) {
      const share = Math.round(100 * (sum += highest(occupancy, part))) - given;
      for (const atom of part) occupancy[atom] = (parts.length > 1 ? share : Math.round(100 * occupancy[atom])) / 100;
      given += share;
    }
  }
}
