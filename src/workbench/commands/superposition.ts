// Commands that compare two models, and move one onto the other.
import { UserError } from '../../base/errors';
import { IMPACT_METHODS } from '../../fitting/superposition/measures';
import { describeSuperposition, residueTable } from '../../fitting/superposition/report';
import type { Method } from '../../fitting/superposition/superposition';
import { ATOM_SETS } from '../../model/pairing';
import { currentComparison, keepComparison } from '../comparisons';
import type { AtomsArgument } from '../protocol';
import { callOnce } from '../services/service';
import { atomsIn, atomsOrAll } from './atoms';
import { command, type Arguments, type CommandContext } from './command';
import { focusOnAll } from './display';
import { findPartner, PAIRING, partOf } from './model-pairs';
import { checkStill, moveBodily } from './move-bodily';
import { ATOMS, choice, count, ID, number, optional, SWITCH, word } from './parameters';

const MOVING = { moving: optional(ATOMS) };
const FITTING = { ...PAIRING, using: optional(choice(ATOM_SETS)) };

/** `method` is given a way to find atoms of the moving model. */
async function superposing(
  context: CommandContext,
  { moving, to, pair, chains, using }: Arguments<typeof MOVING & typeof FITTING>,
  methodFor: (find: (atoms: AtomsArgument) => Uint32Array) => Method,
): Promise<string> {
  const { document, simulator, task } = context;
  const own = atomsOrAll(document, moving);
  const other = findPartner(document, own.model, to);
  const { model } = own;
  const method = methodFor((atoms) => atomsIn(document, model, atoms));
  const moves = method.kind !== 'compare';
  if (moves) checkStill(context, model);
  if (moves && other.model === model)
    throw new UserError('A model cannot be moved onto itself. Open it a second time.');
  const simulated = simulator.current?.model === other.model ? other.model : model;
  const parts = await simulator.withSettled(simulated, task, () => ({ moving: partOf(own), target: partOf(other) }));
  const request = { ...parts, method, rule: pair, chains, using };
  const found = await callOnce(context, 'comparison', 'superpose', request);
  task.signal.throwIfAborted();
  const { positions, ...result } = found;
  if (moves && result.count !== 0) {
    await moveBodily(context, model, positions, 'superposition');
    if (method.kind !== 'flips' && !simulator.current) focusOnAll(document);
  }
  const described = [
    moves && result.count !== 0 ? positions : request.moving.model.structure.positions,
    request.target.model.structure.positions,
  ];
  keepComparison(document, model, { target: other.model, result, positions: described });
  for (const warning of result.warnings) document.say('warning', warning);
  return describeSuperposition(model.structure, found).join('\n');
}

export const SUPERPOSITION_COMMANDS = {
  compare: command({
    summary: 'Compares two models where they are: positions, φ and ψ, B and U.',
    positional: MOVING,
    keywords: FITTING,
    run: (context, args) => superposing(context, args, () => ({ kind: 'compare' })),
  }),
  'compare save': command({
    summary: 'Saves the last comparison or superposition as CSV, with a row for each residue.',
    positional: { file: word('FILE') },
    keywords: { model: optional(ID) },
    async run({ document, host }, { file, model: id }) {
      if (!/\.csv$/i.test(file)) throw new UserError(`The table is CSV, so ${file} should end in .csv.`);
      const { model, result } = currentComparison(document, id);
      await host.saveFile(file, new TextEncoder().encode(residueTable(model.structure, result)));
      return `Saved the comparison as ${file}.`;
    },
  }),
  superpose: command({
    summary: 'Overlays a model on another by the atoms named. All of it moves, or only the atoms after `move`.',
    positional: MOVING,
    keywords: { ...FITTING, move: optional(ATOMS) },
    run: (context, { move, ...args }) =>
      superposing(context, args, (find) => ({ kind: 'overlay', move: move === undefined ? undefined : find(move) })),
  }),
  'superpose groups': command({
    summary: 'Overlays rigid groups one by one: domains that it finds, chains, or specs such as ":1-90; :91-150".',
    positional: MOVING,
    keywords: {
      ...FITTING,
      by: optional({ ...word('domains|chains|"ATOMS; ATOMS"'), choices: ['domains', 'chains'] }),
    },
    run: (context, { by = 'domains', ...args }) =>
      superposing(context, args, (find) => {
        const named = (['domains', 'chains'] as const).find((name) => name === by.toLowerCase());
        const specs = by.split(';').filter((spec) => spec.trim() !== '');
        return { kind: 'groups', groups: named ?? specs.map((spec) => find(spec.trim())) };
      }),
  }),
  'superpose torsions': command({
    summary: 'Bends a model onto another by turning as few torsions as will do, and lists the hinges.',
    positional: MOVING,
    keywords: {
      ...FITTING,
      penalty: optional(number('Å²/°', 0, 1000)),
      within: optional(ATOMS),
      top: optional({
        ...count('N'),
        fault: (value) => (Number.isSafeInteger(value) && value > 0 ? undefined : 'a whole number above 0'),
      }),
      threshold: optional(number('DEGREES', 0, 180)),
      gap: optional(count('N')),
      impact: optional(choice(IMPACT_METHODS)),
    },
    run: (context, { penalty, within, top, threshold, gap, impact, ...args }) =>
      superposing(context, args, (find) => {
        return {
          kind: 'torsions',
          penalty,
          top,
          threshold,
          gap,
          impact,
          within: within === undefined ? undefined : find(within),
        };
      }),
  }),
  'superpose flips': command({
    summary: 'Turns over flat side chains to match the target. With polar false, Asn, Gln and His are left alone.',
    positional: MOVING,
    keywords: { ...PAIRING, polar: optional(SWITCH) },
    run: (context, { polar, ...args }) =>
      superposing(context, { ...args, using: 'heavy' }, () => ({ kind: 'flips', polar })),
  }),
  'superpose phipsi': command({
    summary: "Copies the target's φ and ψ, or those that differ by more than sigma times the usual, and overlays.",
    positional: MOVING,
    keywords: { ...FITTING, sigma: optional(number('FACTOR', 0, 100)) },
    run: (context, { sigma, ...args }) => superposing(context, args, () => ({ kind: 'phipsi', sigma })),
  }),
};
