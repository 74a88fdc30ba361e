import { expect, it } from 'vitest';
import { History } from '../../src/workbench/history';
import { DOCUMENT_STEPS } from '../../src/workbench/history-traits';
import { peptide, testWorkbench, UBIQUITIN } from '../support/workbench';

async function withRoomFor(bytes, pdb = peptide(5)) {
  const bench = testWorkbench({ 'in.pdb': pdb });
  const { document } = bench.workbench;
  document.history = new History(DOCUMENT_STEPS, bytes);
  await bench.run('open in.pdb');
  const undone = async () => {
    const labels = [];
    while (document.state().undo !== 'open in.pdb') labels.push(await bench.run('undo'));
    return labels;
  };
  return { ...bench, document, undone };
}

it('stays within its memory by joining old steps, and still leads back to the input and forward again', async () => {
  const { run, positions, document, undone } = await withRoomFor(300_000);
  const input = positions();
  for (let round = 0; round < 40; round++) {
    await run(`mutate :3 ${'WG'[round % 2]}`);
    expect(document.history.bytes).toBeLessThanOrEqual(300_000);
  }
  const last = positions();
  const labels = await undone();
  expect(labels.length).toBeLessThan(40);
  expect(labels.filter((label) => /later/.test(label))).toEqual([
    expect.stringContaining(`and ${40 - labels.length} later steps.`),
  ]);
  expect(labels.at(-1)).toMatch(/later/);
  expect(positions()).toEqual(input);
  await run(labels.map(() => 'redo').join(';'));
  expect(positions()).toEqual(last);
});

it('counts replaced atoms, and not what steps share', async () => {
  const { run, positions, document } = await withRoomFor(Infinity, UBIQUITIN);
  const cost = async (line) => {
    await run(line);
    const before = document.history.bytes;
    await run(line);
    return (document.history.bytes - before) / positions().byteLength;
  };
  expect(await cost('restrain pin :1@CA')).toBeLessThan(0.3);
  expect(await cost('mutate :3 W')).toBeGreaterThan(4);
});

it('gives up the middle of a simulation before what came earlier', async () => {
  const { run, undone } = await withRoomFor(150_000);
  await run('restrain pin :1@CA; fix :5@CA; sim start');
  for (let round = 0; round < 40; round++) await run('sim steps 2; tug :3@CA by 1,0,0; tug release');
  const labels = await undone();
  expect(labels.length).toBeLessThan(40);
  expect(labels.slice(-3)).toEqual([expect.stringMatching(/simulation and \d+ later/), 'Undid fix.', 'Undid pin.']);
});
