// `pliant energy`, `bench` and `minimize`: one calculation on one model.
import { totalEnergy } from '../engine/engine';
import { pointAt } from '../math/vec3';
import { atomLabel } from '../model/labels';
import { describeSpeed, measureSpeed } from '../simulation/benchmark';
import { plainEnergy } from '../simulation/energy';
import { minimizeModel } from '../simulation/minimize';
import type { Settings } from '../simulation/settings';
import { readPrepared } from './inputs';
import { prepareOutput, type OutputOptions } from './model-output';
import { nodeEngines } from './node-host';
import type { EngineOptions } from './options';
import { PRINTED, printNote, printResult, texts } from './output';

/** nm */
export const USUAL_CUTOFF = 1.7;

export async function energy(
  path: string,
  options: EngineOptions & Pick<Settings, 'solvent'> & { cutoffNm: number },
): Promise<void> {
  const { backend, solvent, cutoffNm: cutoff } = options;
  const model = await readPrepared(path, options);
  const { energies, forces, atoms, notes } = await plainEnergy(
    model,
    { backend, solvent, cutoff },
    nodeEngines(options.threads),
  );
  notes.forEach(printNote);
  const { bond, angle, torsion, cmap, nonbonded, solvation } = energies;
  const terms = {
    bond,
    angle,
    torsion,
    ...(cmap !== 0 && { cmap }),
    nonbonded,
    solvation,
    total: totalEnergy(energies),
  };
  const result = {
    energy: terms,
    forces: Array.from(atoms, (_, particle) => pointAt(forces, particle)),
    atomLabels: Array.from(atoms, (atom) => atomLabel(model.structure, atom)),
    notes: texts([...model.notes, ...notes]),
  };
  const lines = Object.entries(terms).map(
    ([name, value]) => `${name.padEnd(10)}${value.toFixed(3).padStart(16)} kJ/mol`,
  );
  printResult(options.json, result, lines);
}

export async function bench(
  path: string,
  options: EngineOptions & Pick<Settings, 'preset'> & { seconds: number },
): Promise<void> {
  const { backend, preset, seconds, threads } = options;
  const speed = await measureSpeed(
    await readPrepared(path, options),
    { backend, preset },
    seconds,
    nodeEngines(threads),
    PRINTED,
  );
  printResult(options.json, speed, [describeSpeed(speed)]);
}

export async function minimize(
  path: string,
  options: EngineOptions & OutputOptions & { maxIterations: number },
): Promise<void> {
  const { backend, maxIterations } = options;
  const model = await readPrepared(path, options);
  const save = await prepareOutput(model, options);
  const engines = nodeEngines(options.threads);
  const measure = async (): Promise<number> =>
    totalEnergy((await plainEnergy(model, { backend, solvent: 'gbn2', cutoff: USUAL_CUTOFF }, engines)).energies);
  const energyBefore = await measure();
  const { converged, notes } = await minimizeModel(model, backend, maxIterations, engines, PRINTED);
  notes.forEach(printNote);
  const energyAfter = await measure();
  await save();
  printResult(options.json, { energyBefore, energyAfter, converged, notes: texts([...model.notes, ...notes]) }, [
    `Energy ${energyBefore.toFixed(1)} → ${energyAfter.toFixed(1)} kJ/mol, ${converged ? 'converged' : 'at the iteration limit'}.`,
    `Wrote ${options.output}.`,
  ]);
}
