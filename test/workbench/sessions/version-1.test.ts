// The file that the first release wrote must open whole in every later one. Never write that file again.
import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import amber from '../../../src/chemistry/data/amber.json';
import { KIND_NAMES } from '../../../src/restraints/kinds';
import { inFolder } from '../../support/cli';
import { altered, differences, reopened, VERSION_1, VIEW } from '../../support/sessions';

it('holds what was done to make it', async () => {
  const { workbench, events, run, files, at } = await reopened(VERSION_1);
  const { document, followers } = workbench;
  const state = document.state();
  expect(state).toMatchObject({
    models: [
      { id: 1, name: 'model.pdb', residues: 15, selectedResidues: 2, visible: true },
      { id: 7, name: 'long-names.cif', visible: false },
    ],
    maps: [
      { id: 2, kind: 'xray', weight: 1 },
      { id: 3, kind: 'difference', visible: false, treatment: { role: 'held-out' } },
      { id: 4, weight: 0, treatment: { filter: { bFactor: -20, lowPass: 7, highPass: 40 }, estimated: true } },
      { id: 5, weight: 0.5, style: 'surface', extent: 'selection' },
      { id: 6, name: 'coarse.ccp4', visible: false },
    ],
    activeModel: 1,
    checkpoints: ['as found', 'edited'],
    settings: { temperature: 55, seed: 7, timeStep: 1.5, rigidWater: false, backend: 'cpu', mobileShell: 0 },
    hints: [{ atoms: '#1/A:4', text: 'Look here' }],
    unsaved: false,
  });
  const model = document.model(1);
  const { restraints, choices, components, prepared } = model.content;
  expect(KIND_NAMES.filter((kind) => restraints.tables[kind].count === 1)).toHaveLength(13);
  expect([restraints.tables.distance.values.target[0], restraints.tables.pin.on[0]]).toEqual([6.5, 0]);
  expect(restraints.collections).toEqual([{ name: 'some', active: { fraction: 0.5 } }]);
  expect([restraints.held.length, restraints.passing.length]).toEqual([2, 16]);
  expect(restraints.peptides.target.filter((target) => target === 0)).toHaveLength(1);
  expect(new Set(restraints.atomWeights.get(document.map(5).opened))).toEqual(new Set([1, 0.25]));
  expect(Object.values(choices.residues)).toEqual([
    { truncated: true },
    { variant: 'LYN' },
    { ignore: true },
    { altLoc: 'B' },
  ]);
  expect(choices.brokenBonds).toHaveLength(1);
  expect(components.list.map(({ name }) => name)).toEqual(['head', 'tail']);
  expect(prepared.assumptions.slice(12, 14)).toMatchObject([{ origin: 'zza.cif' }, { origin: 'zn.xml', charge: 1.5 }]);
  expect(document.chemistry).toMatchObject({ dictionaries: [{ id: 'ZZA' }], forceFields: [{ fileName: 'zn.xml' }] });
  expect(document.diffraction).toMatchObject({ name: 'data.cif', radiation: 'electron', model: 1, live: false });
  expect([1, 7].map((id) => document.symmetryOf(document.model(id)).name)).toEqual(['P 1', 'C2 about 20.00,0.00,0.00']);
  expect([followers.validation.chosenMap.id, followers.validation.options.marks.clashes]).toEqual([5, false]);
  expect(followers.validation.traceOf(model).samples).toHaveLength(1);
  expect(events.flatMap(({ colouring }) => colouring ?? [])).toMatchObject([
    { name: 'correlation', isStale: true },
    { name: 'bfactor' },
  ]);
  expect(events.find(({ type }) => type === 'view').view).toEqual(VIEW);

  await run('save a.pdb; save b.cif model #7; sim start #1; sim steps 10; sim stop');
  expect(Buffer.from(files['a.pdb']).toString()).toMatch(/REMARK 999[^]*ALA A {3}8/);
  expect(Buffer.from(files['b.cif']).toString()).toContain('with \'both\' "quotes" and Å');
  await run('sim revert "as found"');
  expect([model.structure.residues.name[7], at('#1:102')]).toEqual(['LEU', [22.7, 23.1, 20]]);
});

it('is written again as it was, for as long as version 1 is the one that is written', async () => {
  const { run, files } = await reopened(VERSION_1);
  await run('save again.pliant');
  expect(differences(unzipSync(files['again.pliant']), unzipSync(VERSION_1))).toEqual([]);
});

it('numbers atom types as the built-in force field does, so a change to those needs a new version', () => {
  const names = amber.flatMap(({ types }) => types.map(({ name }) => name));
  expect([names.length, createHash('sha256').update(names.join()).digest('hex').slice(0, 16)]).toEqual([
    149,
    'd6a6abf7e68c62bb',
  ]);
});

it('opens in `pliant run`, and is described by `pliant info`', () => {
  const { pliant, json } = inFolder({
    'a.pliant': VERSION_1,
    'new.pliant': altered(VERSION_1, (root) => (root.version = 99)),
  });
  expect(pliant('run', '-c', 'open a.pliant; close #7; save b.pliant').stdout).toContain('1 model and 5 maps');
  expect(json('info', 'b.pliant')).toMatchObject({
    models: [{ id: 1, name: 'model.pdb', restraints: 13, checkpoints: ['as found', 'edited'] }],
    maps: [{ id: 2 }, { id: 3 }, { id: 4 }, { id: 5 }, { id: 6, kind: 'xray' }],
  });
  expect(pliant('info', 'new.pliant')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/new.pliant: a newer/),
  });
  expect(pliant('validate', 'a.pliant').stderr).toMatch(/a.pliant: this is a session/);
});
