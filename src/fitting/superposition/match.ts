// Two models with their atoms paired, from which every superposition starts.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import type { Affine } from '../../math/affine';
import { SpatialGrid } from '../../math/spatial-grid';
import { fixesRotation, superpose } from '../../math/superpose';
import { gatherPoints, pointAt } from '../../math/vec3';
import type { ComparedModel } from '../../model/match-chains';
import { describeMatches, pairAtoms, pairResidues } from '../../model/pairing';
import type { AtomPairs, AtomSet, ModelPart, PairingOptions } from '../../model/pairing';

export interface MatchOptions extends PairingOptions {
  /** The atoms to fit. By default Cα, or all heavy atoms where there are too few of those. */
  readonly using?: AtomSet;
}

export interface Match {
  readonly moving: ComparedModel;
  readonly target: ComparedModel;
  /** The atoms of the moving model that the user named. */
  readonly chosen: Uint32Array;
  readonly residues: readonly (readonly [number, number])[];
  readonly pairs: Readonly<Record<AtomSet, AtomPairs>>;
  readonly using: AtomSet;
  /** The chains that were matched, in words. */
  readonly matched: string;
}

export function matchModels(moving: ModelPart, target: ModelPart, options: MatchOptions = {}): Match {
  const all = pairResidues(moving, target, options).filter(({ pairs }) => pairs.length > 0);
  // Two copies cannot both lie on one chain, unless the user says so.
  const matches = all.filter(({ copy }) => copy === 0 || options.chains);
  const residues = matches.flatMap(({ pairs }) => pairs);
  const paired = (set: AtomSet): AtomPairs => pairAtoms(moving, target, residues, set, options.rule === 'atomOrder');
  const pairs = { ca: paired('ca'), backbone: paired('backbone'), heavy: paired('heavy') };
  const using = options.using ?? (pairs.ca.first.length >= 3 ? 'ca' : 'heavy');
  if (pairs[using].first.length === 0) {
    const hint =
      residues.length > 0 ? 'The residues have no such atoms in common' : 'Name the chains, or pair by number or order';
    throw new UserError(`No atoms could be paired. ${hint}.`);
  }
  const matched = describeMatches(moving.model, target.model, matches);
  return { moving: moving.model, target: target.model, chosen: moving.atoms, residues, pairs, using, matched };
}

/** The best motion for the fitted pairs at these places in their list, or for all of them. */
export function bestMotion(match: Match, positions: Float64Array, places?: readonly number[]): Affine {
  const { first, second } = match.pairs[match.using];
  const at = (atoms: Uint32Array): ArrayLike<number> => places?.map((k) => atoms[k]) ?? atoms;
  const from = gatherPoints(positions, at(first));
  if (!fixesRotation(from))
    throw new UserError(
      `A fit needs three paired atoms that are not in a line, and has ${counted(from.length / 3, 'pair')}.`,
    );
  return superpose(from, gatherPoints(match.target.structure.positions, at(second)));
}

/** Finds which of `among`, of which there must be one, is closest to an atom. */
export function nearestOf(positions: Float64Array, among: ArrayLike<number>): (atom: number) => number {
  const grid = new SpatialGrid(gatherPoints(positions, among), 8);
  return (atom) => {
    let best = { index: -1, squared: Infinity };
    for (let radius = 8; best.index < 0; radius *= 2) {
      grid.forEachWithin(pointAt(positions, atom), radius, (index, squared) => {
        if (squared < best.squared) best = { index, squared };
      });
    }
    return among[best.index];
  };
}
