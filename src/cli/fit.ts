// `pliant fit MODEL MAP`: the flexible fit, with a state on disk to resume from.
import { flexibleFit, type FitOptions } from '../fitting/flexible-fit';
import { withBFactors } from '../fitting/flexible/b-factors';
import { rChange } from '../fitting/flexible/r-change';
import { describeFit } from '../fitting/flexible/report';
import { ownRig } from '../fitting/flexible/rig';
import type { Settings } from '../simulation/settings';
import { StateFile } from './fit-state';
import { readChemistryFiles, readMapFor, readPrepared } from './inputs';
import { prepareOutput, type OutputOptions } from './model-output';
import { nodeEngines } from './node-host';
import type { EngineOptions, ObservationOptions } from './options';
import { clearProgress, PRINTED, printNote, printResult, texts } from './output';

type Options = FitOptions & EngineOptions & OutputOptions & ObservationOptions & Pick<Settings, 'preset' | 'seed'>;

export async function fit(modelPath: string, mapPath: string, options: Options): Promise<void> {
  const { backend, preset, seed, resolution, dock, coarse, bFactors, output } = options;
  const method: FitOptions = { resolution, dock, coarse };
  const model = await readPrepared(modelPath, options);
  const { positions } = model.structure;
  const { pulling: map, score, rescore } = await readMapFor(mapPath, model.structure, options);
  const save = await prepareOutput(model, options);
  const chemistry = await readChemistryFiles(options);
  const file = new StateFile(output, model, map, [backend, preset, seed, method, chemistry]);
  const saved = await file.read();
  const rig = await ownRig(
    model,
    map,
    { backend, preset, seed, dictionaries: chemistry.dictionaries },
    nodeEngines(options.threads),
    (state) => file.write({ state, positions: [...positions] }),
  );
  if (saved) {
    positions.set(saved.positions);
    printNote({ level: 'info', text: `Resuming from ${file.path}, after stage ${saved.state.stages.length - 1}.` });
  }
  const { report, bFactor } = await flexibleFit(rig, { ...method, bFactors, resumed: saved?.state }, PRINTED).finally(
    () => rig.end(),
  );
  const fitted = withBFactors(model.structure, bFactor);
  await save(fitted);
  await file.remove();
  const rescored = await rescore?.(fitted);
  const before = { ...report.before, rWork: score?.rWork, rFree: score?.rFree };
  const after = { ...report.after, rWork: rescored?.rWork, rFree: rescored?.rFree };
  const { lines, warnings } = rChange(score, rescored);
  const notes = [...report.notes, ...warnings];
  notes.forEach(printNote);
  clearProgress();
  printResult(options.json, { ...report, before, after, notes: texts([...model.notes, ...notes]) }, [
    ...describeFit(report),
    ...lines,
    `Wrote ${output}.`,
  ]);
}
