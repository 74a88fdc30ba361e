// Notices that a model is hinged: one pose fits one part of it, and another the rest. Predictions often are.
import type { Task } from '../../base/task';
import { movedPoints, transformPoint, type Affine } from '../../math/affine';
import { cheapestLabels } from '../../math/cheapest-labels';
import { mean } from '../../math/statistics';
import { distance, pointAt } from '../../math/vec3';
import { allIndices, atomsOf, indicesWhere } from '../../model/masks';
import type { ComparedModel } from '../../model/match-chains';
import type { Structure } from '../../model/structure';
import { superposeModels } from '../superposition/superposition';
import { correlator, type RigidRequest } from './request';

export interface Domain {
  readonly residues: Uint32Array;
  /** The pose that fits it. */
  readonly motion: Affine;
  /** The mean of its residues' correlations there. */
  readonly correlation: number;
}

export interface ResidueFits {
  readonly motion: Affine;
  /** For every residue. */
  readonly correlations: Float32Array;
}

/** Å. At a hinge, the two poses put the chain no farther apart than this. */
const WIDEST_GAP = 12;
/** A cut costs this much of the residues' summed correlation, and as much again at the widest gap. */
const CUT_COST = 3;
/** The mean correlation of all residues must rise by this much. */
const LEAST_GAIN = 0.1;
/** The second domain must fit this well, as a share of how well the first does. */
const AS_WELL = 0.75;
const FEWEST_RESIDUES = 20;

function split({ positions, residues }: Structure, pair: readonly ResidueFits[]): Domain[] | undefined {
  const values = pair.map(({ correlations }) => correlations.map((value) => value || 0));
  const cutCost = (residue: number): number => {
    const [first, second] = pair.map(({ motion }) =>
      transformPoint(motion, pointAt(positions, residues.firstAtom[residue])),
    );
    const gap = distance(first, second);
    return gap <= WIDEST_GAP ? CUT_COST * (1 + gap / WIDEST_GAP) : Infinity;
  };
  const costs = Array.from(values[0], (value, residue) => [-value, -values[1][residue]]);
  const labels = cheapestLabels(costs, cutCost);
  const scored = indicesWhere(residues.count, (residue) => !Number.isNaN(pair[0].correlations[residue]));
  const gain = mean(Array.from(scored, (residue) => values[labels[residue]][residue] - values[0][residue]));
  const domains = pair.map(({ motion }, label) => {
    const own = indicesWhere(residues.count, (residue) => labels[residue] === label);
    return { residues: own, motion, correlation: mean(Array.from(own, (residue) => values[label][residue])) };
  });
  const isSound =
    gain >= LEAST_GAIN &&
    domains.every((domain) => domain.residues.length >= FEWEST_RESIDUES) &&
    domains[1].correlation >= AS_WELL * domains[0].correlation;
  return isSound ? domains : undefined;
}

/** The best pose's domain, and that of the first other pose that meets it at a hinge and fits the rest. */
export function findDomains(structure: Structure, [best, ...others]: readonly ResidueFits[]): Domain[] | undefined {
  return others.map((other) => split(structure, [best, other])).find((domains) => domains);
}

interface BendRequest extends Pick<RigidRequest, 'map' | 'resolution'> {
  /** Where it was when it was docked. */
  readonly model: ComparedModel;
  readonly domains: readonly Domain[];
}

export interface Bent {
  readonly positions: Float64Array;
  readonly correlation: number;
  /** Å. An estimate is made anew, since half a model in place makes a map seem blurred. */
  readonly resolution: number;
}

/** Brings each domain to its pose by turning torsions, so that bonds and angles are kept. */
export function bendToDomains(model: ComparedModel, domains: readonly Domain[], task: Task): Float64Array {
  const { structure } = model;
  const positions = domains.reduce(
    (all, { residues, motion }) => movedPoints(all, motion, atomsOf(structure, residues)),
    structure.positions,
  );
  const atoms = allIndices(structure.atoms.count);
  const target = { model: { ...model, structure: { ...structure, positions } }, atoms };
  return superposeModels({ moving: { model, atoms }, target, method: { kind: 'torsions' }, rule: 'id' }, task)
    .positions;
}

/** Bends, and scores the result. */
export async function bendModel({ model, domains, ...imaging }: BendRequest, task: Task): Promise<Bent> {
  const positions = bendToDomains(model, domains, task);
  const { at, resolution } = await correlator({ ...imaging, structure: model.structure }, undefined, positions, task);
  return { positions, correlation: at(positions).correlation, resolution };
}
