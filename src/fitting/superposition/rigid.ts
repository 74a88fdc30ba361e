// Superposition of a model as one rigid body, or as several.
import { movePoints, transformPoint } from '../../math/affine';
import { cheapestLabels } from '../../math/cheapest-labels';
import { rigidPieces } from '../../math/rigid-pieces';
import { fixesRotation, superpose } from '../../math/superpose';
import { distance, gatherPoints, pointAt } from '../../math/vec3';
import { atomsOf, indicesWhere, maskOf } from '../../model/masks';
import { bestMotion, nearestOf, type Match } from './match';

/** Å, and residues. */
const DOMAIN = { rigidity: 2, fewest: 12 };
/** Å². What a cut in the chain must gain to be worth making. */
const CUT_COST = 40;

/** New positions, with `atoms`, or all, carried by the motion that best fits the pairs. */
export function overlay(match: Match, atoms?: Uint32Array): Float64Array {
  const positions = match.moving.structure.positions.slice();
  movePoints(positions, atoms ?? match.moving.structure.atoms.name.keys(), bestMotion(match, positions));
  return positions;
}

/** The places in the list of fitted pairs that belong to each group. */
export function pairsByGroup(match: Match, groups: readonly Uint32Array[]): number[][] {
  const groupOf = new Int32Array(match.moving.structure.atoms.count).fill(-1);
  groups.forEach((group, k) => group.forEach((atom) => (groupOf[atom] = k)));
  const places = groups.map((): number[] => []);
  match.pairs[match.using].first.forEach((atom, place) => places[groupOf[atom]]?.push(place));
  return places;
}

/** Each group is overlaid by its own pairs, and whatever is in none by all of them. No atom may be in two. */
export function overlayGroups(match: Match, groups: readonly Uint32Array[], from = overlay(match)): Float64Array {
  const positions = from.slice();
  pairsByGroup(match, groups).forEach((places, k) => movePoints(positions, groups[k], bestMotion(match, from, places)));
  return positions;
}

/** Every atom in a group. A residue with no label goes with the one before it, or else with the nearest that has one. */
function filledGroups({ moving }: Match, labels: ReadonlyMap<number, unknown>): Uint32Array[] {
  const { structure, previousResidue, nextResidue } = moving;
  const { firstAtom, count } = structure.residues;
  const all = new Map(labels);
  for (const [residue, label] of all)
    for (const other of [nextResidue[residue], previousResidue[residue]])
      if (other >= 0 && !all.has(other)) all.set(other, label);
  const nearest = nearestOf(structure.positions, atomsOf(structure, all.keys()));
  for (let residue = 0; residue < count; residue++) {
    if (all.has(residue)) continue;
    all.set(
      residue,
      all.get(previousResidue[residue]) ?? all.get(structure.atoms.residue[nearest(firstAtom[residue])]),
    );
  }
  return [...new Set(all.values())].map((label) =>
    atomsOf(
      structure,
      indicesWhere(count, (residue) => all.get(residue) === label),
    ),
  );
}

/** A group for each chain that has pairs enough. */
export function chainGroups(match: Match): Uint32Array[] {
  const { atoms, residues, chains, positions } = match.moving.structure;
  const { first } = match.pairs[match.using];
  const idOf = (atom: number): string => chains.id[residues.chain[atoms.residue[atom]]];
  const fitted = [...new Set(chains.id)].filter((id) =>
    fixesRotation(
      gatherPoints(
        positions,
        first.filter((atom) => idOf(atom) === id),
      ),
    ),
  );
  const labelled = [...first].filter((atom) => fitted.includes(idOf(atom)));
  return labelled.length > 0
    ? filledGroups(match, new Map(labelled.map((atom) => [atoms.residue[atom], idOf(atom)])))
    : [];
}

/** A group for each domain: residues that moved as one, in stretches that cut the chains as seldom as will do. */
export function domainGroups(match: Match): Uint32Array[] {
  const { moving, target, pairs } = match;
  const fitted = maskOf(moving.structure.atoms.count, pairs[match.using].first);
  const kept = indicesWhere(pairs.ca.first.length, (k) => fitted[pairs.ca.first[k]] === 1);
  const residues = kept.map((k) => moving.structure.atoms.residue[pairs.ca.first[k]]);
  const from = gatherPoints(
    moving.structure.positions,
    kept.map((k) => pairs.ca.first[k]),
  );
  const to = gatherPoints(
    target.structure.positions,
    kept.map((k) => pairs.ca.second[k]),
  );
  const { chain } = moving.structure.residues;
  let pieces = rigidPieces(from, to, DOMAIN.rigidity, DOMAIN.fewest);
  for (let round = 0; round < 4 && pieces.length > 0; round++) {
    const motions = pieces.map((piece) => superpose(gatherPoints(from, piece), gatherPoints(to, piece)));
    const costs = Array.from(residues, (_, k) =>
      motions.map((motion) => distance(transformPoint(motion, pointAt(from, k)), pointAt(to, k)) ** 2),
    );
    const labels = cheapestLabels(costs, (k) => (chain[residues[k]] === chain[residues[k - 1]] ? CUT_COST : 0));
    pieces = motions
      .map((_, label) => [...labels.keys()].filter((k) => labels[k] === label))
      .filter(({ length }) => length >= DOMAIN.fewest);
  }
  const labels = new Map(pieces.flatMap((piece, label) => piece.map((k) => [residues[k], label] as const)));
  return labels.size > 0 ? filledGroups(match, labels) : [];
}
