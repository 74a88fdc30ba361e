// Looks at the refinement's target without moving anything: where it stands, and from how far it leads back.
import type { Task } from '../../base/task';
import type { Energies } from '../../engine/engine';
import { Random } from '../../math/random';
import { mean } from '../../math/statistics';
import { add, addToPoint, dot, norm, normalize, pointAt, scale, type Vec3 } from '../../math/vec3';
import { bondedSpread } from './b-factors';
import { MapTarget } from './map-target';
import { scoreOf, type Score } from './outcome';
import { checkMatches } from './refine';
import type { Subject } from './request';
import { fitImage, median, settingOf } from './setting';
import { copyOf, OVERALL_B, SOLVENT, zerosLike } from './state';
import { ENERGY_TERMS, Stereochemistry, type Chemistry, type EnergyTerm } from './stereochemistry';

export interface Evaluation extends Score {
  /** Å */
  readonly resolution: number;
  /** The share of the map's variance that is not explained, over `voxels`. */
  readonly residual: number;
  readonly voxels: number;
  readonly scale: number;
  /** Å². What is added to the model's B-factors, and their RMS difference across bonds. */
  readonly overallB: number;
  readonly bondedB: number;
  readonly solvent: number;
  /** kJ/mol, of the chosen residues among their neighbours. */
  readonly energies?: Partial<Energies>;
}

export async function evaluateModel(
  subject: Subject & { readonly terms?: readonly EnergyTerm[] },
  chemistry: Chemistry,
  task: Task,
): Promise<Evaluation> {
  const setting = await settingOf(subject, task);
  const { scene, state, own, basis } = setting;
  const { target, match } = await fitImage(setting);
  const { terms = ENERGY_TERMS, structure } = subject;
  const { bFactor } = structure.atoms;
  let energies;
  if (terms.length > 0 && own.some((atom) => chemistry.model.simulated[atom])) {
    const stereochemistry = await Stereochemistry.create(chemistry, terms, own, state.positions, scene.symmetry);
    await stereochemistry.evaluate(state.positions, state.positions.slice()).finally(() => stereochemistry.dispose());
    energies = { ...stereochemistry.energies, map: undefined };
  }
  return {
    ...scoreOf(subject, basis, task),
    resolution: basis.resolution,
    residual: match.residual,
    voxels: target.voxels,
    scale: match.scale,
    overallB: state.image[OVERALL_B] + median(state.bFactor, own) - median(bFactor, own),
    bondedB: bondedSpread(scene, { ...state, bFactor }, own),
    solvent: state.image[SOLVENT],
    energies,
  };
}

export interface PerturbRequest extends Subject {
  /** Å: the length of a rigid shift, or the RMS of the atoms' own. */
  readonly displacement?: number;
  readonly individual?: boolean;
  readonly direction?: Vec3;
  /** Each is √2 times as far as the one before. */
  readonly steps?: number;
  readonly repeats?: number;
  readonly seed?: number;
}

/** Means over the repeats. */
export interface Perturbed {
  readonly shift: number;
  readonly correlation: number;
  /** The correlation's standard deviation. */
  readonly spread: number;
  readonly realSpaceR: number;
  readonly residual: number;
  /** The cosine between the way downhill and the way back. */
  readonly homeward: number;
}

export interface Perturbation {
  /** The first has no shift. */
  readonly rows: readonly Perturbed[];
  /** Å. The last shift before `homeward` falls away from its best, and whether it did fall. */
  readonly radius: number;
  readonly isReached: boolean;
}

/** The share of its best cosine that the gradient must keep. Less means that other density has begun to pull. */
const STILL_HOMEWARD = 0.75;

/** Each component is normal, and the RMS length is 1. */
export const randomShift = (random: Random): Vec3 =>
  scale([random.normal(), random.normal(), random.normal()], 1 / Math.sqrt(3));

export async function perturbModel(request: PerturbRequest, task: Task): Promise<Perturbation> {
  const { displacement = 1, individual = false, direction, steps = 1, repeats = 1, seed = 1 } = request;
  const setting = await settingOf(request, task);
  const { scene, state, own } = setting;
  const { match: start } = await fitImage(setting);
  checkMatches(scene, start.correlation);
  // The surroundings of a selection give the scale, but would hide how its own fit falls.
  const local = own.length < scene.focus.length && { focus: own, scale: start.scale };
  // Refinement's mask follows the atoms. This one stays, so it is drawn wider.
  const target = new MapTarget({ ...scene, ...local, radius: scene.radius + displacement / 2 }, state.positions);
  const random = new Random(seed);
  const trial = (shift: number): Omit<Perturbed, 'shift' | 'spread'> => {
    const [moved, gradient] = [copyOf(state), zerosLike(state)];
    const common = normalize(direction ?? randomShift(random));
    const ways = Array.from(own, () => (individual ? randomShift(random) : common));
    own.forEach((atom, k) => addToPoint(moved.positions, atom, ways[k], shift));
    const match = target.evaluate(moved, gradient);
    const slopes = Array.from(own, (atom) => pointAt(gradient.positions, atom));
    const inner = (a: readonly Vec3[], b: readonly Vec3[]): number => a.reduce((sum, v, k) => sum + dot(v, b[k]), 0);
    const size = individual ? Math.sqrt(inner(slopes, slopes) * inner(ways, ways)) : norm(slopes.reduce(add));
    const { correlation, residual } = match;
    return { correlation, residual, realSpaceR: target.rFactor(match), homeward: inner(slopes, ways) / size || 0 };
  };
  const shifts = [0, ...Array.from({ length: steps }, (_, k) => displacement * Math.SQRT2 ** (k + 1 - steps))];
  const rows = shifts.map((shift, step): Perturbed => {
    const trials = Array.from({ length: shift > 0 ? repeats : 1 }, (_, repeat) => {
      task.signal.throwIfAborted();
      task.report('Perturbing the model', (step + repeat / repeats) / shifts.length);
      return trial(shift);
    });
    const [correlation, realSpaceR, residual, homeward] = (
      ['correlation', 'realSpaceR', 'residual', 'homeward'] as const
    ).map((name) => mean(trials.map((each) => each[name])));
    const spread = Math.sqrt(mean(trials.map((each) => (each.correlation - correlation) ** 2)));
    return { shift, correlation, spread, realSpaceR, residual, homeward: shift > 0 ? homeward : 0 };
  });
  const best = rows.reduce((top, row, k) => (row.homeward > rows[top].homeward ? k : top), 0);
  const lost = rows.findIndex((row, k) => k > best && row.homeward <= STILL_HOMEWARD * rows[best].homeward);
  return { rows, radius: lost < 0 ? displacement : rows[lost - 1].shift, isReached: lost >= 0 };
}
