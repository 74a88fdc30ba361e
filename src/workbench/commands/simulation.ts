// Commands that start, pace and stop a simulation.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { residuesOf } from '../../model/masks';
import { allResidues } from '../../simulation/region';
import {
  allowedValues,
  SETTING_NAMES,
  SETTINGS,
  withSetting,
  type SettingName,
  type Settings,
} from '../../simulation/settings';
import { findAtomsOfOneModel } from './atoms';
import { command } from './command';
import { ATOMS, choice, count, countFrom, optional, SWITCH, word } from './parameters';

const BATCHES = optional(countFrom(1, 1e9));

function describeSetting(settings: Settings, name: SettingName): string {
  return `${name} is ${settings[name]} (${allowedValues(SETTINGS[name])}). ${SETTINGS[name].help}`;
}

export const SIMULATION_COMMANDS = {
  'sim start': command({
    summary: 'Simulates some atoms and their surroundings: by default the selection, or else the whole active model.',
    positional: { atoms: optional(ATOMS) },
    async run({ document, simulator, host, task }, { atoms }) {
      if (simulator.current) throw new UserError('A simulation is running already. Stop it first.');
      const wanted = atoms ?? (document.models.some(({ selected }) => selected.length > 0) ? 'sel' : undefined);
      const found = wanted === undefined ? undefined : findAtomsOfOneModel(document, wanted);
      const model = found?.model ?? document.model();
      await simulator.start(
        model,
        found ? residuesOf(model.structure, found.atoms) : allResidues(model.content.prepared),
        task,
      );
      const { loop } = simulator.running();
      if (!host.interactive) await loop.runSteps(0, task);
      const { mobileAtoms, fixedAtoms, backend, preset } = loop.status();
      const where = `on ${backend.backend} (${backend.detail})`;
      if (preset === 'coarse')
        return `Simulating ${counted(mobileAtoms, 'mobile atom')} as one bead a residue, ${where}.`;
      const atomCounts = `${counted(mobileAtoms, 'mobile atom')} and ${fixedAtoms.toLocaleString('en-US')} fixed`;
      return `Simulating ${atomCounts} ${where}, at ${preset} fidelity.`;
    },
  }),
  'sim pause': command({
    summary: 'Pauses the simulation.',
    run: ({ simulator }) => simulator.running().loop.pause(),
  }),
  'sim resume': command({
    summary: 'Carries on after a pause.',
    run: ({ simulator }) => simulator.running().loop.resume(),
  }),
  'sim minimize': command({
    summary:
      'Minimises once, or for so many evaluations under any tug. With `only`, switches between minimising alone and dynamics.',
    keywords: { only: optional(SWITCH), evaluations: optional(count('N')), batches: BATCHES },
    async run({ simulator, task }, { only, evaluations, batches }) {
      if (batches && evaluations === undefined) throw new UserError('Say how many evaluations the batches share.');
      const { loop } = simulator.running();
      if (only !== undefined) loop.minimizeOnly = only;
      if (evaluations !== undefined) await loop.runMinimizer(evaluations, task, batches);
      else if (only === undefined) await loop.minimizeFully(task);
    },
  }),
  'sim steps': command({
    summary:
      'Runs this many steps of dynamics, and returns when they are done. A tug advances once a batch, so more batches pull faster.',
    positional: { count: count('N') },
    keywords: { batches: BATCHES },
    async run({ simulator, task }, { count: steps, batches }) {
      const { loop } = simulator.running();
      loop.simulation.trouble = undefined;
      await loop.runSteps(steps, task, batches);
    },
  }),
  'sim status': command({
    summary: 'Says how far the simulation has got, and how often it has had to recover from instability.',
    run({ simulator }) {
      const { steps, time, temperature, recoveries, maps } = simulator.running().loop.simulation;
      const fit = maps.fit();
      const parts = [
        `${counted(steps, 'step')} (${time.toFixed(2)} ps)`,
        temperature !== undefined && `${temperature.toFixed(1)} K`,
        fit !== undefined && `fit ${fit.toFixed(2)} σ`,
        `${recoveries} ${recoveries === 1 ? 'recovery' : 'recoveries'}`,
      ];
      return `${parts.filter(Boolean).join(', ')}.`;
    },
  }),
  'sim stop': command({
    summary: 'Stops the simulation, keeping the model as it is (minimised), or as at the last checkpoint or the start.',
    positional: { keep: optional(choice(['current', 'checkpoint', 'start'])) },
    async run({ simulator, task }, { keep = 'current' }) {
      const { start, checkpoint } = simulator.running();
      await simulator.stop(task, { current: undefined, checkpoint: checkpoint?.snapshot ?? start, start }[keep]);
      if (keep === 'current') return 'Stopped, keeping the minimised model.';
      return `Stopped, and went back to ${keep === 'checkpoint' && checkpoint ? `'${checkpoint.name}'` : 'the start'}.`;
    },
  }),
  set: command({
    summary: "Changes a simulation setting, or resets it with the value 'default'. With no value, shows it.",
    positional: {
      name: optional(choice(SETTING_NAMES, 'NAME')),
      value: optional({ ...word('VALUE'), type: 'string | number | boolean' }),
    },
    run({ document }, { name, value }) {
      if (name !== undefined && value !== undefined)
        return void (document.settings = withSetting(document.settings, name, value));
      return (name ? [name] : SETTING_NAMES).map((each) => describeSetting(document.settings, each)).join('\n');
    },
  }),
};
