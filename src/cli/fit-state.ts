// The file from which an interrupted `pliant fit` carries on.
import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { version } from '../../package.json';
import { fileError } from '../base/errors';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { DensityMap } from '../density/grid';
import type { FitState } from '../fitting/flexible/state';
import { findFile, saveFile } from './disk';
import { printWarning } from './output';

export interface SavedFit {
  readonly state: FitState;
  readonly positions: readonly number[];
}

const HEADING = 'pliant fit state';
const digest = (...parts: (string | NodeJS.ArrayBufferView)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
const listed = (_: string, value: unknown): unknown =>
  value instanceof Map || value instanceof Set ? [...value] : value;

/** Its lines are a heading, a digest of the inputs, a digest of the last line, and the state as JSON. */
export class StateFile {
  readonly path: string;
  private readonly inputs: string;

  /** The model must be as it was read. `choices` are all the options that change the result. */
  constructor(output: string, { structure }: PreparedModel, { grid }: DensityMap, choices: readonly unknown[]) {
    const { name, bFactor, occupancy } = structure.atoms;
    const described = JSON.stringify([version, choices, name, grid.size, grid.toWorld], listed);
    this.path = `${output}.resume`;
    this.inputs = digest(described, structure.positions, bFactor, occupancy, grid.values);
  }

  async read(): Promise<SavedFit | undefined> {
    const text = await (await findFile(this.path))?.text();
    if (text === undefined) return undefined;
    const [heading, inputs, check, json = ''] = text.split(/\r?\n/);
    if (heading !== HEADING) throw fileError(this.path, 'the fit keeps its state under this name. Move the file away.');
    if (inputs === this.inputs && check === digest(json)) return JSON.parse(json) as SavedFit;
    const cause = check === digest(json) ? 'from another model, map or options' : 'damaged';
    printWarning(`${this.path} is ${cause}, so the fit starts afresh.`);
    return undefined;
  }

  write(saved: SavedFit): Promise<void> {
    const json = JSON.stringify(saved);
    return saveFile(this.path, new TextEncoder().encode([HEADING, this.inputs, digest(json), json, ''].join('\n')));
  }

  remove(): Promise<void> {
    return rm(this.path, { force: true });
  }
}
