// The command that steers a whole model into a map while the user watches.
import { UserError } from '../../base/errors';
import { ANGSTROMS_PER_NM } from '../../base/units';
import { counted } from '../../base/words';
import { refuseDifference } from '../../density/grid';
import { makeGuide } from '../../fitting/steered/guide';
import type { Watcher } from '../../fitting/steered/projector';
import type { SteeredSettings } from '../../fitting/steered/settings';
import { SteeredFit } from '../../fitting/steered/steered-fit';
import { USUAL_STEERING } from '../../fitting/steered/usual';
import { gatherPoints } from '../../math/vec3';
import { HYDROGEN } from '../../model/elements';
import { indicesWhere } from '../../model/masks';
import { findAtomsOfOneModel } from './atoms';
import { command, type Arguments, type CommandContext } from './command';
import { refuseHeldOut } from './map-arguments';
import { ATOMS, countFrom, ID, number, optional, SWITCH } from './parameters';

const KEYWORDS = {
  map: optional(ID),
  iterations: optional(countFrom(1, 100_000)),
  steps: optional(countFrom(1, 1_000_000)),
  pull: optional(number('KJ/MOL/Å', 0, 1000)),
  endPull: optional(number('KJ/MOL/Å', 0, 1000)),
  gradientSteps: optional(countFrom(1, 1000)),
  stepSize: optional(number('Å', 0.01, 10)),
  box: optional(countFrom(4, 1024)),
  bFactors: optional(SWITCH),
};

function settingsOf(args: Arguments<typeof KEYWORDS>, { document }: CommandContext): Omit<SteeredSettings, 'bias'> {
  const { backend, seed } = document.settings;
  return {
    iterations: args.iterations ?? USUAL_STEERING.iterations,
    dynamicsSteps: args.steps ?? USUAL_STEERING.dynamicsSteps,
    gradientSteps: args.gradientSteps ?? USUAL_STEERING.gradientSteps,
    stepSize: args.stepSize ?? USUAL_STEERING.stepSize,
    fittingBox: args.box ?? USUAL_STEERING.fittingBox,
    alignmentBox: 32,
    usesBFactors: args.bFactors ?? false,
    planesAtOnce: 1024,
    atomBatches: 1,
    solvent: 'none',
    cutoff: 1,
    rigidBonds: true,
    temperature: 300,
    friction: 1,
    timeStep: 0.002,
    backend,
    seed,
  };
}

export const STEERED_FIT_COMMANDS = {
  'fit steered': command({
    summary:
      'Fits a whole model by gradient steps on its cross-correlation with a map, which alternate with dynamics at 300 K in vacuum. The atoms given, or else all heavy atoms, are steered.',
    positional: { atoms: optional(ATOMS) },
    keywords: KEYWORDS,
    async run(context, args) {
      const { document, simulator, host, task } = context;
      if (simulator.current) throw new UserError('Stop the simulation first. A steered fit runs dynamics of its own.');
      const given = args.atoms === undefined ? undefined : findAtomsOfOneModel(document, args.atoms);
      const model = given?.model ?? document.model();
      const open = args.map === undefined ? document.maps.find(({ weight }) => weight > 0) : document.map(args.map);
      if (!open) throw new UserError('No map pulls on the model. Open one, or name one with map #ID.');
      const map = open.pulling ?? open.map;
      refuseHeldOut(open);
      refuseDifference(map);
      if (map.grid.periodic)
        throw new UserError(`${map.name} is a crystal's map, and a steered fit needs a cryo-EM box.`);
      const { prepared, restraints } = model.content;
      const { atoms, positions } = model.structure;
      const selected = given?.atoms ?? indicesWhere(atoms.count, (atom) => atoms.element[atom] !== HYDROGEN);
      if (Object.values(restraints.tables).some(({ on }) => on.includes(1)) || restraints.held.length > 0)
        document.say('warning', 'Restraints and held atoms do not act in a steered fit.');

      task.report('Preparing the map');
      const usual = settingsOf(args, context);
      const guide = await makeGuide(prepared, selected, map, usual);
      const { pull = USUAL_STEERING.pull, endPull = pull } = args;
      const [start, end] = [pull, endPull].map((force) => force * ANGSTROMS_PER_NM * guide.atoms.length);
      const settings: SteeredSettings = { ...usual, bias: [start, end] };
      const reference = { atoms: guide.atoms, positions: gatherPoints(positions, guide.atoms) };
      let drawn: void | Promise<void>;
      const watcher: Watcher = {
        ...task,
        note: ({ level, text }) => document.say(level, text),
        async show(particles) {
          await drawn;
          fit.construct.writePositions(particles);
          const moving = fit.construct.movingAtoms;
          const shown = Float32Array.from(gatherPoints(positions, moving));
          drawn = document.emit({ type: 'positions', id: model.id, atoms: moving, positions: shown });
        },
      };
      const job = { model: prepared, restraints, guide, reference, settings };
      const fit = await SteeredFit.create(job, host.engines, watcher);
      const [undone, unmoved] = [simulator.snapshot(), model.snapshot()];
      const before = fit.correlationAt(fit.construct.system.positions);
      try {
        let state = await fit.start();
        for (let iteration = 1; iteration <= settings.iterations; iteration++)
          state = await fit.iterate(state, iteration);
        const after = await fit.finish(state);
        document.history.record('steered fit', undone);
        if (after < before) document.say('warning', 'The model fitted the map better before. Undo takes the fit back.');
        const done = `Steered ${counted(guide.atoms.length, 'atom')} into ${map.name}`;
        return `${done}: cross-correlation ${before.toFixed(3)} → ${after.toFixed(3)}.`;
      } catch (error) {
        document.restoreModel(model, unmoved);
        throw error;
      }
    },
  }),
};
