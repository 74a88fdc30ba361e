// Commands that list, change, group and remove restraints.
import { fileError, UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { chooseRows, countRows } from '../../restraints/choose';
import { describeRestraint } from '../../restraints/describe';
import { changeRestraints, removeRestraints, switchRestraints } from '../../restraints/edit';
import { collect, makeGroup, quotaText, ungroup, withQuota } from '../../restraints/groups';
import { KIND_NAMES, KINDS, parametersOf, type Kind, type ParameterOf } from '../../restraints/kinds';
import { survey, worstFirst } from '../../restraints/survey';
import { setRestraints } from '../restrain';
import { openRestraints } from '../restraint-files';
import { command, type Arguments, type Command } from './command';
import { count, ID, number, optional, POINT, SWITCH, word, type Parameter } from './parameters';
import { chosenRestraints, LENGTH, QUOTA, WHERE, WHICH } from './restraint-arguments';

type Chosen = Arguments<typeof WHERE & typeof WHICH>;

const ADJUSTABLE = [
  ...new Set(KIND_NAMES.flatMap((kind) => parametersOf(kind).map(([name]) => name))),
] as ParameterOf<Kind>[];
const ADJUSTMENTS = Object.fromEntries(ADJUSTABLE.map((name) => [name, optional(number('N'))])) as Record<
  ParameterOf<Kind>,
  Parameter<number, true>
>;

function changing(summary: string, label: string, done: string, change: typeof removeRestraints): Command<Chosen> {
  return command({
    summary,
    positional: WHERE,
    keywords: WHICH,
    run(context, args) {
      const { model, rows } = chosenRestraints(context.document, args);
      setRestraints(context, model, label, change(model.content.restraints, rows));
      return `${done} ${counted(countRows(rows), 'restraint')}.`;
    },
  });
}

export const RESTRAINT_COMMANDS = {
  'restrain open': command({
    summary: 'Opens restraints as `open` does, with choices for a list of distances that leaves things unsaid.',
    positional: { file: word('FILE') },
    keywords: {
      active: optional(QUOTA),
      upper: optional(LENGTH),
      atom: optional(word('NAME')),
      chain: optional(word('ID')),
      model: optional(ID),
    },
    async run(context, { file: name, ...options }) {
      const file = await context.host.findFile(name);
      if (!file)
        throw fileError(name, context.host.interactive ? 'drop it on the page first.' : 'there is no such file.');
      return openRestraints(context, file, name, options);
    },
  }),
  'restrain list': command({
    summary: 'Lists restraints, the most violated first: all, or those on some atoms, of a kind, in a set or with ids.',
    positional: WHERE,
    keywords: { ...WHICH, limit: optional(count('N')) },
    run({ document }, { limit = 20, ...args }) {
      const { model, rows } = chosenRestraints(document, args);
      const { restraints } = model.content;
      const readings = survey(restraints, model.structure.positions, document.settings.restraintMaxForce);
      const { worst, counts } = worstFirst(readings, rows, limit);
      const lines = worst.map(({ kind, row }) => {
        const table = restraints.tables[kind];
        const { atoms, reading, violation, state } = describeRestraint(
          model.content.prepared,
          kind,
          table,
          row,
          readings,
        );
        const { id, set } = table;
        const facts = [
          reading,
          `off by ${violation}`,
          state !== 'acting' && (state === 'off' ? 'switched off' : state),
        ];
        return `${id[row]}. ${KINDS[kind].label} ${atoms}: ${facts.filter(Boolean).join(', ')} (${restraints.sets[set[row]]})`;
      });
      const tally = `${counts.violated} violated, ${counts.inactive} inactive, ${counts.off} off`;
      return [`${counted(countRows(rows), 'restraint')}: ${tally}.`, ...lines].join('\n');
    },
  }),
  'restrain adjust': command({
    summary: 'Sets parameters of the restraints chosen as for `restrain list`, or makes them `stronger` by a factor.',
    positional: WHERE,
    keywords: { ...WHICH, stronger: optional(number('FACTOR', 0, 1000)), ...ADJUSTMENTS },
    run(context, { stronger, ...args }) {
      const { model, rows } = chosenRestraints(context.document, args);
      const given = ADJUSTABLE.filter((name) => args[name] !== undefined);
      if (given.length === 0 && stronger === undefined)
        throw new UserError('Say what to change, as in `stiffness 20`.');
      const specs = [...rows.keys()].flatMap(parametersOf);
      for (const name of given) {
        // An angle must never be taken for a length.
        const units = new Set(specs.filter(([each]) => each === name).map(([, { unit }]) => unit));
        if (units.size === 0) throw new UserError(`None of those restraints has a ${name}.`);
        if (units.size > 1)
          throw new UserError(`${name} is in ${[...units].join(' and in ')} among those restraints. Name a kind.`);
      }
      const scaled = stronger === undefined ? undefined : (value: number): number => stronger * value;
      const changes = {
        ...{ stiffness: scaled, strength: scaled, scale: scaled, asymptote: scaled },
        ...Object.fromEntries(given.map((name) => [name, args[name]])),
      };
      const changed = new Map(
        [...rows].filter(([kind]) => scaled ?? given.some((name) => name in KINDS[kind].parameters)),
      );
      setRestraints(
        context,
        model,
        'change of restraints',
        changeRestraints(model.content.restraints, changed, changes),
      );
      return `Changed ${counted(countRows(changed), 'restraint')}.`;
    },
  }),
  'restrain move': command({
    summary: "Moves a pin's target to a point. With `continuing`, undo takes it back together with the move before it.",
    immediate: true,
    positional: { id: count('PIN'), to: POINT },
    keywords: { model: optional(ID), continuing: optional(SWITCH) },
    run(context, { id, to: [x, y, z], model: modelId, continuing }) {
      const model = context.document.model(modelId);
      const rows = chooseRows(model.content.restraints, { kinds: ['pin'], ids: new Set([id]) });
      if (rows.size === 0) throw new UserError(`${model.name} has no pin ${id}.`);
      const [label, restraints] = ['move of a pin', changeRestraints(model.content.restraints, rows, { x, y, z })];
      const { nextUndo, nextRedo } = context.document.history;
      if (continuing && nextUndo?.label === label && !nextRedo) model.content = { ...model.content, restraints };
      else setRestraints(context, model, label, restraints);
    },
  }),
  'restrain off': changing('Switches restraints off, and keeps them.', 'switching off', 'Switched off', (all, rows) =>
    switchRestraints(all, rows, false),
  ),
  'restrain on': changing('Switches restraints on again.', 'switching on', 'Switched on', (all, rows) =>
    switchRestraints(all, rows, true),
  ),
  'restrain release': changing(
    'Removes restraints, chosen as for `restrain list`.',
    'release',
    'Removed',
    removeRestraints,
  ),
  'restrain group': command({
    summary: 'Makes restraints a group, in which only those lowest in energy act: by default, one.',
    positional: WHERE,
    keywords: { ...WHICH, active: optional(QUOTA) },
    run(context, { active = { count: 1 }, ...args }) {
      const { model, rows } = chosenRestraints(context.document, args);
      setRestraints(context, model, 'group', makeGroup(model.content.restraints, rows, active));
      return `Grouped ${counted(countRows(rows), 'restraint')}, with ${quotaText(active)} active.`;
    },
  }),
  'restrain collection': command({
    summary:
      'Puts restraints, or the groups that they are in, into a collection where only those lowest in energy act.',
    positional: { name: word('NAME'), active: QUOTA, ...WHERE },
    keywords: WHICH,
    run(context, { name, active, ...args }) {
      const { model, rows } = chosenRestraints(context.document, args);
      setRestraints(context, model, 'collection', collect(model.content.restraints, rows, name, active));
      return `Put ${counted(countRows(rows), 'restraint')} in '${name}', with ${quotaText(active)} active.`;
    },
  }),
  'restrain active': command({
    summary: "Changes how many of a collection's members act.",
    positional: { name: word('COLLECTION'), active: QUOTA },
    keywords: { model: optional(ID) },
    run(context, { name, active, model: id }) {
      const model = context.document.model(id);
      setRestraints(context, model, 'change of a collection', withQuota(model.content.restraints, name, active));
    },
  }),
  'restrain ungroup': changing(
    'Takes restraints out of their groups and collections, so that they always act.',
    'ungrouping',
    'Ungrouped',
    ungroup,
  ),
};
