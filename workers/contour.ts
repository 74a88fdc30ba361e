// Contours maps away from the page's thread.
import { expose, transfer } from 'comlink';
import { contourMap, type Contour, type ContourRequest } from '../src/density/contour';
import type { DensityGrid } from '../src/density/grid';
import { showLife } from './life';

const grids = new Map<number, DensityGrid>();

const api = {
  hold(id: number, grid: DensityGrid): void {
    grids.set(id, grid);
  },
  release(id: number): void {
    grids.delete(id);
  },
  contour(id: number, request: ContourRequest): Contour[] {
    const grid = grids.get(id);
    const contours = grid ? contourMap(grid, request) : [];
    const arrays = contours.flatMap((one) =>
      one.style === 'mesh' ? [one.positions] : [one.positions, one.normals, one.triangles],
    );
    return transfer(
      contours,
      arrays.map((array) => array.buffer),
    );
  },
};

export type ContourApi = typeof api;

void showLife();
expose(api);
