// The full sequences that a file declares, and what mutating and building make of them.
import { groupBy } from '../../base/group-by';
import type { Structure } from '../../model/structure';
import { buildStructure } from './build-structure';
import { placeInSequence } from './mmcif-labels';
import { isModelSource, openSource, type ModelFile, type ModelSource } from './model-file';
import { declaredSequences } from './pdb-to-tables';
import { fileResidues, type FileResidue, type ResidueFates, type SavedResidue } from './residue-fates';
import { isPolymerSite } from './saved-sites';
import { addressKey } from './sites';
import { findTable, labelColumns, plain, rowsOf } from './tables';

export interface DeclaredChain {
  /** The author's chain in a PDB file, and the label in mmCIF. */
  readonly id: string;
  readonly entity: string;
  /** For each place, its residue or alternatives. They are empty where mmCIF numbers a chain but lists no sequence. */
  readonly names: readonly (readonly string[])[];
  /** Counted from 0. */
  readonly places: ReadonlyMap<FileResidue, number>;
}

/** One place in a sequence as it is now. */
export interface Slot {
  names: readonly string[];
  /** Its place in the file's sequence, unless it is new. */
  readonly old?: number;
  readonly residues: SavedResidue[];
}

export interface RevisedChain extends DeclaredChain {
  /** None if the whole chain has been deleted. */
  readonly slots: readonly Slot[];
  readonly isChanged: boolean;
}

/** No real sequence comes near it. */
const LONGEST_SEQUENCE = 1_000_000;

function chainsOfPdb(header: readonly string[], residues: readonly FileResidue[]): DeclaredChain[] {
  const polymers = groupBy(
    residues.filter(({ isPolymer }) => isPolymer),
    ({ chain }) => chain,
  );
  return [...declaredSequences(header)].flatMap(([id, sequence]) => {
    const positions = [...groupBy(polymers.get(id) ?? [], addressKey).values()];
    const found =
      positions.length > 0
        ? placeInSequence(
            positions.map(([first]) => first),
            sequence,
          )
        : undefined;
    if (!found) return [];
    const places = new Map(positions.flatMap((twins, k) => twins.map((residue) => [residue, found[k]] as const)));
    return [{ id, entity: '', names: sequence.map((name) => [name]), places }];
  });
}

function declaredChains({ pdb, block }: ModelFile, residues: readonly FileResidue[]): DeclaredChain[] {
  const atoms = block && findTable(block.tables, 'atom_site');
  if (!atoms) return chainsOfPdb(pdb?.header ?? [], residues);
  const { chains, entities, numbers } = labelColumns(atoms);
  const placeOf = ({ sites }: FileResidue): number => Number(plain(numbers[sites[0].row])) - 1;
  const numbered = residues.filter(
    (each) => Number.isInteger(placeOf(each)) && placeOf(each) >= 0 && placeOf(each) < LONGEST_SEQUENCE,
  );
  const sequences = groupBy(rowsOf(block.tables, 'entity_poly_seq'), (row) => row.entity_id);
  return Array.from(
    groupBy(numbered, ({ sites }) => chains[sites[0].row]),
    ([id, own]) => {
      const entity = entities[own[0].sites[0].row];
      const listed = groupBy(sequences.get(entity) ?? [], (row) => Number(row.num) - 1);
      const length = own.reduce((most, each) => Math.max(most, placeOf(each) + 1), listed.size);
      const names = Array.from({ length }, (_, place) => listed.get(place)?.map((row) => plain(row.mon_id)) ?? []);
      return { id, entity, names, places: new Map(own.map((each) => [each, placeOf(each)])) };
    },
  );
}

/** Gives each new residue the place that its number implies beside one that has a place, or makes room for it. */
function seat(slots: Slot[], members: readonly SavedResidue[], seats: Map<SavedResidue, Slot>): void {
  for (const farthest of [1, Infinity]) {
    for (const direction of [1, -1]) {
      const ordered = direction > 0 ? members : members.toReversed();
      ordered.forEach((residue, k) => {
        const beside = seats.get(ordered[k - 1]);
        if (!beside || seats.has(residue)) return;
        const step = Math.max(direction * (residue[0].residueNumber - ordered[k - 1][0].residueNumber), 1);
        if (step > farthest) return;
        let at = slots.indexOf(beside);
        let taken = 0;
        for (; taken < step && slots[at + direction]?.residues.length === 0; taken++) at += direction;
        if (taken < step) slots.splice((at += direction > 0 ? 1 : 0), 0, { names: [], residues: [] });
        slots[at].residues.push(residue);
        seats.set(residue, slots[at]);
      });
    }
  }
}

/** A deleted residue stays in its sequence, as one that is not modelled. */
function revised(chain: DeclaredChain, fates: ResidueFates, runs: ReadonlyMap<number, SavedResidue[]>): RevisedChain {
  const slots = chain.names.map((names, old): Slot => ({ names, old, residues: [] }));
  const seats = new Map<SavedResidue, Slot>();
  const touched = new Set<Slot>();
  for (const [residue, place] of chain.places) {
    const now = fates.now(residue);
    if (now?.[0].residueName !== residue.residueName) touched.add(slots[place]);
    if (!now) continue;
    slots[place].residues.push(now);
    seats.set(now, slots[place]);
  }
  if (seats.size === 0) return { ...chain, slots: [], isChanged: true };
  const members = [...new Set(Array.from(seats.keys(), ([site]) => site.run))]
    .flatMap((run) => runs.get(run) ?? [])
    .filter((residue) => seats.has(residue) || (!fates.origin(residue) && isPolymerSite(residue[0])));
  seat(slots, members, seats);
  for (const [residue, slot] of seats) if (!fates.origin(residue)) touched.add(slot);
  for (const slot of touched)
    if (slot.residues.length > 0) slot.names = slot.residues.map(([site]) => site.residueName);
  const isChanged = slots.some(({ names, old }) => old === undefined || names.join() !== chain.names[old].join());
  return { ...chain, slots, isChanged };
}

export function revisedChains(file: ModelFile, fates: ResidueFates): RevisedChain[] {
  const runs = groupBy(fates.saved, ([site]) => site.run);
  return declaredChains(file, fates.before).map((chain) => revised(chain, fates, runs));
}

const placesByRow = new WeakMap<ModelSource, Map<number, readonly [DeclaredChain['names'], number]>>();

function placesIn(source: ModelSource): ReadonlyMap<number, readonly [DeclaredChain['names'], number]> {
  let found = placesByRow.get(source);
  if (!found) {
    found = new Map();
    placesByRow.set(source, found);
    const file = openSource(source);
    for (const { names, places } of declaredChains(file, fileResidues(file.sites, buildStructure(file).structure))) {
      for (const [{ sites }, place] of places) {
        const entry = [names, place] as const;
        for (const { row } of sites) found.set(row, entry);
      }
    }
  }
  return found;
}

/** The name that the file's sequence has one place after a residue, or with a `step` of −1 before it. */
export function declaredNeighbour(
  { source, atoms, residues }: Structure,
  residue: number,
  step: number,
): string | undefined {
  if (!isModelSource(source)) return undefined;
  // Residues that have been built count on from the last that the file had.
  for (let known = residue; residues.chain[known] === residues.chain[residue]; known -= step) {
    const row = atoms.sourceRow
      .subarray(residues.firstAtom[known], residues.firstAtom[known + 1])
      .find((each) => each >= 0);
    if (row === undefined) continue;
    const [names, place] = placesIn(source).get(row) ?? [[], 0];
    const built = Math.max(step * (residues.number[residue] - residues.number[known]), step * (residue - known));
    return names[place + step * (built + 1)]?.[0];
  }
  return undefined;
}
