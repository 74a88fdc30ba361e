// Moves of one side chain or one chiral centre.
import { UserError } from '../../base/errors';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { across } from '../../chemistry/preparation/directions';
import { rotationAbout, transformPoint } from '../../math/affine';
import { wrapAngle } from '../../math/geometry';
import { add, cross, dot, normalize, scale, subtract } from '../../math/vec3';
import { bondedTo } from '../../model/bonds';
import { atomLabel } from '../../model/labels';
import { maskOf } from '../../model/masks';
import type { Rotamer } from '../../model/rotamer-library';
import { chooseRows } from '../../restraints/choose';
import { addRestraints, removeRestraints } from '../../restraints/edit';
import { flipTarget, type Restraints } from '../../restraints/restraints';
import { heavyAtomsOf } from '../building/edit';
import { cheapest, DENSITY_WORTH } from '../building/placement';
import {
  chisOf,
  pointsOf,
  posed,
  rotamersByFit,
  type FlexibleSideChain,
  type RankedRotamer,
} from '../building/rotamers';
import { branchBeyond } from '../building/turning';
import type { Mover, Targets } from './mover';

/** How many rotamers are simulated and compared, if they cost at most so much more than the first. */
const RIVALS = { most: 4, cost: 10 };
const TRIAL = { steps: 60, stiffness: 500, tolerance: 15 };
/** The share of its cost before simulation that still counts against a rotamer, for its rarity and its clashes. */
const PRIOR_SHARE = 0.2;
/** The most atoms that are carried to the other side of a chiral centre. */
const LARGEST_BRANCH = 40;

/** Without the torsion restraints on a side chain, which would turn it back. */
function releasedChis(restraints: Restraints, side: FlexibleSideChain, atomCount: number): Restraints {
  const atoms = maskOf(
    atomCount,
    side.judged.map((k) => side.atoms[k]),
  );
  return removeRestraints(restraints, chooseRows(restraints, { kinds: ['torsion', 'adaptiveTorsion'], atoms }));
}

/** With each χ held near the rotamer's. `hold` is in kJ/mol/rad² and degrees. */
export function withRotamerRestraints(
  restraints: Restraints,
  side: FlexibleSideChain,
  { chis }: Rotamer,
  hold: { readonly stiffness: number; readonly tolerance: number },
): Restraints {
  const atoms = side.chis.flatMap(({ ends }) => ends.map((k) => side.atoms[k]));
  const target = chis.map((chi) => wrapAngle(chi) * DEGREES_PER_RADIAN);
  return addRestraints(restraints, 'torsion', { set: 'rotamer', atoms, values: { target, ...hold } });
}

/** Turns a side chain to the χ that `chis` makes of its present ones, and releases any restraints on them. */
export function turnTo(
  mover: Mover,
  side: FlexibleSideChain,
  chis: (now: number[]) => readonly number[],
): Promise<void> {
  const { atoms, positions } = mover.model.structure;
  mover.restraints = releasedChis(mover.restraints, side, atoms.count);
  return mover.place(() => {
    const points = pointsOf(side, positions);
    return new Map(posed(side, points, chis(chisOf(side, points))).map((point, k) => [side.atoms[k], point]));
  });
}

function holdBriefly(mover: Mover, side: FlexibleSideChain, rotamer: Rotamer): Promise<void> {
  // A ring's two puckers are too close together for any leeway.
  const hold = { stiffness: TRIAL.stiffness, tolerance: side.ringHinge === undefined ? TRIAL.tolerance : 0 };
  return mover.run(TRIAL.steps, withRotamerRestraints(mover.restraints, side, rotamer, hold));
}

/** A proline's new pucker is held until the rest of its ring has followed. */
export async function setRotamer(mover: Mover, side: FlexibleSideChain, rotamer: Rotamer): Promise<void> {
  await turnTo(mover, side, () => rotamer.chis);
  if (side.ringHinge !== undefined) await holdBriefly(mover, side, rotamer);
}

/** The two best, and the best in each well of χ1, since a backbone that was refined in one well is bent towards it. */
function rivalsAmong(ranked: readonly RankedRotamer[]): RankedRotamer[] {
  const wellOf = ({ rotamer }: RankedRotamer): number =>
    Math.floor((wrapAngle(rotamer.chis[0] - Math.PI) + Math.PI) / ((2 * Math.PI) / 3));
  return ranked
    .filter((each, k) => k < 2 || ranked.find((other) => wellOf(other) === wellOf(each)) === each)
    .filter(({ cost }) => cost < ranked[0].cost + RIVALS.cost)
    .slice(0, RIVALS.most);
}

/** Sets the rotamer that suits the density and the neighbours best, and returns it. With a map, rivals are tried out. */
export async function fitRotamer(mover: Mover, side: FlexibleSideChain): Promise<Rotamer> {
  const residues = [mover.model.structure.atoms.residue[side.atoms[0]]];
  const worth = DENSITY_WORTH * heavyAtomsOf(mover.model, residues).length;
  const start = await mover.judge(residues);
  const ranked = rotamersByFit(mover.model, side, mover.density);

  const trials = [];
  for (const { rotamer, chis, cost } of mover.density ? rivalsAmong(ranked) : ranked.slice(0, 1)) {
    await mover.goBackTo(start);
    await turnTo(mover, side, () => chis);
    await holdBriefly(mover, side, rotamer);
    const outcome = await mover.judge(residues);
    trials.push({ rotamer, outcome, cost: PRIOR_SHARE * cost - worth * outcome.fit });
  }
  const [best] = cheapest(trials, 1);
  await mover.goBackTo(best.outcome);
  return best.rotamer;
}

export function chiralRow({ chirality }: Restraints, atom: number): number {
  return chirality.target.findIndex((_, row) => chirality.atoms[4 * row] === atom);
}

/** The centre goes through the plane of three neighbours, and its smallest branch to the other side of it. */
function inverted(mover: Mover, centre: number): Targets {
  const { bonds, simulated, structure } = mover.model;
  const around = (atom: number): Uint32Array => bondedTo(bonds, atom).filter((other) => simulated[other] === 1);
  const neighbours = [...around(centre)];
  const branches = neighbours
    .flatMap((each) => [branchBeyond(around, centre, each, LARGEST_BRANCH) ?? []])
    .filter(({ length }) => length > 0);
  const carried = neighbours.length > 3 ? branches.sort((a, b) => a.length - b.length).at(0) : [];
  if (!carried) throw new UserError(`${atomLabel(structure, centre)} has no branch that can change sides.`);
  const [a, b, c] = neighbours.filter((each) => each !== carried[0]).map((each) => mover.at(each));
  const [from, normal] = [mover.at(centre), normalize(cross(subtract(b, a), subtract(c, a)))];
  const shift = scale(normal, 2 * dot(subtract(a, from), normal));
  const turn = rotationAbout(across(normal), Math.PI, from);
  return new Map([centre, ...carried].map((atom) => [atom, add(transformPoint(turn, mover.at(atom)), shift)]));
}

/** Gives a chiral centre the other hand, and holds it so in the mover's restraints. */
export async function flipChirality(mover: Mover, centre: number): Promise<void> {
  mover.restraints = flipTarget(mover.restraints, 'chirality', chiralRow(mover.restraints, centre));
  await mover.place(() => inverted(mover, centre));
  await mover.run(0);
}
