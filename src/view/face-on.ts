// Finds a direction from which some atoms can be seen well.
import { centroid } from '../math/geometry';
import { dot, gatherPoints, norm, scale, subtract, type Vec3 } from '../math/vec3';
import { indicesWhere } from '../model/masks';
import type { DrawnModel } from './drawn-model';

const DIRECTIONS = 200;
/** Å. An atom further in front than this is outside the slab of a close-up. */
const RANGE = 8;
/** Å across the line of sight, within which one atom hides another. */
const OVERLAP = 1.3;
/** The sine of the angle by which a vector may point out of the screen's plane, and still count as lying in it. */
const ASKEW = 0.1;

/** Evenly spread over the sphere, on a golden-angle spiral. */
function direction(index: number): Vec3 {
  const z = 1 - (2 * index + 1) / DIRECTIONS;
  const turn = index * Math.PI * (3 - Math.sqrt(5));
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
}

/**
 * The unit vector towards the eye from which the least is in front of some atoms, they themselves included. With
 * `across`, it is one from which that vector lies nearly in the plane of the screen.
 */
export function clearestDirection(model: DrawnModel, atoms = model.selection, across?: Vec3): Vec3 {
  const isShown = (atom: number): boolean => model.isShown(atom, 'none');
  const subjects = atoms.filter(isShown);
  const centre = centroid(gatherPoints(model.positions, subjects));
  const isNear = (atom: number): boolean => model.squaredDistance(atom, centre) < RANGE ** 2 && isShown(atom);
  const near = indicesWhere(model.selected.length, isNear);
  const offsets = [...subjects].flatMap((subject) =>
    Array.from(near, (other) => subtract(model.position(other), model.position(subject))),
  );
  const hiding = (toEye: Vec3): number =>
    offsets.reduce((sum, offset) => {
      const ahead = dot(offset, toEye);
      return ahead > 0 ? sum + Math.exp(-((norm(subtract(offset, scale(toEye, ahead))) / OVERLAP) ** 2)) : sum;
    }, 0);
  const isAskew = (toEye: Vec3): boolean => across !== undefined && Math.abs(dot(across, toEye)) > ASKEW * norm(across);
  const scores = Array.from({ length: DIRECTIONS }, (_, index) =>
    isAskew(direction(index)) ? Infinity : hiding(direction(index)),
  );
  return direction(scores.indexOf(Math.min(...scores)));
}
