// Commands that pull on atoms.
import { UserError } from '../../base/errors';
import { add, pointAt } from '../../math/vec3';
import { atomLabel } from '../../model/labels';
import { Tug } from '../../simulation/tug';
import { atomsIn, findAtomsOfOneModel } from './atoms';
import { command } from './command';
import { ATOMS, count, ID, number, optional, POINT, word, type Parameter } from './parameters';

const INDEX = count('ATOM');

/** One atom, by a spec or by its index. */
const GRIP: Parameter<number | string> = {
  form: 'ATOM',
  type: 'string',
  optional: false,
  read: (text) => (/^[\d+-]/.test(text) ? INDEX : word('ATOM')).read(text),
  fault: (value) => (typeof value === 'number' ? INDEX.fault?.(value) : undefined),
};

export const STEERING_COMMANDS = {
  tug: command({
    summary:
      'Pulls atoms until released, so that the gripped one (by default the first) goes to a point or by a shift, in Å.',
    immediate: true,
    positional: { atoms: ATOMS },
    keywords: { to: optional(POINT), by: optional(POINT), grip: optional(GRIP) },
    run({ document, simulator }, { atoms: argument, to, by, grip: named }) {
      const run = simulator.running();
      const { simulation } = run.loop;
      const { construct } = simulation;
      const { model, atoms } = findAtomsOfOneModel(document, argument);
      const { structure } = model;
      const mobile = model === run.model ? atoms.filter((atom) => construct.isMobile(atom)) : new Uint32Array(0);
      if (mobile.length === 0) {
        throw new UserError(
          `${atomLabel(structure, atoms[0])} does not move in this simulation. Start one that includes it.`,
        );
      }
      const held = new Set(model.content.restraints.held);
      if (mobile.every((atom) => held.has(atom)))
        throw new UserError(`${atomLabel(structure, mobile[0])} is fixed. Free it first.`);
      const pulled = construct.handles(mobile);
      const candidates = typeof named === 'string' ? Array.from(atomsIn(document, model, named)) : [named];
      const asked = candidates.find((atom) => atom !== undefined && mobile.includes(atom)) ?? candidates[0];
      if (asked !== undefined && !atoms.includes(asked))
        throw new UserError(`Atom ${named} is not one of those to pull.`);
      // A hydrogen is gripped by its carbon, but an atom that rides on a bead by itself.
      const standIn = simulation.preset === 'coarse' ? mobile[0] : pulled[0];
      const grip =
        asked !== undefined && mobile.includes(asked)
          ? asked
          : (mobile.find((atom) => pulled.includes(atom)) ?? standIn);
      const target = to ?? (by && add(pointAt(structure.positions, grip), by));
      if (!target || (to && by)) throw new UserError('Say where to pull: give either to X,Y,Z or by X,Y,Z.');

      const { tug } = simulation;
      if (
        tug?.grip === grip &&
        tug.atoms.length === pulled.length &&
        tug.atoms.every((atom, k) => atom === pulled[k])
      ) {
        tug.target = target;
      } else {
        simulator.record('tug');
        simulation.tug = new Tug(construct, pulled, grip, target);
      }
      void document.emit({ type: 'tug', pull: { id: model.id, atom: grip, target } });
    },
  }),
  'tug release': command({
    summary: 'Lets go.',
    immediate: true,
    run: ({ simulator }) => simulator.release(),
  }),
  weight: command({
    summary: 'Sets how strongly some atoms feel a map, or all open maps: 1 is as usual, and 0 not at all.',
    positional: { atoms: ATOMS, factor: number('FACTOR', 0, 20) },
    keywords: { map: optional(ID) },
    run({ document, simulator }, { atoms: argument, factor, map }) {
      const { model, atoms } = findAtomsOfOneModel(document, argument);
      const maps = map === undefined ? document.maps : [document.map(map)];
      if (maps.length === 0) throw new UserError('No map is open.');
      simulator.record('weight');
      const { restraints } = model.content;
      const atomWeights = new Map(restraints.atomWeights);
      for (const { opened: density } of maps) {
        const weights = atomWeights.get(density)?.slice() ?? new Float32Array(model.structure.atoms.count).fill(1);
        for (const atom of atoms) weights[atom] = factor;
        atomWeights.set(density, weights);
      }
      model.content = { ...model.content, restraints: { ...restraints, atomWeights } };
    },
  }),
};
