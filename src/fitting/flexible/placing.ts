// What may come before a fit's dynamics, to bring a model that is far from its density near to it.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { fractionOutside } from '../../density/coverage';
import type { DensityMap } from '../../density/grid';
import { densitySampler } from '../../density/interpolate';
import { movedPoints } from '../../math/affine';
import { pointAt } from '../../math/vec3';
import type { Note } from '../../simulation/simulation';
import { dockModel } from '../docking/dock';
import { bendToDomains } from '../docking/domains';
import { describeDomains, describeStanding } from '../docking/report';

export interface Placed {
  readonly positions: Float64Array;
  readonly notes: readonly Note[];
}

/** The best pose, bent if the model is hinged. The model is not changed. `resolution` is in Å, if the user gave it. */
export async function dockFirst(
  model: PreparedModel,
  map: DensityMap,
  resolution: number | undefined,
  task: Task,
): Promise<Placed> {
  const { structure } = model;
  const docking = await dockModel({ structure, map, resolution, top: 1 }, task);
  const { domains, poses, verdict } = docking;
  const standing: Note = { level: verdict === 'clear' ? 'info' : 'warning', text: describeStanding(docking) };
  if (!domains) return { positions: movedPoints(structure.positions, poses[0].motion), notes: [standing] };
  const positions = bendToDomains(model, domains, task);
  const text = `${describeDomains(structure, docking)} It was bent to fit both.`;
  return { positions, notes: [standing, { level: 'info', text }] };
}

/** Throws unless there is density at the packed `points` to fit them to. */
export function checkPlaced({ grid, name, statistics }: DensityMap, points: Float64Array): void {
  const advice = 'Dock it, or place it in its density first.';
  const outside = fractionOutside(grid, points);
  if (outside > 0.5) throw new UserError(`${Math.round(100 * outside)}% of the model lies outside ${name}. ${advice}`);
  const density = densitySampler(grid);
  const values = Array.from({ length: points.length / 3 }, (_, k) => density(pointAt(points, k)) ?? []).flat();
  // Interpolation leaves rounding error.
  if (values.length > 1 && values.every((value) => Math.abs(value - values[0]) <= 1e-5 * statistics.sigma))
    throw new UserError(`${name} is flat where the model lies, as outside a mask. ${advice}`);
}
