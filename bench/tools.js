// What the benchmarks share: scratch files, the two programs under comparison, and the table of results.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export const PLIANT = 'dist/cli/pliant.js';
const PYTHON = process.env.PLIANT_PYTHON ?? '/usr/bin/python3';
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const folder = mkdtempSync(join(tmpdir(), 'pliant-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function scratch(name, content) {
  const path = join(folder, name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const referenceModel = (name) =>
  scratch(`${name}.pdb`, gunzipSync(readFileSync(`test/fixtures/openmm/${name}.pdb.gz`)));

function jsonOf(command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args.map(String), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  // OpenMM prints its warnings to standard output.
  return { result: JSON.parse(stdout.trim().split('\n').at(-1)), stderr };
}

/** The command's JSON, with the `seconds` that it took and its `peakMegabytes`. */
export function pliant(...args) {
  const start = performance.now();
  const { result, stderr } = jsonOf(process.execPath, ['--import', REPORT_MEMORY, PLIANT, ...args, '--json']);
  return { ...result, seconds: (performance.now() - start) / 1000, peakMegabytes: /peak (\d+)/.exec(stderr)[1] / 1024 };
}

export const openmm = (script, ...args) => jsonOf(PYTHON, [`bench/openmm/${script}.py`, ...args]).result;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');

export function report(what, result, detail = '') {
  console.log(`  ${what.padEnd(58)}${String(result).padStart(10)}   ${detail}`);
}

export function dataPath(...parts) {
  if (!process.env.PLIANT_TEST_DATA) throw new Error('This benchmark needs PLIANT_TEST_DATA.');
  return join(process.env.PLIANT_TEST_DATA, ...parts);
}

/** The model and the map in one folder of the cryo-EM pairs. */
export function cryoemPair(name) {
  const paths = readdirSync(dataPath('cryoem', name)).map((file) => dataPath('cryoem', name, file));
  return [/\.(pdb|cif)$/, /\.mrc(\.gz)?$/].map((ending) => paths.find((path) => ending.test(path)));
}

/** Of a PDB file's atom record. */
export const pointOf = (line) => [30, 38, 46].map((column) => Number(line.slice(column, column + 8)));
