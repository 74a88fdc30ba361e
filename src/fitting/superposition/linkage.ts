// The moving model as chains that turn at their torsions, each free to move, with everything else riding on them.
import { UserError } from '../../base/errors';
import { fixesRotation } from '../../math/superpose';
import { gatherPoints } from '../../math/vec3';
import { groupIndices } from '../../model/masks';
import { findBodies, type AtomPair } from '../parameters/bodies';
import type { FreeTorsion } from '../parameters/free-torsions';
import { Parameterization } from '../parameters/parameterization';
import { nearestOf, type Match } from './match';
import { overlayGroups, pairsByGroup } from './rigid';

export interface Linkage {
  readonly match: Match;
  /** The atoms of each unbroken piece of chain, and of its riders. */
  readonly pieces: readonly Uint32Array[];
  /** Its start has each piece overlaid. */
  readonly parameterization: Parameterization;
  /** Those that can turn. */
  readonly torsions: readonly (FreeTorsion & { readonly parameter: number })[];
}

const byLabel = (labels: Int32Array): Uint32Array[] => groupIndices(labels.keys(), (atom) => labels[atom]);

export function linkageOf(match: Match, wanted: readonly FreeTorsion[]): Linkage {
  const { moving } = match;
  const { positions } = moving.structure;
  const { first } = match.pairs[match.using];
  const { treeOf } = findBodies(moving);
  const trees = byLabel(treeOf);
  const fitted = pairsByGroup(match, trees).map((places) => places.map((place) => first[place]));
  const isFree = fitted.map((paired) => fixesRotation(gatherPoints(positions, paired)));
  const carriers = fitted.filter((_, k) => isFree[k]).flat();
  if (carriers.length === 0) throw new UserError('No unbroken piece of chain has three paired atoms.');
  const nearest = nearestOf(positions, carriers);
  const links = trees
    .filter((_, k) => !isFree[k])
    .map((tree): AtomPair => [tree[tree.length >> 1], nearest(tree[tree.length >> 1])]);
  const carrierOf = new Map(links.map(([rider, carrier]) => [treeOf[rider], treeOf[carrier]]));
  const pieces = byLabel(treeOf.map((tree) => carrierOf.get(tree) ?? tree));
  const own = wanted.filter(({ residue }) => !carrierOf.has(treeOf[moving.structure.residues.firstAtom[residue]]));

  const start = { ...moving, structure: { ...moving.structure, positions: overlayGroups(match, pieces, positions) } };
  const parameterization = new Parameterization(start, {
    groups: pieces,
    torsions: own.map(({ atoms }) => atoms),
    links,
  });
  const torsions = own
    .map((torsion, k) => ({ ...torsion, parameter: parameterization.torsionParameters[k] }))
    .filter(({ parameter }) => parameter >= 0);
  return { match, pieces, parameterization, torsions };
}
