// Scores φ and ψ against the Top8000 distributions.
import type { PreparedModel } from '../chemistry/prepared-model';
import { standardResidueName } from '../model/residue-names';
import { mirrorImageOf } from '../model/side-chains';
import { namedAtom, torsionAtoms } from '../model/torsions';
import { conformersOf, torsionAlong } from './conformers';
import { gradeOf, unpackAll, type Distribution, type Limits } from './distribution';
import type { RamachandranClass, RamachandranScore } from './geometry-scores';
import { isCis, isUnbroken } from './peptides';

export type RamachandranTables = Readonly<Record<RamachandranClass, Distribution>>;

const GRID_SIZE = 180;
let tables: Promise<RamachandranTables> | undefined;

export function loadRamachandran(): Promise<RamachandranTables> {
  return (tables ??= import('./data/top8000.json').then(
    async ({ default: packed }) => Object.fromEntries(await unpackAll(packed)) as RamachandranTables,
  ));
}

export function ramachandranLimits(kind: RamachandranClass): Limits {
  return { favored: 0.02, allowed: kind === 'general' ? 0.0005 : kind === 'cis-proline' ? 0.002 : 0.001 };
}

/** 180 × 180 scores for a plot. φ varies fastest, and cell k is centred on 2k − 179 degrees. */
export function ramachandranGrid(loaded: RamachandranTables, kind: RamachandranClass): Float32Array {
  return Float32Array.from({ length: GRID_SIZE ** 2 }, (_, cell) =>
    loaded[kind].at([cell % GRID_SIZE, Math.floor(cell / GRID_SIZE)].map((k) => 2 * k - 179)),
  );
}

function classOf(name: string, beforeProline: boolean, afterCis: () => boolean): RamachandranClass {
  if (name === 'GLY') return 'glycine';
  if (name === 'PRO') return afterCis() ? 'cis-proline' : 'trans-proline';
  if (beforeProline) return 'pre-proline';
  return name === 'ILE' || name === 'VAL' ? 'isoleucine or valine' : 'general';
}

export function scoreRamachandran(
  loaded: RamachandranTables,
  model: PreparedModel,
  positions: ArrayLike<number>,
  residue: number,
): RamachandranScore[] {
  const names = model.structure.residues.name;
  const [previous, next] = [model.previousResidue[residue], model.nextResidue[residue]];
  const backbone = (altLoc?: string): number[] | undefined => {
    const phi = torsionAtoms(model, residue, 'phi', altLoc);
    return phi && next >= 0 ? [...phi, namedAtom(model, next, 'N', altLoc)] : undefined;
  };
  return conformersOf(model, residue, backbone).flatMap(({ conformer, atoms }) => {
    if (!isUnbroken(positions, atoms[0], atoms[1]) || !isUnbroken(positions, atoms[3], atoms[4])) return [];
    const image = mirrorImageOf(names[residue]);
    const beforeProline = standardResidueName(names[next]) === (image ? 'DPR' : 'PRO');
    const kind = classOf(image ?? standardResidueName(names[residue]), beforeProline, () => {
      const before = namedAtom(model, previous, 'CA', conformer.main ? undefined : conformer.altLoc);
      return before >= 0 && isCis(torsionAlong(positions, [before, ...atoms]));
    });
    const [phi, psi] = [torsionAlong(positions, atoms), torsionAlong(positions, atoms, 1)];
    const score = loaded[kind].at(image ? [-phi, -psi] : [phi, psi]);
    const grade = gradeOf(score, ramachandranLimits(kind));
    return { ...conformer, atom: atoms[2], phi, psi, kind, mirrored: image !== undefined, score, grade };
  });
}
