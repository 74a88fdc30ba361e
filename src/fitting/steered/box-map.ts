// A map brought to a box size by cutting its Fourier transform.
import { UserError } from '../../base/errors';
import type { DensityGrid, DensityMap } from '../../density/grid';
import { emptySpectrum, forwardFft, inverseFft, spectrumIndex } from '../../math/fft';
import { dot, normalize, perAxis, scale, type Vec3 } from '../../math/vec3';

export function checkBoxMap({ name, grid, statistics }: DensityMap): void {
  const axes = grid.toWorld.axes.map(normalize);
  if (axes.some((axis, k) => Math.abs(dot(axis, axes[(k + 1) % 3])) > 1e-4))
    throw new UserError(`${name} has a skew grid, and a steered fit needs a box with right angles.`);
  if (!(statistics.sigma > 0)) throw new UserError(`${name} has the same value in every voxel.`);
}

/** The same space with `boxSize` samples along the longest side. A map that has no more is left as it is. */
export function mapInBox(grid: DensityGrid, boxSize: number): DensityGrid {
  const share = boxSize / Math.max(...grid.size);
  if (share >= 1) return grid;
  const size: Vec3 = perAxis((axis) => Math.min(grid.size[axis], Math.max(2, Math.round(share * grid.size[axis]))));
  const [whole, cut] = [forwardFft(grid.values, grid.size), emptySpectrum(size)];
  const [lastH, lastK, lastL] = size.map((side) => (side - 1) >> 1);
  for (let l = -lastL; l <= lastL; l++) {
    for (let k = -lastK; k <= lastK; k++) {
      const from = spectrumIndex(grid.size, 0, k, l);
      const row = whole.values.subarray(from, from + 2 * lastH + 2).map((value) => value / grid.values.length);
      cut.values.set(row, spectrumIndex(size, 0, k, l));
    }
  }
  const values = new Float32Array(size[0] * size[1] * size[2]);
  inverseFft(cut, values);
  const axes = perAxis((axis) => scale(grid.toWorld.axes[axis], grid.size[axis] / size[axis]));
  return { size, values, toWorld: { axes, origin: grid.toWorld.origin }, periodic: false };
}
