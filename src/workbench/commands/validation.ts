// Commands that score a model, compare its states and write reports.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { refuseDifference } from '../../density/grid';
import type { Assessment } from '../../validation/assessment';
import { makeReport, reportWriter, withCrystal } from '../../validation/report';
import { figureLines } from '../../validation/report-figures';
import { MARK_KINDS } from '../events/validation';
import type { ModelSnapshot, OpenModel } from '../open-model';
import { ghostOf, separation } from '../validation/states';
import { command, type CommandContext } from './command';
import { settleMaps } from './map-arguments';
import { choice, ID, optional, SWITCH, word } from './parameters';
import { validateAll } from './problems';

/** A checkpoint's name comes before the words for other states. */
async function findState(context: CommandContext, model: OpenModel, name: string): Promise<ModelSnapshot> {
  const { simulator, followers, task } = context;
  const checkpoint = model.checkpoints.find((each) => each.name === name);
  if (checkpoint) return checkpoint.snapshot;
  const key = name.toLowerCase();
  if (key === 'now') return simulator.withSettled(model, task, () => model.snapshot());
  const found = key === 'opened' ? followers.validation.opened(model) : key === 'start' && simulator.running().start;
  if (found) return found;
  throw new UserError(`${model.name} has no checkpoint named '${name}'. Name one, or say opened, start or now.`);
}

async function assessState(context: CommandContext, model: OpenModel, snapshot: ModelSnapshot): Promise<Assessment> {
  const { followers, task } = context;
  const assessment = await followers.validation.assess(model, snapshot, task);
  return withCrystal(snapshot.prepared.structure, assessment, await followers.crystal.score(model, snapshot, task));
}

const MARK_SWITCHES = {
  backbone: optional(SWITCH),
  rotamers: optional(SWITCH),
  peptides: optional(SWITCH),
  clashes: optional(SWITCH),
  strain: optional(SWITCH),
};

export const VALIDATION_COMMANDS = {
  validate: command({
    summary: 'Scores the active model, minimised if it is being simulated. A map that is named is used from then on.',
    keywords: { map: optional(ID) },
    async run(context, { map }) {
      const { document, followers } = context;
      const chosen = map === undefined ? undefined : document.map(map);
      if (chosen) refuseDifference(chosen.map);
      followers.validation.chosenMap = chosen ?? followers.validation.chosenMap;
      const { assessment, subject } = await validateAll(context);
      const { summary } = assessment;
      const problems = counted(subject.board.problems.length, 'problem');
      const against = summary.fit ? ` against ${summary.fit.map}` : '';
      return [`${subject.model.name}${against}: ${problems}.`, ...figureLines(summary), ...summary.notes].join('\n');
    },
  }),
  'validate cancel': command({
    summary: 'Stops the scoring of the whole model, which then waits for `validate`.',
    immediate: true,
    run({ followers }) {
      if (!followers.validation.cancel()) throw new UserError('No validation is under way.');
    },
  }),
  'validate live': command({
    summary: 'Switches the scoring of residues while a simulation moves them.',
    immediate: true,
    positional: { live: SWITCH },
    run({ followers: { validation } }, { live }) {
      validation.options = { ...validation.options, live };
    },
  }),
  'validate marks': command({
    summary: 'Shows or hides the marks on the model: all of them, or by kind.',
    immediate: true,
    positional: { all: optional(SWITCH) },
    keywords: MARK_SWITCHES,
    run({ followers: { validation } }, { all, ...kinds }) {
      const marks = { ...validation.options.marks };
      for (const kind of MARK_KINDS) marks[kind] = kinds[kind] ?? all ?? marks[kind];
      validation.options = { ...validation.options, marks };
      if (all !== undefined || Object.keys(kinds).length > 0) return undefined;
      return `Marks shown: ${MARK_KINDS.filter((kind) => marks[kind]).join(', ') || 'none'}.`;
    },
  }),
  'validate compare': command({
    summary:
      'Compares two states of the active model by their figures, and shows them as ghosts. Each is a checkpoint, opened, start (of this simulation) or now, which is the default for the second.',
    positional: { from: word('STATE'), to: optional(word('STATE')) },
    async run(context, { from, to = 'now' }) {
      const { document } = context;
      const model = document.model();
      await settleMaps(context);
      const states = [await findState(context, model, from), await findState(context, model, to)] as const;
      const summaries = [
        (await assessState(context, model, states[0])).summary,
        (await assessState(context, model, states[1])).summary,
      ] as const;
      const names = [from, to] as const;
      const { rmsd, furthest } = separation(...states);
      const isPast = (name: string): boolean =>
        name.toLowerCase() !== 'now' || model.checkpoints.some((each) => each.name === name);
      const ghosts = names.flatMap((name, k) => (isPast(name) ? ghostOf(name, states[k]) : []));
      void document.emit({ type: 'states-compared', id: model.id, comparison: { names, summaries, rmsd, furthest } });
      void document.emit({ type: 'ghosts', id: model.id, ghosts });
      const most = furthest ? `, and ${furthest.label} by ${furthest.distance.toFixed(2)} Å` : '';
      const heading = `From '${from}' to '${to}', heavy atoms moved by ${rmsd.toFixed(2)} Å RMS${most}.`;
      return [heading, ...figureLines(...summaries)].join('\n');
    },
  }),
  'validate ghost': command({
    summary: 'Shows a state of the active model as a ghost. With no state, takes the ghosts away.',
    positional: { state: optional(word('STATE')) },
    async run(context, { state }) {
      const model = context.document.model();
      const ghosts = state === undefined ? [] : [ghostOf(state, await findState(context, model, state))];
      void context.document.emit({ type: 'ghosts', id: model.id, ghosts });
    },
  }),
  'validate save': command({
    summary: 'Scores the active model and saves a report (.html), everything as data (.json), or one table (.csv).',
    positional: { file: word('FILE') },
    keywords: { table: optional(choice(['residues', 'problems'])) },
    async run(context, { file, table }) {
      const write = reportWriter(file, table);
      const { subject, snapshot, assessment } = await validateAll(context);
      const { name } = subject.model;
      const structure = { ...snapshot.prepared.structure, positions: snapshot.positions };
      await context.host.saveFile(file, await write(makeReport(name, structure, assessment)));
      return `Saved the validation of ${name} as ${file}.`;
    },
  }),
};
