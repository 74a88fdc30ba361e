// `pliant refine`: real-space refinement of a model, or of a map's image.
import { Option } from 'commander';
import { UserError } from '../base/errors';
import type { PreparedModel } from '../chemistry/prepared-model';
import { loadFormFactors } from '../density/form-factors';
import { stretchedMap } from '../density/stretch';
import { rChange } from '../fitting/flexible/r-change';
import { overallBOf, parseChoices, parseTerms, type Choices } from '../fitting/refinement/choices';
import { evaluateModel } from '../fitting/refinement/evaluate';
import { refineImage } from '../fitting/refinement/image-refinement';
import { refineModel, withColumns } from '../fitting/refinement/outcome';
import { TORSION_KINDS } from '../fitting/refinement/positions';
import { runToEnd } from '../fitting/refinement/refine';
import { describeEvaluation, describeImage, describeRefinement } from '../fitting/refinement/report';
import { DEFAULT_CYCLES, DEFAULT_TORSION_PENALTY, type Stopping, type Subject } from '../fitting/refinement/request';
import { ENERGY_TERMS, type Chemistry } from '../fitting/refinement/stereochemistry';
import { encodeMap, encodeModel } from '../formats/write-file';
import { initialRestraints } from '../restraints/restraints';
import { DEFAULT_SETTINGS } from '../simulation/settings';
import { checkWritable, saveFile } from './disk';
import { aboutFiles, atomsNamed, readMapFor, readPrepared, type MapForModel } from './inputs';
import * as shared from './options';
import { clearProgress, PRINTED, printResult, printWarning, texts } from './output';

interface RefineOptions
  extends shared.JsonOption, shared.ChemistryOptions, shared.ObservationOptions, Choices, Stopping {
  readonly output?: string;
  readonly mapOutput?: string;
  readonly addedAtoms?: boolean;
  readonly select?: string;
  readonly resolution?: number;
  readonly weight?: number;
  readonly overallB?: number;
  readonly envelope?: number;
  readonly filter?: number;
  readonly bulkSolvent?: boolean;
  readonly scale?: number;
  readonly image?: boolean;
  readonly fitFilter?: boolean;
  readonly keepMagnification?: boolean;
  readonly evaluate?: boolean;
}

interface Outcome {
  readonly summary: object;
  readonly lines: readonly string[];
  readonly notes?: readonly string[];
}

const { numberFrom } = shared;
const BY = 'none, overall, chains, residues, atoms';
const SPECS = 'or specs such as ":1-90; :91-150"';

function modelOptions(): Option[] {
  return [
    new Option('--positions <by>', `${BY}, torsions, ${SPECS}`),
    new Option('--b-factors <by>', `${BY}, ${SPECS}`),
    new Option('--occupancies <by>', `${BY}, partial, ${SPECS}`),
    new Option('--torsions <kind>', 'the torsions that turn (default: all)').choices(TORSION_KINDS),
    new Option('--torsion-penalty <kJ/mol>', `for a degree of change (default: ${DEFAULT_TORSION_PENALTY})`).argParser(
      numberFrom(0, 1e6),
    ),
    new Option('--weight <factor>', "on the map's term (default: 1)").argParser(numberFrom(1e-3, 1e3)),
    new Option('--similarity <factor>', 'on the restraint of B-factors (default: 1)').argParser(numberFrom(0, 1e3)),
    new Option('--cycles <n>', `the most cycles (default: ${DEFAULT_CYCLES})`).argParser(numberFrom(1, 10_000, true)),
    new Option('--min-improvement <share>', 'end when cycles gain less').argParser(numberFrom(0, 1)),
    new Option('--min-gradient <kJ/mol>', 'end when no slope is steeper').argParser(numberFrom(0, 1e12)),
  ].map((option) => option.conflicts(['image', 'evaluate']));
}

export const refineOptions = (): Option[] => [
  shared.outputOption().conflicts('evaluate'),
  shared.resolutionOption(),
  new Option('--select <atoms>', 'refine only these atoms'),
  ...modelOptions(),
  new Option('--terms <list>', `some of ${ENERGY_TERMS.join(',')}; or all or none`).conflicts('image'),
  new Option('--overall-b <Å²>', 'holds the overall B').argParser(numberFrom(-1000, 2000)),
  new Option('--envelope <Å²>', 'the same as an overall B four times as large').argParser(numberFrom(-250, 500)),
  new Option('--filter <Å>', "a low-pass filter on the model's density").argParser(numberFrom(0.5, 50)),
  new Option('--no-bulk-solvent', 'the map has no solvent round the model'),
  new Option('--scale <factor>', "holds the map's scale").argParser(numberFrom(1e-12, 1e12)),
  new Option('--evaluate', 'only give the fit and the energies').conflicts(['image', 'addedAtoms']),
  new Option('--image', "refine the map's magnification and overall B in place of the model"),
  new Option('--fit-filter', 'as --image, with the filter too').conflicts('filter').implies({ image: true }),
  new Option('--keep-magnification', 'as --image, without the magnification').implies({ image: true }),
  new Option('--map-output <file>', 'as --image, and write the map with its new voxel size')
    .conflicts('keepMagnification')
    .implies({ image: true }),
  shared.addedAtomsOption(),
  ...shared.chemistryOptions(),
  ...shared.mapReadOptions(),
  ...shared.observationOptions(),
];

const chemistryOf = (model: PreparedModel): Chemistry => ({
  model,
  restraints: initialRestraints(model),
  settings: DEFAULT_SETTINGS,
});

async function evaluation(model: PreparedModel, subject: Subject, { terms }: RefineOptions): Promise<Outcome> {
  const request = { ...subject, terms: terms === undefined ? undefined : parseTerms(terms) };
  const summary = await evaluateModel(request, chemistryOf(model), PRINTED);
  return { summary, lines: describeEvaluation(summary) };
}

async function image(model: PreparedModel, subject: Subject, options: RefineOptions): Promise<Outcome> {
  const { output, mapOutput, addedAtoms, keepMagnification } = options;
  if (output !== undefined && mapOutput === undefined)
    throw new UserError('The model moves only to suit a stretched map, so --output needs --map-output.');
  const magnification = mapOutput !== undefined || (keepMagnification ? false : undefined);
  const filter = options.fitFilter ? 'fit' : options.filter;
  const found = await runToEnd(refineImage({ ...subject, model, magnification, filter }, PRINTED));
  const { stretch, trace, notes, ...values } = found;
  if (stretch && mapOutput !== undefined) {
    const moved = output && encodeModel({ ...model.structure, positions: stretch.positions }, output, { addedAtoms });
    await saveFile(
      mapOutput,
      encodeMap(stretchedMap(subject.map, 1 / stretch.magnification, stretch.pivot), mapOutput),
    );
    if (moved) await saveFile(output, moved);
  }
  const summary = { magnification: stretch?.magnification, ...values, envelope: values.overallB / 4, trace };
  return { summary, lines: describeImage(found), notes };
}

async function refinement(
  model: PreparedModel,
  subject: Subject,
  options: RefineOptions & { readonly output: string },
  { score, rescore }: MapForModel,
): Promise<Outcome> {
  const { structure } = model;
  const { output, addedAtoms, weight, cycles, minImprovement, minGradient } = options;
  const choices = parseChoices(options, (spec) => atomsNamed(structure, spec));
  const request = { ...subject, ...choices, weight, cycles, minImprovement, minGradient };
  const found = await runToEnd(refineModel(request, chemistryOf(model), PRINTED));
  const { columns, analysis, notes, ...rest } = found;
  const refined = withColumns(structure, columns);
  await saveFile(output, encodeModel(refined, output, { addedAtoms }));
  const rescored = await rescore?.(refined);
  const summary = {
    ...rest,
    before: { ...found.before, rWork: score?.rWork, rFree: score?.rFree },
    after: { ...found.after, rWork: rescored?.rWork, rFree: rescored?.rFree },
    cycles: found.trace.length - 1,
    ...analysis,
    byResidue: undefined,
  };
  return { summary, lines: [...describeRefinement(found), ...rChange(score, rescored).lines], notes };
}

export async function refine(modelPath: string, mapPath: string, options: RefineOptions): Promise<void> {
  const { output, mapOutput, select, resolution, filter, bulkSolvent, scale, radiation } = options;
  if (output === undefined && !options.image && !options.evaluate)
    throw new UserError('Name the model to write with -o, or use --evaluate or --image.');
  const outputs = [output, mapOutput].filter((path) => path !== undefined);
  for (const path of outputs) await checkWritable(path);
  const model = await readPrepared(modelPath, options);
  const { structure } = model;
  if (output !== undefined) encodeModel(structure, output, options);
  const maps = await readMapFor(mapPath, structure, options);
  const table = radiation && maps.score ? await loadFormFactors(radiation) : undefined;
  const outcome = await aboutFiles(`${modelPath} in ${mapPath}`, () => {
    const atoms = select === undefined ? undefined : atomsNamed(structure, select);
    const imaging = { resolution, table, overallB: overallBOf(options), filter, bulkSolvent, scale };
    // Least squares would fit the free reflections to the zeros that a file's own map has for them.
    const subject = {
      structure,
      map: (options.columns ? undefined : maps.working?.()) ?? maps.pulling,
      atoms,
      ...imaging,
    };
    return output !== undefined && !options.image
      ? refinement(model, subject, { ...options, output }, maps)
      : (options.image ? image : evaluation)(model, subject, options);
  });
  const { summary, lines, notes = [] } = outcome;
  notes.forEach(printWarning);
  clearProgress();
  printResult(options.json, { ...summary, notes: [...texts(model.notes), ...notes] }, [
    ...lines,
    ...outputs.map((path) => `Wrote ${path}.`),
  ]);
}
