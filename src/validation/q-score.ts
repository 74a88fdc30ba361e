// Q-scores: how like a Gaussian peak the map is around each atom (Pintilie et al. 2020). Lengths are in Å.
import { mayRest } from '../base/resting';
import { UNWATCHED, type Task } from '../base/task';
import type { PreparedModel, ResidueKind } from '../chemistry/prepared-model';
import type { DensityGrid } from '../density/grid';
import { invert, transformPoint } from '../math/affine';
import { SpatialGrid } from '../math/spatial-grid';
import { mean } from '../math/statistics';
import { between, gatherPoints, pointAt, type Vec3 } from '../math/vec3';
import { atomsOf } from '../model/masks';
import { inBatches } from './batches';
import { coexist, isModelled } from './conformers';
import { NEIGHBOUR_REACH, peakCorrelation } from './q-profile';
import { Vicinity } from './vicinity';

export interface QScoreOptions {
  /** All of them, if left out. */
  readonly residues?: ArrayLike<number>;
  /** The width of the reference Gaussian. */
  readonly sigma?: number;
}

/** Each array spans the whole model, with NaN for whatever was not scored. */
export interface QScores {
  readonly atoms: Float32Array;
  readonly residues: Float32Array;
  readonly backbone: Float32Array;
  /** Or base. */
  readonly sideChain: Float32Array;
  /** Over atoms. Undefined if none is in the map. */
  readonly mean: number | undefined;
}

const USUAL_SIGMA = 0.6;
const BATCH = 50;
const BACKBONE: Partial<Record<ResidueKind, RegExp>> = { protein: /^(N|CA|C|O|OXT)$/, nucleic: /P|['*]$/ };
/** MapQ's straight lines through deposited models, as intercept and slope. */
const EXPECTED: Readonly<Record<ResidueKind, readonly [number, number]>> = {
  protein: [1.1192, -0.1775],
  ligand: [1.1192, -0.1775],
  nucleic: [0.9973, -0.1377],
  ion: [1.0795, -0.1103],
  water: [1.0001, -0.0895],
};

const vicinities = new WeakMap<PreparedModel, Vicinity>();

/** What a well-fitted model has at σ 0.6. It is a poor guide at low resolution. */
export function expectedQ(resolution: number, kind: ResidueKind = 'protein'): number {
  const [intercept, slope] = EXPECTED[kind];
  return Math.min(1, Math.max(0, intercept + slope * resolution));
}

/** Scores the heavy atoms of the user's model that lie within the map's box. */
export async function qScores(
  model: PreparedModel,
  positions: ArrayLike<number>,
  grid: DensityGrid,
  { residues = model.residueKind.map((_, residue) => residue), sigma = USUAL_SIGMA }: QScoreOptions = {},
  task: Task = UNWATCHED,
): Promise<QScores> {
  const { structure } = model;
  const { count, name, altLoc } = structure.atoms;
  const unscored = (length: number): Float32Array => new Float32Array(length).fill(NaN);
  const atoms = unscored(count);
  const [whole, backbone, sideChain] = [0, 1, 2].map(() => unscored(structure.residues.count));
  const vicinity = vicinities.get(model) ?? new Vicinity(structure, (atom) => isModelled(model, atom));
  vicinities.set(model, vicinity);
  const members = vicinity.around(positions, atomsOf(structure, Array.from(residues)), NEIGHBOUR_REACH);
  const neighbours = new SpatialGrid(gatherPoints(positions, members), NEIGHBOUR_REACH);
  const toGrid = invert(grid.toWorld);

  const isInMap = (atom: number): boolean =>
    grid.periodic ||
    transformPoint(toGrid, pointAt(positions, atom)).every((index, axis) => index >= 0 && index <= grid.size[axis] - 1);
  const scoreAtom = (atom: number): number => {
    const others: Vec3[] = [];
    neighbours.forEachWithin(pointAt(positions, atom), NEIGHBOUR_REACH, (slot) => {
      const other = members[slot];
      if (other !== atom && coexist(altLoc[atom], altLoc[other])) others.push(between(positions, atom, other));
    });
    return peakCorrelation(grid, toGrid, pointAt(positions, atom), others, sigma);
  };
  const scored: number[] = [];
  const meanOf = (some: Uint32Array): number => mean(Array.from(some, (atom) => atoms[atom]));
  await inBatches(residues, BATCH, { task, stage: 'Calculating Q-scores' }, (batch) => {
    for (const residue of batch) {
      mayRest();
      const own = atomsOf(structure, [residue]).filter((atom) => isModelled(model, atom) && isInMap(atom));
      for (const atom of own) scored.push((atoms[atom] = scoreAtom(atom)));
      whole[residue] = meanOf(own);
      const pattern = BACKBONE[model.residueKind[residue]];
      if (!pattern) continue;
      backbone[residue] = meanOf(own.filter((atom) => pattern.test(name[atom])));
      sideChain[residue] = meanOf(own.filter((atom) => !pattern.test(name[atom])));
    }
  });
  return { atoms, residues: whole, backbone, sideChain, mean: scored.length > 0 ? mean(scored) : undefined };
}
