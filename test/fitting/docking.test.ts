// Docking's parts against closed forms and finite differences, and its commands on maps whose answer is known.
import { expect, it } from 'vitest';
import { bodyOf, confidenceOf } from '../../src/fitting/docking/body';
import { Climber } from '../../src/fitting/docking/climb';
import { probeOf } from '../../src/fitting/docking/probe';
import { spreadRotation } from '../../src/fitting/docking/scan';
import { compose, movedPoints, rotationAbout, transformPoint, translation } from '../../src/math/affine';
import { Random } from '../../src/math/random';
import { rmsd } from '../../src/math/superpose';
import { add, distance, dot, pointAt } from '../../src/math/vec3';
import { FAR, firstResidues, lostModel, pdbOf } from '../support/docking';
import { relativeRms } from '../support/engines';
import { bent, moved } from '../support/models';
import { rmsdInPlace } from '../support/rmsd';
import { testWorkbench } from '../support/workbench';

const [hairpin, ubiquitin] = await Promise.all([20, 76].map(firstResidues));
const body = bodyOf(hairpin.structure);
const random = new Random(5);
const randomVector = (size) => [0, 1, 2].map(() => size * random.normal());
const randomMotion = () => rotationAbout(randomVector(1), 6 * random.uniform(), randomVector(20));

async function opened(files, options) {
  const bench = testWorkbench(files, options);
  await bench.run('open lost.pdb; open map.mrc');
  const error = async () => rmsdInPlace(await bench.saved('answer.pdb'), bench.workbench.document.model(1).structure);
  return { ...bench, error, last: (type) => bench.events.findLast((event) => event.type === type) };
}

it('has the gradient of finite differences, on a skew grid and far from the starting pose', () => {
  // prettier-ignore
  const toWorld = { axes: [[2, 0.2, 0], [-0.4, 1.8, 0.1], [0.3, 0, 2.2]], origin: add(body.centre, [-38, -40, -46]) };
  const values = Float32Array.from({ length: 40 ** 3 }, () => random.normal());
  const climber = new Climber(body, probeOf(body, 1.5, 200), { size: [40, 40, 40], values, toWorld }, 1.5);
  for (let trial = 0; trial < 5; trial++) {
    const objective = climber.objective(rotationAbout(randomVector(1), trial, body.centre));
    const [point, gradient] = [Float64Array.from([...randomVector(1), ...randomVector(5)]), new Float64Array(6)];
    const at = (k, step) => objective(point.with(k, point[k] + step), new Float64Array(6));
    objective(point, gradient);
    const expected = point.map((_, k) => (at(k, 1e-7) - at(k, -1e-7)) / 2e-7);
    expect(relativeRms(gradient, expected)).toBeLessThan(1e-5);
  }
});

it('gives six marks the RMSD of all atoms under any motion', () => {
  const { points, marks } = bodyOf(
    hairpin.structure,
    body.atoms.filter((atom) => hairpin.structure.atoms.element[atom] === 6),
  );
  for (const motion of Array.from({ length: 10 }, randomMotion))
    expect(rmsd(marks, marks, motion)).toBeCloseTo(rmsd(points, points, motion), 8);
});

it('spreads rotations evenly: a share (θ − sin θ)/π lies within θ of any one', () => {
  const rotations = Array.from({ length: 3000 }, (_, k) => spreadRotation(k, 3000));
  for (const { axes } of Array.from({ length: 10 }, randomMotion)) {
    const traces = rotations.map((other) => axes.reduce((sum, axis, k) => sum + dot(axis, other.axes[k]), 0));
    const share = traces.filter((trace) => trace > 1 + 2 * Math.cos(1)).length / 3000;
    expect(Math.abs(share - (1 - Math.sin(1)) / Math.PI)).toBeLessThan(0.005);
  }
});

it('takes values that rise towards the core for pLDDT, and those that fall for B-factors', () => {
  const { structure } = ubiquitin;
  const { centre } = bodyOf(structure);
  const rising = structure.atoms.bFactor.map((_, atom) => 2.5 * distance(pointAt(structure.positions, atom), centre));
  const withB = (value) => ({ ...structure, atoms: { ...structure.atoms, bFactor: rising.map(value) } });
  expect(confidenceOf(withB((b) => 20 + b))).toBeUndefined();
  const [percent, fraction] = [1, 100].map((unit) => confidenceOf(withB((b) => (100 - b) / unit)));
  expect(relativeRms(fraction, percent)).toBeLessThan(1e-5);
  expect(() =>
    confidenceOf(
      withB((b) => 100 + b),
      true,
    ),
  ).toThrow('not pLDDT');
});

it('finds a lost model, steps through the poses with its pins, and is undone', async () => {
  const { run, error, last, positions, at, workbench } = await opened(await lostModel(hairpin));
  await run('restrain pin :5@CA by 1,2,0');
  const [start, offset] = [positions(), add(at(':5@CA'), [1, 2, 0])];
  const pin = () => [...'xyz'].map((axis) => workbench.document.model().content.restraints.tables.pin.values[axis][0]);
  expect(await run('dock top 3')).toContain('stands out clearly');
  expect((await error()).heavy).toBeLessThan(0.15);
  const { poses } = last('docking').result;
  expect(poses).toHaveLength(3);
  expect(poses[0].correlation).toBeGreaterThan(0.97);
  expect(await run('dock pose next')).toContain('Pose 2 of 3');
  expect((await error()).heavy).toBeGreaterThan(2);
  expect(distance(pin(), transformPoint(poses[1].motion, offset))).toBeLessThan(1e-6);
  await expect(run('dock pose 4')).rejects.toThrow('3 poses');
  await expect(run('dock bend')).rejects.toThrow('no hinge');
  await run('dock local');
  await expect(run('dock pose 1')).rejects.toThrow('has changed');
  await run('undo; undo; undo');
  expect([positions(), pin()]).toEqual([start, offset]);
});

it('tells a map from its mirror image, and moves nothing', async () => {
  const { run, positions } = await opened(await lostModel(await firstResidues(36)));
  const start = positions();
  expect(await run('map flip #2; dock hand map #3')).toMatch(/wrong hand.*map flip #3/);
  expect(positions()).toEqual(start);
});

it('finds both copies, stays in the one that it is in, and avoids one that is taken', async () => {
  const other = compose(translation([26, 0, 0]), rotationAbout([0, 1, 1], 2, body.centre));
  const records = (model) => new TextDecoder().decode(pdbOf(model)).match(/^ATOM.*\n/gm);
  const second = records(moved(hairpin, other)).map((line) => `${line.slice(0, 21)}B${line.slice(22)}`);
  const files = { 'both.pdb': [...records(hairpin), ...second].join(''), 'one.pdb': pdbOf(hairpin) };
  const { run, events, at } = testWorkbench(files);
  await run('open both.pdb; molmap all 5; open one.pdb; dock #3');
  expect(events.findLast(({ type }) => type === 'docking').result.copies).toBe(2);
  expect(distance(at('#3:9@CA'), at('#1/A:9@CA'))).toBeLessThan(0.5);
  await run('dock #3 avoid #1/A');
  expect(distance(at('#3:9@CA'), at('#1/B:9@CA'))).toBeLessThan(0.5);
});

it('stays in its own copy among more than are refined', async () => {
  const { structure } = await firstResidues(4);
  const copies = Array.from({ length: 36 }, (_, k) => {
    const shift = translation([k % 3, Math.floor(k / 3) % 3, Math.floor(k / 9)].map((index) => 16 * index));
    // The first is a little out of shape, and so is the last of the ties.
    const positions = movedPoints(structure.positions, shift).map((value) => value + (k ? 0 : 0.08 * random.normal()));
    const text = new TextDecoder().decode(pdbOf({ structure: { ...structure, positions } }));
    return text.match(/^ATOM.*\n/gm).map((line) => line.slice(0, 21) + k.toString(36) + line.slice(22));
  });
  const { run, at } = testWorkbench({ 'all.pdb': copies.flat().join(''), 'one.pdb': pdbOf({ structure }) });
  await run('open all.pdb; molmap all 3 voxelSize 1; open one.pdb');
  const before = at('#3:2@CA');
  await run('dock #3 top 1');
  expect(distance(at('#3:2@CA'), before)).toBeLessThan(0.3);
});

it('notices a hinge, and bends the model into both parts of its density', async () => {
  const files = await lostModel(bent(ubiquitin, 36, 150));
  const { run, error } = await opened({ ...files, 'lost.pdb': pdbOf(moved(ubiquitin, FAR)) });
  expect(await run('dock')).toContain('hinged');
  expect((await error()).alpha).toBeGreaterThan(5);
  await run('dock bend');
  expect((await error()).alpha).toBeLessThan(1);
});

it('fits groups near by, each on its own, and leaves other atoms alone', async () => {
  const { residue } = ubiquitin.structure.atoms;
  const { centre } = bodyOf(ubiquitin.structure);
  const turned = moved(ubiquitin, rotationAbout([1, 1, 0], 0.3, centre), (atom) => residue[atom] < 35);
  const apart = moved(turned, translation([2, -2, 1]), (atom) => residue[atom] >= 35);
  const { run, error, at, said } = await opened({ ...(await lostModel(ubiquitin)), 'lost.pdb': pdbOf(apart) });
  const still = at(':50@CA');
  await run('dock local :1-35');
  expect(at(':50@CA')).toEqual(still);
  await run('undo; dock local by ":1-35; :36-76"');
  expect(said('info').at(-2)).toMatch(/turned 1[678]\.\d°.*moved (2\.9|3\.0)\d Å/s);
  expect((await error()).heavy).toBeLessThan(0.25);
  await expect(run('dock local by ":1-35; :30-76"')).rejects.toThrow('another group');
});

it('leaves the model alone when it is cancelled, or has no density near it', async () => {
  const listener = ({ work }) => void (work?.stage === 'Looking for density' && workbench.cancel());
  const { run, positions, workbench } = await opened(await lostModel(hairpin), { listener });
  const start = positions();
  await expect(run('dock')).rejects.toThrow('Cancelled');
  await expect(run('dock local')).rejects.toThrow('no density near');
  await expect(run('dock :1@CA')).rejects.toThrow('at least 3');
  expect(positions()).toEqual(start);
});
