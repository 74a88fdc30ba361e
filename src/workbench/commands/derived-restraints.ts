// Commands that make many restraints at once: from secondary structure, base pairs or a reference model.
import { fileError, UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { findBasePairs, standardPair, type BasePair } from '../../model/base-pairs';
import { residueLabel, spanLabel } from '../../model/labels';
import { maskOf, residuesOf } from '../../model/masks';
import { assignSecondaryStructure, secondaryElements } from '../../model/secondary-structure';
import { withReferenceRestraints, type ReferenceOptions } from '../../restraints/reference';
import type { Restraints } from '../../restraints/restraints';
import { holdBasePairs, holdSecondaryStructure, imposeShape, type Shape } from '../../restraints/secondary';
import type { OpenModel } from '../open-model';
import { baseName } from '../opening';
import type { AtomsArgument } from '../protocol';
import { setRestraints } from '../restrain';
import { callOnce } from '../services/service';
import { atomsIn, atomsOrAll, type ModelAtoms } from './atoms';
import { command, type CommandContext } from './command';
import { findPartner, PAIRING, partOf } from './model-pairs';
import { ATOMS, choice, number, optional, SWITCH, word } from './parameters';

const ELEMENT_NAMES = { H: 'α helix', G: '3₁₀ helix', I: 'π helix', E: 'strand' };

export const ADAPTIVE_SHAPE = {
  distances: optional(SWITCH),
  torsions: optional(SWITCH),
  sideChains: optional(SWITCH),
  cutoff: optional(number('Å', 3, 20)),
  strength: optional(number('KJ/MOL', 0.01, 1000)),
  tolerance: optional(number('SHARE', 0, 1)),
  width: optional(number('FACTOR', 0.01, 10)),
  fallOff: optional(number('FACTOR', 0, 20)),
  torsionStiffness: optional(number('KJ/MOL/RAD²', 1, 2000)),
};
const ADAPTIVE = { plddt: optional(SWITCH), pae: optional(word('FILE')), ...ADAPTIVE_SHAPE };

function residuesOfKind({ model, atoms }: ModelAtoms, kind: 'protein' | 'nucleic'): Uint32Array {
  const { structure, residueKind } = model.content.prepared;
  const residues = residuesOf(structure, atoms).filter((residue) => residueKind[residue] === kind);
  if (residues.length === 0) throw new UserError(`There is no ${kind === 'protein' ? kind : 'nucleic acid'} there.`);
  return residues;
}

/** Returns "12 restraints". If there are none, it fails with `lack`. */
function adopt(context: CommandContext, model: OpenModel, label: string, next: Restraints, lack: string): string {
  const made = next.nextId - model.content.restraints.nextId;
  if (made === 0) throw new UserError(lack);
  setRestraints(context, model, `${label} restraints`, next);
  return counted(made, 'restraint');
}

function impose(context: CommandContext, atoms: AtomsArgument, shape: Shape): string {
  const found = atomsOrAll(context.document, atoms);
  const { prepared, restraints } = found.model.content;
  const residues = residuesOfKind(found, 'protein');
  const next = imposeShape(restraints, prepared, residues, shape, context.document.settings);
  const name = shape === 'helix' ? shape : 'strand';
  const made = adopt(context, found.model, name, next, 'Those residues are not part of a chain.');
  return `Restrained ${counted(residues.length, 'residue')} as a ${name}, with ${made}.`;
}

/** The first nucleotide of one strand goes with the last of the other. */
function zipped({ content: { prepared } }: OpenModel, first: Uint32Array, second: Uint32Array): BasePair[] {
  if (first.length !== second.length)
    throw new UserError(`One strand has ${counted(first.length, 'nucleotide')} and the other ${second.length}.`);
  if (first.some((residue) => second.includes(residue))) throw new UserError('The two strands overlap.');
  return Array.from(first, (residue, k) => {
    const partner = second[second.length - 1 - k];
    const pair = standardPair(prepared, residue, partner);
    if (pair) return pair;
    const names = [residue, partner].map((each) => residueLabel(prepared.structure, each));
    throw new UserError(`${names.join(' and ')} cannot make a Watson–Crick or wobble pair.`);
  });
}

async function restrainTo(
  context: CommandContext,
  own: ModelAtoms,
  reference: ModelAtoms | undefined,
  { pae: path, ...options }: Omit<ReferenceOptions, 'pae'> & { pae?: string },
): Promise<string> {
  const { model } = own;
  const file = path === undefined ? undefined : await context.host.findFile(path);
  if (path !== undefined && !file)
    throw fileError(path, context.host.interactive ? 'drop it on the page first.' : 'there is no such file.');
  const made = await callOnce(context, 'comparison', 'restrain', {
    part: partOf(own),
    reference: reference && partOf(reference),
    options,
    pae: file && { file, name: path ?? '' },
  });
  context.task.signal.throwIfAborted();
  const set = reference ? `reference #${reference.model.id}` : 'self';
  const next = withReferenceRestraints(model.content.restraints, model.content.prepared, set, made);
  const isWeighted = options.plddt === true || file !== undefined;
  const lack = isWeighted
    ? 'The prediction is too unsure there to restrain anything.'
    : 'That leaves nothing to restrain.';
  adopt(context, model, reference ? 'reference' : 'self', next, lack);
  // The reference is often the last to have been opened, and Simulate should not take that.
  if (!context.simulator.current) context.document.activate(model);
  if (made.otherIsomers.length > 0) {
    const names = made.otherIsomers.slice(0, 10).map((residue) => residueLabel(model.structure, residue));
    const bonds = counted(made.otherIsomers.length, 'peptide bond');
    context.document.say(
      'warning',
      `The models differ as to cis and trans at ${bonds}, before ${names.join(', ')}. Use cisflip to follow the reference.`,
    );
  }
  const kinds = `${counted(made.distances.atoms.length / 2, 'adaptive distance')} and ${counted(made.torsions.atoms.length / 4, 'torsion')}`;
  const pieces = made.pieces.length > 0 ? `; ${counted(made.pieces.length, 'rigid piece')}` : '';
  const source = reference ? `#${reference.model.id} (${made.matched}${pieces})` : 'their present shape';
  return `Restrained ${counted(made.residues.length, 'residue')} of #${model.id} to ${source}, with ${kinds}.`;
}

/** What `open` does with a PAE file. */
export function offerAlignedError({ document }: CommandContext, path: string): string {
  void document.emit({ type: 'alignedError', file: path });
  return `${baseName(path)} is a PAE file. Weight restraints with it in the Restrain tab, or with restrain self pae "${path}".`;
}

export const DERIVED_RESTRAINT_COMMANDS = {
  dssp: command({
    summary: 'Lists the helices and strands that the coordinates show, by the rules of Kabsch and Sander.',
    positional: { atoms: optional(ATOMS) },
    run({ document }, { atoms }) {
      const found = atomsOrAll(document, atoms);
      const { prepared } = found.model.content;
      const residues = residuesOfKind(found, 'protein');
      const chosen = maskOf(prepared.structure.residues.count, residues);
      const { codes } = assignSecondaryStructure(prepared);
      const share = (pattern: RegExp): number =>
        Math.round((100 * residues.filter((residue) => pattern.test(codes[residue])).length) / residues.length);
      const lines = secondaryElements(prepared, codes)
        .filter(({ first, last }) => chosen.subarray(first, last + 1).includes(1))
        .map(({ code, first, last }) => `${spanLabel(prepared.structure, first, last)} ${ELEMENT_NAMES[code]}`);
      return [
        `${counted(residues.length, 'residue')}: ${share(/[HGI]/)}% helix, ${share(/E/)}% strand.`,
        ...lines,
      ].join('\n');
    },
  }),
  'restrain helix': command({
    summary: 'Pulls residues into an α helix.',
    positional: { atoms: ATOMS },
    run: (context, { atoms }) => impose(context, atoms, 'helix'),
  }),
  'restrain strand': command({
    summary: 'Pulls residues into a β strand, shaped for an antiparallel sheet unless you say otherwise.',
    positional: { atoms: ATOMS },
    keywords: { sheet: optional(choice(['antiparallel', 'parallel'])) },
    run: (context, { atoms, sheet = 'antiparallel' }) => impose(context, atoms, sheet),
  }),
  'restrain secondary': command({
    summary: 'Holds the helices and sheets that are there: their φ and ψ, and their hydrogen bonds.',
    positional: { atoms: optional(ATOMS) },
    run(context, { atoms }) {
      const found = atomsOrAll(context.document, atoms);
      const { prepared, restraints } = found.model.content;
      const [residues, assigned] = [residuesOfKind(found, 'protein'), assignSecondaryStructure(prepared)];
      const next = holdSecondaryStructure(restraints, prepared, assigned, residues, context.document.settings);
      const made = adopt(context, found.model, 'secondary structure', next, 'There is no helix or sheet there.');
      return `Held the helices and sheets with ${made}.`;
    },
  }),
  'restrain basepairs': command({
    summary: 'Holds the base pairs that some nucleotides are in. Given a second strand, pairs the two antiparallel.',
    positional: { atoms: optional(ATOMS) },
    keywords: { with: optional(ATOMS) },
    run(context, { atoms, with: second }) {
      const { document } = context;
      const found = atomsOrAll(document, atoms);
      const { model } = found;
      const { prepared, restraints } = model.content;
      const residues = residuesOfKind(found, 'nucleic');
      const chosen = new Set(residues);
      const pairs =
        second === undefined
          ? findBasePairs(prepared, prepared.residueKind.keys()).filter((pair) =>
              pair.residues.some((each) => chosen.has(each)),
            )
          : zipped(model, residues, residuesOfKind({ model, atoms: atomsIn(document, model, second) }, 'nucleic'));
      const next = holdBasePairs(restraints, prepared, pairs, document.settings);
      const made = adopt(
        context,
        model,
        'base pair',
        next,
        'No base pairs were found. Name the two strands to make some.',
      );
      const kinds = (['Watson–Crick', 'wobble', 'other'] as const)
        .map((kind) => `${pairs.filter((pair) => pair.kind === kind).length} ${kind}`)
        .filter((text) => !text.startsWith('0'));
      return `Held ${counted(pairs.length, 'base pair')} (${kinds.join(', ')}) with ${made}.`;
    },
  }),
  'restrain self': command({
    summary: 'Holds the present local shape with adaptive distances and torsions, which let go where the map insists.',
    positional: { atoms: optional(ATOMS) },
    keywords: ADAPTIVE,
    run: (context, { atoms, ...options }) =>
      restrainTo(context, atomsOrAll(context.document, atoms), undefined, options),
  }),
  'restrain reference': command({
    summary:
      "Restrains to the local shape of another model or chain. plddt and pae weight by a prediction's confidence.",
    positional: { atoms: ATOMS },
    keywords: {
      ...PAIRING,
      pair: optional(choice(['sequence', 'id', 'number', 'order'])),
      ...ADAPTIVE,
      rigidity: optional(number('Å', 0.5, 1000)),
    },
    run(context, { atoms, to, pair, ...options }) {
      const own = atomsOrAll(context.document, atoms);
      return restrainTo(context, own, findPartner(context.document, own.model, to), { ...options, rule: pair });
    },
  }),
};
