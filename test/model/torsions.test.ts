import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/chemistry/prepare';
import { wrapAngle } from '../../src/math/geometry';
import { distance, pointAt } from '../../src/math/vec3';
import { bondedTo } from '../../src/model/bonds';
import { nearestRotamer, rotamersOf } from '../../src/model/rotamer-library';
import { chiAtoms, measureTorsion, torsionAtoms } from '../../src/model/torsions';
import { completeModel, fromResidues, residueAt, toResidues } from '../chemistry/support';
import { turnSideChain } from '../support/models';

const model = await prepare(await completeModel('1ubi'));
const { atoms, residues } = model.structure;
const DEGREES = 180 / Math.PI;

test('names the atoms of each torsion, and has none beyond the ends of a chain', () => {
  const names = (number, torsion) =>
    torsionAtoms(model, residueAt(model, number), torsion)
      ?.map((atom) => `${residues.number[atoms.residue[atom]]}${atoms.name[atom]}`)
      .join(' ');
  expect(names(3, 'phi')).toBe('2C 3N 3CA 3C');
  expect(names(3, 'psi')).toBe('3N 3CA 3C 4N');
  expect(names(3, 'omega')).toBe('2CA 2C 3N 3CA');
  expect(names(3, 'chi2')).toBe('3CA 3CB 3CG1 3CD1');
  expect([names(1, 'phi'), names(76, 'psi'), names(3, 'chi3'), names(10, 'chi1')]).toEqual(Array(4).fill(undefined));
});

test('turning a side chain gives the χ asked for, and changes no bond', () => {
  const chis = fc.array(fc.double({ min: -3.14, max: 3.14, noNaN: true }), { minLength: 4, maxLength: 4 });
  const lengths = (positions) =>
    atoms.name.flatMap((_, a) =>
      [...bondedTo(model.bonds, a)].map((b) => distance(pointAt(positions, a), pointAt(positions, b))),
    );
  const before = lengths(model.structure.positions);
  fc.assert(
    fc.property(fc.nat(75), chis, (residue, wanted) => {
      const positions = model.structure.positions.slice();
      const moved = turnSideChain(model, positions, residue, wanted);
      expect(Math.max(...lengths(positions).map((length, k) => Math.abs(length - before[k])))).toBeLessThan(1e-9);
      if (residues.name[residue] === 'PRO') return (expect(moved).toEqual([]), true);
      chiAtoms(model, residue).forEach((torsion, k) =>
        expect(wrapAngle(measureTorsion(positions, torsion) - wanted[k])).toBeCloseTo(0, 9),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('finds and turns one alternate location, and leaves the other', async () => {
  const rows = toResidues(model.structure).slice(18, 21);
  rows.forEach((row) => (row.atoms = row.atoms.filter(({ element }) => element !== 1)));
  const oxygen = rows[1].atoms.find(({ name }) => name === 'OG');
  rows[1].atoms.push({ ...oxygen, altLoc: 'B', occupancy: 0.7, position: oxygen.position.map((x) => x + 0.1) });
  Object.assign(oxygen, { altLoc: 'A', occupancy: 0.3 });
  const split = await prepare(fromResidues(rows));
  const { altLoc, name } = split.structure.atoms;
  expect([undefined, 'A'].map((label) => altLoc[torsionAtoms(split, 1, 'chi1', label)[3]])).toEqual(['B', 'A']);
  const moved = turnSideChain(split, split.structure.positions, 1, [1]);
  expect(moved.filter((atom) => name[atom] === 'OG').map((atom) => altLoc[atom])).toEqual(['B']);
});

// Lovell et al. (2000), table I.
test.each([
  ['LEU', 'mt', [-65, 175], 0.59],
  ['ILE', 'mt', [-65, 170], 0.6],
  ['VAL', 't', [175], 0.73],
  ['SER', 'p', [62], 0.48],
  ['TYR', 'm-85', [-65, -85], 0.43],
  ['DLE', 'mt', [65, -175], 0.59],
])("%s's commonest rotamer is the published one", (residue, name, chis, frequency) => {
  const [first] = rotamersOf(residue);
  expect(first.name).toBe(name);
  first.chis.forEach((chi, k) => expect(Math.abs(chi * DEGREES - chis[k])).toBeLessThan(4));
  expect(Math.abs(first.frequency - frequency)).toBeLessThan(0.05);
});

test('the nearest rotamer does not depend on how a ring is named', () => {
  expect(nearestRotamer('PHE', [-65 / DEGREES, 95 / DEGREES]).name).toBe('m-85');
  expect(nearestRotamer('ALA', [])).toBeUndefined();
});
