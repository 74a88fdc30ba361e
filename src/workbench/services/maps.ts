// Calculates with maps.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { filterGrid, type MapFilter } from '../../density/filter';
import type { Lattice } from '../../density/footprint';
import type { Fsc } from '../../density/fourier-space';
import { densityStatistics, type DensityGrid, type DensityMap } from '../../density/grid';
import { followingLevel } from '../../density/levels';
import { average, cropAbout, flipHand, maskAbout, resample, type MaskShape } from '../../density/reshape';
import { simulateMap } from '../../density/simulate';
import type { Structure } from '../../model/structure';
import { differenceMap, estimateOccupancies, scaledMap } from '../../validation/compared-maps';
import { calibrateFit, type FitBasis, type FitChoices } from '../../validation/fit-basis';
import { halfMapFsc, type HalfMapFsc } from '../../validation/half-map-fsc';
import { modelDensity } from '../../validation/model-density';
import { modelFactors, withDeuterium, type FactorRequest } from '../../validation/model-factors';
import { mapModelFsc } from '../../validation/model-fsc';

type Samples = Pick<DensityMap, 'grid' | 'statistics'>;

export type Reshaping =
  | ({ readonly tool: 'mask'; readonly points: Float64Array } & MaskShape)
  | { readonly tool: 'crop'; readonly points: Float64Array; readonly margin: number }
  | { readonly tool: 'resample'; readonly lattice: Lattice }
  | { readonly tool: 'flip' }
  | { readonly tool: 'average'; readonly other: DensityGrid };

/** A model against a map. */
export interface Comparison extends FitChoices {
  readonly structure: Structure;
  readonly map: DensityMap;
}

export type ComparedMap = 'calculated' | 'scaled' | 'shells' | 'linear';

const samplesOf = (grid: DensityGrid): Samples => ({ grid, statistics: densityStatistics(grid.values) });

function reshaped(grid: DensityGrid, how: Reshaping, task: Task): DensityGrid {
  task.report('Making the new map');
  switch (how.tool) {
    case 'mask':
      return maskAbout(grid, how.points, how);
    case 'crop':
      return cropAbout(grid, how.points, how.margin);
    case 'resample':
      return resample(grid, how.lattice, task);
    case 'flip':
      return flipHand(grid);
    case 'average':
      return average(grid, how.other);
  }
}

const calibrate = ({ structure, map, ...choices }: Comparison, task: Task): Promise<FitBasis> =>
  calibrateFit(structure, map, choices, task);

/** Scaling to a map that the model does not explain would give numbers with no meaning. */
async function scalingBasis(input: Comparison, task: Task): Promise<FitBasis> {
  const basis = await calibrate(input, task);
  if (basis.modelToMap.scale > 0) return basis;
  throw new UserError(`The model does not match ${input.map.name} at all. Place it in its density first.`);
}

const METHODS = {
  filter: ({ map, filter }: { map: DensityMap; filter: MapFilter }, task: Task): Samples =>
    samplesOf(filterGrid(map.grid, filter, map.resolution, task)),

  level: ({ level, before, after }: { level: number; before: DensityMap; after: DensityMap }): number =>
    followingLevel(level, before, after),

  /** Filters a crop, and scales it so that the present `level` draws it as the level that follows would. */
  preview({
    crop,
    shown,
    filter,
    level,
  }: {
    crop: DensityMap;
    shown: DensityGrid;
    filter: MapFilter;
    level: number;
  }): DensityGrid {
    const grid = filterGrid(crop.grid, filter, crop.resolution);
    const [before, after] = [shown, grid].map((each) => ({ ...crop, ...samplesOf(each) }));
    const following = followingLevel(level, before, after);
    const stretch = before.statistics.sigma / after.statistics.sigma || 1;
    return { ...grid, values: grid.values.map((value) => level + (value - following) * stretch) };
  },

  reshape: ({ grid, how }: { grid: DensityGrid; how: Reshaping }, task: Task): Samples =>
    samplesOf(reshaped(grid, how, task)),

  halfMapFsc: ({ halves, points }: { halves: DensityGrid[]; points?: Float64Array }, task: Task): HalfMapFsc =>
    halfMapFsc(halves, points, task),

  /** The model is imaged as it is in `map`, for `other` too, so that their curves can be compared. */
  async modelFscs({ other, ...input }: Comparison & { other: DensityMap }, task: Task): Promise<Fsc[]> {
    const basis = await calibrate(input, task);
    return [input.map, other].map((map) => mapModelFsc(input.structure, map, basis, task));
  },

  resolution: async (input: Comparison, task: Task): Promise<number> => (await scalingBasis(input, task)).resolution,

  async compare(
    { wanted, ...input }: Comparison & { wanted: ComparedMap },
    task: Task,
  ): Promise<Samples & { basis: FitBasis }> {
    const [structure, { map }] = [withDeuterium(input.structure, input.table), input];
    const basis = await scalingBasis({ ...input, structure }, task);
    if (wanted === 'scaled') return { ...samplesOf(scaledMap(map, basis)), basis };
    if (wanted === 'calculated') return { ...samplesOf(modelDensity(structure, map.grid, basis, task)), basis };
    return { ...samplesOf(differenceMap(structure, map, basis, wanted, task)), basis };
  },

  async occupancies({ atoms, ...input }: Comparison & { atoms: Uint32Array }, task: Task): Promise<Float64Array> {
    const structure = withDeuterium(input.structure, input.table);
    return estimateOccupancies(structure, atoms, input.map, await scalingBasis({ ...input, structure }, task), task);
  },

  factors(request: FactorRequest, task: Task): { text: string; count: number } {
    task.report('Calculating structure factors');
    return modelFactors(request);
  },

  simulate: (input: SimulationInput, task: Task): Samples =>
    samplesOf(
      simulateMap(withDeuterium(input.structure, input.model.table), input.atoms, input.lattice, input.model, task),
    ),
};

interface SimulationInput {
  readonly structure: Structure;
  readonly atoms: Uint32Array;
  readonly lattice: Lattice;
  readonly model: Parameters<typeof simulateMap>[3];
}

export const mapService = (): typeof METHODS => METHODS;
