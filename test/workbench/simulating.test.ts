import { describe, expect, it } from 'vitest';
import { nodeEngines } from '../../src/cli/node-host';
import { dihedral } from '../../src/math/geometry';
import { add, distance, pointAt } from '../../src/math/vec3';
import { peptide, testWorkbench, UBIQUITIN } from '../support/workbench';

async function opened(text = peptide(12), host = {}) {
  const bench = testWorkbench({ 'in.pdb': text }, host);
  await bench.run('open in.pdb');
  return bench;
}

/** Real engines whose `step` passes through `intercept`. */
function tampered(intercept) {
  const engines = nodeEngines(2);
  const create = async (...args) => {
    const engine = await engines.create(...args);
    const step = engine.step.bind(engine);
    return Object.assign(engine, { step: async (...given) => intercept(await step(...given)) });
  };
  return { engines: { ...engines, create } };
}

describe('a simulation', () => {
  it('moves the selection, its padding and its 5 Å shell, and nothing else', async () => {
    const { run, positions, workbench, events } = await opened(UBIQUITIN);
    const before = positions();
    await run('sim start /A:30; sim steps 20; sim stop');
    const { atoms, residues } = workbench.document.model().structure;
    const heavy = [...atoms.element.keys()].filter((atom) => atoms.element[atom] > 1);
    const numberOf = (atom) => residues.number[atoms.residue[atom]];
    const near = (numbers, reach) => {
      const core = heavy.filter((atom) => numbers.has(numberOf(atom)));
      return new Set(
        heavy.filter((a) => core.some((b) => distance(pointAt(before, a), pointAt(before, b)) <= reach)).map(numberOf),
      );
    };
    const mobile = near(new Set([27, 28, 29, 30, 31, 32, 33]), 5);
    const after = positions();
    const moved = heavy.filter((atom) => distance(pointAt(after, atom), pointAt(before, atom)) > 0);
    expect(new Set(moved.map(numberOf))).toEqual(mobile);
    const { fixed } = events.find(({ type }) => type === 'region');
    expect(new Set([...fixed].map(numberOf))).toEqual(
      new Set([...near(mobile, 8)].filter((number) => !mobile.has(number))),
    );
  });

  it('brings a tugged atom to its target without going unstable, inverting a centre or twisting a peptide', async () => {
    const { run, at, workbench } = await opened(UBIQUITIN);
    await run('sim start /A:45');
    const improper = () => Math.sign(dihedral(...['CA', 'N', 'C', 'CB'].map((name) => at(`:45@${name}`))));
    const [hand, target] = [improper(), add(at(':45@CZ'), [4, 4, 4])];
    await run(`tug :45@CZ to ${target.join()}; sim steps 1500`);
    expect(distance(at(':45@CZ'), target)).toBeLessThan(1.5);
    expect(workbench.simulator.running().loop.simulation.recoveries).toBe(0);
    await run('tug release; sim stop');
    expect(improper()).toBe(hand);
    expect(Math.abs(dihedral(at(':45@CA'), at(':45@C'), at(':46@N'), at(':46@CA')))).toBeGreaterThan(2.5);
  });

  it('carries a tugged group along as one', async () => {
    const { run, at } = await opened(peptide(4));
    await run('sim start');
    const before = [at(':1@CA'), at(':4@CA')];
    await run('tug all by 0,6,0; sim steps 2000');
    expect(distance(at(':1@CA'), add(before[0], [0, 6, 0]))).toBeLessThan(3);
    expect(distance(at(':4@CA'), add(before[1], [0, 6, 0]))).toBeLessThan(3);
  });

  it('takes a new temperature as it runs, and is rebuilt where it stands for a new solvent', async () => {
    const { run, status, workbench } = await opened(UBIQUITIN);
    await run('set friction 50; sim start');
    const engine = () => workbench.simulator.running().loop.simulation.engine;
    const first = engine();
    await run('set temperature 250; sim steps 300');
    expect(status().temperature).toBeGreaterThan(225);
    expect(status().temperature).toBeLessThan(275);
    expect(engine()).toBe(first);
    await run('set solvent none; sim steps 10');
    expect((await engine().evaluate()).energies.solvation).toBe(0);
    expect(status().steps).toBe(310);
  });

  it('repeats itself exactly from the same seed', async () => {
    const outcome = async (seed) => {
      const { run, positions } = await opened();
      await run(`set seed ${seed}; set temperature 300; sim start; sim steps 120; sim stop`);
      return positions();
    };
    expect(await outcome(5)).toEqual(await outcome(5));
    expect(await outcome(6)).not.toEqual(await outcome(5));
  });

  it('saves a minimised model in the middle of a hot run, with no atom added unless asked', async () => {
    const { run, saved, workbench } = await opened();
    await run('set temperature 400; sim start; sim steps 500; save out.cif; save full.pdb addedAtoms true');
    const { forces } = await workbench.simulator.running().loop.simulation.engine.evaluate();
    expect(Math.hypot(...forces) / Math.sqrt(forces.length)).toBeLessThan(30);
    const inputNames = peptide(12)
      .split('\n')
      .slice(0, -2)
      .map((line) => line.slice(12, 16).trim());
    expect((await saved('out.cif')).atoms.name).toEqual(inputNames);
    expect((await saved('full.pdb')).atoms.count).toBe(workbench.document.model().structure.atoms.count);
  });

  it('carries an alternate location along with its backbone', async () => {
    const split = peptide(4).replace(
      /^(ATOM.{8} (?:CB|CG\d|CD1) ?) (ILE.{10})(.{8})(.{16}) {2}1\.00(.*)$/gm,
      (_, a, b, x, yz, rest) =>
        [
          `${a}A${b}${x}${yz}  0.60${rest}`,
          `${a}B${b}${(Number(x) + 0.2).toFixed(3).padStart(8)}${yz}  0.40${rest}`,
        ].join('\n'),
    );
    const { run, workbench, at } = await opened(split);
    const { atoms, positions } = workbench.document.model().structure;
    const other = atoms.name.findIndex((name, atom) => name === 'CB' && atoms.altLoc[atom] === 'B');
    const [bond, start] = [distance(pointAt(positions, other), at(':3@CA')), pointAt(positions, other)];
    await run('sim start; tug all by 5,0,0; sim steps 1500; sim stop');
    expect(distance(pointAt(positions, other), start)).toBeGreaterThan(3);
    expect(distance(pointAt(positions, other), at(':3@CA'))).toBeCloseTo(bond, 1);
  });

  it('picks up a change of protonation as it runs', async () => {
    const { run, status } = await opened(peptide(7));
    await run('sim start; sim steps 10');
    const before = status().mobileAtoms;
    await run('residue :6 variant lyn; sim steps 10');
    expect(status().mobileAtoms).toBe(before - 1);
    await run('undo; sim steps 10');
    expect(status().mobileAtoms).toBe(before);
  });
});

describe('instability', () => {
  it('is survived by going back, minimising and taking shorter steps', async () => {
    const { run, positions, workbench, status } = await opened();
    await run('set preset exact; set integrator fixed; set rigidBonds false; set timeStep 4; sim start');
    await run('sim steps 600');
    expect(workbench.simulator.running().loop.simulation.recoveries).toBeGreaterThan(0);
    expect(status().steps).toBe(600);
    expect(positions().every(Number.isFinite)).toBe(true);
  });

  it('pauses and names the atom when it keeps coming back', async () => {
    const { run, status } = await opened(
      peptide(3),
      tampered(() => ({ stable: false, particle: 1 })),
    );
    await run('sim start');
    await expect(run('sim steps 10')).rejects.toThrow(/keeps going unstable at A 1 MET CA\./);
    expect(status()).toMatchObject({ phase: 'paused', steps: 0, trouble: { atoms: [1] } });
  });

  it('never lets NaN into the model, even from an engine that calls it stable', async () => {
    const spoil = (report) => ({ ...report, positions: report.positions.with(40, NaN) });
    const { run, positions } = await opened(peptide(3), tampered(spoil));
    await run('sim start');
    const before = positions();
    await expect(run('sim steps 10')).rejects.toThrow(/not a number/);
    expect(positions()).toEqual(before);
  });
});

describe('with someone watching', () => {
  const turn = () => new Promise((resolve) => setTimeout(resolve));

  it('runs by itself, but only one batch ahead of the display', async () => {
    const waiting = [];
    const listener = ({ type }) => (type === 'positions' ? new Promise((resolve) => waiting.push(resolve)) : undefined);
    const { run } = await opened(peptide(3), { interactive: true, listener });
    await run('sim start');
    for (let drawn = 0; drawn < 5; drawn++) {
      await expect.poll(() => waiting.length).toBe(drawn + 2);
      await turn();
      expect(waiting).toHaveLength(drawn + 2);
      waiting[drawn]();
    }
  });

  it('is favoured over other work as it starts and while it moves, unless a command is waiting', async () => {
    const told = [];
    const favourSimulation = (favour) => favour !== (told.at(-1) ?? 'not') && told.push(favour);
    const { run } = await opened(peptide(3), { interactive: true, listener: () => turn(), favourSimulation });
    await run('sim start');
    await expect.poll(() => told).toEqual(['wholly', 'mostly']);
    await run('sim checkpoint');
    await expect.poll(() => told.slice(2)).toEqual(['not', 'mostly']);
    await run('sim stop');
    expect(told.slice(4)).toEqual(['not']);
  });

  it('hands a tug to the engine with the very next batch', async () => {
    const engines = nodeEngines(2);
    const calls = [];
    const create = async (...args) => {
      const engine = await engines.create(...args);
      const [step, update] = [engine.step.bind(engine), engine.update.bind(engine)];
      return Object.assign(engine, {
        step: (...given) => (calls.push('step'), turn().then(() => step(...given))),
        update: (changes) => (calls.push(changes.restraints?.tug?.count ? 'tug' : 'other'), update(changes)),
      });
    };
    const { run, status } = await opened(peptide(3), {
      interactive: true,
      engines: { ...engines, create },
      listener: turn,
    });
    await run('sim start');
    await expect.poll(() => status().steps, { timeout: 30_000 }).toBeGreaterThan(0);
    await run('tug :1@CE by 1,0,0');
    calls.length = 0;
    await expect.poll(() => calls.length, { timeout: 30_000 }).toBeGreaterThan(3);
    expect(calls.slice(0, 4)).toEqual(['tug', 'step', 'tug', 'step']);
  });

  it('minimises until it has settled, and wakes for a tug', async () => {
    const { run, status, at } = await opened(peptide(3), { interactive: true, listener: turn });
    await run('sim start; sim minimize only true');
    await expect.poll(() => status().phase, { timeout: 30_000 }).toBe('settled');
    const [{ steps }, target] = [status(), add(at(':1@CE'), [2, 0, 0])];
    await run(`tug :1@CE to ${target.join()}`);
    await expect.poll(() => distance(at(':1@CE'), target), { timeout: 30_000 }).toBeLessThan(0.2);
    await run('tug release');
    await expect.poll(() => status().phase, { timeout: 30_000 }).toBe('settled');
    expect(status().steps).toBe(steps);
  });
});
