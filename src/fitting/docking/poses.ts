// Refines many poses in one band, and keeps the distinct ones.
import type { Task } from '../../base/task';
import { movedPoints, type Affine } from '../../math/affine';
import { boundingBox, type Box } from '../../math/geometry';
import { bandOf, bandVoxels, boxVolume, finestWidth, MOST_VOXELS, outerWidth, type Target } from './bands';
import type { Body } from './body';
import { Climber, type Scored } from './climb';
import { probeOf } from './probe';

/** Points of the probe, and the step (in widths) at which a climb ends. */
export const EFFORT = {
  rough: { points: 400, precision: 0.08 },
  fair: { points: 1200, precision: 0.03 },
  full: { points: 6000, precision: 0.005 },
};

/** From `widest` down to the finest band that the map holds and that memory allows for this body. */
export function widthsFrom(widest: number, target: Target, body: Body): number[] {
  const finest = Math.max(finestWidth(target), Math.cbrt(boxVolume(boundingBox(body.points)) / MOST_VOXELS));
  const steps = Math.max(0, Math.ceil(Math.log(widest / finest) / Math.log(1.9)));
  return Array.from({ length: steps + 1 }, (_, k) => finest * (widest / finest) ** (1 - k / steps || 0));
}

/** The best first, without any that is within `apart` (Å RMSD) of a better one. */
export function distinct(body: Body, poses: readonly Scored[], apart: number, most = Infinity): Scored[] {
  const kept: { pose: Scored; marks: Float64Array }[] = [];
  for (const pose of [...poses].sort((a, b) => b.score - a.score)) {
    if (kept.length >= most) break;
    const marks = movedPoints(body.marks, pose.motion);
    const isNear = (other: Float64Array): boolean => {
      let sum = 0;
      for (let k = 0; k < marks.length; k++) sum += (marks[k] - other[k]) ** 2;
      return sum < 6 * apart * apart;
    };
    if (!kept.some((other) => isNear(other.marks))) kept.push({ pose, marks });
  }
  return kept.map(({ pose }) => pose);
}

/** Poses share one copy of the band where that is less work than a copy each. The order is kept. */
export function climbAll(
  target: Target,
  body: Body,
  starts: readonly Affine[],
  width: number,
  { points, precision }: (typeof EFFORT)['full'],
  task: Task,
): Scored[] {
  const probe = probeOf(body, width, points);
  const margin = 2 * width + outerWidth(width);
  const boxes = starts.map((motion) => boundingBox(movedPoints(probe.points, motion), margin));
  const union = boundingBox(boxes.flatMap(({ min, max }) => [...min, ...max]));
  const apart = boxes.reduce((sum, box) => sum + bandVoxels(target, box, width), 0);
  const climberIn = (box: Box): Climber => new Climber(body, probe, bandOf(target, box, width), width);
  const shared = bandVoxels(target, union, width) <= Math.min(apart, MOST_VOXELS) ? climberIn(union) : undefined;
  return starts.map((motion, k) => {
    task.signal.throwIfAborted();
    task.report('Refining poses', k / starts.length);
    return (shared ?? climberIn(boxes[k])).climb(motion, precision);
  });
}
