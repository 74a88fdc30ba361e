// Finds how a model's atoms appear in a map: at what resolution, with what B-factors, and on what scale.
import { mayRest } from '../base/resting';
import { UNWATCHED, type Task } from '../base/task';
import { loadFormFactors, type FormFactor, type FormFactorTable } from '../density/form-factors';
import { coarsestStep } from '../density/fourier-space';
import type { DensityMap } from '../density/grid';
import { limitedReach, lowestB } from '../density/limited-shape';
import { profileAt, type RadialProfile } from '../density/spread';
import { symmetryIn } from '../density/surrounding-atoms';
import { transformPoint } from '../math/affine';
import { boundingBox } from '../math/geometry';
import { highestPoint } from '../math/highest-point';
import { Random } from '../math/random';
import { SpatialGrid } from '../math/spatial-grid';
import { quantile, thin } from '../math/statistics';
import { add, distance, pointAt, type Vec3 } from '../math/vec3';
import { indicesWhere } from '../model/masks';
import type { Structure } from '../model/structure';
import type { Symmetry } from '../model/symmetry-mates';
import { Agreement, type Scaling } from './agreement';
import { atomsAround, isScored, maskRadius, scoredPoints, shapeAt, type Imaging } from './model-density';
import { estimateResolution } from './resolution';
import { ScoredLattice } from './tiles';

export interface FitBasis extends Imaging {
  /** Whether the resolution is an estimate, and not from the user or the file. */
  readonly estimated: boolean;
  readonly modelToMap: Scaling;
  /** The map's level where there is nothing, taken as its median. */
  readonly solvent: number;
}

export interface FitChoices {
  /** Å */
  readonly resolution?: number;
  /** Left out, it is that for electrons with a cryo-EM map, and for X-rays with any other. */
  readonly table?: FormFactorTable;
  /** Copies of the model that the map holds, beyond those of a crystal's space group. */
  readonly symmetry?: Symmetry;
}

/** Voxels are drawn until there are this many, or this many pairs of a voxel and an atom that reaches it. */
const [SAMPLED_VOXELS, SAMPLED_PAIRS] = [5000, 600_000];
const SOLVENT_VOXELS = 50_000;
/** In Å² for each Å² of the resolution's square. Blurring any further would only flatter a misplaced model. */
const MOST_BLUR = 20;

/** Atoms of one type and, to the nearest Å², one B-factor, with the voxels that they reach. */
interface Kind {
  readonly formFactor: FormFactor;
  readonly bFactor: number;
  /** Voxel, squared distance and occupancy in turn. */
  readonly pairs: number[];
}

function addDensity(calculated: Float64Array, pairs: Kind['pairs'], profile: RadialProfile): void {
  const limit = profile.radius ** 2;
  for (let k = 0; k < pairs.length; k += 3) {
    if (pairs[k + 1] <= limit) calculated[pairs[k]] += pairs[k + 2] * profileAt(profile, pairs[k + 1]);
  }
}

/** Returns how the map agrees with the model, for any choice of B-factors, on a fixed random sample of the mask. */
function sampledAgreement(
  structure: Structure,
  map: DensityMap,
  points: Float64Array,
  { table, symmetry, resolution }: Omit<Imaging, 'atomicB' | 'addedB'>,
): (atomicB: boolean, addedB: number) => Agreement {
  const [radius, reach] = [maskRadius(resolution), limitedReach(resolution, MOST_BLUR * resolution ** 2 + 100)];
  const imaging = { table, symmetry, resolution, atomicB: true, addedB: 0 };
  const atoms = atomsAround(structure, imaging, boundingBox(points, radius), reach);
  const neighbours = new SpatialGrid(atoms.positions, radius * 2);
  const lattice = new ScoredLattice(map.grid, resolution);
  const random = new Random(1);
  const kinds = new Map<FormFactor, Map<number, Kind>>();
  const observed: number[] = [];
  const jitter = (): number => (2 * random.uniform() - 1) * (radius + coarsestStep(map.grid));
  let pairs = 0;
  const addPair = (other: number, squared: number): void => {
    const formFactor = atoms.formFactor[other];
    const bFactor = Math.round(atoms.bFactor[other]);
    const byB = kinds.get(formFactor) ?? new Map<number, Kind>();
    const kind = byB.get(bFactor) ?? { formFactor, bFactor, pairs: [] };
    if (kind.pairs.length === 0) kinds.set(formFactor, byB.set(bFactor, kind));
    kind.pairs.push(observed.length, squared, atoms.occupancy[other]);
    pairs++;
  };
  const tryVoxel = (): void => {
    const atom = pointAt(points, Math.floor((random.uniform() * points.length) / 3));
    const drawn = transformPoint(lattice.toGrid, add(atom, [jitter(), jitter(), jitter()]));
    const voxel: Vec3 = [Math.round(drawn[0]), Math.round(drawn[1]), Math.round(drawn[2])];
    const place = transformPoint(lattice.toWorld, voxel);
    const value = lattice.valueAt(voxel);
    const apart = distance(atom, place);
    if (value === undefined || apart > radius) return;
    // Only the nearest atom may draw a voxel, so that all of the mask has the same chance.
    if (apart > 0 && neighbours.hasWithin(place, 0.999 * apart)) return;
    neighbours.forEachWithin(place, reach, addPair);
    observed.push(value);
  };
  for (
    let tries = 0;
    tries < 40 * SAMPLED_VOXELS && observed.length < SAMPLED_VOXELS && pairs <= SAMPLED_PAIRS;
    tries++
  ) {
    mayRest();
    tryVoxel();
  }
  const all = [...kinds.values()].flatMap((byB) => [...byB.values()]);
  return (atomicB, addedB) => {
    const calculated = new Float64Array(observed.length);
    for (const kind of all)
      addDensity(calculated, kind.pairs, shapeAt(resolution)(kind.formFactor, (atomicB ? kind.bFactor : 0) + addedB));
    const agreement = new Agreement();
    observed.forEach((value, voxel) => agreement.add(value, calculated[voxel]));
    return agreement;
  };
}

/**
 * The model's own B-factors are used if they explain the map better than one B for all does, which zeros and pLDDT do
 * not. Either way, the overall B that gives the highest correlation is added.
 */
export async function calibrateFit(
  structure: Structure,
  map: DensityMap,
  choices: FitChoices = {},
  task: Task = UNWATCHED,
): Promise<FitBasis> {
  const table = choices.table ?? (await loadFormFactors(map.kind === 'em' ? 'electron' : 'xray'));
  const symmetry = symmetryIn(structure, map, choices.symmetry);
  task.report('Matching the model to the map');
  const scored = scoredPoints(structure);
  const points = scored.length > 0 ? scored : new Float64Array(3);
  const given = choices.resolution ?? map.resolution;
  // A map holds no finer detail than its grid does, whatever is said of it.
  const resolution = Math.max(
    1.5 * coarsestStep(map.grid),
    given ?? estimateResolution(structure, map, { table, symmetry }),
  );
  task.signal.throwIfAborted();
  const agreementWith = sampledAgreement(structure, map, points, { table, symmetry, resolution });
  const { bFactor } = structure.atoms;
  const own = indicesWhere(bFactor.length, (atom) => isScored(structure, atom));
  const usualB =
    own.length > 0
      ? quantile(
          thin(own, 2000).map((atom) => bFactor[atom]),
          0.5,
        )
      : 0;
  const [uniform, atomic] = [false, true].map((atomicB) => {
    const [low, high] = [lowestB(resolution) / 2, MOST_BLUR * resolution ** 2 + 20];
    const shift = atomicB ? usualB : 0;
    const addedB = highestPoint((b) => agreementWith(atomicB, b).correlation(), low - shift, high - shift, 11);
    return { atomicB, addedB, agreement: agreementWith(atomicB, addedB) };
  });
  const { agreement, ...best } =
    atomic.agreement.correlation() > uniform.agreement.correlation() + 1e-4 ? atomic : uniform;
  const estimated = choices.resolution === undefined && (given === undefined || map.estimated === true);
  const solvent = quantile(thin(map.grid.values, SOLVENT_VOXELS), 0.5);
  return { table, symmetry, resolution, estimated, ...best, modelToMap: agreement.modelToMap(), solvent };
}
