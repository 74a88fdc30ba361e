// A session that is damaged, or too new, is refused by name, and what is open stays as it is.
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { UNWATCHED } from '../../../src/base/task';
import { Random } from '../../../src/math/random';
import { readSessionFile } from '../../../src/workbench/session/archive';
import { altered, differences, reopened, VERSION_1 } from '../../support/sessions';
import { peptide, testWorkbench } from '../../support/workbench';

const read = (bytes) => readSessionFile(new Blob([bytes]), 'bad.pliant', UNWATCHED);
const json = (entries, name) => JSON.parse(Buffer.from(entries[name]).toString());
const set = (entries, name, type, value) => (new type((entries[name] = entries[name].slice()).buffer)[0] = value);
const stateOf = (root) => root.session.models[0].state;
const gridOf = (root, entries) => json(entries, json(entries, root.session.maps[0].map).grid);

// prettier-ignore
it.each([
  [/a newer Pliant saved this session\. It is version 2,/, (root) => Object.assign(root, { version: 2, session: 'other' })],
  [/does not state its format/, (root) => delete root.version],
  [/models\.0\.state\.positions holds a value that is not a finite/, (root, all) => set(all, stateOf(root).positions, Float64Array, NaN)],
  [/values in positions, where/, (root, all) => (all[stateOf(root).positions] = all[stateOf(root).positions].slice(8))],
  [/ends within a number/, (root, all) => (all[stateOf(root).positions] = all[stateOf(root).positions].slice(1))],
  [/which is missing/, (root, all) => delete all[gridOf(root, all).values]],
  [/0 values in values/, (root, all) => (all[gridOf(root, all).values] = new Uint8Array(0))],
  [/not a finite number/, (root, all) => set(all, gridOf(root, all).values, Float32Array, Infinity)],
  [/out of range in held/, (root, all) => set(all, stateOf(root).restraints.held, Uint32Array, 1e6)],
  [/out of range in restraints/, (root, all) => set(all, json(all, stateOf(root).restraints.tables).pin.atoms, Uint32Array, 1e6)],
  [/out of range in bonds/, (root, all) => set(all, json(all, stateOf(root).prepared).bonds.neighbours, Uint32Array, 1e6)],
  [/out of range in atom types/, (root, all) => set(all, json(all, stateOf(root).prepared).parameters.type, Int32Array, 1e6)],
  [/out of range in selected/, (root, all) => set(all, root.session.models[0].selected, Uint32Array, 1e6)],
  [/is not JSON/, (root, all) => (all[stateOf(root).choices] = Buffer.from('{'))],
  [/temperature takes a number from/, (root) => (root.session.settings.temperature = '-4')],
  [/unknown field, extra/, (root) => (root.session.extra = 1)],
  [/a different id/, (root) => (root.session.maps[0].id = 1)],
  [/names an item that it lacks/, (root) => (root.session.activeModel = 2)],
  [/view\.camera\.reach must be above 0/, (root) => (root.session.view.camera.reach = 0)],
])('says %s', async (cause, change) => {
  const error = await read(altered(VERSION_1, change)).catch((thrown) => thrown);
  expect([error.name, error.message]).toEqual(['UserError', expect.stringMatching(/^bad\.pliant: /)]);
  expect(error.message).toMatch(cause);
});

it('leaves the document alone', async () => {
  const { run, workbench } = testWorkbench({
    'a.pdb': peptide(3),
    'cut.pliant': VERSION_1.subarray(0, -100),
    'other.pliant': zipSync({ 'a.txt': Buffer.from('a') }),
    'late.pliant': altered(VERSION_1, (root) => (root.session.scoredMap = 40)),
  });
  await run('open a.pdb; sim start');
  const before = workbench.document.state();
  await expect(run('open cut.pliant')).rejects.toThrow(/^cut.pliant: the file is cut short or damaged/);
  await expect(run('open other.pliant')).rejects.toThrow(/^other.pliant: this archive is not a session/);
  await expect(run('open late.pliant')).rejects.toThrow(/^late.pliant: the session is damaged/);
  expect([workbench.document.state(), !!workbench.simulator.current]).toEqual([before, true]);
});

it('never takes a changed byte for other data', async () => {
  const { run, files } = testWorkbench({ 'a.pdb': peptide(2) });
  await run('open a.pdb; save a.pliant');
  const [good, random] = [await read(files['a.pliant']), new Random(1)];
  let refused = 0;
  for (let trial = 0; trial < 100; trial++) {
    const bytes = files['a.pliant'].slice();
    bytes[Math.floor(random.uniform() * bytes.length)] ^= 1 << (trial % 8);
    await read(bytes).then(
      (session) => expect(differences(session, good)).toEqual([]),
      (error) => (refused++, expect(error.message).toMatch(/^bad\.pliant: /)),
    );
  }
  expect(refused).toBeGreaterThan(30);
});

it('opens one that has been gzipped, or packed again in another order', async () => {
  for (const bytes of [gzipSync(VERSION_1), altered(VERSION_1, (_, entries) => (entries[1] = new Uint8Array(0)))])
    expect((await reopened(bytes)).workbench.document.models).toHaveLength(2);
});
