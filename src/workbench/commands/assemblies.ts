// Commands that build an assembly, and make and keep its equivalent chains alike.
import { fileError, isUserError, UserError } from '../../base/errors';
import { counted } from '../../base/words';
import type { ChemistryChoices } from '../../chemistry/choices';
import { prepare } from '../../chemistry/prepare';
import {
  checkJoins,
  replacedResidues,
  subunitCopy,
  type Copied,
  type Copying,
} from '../../fitting/assemblies/copy-subunit';
import { assembliesOf, buildAssembly, chainCount, type BuiltAssembly } from '../../formats/models/build-assembly';
import { fileOperators, type Assembly } from '../../formats/models/file-operators';
import { equivalentGroups } from '../../model/equivalent-chains';
import { maskOf, residuesOf } from '../../model/masks';
import { polymerChains, type Chain } from '../../model/match-chains';
import { withEquivalentRestraints } from '../../restraints/equivalent';
import { initialRestraints, type TorsionTargets } from '../../restraints/restraints';
import type { OpenModel } from '../open-model';
import { adopt } from '../opening';
import { build } from '../rechoose';
import { setRestraints } from '../restrain';
import { atomsIn, atomsOrAll, findAtomsOfOneModel } from './atoms';
import { command } from './command';
import { ADAPTIVE_SHAPE } from './derived-restraints';
import { focusOnAll } from './display';
import { ATOMS, ID, optional, SWITCH, word } from './parameters';

const MOST_LISTED = 8;

function listed(items: readonly string[], separator = ', '): string {
  const more = items.length > MOST_LISTED ? `${separator}and ${items.length - MOST_LISTED} more` : '';
  return items.slice(0, MOST_LISTED).join(separator) + more;
}

const chainList = (chains: readonly Chain[]): string => listed(chains.map(({ id }) => id));

function findAssembly({ name, structure }: OpenModel, wanted?: string): Assembly {
  const [all, { damaged }] = [assembliesOf(structure), fileOperators(structure.source)];
  const id = wanted ?? all.at(0)?.id ?? damaged.at(0) ?? '';
  const isMeant = (each: string): boolean => each.toLowerCase() === id.toLowerCase();
  if (damaged.some(isMeant))
    throw fileError(name, `assembly ${id} names operators that are missing or unreadable, or more than 9,999.`);
  const found = all.find((each) => isMeant(each.id));
  if (found) return found;
  const others = listed(all.map((each) => each.id));
  throw fileError(name, others ? `there is no assembly ${id}. It has ${others}.` : 'it describes no assembly.');
}

/** What was chosen for each residue holds for its copies. Keys begin with the chain. */
function copiedChoices(choices: ChemistryChoices, { parents }: BuiltAssembly): ChemistryChoices {
  const images = (key: string): string[] =>
    [...parents].flatMap(([chain, parent]) => (key.startsWith(`${parent} `) ? chain + key.slice(parent.length) : []));
  const residues = Object.entries(choices.residues ?? {}).flatMap(([key, choice]) =>
    images(key).map((image) => [image, choice] as const),
  );
  const brokenBonds = choices.brokenBonds?.flatMap(([a, b]) =>
    images(a).flatMap((image, k) =>
      images(b)
        .slice(k, k + 1)
        .map((other) => [image, other] as const),
    ),
  );
  return { ...choices, residues: Object.fromEntries(residues), brokenBonds };
}

function groupsOf({ content: { prepared } }: OpenModel): Chain[][] {
  return equivalentGroups(polymerChains(prepared, prepared.residueKind.keys()));
}

function copyings(model: OpenModel, sources: ReadonlySet<number>, targets?: ReadonlySet<number>): Copying[] {
  const all = groupsOf(model).flatMap((group) => {
    const [from, second] = [0, 1].map((k) =>
      group.filter(({ residues }) => residues.some((each) => sources.has(each))).at(k),
    );
    if (!from) return [];
    if (second)
      throw new UserError(`Chains ${from.id} and ${second.id} are equivalent. Name only the one to copy from.`);
    return group
      .filter((to) => to !== from && to.residues.some((each) => targets?.has(each) ?? true))
      .map((to) => ({ from, to }));
  });
  if (all.length > 0) return all;
  throw new UserError(`${targets ? 'None of those chains' : 'No other chain'} has the sequence of the one to copy.`);
}

/** Peptide bonds and chiral centres that have been copied are held as their source's are, and not as they were. */
function holdAsCopied(model: OpenModel, copies: readonly Copied[]): void {
  const { prepared, restraints } = model.content;
  const { atoms, residues } = prepared.structure;
  const replaced = maskOf(
    residues.count,
    copies.flatMap((copied) => [...replacedResidues(prepared, copied)]),
  );
  const fresh = initialRestraints(prepared);
  const merged = (old: TorsionTargets, now: TorsionTargets): TorsionTargets => {
    const isCopied = (row: number): boolean =>
      now.atoms.subarray(4 * row, 4 * row + 4).some((atom) => replaced[atoms.residue[atom]]);
    return { ...now, target: now.target.map((target, row) => (isCopied(row) ? target : old.target[row])) };
  };
  const [peptides, chirality] = [
    merged(restraints.peptides, fresh.peptides),
    merged(restraints.chirality, fresh.chirality),
  ];
  model.content = { ...model.content, restraints: { ...restraints, peptides, chirality } };
}

function describeCopy({ from, to, span, moved, added, deleted, mutated }: Copied): string {
  const changes = Object.entries({ added, deleted, mutated }).flatMap(([what, count]) =>
    count > 0 ? `, ${counted(count, 'residue')} ${what}` : [],
  );
  return `${from.id} onto ${to.id}${span ? ` ${span.join('–')}` : ''} (moved ${moved.toFixed(2)} Å RMS${changes.join('')})`;
}

export const ASSEMBLY_COMMANDS = {
  'assembly list': command({
    summary: "Lists the assemblies that a model's file describes, and the model's groups of equivalent chains.",
    keywords: { model: optional(ID) },
    run({ document }, { model: id }) {
      const model = document.model(id);
      const offers = assembliesOf(model.structure).map((assembly) => {
        const parts = assembly.parts.map(
          ({ chains, operators }) => `${counted(operators.length, 'operator')} on ${listed(chains)}`,
        );
        return `Assembly ${assembly.id}: ${counted(chainCount(assembly), 'chain')}, from ${parts.join('; ')}.`;
      });
      const groups = groupsOf(model).filter(({ length }) => length > 1);
      return [
        ...(offers.length > 0 ? offers : [`${model.name} describes no assembly.`]),
        ...groups.map((group) => `Equivalent chains: ${chainList(group)}.`),
      ].join('\n');
    },
  }),
  'assembly build': command({
    summary: "Opens an assembly of a model as a new model: the file's first, the one named, or mtrix.",
    positional: { id: optional(word('ASSEMBLY')) },
    keywords: { model: optional(ID), follow: optional(SWITCH) },
    async run({ document, simulator, task }, { id, model: modelId, follow }) {
      const model = document.model(modelId);
      const assembly = findAssembly(model, id);
      const name = `${model.name.replace(/(\.(pdb\d*|ent|b?cif|mmcif))?(\.gz)?$/i, '')}-assembly-${assembly.id}`;
      task.report('Building the assembly');
      const built = await simulator
        .withSettled(model, task, () => buildAssembly(model.structure, assembly, name, follow))
        .catch((error: unknown) => {
          if (task.signal.aborted || !isUserError(error)) throw error;
          throw fileError(model.name, `assembly ${assembly.id} cannot be built: ${error.message}`);
        });
      const choices = copiedChoices(model.content.choices, built);
      const prepared = await prepare(built.structure, choices, task);
      task.signal.throwIfAborted();
      const moved = `${model.name} has moved ${built.shift.toFixed(1)} Å as a whole, so the operators were moved with it.`;
      const notes = [
        ...(built.followed && follow === undefined
          ? [`${moved} Add follow false to leave them where the file has them.`]
          : []),
        ...(built.overlapping > 0
          ? [
              `Copies lie on one another, at an axis, for ${counted(built.overlapping, 'small molecule')}. All are kept.`,
            ]
          : []),
      ];
      simulator.record('assembly');
      const content = { prepared, choices, restraints: initialRestraints(prepared) };
      const opened = adopt(document, { kind: 'model', name, content, notes });
      if (opened && !simulator.current) {
        document.activate(opened);
        focusOnAll(document);
      }
      const chains = [...built.parents].map(([chain, parent]) =>
        chain === parent ? chain : `${chain} (from ${parent})`,
      );
      return `Built assembly ${assembly.id} as #${opened?.id}, with ${counted(chains.length, 'chain')}: ${listed(chains)}.`;
    },
  }),
  'assembly copy': command({
    summary: 'Copies a chain, or a stretch of it, onto its equivalents: all of them, or those after `to`.',
    positional: { atoms: ATOMS },
    keywords: { to: optional(ATOMS) },
    async run(context, { atoms, to }) {
      const { model, atoms: own } = findAtomsOfOneModel(context.document, atoms);
      const sources = new Set(residuesOf(model.structure, own));
      const targets =
        to === undefined ? undefined : new Set(residuesOf(model.structure, atomsIn(context.document, model, to)));
      const before = model.content.prepared;
      let copies: Copied[] = [];
      await build(context, model, {
        label: 'copy of a subunit',
        edit(prepared) {
          const made = subunitCopy(prepared, model.content.choices, copyings(model, sources, targets), sources);
          ({ copies } = made);
          return made.edit;
        },
        check: ({ prepared }) => copies.forEach((copied) => checkJoins(before, prepared, copied)),
      });
      holdAsCopied(model, copies);
      return `Copied ${listed(copies.map(describeCopy), '; ')}.`;
    },
  }),
  'restrain equivalent': command({
    summary:
      'Keeps equivalent chains alike while all of them move, with restraints that let go where they truly differ.',
    positional: { atoms: optional(ATOMS) },
    keywords: ADAPTIVE_SHAPE,
    run(context, { atoms: argument, ...options }) {
      const { model, atoms } = atomsOrAll(context.document, argument);
      const { prepared, restraints } = model.content;
      const chosen = new Set(residuesOf(model.structure, atoms));
      const groups = groupsOf(model)
        .map((group) => group.filter(({ residues }) => residues.some((residue) => chosen.has(residue))))
        .filter(({ length }) => length > 1);
      if (groups.length === 0) throw new UserError('There are no two chains of one sequence among those atoms.');
      const next = withEquivalentRestraints(restraints, { model: prepared, atoms }, groups, options);
      const made = next.nextId - restraints.nextId;
      if (made === 0) throw new UserError('That leaves nothing to restrain. Name the same residues in each chain.');
      setRestraints(context, model, 'equivalent restraints', next);
      return `Restrained chains ${listed(groups.map(chainList), '; ')} to one another, with ${counted(made, 'restraint')}.`;
    },
  }),
};
