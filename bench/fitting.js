// How close the flexible fit gets, how long it takes beside OpenMM, and whether it harms a model that is in place.
import { readdirSync } from 'node:fs';
import { cryoemPair, dataPath, figure, openmm, pliant, report, scratch } from './tools.js';

const SEEDS = [1, 2, 3];
const CASES = {
  '3jb0': {
    files: ['fitting/3jb0-start.pdb', 'cryoem/emd6374_3jb0_D/6374.mrc', 'cryoem/emd6374_3jb0_D/3jb0-D.pdb'],
    baselineSteps: 10_000,
  },
  adk: { files: ['fitting/adk-open.pdb', 'fitting/adk-closed.mrc', 'fitting/adk-closed.pdb'], baselineSteps: 30_000 },
};
/** The one model of the cryo-EM pairs that is not in its map. */
const UNPLACED = 'emd6272_vp6';

const rmsd = (file, truth) => openmm('openmm_fit', 'rmsd', file, truth);
const mean = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0) / runs.length;
const listed = (runs, key) => runs.map((run) => figure(run[key])).join(', ');

/** Reports the RMSDs over the seeds, and returns the runs. */
function fitEachSeed(label, [model, map, truth], ...options) {
  const output = scratch('fit.pdb');
  const runs = SEEDS.map((seed) => {
    const { seconds } = pliant('fit', model, map, '-o', output, '--backend', 'cpu', '--seed', seed, ...options);
    return { seconds, ...rmsd(output, truth) };
  });
  report(`${label}: Cα RMSD`, `${mean(runs, 'ca').toFixed(2)} Å`, `seeds ${listed(runs, 'ca')}`);
  report(`${label}: heavy-atom RMSD`, `${mean(runs, 'heavy').toFixed(2)} Å`, `seeds ${listed(runs, 'heavy')}`);
  return runs;
}

function againstOpenmm(name) {
  const files = CASES[name].files.map((file) => dataPath(file));
  const [model, map, truth] = files;
  const runs = fitEachSeed(name, files);
  const output = scratch('baseline.pdb');
  const { seconds } = openmm('openmm_fit', 'fit', model, map, output, '--steps', CASES[name].baselineSteps);
  const { ca, heavy } = rmsd(output, truth);
  report(`${name}: OpenMM's Cα RMSD`, `${ca} Å`, `heavy atoms ${heavy} Å`);
  const times = `${listed(runs, 'seconds')} s against ${seconds} s`;
  report(`${name}: time, as a share of OpenMM's`, (mean(runs, 'seconds') / seconds).toFixed(2), times);
}

function presets() {
  const files = CASES['3jb0'].files.map((file) => dataPath(file));
  const [interactive, exact] = ['interactive', 'exact'].map((preset) =>
    fitEachSeed(`3jb0, ${preset}`, files, '--preset', preset),
  );
  const more = (key) => `${(mean(interactive, key) - mean(exact, key)).toFixed(2)} Å`;
  report('3jb0: interactive less exact, Cα', more('ca'), `heavy atoms ${more('heavy')}`);
  report('3jb0: time of exact over that of interactive', figure(mean(exact, 'seconds') / mean(interactive, 'seconds')));
}

function pairs() {
  for (const name of readdirSync(dataPath('cryoem'))) {
    const [model, map] = cryoemPair(name);
    const options = name === UNPLACED ? ['--dock'] : [];
    const { before, after, seconds } = pliant('fit', model, map, '-o', scratch('fit.cif'), ...options);
    const change = (key, digits) => `${before[key].toFixed(digits)} → ${after[key].toFixed(digits)}`;
    const rest = `clashscore ${change('clashscore', 1)}, Ramachandran outliers ${change('ramachandranOutliers', 0)}`;
    report(`${[name, ...options].join(' ')}: correlation`, change('correlation', 3), `${rest}; ${figure(seconds)} s`);
  }
}

export const FITS = {
  fit: () => Object.keys(CASES).forEach(againstOpenmm),
  'fit-3jb0': () => againstOpenmm('3jb0'),
  'fit-adk': () => againstOpenmm('adk'),
  'fit-presets': presets,
  'fit-pairs': pairs,
};
