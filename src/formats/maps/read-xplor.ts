// Reads an X-PLOR or CNS text map.
import { fileError } from '../../base/errors';
import type { Task } from '../../base/task';
import { allocateSamples, describeSize, sampleCount } from '../../density/allocate';
import type { CellBox } from '../../density/expand-cell';
import { densityStatistics, type DensityMap } from '../../density/grid';
import { scaling, transformPoint } from '../../math/affine';
import { perAxis, type Vec3 } from '../../math/vec3';
import type { UnitCell } from '../../model/structure';
import { cellLattice, cellOf, isOrthogonal, isValidCell } from '../../model/unit-cell';
import { MAX_WHOLE_BYTES, megabytes, pause, type Input } from '../input';
import { decodeText } from '../text';
import { crystalMap } from './crystal-map';
import { namedAsDifference, titleFacts, type OpenedMaps } from './file-map';

/** A value takes 12 characters, and a line end every sixth. */
const XPLOR_SAMPLE_BYTES = 12.2;
export const XPLOR_END = -9999;

const HEADER = /^([ \t\d-]+)\n([ \t\d.e+-]+)\n[ \t]*([xyz]{3})[ \t]*$/im;
/** Fields touch where a number fills its width, so a number ends where its own form does. */
const NUMBER = /\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3}(?![.\d])|[eE][+-]\d\d)?)(?![a-zA-Z.])/y;

interface Header extends CellBox {
  readonly cell: UnitCell;
  readonly remarks: string;
  readonly length: number;
}

export function looksLikeXplor(head: Uint8Array): boolean {
  const text = decodeText(head);
  return /^\s*\d+[\s!]/.test(text) && HEADER.test(text);
}

export function checkXplorSize(size: Vec3, name: string): void {
  if (sampleCount(size) * XPLOR_SAMPLE_BYTES <= MAX_WHOLE_BYTES) return;
  const limit = megabytes(MAX_WHOLE_BYTES);
  throw fileError(name, `${describeSize(size)} voxels are over the limit of ${limit} for a text map. Use MRC.`);
}

class Numbers {
  constructor(
    private readonly text: string,
    private readonly name: string,
    private position = 0,
  ) {}

  /** Undefined at anything that is not a number. */
  optional(): number | undefined {
    NUMBER.lastIndex = this.position;
    const match = NUMBER.exec(this.text);
    if (!match) return undefined;
    this.position = NUMBER.lastIndex;
    return Number(match[1]);
  }

  next(): number {
    const value = this.optional();
    if (value !== undefined && Number.isFinite(Math.fround(value))) return value;
    const word = value ?? /\S{1,20}/.exec(this.text.slice(this.position))?.[0];
    if (word === undefined) throw fileError(this.name, 'the map is cut short: it ends before its last section.');
    if (value === undefined) this.position = this.text.indexOf(String(word), this.position);
    throw this.error(`'${word}' is not a density value.`);
  }

  /** Whether nothing but the end of the line, or of the file, comes next. */
  atLineEnd(): boolean {
    return /^[ \t]*(\n|$)/.test(this.text.slice(this.position, this.position + 200));
  }

  rest(): number[] {
    const values: number[] = [];
    for (let value = this.optional(); value !== undefined && values.length < 16; value = this.optional()) {
      values.push(value);
    }
    return values;
  }

  error(cause: string): Error {
    let line = 1;
    for (let at = 0; (at = this.text.indexOf('\n', at) + 1) > 0 && at <= this.position;) line++;
    return fileError(this.name, cause, line);
  }
}

function readHeader(text: string, name: string): Header {
  const match = HEADER.exec(text);
  const [limits, cellValues] = [1, 2].map((line) => new Numbers(match?.[line] ?? '', name).rest());
  if (!match || limits.length !== 9) throw fileError(name, 'its grid line does not have nine whole numbers.');
  if (match[3].toUpperCase() !== 'ZYX') {
    throw fileError(name, `its sections are in ${match[3]} order, where X-PLOR maps have ZYX.`);
  }
  const [sampling, start, end] = [0, 1, 2].map((k) => perAxis((axis) => limits[3 * axis + k]));
  const size = perAxis((axis) => end[axis] - start[axis] + 1);
  if (Math.min(...sampling, ...size) < 1) throw fileError(name, 'its grid line describes no voxels.');
  if (size.includes(1)) throw fileError(name, `this is a 2D section of ${describeSize(size)} points, not a 3D map.`);
  checkXplorSize(size, name);
  const cell = cellOf(cellValues);
  if (cellValues.length !== 6 || !isValidCell(cell)) throw fileError(name, 'its cell encloses no volume.');

  return { sampling, start, size, cell, remarks: text.slice(0, match.index), length: match.index + match[0].length };
}

async function readSections(numbers: Numbers, size: Vec3, name: string, task: Task): Promise<Float32Array> {
  const values = allocateSamples(size, name);
  const area = size[0] * size[1];
  for (let section = 0, sinceReport = 0; section < size[2]; section++) {
    if (!Number.isInteger(numbers.next()) || !numbers.atLineEnd()) {
      throw numbers.error(`section ${section + 1} should start here, so the sections do not match the grid line.`);
    }
    for (let i = section * area; i < (section + 1) * area; i++) values[i] = numbers.next();
    if ((sinceReport += area) < 1e6) continue;
    sinceReport = 0;
    task.report(`Parsing ${name}`, section / size[2]);
    await pause(task);
  }
  return values;
}

/**
 * CNS writes values in σ units and ends with the mean and σ that undo this. Other programs write true values and
 * end with their statistics. The values' own σ tells which: it is nearer either to 1 or to the last line's.
 */
function applyScaleLine(values: Float32Array, [offset, factor]: number[], name: string): string[] {
  if (factor <= 0) return [];
  const { sigma, min, max } = densityStatistics(values);
  const inSigmaUnits = Math.abs(Math.log(sigma)) < Math.min(Math.log(3), Math.abs(Math.log(sigma / factor)) - 0.01);
  if (!inSigmaUnits || ![min, max].every((value) => Number.isFinite(Math.fround(value * factor + offset)))) return [];
  for (let i = 0; i < values.length; i++) values[i] = values[i] * factor + offset;
  return [`${name} is in σ units, so its scale line is applied: density = value × ${factor} + ${offset}.`];
}

export async function readXplor(input: Input, task: Task): Promise<OpenedMaps> {
  const { name } = input;
  const header = readHeader(decodeText(input.head), name);
  const { size, sampling, cell } = header;
  const text = decodeText(await input.bytes(task, 2 * XPLOR_SAMPLE_BYTES * sampleCount(size)));
  const numbers = new Numbers(text, name, readHeader(text, name).length);
  const values = await readSections(numbers, size, name, task);
  const marker = numbers.optional();
  if (marker === undefined && !text.endsWith('\n') && !/e[+-]\d\d\s*$/i.test(text.slice(-100))) {
    throw fileError(name, 'the map is cut short within its last value.');
  }
  if (marker !== undefined && marker !== XPLOR_END) throw numbers.error('there are more values than the grid holds.');
  const scaleLine = numbers.rest();
  const notes =
    scaleLine.length >= 2
      ? applyScaleLine(values, scaleLine, name)
      : [`${name} has no scale line, so its values are taken as they stand.`];

  const lattice = cellLattice(cell, sampling);
  const facts = titleFacts(header.remarks);
  const toWorld = { ...lattice, origin: transformPoint(lattice, header.start) };
  const box: DensityMap = {
    name,
    grid: { size, values, toWorld, periodic: false },
    statistics: densityStatistics(values),
    kind: facts?.kind ?? (namedAsDifference(name) ? 'difference' : isOrthogonal(cell) ? 'em' : 'xray'),
    resolution: facts?.resolution,
  };
  const layout = { sampling, start: header.start, size, spaceGroup: 1, operators: [scaling(1)] };
  const map = facts?.periodic
    ? crystalMap(box, layout, notes)
    : { ...box, stored: { ...layout, statistics: box.statistics } };
  return { kind: 'maps', maps: [map], notes };
}
