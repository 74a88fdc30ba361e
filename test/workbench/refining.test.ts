import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../src/base/task';
import { refineBFactors } from '../../src/fitting/refinement/refine';
import { encodeMap, encodeModel } from '../../src/formats/write-file';
import { correlation, mean } from '../../src/math/statistics';
import { rmsd } from '../../src/math/superpose';
import { distance } from '../../src/math/vec3';
import { closedFormMap } from '../support/closed-form-map';
import { bent } from '../support/models';
import { chemistryOf, hairpin, structureOf } from '../support/refinement';
import { testWorkbench } from '../support/workbench';

const varied = (number) => 50 + 25 * Math.sin(number / 1.5);

/** A workbench with the `start` model, in a noisy map of the `truth`. */
async function opened({ truth = hairpin(), start = truth, listener = undefined, ...imaging } = {}) {
  const answer = await structureOf(truth);
  const files = { 'model.pdb': start, 'map.mrc': encodeMap(await closedFormMap(answer, imaging), 'map.mrc') };
  const bench = testWorkbench(files, { listener });
  await bench.run('open model.pdb; open map.mrc');
  const saved = async (options = '') => (await bench.run(`save out.pdb ${options}`), bench.saved('out.pdb'));
  const news = () => bench.events.findLast(({ type }) => type === 'refinement').news;
  const error = async () => rmsd((await saved()).positions, answer.positions);
  return { ...bench, answer, saved, news, error, refine: (words) => bench.run(`refine ${words} resolution 2.5`) };
}

const valuesOf = ({ atoms, residues }, column, number) => [
  ...atoms[column].filter((_, atom) => residues.number[atoms.residue[atom]] === number),
];

describe('known answers from a noisy map', () => {
  test('a magnification and an overall B, as one step of undo', async () => {
    const { refine, run, news, workbench, positions, at } = await opened({ stretch: 1.02, overallB: 30, noise: 0.01 });
    const voxel = () => workbench.document.map(2).map.grid.toWorld.axes[0][0];
    const before = positions();
    await run('restrain pin :1@N');
    const pinned = at(':1@N');
    expect(await refine('image')).toMatch(/^Magnification 1\.0/);
    const { x, y, z } = workbench.document.model().content.restraints.tables.pin.values;
    expect(distance(pinned, at(':1@N'))).toBeGreaterThan(0.001);
    expect(distance([x[0], y[0], z[0]], at(':1@N'))).toBeLessThan(1e-9);
    expect(Math.abs(voxel() / 0.8 - 1)).toBeLessThan(0.001);
    expect(Math.abs(news().result.overallB / 30 - 1)).toBeLessThan(0.05);
    await run('undo');
    expect(voxel()).toBeCloseTo(0.816, 5);
    expect(positions()).toEqual(before);
  });

  test('the occupancies of a ligand and of two conformers, which are saved', async () => {
    const { refine, saved } = await opened({ truth: hairpin({ sulfate: 0.6, share: 0.3 }), start: hairpin() });
    expect(await refine(':SO4 occupancies overall')).toMatch(/A 101 SO4: occupancy 1.00 → 0\.[56]/);
    await refine(':7 occupancies partial');
    const file = await saved('addedAtoms true');
    for (const occupancy of valuesOf(file, 'occupancy', 101)) expect(Math.abs(occupancy - 0.6)).toBeLessThan(0.05);
    const { occupancy, altLoc } = file.atoms;
    const [first, second] = ['A', 'B'].map((label) => [
      ...new Set(occupancy.filter((_, atom) => altLoc[atom] === label)),
    ]);
    expect([first.length, second.length, Math.round(100 * (first[0] + second[0]))]).toEqual([1, 1, 100]);
    expect(Math.abs(second[0] - 0.3)).toBeLessThan(0.06);
    expect(valuesOf(file, 'occupancy', 7).slice(0, 4)).toEqual([1, 1, 1, 1]);
  });

  test("each residue's B, which its added hydrogens share and undo takes back", async () => {
    const { refine, run, saved, answer, workbench } = await opened({
      truth: hairpin({ bOf: varied }),
      start: hairpin(),
    });
    await refine('bFactors residues');
    expect(workbench.document.state().unsaved).toBe(true);
    const file = await saved();
    expect(file.positions).toEqual(answer.positions);
    expect(correlation(file.atoms.bFactor, answer.atoms.bFactor)).toBeGreaterThan(0.97);
    expect(Math.abs(mean(file.atoms.bFactor) / mean(answer.atoms.bFactor) - 1)).toBeLessThan(0.05);
    expect(new Set(valuesOf(await saved('addedAtoms true'), 'bFactor', 3)).size).toBe(1);
    await run('undo');
    expect(new Set((await saved()).atoms.bFactor)).toEqual(new Set([40]));
  });

  test.each([
    ['zeros', () => 0],
    ['pLDDT', (number) => 120 - varied(number)],
  ])("each atom's B, from %s", async (_, bOf) => {
    const answer = await structureOf(hairpin({ bOf: varied }));
    const subject = { structure: await structureOf(hairpin({ bOf })), map: await closedFormMap(answer), resolution: 3 };
    const { bFactor, lift } = await refineBFactors(subject, UNWATCHED);
    expect(correlation(bFactor, answer.atoms.bFactor)).toBeGreaterThan(0.95);
    expect(Math.abs(mean(bFactor) / mean(answer.atoms.bFactor) - 1)).toBeLessThan(0.05);
    expect(lift).toBe(0);
  });
});

describe('positions', () => {
  test('atoms come back from random errors, apart from those that are held or not chosen', async () => {
    const { refine, run, error, at, saved } = await opened();
    await run('refine randomize xyz 0.4');
    expect(await error()).toBeCloseTo(0.4, 1);
    await run('fix :3');
    const still = () => [at(':3@CA'), at(':12@CA')];
    const before = still();
    await refine(':1-6 positions atoms cycles 5');
    expect(still()).toEqual(before);
    await expect(refine('positions overall')).rejects.toThrow(/cannot move/);
    await run('undo; undo');
    await refine('cycles 60');
    expect(await error()).toBeLessThan(0.15);
    expect(mean((await saved()).atoms.bFactor)).toBeLessThan(46);
  });

  test('rigid groups come back, and the analysis says by how much', async () => {
    const shifted = (line) =>
      line.slice(0, 30) + (Number(line.slice(30, 38)) + 0.9).toFixed(3).padStart(8) + line.slice(38);
    const { refine, run, error } = await opened({ start: hairpin().replace(/^ATOM.*/gm, shifted) });
    await refine('positions "protein; :SO4" terms none');
    expect(await error()).toBeLessThan(0.05);
    expect(await run('refine analyse')).toMatch(
      /12 parameters of positions[^]*A 1–16: moved 0\.(89|90|91) Å, turned 0\./,
    );
  });

  test('torsions keep every bond and angle, and a penalty keeps them from turning', async () => {
    const { model } = await chemistryOf(hairpin());
    const start = new TextDecoder().decode(encodeModel(bent(model, 13, 25).structure, 'bent.pdb'));
    // Only the protein is bent.
    const { refine, run, error, at, news } = await opened({
      start: start.replace(/^HETATM[^]*/m, /^HETATM[^]*/m.exec(hairpin())[0]),
    });
    const [before, span] = [await error(), distance(at(':15@N'), at(':15@C'))];
    await refine('protein positions torsions torsionPenalty 1e5 terms none cycles 10');
    expect(Math.max(...news().result.analysis.torsions.map(({ change }) => Math.abs(change)))).toBeLessThan(0.1);
    await run('undo');
    await refine('protein positions torsions torsions backbone torsionPenalty 1 terms none');
    expect(await error()).toBeLessThan(before / 5);
    expect(distance(at(':15@N'), at(':15@C'))).toBeCloseTo(span, 6);
    expect(await run('refine analyse top 1')).toMatch(/Hinge A 14–15: 2\d°\nA 14 THR psi: −2\d/);
  });
});

test('evaluate, perturb and neighbours change nothing', async () => {
  const { refine, run, news, positions } = await opened();
  const before = positions();
  // The map is on the form factors' own scale.
  expect(Number(/Scale ([\d.]+)/.exec(await refine('evaluate bulkSolvent false'))[1])).toBeCloseTo(1, 1);
  expect(await refine('evaluate terms bond')).toMatch(/Energy in kJ\/mol: bond \d+\.$/);
  await refine('perturb displacement 8 steps 9 repeats 2');
  const { rows, radius, isReached } = news().result;
  expect(rows[1]).toMatchObject({ shift: expect.closeTo(0.5), homeward: expect.closeTo(1, 1) });
  for (const k of [1, 2, 3, 4]) expect(rows[k].correlation).toBeLessThan(rows[k - 1].correlation);
  expect(isReached && radius >= 1 && radius <= 4, `${radius} Å`).toBe(true);
  expect(await run('refine neighbours :4 distance 1.5')).toMatch(/1\.3\d Å from A 4 PHE [NC]\n2 residues within 1.5 Å/);
  expect(positions()).toEqual(before);
});

test('cancelling leaves the model and the history as they were', async () => {
  const listener = ({ type, work }) => type === 'progress' && work?.stage === 'Refining' && bench.workbench.cancel();
  const bench = await opened({ listener });
  const before = bench.positions();
  await expect(bench.refine('')).rejects.toThrow('Cancelled.');
  expect(bench.positions()).toEqual(before);
  expect(bench.workbench.document.state().undo).toMatch(/^open/);
  expect(bench.news()).toEqual({ kind: 'running' });
});

test('what cannot be done is refused', async () => {
  const { refine, run } = await opened();
  for (const [words, message] of [
    ['occupancies overall', /cannot be told from the map's scale/],
    ['positions none bFactors none', /Nothing is to be refined/],
    ['bFactors residue', /'residue' is no grouping/],
    ['positions ":1-5; :5-9"', /:5-9 overlaps/],
    ['terms bond,angel', /'angel' will not do/],
    ['torsionPenalty 1', /refined by torsions/],
    ['overallB 4 envelope 1', /Give only one/],
    [':SO4 positions torsions', /no torsion/],
    [':1-3 occupancies partial', /None of these atoms is partly occupied/],
    ['@H bFactors atoms', /None of these atoms shows in a map/],
  ])
    await expect(refine(words), words).rejects.toThrow(message);
  await expect(run('refine analyse')).rejects.toThrow('#1 has not been refined.');
  await run('map scale #2 1.25 about 500,0,0');
  await expect(refine('')).rejects.toThrow(/lie outside/);
});
