// Commands of real-space refinement.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import type { Analysis } from '../../fitting/refinement/analysis';
import {
  OCCUPANCY_WORDS,
  overallBOf,
  parseChoices,
  parseTerms,
  POSITION_WORDS,
} from '../../fitting/refinement/choices';
import { neighboursOf } from '../../fitting/refinement/neighbours';
import { withColumns } from '../../fitting/refinement/outcome';
import type { Columns } from '../../fitting/refinement/plan';
import { TORSION_KINDS } from '../../fitting/refinement/positions';
import { randomized } from '../../fitting/refinement/randomize';
import type { Cycle } from '../../fitting/refinement/refine';
import * as report from '../../fitting/refinement/report';
import { GROUPINGS, type Subject } from '../../fitting/refinement/request';
import { ENERGY_TERMS, type Chemistry } from '../../fitting/refinement/stereochemistry';
import { norm } from '../../math/vec3';
import type { OpenMap } from '../document';
import type { RefinementNews } from '../events/refinement';
import type { OpenModel } from '../open-model';
import type { Stretch } from '../services/refinement';
import { callOnce, Service } from '../services/service';
import { atomsIn, atomsOrAll } from './atoms';
import { command, type Arguments, type CommandContext } from './command';
import { comparisonOf, mapFor, refuseHeldOut, RESOLUTION, settleMaps, TABLE } from './map-arguments';
import { partOf } from './model-pairs';
import { checkStill, movedBodily } from './move-bodily';
import { checkStretchable, stretchMap } from './map-scale';
import {
  ATOMS,
  choice,
  count,
  countFrom,
  ID,
  number,
  numberOr,
  optional,
  POINT,
  SWITCH,
  word,
  type Parameter,
} from './parameters';

const grouping = (words: readonly string[]): Parameter<string, true> =>
  optional({ ...word(`${words.join('|')}|"ATOMS; ATOMS"`), choices: words });

const CHOSEN = { atoms: optional(ATOMS) };
const IMAGING = {
  map: optional(ID),
  resolution: optional(RESOLUTION),
  table: optional(TABLE),
  overallB: optional(number('Å²', -1000, 2000)),
  envelope: optional(number('Å²', -250, 500)),
  filter: optional(RESOLUTION),
  bulkSolvent: optional(SWITCH),
  scale: optional(number('FACTOR', 1e-12)),
};
const TERMS = optional({ ...word('all|none|TERM,TERM|-TERM,-TERM'), choices: ['all', 'none', ...ENERGY_TERMS] });
const SEED = optional(count('N'));

/** It is worked out from the model, and so is no part of undo. */
const latest = new WeakMap<OpenModel, Analysis>();

async function subjectOf(
  context: CommandContext,
  args: Arguments<typeof CHOSEN & typeof IMAGING>,
): Promise<{ model: OpenModel; open: OpenMap; subject: Subject }> {
  const { model, atoms } = atomsOrAll(context.document, args.atoms);
  checkStill(context, model);
  await settleMaps(context);
  const open = mapFor(context.document, args.map);
  // What pulls in a crystal has no free reflections, so R-free stays a fair test.
  const { structure, ...comparison } = await comparisonOf(context, model, open.pulling ?? open.map, args);
  const { filter, bulkSolvent, scale } = args;
  const imaging = { overallB: overallBOf(args), filter, bulkSolvent, scale };
  return { model, open, subject: { ...comparison, ...imaging, structure: { ...structure, source: undefined }, atoms } };
}

function chemistryOf({ document }: CommandContext, { content }: OpenModel, { structure }: Subject): Chemistry {
  const restraints = { ...content.restraints, atomWeights: new Map() };
  return { model: { ...content.prepared, structure }, restraints, settings: document.settings };
}

function tell({ document }: CommandContext, { id }: OpenModel, news: RefinementNews): void {
  void document.emit({ type: 'refinement', model: id, news });
}

/** Calls the service until it has a result, and shows the cycles as they come. */
async function watch<Result extends { readonly notes: readonly string[] }>(
  context: CommandContext,
  model: OpenModel,
  advance: (service: Service<'refinement'>, isFirst: boolean) => Promise<Stretch<Result>>,
): Promise<Result> {
  const service = new Service(context.host, 'refinement');
  try {
    for (let trace: Cycle[] = [], isFirst = true; ; isFirst = false) {
      tell(context, model, { kind: 'running', trace });
      const { cycles, result } = await advance(service, isFirst);
      context.task.signal.throwIfAborted();
      for (const note of result?.notes ?? []) context.document.say('warning', note);
      if (result) return result;
      trace = [...trace, ...cycles];
    }
  } catch (error) {
    tell(context, model, { kind: 'running' });
    throw error;
  } finally {
    service.stop();
  }
}

/** As one step of the history. */
async function adopt(
  { document, simulator }: CommandContext,
  model: OpenModel,
  label: string,
  changes: Partial<Columns>,
): Promise<void> {
  await simulator.editModel(() => {
    simulator.record(label);
    const snapshot = model.snapshot();
    const { atoms } = model.structure;
    const { positions = snapshot.positions, bFactor = atoms.bFactor, occupancy = atoms.occupancy } = changes;
    const isSame = bFactor.every((b, atom) => b === atoms.bFactor[atom] && occupancy[atom] === atoms.occupancy[atom]);
    const structure = withColumns(model.structure, { positions: positions.slice(), bFactor, occupancy });
    const prepared = isSame ? snapshot.prepared : { ...snapshot.prepared, structure };
    document.restoreModel(model, { ...snapshot, prepared, positions });
  });
}

const refine = command({
  summary:
    "Refines a model against a map by least squares. With nothing named, that is each atom's position and B-factor.",
  positional: CHOSEN,
  keywords: {
    positions: grouping(POSITION_WORDS),
    bFactors: grouping(GROUPINGS),
    occupancies: grouping(OCCUPANCY_WORDS),
    torsions: optional(choice(TORSION_KINDS)),
    torsionPenalty: optional(number('KJ/MOL/°', 0, 1e6)),
    terms: TERMS,
    weight: optional(number('FACTOR', 1e-3, 1e3)),
    similarity: optional(number('FACTOR', 0, 1e3)),
    cycles: optional(countFrom(1, 10_000)),
    minImprovement: optional(number('SHARE', 0, 1)),
    minGradient: optional(number('KJ/MOL', 0)),
    ...IMAGING,
  },
  async run(context, args) {
    const { model, open, subject } = await subjectOf(context, args);
    refuseHeldOut(open);
    const { weight, cycles, minImprovement, minGradient } = args;
    const choices = parseChoices(args, (spec) => atomsIn(context.document, model, spec));
    const request = { ...subject, ...choices, weight, cycles, minImprovement, minGradient };
    const input = { request, chemistry: chemistryOf(context, model, subject) };
    const found = await watch(context, model, (service, isFirst) =>
      service.call('model', isFirst ? input : undefined, context.task),
    );
    const { columns, ...result } = found;
    await adopt(context, model, 'refinement', columns);
    latest.set(model, result.analysis);
    tell(context, model, { kind: 'model', result });
    return report.describeRefinement(found).join('\n');
  },
});

export const REFINEMENT_COMMANDS = {
  refine,
  'refine image': command({
    summary:
      "Finds a map's magnification and overall B, and with `filter fit` its filter. The map is stretched to suit, and the model moves with it.",
    positional: CHOSEN,
    keywords: { magnification: optional(SWITCH), ...IMAGING, filter: optional(numberOr(RESOLUTION, ['fit'])) },
    async run(context, { magnification, filter, ...args }) {
      const { model, open, subject } = await subjectOf(context, args);
      refuseHeldOut(open);
      if (magnification ?? open.map.kind === 'em') checkStretchable(open);
      const { model: part } = partOf({ model, atoms: new Uint32Array() });
      const input = { ...subject, model: { ...part, structure: subject.structure }, magnification, filter };
      const result = await watch(context, model, (service, isFirst) =>
        service.call('image', isFirst ? input : undefined, context.task),
      );
      const { stretch } = result;
      if (stretch) {
        const { document, simulator } = context;
        await simulator.editModel(() => {
          simulator.record('image refinement');
          document.restoreModel(model, movedBodily(model, stretch.positions));
          stretchMap(document, open, 1 / stretch.magnification, stretch.pivot);
        });
      }
      tell(context, model, { kind: 'image', result });
      return [...report.describeImage(result), ...(stretch ? ['Save the map to keep its new voxel size.'] : [])].join(
        '\n',
      );
    },
  }),
  'refine evaluate': command({
    summary: "Gives the fit, the residual, the map's scale and the restraints' energies as refinement sees them.",
    positional: CHOSEN,
    keywords: { terms: TERMS, ...IMAGING },
    async run(context, { terms, ...args }) {
      const { model, subject } = await subjectOf(context, args);
      const request = { ...subject, terms: terms === undefined ? undefined : parseTerms(terms) };
      const input = { request, chemistry: chemistryOf(context, model, subject) };
      const lines = report.describeEvaluation(await callOnce(context, 'refinement', 'evaluate', input));
      tell(context, model, { kind: 'text', lines });
      return lines.join('\n');
    },
  }),
  'refine perturb': command({
    summary: 'Shifts a copy of the atoms ever further, to show from how far refinement would bring them back.',
    positional: CHOSEN,
    keywords: {
      displacement: optional(number('Å', 0.01, 30)),
      individual: optional(SWITCH),
      direction: optional(POINT),
      steps: optional(countFrom(1, 20)),
      repeats: optional(countFrom(1, 100)),
      seed: SEED,
      ...IMAGING,
    },
    async run(context, { displacement, individual, direction, steps, repeats, seed, ...args }) {
      if (direction && (individual || norm(direction) === 0))
        throw new UserError('A direction must have a length, and is for a shift of all the atoms together.');
      const { model, subject } = await subjectOf(context, args);
      const request = { ...subject, displacement, individual, direction, steps, repeats, seed };
      const result = await callOnce(context, 'refinement', 'perturb', request);
      tell(context, model, { kind: 'perturbation', result });
      return report.describePerturbation(result).join('\n');
    },
  }),
  'refine randomize': command({
    summary: 'Adds normal errors to positions (as an RMS shift), B-factors or occupancies.',
    positional: CHOSEN,
    keywords: {
      xyz: optional(number('Å', 0, 20)),
      bFactor: optional(number('Å²', 0, 500)),
      occupancy: optional(number('σ', 0, 1)),
      seed: SEED,
    },
    async run(context, { atoms: spec, ...errors }) {
      if (!errors.xyz && !errors.bFactor && !errors.occupancy) throw new UserError('Give xyz, bFactor or occupancy.');
      const { model, atoms } = atomsOrAll(context.document, spec);
      checkStill(context, model);
      await adopt(context, model, 'random errors', randomized(model.structure, atoms, errors));
      return `Added random errors to ${counted(atoms.filter((atom) => !model.structure.atoms.added[atom]).length, 'atom')}.`;
    },
  }),
  'refine neighbours': command({
    summary: 'Lists the residues near some atoms, with those of symmetry mates. The distance is 3.5 Å by default.',
    positional: CHOSEN,
    keywords: { distance: optional(number('Å', 0.1, 20)) },
    run(context, { atoms: spec, distance = 3.5 }) {
      const { model, atoms } = atomsOrAll(context.document, spec);
      const found = neighboursOf(model.structure, atoms, distance, context.document.symmetryOf(model));
      const lines = report.describeNeighbours(model.structure, found, distance);
      tell(context, model, { kind: 'text', lines });
      return lines.join('\n');
    },
  }),
  'refine analyse': command({
    summary: "Gives the last refinement's gradients and shifts, and its groups, torsions and hinges that changed most.",
    keywords: { model: optional(ID), top: optional(countFrom(0, 1e6)) },
    run({ document }, { model: id, top = 10 }) {
      const model = document.model(id);
      const analysis = latest.get(model);
      if (!analysis) throw new UserError(`#${model.id} has not been refined.`);
      return report.describeAnalysis(analysis, top).join('\n');
    },
  }),
};
