// A rotation as Euler angles, as a view and as a turn about an axis. Angles are in degrees, and turns right-handed.
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../base/units';
import { compose, invert, rotationAbout, type Affine } from './affine';
import { symmetricEigen } from './eigen';
import { cross, dot, norm, normalize, type Vec3 } from './vec3';

/** The rotation takes z to `vector` by the shortest way, after turning by `angle` about z. */
export interface View {
  readonly vector: Vec3;
  readonly angle: number;
}

const [Y, Z]: Vec3[] = [
  [0, 1, 0],
  [0, 0, 1],
];
/** Nearer than this to a pole, in radians, φ is taken as 0. */
const POLE = 1e-4;
const VIEW_DECIMALS = 6;

export function degreesBetween(a: Vec3, b: Vec3): number {
  return DEGREES_PER_RADIAN * Math.atan2(norm(cross(a, b)), dot(a, b));
}

/** Rz(φ)·Ry(θ)·Rz(ψ) */
function fromEuler(phi: number, theta: number, psi: number): Affine {
  const turn = (axis: Vec3, degrees: number): Affine => rotationAbout(axis, degrees * RADIANS_PER_DEGREE);
  return compose(turn(Z, phi), compose(turn(Y, theta), turn(Z, psi)));
}

function longitude([x, y]: Vec3): number {
  return x === 0 && y === 0 ? 0 : DEGREES_PER_RADIAN * Math.atan2(y, x);
}

export function fromView({ vector, angle }: View): Affine {
  const phi = longitude(vector);
  return fromEuler(phi, degreesBetween(vector, Z), angle - phi);
}

/** The angle suits the vector as it is rounded for a file, since near −z a last digit can turn φ a long way. */
export function viewOf(rotation: Affine): View {
  const exact = normalize(rotation.axes[2]);
  const [x, y, z] = exact.map((value) => Number(value.toFixed(VIEW_DECIMALS)));
  const vector: Vec3 = Math.hypot(x, y) < POLE ? [0, 0, Math.sign(z)] : [x, y, z];
  const rest = compose(invert(fromView({ vector, angle: 0 })), rotation);
  return { vector, angle: longitude(rest.axes[0]) };
}

/** φ, θ and ψ such that the rotation is Rz(φ)·Ry(θ)·Rz(ψ). */
export function eulerOf(rotation: Affine): Vec3 {
  const { vector } = viewOf(rotation);
  const [phi, theta] = [longitude(vector), degreesBetween(vector, Z)];
  return [phi, theta, longitude(compose(invert(fromEuler(phi, theta, 0)), rotation).axes[0])];
}

/** RELION's rot, tilt and psi, whose matrix is the transpose of Rz(rot)·Ry(tilt)·Rz(psi). */
export function relionAnglesOf(rotation: Affine): Vec3 {
  return eulerOf(invert(rotation));
}

/** The unit vector that the rotations move least, with its largest coordinate positive. */
export function stillestAxis(rotations: readonly Affine[]): Vec3 {
  const sum = (i: number, j: number): number => rotations.reduce((all, { axes }) => all + axes[i][j] + axes[j][i], 0);
  const [{ vector }] = symmetricEigen([0, 1, 2].map((i) => [0, 1, 2].map((j) => sum(i, j))));
  const sign = Math.sign(vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most)));
  return [sign * vector[0], sign * vector[1], sign * vector[2]];
}

/** From −180 to 180: the turn about a unit vector that comes nearest to the rotation. */
export function turnAbout({ axes: [a, b, c] }: Affine, axis: Vec3): number {
  const skew: Vec3 = [b[2] - c[1], c[0] - a[2], a[1] - b[0]];
  const along = dot(axis, [dot(a, axis), dot(b, axis), dot(c, axis)]);
  return DEGREES_PER_RADIAN * Math.atan2(dot(skew, axis), a[0] + b[1] + c[2] - along);
}

/** From 0 to 180: how far a rotation turns about its own axis. */
export function turnOf({ axes: [a, b, c] }: Affine): number {
  return DEGREES_PER_RADIAN * Math.atan2(norm([b[2] - c[1], c[0] - a[2], a[1] - b[0]]), a[0] + b[1] + c[2] - 1);
}
