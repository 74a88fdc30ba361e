// Flexible fitting in which gradient steps on the cross-correlation alternate with dynamics steered towards their result.
import { UserError } from '../../base/errors';
import { ANGSTROMS_PER_NM, NM_PER_ANGSTROM } from '../../base/units';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { EngineProvider } from '../../engine/engine-provider';
import type { MotionState } from '../../formats/steered/state-xml';
import { compose, movedPoints, scaling } from '../../math/affine';
import { superpose } from '../../math/superpose';
import { gatherPoints } from '../../math/vec3';
import { configurationTerms } from '../../restraints/restraint-tables';
import type { Restraints } from '../../restraints/restraints';
import { Construct } from '../../simulation/construct';
import { allResidues } from '../../simulation/region';
import { DEFAULT_SETTINGS } from '../../simulation/settings';
import { climbFreely, climbRigidly } from './climb';
import type { Guide } from './guide';
import { Projector, type Watcher } from './projector';
import { biasSprings, springsTo } from './rmsd-bias';
import { biasAt, type SteeredSettings } from './settings';

const MAX_WARMING_STEPS = 1000;
/** kJ/mol/nm². It keeps the fit through the last minimisation, and is too weak to keep the heat. */
const KEEPING_STIFFNESS = 2000;

export interface SteeredJob {
  readonly model: PreparedModel;
  /** Only its peptide bonds and chiral centres act. */
  readonly restraints: Restraints;
  readonly guide: Guide;
  /** Simulated atoms, and the places (Å) on which they are superposed before each rigid fit. */
  readonly reference: { readonly atoms: Uint32Array; readonly positions: Float64Array };
  readonly settings: SteeredSettings;
}

/** Its states are in the map's frame. The model itself moves only in `finish`. */
export class SteeredFit {
  private readonly projector: Projector;
  private readonly steered: Uint32Array;
  private readonly paired: Uint32Array;

  static async create(job: SteeredJob, engines: EngineProvider, watcher: Watcher): Promise<SteeredFit> {
    const { solvent, cutoff, rigidBonds, alsoRigid } = job.settings;
    const region = { mobile: allResidues(job.model), fixed: new Uint32Array(0) };
    const options = { solvent, cutoff, rigidBonds, alsoRigid, rigidWater: true };
    const construct = await Construct.build(job.model, region, options);
    for (const note of construct.notes) watcher.note(note);
    return new SteeredFit(construct, job, engines, watcher);
  }

  private constructor(
    readonly construct: Construct,
    private readonly job: SteeredJob,
    engines: EngineProvider,
    private readonly watcher: Watcher,
  ) {
    const configuration = configurationTerms(job.restraints, construct, DEFAULT_SETTINGS.peptideStiffness);
    this.projector = new Projector(construct, configuration, job.settings, engines, watcher);
    this.steered = job.guide.atoms.map((atom) => construct.particleOf[atom]);
    this.paired = job.reference.atoms.map((atom) => construct.particleOf[atom]);
  }

  /** The state before the first iteration: `warm`, or else the model minimised and warmed up. */
  async start(warm?: MotionState): Promise<MotionState> {
    if (warm) return this.aligned(warm);
    const positions = await this.projector.relax(this.construct.system.positions);
    const steps = Math.min(MAX_WARMING_STEPS, this.job.settings.dynamicsSteps);
    return this.aligned(await this.projector.run({ positions, time: 0, steps: 0 }, 0, steps));
  }

  /** Iterations count from 1. */
  async iterate(state: MotionState, iteration: number): Promise<MotionState> {
    const { guide, settings } = this.job;
    const climbed = await climbFreely(guide.fine, this.steeredPoints(state.positions), settings, this.watcher);
    const target = climbed.map((value) => NM_PER_ANGSTROM * value);
    const constant = biasAt(settings, iteration);
    const next = await this.projector.run(state, iteration, settings.dynamicsSteps, (positions) =>
      biasSprings(positions, this.steered, target, constant),
    );
    return this.aligned(next);
  }

  /** Minimises the state with the steered atoms held lightly, moves the model there, and returns its correlation. */
  async finish({ positions }: MotionState): Promise<number> {
    const springs = springsTo(this.steered, gatherPoints(positions, this.steered), KEEPING_STIFFNESS);
    const settled = await this.projector.minimize(positions, [1], springs);
    this.construct.writePositions(settled);
    return this.correlationAt(settled);
  }

  /** Of particles in nm. */
  correlationAt(positions: Float64Array): number {
    return this.job.guide.fine.evaluate(this.steeredPoints(positions));
  }

  private steeredPoints(positions: Float64Array): Float64Array {
    return gatherPoints(positions, this.steered, ANGSTROMS_PER_NM);
  }

  private async aligned(state: MotionState): Promise<MotionState> {
    const { guide, reference } = this.job;
    const onReference = superpose(gatherPoints(state.positions, this.paired, ANGSTROMS_PER_NM), reference.positions);
    const points = movedPoints(this.steeredPoints(state.positions), onReference);
    const inMap = await climbRigidly(guide.coarse, points, this.watcher);
    if (!(inMap.correlation > 0))
      throw new UserError(`The model lies in no density of ${guide.mapName}. Place it in the map first.`);
    const motion = compose(inMap.motion, onReference);
    const inNm = compose(scaling(NM_PER_ANGSTROM), compose(motion, scaling(ANGSTROMS_PER_NM)));
    return {
      ...state,
      positions: movedPoints(state.positions, inNm),
      velocities: state.velocities && movedPoints(state.velocities, { ...motion, origin: [0, 0, 0] }),
    };
  }
}
