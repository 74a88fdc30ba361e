// Turning part of a molecule about a line.
import { rotationAbout, transformPoint } from '../../math/affine';
import type { Vec3 } from '../../math/vec3';

/** Turns `moving` of the points about the line through `pivot` along `direction`, right-handed, in place. */
export function turnPoints(points: Vec3[], moving: Iterable<number>, pivot: Vec3, direction: Vec3, turn: number): void {
  const rotation = rotationAbout(direction, turn, pivot);
  for (const k of moving) points[k] = transformPoint(rotation, points[k]);
}

/** `far` and all that lies beyond it, seen from `near`. Undefined if their bond is in a ring, or there are over `most`. */
export function branchBeyond(
  neighbours: (atom: number) => Iterable<number>,
  near: number,
  far: number,
  most = Infinity,
): number[] | undefined {
  const branch = new Set([far]);
  for (const atom of branch) {
    for (const other of neighbours(atom)) {
      if (other !== near) branch.add(other);
      else if (atom !== far) return undefined;
    }
    if (branch.size > most) return undefined;
  }
  return [...branch];
}
