// Commands that hold atoms still, and that let them pass through their surroundings.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { bondedTo } from '../../model/bonds';
import { HYDROGEN } from '../../model/elements';
import { atomsOf, residuesOf } from '../../model/masks';
import { markAtoms } from '../../restraints/edit';
import type { OpenModel } from '../open-model';
import { setRestraints } from '../restrain';
import { command } from './command';
import { ATOMS, optional } from './parameters';
import { RESIDUES } from './residues';
import { simulatedAtoms } from './restraint-arguments';

/** An atom and its hydrogens are rigidly bonded, so they are held and let go together. */
function withHydrogens({ content }: OpenModel, atoms: Uint32Array): Set<number> {
  const { bonds, structure, simulated } = content.prepared;
  const { element } = structure.atoms;
  const all = new Set(atoms);
  for (const atom of all) {
    for (const other of bondedTo(bonds, atom)) {
      if (simulated[other] && (element[atom] === HYDROGEN || element[other] === HYDROGEN)) all.add(other);
    }
  }
  return all;
}

export const HOLDING_COMMANDS = {
  fix: command({
    summary: 'Holds atoms and their hydrogens exactly where they are, in this simulation and in later ones.',
    positional: { atoms: ATOMS },
    run(context, { atoms: argument }) {
      const { model, atoms } = simulatedAtoms(context.document, argument);
      const restraints = markAtoms(model.content.restraints, 'held', withHydrogens(model, atoms), true);
      setRestraints(context, model, 'fix', restraints);
      return `Holding ${counted(restraints.held.length, 'atom')} still.`;
    },
  }),
  free: command({
    summary: 'Lets fixed atoms move again: by default, all of them.',
    positional: { atoms: optional(ATOMS) },
    run(context, { atoms: argument }) {
      const found = argument === undefined ? undefined : simulatedAtoms(context.document, argument);
      const model = found?.model ?? context.document.model();
      const before = model.content.restraints;
      const restraints = markAtoms(before, 'held', found ? withHydrogens(model, found.atoms) : before.held, false);
      setRestraints(context, model, 'free', restraints);
      return `Freed ${counted(before.held.length - restraints.held.length, 'atom')}.`;
    },
  }),
  passthrough: command({
    summary: 'Lets residues pass through all others until it is ended. Starts a simulation there if none is running.',
    positional: { atoms: RESIDUES },
    async run(context, { atoms: argument }) {
      const { document, simulator, task } = context;
      const { model, atoms } = simulatedAtoms(document, argument);
      const residues = residuesOf(model.structure, atoms);
      const run = await simulator.withAtoms(model, residues, task);
      if (run.model !== model || !atoms.every((atom) => run.loop.simulation.construct.isMobile(atom)))
        throw new UserError('Not all of those atoms move in this simulation. Stop it first.');
      const passing = atomsOf(model.structure, residues).filter((atom) => model.content.prepared.simulated[atom] === 1);
      setRestraints(context, model, 'pass-through', markAtoms(model.content.restraints, 'passing', passing, true));
      return `Pass-through is on for ${counted(residues.length, 'residue')}. Stopping the simulation ends it.`;
    },
  }),
  'passthrough end': command({
    summary: 'Ends pass-through, and gently parts atoms that overlap.',
    run(context) {
      const model = context.simulator.current?.model ?? context.document.model();
      const { restraints } = model.content;
      if (restraints.passing.length === 0) throw new UserError('Nothing is passing through.');
      setRestraints(context, model, 'end of pass-through', markAtoms(restraints, 'passing', restraints.passing, false));
    },
  }),
};
