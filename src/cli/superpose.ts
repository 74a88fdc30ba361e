// `pliant superpose`: moves one model onto another and writes it.
import { Option } from 'commander';
import { UserError } from '../base/errors';
import { prepare } from '../chemistry/prepare';
import { describeSuperposition, residueTable } from '../fitting/superposition/report';
import { superposeModels, type Method } from '../fitting/superposition/superposition';
import { IMPACT_METHODS, USUAL_PENALTY, type ImpactMethod } from '../fitting/superposition/measures';
import { NO_CHEMISTRY } from '../formats/read-file';
import { encodeModel } from '../formats/write-file';
import { spanLabel, spansLabel } from '../model/labels';
import { ATOM_SETS, PAIRING_RULES, type AtomSet, type ModelPart, type PairingOptions } from '../model/pairing';
import { parseChainPairs } from '../workbench/commands/model-pairs';
import { checkWritable, saveFile } from './disk';
import { aboutFiles, atomsNamed, readStructure } from './inputs';
import { numberFrom, type JsonOption } from './options';
import { PRINTED, printResult, printWarning } from './output';

const METHODS = ['rigid', 'chains', 'domains', 'torsions'] as const;

interface SuperposeOptions extends JsonOption {
  readonly output: string;
  readonly method: (typeof METHODS)[number];
  readonly pair?: PairingOptions['rule'];
  readonly chains?: string;
  readonly using?: AtomSet;
  readonly select?: string;
  readonly selectTarget?: string;
  readonly penalty?: number;
  readonly impact?: ImpactMethod;
  readonly table?: string;
}

export const superposeOptions = (): Option[] => [
  new Option('--method <name>', 'what may move').choices(METHODS).default('rigid'),
  new Option('--pair <rule>', 'how residues are paired (default: sequence)').choices(PAIRING_RULES),
  new Option('--chains <pairs>', 'the chains to match, as in A=B,C=D'),
  new Option('--using <atoms>', 'the atoms to fit (default: ca)').choices(ATOM_SETS),
  new Option('--select <atoms>', 'pair only these atoms of the moving model'),
  new Option('--select-target <atoms>', 'pair only these atoms of the target'),
  new Option('--penalty <Å²/°>', `on torsion change (default: ${USUAL_PENALTY})`).argParser(numberFrom(0, 1000)),
  new Option('--impact <method>', "how each torsion's impact is found (default: estimate)").choices(IMPACT_METHODS),
  new Option('--table <file>', 'also write a CSV row for each residue'),
];

async function readPart(path: string, spec = 'all'): Promise<ModelPart> {
  const model = await prepare(await readStructure(path), NO_CHEMISTRY, PRINTED);
  return { model, atoms: await aboutFiles(path, () => atomsNamed(model.structure, spec)) };
}

function methodOf({ method, penalty, impact }: SuperposeOptions): Method {
  if (method === 'torsions') return { kind: method, penalty, impact };
  if (penalty !== undefined || impact) throw new UserError('--penalty and --impact are for --method torsions.');
  return method === 'rigid' ? { kind: 'overlay' } : { kind: 'groups', groups: method };
}

export async function superpose(movingPath: string, targetPath: string, options: SuperposeOptions): Promise<void> {
  const { output, table, using } = options;
  const method = methodOf(options);
  const chains = options.chains === undefined ? undefined : parseChainPairs(options.chains);
  if (options.chains !== undefined && !chains) throw new UserError('--chains takes pairs of ids, as in A=B,C=D.');
  for (const path of table === undefined ? [output] : [output, table]) await checkWritable(path);
  const moving = await readPart(movingPath, options.select);
  const target = await readPart(targetPath, options.selectTarget);
  const { structure } = moving.model;
  const result = await aboutFiles(`${movingPath} and ${targetPath}`, () =>
    superposeModels({ moving, target, method, rule: options.pair, chains, using }, PRINTED),
  );
  await saveFile(output, encodeModel({ ...structure, positions: result.positions }, output));
  if (table !== undefined) await saveFile(table, new TextEncoder().encode(residueTable(structure, result)));
  result.warnings.forEach(printWarning);
  const { deviations, bFactors, ellipsoids, warnings } = result;
  const summary = {
    ...deviations[deviations.ca.pairs > 0 ? 'ca' : result.using],
    fitted: { atoms: result.using, ...deviations[result.using], rmsdBefore: result.rmsdBefore },
    heavyAtoms: deviations.heavy,
    matched: result.matched,
    groups: result.groups?.map((group) => ({ ...group, residues: spansLabel(structure, group.residues) })),
    hinges: result.hinges?.map(({ first, last, ...rest }) => ({
      residues: spanLabel(structure, first, last),
      ...rest,
    })),
    bFactors,
    ellipsoids,
    tests: result.tests,
    notes: warnings,
  };
  printResult(options.json, summary, [...describeSuperposition(structure, result), `Wrote ${output}.`]);
}
