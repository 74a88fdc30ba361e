// The flexible fit, run in the workbench's own simulation so that the user can watch and tug.
import { UserError } from '../../base/errors';
import { flexibleFit } from '../../fitting/flexible-fit';
import { withBFactors } from '../../fitting/flexible/b-factors';
import type { Ask } from '../../fitting/flexible/examiner';
import { rChange } from '../../fitting/flexible/r-change';
import { describeFit } from '../../fitting/flexible/report';
import type { Rig } from '../../fitting/flexible/rig';
import { residuesOf } from '../../model/masks';
import type { Document, OpenMap } from '../document';
import type { OpenModel } from '../open-model';
import { Service } from '../services/service';
import { atomsOrAll } from './atoms';
import { command, type CommandContext } from './command';
import { focusOn } from './display';
import { mapFor, refuseHeldOut, RESOLUTION } from './map-arguments';
import { movedBodily } from './move-bodily';
import { ATOMS, ID, optional, SWITCH } from './parameters';

/** For each fit under way, what asks it to finish early. */
const hurries = new WeakMap<Document, AbortController>();

async function workbenchRig(
  { document, simulator, task }: CommandContext,
  model: OpenModel,
  residues: Uint32Array,
  { opened, map: shown, pulling: map = shown }: OpenMap,
  service: Service<'fitting'>,
): Promise<Rig> {
  const { prepared, choices, positions: start } = model.snapshot();
  const symmetry = document.symmetryOf(model);
  const still = { ...prepared, structure: { ...prepared.structure, positions: start, source: undefined } };
  await service.call('open', { model: still, map, residues, symmetry, dictionaries: choices.dictionaries }, task);
  return {
    model: prepared,
    start,
    residues,
    // The user can move a pin meanwhile.
    get own() {
      const { restraints } = model.content;
      return { settings: document.settings, restraints, maps: [{ map, opened, weight: 1 }], symmetry };
    },
    ask: ((question, input, asking) => service.call('ask', { question, input }, asking)) as Ask,
    hurry: hurries.get(document)?.signal,
    place(positions) {
      document.restoreModel(model, movedBodily(model, positions));
      focusOn(document, [positions]);
    },
    simulate: (conditions) => simulator.direct(model, residues, conditions),
    reached: ({ stages }) => void document.emit({ type: 'fitting', fit: { model: model.id, stages } }),
  };
}

export const FITTING_COMMANDS = {
  fit: command({
    summary:
      'Fits the active model, or only some residues, flexibly to a map. You can tug meanwhile. Undo takes it all back.',
    positional: { atoms: optional(ATOMS) },
    keywords: {
      map: optional(ID),
      resolution: optional(RESOLUTION),
      dock: optional(SWITCH),
      coarse: optional(SWITCH),
      bFactors: optional(SWITCH),
    },
    async run(context, { atoms: argument, map: id, ...options }) {
      const { document, simulator, followers, host, task } = context;
      if (simulator.current) throw new UserError('A simulation is running. Stop it first.');
      const { model, atoms } = atomsOrAll(document, argument);
      const residues = residuesOf(model.structure, atoms);
      if (options.dock && residues.length < model.structure.residues.count)
        throw new UserError('With dock, the fit moves the whole model. Place these atoms first, then fit them.');
      const map = mapFor(document, id);
      refuseHeldOut(map);
      const [undone, given] = [simulator.snapshot(), model.snapshot()];
      const service = new Service(host, 'fitting');
      hurries.set(document, new AbortController());
      document.activate(model);
      document.publish();
      void document.emit({ type: 'fitting', fit: { model: model.id, stages: [] } });
      try {
        task.report('Starting the fit');
        const score = await followers.crystal.score(model, given, task);
        const rig = await workbenchRig(context, model, residues, map, service);
        const { report, bFactor } = await flexibleFit(rig, options, task).finally(() => simulator.endDirected());
        task.signal.throwIfAborted();
        const { prepared } = given;
        const structure = withBFactors(prepared.structure, bFactor);
        if (bFactor) document.restoreModel(model, { ...model.snapshot(), prepared: { ...prepared, structure } });
        const { lines, warnings } = rChange(score, await followers.crystal.score(model, model.snapshot(), task));
        document.history.record('fit', undone);
        void document.emit({ type: 'fitting', fit: { model: model.id, stages: report.stages, report } });
        for (const { level, text } of [...report.notes, ...warnings]) document.say(level, text);
        return [...describeFit(report), ...lines].join(' ');
      } catch (error) {
        document.restoreModel(model, given);
        void document.emit({ type: 'fitting' });
        throw error;
      } finally {
        hurries.delete(document);
        service.stop();
      }
    },
  }),
  'fit stop': command({
    summary: 'Has a fit that is under way go straight to its last minimisation, and keep what it has reached.',
    immediate: true,
    run({ document }) {
      const hurry = hurries.get(document);
      if (!hurry) throw new UserError('No fit is under way.');
      hurry.abort();
    },
  }),
};
