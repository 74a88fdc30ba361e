// Affine maps of space: a 3×3 matrix and a shift.
import { add, cross, distance, dot, norm, normalize, pointAt, scale, setPoint, subtract, type Vec3 } from './vec3';

/** Maps p to `origin + p[0]·axes[0] + p[1]·axes[1] + p[2]·axes[2]`, so `axes` are the matrix's columns. */
export interface Affine {
  readonly axes: readonly [Vec3, Vec3, Vec3];
  readonly origin: Vec3;
}

export function scaling(factor: number): Affine {
  return {
    axes: [
      [factor, 0, 0],
      [0, factor, 0],
      [0, 0, factor],
    ],
    origin: [0, 0, 0],
  };
}

export function translation(shift: Vec3): Affine {
  return { ...scaling(1), origin: shift };
}

/** A right-handed turn about the line through `pivot`. */
export function rotationAbout(axis: Vec3, radians: number, pivot: Vec3 = [0, 0, 0]): Affine {
  const unit = normalize(axis);
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const turn = (v: Vec3): Vec3 =>
    add(add(scale(v, cosine), scale(cross(unit, v), sine)), scale(unit, (1 - cosine) * dot(unit, v)));
  return { axes: [turn([1, 0, 0]), turn([0, 1, 0]), turn([0, 0, 1])], origin: subtract(pivot, turn(pivot)) };
}

export function transformVector({ axes }: Affine, vector: Vec3): Vec3 {
  // An array pattern would go by an iterator, which makes every loop that this is inlined in slow to compile.
  const { 0: a, 1: b, 2: c } = axes;
  const { 0: x, 1: y, 2: z } = vector;
  return [a[0] * x + b[0] * y + c[0] * z, a[1] * x + b[1] * y + c[1] * z, a[2] * x + b[2] * y + c[2] * z];
}

export function transformPoint(map: Affine, point: Vec3): Vec3 {
  return add(transformVector(map, point), map.origin);
}

/** The transposed matrix times `gradient`: turns a gradient in the map's output space into one in its input space. */
export function pullBackGradient({ axes }: Affine, gradient: Vec3): Vec3 {
  return [dot(axes[0], gradient), dot(axes[1], gradient), dot(axes[2], gradient)];
}

/** The map that applies `first` and then `second`. */
export function compose(second: Affine, first: Affine): Affine {
  const [a, b, c] = first.axes;
  return {
    axes: [transformVector(second, a), transformVector(second, b), transformVector(second, c)],
    origin: transformPoint(second, first.origin),
  };
}

/** To within the rounding of a file's numbers. */
export function isIdentity({ axes, origin }: Affine): boolean {
  return norm(origin) < 1e-3 && scaling(1).axes.every((axis, k) => distance(axis, axes[k]) < 1e-4);
}

export function determinant({ axes: [a, b, c] }: Affine): number {
  return dot(a, cross(b, c));
}

export function invert(map: Affine): Affine {
  const [a, b, c] = map.axes;
  const rows = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / determinant(map)));
  const column = (k: number): Vec3 => [rows[0][k], rows[1][k], rows[2][k]];
  const linear: Affine = { axes: [column(0), column(1), column(2)], origin: [0, 0, 0] };
  return { ...linear, origin: scale(transformVector(linear, map.origin), -1) };
}

/** Moves the listed ones of some packed points, in place. */
export function movePoints(points: Float64Array, listed: Iterable<number>, motion: Affine): void {
  for (const point of listed) setPoint(points, point, transformPoint(motion, pointAt(points, point)));
}

/** A copy of packed points in which all, or the listed ones, have moved. */
export function movedPoints(points: Float64Array, motion: Affine, only?: Uint32Array): Float64Array {
  const moved = points.slice();
  for (let k = 0; k < (only?.length ?? points.length / 3); k++) {
    const point = only?.[k] ?? k;
    setPoint(moved, point, transformPoint(motion, pointAt(points, point)));
  }
  return moved;
}
