// Takes torsions straight from the target: φ and ψ, and the half turns of side chains that look alike both ways.
import { wrapAngle } from '../../math/geometry';
import { movePoints, rotationAbout } from '../../math/affine';
import { between, normalize, pointAt } from '../../math/vec3';
import { bondedTo } from '../../model/bonds';
import { isSameType } from '../../model/pairing';
import { standardResidueName } from '../../model/residue-names';
import { measureTorsion, namedAtom, torsionAtoms, turningAtoms, type TorsionAtoms } from '../../model/torsions';
import { freeTorsions } from '../parameters/free-torsions';
import { linkageOf } from './linkage';
import type { Match } from './match';
import { overlayGroups } from './rigid';

/** The torsion of each flat end group. The last three look alike both ways only while N and C or O are not told apart. */
// prettier-ignore
const FLAT_ENDS: Partial<Record<string, string>> = {
  ASP: 'CA CB CG OD1', GLU: 'CB CG CD OE1', PHE: 'CA CB CG CD1', TYR: 'CA CB CG CD1', ARG: 'CD NE CZ NH1',
  ASN: 'CA CB CG OD1', GLN: 'CB CG CD OE1', HIS: 'CA CB CG ND1',
};
const POLAR_ENDS = ['ASN', 'GLN', 'HIS'];

/** The target's torsion less the model's, in radians. NaN unless both files have all of its atoms. */
function difference(
  { moving, target }: Match,
  positions: Float64Array,
  own: TorsionAtoms | undefined,
  other: TorsionAtoms | undefined,
): number {
  if (!own?.every((atom) => moving.structure.atoms.added[atom] === 0)) return NaN;
  if (!other?.every((atom) => target.structure.atoms.added[atom] === 0)) return NaN;
  return wrapAngle(measureTorsion(target.structure.positions, other) - measureTorsion(positions, own));
}

/** By residue of the moving model: the target's φ and ψ less its own, in radians, or NaN. */
export function phiPsiDifferences(match: Match, positions: Float64Array): Record<'phi' | 'psi', Float64Array> {
  const [phi, psi] = (['phi', 'psi'] as const).map((name) => {
    const values = new Float64Array(match.moving.structure.residues.count).fill(NaN);
    for (const [own, other] of match.residues)
      values[own] = difference(
        match,
        positions,
        torsionAtoms(match.moving, own, name),
        torsionAtoms(match.target, other, name),
      );
    return values;
  });
  return { phi, psi };
}

/** Copies those that differ by more than `sigma` times the root mean square of the differences, and then overlays. */
export function copyPhiPsi(match: Match, sigma = 0): { positions: Float64Array; count: number } {
  const { phi, psi } = phiPsiDifferences(match, match.moving.structure.positions);
  const known = [...phi, ...psi].filter((value) => !Number.isNaN(value));
  const least = sigma * Math.sqrt(known.reduce((sum, value) => sum + value * value, 0) / known.length);
  const changeOf = ({ name, residue }: { name: string; residue: number }): number =>
    (name === 'phi' ? phi : psi)[residue];
  const wanted = freeTorsions(
    match.moving,
    match.residues.map(([own]) => own),
    false,
  );
  const { parameterization, pieces, torsions } = linkageOf(
    match,
    wanted.filter((each) => Math.abs(changeOf(each)) > least),
  );
  const parameters = new Float64Array(parameterization.count);
  for (const torsion of torsions) parameters[torsion.parameter] = changeOf(torsion);
  return { positions: overlayGroups(match, pieces, parameterization.place(parameters)), count: torsions.length };
}

/** Gives half a turn to each flat end group that is more than 90° from the target's, unless it is bonded on. */
export function flipSideChains(match: Match, polar = true): { positions: Float64Array; count: number } {
  const { moving, target } = match;
  const { atoms, residues } = moving.structure;
  const positions = moving.structure.positions.slice();
  let count = 0;
  for (const pair of match.residues) {
    const type = standardResidueName(residues.name[pair[0]]);
    const names = FLAT_ENDS[type]?.split(' ');
    if (!names || (!polar && POLAR_ENDS.includes(type)) || !isSameType(moving, target, pair)) continue;
    const [own, other] = [moving, target].map((model, k): TorsionAtoms => {
      const [a, b, c, d] = names.map((name) => namedAtom(model, pair[k], name));
      return [a, b, c, d];
    });
    if (!(Math.cos(difference(match, positions, own, other)) < 0)) continue;
    const turning = turningAtoms(moving, own);
    const isTied = (atom: number): boolean =>
      bondedTo(moving.bonds, atom).some((each) => atoms.residue[each] !== pair[0]);
    if (!turning || turning.some(isTied)) continue;
    const axis = normalize(between(positions, own[1], own[2]));
    movePoints(positions, turning, rotationAbout(axis, Math.PI, pointAt(positions, own[2])));
    count++;
  }
  return { positions, count };
}
