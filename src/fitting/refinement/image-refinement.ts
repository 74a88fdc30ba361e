// Finds how a map was imaged: its magnification, overall B and filter.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { stretchedMap } from '../../density/stretch';
import { symmetryIn } from '../../density/surrounding-atoms';
import { transformPoint } from '../../math/affine';
import { BoundedLbfgs } from '../../math/bounded-lbfgs';
import { centroid } from '../../math/geometry';
import { norm, type Vec3 } from '../../math/vec3';
import { allIndices } from '../../model/masks';
import type { ComparedModel } from '../../model/match-chains';
import { imageBlock } from './image';
import { limitsOf, Objective } from './objective';
import { positionBlock } from './positions';
import { checkMatches, weightOf, type Cycle } from './refine';
import type { Subject } from './request';
import { fitImage, median, settingOf, type Setting } from './setting';
import { FILTER, OVERALL_B, SOLVENT, type Block } from './state';

export interface ImageRequest extends Omit<Subject, 'structure' | 'filter'> {
  readonly model: ComparedModel;
  /** Left out, it is refined unless the map is a crystal's. */
  readonly magnification?: boolean;
  readonly filter?: number | 'fit';
}

export interface ImageRefinement {
  /** Where it was refined: what the voxel size is to be divided by, about the pivot, and where the model then lies. */
  readonly stretch?: { readonly magnification: number; readonly pivot: Vec3; readonly positions: Float64Array };
  /** Å, once that is done. */
  readonly voxelSize: number;
  /** Å² to add to the model's B-factors, and their median with it. */
  readonly overallB: number;
  readonly totalB: number;
  /** Å */
  readonly filter?: number;
  readonly resolution: number;
  readonly solvent: number;
  readonly trace: readonly Cycle[];
  readonly notes: readonly string[];
}

/** In the logarithm of the magnification: the most that is sought, and a change that no longer matters. */
const [MOST_STRETCH, SETTLED_STRETCH] = [0.15, 1e-3];
const SETTLED_FILTER = 0.03;
const [MOST_ROUNDS, ROUND_CYCLES] = [5, 30];
const LEAST_GAIN = 1e-5;
/** The first round sees the map this much more coarsely, so that atoms far from the middle find their density. */
const COARSE = 2;

/** The model moves as a body and is then stretched about the `pivot`. The last parameter is the stretch's logarithm. */
export function magnifiedBlock(
  model: ComparedModel,
  pivot: Vec3,
  resolution: number,
): Block & { readonly unstretched: Float64Array } {
  const all = allIndices(model.structure.atoms.count);
  const body = positionBlock(model, { by: 'groups', groups: [all] }, resolution, false);
  const last = body.parameters.length;
  const { positions } = body.parameterization;
  const arm = (k: number): number => positions[k] - pivot[k % 3];
  return {
    unstretched: positions,
    parameters: [...body.parameters, { start: 0, lower: -MOST_STRETCH, upper: MOST_STRETCH, maxStep: 0.02 }],
    apply(values, state) {
      body.apply(values, state);
      const factor = Math.exp(values[last]);
      for (let k = 0; k < positions.length; k++) state.positions[k] = pivot[k % 3] + factor * arm(k);
    },
    pullBack(values, byState, gradient) {
      const factor = Math.exp(values[last]);
      const slopes = byState.positions.map((slope) => factor * slope);
      gradient[last] = slopes.reduce((sum, slope, k) => sum + slope * arm(k), 0);
      return body.pullBack(values, { ...byState, positions: slopes }, gradient);
    },
    preconditioner(values, curvature) {
      const ofBody = body.preconditioner(values, curvature);
      const own = curvature.positions.reduce((sum, each, k) => sum + each * arm(k) ** 2, 0);
      return (vector) => Float64Array.of(...ofBody(vector), vector[last] / own);
    },
  };
}

async function* descend(setting: Setting, extra: readonly Block[], task: Task): AsyncGenerator<Cycle, Float64Array> {
  const { state, scene, unknown } = setting;
  const { target, match } = await fitImage(setting);
  checkMatches(scene, match.correlation);
  const blocks = [...extra, imageBlock(state.image, unknown, scene.limit)];
  const [start, weight] = [limitsOf(blocks, 'start'), weightOf(target, match.residual)];
  const objective = new Objective({ state, blocks, target, weight, byAtoms: extra.length > 0 }, start, match);
  const search = await BoundedLbfgs.start(objective, start);
  yield { residual: match.residual };
  for (let cycle = 0, idle = 0; cycle < ROUND_CYCLES && idle < 2; cycle++) {
    task.signal.throwIfAborted();
    task.report('Refining the image');
    const { value } = search;
    if (!(await search.step())) break;
    idle = value - search.value < LEAST_GAIN * value ? idle + 1 : 0;
    yield { residual: objective.match.residual };
  }
  return search.point;
}

/** Each round starts from a map that the last has corrected, so at the end atoms have their true size in it. */
export async function* refineImage(request: ImageRequest, task: Task): AsyncGenerator<Cycle, ImageRefinement> {
  const { structure } = request.model;
  const { local, crystal } = symmetryIn(structure, request.map, request.symmetry);
  const { magnification: stretches = !crystal } = request;
  if (stretches && crystal) throw new UserError(`${request.map.name} is a crystal's, and its cell sets its scale.`);
  // The middle of all the copies lies on their axes, so the stretch leaves those where they are.
  const middle = centroid(structure.positions);
  const pivot = centroid([middle, ...local.map(({ operator }) => transformPoint(operator, middle))].flat());
  const fitsFilter = request.filter === 'fit';
  let filter = request.filter === 'fit' ? undefined : request.filter;
  let [positions, magnification, resolution] = [structure.positions, 1, request.resolution];
  const trace: Cycle[] = [];
  for (let round = 0; ; round++) {
    const model = { ...request.model, structure: { ...structure, positions } };
    const map = stretchedMap(request.map, 1 / magnification, pivot);
    const isCoarse = stretches && round === 0;
    const found = await settingOf({ ...request, structure: model.structure, map, resolution, filter }, task);
    if (!isCoarse) resolution = found.basis.resolution;
    if (fitsFilter && filter === undefined && !isCoarse) {
      filter = resolution;
      continue;
    }
    const { state, own, basis } = found;
    const scene = { ...found.scene, limit: found.scene.limit * (isCoarse ? COARSE : 1) };
    const unknown = [...found.unknown, ...(fitsFilter && !isCoarse ? [FILTER] : [])];
    const body = stretches ? magnifiedBlock(model, pivot, scene.limit) : undefined;
    const cycles = descend({ ...found, scene, unknown }, body ? [body] : [], task);
    let step = await cycles.next();
    for (; !step.done; step = await cycles.next()) if (!isCoarse) yield (trace[trace.length] = step.value);
    const stretch = body ? step.value[body.parameters.length - 1] : 0;
    const filterChange = filter ? Math.abs(state.image[FILTER] / filter - 1) : 0;
    [positions, magnification] = [body?.unstretched ?? positions, magnification * Math.exp(stretch)];
    filter &&= state.image[FILTER];
    if (Math.abs(Math.log(magnification)) >= MOST_STRETCH)
      throw new UserError(`The model is over 15% larger or smaller than its density in ${map.name}. Is it placed?`);
    const isSettled = Math.abs(stretch) < SETTLED_STRETCH && filterChange < SETTLED_FILTER;
    if (isCoarse || (!isSettled && round < MOST_ROUNDS)) continue;
    const totalB = median(state.bFactor, own) + state.image[OVERALL_B];
    const unseen = fitsFilter && state.image[FILTER] < scene.limit;
    return {
      stretch: body && { magnification, pivot, positions },
      voxelSize: norm(request.map.grid.toWorld.axes[0]) / magnification,
      overallB: request.overallB ?? totalB - median(structure.atoms.bFactor, own),
      totalB,
      filter,
      resolution: basis.resolution,
      solvent: state.image[SOLVENT],
      trace,
      notes: [
        ...(isSettled ? [] : ['The image did not settle, so these values are rough.']),
        ...(unseen ? ["The filter lies beyond what the map's grid holds, so its value means little."] : []),
      ],
    };
  }
}
