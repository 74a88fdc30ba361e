// Sets a model in a map: which atoms scatter, which voxels count, and the image that suits the model as it is.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { coarsestStep } from '../../density/fourier-space';
import { refuseDifference } from '../../density/grid';
import { scatterersOf } from '../../density/scatterers';
import { BoundedLbfgs } from '../../math/bounded-lbfgs';
import { SpatialGrid } from '../../math/spatial-grid';
import { quantile } from '../../math/statistics';
import { gatherPoints, pointAt } from '../../math/vec3';
import { HYDROGEN } from '../../model/elements';
import { indicesWhere, maskOf } from '../../model/masks';
import { calibrateFit, type FitBasis } from '../../validation/fit-basis';
import { HIGHEST_B } from './b-factors';
import { imageBlock } from './image';
import { MapTarget, type Match, type Scene } from './map-target';
import { limitsOf, Objective } from './objective';
import type { Subject } from './request';
import { FILTER, OVERALL_B, SOLVENT, type State } from './state';

export interface Setting {
  readonly scene: Scene;
  readonly state: State;
  readonly basis: FitBasis;
  /** The atoms that may change and that scatter. */
  readonly own: Uint32Array;
  /** The numbers of the image that the user has left to be fitted. */
  readonly unknown: readonly number[];
}

/** Å. The map about atoms this near to the chosen ones counts too, since that is what fixes its scale. */
const CONTEXT = 8;
/** Å². One B for all atoms is no lower than this, so that some of them have room to fall. */
const LEAST_UNIFORM_B = 20;
/** With a filter, the band reaches this factor beyond it, so that its fall can be seen. */
const BEYOND_FILTER = 1.4;
const [IMAGE_CYCLES, IMAGE_IMPROVEMENT] = [12, 3e-4];

export const median = (column: Float64Array, atoms: Uint32Array): number =>
  quantile(
    Float64Array.from(atoms, (atom) => column[atom]),
    0.5,
  );

function withContext(positions: Float64Array, own: Uint32Array, all: Uint32Array): Uint32Array {
  if (own.length === all.length) return own;
  const grid = new SpatialGrid(gatherPoints(positions, own), CONTEXT);
  return all.filter((atom) => grid.hasWithin(pointAt(positions, atom), CONTEXT));
}

/**
 * The atoms that scatter are those that are scored, and `withEmpty` those with no occupancy as well. B-factors that
 * explain the map no better than one B for all, as zeros and pLDDT do not, give way to one.
 */
export async function settingOf(subject: Subject, task: Task, withEmpty = false): Promise<Setting> {
  const { structure, map, filter, overallB, scale } = subject;
  refuseDifference(map);
  const { count, element, added, occupancy, bFactor } = structure.atoms;
  const basis = await calibrateFit(structure, map, subject, task);
  const { resolution, table, symmetry, atomicB, addedB } = basis;
  const hydrogens = (table.types.get('H')?.a[0] ?? 0) < 0;
  const scatterers = indicesWhere(
    count,
    (atom) => !added[atom] && (hydrogens || element[atom] !== HYDROGEN) && (withEmpty || occupancy[atom] > 0),
  );
  const chosen = subject.atoms && maskOf(count, subject.atoms);
  const own = chosen ? scatterers.filter((atom) => chosen[atom]) : scatterers;
  if (own.length === 0)
    throw new UserError(
      'None of these atoms shows in a map: all are hydrogens, added by Pliant, or have no occupancy.',
    );

  const uniform = Math.min(HIGHEST_B, Math.max(LEAST_UNIFORM_B, median(bFactor, scatterers)));
  const keepsOwn = atomicB || overallB !== undefined;
  const state = {
    positions: structure.positions.slice(),
    bFactor: bFactor.map((b) => (keepsOwn ? Math.max(0, Math.min(HIGHEST_B, b)) : uniform)),
    occupancy: occupancy.slice(),
    image: new Float64Array(3),
  };
  state.image[OVERALL_B] = overallB ?? addedB - (keepsOwn ? 0 : uniform);
  state.image[FILTER] = filter ?? 0;
  const scene: Scene = {
    structure,
    map,
    symmetry,
    scatterers,
    formFactors: scatterersOf(structure, scatterers, table).formFactor,
    focus: withContext(structure.positions, own, scatterers),
    radius: Math.max(2.5, 0.7 * resolution),
    limit: Math.max(2 * coarsestStep(map.grid), filter === undefined ? resolution : filter / BEYOND_FILTER),
    lowestB: scatterers.reduce((least, atom) => Math.min(least, state.bFactor[atom]), Infinity),
    scale,
  };
  const unknown = [...(overallB === undefined ? [OVERALL_B] : []), ...(subject.bulkSolvent === false ? [] : [SOLVENT])];
  return { scene, state, basis, own, unknown };
}

/** Fits the image's unknown numbers to the atoms as they are. The target's last evaluation is at the result. */
export async function fitImage(
  { scene, state, unknown }: Setting,
  target = new MapTarget(scene, state.positions),
): Promise<{ target: MapTarget; match: Match }> {
  const blocks = [imageBlock(state.image, unknown, scene.limit)];
  const start = limitsOf(blocks, 'start');
  const objective = new Objective({ state, blocks, target, weight: 1, byAtoms: false }, start, target.evaluate(state));
  const search = await BoundedLbfgs.start(objective, start);
  for (let cycle = 0, last = Infinity; cycle < IMAGE_CYCLES && unknown.length > 0; cycle++) {
    if (last - search.value < IMAGE_IMPROVEMENT * search.value) break;
    last = search.value;
    await search.step();
  }
  return { target, match: objective.match };
}
