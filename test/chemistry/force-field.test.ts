import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isUserError } from '../../src/base/errors';
import { prepare } from '../../src/chemistry/prepare';
import { readForceField } from '../../src/formats/chemistry/ffxml';
import { looksLikeForceField } from '../../src/formats/chemistry/force-field-file';
import { angle, dihedral } from '../../src/math/geometry';
import { distance } from '../../src/math/vec3';
import { testEngine } from '../support/engines';
import { bytesOf, fromResidues, mutations, notesOf, SAVED_FORMS, wholeSystem } from './support';

const SIZE = 36;
const surface = (phi, psi) => 3 * Math.cos(phi) + 2 * Math.sin(psi) * Math.sin(phi - 1);
const grid = Array.from({ length: SIZE ** 2 }, (_, k) =>
  surface(...([k % SIZE, Math.floor(k / SIZE)].map((step) => (2 * Math.PI * step) / SIZE) as [number, number])).toFixed(
    6,
  ),
);

/** A united-atom chain, O–C–C–C–S, with types, classes and wildcards. */
const xml = (extra = '', values = grid) => `<?xml version="1.0"?>
<ForceField>
 <AtomTypes>
  <Type name="o" class="end" element="O" mass="16"/><Type name="c" class="mid" element="C" mass="14"/>
  <Type name="s" class="end" element="S" mass="32"/>
 </AtomTypes>
 <Residues><Residue name="TOY">
  <Atom name="O" type="o" charge="-0.5"/><Atom name="C1" type="c" charge="0.1"/><Atom name="C2" type="c" charge="0"/>
  <Atom name="C3" type="c" charge="0.2"/><Atom name="S" type="s" charge="0.2"/>
  <Bond atomName1="O" atomName2="C1"/><Bond from="1" to="2"/><Bond from="2" to="3"/><Bond atomName1="C3" atomName2="S"/>
 </Residue></Residues>
 <HarmonicBondForce>
  <Bond class1="mid" class2="end" length="0.16" k="1000"/><Bond type1="c" type2="c" length="0.15" k="2000"/>
 </HarmonicBondForce>
 <HarmonicAngleForce><Angle class1="" class2="mid" class3="" angle="2" k="100"/></HarmonicAngleForce>
 <PeriodicTorsionForce>
  <Proper class1="" class2="mid" class3="mid" class4="" periodicity1="3" phase1="0" k1="1"/>
  <Proper type1="s" type2="c" type3="c" type4="c" periodicity1="1" phase1="0.5" k1="2" periodicity2="2" phase2="0" k2="0"/>
 </PeriodicTorsionForce>
 <CMAPTorsionForce><Map>${values.join(' ')}</Map><Torsion map="0" type1="o" class2="mid" class3="mid" class4="mid" type5="s"/></CMAPTorsionForce>
 <NonbondedForce coulomb14scale="0.25" lj14scale="0.5">
  <UseAttributeFromResidue name="charge"/><Atom class="end" sigma="0" epsilon="0"/><Atom class="mid" sigma="0.3" epsilon="0"/>
 </NonbondedForce>
 ${extra}
</ForceField>`;

const POINTS = [
  [0, 1.4, 0.2],
  [0, 0, 0],
  [1.4, -0.5, 0],
  [1.7, -1.5, 1.1],
  [3.4, -2.1, 0.9],
] as const;
const read = (text) => readForceField(bytesOf(text), 'toy.xml');
const toy = (names, order = [0, 1, 2, 3, 4]) =>
  fromResidues([
    { name: 'TOY', atoms: order.map((k) => ({ name: names[k], symbol: 'OCCCS'[k], position: POINTS[k] })) },
  ]);
const NAMES = ['O', 'C1', 'C2', 'C3', 'S'];

describe("a user's force field", () => {
  test.each([
    ['by name', toy(NAMES)],
    ['by graph, with its atoms renamed and reversed', toy(['OX', 'CA', 'CB', 'CC', 'SX'], [4, 3, 2, 1, 0])],
  ])('gives the energies of its formulas to a residue matched %s', async (_, structure) => {
    const model = await prepare(structure, { forceFields: [read(xml())] });
    expect(model.assumptions[0]).toMatchObject({ source: 'template', template: 'TOY', origin: 'toy.xml' });
    const { energies } = await (await testEngine('reference', (await wholeSystem(model)).system)).evaluate();
    const [o, a, b, c, s] = POINTS;
    const spring = (k, stretch) => 0.5 * k * stretch ** 2;
    const nm = (p, q) => distance(p, q) / 10;
    const [phi, psi] = [dihedral(o, a, b, c), dihedral(a, b, c, s)];
    expect(energies.bond).toBeCloseTo(
      spring(1000, nm(o, a) - 0.16) +
        spring(2000, nm(a, b) - 0.15) +
        spring(2000, nm(b, c) - 0.15) +
        spring(1000, nm(c, s) - 0.16),
      9,
    );
    expect(energies.angle).toBeCloseTo(
      spring(100, angle(o, a, b) - 2) + spring(100, angle(a, b, c) - 2) + spring(100, angle(b, c, s) - 2),
      9,
    );
    expect(energies.torsion).toBeCloseTo(1 + Math.cos(3 * phi) + 2 * (1 + Math.cos(psi - 0.5)), 9);
    expect(energies.cmap).toBeCloseTo(surface(phi, psi), 4);
    expect(energies.nonbonded).toBeCloseTo(
      138.935458 * (0.25 * (-0.1 / nm(o, c) + 0.02 / nm(a, s)) - 0.1 / nm(o, s)),
      5,
    );
  });

  test('that lacks a parameter says so', async () => {
    const model = await prepare(toy(NAMES), { forceFields: [read(xml().replace(/<Angle [^>]*>/, ''))] });
    expect(notesOf(await wholeSystem(model))).toContain('lacks some bonds or angles of A 1 TOY');
  });

  test('whose template has an undefined type says so, and the residue is perceived', async () => {
    const model = await prepare(toy(NAMES), {
      forceFields: [read(xml().replace('type="s" charge', 'type="x" charge'))],
    });
    expect(notesOf(model)).toContain('are not used: TOY');
    expect(model.assumptions[0].source).toBe('perceived');
  });

  test('never has its script run', async () => {
    const model = await prepare(toy(NAMES), { forceFields: [read(xml('<Script>globalThis.hasRun = true</Script>'))] });
    expect(globalThis).not.toHaveProperty('hasRun');
    expect(notesOf(model)).toContain('toy.xml: Its script is not run');
  });
});

describe('reading ffXML', () => {
  test.each(SAVED_FORMS)('gives the same for a file with %s', (_, save) => {
    expect(looksLikeForceField(save(xml()))).toBe(true);
    expect(readForceField(save(xml()), 'toy.xml')).toEqual(read(xml()));
  });

  test.each([
    ['', 'not valid XML'],
    [xml().slice(0, 900), 'not valid XML'],
    ['<html></html>', 'no ForceField element'],
    ['<ForceField><Include file="amber14/tip3p.xml"/></ForceField>', 'amber14/tip3p.xml, which must be opened too'],
    [xml('<RBTorsionForce/>'), 'RBTorsionForce, which Pliant cannot evaluate'],
    [xml().replace('k="1000"', 'k="1,000"'), "the k '1,000' is not a number"],
    [xml().replace('to="3"', 'to="30"'), 'bond to atom 30'],
    [xml().replace('map="0"', 'map="1"'), 'CMAP 1'],
    [xml('', grid.slice(1)), 'square grid'],
    ['<!DOCTYPE a [<!ENTITY x "y">]><ForceField/>', 'entities'],
  ])('refuses fault %#', (text, cause) => {
    expect(() => read(text)).toThrow(new RegExp(`^toy\\.xml.*${cause}`));
  });

  test('a damaged file is refused by name, or else gives finite parameters', async () => {
    const property = fc.asyncProperty(mutations(xml('', grid.slice(0, 9))), async (text) => {
      let file;
      try {
        file = read(text);
      } catch (error) {
        return void expect(isUserError(error) && error.message.startsWith('toy.xml')).toBe(true);
      }
      const { system } = await wholeSystem(await prepare(toy(NAMES), { forceFields: [file] }));
      expect(Object.values(system.terms).every((table) => table.parameters.every(Number.isFinite))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
