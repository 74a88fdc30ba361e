// The library's calls, from its source.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { commandArguments } from '../../src/library/arguments';
import { scriptWorkbench } from '../../src/library/script-workbench';
import { COMMANDS } from '../../src/workbench/commands';
import { inFolder } from '../support/cli';
import { BENT, HAIRPIN, simulatedMap } from '../support/hairpin';

const CRYSTAL = 'public/demos/crystal.pdb';

function created(options = {}) {
  const workbench = scriptWorkbench('public', { threads: 1, onMessage: () => undefined, ...options });
  onTestFinished(() => workbench.close());
  return workbench;
}

async function withHairpin(options = {}) {
  const workbench = created(options);
  await workbench.open('bent.pdb', { bytes: Buffer.from(BENT) });
  await workbench.open('map.mrc', { bytes: await simulatedMap(HAIRPIN) });
  await workbench.execute('set', { name: 'backend', value: 'cpu' });
  return workbench;
}

it("gives atoms as the file's columns have them, and added ones only when asked", async () => {
  const workbench = created();
  expect(await workbench.open(CRYSTAL)).toEqual([{ id: 1, kind: 'model', name: 'crystal.pdb' }]);
  const records = readFileSync(CRYSTAL, 'utf8').match(/^(ATOM {2}|HETATM).*/gm);
  const expected = records.map((line) => {
    const field = (from, to) => line.slice(from, to).trim();
    return {
      chain: field(21, 22),
      residueName: field(17, 20),
      residueNumber: Number(field(22, 26)),
      insertionCode: field(26, 27),
      name: field(12, 16),
      altLoc: field(16, 17),
      element: field(76, 77) + field(77, 78)[field(76, 77) ? 'toLowerCase' : 'trim'](),
      position: [30, 38, 46].map((from) => Number(field(from, from + 8))),
      occupancy: Number(field(54, 60)),
      bFactor: Number(field(60, 66)),
      added: false,
    };
  });
  expect(await workbench.atoms()).toEqual(expected);
  const methionine = await workbench.atoms('/A:62', { addedAtoms: true });
  expect(methionine.filter(({ added, element }) => added && element === 'H')).toHaveLength(9);
  await expect(workbench.atoms('/A:62@HA')).rejects.toThrow(/addedAtoms/);
  await expect(workbench.atoms('/Z')).rejects.toThrow('No atoms match /Z.');
});

it('encodes what it would save, touches no disk for it, and opens it again', async () => {
  const heard = [];
  const workbench = await withHairpin({ onMessage: ({ text }) => heard.push(text) });
  const path = join(inFolder().folder, 'a "quoted"; name.cif');
  const bytes = await workbench.encode(path);
  expect(existsSync(path)).toBe(false);
  expect(heard.join()).not.toContain('Saved');
  await workbench.save(path);
  expect(new Uint8Array(readFileSync(path))).toEqual(bytes);
  expect(await workbench.open('copy.cif', { bytes })).toEqual([{ id: 3, kind: 'model', name: 'copy.cif' }]);
  expect(await workbench.atoms('#3')).toEqual(await workbench.atoms('#1'));
  expect((await workbench.items()).map(({ id, kind }) => kind + id)).toEqual(['model1', 'model3', 'map2']);
  await expect(workbench.open('copy.cif')).rejects.toThrow('copy.cif: there is no such file.');
});

it('carries a session from one workbench to another', async () => {
  const [first, second] = [await withHairpin(), created()];
  expect(await second.open('work.pliant', { bytes: await first.encode('work.pliant') })).toEqual(await first.items());
  expect(await second.atoms()).toEqual(await first.atoms());
});

it('validates as the command does, and reads a simulation without disturbing it', async () => {
  const workbench = await withHairpin();
  const { json } = inFolder({ 'bent.pdb': BENT, 'map.mrc': await simulatedMap(HAIRPIN) });
  const { residues, ...figures } = await workbench.validate();
  expect(figures).toEqual(json('validate', 'bent.pdb', 'map.mrc'));
  expect(residues.filter(({ ramachandran }) => ramachandran === 'favored')).toHaveLength(figures.ramachandran.favored);

  const other = await withHairpin();
  await Promise.all([workbench, other].map((each) => each.run('sim start\r\nsim steps 50')));
  const halfway = await workbench.atoms();
  await Promise.all([workbench, other].map((each) => each.execute('sim steps', { count: 50 })));
  expect(await workbench.atoms()).toEqual(await other.atoms());
  expect(await workbench.atoms()).not.toEqual(halfway);
});

it('reads every type that the commands declare', () => {
  const samples = {
    number: 1,
    boolean: false,
    string: 'a "b"',
    Point: [1, -2, 3e-7],
    'readonly number[]': [1, 2],
    '`${number}%`': '50%',
    '`${string}=${string}`': 'A=B, C=D',
  };
  for (const [name, { positional, keywords }] of Object.entries(COMMANDS)) {
    for (const [key, { type }] of Object.entries({ ...positional, ...keywords })) {
      for (const one of type.split(' | ')) {
        const value = one.startsWith("'") ? one.slice(1, -1) : samples[one];
        const read = commandArguments(name, { [key]: value })[key];
        if (!/^(set|.*%`|`.*)$/.test(name === 'set' ? name : type)) expect(read, `${name} ${key}`).toEqual(value);
        else expect(read, `${name} ${key}`).toBeDefined();
      }
    }
  }
});

it('refuses what plain JavaScript can get wrong, and runs no part of a script with a slip', async () => {
  const workbench = await withHairpin();
  for (const [call, cause] of [
    [() => workbench.execute('sim stepz'), /'sim stepz' is not a command/],
    [() => workbench.execute('sim steps', { n: 5 }), /takes no n. It takes count/],
    [() => workbench.execute('sim steps', 5), /must be of the type object/],
    [() => workbench.execute('sim steps', { count: NaN }), /count must be/],
    [() => workbench.execute('sim steps', { count: '5 6' }), /count must be/],
    [() => workbench.execute('tug', { atoms: '/A', to: [1, 2] }), /to must be of the type Point/],
    [() => workbench.execute('select', { atoms: { model: 1, atoms: [0] } }), /atoms must be of the type string/],
    [() => workbench.fit({ dock: 'perhaps' }), /dock must be/],
    [() => workbench.fit({ resolution: null }), /resolution must be/],
    [() => workbench.open(Buffer.from(BENT)), /file must be of the type string/],
    [() => workbench.open('a.pdb', Buffer.from(BENT)), /must be of the type object/],
    [() => workbench.open('1ubi', { bytes: undefined }), /bytes must be of the type Uint8Array/],
    [() => workbench.atoms('all', { hydrogens: true }), /takes no hydrogens/],
    [() => workbench.run('close #1\nsim stepz'), /not a command/],
    [async () => created({ threads: 0 }), /threads must be/],
    [async () => created({ thread: 2 }), /takes no thread/],
  ])
    await expect(call()).rejects.toMatchObject({ name: 'UserError', message: expect.stringMatching(cause) });
  expect(await workbench.items()).toHaveLength(2);
});

it('cancels a fit and the calls behind it, puts the model back, and goes on', async () => {
  const workbench = await withHairpin({
    onProgress: (stage) => /^Fitting/.test(stage) && setImmediate(workbench.cancel),
  });
  const given = await workbench.atoms();
  const outcomes = await Promise.allSettled([workbench.run('fit; close #1'), workbench.execute('close', { id: 2 })]);
  expect(outcomes.map(({ reason }) => reason?.name)).toEqual(['AbortError', 'AbortError']);
  await new Promise(setImmediate);
  expect(await workbench.atoms()).toEqual(given);
  expect(await workbench.items()).toHaveLength(2);
});

it('lets `fit stop` reach the fit under way', async () => {
  const stages = new Set();
  const onProgress = (stage) => {
    if (/^Fitting/.test(stage) && !stages.has(stage)) void workbench.execute('fit stop');
    stages.add(stage);
  };
  const workbench = await withHairpin({ onProgress });
  const { before, after } = await workbench.fit();
  expect(after.correlation).toBeGreaterThan(before.correlation);
  expect(stages).not.toContain('Annealing');
});

it("hands a script its own listener's fault, and warns on standard error if it has none", async () => {
  const fault = new Error('My own');
  const throwing = created({
    onMessage: () => {
      throw fault;
    },
  });
  await expect(throwing.run(`open ${CRYSTAL}; close #1`)).rejects.toBe(fault);
  expect(await throwing.items()).toHaveLength(1);

  const written = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await created({ onMessage: undefined }).open('bent.pdb', { bytes: Buffer.from(BENT), normalize: true });
  expect(written.mock.calls.flat()).toContain('Warning: Normalising does not apply to bent.pdb.\n');
  expect(written.mock.calls.join()).not.toContain('Opened');
});

it('closes in the middle of a run, more than once, and then refuses', async () => {
  const workbench = await withHairpin({
    onProgress: (_, fraction) => fraction > 0 && fraction < 1e-6 && workbench.close(),
  });
  await expect(workbench.run('sim start; sim steps 1000000000')).rejects.toMatchObject({ name: 'AbortError' });
  await workbench.close();
  await expect(workbench.items()).rejects.toThrow('This workbench is closed.');
  await expect(workbench.execute('fit stop')).rejects.toThrow('This workbench is closed.');
});
