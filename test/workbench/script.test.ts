// The log as a script: what it writes, and how closely that replays.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nodeEngines } from '../../src/cli/node-host';
import { distance } from '../../src/math/vec3';
import { writeAtomSpec } from '../../src/model/atom-spec-writing';
import { COMMANDS } from '../../src/workbench/commands';
import { findAtomsOfOneModel } from '../../src/workbench/commands/atoms';
import { checkArguments, parseCommand, splitLine, writeCommand } from '../../src/workbench/commands/syntax';
import { AWKWARD_PEPTIDE } from '../support/random-commands';
import { peptide, testWorkbench } from '../support/workbench';

const text = (bytes) => new TextDecoder().decode(bytes);

async function recording(host = {}, pdb = peptide(5)) {
  const bench = testWorkbench({ 'in.pdb': pdb }, { engines: nodeEngines(1), ...host });
  await bench.run('open in.pdb');
  const { document } = bench.workbench;
  const script = async () => (await bench.run('log save log.txt'), text(bench.files['log.txt']));
  return {
    ...bench,
    document,
    script,
    execute: (name, args) => bench.workbench.execute(name, args),
    picked: (spec) => ({ model: 1, atoms: findAtomsOfOneModel(document, spec).atoms }),
    commands: async () => (await script()).split('\n').flatMap(splitLine).slice(1),
    async replay() {
      const other = testWorkbench({ 'in.pdb': pdb }, { engines: nodeEngines(1) });
      for (const line of (await script()).split('\n')) await other.run(line);
      return other;
    },
  };
}

describe('writing', () => {
  // prettier-ignore
  const WORDS = ['3', '0.25', '-1e-7', '40%', '#2', '1,2.5,-3', 'A=B,C=D', 'true', '"a; b"', '"model"', '#1/A:2@CA', ':1 & ~H', '123'];

  it.each(Object.entries(COMMANDS))('%s reads back with every value that it takes', (name, syntax) => {
    const parameters = Object.entries({ ...syntax.positional, ...syntax.keywords });
    const values = parameters.map(([, parameter]) =>
      [...(parameter.choices ?? []), ...WORDS]
        .map((word) => ({ word, ...parameter.read(word) }))
        .filter(({ word, value, length }) => value !== undefined && length === word.length)
        .map(({ value }) => value)
        .filter((value) => !parameter.choices?.includes('sel') || /^(#|:|sel)/.test(value)),
    );
    for (let round = 0; round < Math.max(1, ...values.map(({ length }) => length)); round++) {
      const args = Object.fromEntries(parameters.map(([key], k) => [key, values[k][round % values[k].length]]));
      expect(parseCommand(writeCommand(name, COMMANDS, args), COMMANDS)).toEqual({ name, args });
    }
  });

  it('keeps any name one word of one command', () => {
    const pieces = fc.constantFrom('"', "'", '“', '”', ';', ' ', '#', '\n', '\r', '\\', 'é', 'undo', 'map', '');
    const names = fc.array(pieces).map((all) => all.join(''));
    const property = fc.property(names, (file) => {
      const lines = writeCommand('save', COMMANDS, { file, model: 1 }).split(/[\r\n]/);
      const read = lines.flatMap(splitLine).map((line) => parseCommand(line, COMMANDS));
      expect(read).toEqual([{ name: 'save', args: { file: file.replace(/[\r\n]/g, '\uFFFD'), model: 1 } }]);
      checkArguments('save', COMMANDS.save, read[0].args);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('names any atoms exactly, and by name where it can', async () => {
    const { document, picked } = await recording({}, AWKWARD_PEPTIDE);
    const { structure } = document.model();
    const spec = (atoms) => writeAtomSpec(1, structure, atoms);
    for (const each of ['#1', '#1/A:2-4', '#1/A:1,3/A:4A@N,CA', '#1/A:1@CE'])
      expect(spec(picked(each).atoms)).toBe(each);
    expect(spec(picked(':1@CE').atoms.slice(1))).toMatch(/^#1&@@index=\d+$/);
    const some = fc.uniqueArray(fc.nat(structure.atoms.count - 1), { minLength: 1, maxLength: 60 });
    const property = fc.property(some, (list) => {
      const atoms = Uint32Array.from(list).sort();
      expect(picked(spec(atoms)).atoms).toEqual(atoms);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('with nobody watching', () => {
  it('replays to the same bytes what was typed and what was picked, without what failed or only looked', async () => {
    const { run, execute, picked, files, commands, script, replay } = await recording();
    await execute('select', { atoms: picked(':2-3') });
    await run('view sel; set temperature 200; sim start; sim steps 30; sim status');
    await expect(run('mutate :9 W')).rejects.toThrow();
    await execute('tug', { atoms: picked(':3'), to: [28, 26.123456, 9], grip: picked(':3@CD1').atoms[0] });
    await execute('sim checkpoint', { name: 'a "b"; undo' });
    await run('sim steps 30; tug release; mutate :2 W; undo; sim steps 10; save out.cif; sim revert; save out.pdb');
    expect((await commands()).slice(0, 6)).toEqual([
      'select #1/A:2-3',
      'set temperature 200',
      'sim start',
      'sim steps 30',
      'tug #1/A:3 to 28,26.123456,9 grip #1/A:3@CD1',
      'sim checkpoint "a ""b""; undo"',
    ]);
    expect(await script()).toContain('the same bytes');
    const again = (await replay()).files;
    for (const name of ['out.cif', 'out.pdb']) expect(text(again[name])).toBe(text(files[name]));
  });

  it('keeps what a failed move left behind, so that undo still means the same', async () => {
    const listener = ({ type }) => type === 'positions' && cancels-- > 0 && bench.workbench.cancel();
    let cancels = 1;
    const bench = await recording({ listener });
    await bench.run('restrain pin :1@CA');
    await expect(bench.run('pepflip :3')).rejects.toThrow('Cancelled.');
    expect(await bench.run('undo')).toBe('Undid simulation.');
    expect(await bench.commands()).toEqual(['restrain pin :1@CA', 'sim start #1/A:2-3', 'undo']);
    expect(await bench.script()).toContain('only approximately');
    expect((await bench.replay()).workbench.document.state().undo).toBe('pin');
  });
});

describe('in the page', () => {
  /** Engines answer in a later task, as a worker's do. */
  function watched() {
    const engines = nodeEngines(1);
    const create = async (...args) => {
      const engine = await engines.create(...args);
      for (const method of ['step', 'minimize']) {
        const real = engine[method].bind(engine);
        engine[method] = (...given) => new Promise((resolve) => setImmediate(resolve)).then(() => real(...given));
      }
      return engine;
    };
    return recording({ interactive: true, engines: { ...engines, create } });
  }

  it.each([false, true])('replays a drag as the time that it took (minimising alone: %s)', async (only) => {
    const { run, execute, picked, at, status, events, commands, replay } = await watched();
    const batches = () => events.filter(({ type }) => type === 'positions').length;
    const [start, atoms] = [at(':1@CE'), picked(':1@CE')];
    await run(`restrain pin :2-5@CA; sim start; sim steps 0; sim minimize only ${only}`);
    const first = batches();
    const to = [start[0] + 3, start[1], start[2]];
    await execute('tug', { atoms, to });
    const arrived = () => distance(at(':1@CE'), to) < 0.5 && batches() > first + 40;
    await expect.poll(arrived, { timeout: 60_000 }).toBe(true);
    await run('sim pause');
    const { steps } = status();
    const counts = (await commands()).map((line) => Number(/^sim steps (\d+)/.exec(line)?.[1] ?? 0));
    expect(counts.reduce((sum, count) => sum + count)).toBe(steps);
    expect(distance((await replay()).at(':1@CE'), to)).toBeLessThan(1);
  });

  it('puts a tug that comes during an edit on the side of it where undo has it', async () => {
    const { run, workbench, commands } = await watched();
    await run('sim start; sim pause');
    const mutating = run('mutate :3 W');
    await run('tug :1@CE by 1,0,0');
    await mutating;
    expect((await commands()).filter((line) => !line.startsWith('sim '))).toEqual([
      'tug :1@CE by 1,0,0',
      'mutate :3 W',
    ]);
    expect(workbench.document.state().undo).toBe('mutation');
  });

  it('keeps the end of a slider, names the residues of a problem, and spares the input', async () => {
    const { run, execute, commands, replay } = await watched();
    for (const value of ['30', '40', '50']) await execute('set', { name: 'temperature', value });
    await run('refine randomize :3 xyz 0.6 seed 1; problem next; problem simulate; sim stop; save in.pdb');
    expect((await commands()).filter((line) => !line.startsWith('sim steps'))).toEqual([
      'set temperature 50',
      'refine randomize :3 xyz 0.6 seed 1',
      expect.stringMatching(/^sim start #1\/A:\d/),
      'sim stop',
      'save replayed-in.pdb',
    ]);
    expect(Object.keys((await replay()).files)).toEqual(['in.pdb', 'replayed-in.pdb']);
  });
});
