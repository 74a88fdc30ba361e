import { expect, it } from 'vitest';
import { nodeThreads } from '../../src/cli/node-threads';
import { runtimeFor } from '../../src/engine/cpu/runtime';
import { engineProvider } from '../../src/engine/engine-provider';
import { peptide, testWorkbench } from '../support/workbench';

it('100 starts and stops give back all WebAssembly memory, and need no more than the first few', async () => {
  // A host of its own has a memory of its own.
  const threads = { ...nodeThreads(1) };
  const { run } = testWorkbench({ 'in.pdb': peptide(5) }, { engines: engineProvider(threads, async () => undefined) });
  const { heap } = await runtimeFor(threads);
  const round = 'sim start; tug :1@CE by 1,0,0; sim steps 5; mutate :3 A; restrain pin :2; sim stop start;';
  await run(`open in.pdb; molmap all 4; set minimizeIterations 10; ${round.repeat(5)}`);
  const { byteLength } = heap.words;
  await run(round.repeat(100));
  expect([heap.blocks.length, heap.words.byteLength]).toEqual([0, byteLength]);
});
