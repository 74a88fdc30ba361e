import { prepare } from '../../src/chemistry/prepare';
import { rotationAbout, transformPoint } from '../../src/math/affine';
import { between, pointAt, setPoint } from '../../src/math/vec3';
import { chiAtoms, measureTorsion, torsionAtoms, turningAtoms } from '../../src/model/torsions';
import { completeModel } from '../chemistry/support';

export const preparedFixture = async (name) => prepare(await completeModel(name));

export const whole = (model) => ({ model, atoms: Uint32Array.from(model.structure.atoms.name.keys()) });

export const withPositions = (model, positions) => ({ ...model, structure: { ...model.structure, positions } });

export function moved(model, motion, test = (atom) => atom >= 0) {
  const positions = model.structure.positions.slice();
  for (const atom of model.structure.atoms.name.keys())
    if (test(atom)) setPoint(positions, atom, transformPoint(motion, pointAt(positions, atom)));
  return withPositions(model, positions);
}

/** Adds `degrees` to a residue's ψ, by turning its oxygen and every later residue. */
export function bent(model, residue, degrees) {
  const { positions, atoms } = model.structure;
  const [, b, c] = torsionAtoms(model, residue, 'psi');
  const turn = rotationAbout(between(positions, b, c), (degrees * Math.PI) / 180, pointAt(positions, c));
  return moved(
    model,
    turn,
    (atom) => atoms.residue[atom] > residue || (atoms.residue[atom] === residue && atoms.name[atom] === 'O'),
  );
}

/**
 * Turns a side chain, hydrogens included, to the given χ1, χ2 and so on, and returns the atoms that moved. A torsion in
 * a ring, such as proline's, is left as it is. Bonds to other residues are not followed.
 */
export function turnSideChain(model, positions, residue, chis, altLoc?) {
  const moved = new Set<number>();
  for (const [k, atoms] of chiAtoms(model, residue, altLoc).slice(0, chis.length).entries()) {
    const turn = chis[k] - measureTorsion(positions, atoms);
    const axis = between(positions, atoms[1], atoms[2]);
    const rotation = rotationAbout(axis, turn, pointAt(positions, atoms[2]));
    for (const atom of turningAtoms(model, atoms) ?? []) {
      setPoint(positions, atom, transformPoint(rotation, pointAt(positions, atom)));
      moved.add(atom);
    }
  }
  return [...moved];
}
