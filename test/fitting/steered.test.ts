// The parts of a steered fit, against closed forms and finite differences, and the workbench's command.
import { expect, it } from 'vitest';
import { UNWATCHED } from '../../src/base/task';
import { loadFormFactors } from '../../src/density/form-factors';
import { gaussianShape, spreadAtoms } from '../../src/density/spread';
import { mapInBox } from '../../src/fitting/steered/box-map';
import { climbFreely, climbRigidly } from '../../src/fitting/steered/climb';
import { CrossCorrelation } from '../../src/fitting/steered/cross-correlation';
import { biasSprings } from '../../src/fitting/steered/rmsd-bias';
import { compose, movedPoints, rotationAbout, scaling, translation } from '../../src/math/affine';
import { Random } from '../../src/math/random';
import { rmsd, superpose } from '../../src/math/superpose';
import { distance, gatherPoints, pointAt } from '../../src/math/vec3';
import { relativeRms, testEngine } from '../support/engines';
import { rmsdInPlace } from '../support/rmsd';
import { bentPeptide } from '../support/steered';
import { looseParticles } from '../support/toy-system';
import { testWorkbench } from '../support/workbench';

const random = new Random(3);
const noise = (length, size) => Float64Array.from({ length }, () => size * random.normal());
const { types } = await loadFormFactors('electron');
const atoms = {
  positions: noise(36, 2),
  formFactor: Array.from({ length: 12 }, (_, k) => types.get(['C', 'H', 'S'][k % 3])),
  bFactor: noise(12, 20).map(Math.abs),
  occupancy: new Float64Array(12).fill(1),
};
const WHOLE = { planesAtOnce: 99, atomBatches: 1 };

/** Made by other code than the correlation's own, on a turned grid of 1 Å. */
function mapOfAtoms() {
  const toWorld = compose(rotationAbout([1, 2, 3], 0.7), translation([-12, -11, -13]));
  const grid = { size: [24, 22, 26], values: new Float32Array(24 * 22 * 26), toWorld, periodic: false };
  spreadAtoms(grid, atoms, gaussianShape(0.45 * 8 * Math.PI ** 2));
  return grid;
}

function slopesOf(value, point, step) {
  return point.map((at, k) => (value(point.with(k, at + step)) - value(point.with(k, at - step))) / (2 * step));
}

it('correlates fully with its own map, and not at all from outside the box', () => {
  const correlation = new CrossCorrelation(mapOfAtoms(), atoms, WHOLE);
  expect(correlation.evaluate(atoms.positions)).toBeCloseTo(1, 6);
  expect(correlation.evaluate(atoms.positions.map((value) => value + 500))).toBe(0);
});

it('has the gradient of finite differences, on uneven voxels and at the edge, in batches of any size', () => {
  const grid = mapInBox(mapOfAtoms(), 15);
  const points = noise(36, 5);
  const [correlation, gradient] = [new CrossCorrelation(grid, atoms, WHOLE), new Float64Array(36)];
  const value = correlation.evaluate(points, gradient);
  const expected = slopesOf((moved) => correlation.evaluate(moved), points, 1e-6);
  expect(relativeRms(gradient, expected)).toBeLessThan(1e-6);
  const batched = new Float64Array(36);
  expect(new CrossCorrelation(grid, atoms, { planesAtOnce: 2, atomBatches: 5 }).evaluate(points, batched)).toBe(value);
  expect(batched).toEqual(gradient);
});

it('keeps long waves in place in a smaller box, and drops short ones', () => {
  const long = (x, y, z) => 2 + Math.cos(2 * Math.PI * (x / 20 - (2 * y) / 20 + z / 10) + 1);
  const sample = (size, step, value) =>
    Float32Array.from({ length: size * size * (size / 2) }, (_, k) =>
      value(step * (k % size), step * (Math.floor(k / size) % size), step * Math.floor(k / size ** 2)),
    );
  const values = sample(20, 1, (x, y, z) => long(x, y, z) + Math.sin((2 * Math.PI * 7 * x) / 20));
  const small = mapInBox({ size: [20, 20, 10], values, toWorld: scaling(1), periodic: false }, 8);
  expect([small.size, small.toWorld]).toEqual([[8, 8, 4], scaling(2.5)]);
  expect(relativeRms(small.values, sample(8, 2.5, long))).toBeLessThan(1e-5);
});

it('undoes a rigid motion, and takes gradient steps of the stated length', async () => {
  const correlation = new CrossCorrelation(mapOfAtoms(), atoms, WHOLE);
  const off = movedPoints(atoms.positions, compose(translation([0.7, -0.5, 0.4]), rotationAbout([3, -1, 2], 0.3)));
  expect(rmsd(off, atoms.positions, (await climbRigidly(correlation, off, UNWATCHED)).motion)).toBeLessThan(0.02);
  const climbed = await climbFreely(correlation, off, { gradientSteps: 1, stepSize: 0.2 }, UNWATCHED);
  for (let k = 0; k < 12; k++) expect(distance(pointAt(climbed, k), pointAt(off, k))).toBeCloseTo(0.2, 9);
  expect(correlation.evaluate(climbed)).toBeGreaterThan(correlation.evaluate(off));
});

it('pulls with the forces of k times the superposed RMSD', async () => {
  const [positions, target, steered] = [noise(18, 3), noise(12, 3), Uint32Array.of(0, 2, 3, 5)];
  const engine = await testEngine('reference', looseParticles([0, 1, 2, 3, 4, 5].map((k) => pointAt(positions, k))));
  await engine.update({ restraints: { tug: biasSprings(positions, steered, target, 5000) } });
  const lessEnergy = (moved) => {
    const points = gatherPoints(moved, steered);
    return -5000 * rmsd(points, target, superpose(points, target));
  };
  expect(relativeRms((await engine.evaluate()).forces, slopesOf(lessEnergy, positions, 1e-5))).toBeLessThan(1e-6);
});

it('steers a bent peptide back in the workbench, and undo or cancel takes that back', async () => {
  let cancelsAfter = Infinity;
  const { run, positions, saved, workbench } = testWorkbench(await bentPeptide(), {
    listener: ({ type }) => void (type === 'positions' && --cancelsAfter === 0 && workbench.cancel()),
  });
  await run('open start.pdb');
  await expect(run('fit steered')).rejects.toThrow('No map');
  await run('open map.mrc');
  const start = positions();
  await run('fit steered iterations 6 steps 300 stepSize 0.5 gradientSteps 4 pull 40; save fit.pdb');
  const [answer, bent, fitted] = await Promise.all(['answer.pdb', 'start.pdb', 'fit.pdb'].map(saved));
  expect(rmsdInPlace(bent, answer).alpha).toBeGreaterThan(1.5);
  expect(rmsdInPlace(fitted, answer).alpha).toBeLessThan(0.7);
  await run('undo');
  expect(positions()).toEqual(start);
  cancelsAfter = 5;
  await expect(run('fit steered')).rejects.toThrow('Cancelled');
  expect(positions()).toEqual(start);
});
