// `pliant fit --config`: a steered fit as a YAML file describes it.
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { fileError, messageOf } from '../../base/errors';
import { counted } from '../../base/words';
import { prepare } from '../../chemistry/prepare';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { BackendChoice, EngineProvider } from '../../engine/engine-provider';
import { checkState } from '../../fitting/steered/check-state';
import { makeGuide } from '../../fitting/steered/guide';
import type { Watcher } from '../../fitting/steered/projector';
import { placeOnReference } from '../../fitting/steered/reference';
import { biasAt, type SteeredSettings } from '../../fitting/steered/settings';
import { SteeredFit } from '../../fitting/steered/steered-fit';
import type { FitConfig } from '../../formats/steered/config-schema';
import { readIndexFile } from '../../formats/steered/index-file';
import { listAtoms } from '../../formats/steered/listed-atoms';
import { parseSelection } from '../../formats/steered/mdtraj-selection';
import { writeNpyPoints } from '../../formats/steered/npy';
import { readStateXml, type MotionState } from '../../formats/steered/state-xml';
import { encodeModel } from '../../formats/write-file';
import { gatherPoints } from '../../math/vec3';
import { initialRestraints } from '../../restraints/restraints';
import { requireFile, saveFile } from '../disk';
import { readChemistryFiles, readMap, readStructure } from '../inputs';
import { nodeEngines } from '../node-host';
import type { EngineOptions } from '../options';
import { printNote, printResult, PRINTED } from '../output';
import { readConfigFile } from './config-file';
import { findConfigFiles, settingsOf, unmetProperties, type ConfigFiles } from './config-inputs';
import { fingerprintOf, OutputFolder } from './output-folder';

export interface ConfigOptions extends Omit<EngineOptions, 'backend'> {
  readonly config: string;
  /** In place of the file's platform. */
  readonly backend?: BackendChoice;
  readonly seed?: number;
  readonly addedAtoms?: boolean;
}

interface Run {
  readonly options: ConfigOptions;
  readonly config: FitConfig;
  readonly files: ConfigFiles;
  readonly settings: SteeredSettings;
  readonly engines: EngineProvider;
  readonly watcher: Watcher;
}

interface Loaded {
  readonly model: PreparedModel;
  /** The file's atoms, in its order. */
  readonly listed: Uint32Array;
  readonly steeredCount: number;
  readonly fit: SteeredFit;
}

const readBytes = async (path: string): Promise<Uint8Array> =>
  new Uint8Array(await (await requireFile(path)).arrayBuffer());

async function load({ options, config, files, settings, engines, watcher }: Run): Promise<Loaded> {
  const forceField = [...files.forceFields, ...(options.forceField ?? [])];
  const chemistry = await readChemistryFiles({ ...options, forceField });
  const readPrepared = async (path: string): Promise<PreparedModel> =>
    prepare(await readStructure(path), chemistry, watcher);
  const model = await readPrepared(files.model);
  for (const note of model.notes) watcher.note(note);
  const atoms = listAtoms(model);
  const listed = Uint32Array.from(atoms, ({ atom }) => atom);
  const selected = files.indices
    ? readIndexFile(await readBytes(files.indices), files.indices, listed.length).map((index) => listed[index])
    : Uint32Array.from(atoms.filter(parseSelection(config.atom_selection)), ({ atom }) => atom);
  if (selected.length < 3) {
    const found = `${counted(selected.length, 'atom')} of ${files.model}`;
    throw fileError(options.config, `atom_selection "${config.atom_selection}" gives ${found}, and a fit needs 3.`);
  }
  const prealigned = files.prealigned === files.model ? model : await readPrepared(files.prealigned);
  const voxelSize = config.reference_volume_params.reference_volume_voxel_size ?? undefined;
  const map = await readMap(files.map, { voxelSize });
  const side = Math.max(...map.grid.size);
  if (side < Math.max(settings.fittingBox, settings.alignmentBox))
    watcher.note({ level: 'info', text: `${map.name} is ${side} voxels across, so no larger box is used.` });
  const guide = await makeGuide(model, selected, map, settings);
  const restraints = initialRestraints(model);
  const reference = await placeOnReference(
    model,
    { model: prealigned, name: files.prealigned },
    guide,
    map.grid,
    watcher,
  );
  const fit = await SteeredFit.create({ model, restraints, guide, reference, settings }, engines, watcher);
  return { model, listed, steeredCount: guide.atoms.length, fit };
}

async function readState(path: string, { construct }: SteeredFit): Promise<MotionState> {
  const state = readStateXml(await readBytes(path), path);
  checkState(state, construct, path);
  return state;
}

/** Leaves out what only says where and in what pieces the work is done, so that another machine can resume it. */
function fingerprintOfRun({ options, config, files, settings }: Run): Promise<string> {
  const { forceField = [], dictionary = [] } = options;
  const paths = [files.model, files.prealigned, files.map, files.indices, files.state, ...files.forceFields];
  const facts = {
    settings: { ...settings, backend: undefined, planesAtOnce: undefined, atomBatches: undefined },
    selection: config.atom_selection,
    voxelSize: config.reference_volume_params.reference_volume_voxel_size,
    state: config.projector_params.path_to_initial_state,
  };
  return fingerprintOf(facts, [...paths.filter((path) => path !== undefined), ...forceField, ...dictionary]);
}

async function perform(run: Run, folder: OutputFolder, configBytes: Uint8Array, notes: string[]): Promise<void> {
  const { options, config, files, settings, watcher } = run;
  const say = (text: string): void => watcher.note({ level: 'info', text });
  const fingerprint = await fingerprintOfRun(run);
  const progress = await folder.progress();
  const resumedAt = progress?.fingerprint === fingerprint ? progress.iteration : undefined;
  const { model, listed, steeredCount, fit } = await load(run);
  const initial = files.state ?? config.projector_params.path_to_initial_state;
  const statePath = resumedAt === undefined ? initial : folder.statePath(resumedAt);
  const given = statePath ? await readState(statePath, fit) : undefined;
  const extension = model.structure.source?.format === 'pdb' ? 'pdb' : 'cif';
  const [output, walker] = [extension, 'npy'].map((ending) => join(folder.path, `final_walker.${ending}`));
  // In a state the atoms that preparation added have their places too.
  const topology = encodeModel(model.structure, output, { addedAtoms: true });
  const before = fit.correlationAt(fit.construct.system.positions);

  await folder.open();
  await saveFile(join(folder.path, basename(options.config)), configBytes);
  folder.log(
    'INFO',
    `${counted(steeredCount, 'atom')} of ${files.model} steered into ${files.map}, seed ${settings.seed}.`,
  );
  if (resumedAt !== undefined) say(`Resuming from ${statePath}.`);
  else if (progress) say(`The unfinished run in ${folder.path} had other settings or files, so this one starts anew.`);
  let state = resumedAt !== undefined && given ? given : await fit.start(given);
  if (resumedAt === undefined) {
    const kept = await folder.clearStates();
    if (kept) say(`The states of an earlier run are now in ${kept}.`);
    await saveFile(join(folder.path, `topology.${extension}`), topology);
    await folder.saveState(state, { fingerprint, iteration: 0 });
  }
  for (let iteration = (resumedAt ?? 0) + 1; iteration <= settings.iterations; iteration++) {
    state = await fit.iterate(state, iteration);
    await folder.saveState(state, { fingerprint, iteration });
    const [bias, correlation] = [biasAt(settings, iteration), fit.correlationAt(state.positions)];
    const text = `Iteration ${iteration} of ${settings.iterations}: bias ${Number(bias.toPrecision(6))}, cross-correlation ${correlation.toFixed(4)}.`;
    printNote({ level: 'info', text });
    folder.log('INFO', text);
  }
  const after = await fit.finish(state);
  if (after < before) {
    const text = 'The model fitted the map better before the fit than after it. Try another bias or a smaller step.';
    watcher.note({ level: 'warning', text });
  }
  await saveFile(output, encodeModel(model.structure, output, { addedAtoms: options.addedAtoms }));
  await saveFile(walker, writeNpyPoints(gatherPoints(model.structure.positions, listed)));
  await folder.forgetProgress();
  const lines = [`Cross-correlation ${before.toFixed(4)} → ${after.toFixed(4)}.`, `Wrote ${output} and ${walker}.`];
  for (const line of lines) folder.log('INFO', line);
  const { iterations } = settings;
  const scores = { before: { correlation: before }, after: { correlation: after } };
  printResult(
    options.json,
    { ...scores, iterations, resumedAt, steeredAtoms: steeredCount, output, walker, notes },
    lines,
  );
}

export async function fitFromConfig(options: ConfigOptions): Promise<void> {
  const bytes = await readBytes(options.config);
  const { config, doubts } = readConfigFile(bytes, options.config);
  const { platform, platform_properties: properties, path_to_initial_state: state } = config.projector_params;
  const folder = new OutputFolder(config.path_to_output);
  const notes: string[] = [];
  const watcher: Watcher = {
    ...PRINTED,
    note(note) {
      printNote(note);
      notes.push(note.text);
      folder.log(note.level === 'info' ? 'INFO' : 'WARNING', note.text);
    },
  };
  const warn = (text: string): void => watcher.note({ level: 'warning', text });
  doubts.forEach(warn);
  // A state in the output folder is moved aside by the run that starts from it, and is not needed to resume that run.
  const files = await findConfigFiles(config, options.config, !folder.holdsState(state ?? ''), warn);
  unmetProperties(config).forEach(warn);
  const asked = options.threads === undefined ? (properties.Threads ?? undefined) : undefined;
  const threads = asked && Math.min(asked, availableParallelism());
  if (threads !== asked) warn(`Threads is ${asked}, but ${threads} are used, one for each core here.`);
  const engines = nodeEngines(options.threads ?? threads);
  const backend = options.backend ?? (platform === 'CPU' ? 'cpu' : 'auto');
  if (!options.backend && platform !== 'CPU' && (await engines.resolve(backend)) !== 'gpu')
    warn(`The platform ${platform} means the gpu back end, but no GPU is available here, so cpu is used.`);
  const settings = { ...settingsOf(config, options.seed ?? 1), backend };
  await perform({ options, config, files, settings, engines, watcher }, folder, bytes, notes).catch(
    (error: unknown) => {
      folder.log('ERROR', messageOf(error));
      throw error;
    },
  );
}
