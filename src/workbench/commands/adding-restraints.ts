// Commands that add restraints.
import { UserError } from '../../base/errors';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { counted } from '../../base/words';
import { wrapAngle } from '../../math/geometry';
import { between, norm } from '../../math/vec3';
import { HYDROGEN } from '../../model/elements';
import { atomLabel, residueLabel } from '../../model/labels';
import { residuesOf } from '../../model/masks';
import { measureTorsion, TORSION_NAMES, torsionAtoms, type TorsionAtoms } from '../../model/torsions';
import { dipolarConstant } from '../../restraints/couplings';
import { addRestraints, type NewRestraints } from '../../restraints/edit';
import { KINDS, rangeValues, type Kind } from '../../restraints/kinds';
import { REFERENCE_DEFAULTS } from '../../restraints/reference';
import { shapeFault } from '../../restraints/shapes';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { setRestraints } from '../restrain';
import { command, type Arguments, type CommandContext } from './command';
import { ATOMS, choice, count, number, optional, POINT, word } from './parameters';
import { RESIDUES } from './residues';
import { ATOM, LENGTH, numbers, simulatedAtoms, singleAtoms } from './restraint-arguments';

const PAIR = { first: ATOM, second: ATOM };
const NAMED = { set: optional(word('NAME')) };
const SPRING = { stiffness: optional(number('K', 0)), ...NAMED };
const DEGREES = number('DEGREES', -360, 360);
const TWIST = {
  form: optional(choice(['flat', 'adaptive', 'range'])),
  tolerance: optional(number('DEGREES', 0, 180)),
  kappa: optional(number('κ', 0)),
  ...SPRING,
};

type Added<K extends Kind> = Omit<NewRestraints<K>, 'set'> & { readonly set?: string };

function add<K extends Kind>(
  context: CommandContext,
  model: OpenModel,
  kind: K,
  { set = 'by hand', ...rows }: Added<K>,
): string {
  const before = model.content.restraints;
  const noun = `${KINDS[kind].label.toLowerCase()}${kind === 'pin' ? '' : ' restraint'}`;
  const restraints = addRestraints(before, kind, { ...rows, set });
  setRestraints(context, model, noun, restraints);
  const added = restraints.nextId - before.nextId;

  if (added > 1) return `Added ${counted(added, noun)}.`;
  const atoms = Array.from(rows.atoms, (atom) => atomLabel(model.structure, atom));
  return `Added ${noun} ${before.nextId}, on ${atoms.join(' – ')}.`;
}

function pairOf(
  { document }: CommandContext,
  { first, second }: { first: AtomsArgument; second: AtomsArgument },
): { model: OpenModel; atoms: number[]; length: number } {
  const { model, atoms } = singleAtoms(document, [first, second]);
  return { model, atoms, length: norm(between(model.structure.positions, atoms[0], atoms[1])) };
}

function addTorsions(
  context: CommandContext,
  model: OpenModel,
  torsions: readonly TorsionAtoms[],
  isChi: boolean,
  { target: wanted, form = 'flat', kappa, set, ...given }: Arguments<typeof TWIST> & { target?: number },
): string {
  const { settings } = context.document;
  if ((form === 'adaptive' ? given.tolerance : kappa) !== undefined)
    throw new UserError('An adaptive torsion takes kappa, and the other forms take tolerance.');
  const target =
    wanted ?? torsions.map((atoms) => DEGREES_PER_RADIAN * measureTorsion(model.structure.positions, atoms));
  const stiffness = given.stiffness ?? (isChi ? settings.rotamerStiffness : settings.torsionStiffness);
  const tolerance = given.tolerance ?? (isChi ? settings.rotamerTolerance : settings.torsionTolerance);
  const kind = ({ flat: 'torsion', adaptive: 'adaptiveTorsion', range: 'torsionRange' } as const)[form];
  return add(context, model, kind, { atoms: torsions.flat(), values: { target, stiffness, tolerance, kappa }, set });
}

/** The restraint that is always on would fight one to the other isomer. */
function checkIsomers({ content, structure }: OpenModel, torsions: readonly TorsionAtoms[], degrees: number): void {
  const { atoms, target } = content.restraints.peptides;
  const nitrogens = new Set(torsions.map((torsion) => torsion[2]));
  const row = target.findIndex(
    (held, each) =>
      nitrogens.has(atoms[4 * each + 2]) && Math.abs(wrapAngle(held - degrees / DEGREES_PER_RADIAN)) > Math.PI / 2,
  );
  if (row < 0) return;
  const residue = residueLabel(structure, structure.atoms.residue[atoms[4 * row + 2]]);
  throw new UserError(`The bond before ${residue} is held ${target[row] === 0 ? 'cis' : 'trans'}. Use cisflip first.`);
}

export const ADDING_COMMANDS = {
  'restrain distance': command({
    summary: 'Holds two atoms at a distance, by default their present one, with a spring (kJ/mol/Å²) that tops out.',
    positional: { ...PAIR, target: optional(LENGTH) },
    keywords: SPRING,
    run(context, { target, stiffness = context.document.settings.distanceStiffness, set, ...ends }) {
      const { model, atoms, length } = pairOf(context, ends);
      return add(context, model, 'distance', { atoms, values: { target: target ?? length, stiffness }, set });
    },
  }),
  'restrain pin': command({
    summary: 'Pins atoms where they are, to a point, or a shift away, in Å. Hydrogens are pinned only if named alone.',
    positional: { atoms: ATOMS },
    keywords: { to: optional(POINT), by: optional(POINT), ...SPRING },
    run(context, { atoms: argument, to, by, stiffness = context.document.settings.pinStiffness, set }) {
      const { model, atoms: all } = simulatedAtoms(context.document, argument);
      const { positions, atoms: columns } = model.structure;
      const heavy = all.filter((atom) => columns.element[atom] !== HYDROGEN);
      const atoms = heavy.length > 0 ? heavy : all;
      if (to && (by || atoms.length > 1)) throw new UserError('`to` is for one atom. Shift several with `by` alone.');
      const [x, y, z] = [0, 1, 2].map(
        (axis) => to?.[axis] ?? Array.from(atoms, (atom) => positions[3 * atom + axis] + (by?.[axis] ?? 0)),
      );
      return add(context, model, 'pin', { atoms, values: { x, y, z, stiffness }, set });
    },
  }),
  'restrain torsion': command({
    summary: 'Restrains a named torsion of each residue to an angle, by default its present one.',
    positional: { name: choice(TORSION_NAMES), atoms: RESIDUES, target: optional(DEGREES) },
    keywords: TWIST,
    run(context, { name, atoms: argument, ...options }) {
      const { model, atoms } = simulatedAtoms(context.document, argument);
      const torsions = Array.from(residuesOf(model.structure, atoms), (residue) =>
        torsionAtoms(model.content.prepared, residue, name),
      ).filter((torsion) => torsion !== undefined);
      if (torsions.length === 0) throw new UserError(`None of those residues has a ${name}.`);
      if (name === 'omega' && options.target !== undefined) checkIsomers(model, torsions, options.target);
      return addTorsions(context, model, torsions, name.startsWith('chi'), options);
    },
  }),
  'restrain dihedral': command({
    summary: 'Restrains the torsion of any four atoms to an angle, by default its present one.',
    positional: { ...PAIR, third: ATOM, fourth: ATOM, target: optional(DEGREES) },
    keywords: TWIST,
    run(context, { first, second, third, fourth, ...options }) {
      const {
        model,
        atoms: [a, b, c, d],
      } = singleAtoms(context.document, [first, second, third, fourth]);
      return addTorsions(context, model, [[a, b, c, d]], false, options);
    },
  }),
  'restrain adaptive': command({
    summary: 'Holds two atoms at a distance with a restraint that lets go if the model disagrees strongly.',
    positional: { ...PAIR, target: optional(LENGTH) },
    keywords: {
      tolerance: optional(LENGTH),
      width: optional(LENGTH),
      strength: optional(number('kJ/mol', 0)),
      alpha: optional(number('α')),
      ...NAMED,
    },
    run(context, { first, second, target: wanted, set, ...given }) {
      const { model, atoms, length } = pairOf(context, { first, second });
      const target = wanted ?? length;
      const {
        tolerance = REFERENCE_DEFAULTS.tolerance * target,
        width = Math.max(0.01, REFERENCE_DEFAULTS.width * Math.sqrt(target)),
      } = given;
      return add(context, model, 'adaptiveDistance', { atoms, values: { ...given, target, tolerance, width }, set });
    },
  }),
  'restrain range': command({
    summary: 'Keeps a distance between two bounds. Past a margin its energy is linear, or levels off at an asymptote.',
    positional: { ...PAIR, lower: LENGTH, upper: LENGTH },
    keywords: { margin: optional(number('Å', 0.01, 100)), asymptote: optional(number('kJ/mol', 0)), ...SPRING },
    run(context, { lower, upper, margin, asymptote, stiffness, set, ...ends }) {
      const { model, atoms } = pairOf(context, ends);
      if (lower > upper) throw new UserError('Give the shorter distance first.');
      const values = { ...rangeValues(lower, upper, margin), stiffness, asymptote };
      return add(context, model, asymptote === undefined ? 'distanceRange' : 'hyperbolicDistance', {
        atoms,
        values,
        set,
      });
    },
  }),
  'restrain profile': command({
    summary: 'Gives a distance a smooth energy through values (kJ/mol) spaced evenly from one length to another.',
    positional: { ...PAIR, from: LENGTH, to: LENGTH, energies: numbers('E,E…') },
    keywords: { scale: optional(number('FACTOR', 0)), ...NAMED },
    run(context, { first, second, energies, set, ...values }) {
      const { model, atoms } = pairOf(context, { first, second });
      const fault = shapeFault('distanceProfile', { energies }, 2);
      if (fault) throw new UserError(`The profile's ${fault}.`);
      return add(context, model, 'distanceProfile', { atoms, values, shapes: [{ energies }], set });
    },
  }),
  'restrain coupling': command({
    summary: 'Restrains the direction between two nuclei by their residual dipolar coupling.',
    positional: { ...PAIR, observed: number('Hz') },
    keywords: {
      alignment: optional(count('N')),
      kappa: optional(number('Hz·Å³')),
      tolerance: optional(number('Hz', 0)),
      linearAfter: optional(number('Hz', 0)),
      ...SPRING,
    },
    run(context, { first, second, set, ...values }) {
      const { model, atoms } = pairOf(context, { first, second });
      const { element } = model.structure.atoms;
      const kappa = values.kappa ?? dipolarConstant(element[atoms[0]], element[atoms[1]]);
      if (kappa === undefined) throw new UserError('Give kappa for nuclei other than ¹H, ¹³C, ¹⁵N, ¹⁹F and ³¹P.');
      return add(context, model, 'coupling', { atoms, values: { ...values, kappa }, set });
    },
  }),
};
