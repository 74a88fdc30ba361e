// Finds where a model belongs in a map from any start, and which hand the map has.
import { UserError } from '../../base/errors';
import { UNWATCHED, type Task } from '../../base/task';
import { coarsestStep } from '../../density/fourier-space';
import type { DensityMap } from '../../density/grid';
import { canMirror } from '../../density/reshape';
import { compose, movedPoints, scaling, type Affine } from '../../math/affine';
import { rmsd } from '../../math/superpose';
import { detailLimit } from './bands';
import { bodyOf, confidenceOf } from './body';
import { findDomains, type Domain } from './domains';
import { climbAll, distinct, EFFORT, widthsFrom } from './poses';
import { checkMap, correlator, type RigidRequest } from './request';
import { occupiedPart, scan } from './scan';
import { COPY, judge, LEAD, leadOver, type Standing } from './standing';

export interface DockRequest extends RigidRequest {
  /** Those that move. Left out, all do. */
  readonly atoms?: Uint32Array;
  /** The most poses to list. */
  readonly top?: number;
}

export interface Pose {
  /** From the positions that were given. */
  readonly motion: Affine;
  /** What poses are ranked by: the agreement of model and map in the finest band of detail, up to 1. */
  readonly score: number;
  /** As validation gives it, for the atoms that move. */
  readonly correlation: number;
  /** Å RMSD from the positions that were given. */
  readonly moved: number;
}

export interface Docking extends Standing {
  /** The best first. There is at least one. */
  readonly poses: readonly Pose[];
  /** Where the whole model was docked and is hinged: the part that the best pose fits, and the other. */
  readonly domains?: readonly Domain[];
  /** Å, of the correlations. */
  readonly resolution: number;
  /** Whether atoms were weighted by pLDDT. */
  readonly plddt: boolean;
}

export interface HandCheck {
  readonly hand: 'right' | 'mirrored' | 'unclear';
  readonly given: Docking;
  /** In the map that `flipHand` makes. */
  readonly mirrored: Docking;
}

const USUAL_POSES = 10;
/** How many poses go on to a middle band, and to the finest. */
const [MIDDLE, FINAL] = [120, 16];
/** This many poses are looked at for a second domain. */
const HINGE_POSES = 6;
/** Scores within this share of each other are a tie. */
const TIE = 0.01;

export async function dockModel(request: DockRequest, task: Task = UNWATCHED): Promise<Docking> {
  const { structure, atoms, map, avoid, top = USUAL_POSES } = request;
  checkMap(map);
  task.report('Looking for density');
  const confidence = confidenceOf(structure, request.plddt);
  const body = bodyOf(structure, atoms, confidence);
  const { grid } = map;
  const given = request.resolution ?? map.resolution;
  const occupied = occupiedPart({ grid, avoid, resolution: given ?? 3 * coarsestStep(grid) });
  const target = { grid, avoid, resolution: given ?? detailLimit(grid, occupied.strongest) };
  const scanned = scan(target, body, occupied, task);

  // Where the model lies now is followed to the end, since it may be one of more copies than go on.
  let [present] = climbAll(target, body, [scaling(1)], scanned.width, EFFORT.rough, task);
  let { poses } = scanned;
  const widths = widthsFrom(scanned.width, target, body);
  const apart = Math.max(2, scanned.width);
  const stages = [...(widths.length > 2 ? widths.slice(1, -1) : widths.slice(0, 1)), widths[widths.length - 1]];
  for (const [stage, width] of stages.entries()) {
    const isLast = stage === stages.length - 1;
    const ranked = distinct(body, poses, apart);
    const count = Math.max(isLast ? FINAL : MIDDLE >> stage, top + 4);
    // However many copies lead, some lesser poses go on, to be measured against.
    const lesser = ranked.slice(count).filter(({ score }) => score < COPY.score * ranked[0].score);
    const starts = [...ranked.slice(0, count), ...lesser.slice(0, 3)].map(({ motion }) => motion);
    const effort = isLast ? EFFORT.full : EFFORT.fair;
    poses = climbAll(target, body, starts, width, effort, task);
    [present] = climbAll(target, body, [present.motion], width, effort, task);
  }
  poses = distinct(body, [present, ...poses], apart);
  if (!(poses[0].score > 0)) throw new UserError(`The model matches no density of ${map.name}.`);

  // Of copies that tie, the nearest comes first, so that a model which is in place stays there.
  const moved = (motion: Affine): number => rmsd(body.marks, body.marks, motion);
  const tied = poses.filter(({ score }) => score >= (1 - TIE) * poses[0].score);
  const nearest = tied.reduce((best, pose) => (moved(pose.motion) < moved(best.motion) ? pose : best));
  const judged = judge(structure, body, [nearest, ...poses.filter((pose) => pose !== nearest)], target.resolution);
  const placed = (motion: Affine): Float64Array => movedPoints(structure.positions, motion, atoms);
  const { resolution, at } = await correlator(request, atoms, placed(nearest.motion), task);
  const listed = judged.poses.slice(0, Math.max(top, HINGE_POSES)).map((pose) => {
    const { correlation, perResidue } = at(placed(pose.motion));
    return { ...pose, correlation, correlations: perResidue.correlation };
  });
  const isWhole = !atoms || atoms.length === structure.atoms.count;
  const domains = isWhole ? findDomains(structure, listed.slice(0, HINGE_POSES)) : undefined;
  // The pose of the other domain agrees with the best, and is no rival to it.
  const rivals = judged.poses.filter(({ motion }) => motion !== domains?.[1].motion);
  return {
    poses: listed.slice(0, top).map(({ motion, score, correlation }) => {
      return { motion, score, correlation, moved: rmsd(body.points, body.points, motion) };
    }),
    ...(domains ? judge(structure, body, rivals, target.resolution) : judged).standing,
    domains,
    resolution,
    plddt: confidence !== undefined,
  };
}

/** The same samples, placed as `flipHand` would place them, which needs no copy. */
function mirroredView(map: DensityMap): DensityMap {
  const { grid } = map;
  if (!canMirror(grid))
    throw new UserError(`${map.name} is a crystal's map, or on a skew grid, so it cannot be mirrored.`);
  const [x, y] = scaling(1).axes;
  const mirror: Affine = { axes: [x, y, [0, 0, -1]], origin: [0, 0, grid.size[2] - 1] };
  return { ...map, grid: { ...grid, toWorld: compose(grid.toWorld, mirror) } };
}

/** Docks in the map and in its mirror image. Other atoms can be in place in only one of them, so none are avoided. */
export async function checkHand(request: Omit<DockRequest, 'avoid'>, task: Task = UNWATCHED): Promise<HandCheck> {
  const map = mirroredView(request.map);
  const named = (hand: string): Task => ({ ...task, report: (stage, done) => task.report(`${hand}: ${stage}`, done) });
  const given = await dockModel(request, named('This hand'));
  const mirrored = await dockModel({ ...request, map }, named('Other hand'));
  const lead = leadOver(given.poses[0].score, mirrored.poses[0].score);
  return { hand: lead >= LEAD.likely ? 'right' : 1 / lead >= LEAD.likely ? 'mirrored' : 'unclear', given, mirrored };
}
