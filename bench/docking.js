// Whether docking brings placed models back from random places, and tells a map from its mirror image.
import { readFileSync } from 'node:fs';
import { cryoemPair, figure, pliant, pointOf, report, scratch } from './tools.js';

const ROUNDS = Number(process.env.PLIANT_ROUNDS ?? 1);
const PAIRS = ['emd6374_3jb0_D', 'emd2566_3j6b_9', 'emd30342_7cec_A', 'emd20755_samiv_rna', 'emd0093_6gyn'];

let seed = 20_211;
const uniform = () => (seed = (48_271 * seed) % 2_147_483_647) / 2_147_483_647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];

function randomVector(length) {
  const vector = [normal(), normal(), normal()];
  return vector.map((value) => (length * value) / Math.hypot(...vector));
}

const records = (path) => readFileSync(path, 'utf8').match(/^(ATOM {2}|HETATM).*/gm);

/** The model turned about its centre and shifted, both in random directions. */
function displaced(path, degrees, shift) {
  const lines = records(path);
  const centre = [0, 1, 2].map((k) => lines.reduce((sum, line) => sum + pointOf(line)[k], 0) / lines.length);
  const half = (degrees * Math.PI) / 360;
  const [axis, offset] = [randomVector(Math.sin(half)), randomVector(shift)];
  const moved = lines.map((line) => {
    const point = pointOf(line);
    const once = cross(
      axis,
      point.map((value, k) => value - centre[k]),
    );
    const twice = cross(axis, once);
    const placed = point.map((value, k) => value + 2 * (Math.cos(half) * once[k] + twice[k]) + offset[k]);
    return line.slice(0, 30) + placed.map((value) => value.toFixed(3).padStart(8)).join('') + line.slice(54);
  });
  return scratch('displaced.pdb', `${moved.join('\n')}\nEND\n`);
}

/** Cα or C4′, in place. A symmetric model may come back with its chains exchanged, so each takes the nearest like atom. */
function rmsd(...paths) {
  const [first, second] = paths.map((path) => records(path).filter((line) => /^.{12}( CA | C4')/.test(line)));
  const nameOf = (line) => line.slice(12, 20) + line.slice(22, 27);
  const squares = first.map((line) => {
    const alike = second.filter((other) => nameOf(other) === nameOf(line)).map(pointOf);
    return Math.min(...alike.map((point) => Math.hypot(...pointOf(line).map((value, k) => value - point[k])))) ** 2;
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

export function docking() {
  const [answer, output] = [scratch('answer.pdb'), scratch('docked.pdb')];
  for (const name of PAIRS) {
    const [model, map] = cryoemPair(name);
    pliant('convert', model, answer);
    const dock = (start, ...options) => pliant('dock', start, map, '-o', output, ...options);
    const cost = ({ seconds, peakMegabytes }) => `${figure(seconds)} s, ${figure(peakMegabytes)} MB`;
    for (let round = 0; round < ROUNDS; round++) {
      const near = dock(displaced(answer, 20, 5), '--local');
      report(`${name}: from 20° and 5 Å off`, `${figure(rmsd(output, answer))} Å`, cost(near));
      const far = dock(displaced(answer, 60 + 120 * uniform(), 100), '--hand');
      const { score, rival, verdict, hand } = far;
      const scores = `score ${figure(score)}, rival ${figure(rival)} (${verdict}), mirrored ${figure(hand.mirroredScore)} (${hand.verdict})`;
      report(`${name}: from anywhere, in both hands`, `${figure(rmsd(output, answer))} Å`, `${scores}, ${cost(far)}`);
    }
  }
}
