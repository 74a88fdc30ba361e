// Two ways up the cross-correlation: each atom on its own, and all as one rigid body.
import type { Task } from '../../base/task';
import { pause } from '../../formats/input';
import {
  compose,
  movedPoints,
  rotationAbout,
  transformPoint,
  transformVector,
  translation,
  type Affine,
} from '../../math/affine';
import { centroid } from '../../math/geometry';
import { Lbfgs } from '../../math/lbfgs';
import { add, addToPoint, cross, distance, dot, normalize, pointAt, subtract, type Vec3 } from '../../math/vec3';
import type { CrossCorrelation } from './cross-correlation';

const MAX_RIGID_EVALUATIONS = 40;
/** Å */
const LONGEST_RIGID_STEP = 2;
const RIGID_TOLERANCE = 0.005;

/** In each step every atom goes `stepSize` Å along its own gradient, however weak that is. */
export async function climbFreely(
  correlation: CrossCorrelation,
  start: Float64Array,
  { gradientSteps, stepSize }: { readonly gradientSteps: number; readonly stepSize: number },
  task: Task,
): Promise<Float64Array> {
  const [points, gradient] = [start.slice(), new Float64Array(start.length)];
  for (let step = 0; step < gradientSteps; step++) {
    await pause(task);
    correlation.evaluate(points, gradient);
    for (let k = 0; k < points.length / 3; k++) addToPoint(points, k, normalize(pointAt(gradient, k)), stepSize);
  }
  return points;
}

/** The nearest best place for the points, and the correlation there. */
export async function climbRigidly(
  correlation: CrossCorrelation,
  points: Float64Array,
  task: Task,
): Promise<{ motion: Affine; correlation: number }> {
  const count = points.length / 3;
  const centre = centroid(points);
  let spread = 0;
  for (let k = 0; k < count; k++) spread += distance(pointAt(points, k), centre) ** 2;
  // Angles are measured as arcs at this radius, so that all six parameters are in Å.
  const radius = Math.max(1, Math.sqrt(spread / count));
  const poseOf = (parameters: Float64Array): { motion: Affine; axes: Vec3[] } => {
    let motion = translation(pointAt(parameters, 0));
    const axes = translation(centre).axes.map((axis, k) => {
      const turned = transformVector(motion, axis);
      motion = compose(motion, rotationAbout(axis, parameters[3 + k] / radius, centre));
      return turned;
    });
    return { motion, axes };
  };
  const slopes = new Float64Array(points.length);
  const objective = (parameters: Float64Array, gradient: Float64Array): number => {
    const { motion, axes } = poseOf(parameters);
    const [moved, pivot] = [movedPoints(points, motion), transformPoint(motion, centre)];
    const value = correlation.evaluate(moved, slopes);
    let torque: Vec3 = [0, 0, 0];
    gradient.fill(0);
    for (let k = 0; k < count; k++) {
      addToPoint(gradient, 0, pointAt(slopes, k), -1);
      torque = add(torque, cross(subtract(pointAt(moved, k), pivot), pointAt(slopes, k)));
    }
    axes.forEach((axis, k) => (gradient[3 + k] = -dot(axis, torque) / radius));
    return -value;
  };
  const search = new Lbfgs(objective, new Float64Array(6), LONGEST_RIGID_STEP);
  for (let spent = 0; spent < MAX_RIGID_EVALUATIONS && !search.stalled; spent++) {
    await pause(task);
    const [before, iterations] = [search.point.slice(), search.iterations];
    search.advance();
    const isSmall = search.point.every((value, k) => Math.abs(value - before[k]) < RIGID_TOLERANCE);
    // The first steps are short only because the search has yet to learn the scale.
    if (isSmall && search.iterations > iterations && iterations > 2) break;
  }
  return { motion: poseOf(search.point).motion, correlation: -search.value };
}
