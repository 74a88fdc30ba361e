// The rigid motion that best carries one set of points onto another, by Horn's quaternion method.
import { transformPoint, transformVector, type Affine } from './affine';
import { symmetricEigen } from './eigen';
import { centroid } from './geometry';
import { between, cross, distance, norm, pointAt, subtract } from './vec3';

/** Least squares over packed points, paired by index. It never reflects. */
export function superpose(moving: ArrayLike<number>, target: ArrayLike<number>): Affine {
  const [from, to] = [centroid(moving), centroid(target)];
  const covariance = new Float64Array(9);
  for (let i = 0; i < moving.length; i += 3) {
    for (let k = 0; k < 9; k++) {
      const [a, b] = [Math.floor(k / 3), k % 3];
      covariance[k] += (moving[i + a] - from[a]) * (target[i + b] - to[b]);
    }
  }
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = covariance;
  const [w, x, y, z] = symmetricEigen([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ])[0].vector;
  const rotation: Affine = {
    axes: [
      [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
      [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
      [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
    ],
    origin: [0, 0, 0],
  };
  return { ...rotation, origin: subtract(to, transformVector(rotation, from)) };
}

/** The root-mean-square distance between packed points, once `motion` has carried the first set. */
export function rmsd(moving: ArrayLike<number>, target: ArrayLike<number>, motion?: Affine): number {
  let sum = 0;
  for (let k = 0; k < moving.length / 3; k++) {
    const point = pointAt(moving, k);
    sum += distance(motion ? transformPoint(motion, point) : point, pointAt(target, k)) ** 2;
  }
  return Math.sqrt((3 * sum) / moving.length);
}

/** Points in a line leave the turn about that line open. */
export function fixesRotation(points: Float64Array): boolean {
  for (let k = 2; 3 * k < points.length; k++)
    if (norm(cross(between(points, 0, 1), between(points, 0, k))) > 0.1) return true;
  return false;
}
