// What the local fit and the global search are both asked, and how both report a fit.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { refuseDifference, type DensityMap } from '../../density/grid';
import { maskOf, residuesOf } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { calibrateFit } from '../../validation/fit-basis';
import { scoreFit, type MapFit } from '../../validation/map-fit';

export interface RigidRequest {
  /** It is not changed. */
  readonly structure: Structure;
  readonly map: DensityMap;
  /** Å. Left out, it is the map's, or is estimated. */
  readonly resolution?: number;
  /** Whether the B-factors are pLDDT, so that doubtful parts count less. Left out, they are looked at. */
  readonly plddt?: boolean;
  /** The packed positions of other atoms, whose density is not to be used. */
  readonly avoid?: Float64Array;
}

export function checkMap(map: DensityMap): void {
  const { name, statistics } = map;
  refuseDifference(map);
  if (statistics.min === statistics.max) throw new UserError(`${name} is flat, so nothing can be fitted to it.`);
}

/**
 * Validation's correlation for the `atoms` alone, or for all, at any positions. The resolution and the overall B are
 * those that suit the positions in `fitted`.
 */
export async function correlator(
  { structure, map, resolution }: RigidRequest,
  atoms: Uint32Array | undefined,
  fitted: Float64Array,
  task: Task,
): Promise<{ resolution: number; at: (positions: Float64Array) => MapFit }> {
  const counted = atoms && maskOf(structure.atoms.count, atoms);
  const occupancy = structure.atoms.occupancy.map((value, atom) => value * (counted?.[atom] ?? 1));
  const part = { ...structure, atoms: { ...structure.atoms, occupancy } };
  const basis = await calibrateFit({ ...part, positions: fitted }, map, { resolution }, task);
  const residues = atoms && residuesOf(structure, atoms);
  return {
    resolution: basis.resolution,
    at: (positions) => scoreFit({ ...part, positions }, map, basis, residues, task),
  };
}
