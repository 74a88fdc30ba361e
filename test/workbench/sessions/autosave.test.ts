// What autosave hands to the keeper, and what comes back. e2e/sessions.spec.ts has the browser's own storage.
import { expect, it, onTestFinished, vi } from 'vitest';
import { Keeper } from '../../../src/workbench/session/keeper';
import { holdsSamples } from '../../../src/workbench/session/parts';
import { differences, held, reopened, smallFiles, VERSION_1 } from '../../support/sessions';
import { peptide, testWorkbench } from '../../support/workbench';

/** Storage that holds as many bytes as its `room`. */
function keeping(stored = new Map()) {
  const [warnings, updates, limits] = [[], [], { room: Infinity }];
  const put = async (id, root, parts) => {
    if (parts.reduce((sum, [, { length }]) => sum + length, 0) > limits.room)
      throw new DOMException('', 'QuotaExceededError');
    stored.set(id, { root, parts: new Map(parts) });
  };
  const keeper = new Keeper(
    {
      claim: async () => true,
      commit: (id, { root, parts }, postponed) =>
        put(
          id,
          root,
          [...parts].filter(([name]) => !postponed(name) || stored.get(id)?.parts.has(name)),
        ),
      supplement: (id, { root, parts }) => put(id, root, [...parts]).then(() => false),
      load: async (id) => stored.get(id),
      remove: async (id) => void stored.delete(id),
      offers: async () => [...stored.keys()].reverse().map((id) => ({ id })),
    },
    (warning) => warnings.push(warning),
  );
  const take = keeper.take.bind(keeper);
  keeper.take = (update) => (updates.push(update), take(structuredClone(update)));
  return { keeper, stored, warnings, updates, limits };
}

function withFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

async function autosave({ workbench }) {
  await workbench.followers.session.save();
  await vi.advanceTimersByTimeAsync(1);
}

async function restored(keeper, line = 'restore') {
  const bench = testWorkbench({}, { keeper });
  await bench.run(line);
  return bench;
}

it('stores only while there is unsaved work, and gives all of it back as unsaved', async () => {
  withFakeClock();
  const { keeper, stored } = keeping();
  const first = await reopened(VERSION_1, { keeper });
  await first.run('volume #2 sigma 3; select :4');
  await autosave(first);
  expect(stored.size).toBe(0);
  await first.run('restrain pin #1:4@CA');
  await vi.waitFor(() => expect(stored.size).toBe(1), 60_000);

  const second = await restored(keeping(stored).keeper);
  expect(differences(held(second.workbench), held(first.workbench))).toEqual([]);
  await autosave(second);
  expect([second.workbench.document.state().unsaved, stored.size]).toEqual([true, 1]);
  await second.run('save a.pliant');
  await autosave(second);
  expect(stored.size).toBe(0);
});

it('sends only the atoms that move, and minimises a warm frame when it is restored', async () => {
  withFakeClock();
  const { keeper, updates } = keeping();
  const first = testWorkbench({ 'a.pdb': peptide(20) }, { keeper });
  await first.run('open a.pdb; set paddingResidues 0; set mobileShell 0; set temperature 300; sim start :5');
  const { start } = first.workbench.simulator.current;
  await autosave(first);
  await first.run('sim steps 50');
  await autosave(first);
  const sent = [...updates.at(-1).fresh.values()].reduce((sum, { byteLength }) => sum + byteLength, 0);
  expect(sent).toBe(first.status().mobileAtoms * (4 + 3 * 8));

  const warm = first.positions();
  const second = await restored(keeper, `restore ${keeper.rescue()}`);
  expect(updates.at(-1).root).not.toContain('"frame"');
  await first.run('sim stop');
  const apart = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
  expect(apart(second.positions(), first.positions())).toBeLessThan(0.5 * apart(warm, first.positions()));
  await second.run('sim revert "Before the interrupted simulation"');
  expect(second.positions()).toEqual(start.positions);
});

it("stores no samples of a crystal's live maps, and gives them back as they were", async () => {
  withFakeClock();
  const { keeper, stored } = keeping();
  const storedMaps = () => [...[...stored.values()][0].parts.keys()].filter(holdsSamples).length;
  const first = testWorkbench(await smallFiles(), { keeper });
  await first.run('open model.pdb; open data.cif; volume #2 weight 2 sigma 3; map filter #2 sharpen 20; hide #3');
  await first.run('weight :3 0.25 map #2; fix :7@CA');
  await autosave(first);
  expect(storedMaps()).toBe(0);
  const second = await restored(keeping(new Map(stored)).keeper);
  const [before, after] = [first, second].map(({ workbench }) => {
    const { maps, models, phased } = held(workbench);
    return { phased, restraints: models[0].content.restraints, maps: maps.map((map) => ({ ...map, opened: 0 })) };
  });
  expect([differences(after, before), second.said('warning')]).toEqual([[], []]);

  await first.run('crystal live false');
  await autosave(first);
  expect(storedMaps()).toBe(4);
});

it('keeps unsaved work that a session has replaced', async () => {
  withFakeClock();
  const { keeper, stored } = keeping();
  const first = testWorkbench({ 'a.pdb': peptide(3), 'b.pliant': VERSION_1 }, { keeper });
  await first.run('open a.pdb; restrain pin :2@CA; open b.pliant');
  await autosave(first);
  const second = await restored(keeping(stored).keeper);
  expect(second.workbench.document.model().content.restraints.tables.pin.count).toBe(1);
});

it('warns once of full storage, keeps the last good autosave, and puts models before maps', async () => {
  withFakeClock();
  const { keeper, stored, warnings, limits } = keeping();
  const first = await reopened(VERSION_1, { keeper });
  limits.room = 200_000;
  await first.run('restrain pin #1:4@CA');
  await autosave(first);
  expect(warnings).toEqual([expect.stringMatching(/storage is full, so autosave is keeping your models but not/)]);
  const [good] = stored.values();
  const second = await restored(keeping(new Map(stored)).keeper);
  expect(second.workbench.document.state()).toMatchObject({ models: [{ id: 1 }, { id: 7 }], maps: [] });
  expect(second.said('warning')).toContain('The browser had not stored the map coarse.ccp4. Open it again.');

  limits.room = 0;
  for (const residue of [2, 3]) await first.run(`fix #1:${residue}`).then(() => autosave(first));
  expect([warnings.slice(1), [...stored.values()][0] === good]).toEqual([[expect.stringMatching(/no longer/)], true]);

  limits.room = Infinity;
  await vi.advanceTimersByTimeAsync(60_000);
  expect(warnings.slice(2)).toEqual([undefined]);
  expect([...[...stored.values()][0].parts.keys()].some(holdsSamples)).toBe(true);
  const third = await restored(keeping(stored).keeper);
  expect(differences(held(third.workbench), held(first.workbench))).toEqual([]);
});
