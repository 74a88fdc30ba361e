// A refinement from end to end, scored before and after as validation scores a model.
import type { Task } from '../../base/task';
import { counted } from '../../base/words';
import { residuesOf } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { calibrateFit, type FitBasis } from '../../validation/fit-basis';
import { scoreFit } from '../../validation/map-fit';
import { analyse, type Analysis } from './analysis';
import { HIGHEST_B } from './b-factors';
import { liftNotes, POOR_CORRELATION } from './notes';
import type { Columns } from './plan';
import { refineCycles, type Cycle, type Ending } from './refine';
import type { RefinementRequest, Subject } from './request';
import type { Chemistry } from './stereochemistry';

export interface Score {
  readonly correlation: number;
  readonly realSpaceR: number;
}

/** Plain data. */
export interface Refinement {
  readonly columns: Columns;
  /** Å */
  readonly resolution: number;
  readonly before: Score;
  readonly after: Score;
  readonly trace: readonly Cycle[];
  readonly ending: Ending;
  readonly analysis: Analysis;
  readonly notes: readonly string[];
}

export const withColumns = (structure: Structure, { positions, bFactor, occupancy }: Columns): Structure => ({
  ...structure,
  positions,
  atoms: { ...structure.atoms, bFactor, occupancy },
});

/** Over the residues of the subject's atoms. */
export function scoreOf({ structure, map, atoms }: Subject, basis: FitBasis, task: Task): Score {
  const { correlation, rFactor } = scoreFit(structure, map, basis, atoms && residuesOf(structure, atoms), task);
  return { correlation, realSpaceR: rFactor };
}

export async function* refineModel(
  request: RefinementRequest,
  chemistry: Chemistry,
  task: Task,
): AsyncGenerator<Cycle, Refinement> {
  const course = yield* refineCycles(request, chemistry, task);
  const { trace, ending, plan, setting } = course;
  const { lift, ...columns } = course.columns;
  const { resolution, estimated } = setting.basis;
  const structure = withColumns(request.structure, columns);
  const before = scoreOf(request, setting.basis, task);
  const basis = await calibrateFit(structure, request.map, { ...request, resolution }, task);
  const after = scoreOf({ ...request, structure }, basis, task);
  const lost = setting.own.filter((atom) => columns.bFactor[atom] >= HIGHEST_B).length;
  const notes = [
    ...plan.notes,
    estimated && `The resolution was estimated as ${resolution.toFixed(1)} Å. Give it if you know it.`,
    ...liftNotes(lift),
    lost > 0 && `The map has next to no density for ${counted(lost, 'atom')}, whose B is at its limit.`,
    after.correlation < POOR_CORRELATION && 'The model still fits poorly. Refinement only goes downhill: fit it first.',
  ].filter((note) => note !== false);
  return { columns, resolution, before, after, trace, ending, analysis: analyse(course, chemistry.model), notes };
}
