// Runs the benchmarks that are named, or the usual ones. docs/performance.md says what each measures.
import { availableParallelism, cpus } from 'node:os';
import { coarse } from './coarse.js';
import { crystal } from './crystal.js';
import { docking } from './docking.js';
import { stability } from './fidelity.js';
import { FITS } from './fitting.js';
import { openLargeMap, page } from './page.js';
import { leaks } from './leaks.js';
import { refinement } from './refinement.js';
import { restraints } from './restraints.js';
import { scaling } from './scaling.js';
import { sessions } from './sessions.js';
import { speed } from './speed.js';
import { validation } from './validation.js';

const BENCHMARKS = {
  docking,
  speed,
  scaling,
  stability,
  ...FITS,
  coarse,
  page,
  'large-map': openLargeMap,
  restraints,
  validation,
  crystal,
  refinement,
  sessions,
  leaks,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : ['speed', 'scaling', 'stability'];

if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(1);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) {
  console.log(name);
  await BENCHMARKS[name]();
}
