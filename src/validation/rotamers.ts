// Scores side chains' χ against the Top500 distributions.
import { RADIANS_PER_DEGREE } from '../base/units';
import type { PreparedModel } from '../chemistry/prepared-model';
import { nearestRotamer, rotamerFamily, rotamersOf, type Rotamer } from '../model/rotamer-library';
import { sideChainOf } from '../model/side-chains';
import { namedAtom } from '../model/torsions';
import { conformersOf, torsionAlong } from './conformers';
import { gradeOf, unpackAll, type Distribution, type Limits } from './distribution';
import type { RotamerScore } from './geometry-scores';

export type RotamerTables = ReadonlyMap<string, Distribution>;

const ROTAMER_LIMITS: Limits = { favored: 0.02, allowed: 0.01 };

let tables: Promise<RotamerTables> | undefined;

export function loadRotamers(): Promise<RotamerTables> {
  return (tables ??= import('./data/top500.json').then(
    async ({ default: packed }) => new Map(await unpackAll(packed)),
  ));
}

/** The library leaves out the rarest rotamers, and one of those is named by the wells that its χ are in. */
function nameOf(residueName: string, chis: readonly number[], sign: number): string {
  const wells = chis.map((chi) => (Math.abs(chi) > 120 ? 't' : sign * chi > 0 ? 'p' : 'm')).join('');
  const lettersOf = ({ name }: Rotamer): string => /^[ptm]*/.exec(name)?.[0] ?? '';
  const known = rotamersOf(residueName);
  const alike = known.filter((rotamer) => wells.startsWith(lettersOf(rotamer)));
  const radians = chis.map((chi) => chi * RADIANS_PER_DEGREE);
  return nearestRotamer(residueName, radians, alike)?.name ?? wells.slice(0, lettersOf(known[0]).length);
}

/** A side chain that lacks an atom of any χ has no score. */
export function scoreRotamers(
  loaded: RotamerTables,
  model: PreparedModel,
  positions: ArrayLike<number>,
  residue: number,
): RotamerScore[] {
  const name = model.structure.residues.name[residue];
  const [sideChain, table] = [sideChainOf(name), loaded.get(rotamerFamily(name) ?? '')];
  if (!sideChain || !table) return [];
  const sign = sideChain.mirrored ? -1 : 1;
  const path = (altLoc?: string): number[] => sideChain.path.map((atom) => namedAtom(model, residue, atom, altLoc));
  return conformersOf(model, residue, path).map(({ conformer, atoms }) => {
    const chis = atoms.slice(3).map((_, k) => torsionAlong(positions, atoms, k));
    const score = table.at(chis.map((chi) => sign * chi));
    const grade = gradeOf(score, ROTAMER_LIMITS);
    const rotamer = grade === 'outlier' ? '' : nameOf(name, chis, sign);
    return { ...conformer, atom: atoms[2], chis, score, grade, name: rotamer };
  });
}
