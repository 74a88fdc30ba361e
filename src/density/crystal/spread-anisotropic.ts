// Adds the density of an atom with anisotropic displacements to a unit cell.
import { B_PER_U } from '../../base/units';
import {
  determinant,
  invert,
  pullBackGradient,
  scaling,
  transformPoint,
  transformVector,
  type Affine,
} from '../../math/affine';
import type { Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';
import type { FormFactor } from '../form-factors';
import type { DensityGrid } from '../grid';

/** Each Gaussian is followed until its exponent has fallen by this much. */
const FALL = 11;

/** 8π²U in Å², plus `extra` on the diagonal. U is U11, U22, U33, U12, U13 and U23. */
export function bTensor(u: readonly number[], extra = 0): Affine {
  const [xx, yy, zz, xy, xz, yz] = u.map((value, k) => B_PER_U * value + (k < 3 ? extra : 0));
  return {
    axes: [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ],
    origin: [0, 0, 0],
  };
}

/** M·T·Mᵀ */
function mapTensor(tensor: Affine, map: Affine): Affine {
  const [a, b, c] = scaling(1).axes.map((axis) =>
    transformVector(map, transformVector(tensor, pullBackGradient(map, axis))),
  );
  return { axes: [a, b, c], origin: tensor.origin };
}

/** Adds height·exp(−4π² dᵀ·widths⁻¹·d), where d and `centre` are in steps of the grid. */
function addGaussian({ size, values }: DensityGrid, centre: Vec3, widths: Affine, height: number): void {
  const [[aa, ab, ac], [, bb, bc], [, , cc]] = invert(widths).axes.map((axis) => axis.map((q) => 4 * Math.PI ** 2 * q));
  const [reachV, reachW] = [1, 2].map((axis) => Math.sqrt(FALL * widths.axes[axis][axis]) / (2 * Math.PI));
  const [u, v, w] = centre;
  const [width, decay] = [size[0], Math.exp(-2 * aa)];
  for (let k = Math.ceil(w - reachW); k <= w + reachW; k++) {
    for (let j = Math.ceil(v - reachV); j <= v + reachV; j++) {
      const dv = j - v;
      const dw = k - w;
      const lean = (ab * dv + ac * dw) / aa;
      const least = bb * dv * dv + cc * dw * dw + 2 * bc * dv * dw - aa * lean * lean;
      if (least > FALL) continue;
      const half = Math.sqrt((FALL - least) / aa);
      const first = Math.ceil(u - lean - half);
      const row = width * (wrapIndex(j, size[1]) + size[1] * wrapIndex(k, size[2]));
      // Along a row, the ratio of one sample to the last changes by a constant factor.
      let du = first - u + lean;
      let value = height * Math.exp(-least - aa * du * du);
      let ratio = Math.exp(-aa * (2 * du + 1));
      for (let i = wrapIndex(first, width); du <= half; du++, value *= ratio, ratio *= decay) {
        values[row + i] += value;
        if (++i === width) i = 0;
      }
    }
  }
}

interface Ellipsoid {
  readonly position: Vec3;
  readonly formFactor: FormFactor;
  readonly occupancy: number;
  readonly u: readonly number[];
}

/** `blur` (Å²) is added to every B. */
export function spreadEllipsoids(grid: DensityGrid, atoms: readonly Ellipsoid[], blur: number): void {
  const toGrid = invert(grid.toWorld);
  for (const { position, formFactor, occupancy, u } of atoms) {
    const centre = transformPoint(toGrid, position);
    formFactor.a.forEach((amplitude, term) => {
      const widths = bTensor(u, formFactor.b[term] + blur);
      const height = (occupancy * amplitude * (4 * Math.PI) ** 1.5) / Math.sqrt(determinant(widths));
      addGaussian(grid, centre, mapTensor(widths, toGrid), height);
    });
  }
}
