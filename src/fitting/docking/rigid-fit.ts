// Moves a model, or parts of it, as rigid bodies into the density near by.
import { UserError } from '../../base/errors';
import { groupBy } from '../../base/group-by';
import { UNWATCHED, type Task } from '../../base/task';
import { movedPoints, rotationAbout, scaling, translation, type Affine } from '../../math/affine';
import { turnOf } from '../../math/orientation';
import { rmsd } from '../../math/superpose';
import { gatherPoints, scale, scatterPoints } from '../../math/vec3';
import { allIndices } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { isScored } from '../../validation/model-density';
import { detailLimit, type Target } from './bands';
import { bodyOf, confidenceOf, type Body } from './body';
import { climbAll, distinct, EFFORT, widthsFrom } from './poses';
import { checkMap, correlator, type RigidRequest } from './request';

export interface RigidFitRequest extends RigidRequest {
  /** Each moves as one body. No atom is in two. Left out, the whole model is one. */
  readonly groups?: readonly Uint32Array[];
}

export interface GroupFit {
  readonly motion: Affine;
  /** Å RMSD */
  readonly moved: number;
  readonly degrees: number;
  /** Whether there was any density near it. */
  readonly found: boolean;
}

export interface RigidFit {
  /** Of all the atoms. */
  readonly positions: Float64Array;
  readonly groups: readonly GroupFit[];
  /** Validation's correlation, for the atoms that move. Both have the resolution and overall B of the result. */
  readonly before: number;
  readonly after: number;
  readonly resolution: number;
  readonly plddt: boolean;
}

const STILL = scaling(1);
/** Poses that go on from band to band. */
const BEAM = 6;
/** A farther peak must score this much more than a nearer one. */
const WORTH_MOVING = 1.05;
/** A chain with fewer heavy atoms than this is too small to find its own way. */
const SMALLEST_CHAIN = 20;

/** The `atoms`, or all, by chain id. Ligands and waters go with their id, and chains that are too small stay. */
export function chainsOf(structure: Structure, atoms?: Uint32Array): { id: string; atoms: Uint32Array }[] {
  const { residues, chains } = structure;
  const byId = groupBy(
    atoms ?? structure.atoms.name.keys(),
    (atom) => chains.id[residues.chain[structure.atoms.residue[atom]]],
  );
  const large = [...byId].filter(([, own]) => own.filter((atom) => isScored(structure, atom)).length >= SMALLEST_CHAIN);
  if (large.length === 0) throw new UserError(`No chain has ${SMALLEST_CHAIN} heavy atoms. Fit them as one body.`);
  return large.map(([id, own]) => ({ id, atoms: Uint32Array.from(own) }));
}

/** Shifts and turns both ways along each axis, which move the body by about `reach` (Å). */
function nudges({ centre, radius }: Body, reach: number): Affine[] {
  return STILL.axes.flatMap((axis) =>
    [-reach, reach].flatMap((by) => [translation(scale(axis, by)), rotationAbout(axis, (1.2 * by) / radius, centre)]),
  );
}

/** A blurred band reaches far but can mislead among neighbours, so every band also starts afresh. */
function fitBody(target: Target, body: Body, task: Task): Affine | undefined {
  const widths = widthsFrom(body.radius / 4, target, body);
  const moved = (motion: Affine): number => rmsd(body.marks, body.marks, motion);
  let beam: Affine[] = [];
  for (const width of widths.slice(0, Math.max(1, widths.length - 1))) {
    const starts = [STILL, ...beam, ...nudges(body, Math.min(2.5 * width, body.radius))];
    const poses = climbAll(target, body, starts, width, EFFORT.fair, task);
    const local = poses.filter(({ motion }) => moved(motion) < Math.max(5, 1.25 * body.radius));
    beam = distinct(body, local, width / 2, BEAM).map(({ motion }) => motion);
  }
  const poses = climbAll(target, body, [STILL, ...beam], widths[widths.length - 1], EFFORT.full, task);
  const peaks = distinct(body, poses, 1);
  if (!(peaks[0].score > 0)) return undefined;
  const good = peaks.filter(({ score }) => WORTH_MOVING * score >= peaks[0].score).map(({ motion }) => motion);
  return good.reduce((best, motion) => (moved(motion) < moved(best) ? motion : best));
}

/** A group with no density near it stays where it is. It is an error if all do. */
export async function fitRigid(request: RigidFitRequest, task: Task = UNWATCHED): Promise<RigidFit> {
  const { structure, map, avoid } = request;
  const { groups = [allIndices(structure.atoms.count)] } = request;
  checkMap(map);
  const confidence = confidenceOf(structure, request.plddt);
  const positions = structure.positions.slice();
  const fits = groups.map((atoms, done): GroupFit => {
    const body = bodyOf(structure, atoms, confidence);
    const resolution = request.resolution ?? map.resolution ?? detailLimit(map.grid, body.centre);
    const report = (): void =>
      task.report('Fitting as a rigid body', groups.length > 1 ? done / groups.length : undefined);
    report();
    const motion = fitBody({ grid: map.grid, resolution, avoid }, body, { ...task, report }) ?? STILL;
    scatterPoints(positions, atoms, movedPoints(gatherPoints(positions, atoms), motion));
    return { motion, moved: rmsd(body.points, body.points, motion), degrees: turnOf(motion), found: motion !== STILL };
  });
  if (!fits.some(({ found }) => found))
    throw new UserError(`${map.name} has no density near those atoms. Search the whole map for their place.`);
  const moving = request.groups && Uint32Array.from(groups.flatMap((atoms) => [...atoms])).sort();
  const { resolution, at } = await correlator(request, moving, positions, task);
  const [before, after] = [structure.positions, positions].map((each) => at(each).correlation);
  return { positions, groups: fits, before, after, resolution, plddt: confidence !== undefined };
}
