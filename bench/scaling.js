// How time per pair and memory grow with the number of atoms.
import { readFileSync } from 'node:fs';
import { runnerImport } from 'vite';
import { figure, pliant, pointOf, referenceModel, report, scratch } from './tools.js';

const CUTOFF = 17;
/** Å between neighbouring copies' boxes. */
const GAP = 3;

const { SpatialGrid } = (await runnerImport('./src/math/spatial-grid.ts')).module;

/** Copies of a one-chain model, side by side in a block, each as a chain of its own. */
function copies(lines, count) {
  const points = lines.map(pointOf);
  const extent = (axis) =>
    Math.max(...points.map((point) => point[axis])) - Math.min(...points.map((point) => point[axis]));
  const pitch = [0, 1, 2].map((axis) => extent(axis) + GAP);
  return Array.from({ length: count }, (_, copy) => {
    const cell = [copy % 2, (copy >> 1) % 2, copy >> 2];
    return lines.map((line, atom) => {
      const place = points[atom].map((value, axis) => (value + cell[axis] * pitch[axis]).toFixed(3).padStart(8));
      return `${line.slice(0, 21)}${String.fromCharCode(65 + copy)}${line.slice(22, 30)}${place.join('')}${line.slice(54)}`;
    });
  }).flat();
}

function pairsWithinCutoff(points) {
  const grid = new SpatialGrid(points.flat(), CUTOFF / 2);
  let found = 0;
  for (const point of points) grid.forEachWithin(point, CUTOFF, () => found++);
  return (found - points.length) / 2;
}

export function scaling() {
  // Minimised once here, since a software GPU would take minutes over it.
  const relaxed = scratch('relaxed.pdb');
  pliant('minimize', referenceModel('5a3h'), '-o', relaxed, '--max-iterations', 200);
  const lines = readFileSync(relaxed, 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('ATOM'));
  const systems = [1, 5, 10].map((count) => {
    const all = copies(lines, count);
    return {
      path: scratch(`copies-${count}.pdb`, `${all.join('\n')}\nEND\n`),
      pairs: pairsWithinCutoff(all.map(pointOf)),
    };
  });
  for (const backend of ['cpu', 'gpu']) {
    const [small, middle, large] = systems.map(({ path, pairs }) => {
      const run = pliant('bench', path, '--backend', backend, '--seconds', 8);
      return { ...run, nanoseconds: 1e9 / run.stepsPerSecond / pairs };
    });
    const times = `${figure(large.nanoseconds)} / ${figure(small.nanoseconds)} ns`;
    report(
      `${backend}: time per pair, ${large.atoms} atoms / ${small.atoms}`,
      `${figure(large.nanoseconds / small.nanoseconds)}×`,
      times,
    );
    const perAtom = (from, to) => (1024 * (to.peakMegabytes - from.peakMegabytes)) / (to.atoms - from.atoms);
    const [lower, upper] = [perAtom(small, middle), perAtom(middle, large)];
    const peaks = [small, middle, large].map(({ peakMegabytes }) => Math.round(peakMegabytes)).join(', ');
    report(`${backend}: memory per added atom, upper half / lower`, `${figure(upper / lower)}×`, `peaks ${peaks} MB`);
  }
}
