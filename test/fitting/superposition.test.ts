import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/chemistry/prepare';
import { freeTorsions } from '../../src/fitting/parameters/free-torsions';
import { divergence, ellipsoidOf } from '../../src/fitting/superposition/ellipsoids';
import { impacts } from '../../src/fitting/superposition/impact';
import { linkageOf } from '../../src/fitting/superposition/linkage';
import { matchModels } from '../../src/fitting/superposition/match';
import { superposeModels } from '../../src/fitting/superposition/superposition';
import { TorsionObjective } from '../../src/fitting/superposition/torsion-fit';
import { currentAnisotropy } from '../../src/formats/models/current-anisotropy';
import { readModel } from '../../src/formats/models/read-model';
import { writeModel } from '../../src/formats/models/write-model';
import { rotationAbout } from '../../src/math/affine';
import { Random } from '../../src/math/random';
import { between, distance, dot, normalize, pointAt } from '../../src/math/vec3';
import { chiAtoms, measureTorsion, namedAtom } from '../../src/model/torsions';
import { bytesOf } from '../chemistry/support';
import { bent, moved, preparedFixture, turnSideChain, whole, withPositions } from '../support/models';
import { peptide } from '../support/workbench';

const ubiquitin = await preparedFixture('1ubi');
const lysozyme = await preparedFixture('lysozyme');
const ELSEWHERE = rotationAbout([1, -2, 0.5], 2.4, [40, 0, -9]);
const hinged = moved(bent(ubiquitin, 35, 50), ELSEWHERE);

const run = (moving, target, method, options = {}) =>
  superposeModels({ moving: whole(moving), target: whole(target), method, ...options });

test('an overlay undoes a rigid motion, for every atom', () => {
  const { positions, rmsdBefore, deviations } = run(moved(ubiquitin, ELSEWHERE), ubiquitin, { kind: 'overlay' });
  expect(rmsdBefore).toBeGreaterThan(20);
  expect(deviations.ca.pairs).toBe(76);
  positions.forEach((value, k) => expect(value).toBeCloseTo(ubiquitin.structure.positions[k], 8));
});

test('two domains are found, and each is overlaid', () => {
  const { groups, deviations } = run(ubiquitin, hinged, { kind: 'groups', groups: 'domains' });
  expect(groups).toHaveLength(2);
  // Either may have the Cα that is on the axis, and the next, which is nearly so.
  expect([35, 36, 37]).toContain(groups.find(({ residues }) => residues[0] === 0).residues.length);
  expect(deviations.ca.rmsd).toBeLessThan(0.2);
});

describe('by torsions', () => {
  test('one turned bond is recovered as the only hinge', () => {
    const { hinges, changes, deviations, warnings } = run(
      ubiquitin,
      hinged,
      { kind: 'torsions' },
      { using: 'backbone' },
    );
    expect(deviations.heavy.rmsd).toBeLessThan(0.1);
    expect(hinges).toMatchObject([{ first: 35, last: 36 }]);
    expect(Math.abs(hinges[0].angle - 50)).toBeLessThan(2);
    expect(changes[0]).toMatchObject({ residue: 35, name: 'psi' });
    expect(changes[0].impact).toBeGreaterThan(90);
    expect(warnings).toEqual([]);
  });

  test('iterative impacts are the falls in RMSD as each of two hinges is turned, the better first', () => {
    const [first, second] = [bent(ubiquitin, 35, 50), bent(ubiquitin, 60, 40)];
    const both = bent(first, 60, 40);
    const left = (model) => run(model, both, { kind: 'overlay' }, { using: 'backbone' }).deviations.backbone.rmsd;
    expect(left(first)).toBeLessThan(left(second));
    const { series } = run(ubiquitin, both, { kind: 'torsions', impact: 'iterative' }, { using: 'backbone' });
    const later = (100 * left(first)) / left(ubiquitin);
    expect([series.impact[36], series.impact[61]]).toEqual([
      expect.closeTo(100 - later, -0.6),
      expect.closeTo(later, -0.6),
    ]);
  });

  test('a greater penalty turns less and fits worse, and `top` fixes the rest', () => {
    const turned = ({ changes }) => changes.reduce((sum, { change }) => sum + Math.abs(change), 0);
    const [light, heavy] = [0.1, 20].map((penalty) => run(ubiquitin, hinged, { kind: 'torsions', penalty }));
    expect(turned(heavy)).toBeLessThan(turned(light));
    expect(heavy.deviations.ca.rmsd).toBeGreaterThan(light.deviations.ca.rmsd);
    const { changes, deviations } = run(ubiquitin, hinged, { kind: 'torsions', top: 1 });
    expect(changes.length).toBeLessThanOrEqual(2);
    expect(deviations.ca.rmsd).toBeLessThan(0.1);
  });

  const linked = (model, target) =>
    linkageOf(matchModels(whole(model), whole(target)), freeTorsions(model, model.residueKind.keys(), false));

  test('the objective, with its disulfides and penalty, passes finite differences', () => {
    const linkage = linked(lysozyme, bent(lysozyme, 40, 20));
    expect(linkage.parameterization.openBonds.length).toBeGreaterThan(0);
    const objective = new TorsionObjective(linkage, 0.3);
    const random = new Random(3);
    const point = Float64Array.from({ length: linkage.parameterization.count }, () => 0.05 * random.normal());
    const [gradient, unused] = [point.slice(), point.slice()];
    objective.evaluate(point, gradient);
    for (let k = 0; k < point.length; k += 7) {
      const at = (step) => objective.evaluate(point.with(k, point[k] + step), unused);
      expect(gradient[k] / ((at(1e-6) - at(-1e-6)) / 2e-6)).toBeCloseTo(1, 4);
    }
  });

  test('impacts are in proportion to the RMSD that each small turn makes alone', () => {
    const linkage = linked(ubiquitin, ubiquitin);
    const residues = [3, 35, 60];
    const places = residues.map((each) =>
      linkage.torsions.findIndex(({ name, residue }) => name === 'psi' && residue === each),
    );
    const point = new Float64Array(linkage.parameterization.count);
    for (const place of places) point[linkage.torsions[place].parameter] = 1e-4;
    linkage.parameterization.place(point);
    const shares = impacts(linkage, point);
    const alone = residues.map(
      (residue) => run(bent(ubiquitin, residue, 0.01), ubiquitin, { kind: 'overlay' }).deviations.ca.rmsd,
    );
    const total = alone.reduce((sum, each) => sum + each);
    places.forEach((place, k) => expect(shares[place]).toBeCloseTo((100 * alone[k]) / total, 1));
  });
});

test('φ and ψ are compared and copied', () => {
  const target = bent(hinged, 60, 3);
  const { series } = run(ubiquitin, target, { kind: 'compare' });
  [series.psi[35], series.phi[36], series.phipsi[36]].forEach((value, k) =>
    expect(value).toBeCloseTo([50, 0, 50][k], 6),
  );
  expect(run(ubiquitin, target, { kind: 'phipsi' }).deviations.heavy.rmsd).toBeLessThan(1e-6);
  const large = run(ubiquitin, target, { kind: 'phipsi', sigma: 2 });
  expect(large.count).toBe(1);
  expect(large.series.psi[60]).toBeCloseTo(3, 6);
});

test('flat side chains are flipped to match, and amides only on request', () => {
  const positions = ubiquitin.structure.positions.slice();
  // Phe 4, Asp 21 and Asn 25
  for (const residue of [3, 20, 24]) {
    const [first, second] = chiAtoms(ubiquitin, residue).map((atoms) => measureTorsion(positions, atoms));
    turnSideChain(ubiquitin, positions, residue, [first, second + Math.PI]);
  }
  const flipped = withPositions(ubiquitin, positions);
  const all = run(flipped, ubiquitin, { kind: 'flips' });
  expect(all.count).toBe(3);
  all.positions.forEach((value, k) => expect(value).toBeCloseTo(ubiquitin.structure.positions[k], 8));
  expect(run(flipped, ubiquitin, { kind: 'flips', polar: false }).count).toBe(2);
});

describe('anisotropy', () => {
  /** Every Cα and O is a needle along its bond to C. */
  async function needles(model) {
    const { positions, atoms } = model.structure;
    const text = new TextDecoder().decode(writeModel({ ...model.structure, source: undefined }, 'pdb'));
    const lines = text.split('\n').filter((line) => line.startsWith('ATOM'));
    const own = [...atoms.name.keys()].filter((atom) => !atoms.added[atom]);
    const records = lines.flatMap((line, k) => {
      if (!['CA', 'O'].includes(atoms.name[own[k]])) return [line];
      const [x, y, z] = normalize(between(positions, own[k], namedAtom(model, atoms.residue[own[k]], 'C')));
      const tensor = [x * x + 0.25, y * y + 0.25, z * z + 0.25, x * y, x * z, y * z];
      return [
        line,
        `ANISOU${line.slice(6, 28)}${tensor.map((value) => String(Math.round(4000 * value)).padStart(7)).join('')}`,
      ];
    });
    return read(bytesOf(records.join('\n')));
  }
  const read = async (bytes) => prepare((await readModel(bytes, 'needles.pdb')).structure);

  test.each(['pdb', 'mmcif'])('rides with each part of a bent chain, into %s', async (format) => {
    const start = await needles(await read(bytesOf(peptide(16))));
    const target = await needles(moved(bent(start, 7, 70), ELSEWHERE));
    const result = run(start, target, { kind: 'phipsi' });
    expect(result.ellipsoids).toMatchObject({
      pairs: 32,
      axes: expect.closeTo(1, 3),
      anisotropy: expect.closeTo(0.2, 2),
    });
    expect(result.ellipsoids.chance).toBeLessThan(0.8);
    expect(Math.max(result.tests.axes.p, result.tests.shapeDivergence.p)).toBeLessThan(1e-4);
    const saved = await read(writeModel({ ...start.structure, positions: result.positions }, format));
    const tensors = currentAnisotropy(saved.structure);
    expect(tensors.size).toBe(32);
    for (const [atom, tensor] of tensors) {
      const bond = between(saved.structure.positions, atom, namedAtom(saved, saved.structure.atoms.residue[atom], 'C'));
      expect(Math.abs(dot(ellipsoidOf(tensor).axes[0], normalize(bond)))).toBeCloseTo(1, 3);
    }
  });

  test('divergence has its closed form', () => {
    const [sphere, larger, needle] = [
      [1, 1, 1],
      [2, 2, 2],
      [4, 1, 1],
    ].map((diagonal) => ellipsoidOf([...diagonal, 0, 0, 0]));
    expect(divergence(sphere, larger, false)).toBeCloseTo(0.75, 10);
    expect(divergence(sphere, larger, true)).toBeCloseTo(0, 10);
    expect(divergence(sphere, needle, false)).toBeCloseTo(1.125, 10);
    expect(ellipsoidOf([1, 1, -0.1, 0, 0, 0])).toBeUndefined();
  });
});

test('a water and a second conformation ride with their residue', async () => {
  const lines = peptide(16)
    .split('\n')
    .filter((line) => line.startsWith('ATOM'));
  const shifted = (line, by) =>
    `${line.slice(0, 30)}${(Number(line.slice(30, 38)) + by).toFixed(3).padStart(8)}${line.slice(38)}`;
  const split = lines.flatMap((line) =>
    / (CB |OG1|CG2) THR . {2}14/.test(line)
      ? [0, 0.3].map((by, k) => shifted(`${line.slice(0, 16)}${'AB'[k]}${line.slice(17)}`, by))
      : [line],
  );
  const alpha = lines.find((line) => / CA {2}THR . {2}14/.test(line));
  const water = shifted(`HETATM 9999  O   HOH A 100${alpha.slice(26, 66)}`, 1.7);
  const model = await prepare((await readModel(bytesOf([...split, water, 'END'].join('\n')), 'split.pdb')).structure);
  const { positions } = run(model, moved(bent(model, 7, 70), ELSEWHERE), { kind: 'torsions' });
  const riders = [namedAtom(model, 13, 'OG1', 'B'), namedAtom(model, 16, 'O')];
  const reach = (all, atom) => distance(pointAt(all, atom), pointAt(all, namedAtom(model, 13, 'CA')));
  for (const atom of riders) expect(reach(positions, atom)).toBeCloseTo(reach(model.structure.positions, atom), 8);
});
