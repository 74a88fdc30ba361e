// Three-vectors as plain tuples, and access to the packed x, y, z arrays that hold coordinates.

export type Vec3 = readonly [number, number, number];
export type Coordinates = Float64Array | Float32Array;

export const perAxis = <Value>(each: (axis: number) => Value): [Value, Value, Value] => [each(0), each(1), each(2)];

export function pointAt(packed: ArrayLike<number>, index: number): Vec3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

export function setPoint(packed: Coordinates, index: number, point: Vec3): void {
  packed[3 * index] = point[0];
  packed[3 * index + 1] = point[1];
  packed[3 * index + 2] = point[2];
}

/** packed[index] += factor × vector */
export function addToPoint(packed: Coordinates, index: number, vector: Vec3, factor = 1): void {
  packed[3 * index] += factor * vector[0];
  packed[3 * index + 1] += factor * vector[1];
  packed[3 * index + 2] += factor * vector[2];
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vec3, b: Vec3): number {
  return norm(subtract(a, b));
}

/** The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  const length = norm(a);
  return length > 0 ? scale(a, 1 / length) : a;
}

/** The vector from point `from` to point `to` of one packed array. */
export function between(packed: ArrayLike<number>, from: number, to: number): Vec3 {
  return subtract(pointAt(packed, to), pointAt(packed, from));
}

/** The points at `indices`, packed in that order and multiplied by `factor`. */
export function gatherPoints(packed: ArrayLike<number>, indices: ArrayLike<number>, factor = 1): Float64Array {
  const points = new Float64Array(3 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = factor * packed[3 * indices[i] + axis];
  }
  return points;
}

/** The inverse of `gatherPoints`. */
export function scatterPoints(
  packed: Coordinates,
  indices: ArrayLike<number>,
  points: ArrayLike<number>,
  factor = 1,
): void {
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) packed[3 * indices[i] + axis] = factor * points[3 * i + axis];
  }
}
