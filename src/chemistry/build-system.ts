// Turns a region of a prepared model into what the engine runs.
import type { System } from '../engine/system';
import type { Affine } from '../math/affine';
import { loadForceField } from './force-field/force-field';
import { Notes } from './notes';
import type { PreparationNote, PreparedModel } from './prepared-model';
import { BondedTerms } from './system/bonded-terms';
import { constraintsOf } from './system/constraints';
import { withImages, type Image } from './system/images';
import { closePairs, particlesOf, repartition } from './system/particles';
import { solventOf, type SolventOptions } from './system/solvent';
import { regionTopology, type Region } from './system/topology';

export type { Image };

export interface SystemOptions extends SolventOptions {
  /** nm; may be Infinity. */
  readonly cutoff: number;
  /** Holds bonds to hydrogen at their lengths. */
  readonly rigidBonds: boolean;
  readonly rigidWater: boolean;
  /** Holds every covalent bond as well, or those and also the angles H–X–H and H–O–X. */
  readonly alsoRigid?: 'allBonds' | 'hydrogenAngles';
  /** Daltons, with the gain taken from the bonded heavy atom. */
  readonly hydrogenMass?: number;
  /** False leaves out the springs that hold lone metal ions to their donors, which gives the plain force field. */
  readonly ionSprings?: boolean;
  /** Symmetry mates. They have pair and solvent terms, but no bonded ones and no constraints. */
  readonly images?: readonly Image[];
}

export interface BuiltSystem {
  readonly system: System;
  /** Each particle's atom: the region's own in ascending order, and then those that the images copy. */
  readonly atoms: Uint32Array;
  /** The operator of each of those last particles. */
  readonly imageOperators: readonly Affine[];
  readonly notes: PreparationNote[];
}

/** Starts from the model's present coordinates, and costs what the region costs. */
export async function buildSystem(model: PreparedModel, region: Region, options: SystemOptions): Promise<BuiltSystem> {
  const forceField = await loadForceField(model.parameters.forceFields);
  const own = regionTopology(model, region);
  const { topology, operators: imageOperators } = withImages(own, options.images ?? []);
  const notes = new Notes();

  const bonded = new BondedTerms(own, forceField, notes);
  if (options.ionSprings ?? true) bonded.addIonContacts();
  const particles = particlesOf(topology, forceField);
  if (options.hydrogenMass !== undefined)
    repartition(topology, particles.mass, options.hydrogenMass, options.rigidWater);
  const { exclusions, scaledPair } = closePairs(topology, particles, forceField);
  const terms = {
    bond: bonded.bond.finish(),
    angle: bonded.angle.finish(),
    torsion: bonded.torsion.finish(),
    cmap: bonded.cmap.finish(),
    scaledPair,
  };
  const system: System = {
    particles,
    positions: topology.positions,
    terms,
    cmapSurfaces: bonded.surfaces,
    exclusions,
    constraints: constraintsOf(own, terms, options),
    cutoff: options.cutoff,
    solvent: await solventOf(topology, options),
  };
  return { system, atoms: topology.atoms, imageOperators, notes: notes.finish(model.structure) };
}
