// What the workbench does when the worker behind an engine or a service dies.
import { expect, it } from 'vitest';
import { WorkerLost } from '../../src/base/errors';
import { nodeEngines } from '../../src/cli/node-host';
import { distance } from '../../src/math/vec3';
import { localService } from '../../src/workbench/services';
import { peptide, testWorkbench } from '../support/workbench';

/** Engines and services fail for good once `crash` has been called, and all do while `broken` is set. */
async function mortal() {
  const world = { age: 0, broken: false, engines: 0, crash: () => world.age++ };
  const dying = (owner, methods) => {
    const born = world.age;
    for (const method of methods) {
      const real = owner[method].bind(owner);
      owner[method] = (...args) =>
        world.broken || born < world.age ? Promise.reject(new WorkerLost('It crashed.')) : real(...args);
    }
    return owner;
  };
  const engines = nodeEngines(1);
  const create = async (...args) => (world.engines++, dying(await engines.create(...args), ['step', 'minimize']));
  const host = { engines: { ...engines, create }, startService: (name) => dying(localService(name), ['call']) };
  const bench = testWorkbench({ 'in.pdb': peptide(8) }, host);
  await bench.run('open in.pdb');
  return { ...bench, world };
}

it.each([false, true])('a new engine keeps the restraints and fixed atoms (coarse: %s)', async (coarse) => {
  const { run, at, world, said, status } = await mortal();
  await run(`set coarse ${coarse}; fix :1; restrain pin :8@CA by 2,0,0; sim start; sim steps 500`);
  const [fixed, pinned] = [at(':1@CA'), at(':8@CA')];
  world.crash();
  await run('sim steps 500');
  expect(said('warning')).toContain('The simulation carries on from its last good positions. It crashed.');
  expect([status().steps, at(':1@CA')]).toEqual([1000, fixed]);
  expect(distance(at(':8@CA'), pinned)).toBeLessThan(0.7);
});

it('engines that keep dying are given up, the work can be saved, and a later try may succeed', async () => {
  const { run, world, positions, files } = await mortal();
  await run('sim start; sim steps 20');
  const reached = positions();
  world.broken = true;
  await expect(run('sim steps 20')).rejects.toThrow('It crashed. That keeps happening.');
  expect(world.engines).toBe(4);
  await run('save out.pdb');
  expect([positions(), 'out.pdb' in files]).toEqual([reached, true]);
  world.broken = false;
  await run('sim steps 20');
  expect(positions()).not.toEqual(reached);
});

it('a service that has died is sent its state again, once', async () => {
  const { run, world } = await mortal();
  await run('validate; refine randomize xyz 0.2 seed 1');
  world.crash();
  expect(await run('validate')).toMatch(/Clashscore/i);
  world.broken = true;
  await expect(run('refine randomize xyz 0.2 seed 2; validate')).rejects.toThrow('It crashed.');
});
