// What sessions cost for the ribosome with a map of 512³: saving, opening, and autosave's share of the workbench's thread.
import { statSync } from 'node:fs';
import { RIBOSOME } from './page.js';
import { figure, median, report, scratch } from './tools.js';
import { newWorkbench } from './workbench.js';

const SIDE = 512;

function bigMap() {
  const words = new Int32Array(256 + SIDE ** 3);
  const floats = new Float32Array(words.buffer);
  words.set([SIDE, SIDE, SIDE, 2, 0, 0, 0, SIDE, SIDE, SIDE]);
  floats.set([SIDE, SIDE, SIDE, 90, 90, 90], 10);
  words.set([1, 2, 3], 16);
  Buffer.from(words.buffer).write('MAP DD', 208);
  for (let k = 256; k < floats.length; k++) floats[k] = (k % 1009) / 1009;
  return scratch('big.mrc', floats);
}

async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function sessions() {
  let bytes = 0;
  // A copy costs what posting to the autosave worker does, and its receiving too.
  const take = (update) => {
    structuredClone(update);
    bytes = [...update.fresh.values()].reduce(
      (sum, part) => sum + (part.byteLength ?? part.length),
      update.root.length,
    );
  };
  const workbench = await newWorkbench(undefined, { keeper: { take, setAside() {} } });
  const { session } = workbench.followers;
  const save = session.save.bind(session);
  // Its timer would otherwise save unseen.
  session.save = async () => undefined;
  const [map, file] = [bigMap(), scratch('big.pliant')];
  const opening = await milliseconds(() => workbench.run(`open "${RIBOSOME}"; open "${map}"`));
  report('ribosome and map: open and prepare', `${figure(opening / 1000)} s`);
  const first = await milliseconds(save);
  report('first autosave', `${figure(first)} ms`, `${figure((100 * first) / opening)}% of the opening`);

  await workbench.run('volume #2 weight 0; set minimizeIterations 50; sim start /LB0:100-109');
  const times = [];
  for (let round = 0; round < 7; round++) {
    await workbench.run('sim steps 2');
    times.push(await milliseconds(save));
  }
  const share = `${figure(median(times) / 15)}% of the 1.5 s between them, for ${figure(bytes / 1000)} kB`;
  report('each autosave during a simulation', `${figure(median(times))} ms`, share);

  await workbench.run('sim stop start');
  const saving = await milliseconds(() => workbench.run(`save "${file}"`));
  report('save the session', `${figure(saving / 1000)} s`, `${figure(statSync(file).size / 1e6)} MB`);
  const reopening = await milliseconds(() => workbench.run(`open "${file}"`));
  report('open the session', `${figure(reopening / 1000)} s`, `${figure(reopening / opening)} × the opening`);
}
