// Commands that take part of a simulated model over a barrier: flips, rotamers and register shifts.
import { UserError } from '../../base/errors';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { counted } from '../../base/words';
import { heavyAtomsOf } from '../../fitting/building/edit';
import { chisOf, pointsOf, turnableSideChain, type FlexibleSideChain } from '../../fitting/building/rotamers';
import { Mover } from '../../fitting/moves/mover';
import {
  flipPeptide,
  isHeldCis,
  peptideBondBefore,
  switchIsomer,
  tryPeptideFlip,
} from '../../fitting/moves/peptide-flips';
import { checkStretch, shiftRegister } from '../../fitting/moves/register-shift';
import {
  chiralRow,
  fitRotamer,
  flipChirality,
  setRotamer,
  turnTo,
  withRotamerRestraints,
} from '../../fitting/moves/side-chains';
import { atomLabel, residueLabel } from '../../model/labels';
import { nearestRotamer, rotamersOf, type Rotamer } from '../../model/rotamer-library';
import type { OpenModel } from '../open-model';
import { findAtomsOfOneModel } from './atoms';
import { command, type CommandContext } from './command';
import { ATOMS, number, optional, SWITCH, word } from './parameters';
import { findResidue, findResidues, RESIDUE, RESIDUES } from './residues';

const STARTS = 'Starts a simulation there if none is running.';
const LONGEST_SHIFT = 20;

/** Makes a move in the running simulation, or in a new one around `residues`. One that fails is taken back. */
async function moving<Result>(
  { document, simulator, task }: CommandContext,
  model: OpenModel,
  { label, residues }: { readonly label: string; readonly residues: Iterable<number> },
  move: (mover: Mover) => Promise<Result>,
): Promise<Result> {
  const needed = Uint32Array.from(residues).sort();
  const run = await simulator.withAtoms(model, needed, task);
  const { construct } = run.loop.simulation;
  const held = new Set(model.content.restraints.held);
  const stuck = needed.find((residue) => {
    const atoms = heavyAtomsOf(model.content.prepared, [residue]);
    return (
      run.model !== model || atoms.length === 0 || atoms.some((atom) => !construct.isMobile(atom) || held.has(atom))
    );
  });
  if (stuck !== undefined) {
    const where = residueLabel(model.structure, stuck);
    throw new UserError(`${where} does not move in this simulation. Stop it first, or free the atoms that are fixed.`);
  }
  simulator.release();
  run.loop.simulation.trouble = undefined;
  const lastStep = document.history.nextUndo?.state;
  const before = await run.loop.between(() => (simulator.record(label), model.snapshot()));
  const mover = new Mover(run.loop, task);
  try {
    run.moving = true;
    const result = await move(mover).finally(() => (run.moving = false));
    if (mover.restraints !== before.restraints) model.content = { ...model.content, restraints: mover.restraints };
    return result;
  } catch (error) {
    await simulator.editModel(() => (document.restoreModel(model, before), simulator.warmth()));
    document.history.forgetSince(lastStep);
    throw error;
  }
}

function describeRotamer({ name, frequency }: Rotamer): string {
  return `${name} (${Number((100 * frequency).toPrecision(2))}%)`;
}

function listRotamers(side: FlexibleSideChain, present?: Rotamer): string {
  const lines = rotamersOf(side.name).map((rotamer) => {
    const chis = rotamer.chis.map((chi) => `${Math.round(chi * DEGREES_PER_RADIAN)}°`).join(' ');
    return `${describeRotamer(rotamer)}: ${chis}${rotamer.name === present?.name ? ', the nearest now' : ''}`;
  });
  return lines.join('\n');
}

/** A side chain that preparation built is lost on saving, however well it has been placed. */
function unsavedNotice({ structure }: OpenModel, { atoms, judged }: FlexibleSideChain): string {
  return judged.some((k) => structure.atoms.added[atoms[k]])
    ? ' The file lacks these atoms: `keep` them to save them.'
    : '';
}

export const MOVE_COMMANDS = {
  pepflip: command({
    summary: `Turns over the peptide bond before a residue, or with ifBetter only if it then fits the map better. ${STARTS}`,
    positional: { atoms: RESIDUE },
    keywords: { ifBetter: optional(SWITCH) },
    async run(context, { atoms, ifBetter }) {
      const { model, residue, label } = findResidue(context.document, atoms);
      const bond = peptideBondBefore(model.content.prepared, model.content.restraints, residue);
      if (ifBetter && !context.document.maps.some(({ weight }) => weight > 0))
        throw new UserError('ifBetter needs a map that pulls.');
      const flip = ifBetter ? tryPeptideFlip : flipPeptide;
      const flipped = await moving(context, model, { ...bond, label: 'peptide flip' }, (mover) => flip(mover, bond));
      const otherwise = ifBetter ? 'fits better as it was' : 'was turned over, and has gone back by itself';
      return `The bond before ${label} ${flipped ? 'is turned over' : otherwise}.`;
    },
  }),
  cisflip: command({
    summary: `Makes the peptide bond before a residue cis, or trans if it is cis. ${STARTS}`,
    positional: { atoms: RESIDUE },
    async run(context, { atoms }) {
      const { model, residue, label } = findResidue(context.document, atoms);
      const bond = peptideBondBefore(model.content.prepared, model.content.restraints, residue);
      const wanted = isHeldCis(model.content.restraints, bond) ? 'trans' : 'cis';
      await moving(context, model, { ...bond, label: 'cis/trans flip' }, async (mover) => {
        if (!(await switchIsomer(mover, bond)))
          throw new UserError(
            `The bond before ${label} will not become ${wanted}. Release what holds it, and try again.`,
          );
      });
      return `The bond before ${label} is now held ${wanted}.`;
    },
  }),
  chiralflip: command({
    summary: `Gives a chiral centre the other hand. ${STARTS}`,
    positional: { atoms: { ...ATOMS, form: 'ATOM' } },
    async run(context, { atoms: argument }) {
      const { model, atoms } = findAtomsOfOneModel(context.document, argument);
      const { structure, content } = model;
      const centres = atoms.length > 1000 ? atoms : atoms.filter((atom) => chiralRow(content.restraints, atom) >= 0);
      if (centres.length !== 1)
        throw new UserError(
          centres.length > 0 ? 'Name one chiral centre, not several.' : 'There is no chiral centre there.',
        );
      const residues = [structure.atoms.residue[centres[0]]];
      await moving(context, model, { label: 'chirality flip', residues }, (mover) => flipChirality(mover, centres[0]));
      return `${atomLabel(structure, centres[0])} now has the other hand. The residue keeps its name.`;
    },
  }),
  sideflip: command({
    summary: `Turns the last χ of a side chain by 180°, as Asn, Gln and His often need. ${STARTS}`,
    positional: { atoms: RESIDUE },
    async run(context, { atoms }) {
      const { model, residue, label } = findResidue(context.document, atoms);
      const side = turnableSideChain(model.content.prepared, residue);
      if (side.ringHinge !== undefined)
        throw new UserError(`The ring of ${label} cannot turn. Choose its pucker with \`rotamer\`.`);
      await moving(context, model, { label: 'side-chain flip', residues: [residue] }, async (mover) => {
        await turnTo(mover, side, (chis) => chis.with(-1, chis[chis.length - 1] + Math.PI));
        await mover.run(0);
      });
      return `The side chain of ${label} is flipped.${unsavedNotice(model, side)}`;
    },
  }),
  rotamer: command({
    summary: `Sets a side chain to a named rotamer, or to the 'best' for the density. Alone, lists them. ${STARTS}`,
    positional: { atoms: RESIDUE, name: optional({ ...word('NAME'), choices: ['best'] }) },
    keywords: { restrain: optional(SWITCH) },
    async run(context, { atoms, name, restrain }) {
      const { model, residue, label } = findResidue(context.document, atoms);
      const side = turnableSideChain(model.content.prepared, residue);
      const present = nearestRotamer(side.name, chisOf(side, pointsOf(side, model.structure.positions)));
      if (!present) throw new UserError(`No rotamers are known for ${label}.`);
      if (name === undefined && !restrain) return listRotamers(side, present);
      const known = rotamersOf(side.name);
      const named = name === undefined ? present : known.find((each) => each.name.toLowerCase() === name.toLowerCase());
      if (!named && name?.toLowerCase() !== 'best')
        throw new UserError(`${label} has no rotamer '${name}'. It has ${known.map((each) => each.name).join(', ')}.`);
      const { rotamerStiffness: stiffness, rotamerTolerance: tolerance } = context.document.settings;
      const chosen = await moving(context, model, { label: 'rotamer', residues: [residue] }, async (mover) => {
        if (named) await setRotamer(mover, side, named);
        const rotamer = named ?? (await fitRotamer(mover, side));
        if (restrain)
          mover.restraints = withRotamerRestraints(mover.restraints, side, rotamer, { stiffness, tolerance });
        await mover.run(0);
        return rotamer;
      });
      return `${label} is ${restrain ? 'held as' : 'set to'} rotamer ${describeRotamer(chosen)}.${unsavedNotice(model, side)}`;
    },
  }),
  shift: command({
    summary: `Slides a stretch of protein along its own path by N residues, towards the C terminus if N is positive. ${STARTS}`,
    positional: { atoms: RESIDUES, by: number('N', -LONGEST_SHIFT, LONGEST_SHIFT) },
    async run(context, { atoms, by }) {
      if (by === 0 || !Number.isInteger(by)) throw new UserError('Shift by a whole number of residues, other than 0.');
      const { model, residues } = findResidues(context.document, atoms);
      const { prepared } = model.content;
      checkStretch(prepared, residues);
      if (!context.simulator.current) {
        // A longer shift needs more of the chain to give way at each end.
        const wider = new Set(residues);
        for (let step = 0; step < Math.abs(by); step++)
          for (const each of [...wider]) wider.add(prepared.previousResidue[each]).add(prepared.nextResidue[each]);
        wider.delete(-1);
        await context.simulator.withAtoms(model, Uint32Array.from(wider).sort(), context.task);
      }
      await moving(context, model, { label: 'register shift', residues }, (mover) =>
        shiftRegister(mover, residues, by),
      );
      const places = counted(Math.abs(by), 'place');
      return `Shifted ${counted(residues.length, 'residue')} by ${places} towards the ${by > 0 ? 'C' : 'N'} terminus. Check both ends.`;
    },
  }),
};
