// How strongly maps pull on a simulation, and the parts of them that its engine needs.
import { ANGSTROMS_PER_NM } from '../base/units';
import { cropToBox } from '../density/crop';
import type { DensityGrid, DensityMap } from '../density/grid';
import { densitySampler } from '../density/interpolate';
import { mapLevels } from '../density/levels';
import type { EngineUpdate } from '../engine/engine';
import type { MapSamples } from '../engine/system';
import { compose, invert, scaling } from '../math/affine';
import { boundingBox, type Box } from '../math/geometry';
import { mean, quantile, thin } from '../math/statistics';
import { gatherPoints, pointAt } from '../math/vec3';
import { atomicMass, HYDROGEN } from '../model/elements';
import { indicesWhere } from '../model/masks';
import type { Structure } from '../model/structure';
import type { Restraints } from '../restraints/restraints';
import type { Construct, SimulatedPart } from './construct';

export interface PullingMap {
  readonly map: DensityMap;
  /** What restraints know it by, if it has been filtered or refreshed since. */
  readonly opened?: DensityMap;
  /** Multiplies the pull that is worked out from the data. */
  readonly weight: number;
}

export function sameMaps(first: readonly PullingMap[], second: readonly PullingMap[]): boolean {
  return (
    first.length === second.length &&
    first.every(({ map, weight }, k) => map === second[k].map && weight === second[k].weight)
  );
}

/** kJ/mol per dalton, for an atom in density as strong as the model's best. */
const DEPTH = { em: 2, xray: 4, difference: 2 };
/** Å of map around the mobile atoms, and how little of that may be left before it is cut afresh. */
const CROP_MARGIN = 12;
const LEAST_MARGIN = 4;
/** The first cut is tight, since the user is waiting for it and most simulations never move far. */
const FIRST_MARGIN = 7;

/**
 * How far above the background the density of a well-placed atom lies: the 90th percentile at the heavy atoms, but no
 * less than what the map's own strong features reach, so a model outside its density is not torn towards it.
 */
export function wellPlacedDensity({ grid }: DensityMap, { atoms, positions }: Structure): number {
  const { background, features } = mapLevels(grid);
  const density = densitySampler(grid);
  const heavy = indicesWhere(atoms.count, (atom) => atoms.element[atom] !== HYDROGEN);
  const atAtoms = [...thin(heavy, 2000)].flatMap((atom) => density(pointAt(positions, atom)) ?? []);
  const atBest = atAtoms.length > 0 ? quantile(atAtoms, 0.9) - background : 0;
  // Interpolating a flat map leaves rounding error, which must not pass for a very weak signal.
  return Math.max(atBest > 1e-6 * Math.abs(background) ? atBest : 0, features);
}

/** At a simulation's mobile heavy atoms, in σ above the map's mean. */
export function meanDensity(
  map: DensityMap | undefined,
  { mobileHeavyAtoms, model }: SimulatedPart,
): number | undefined {
  if (!map || map.statistics.sigma === 0) return undefined;
  const density = densitySampler(map.grid);
  const { mean: level, sigma } = map.statistics;
  const values = thin(mobileHeavyAtoms, 500).map((atom) => density(pointAt(model.structure.positions, atom)) ?? level);
  return values.length > 0 ? (mean(values) - level) / sigma : undefined;
}

export function samplesOf({ values, size, toWorld }: DensityGrid): MapSamples {
  return { values, size, toGrid: compose(invert(toWorld), scaling(ANGSTROMS_PER_NM)) };
}

export function isInside(inner: Box, outer: Box): boolean {
  return [0, 1, 2].every((axis) => inner.min[axis] >= outer.min[axis] && inner.max[axis] <= outer.max[axis]);
}

export class MapPull {
  /** kJ/mol per dalton per unit of density. It is set once a simulation, so that the energy surface stays put. */
  private readonly coupling = new WeakMap<DensityMap, number>();
  private offered: readonly DensityMap[] = [];
  private sent: readonly DensityMap[] = [];
  private covered: Box | undefined;

  constructor(private construct: Construct) {}

  /** Whether atoms have come near the edge of what the engine has, so that `changes` must be asked for again. */
  outgrown(): boolean {
    const { covered } = this;
    if (!covered || this.offered.length === 0) return false;
    return !isInside(this.mobileBox(LEAST_MARGIN), covered);
  }

  /** What the engine must be told. Samples are sent only if the maps or their extent have changed. */
  changes(pulling: readonly PullingMap[], { atomWeights }: Restraints, hydrogensFeel: boolean): EngineUpdate {
    const { atoms, model } = this.construct;
    const { element } = model.structure.atoms;
    const asBefore = pulling.length === this.offered.length && pulling.every(({ map }, k) => map === this.offered[k]);
    const maps = asBefore && !this.outgrown() ? undefined : this.crop(pulling.map(({ map }) => map));
    const mapWeights = pulling
      .filter(({ map }) => this.sent.includes(map))
      .map(({ map, opened = map, weight }) => {
        const strength = weight * this.couplingFor(map);
        const own = atomWeights.get(opened);
        // The element's mass, not the particle's: repartitioning must not change where density holds an atom.
        return Float32Array.from(atoms, (atom) =>
          element[atom] === HYDROGEN && !hydrogensFeel ? 0 : strength * atomicMass(element[atom]) * (own?.[atom] ?? 1),
        );
      });
    return maps ? { maps, mapWeights } : { mapWeights };
  }

  /** For a new engine, which has no samples yet. */
  startAgain(construct: Construct): void {
    this.construct = construct;
    this.offered = this.sent = [];
  }

  /** The mean density at mobile heavy atoms, in σ of the first map that pulls on them. */
  fit(): number | undefined {
    return meanDensity(this.sent.at(0), this.construct);
  }

  private crop(maps: readonly DensityMap[]): EngineUpdate['maps'] {
    const box = this.mobileBox(this.covered ? CROP_MARGIN : FIRST_MARGIN);
    const crops = maps.flatMap((map) => {
      const grid = cropToBox(map.grid, box);
      return grid ? [{ map, grid }] : [];
    });
    this.covered = box;
    this.offered = maps;
    this.sent = crops.map(({ map }) => map);
    return crops.map(({ grid }) => samplesOf(grid));
  }

  private couplingFor(map: DensityMap): number {
    let coupling = this.coupling.get(map);
    if (coupling === undefined) {
      const density = wellPlacedDensity(map, this.construct.model.structure);
      coupling = density > 0 ? DEPTH[map.kind] / density : 0;
      this.coupling.set(map, coupling);
    }
    return coupling;
  }

  private mobileBox(margin: number): Box {
    const { model, mobileAtoms } = this.construct;
    return boundingBox(gatherPoints(model.structure.positions, mobileAtoms), margin);
  }
}
