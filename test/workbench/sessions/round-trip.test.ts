// Saving a session and opening it again changes nothing.
import { expect, it } from 'vitest';
import { differences, engines, furnished, held, reopened, smallFiles, VIEW } from '../../support/sessions';
import { peptide, testWorkbench } from '../../support/workbench';

async function expectSameFiles(benches, line) {
  for (const { run } of benches) await run(line);
  const name = line.split(' ')[1];
  expect(Buffer.compare(benches[0].files[name], benches[1].files[name]), line).toBe(0);
}

async function expectRoundTrip(first) {
  await first.run('save first.pliant');
  const second = await reopened(first.files['first.pliant']);
  expect(differences(held(second.workbench), held(first.workbench))).toEqual([]);
  expect([first, second].map(({ workbench }) => workbench.document.state().unsaved)).toEqual([false, false]);
  await second.run('save second.pliant');
  expect(Buffer.compare(second.files['second.pliant'], first.files['first.pliant'])).toBe(0);
  return second;
}

it('gives back every part of a document, and the same files from it', async () => {
  const first = await furnished();
  await expectRoundTrip(first);
  await first.run('sim stop');
  const second = await expectRoundTrip(first);
  expect(second.events.filter(({ type }) => type === 'view')).toEqual([{ type: 'view', view: VIEW }]);
  const both = [first, second];
  for (const line of ['a.pdb', 'a.cif addedAtoms true', 'b.cif model #7', 'a.json', 'a.mrc map #4', 'b.mrc map #6'])
    await expectSameFiles(both, `save ${line}`);

  // What is hidden behind the present state comes back too.
  const line = 'sim revert "as found"; map filter #4; map holdout #3 false; crystal refresh; mutate #1:3 F';
  for (const { run } of both) await run(line);
  expect(differences(held(second.workbench).maps, held(first.workbench).maps)).toEqual([]);
  await expectSameFiles(both, 'save c.cif addedAtoms true');
});

it('carries on a seeded simulation identically, in live maps and among symmetry mates', async () => {
  const first = testWorkbench(await smallFiles(), { engines });
  const simulate = 'sim start :4; sim steps 40; sim stop';
  await first.run('open model.pdb; open data.cif; set paddingResidues 1; set mobileShell 0; set seed 5');
  await first.run(`map filter #2 sharpen 10; weight :4 3 map #2; restrain pin /A:4@CZ by 1,0,0; ${simulate}`);
  const second = await expectRoundTrip(first);
  expect(second.workbench.document.diffraction.live).toBe(true);
  const before = first.positions();
  for (const { run } of [first, second]) await run(simulate);
  expect(differences(first.positions(), before)).not.toEqual([]);
  expect(differences(second.positions(), first.positions())).toEqual([]);
  expect(await second.run('crystal status')).toBe(await first.run('crystal status'));
});

it('keeps tied restraints, and counts as saved when they have moved on in a simulation', async () => {
  const chain = peptide(5).replace('END\n', 'TER\n');
  const shifted = (line) =>
    `${line.slice(0, 21)}B${line.slice(22, 30)}${(+line.slice(30, 38) + 30).toFixed(3).padStart(8)}${line.slice(38)}`;
  const first = testWorkbench({ 'two.pdb': chain + chain.replace(/^ATOM.*/gm, shifted) });
  await first.run('open two.pdb; restrain equivalent; sim start /A; sim steps 60; save warm.pliant');
  const second = await reopened(first.files['warm.pliant']);
  expect(second.workbench.document.state().unsaved).toBe(false);
  await first.run('sim stop');
  expect(differences(held(second.workbench), held(first.workbench))).toEqual([]);
});

it('takes the place of open work as one step of undo, and says so if that was unsaved', async () => {
  const { run, workbench, positions, said, files } = testWorkbench({ 'a.pdb': peptide(3), 'b.pdb': peptide(5) });
  const names = () => workbench.document.state().models.map(({ id, name }) => `#${id} ${name}`);
  await run('open a.pdb; save a.pliant; close #1; open b.pdb; sim start; sim steps 10; sim minimize');
  const work = positions();
  files['renamed.dat'] = files['a.pliant'];
  expect(await run('open renamed.dat')).toBe('Opened the session renamed.dat: 1 model and 0 maps.');
  expect([names(), workbench.simulator.current]).toEqual([['#1 a.pdb'], undefined]);
  expect(said('warning').at(-1)).toMatch(/unsaved changes\. Undo brings it back/);
  await run('undo');
  expect([names(), positions(), workbench.document.state().unsaved]).toEqual([['#1 b.pdb'], work, true]);
  await run('redo');
  expect(names()).toEqual(['#1 a.pdb']);
});

it('counts components as unsaved until a session has them', async () => {
  const { run, workbench } = testWorkbench({ 'a.pdb': peptide(5) });
  const unsavedAfter = async (line) => (await run(line), workbench.document.state().unsaved);
  expect(await unsavedAfter('open a.pdb; component chains; save a.cif')).toBe(true);
  expect(await unsavedAfter('save a.pliant')).toBe(false);
});

it('refuses keywords, and an empty document', async () => {
  const { run } = testWorkbench({ 'a.pdb': peptide(2) });
  await expect(run('save a.pliant')).rejects.toThrow('There is nothing to save.');
  await expect(run('open a.pdb; save a.pliant model #1')).rejects.toThrow(/takes no keywords/);
  await expect(run('save a.pliant; open a.pliant voxelSize 2')).rejects.toThrow(/do not apply/);
  await expect(run('restore')).rejects.toThrow(/Only the page/);
});
