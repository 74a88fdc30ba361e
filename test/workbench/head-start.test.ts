// A simulation that was built ahead must be the one that would have been built on demand.
import { expect, it, onTestFinished, vi } from 'vitest';
import { engines } from '../support/sessions';
import { peptide, testWorkbench } from '../support/workbench';

/** Gives the first frame of a start, and counts engines. The clock moves only if the user `lingers` after selecting. */
async function started(change, lingers) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const count = { made: 0, alive: 0 };
  const create = async (...args) => {
    const engine = await engines.create(...args);
    const dispose = engine.dispose.bind(engine);
    count.made++;
    count.alive++;
    return Object.assign(engine, { dispose: () => (count.alive--, dispose()) });
  };
  // A frame that is never drawn holds the simulation still.
  const listener = (event) => (event.type === 'positions' ? new Promise(() => undefined) : undefined);
  const options = { interactive: true, engines: { ...engines, create }, listener };
  const { run, events } = testWorkbench({ 'a.pdb': peptide(12) }, options);
  await run('open a.pdb; molmap #1 6; set paddingResidues 0; set mobileShell 0; select :4-5');
  if (lingers) await vi.advanceTimersByTimeAsync(300);
  vi.clearAllTimers();
  vi.useRealTimers();
  await expect.poll(() => count.made).toBe(Number(lingers));
  await run(change);
  const before = { made: count.made, events: events.length };
  await run('sim start');
  const first = () => events.slice(before.events).find(({ type }) => type === 'positions');
  await expect.poll(first).toBeDefined();
  await expect.poll(() => count.alive).toBe(1);
  return { frame: first(), enginesMade: count.made - before.made };
}

it.each([
  ['view sel', 0],
  ['volume #2 weight 3', 0],
  ['close #2', 0],
  ['select :7', 1],
  ['set solvent none', 1],
  ['restrain distance :4@CA :12@CA 8', 1],
  ['mutate :5 G', 1],
  ['symmetry C2 centre 20,30,0', 1],
])('after `%s`, starts as it would have with no head start, and makes %i engines', async (change, enginesMade) => {
  const { frame } = await started(change, false);
  expect(await started(change, true)).toEqual({ frame, enginesMade });
});
