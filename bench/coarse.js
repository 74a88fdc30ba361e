// The coarse mode: its stage of a fit beside OpenMM's whole fit, and its step rate beside that of atoms.
import { readFileSync } from 'node:fs';
import { dataPath, figure, median, openmm, pliant, report, scratch } from './tools.js';
import { newWorkbench } from './workbench.js';

const BASELINE_STEPS = 30_000;
const ROUNDS = 3;

/** Å, in place. */
function alphaRmsd({ atoms, positions }, truthFile) {
  const truth = readFileSync(truthFile, 'utf8').match(/^ATOM.{8} CA .*/gm);
  const alphas = [...atoms.name.keys()].filter((atom) => atoms.name[atom] === 'CA');
  const off = (atom, k) =>
    [0, 1, 2].map((axis) => positions[3 * atom + axis] - truth[k].slice(30 + 8 * axis, 38 + 8 * axis));
  return Math.hypot(...alphas.flatMap(off)) / Math.sqrt(alphas.length);
}

/** From opening the files until the stage has been scored. The rest of the fit is cancelled. */
async function coarseStage([model, map, truth]) {
  let reached;
  const workbench = await newWorkbench(({ fit }) => {
    if (reached || fit?.stages.at(-1)?.name !== 'Coarse fit') return;
    reached = { end: performance.now(), rmsd: alphaRmsd(workbench.document.model().structure, truth) };
    workbench.cancel();
  });
  const start = performance.now();
  await workbench.run(`open "${model}"; open "${map}"; set backend cpu; fit coarse true`).catch((error) => {
    if (!reached) throw error;
  });
  return { seconds: (reached.end - start) / 1000, rmsd: reached.rmsd };
}

async function kinase() {
  const files = ['open.pdb', 'closed.mrc', 'closed.pdb'].map((name) => dataPath(`fitting/adk-${name}`));
  const [model, map, truth] = files;
  const output = scratch('fit.pdb');
  const stage = await coarseStage(files);
  report('adk, the coarse stage: Cα RMSD', `${stage.rmsd.toFixed(2)} Å`);
  const { seconds } = openmm('openmm_fit', 'fit', model, map, output, '--steps', BASELINE_STEPS);
  const times = `${figure(stage.seconds)} s against ${seconds} s`;
  report("adk, the coarse stage: time, as a share of OpenMM's", (stage.seconds / seconds).toFixed(3), times);
  const whole = pliant('fit', model, map, '-o', output, '--backend', 'cpu', '--coarse');
  const { ca, heavy } = openmm('openmm_fit', 'rmsd', output, truth);
  report('adk, the whole fit: Cα RMSD', `${ca} Å`, `heavy atoms ${heavy} Å; ${figure(whole.seconds)} s`);
}

async function tetramer() {
  const workbench = await newWorkbench();
  for (const name of ['6gyn.pdb', 'MAP_m4A.mrc.gz'])
    await workbench.run(`open "${dataPath('cryoem/emd0093_6gyn', name)}"`);
  await workbench.run('set backend cpu; set preset interactive; set minimizeIterations 100');
  const rate = async (coarse, steps) => {
    await workbench.run(`set coarse ${coarse}; sim start; sim steps ${steps}`);
    const rates = [];
    for (let round = 0; round < ROUNDS; round++) {
      const start = performance.now();
      await workbench.run(`sim steps ${steps}`);
      rates.push((1000 * steps) / (performance.now() - start));
    }
    await workbench.run('sim stop start');
    return median(rates);
  };
  const [beads, atoms] = [await rate(true, 1500), await rate(false, 50)];
  report(
    '6GYN in its map: steps a second, coarse / interactive',
    `${figure(beads / atoms)}×`,
    `${figure(beads)} / ${figure(atoms)}`,
  );
}

export async function coarse() {
  await kinase();
  await tetramer();
}
