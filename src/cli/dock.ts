// `pliant dock`: places a model in a map as a rigid body and writes it.
import { Option } from 'commander';
import { UserError } from '../base/errors';
import { prepare } from '../chemistry/prepare';
import { checkHand, dockModel, type DockRequest } from '../fitting/docking/dock';
import { bendModel } from '../fitting/docking/domains';
import { describeBend, describeDocking, describeHand, describeRigidFit } from '../fitting/docking/report';
import { chainsOf, fitRigid } from '../fitting/docking/rigid-fit';
import { NO_CHEMISTRY } from '../formats/read-file';
import { movedPoints, type Affine } from '../math/affine';
import { spansLabel } from '../model/labels';
import type { Structure } from '../model/structure';
import { scoredPoints } from '../validation/model-density';
import { aboutFiles, atomsNamed, readMap, readStructure } from './inputs';
import { prepareOutput } from './model-output';
import { collect, mapReadOptions, numberFrom, resolutionOption, type JsonOption, type MapReadOptions } from './options';
import { clearProgress, PRINTED, printResult, printWarning } from './output';

interface DockOptions extends JsonOption, MapReadOptions {
  readonly output: string;
  readonly resolution?: number;
  readonly select?: string;
  readonly avoid?: readonly string[];
  readonly plddt?: boolean;
  readonly top?: number;
  readonly pose?: number;
  readonly bend?: boolean;
  readonly hand?: boolean;
  readonly local?: boolean;
  readonly chains?: boolean;
}

interface Outcome {
  readonly structure: Structure;
  readonly summary: object;
  readonly lines: readonly string[];
}

const SEARCHING = ['top', 'pose', 'bend', 'hand'];

export const dockOptions = (): Option[] => [
  resolutionOption(),
  new Option('--select <atoms>', 'move only these atoms'),
  new Option('--avoid <model>', 'leave out the density of this placed model; may be repeated').argParser(collect),
  new Option('--plddt', 'the B-factors are pLDDT (default: judged from them)'),
  new Option('--no-plddt', 'they are not'),
  new Option('--top <n>', 'how many poses to list (default: 10)').argParser(numberFrom(1, 100, true)),
  new Option('--pose <n>', 'the pose to write (default: 1)').argParser(numberFrom(1, 100, true)),
  new Option('--bend', 'if the model is hinged, bend it to fit both domains').conflicts(['pose', 'select']),
  new Option('--hand', "also search the map's mirror image, and say which fits").conflicts('avoid'),
  new Option('--local', 'only move into the density near by').conflicts(SEARCHING),
  new Option('--chains', 'as --local, with each chain a body of its own').conflicts(SEARCHING),
  ...mapReadOptions(),
];

/** A point x goes to `rotation`·x + `translation`. */
const motionSummary = ({ axes, origin }: Affine): object => ({
  rotation: [0, 1, 2].map((row) => axes.map((column) => column[row])),
  translation: origin,
});

async function fitLocally(request: DockRequest, byChain?: boolean): Promise<Outcome> {
  const { structure, atoms } = request;
  const chains = byChain ? chainsOf(structure, atoms) : undefined;
  const fit = await fitRigid(
    { ...request, groups: chains?.map((chain) => chain.atoms) ?? (atoms && [atoms]) },
    PRINTED,
  );
  const { positions, groups, before, after, resolution, plddt } = fit;
  const bodies = groups.map(({ motion, ...rest }, k) => ({ chain: chains?.[k].id, ...rest, ...motionSummary(motion) }));
  const names = chains?.map(({ id }) => `Chain ${id}`);
  return {
    structure: { ...structure, positions },
    summary: { correlation: after, correlationBefore: before, resolution, plddt, bodies },
    lines: describeRigidFit(fit, names),
  };
}

async function search(request: DockRequest, options: DockOptions): Promise<Outcome> {
  const { structure, atoms } = request;
  const { pose: rank = 1, top = Math.max(10, rank) } = options;
  const check = options.hand ? await checkHand({ ...request, top }, PRINTED) : undefined;
  const docking = check?.given ?? (await dockModel({ ...request, top }, PRINTED));
  const { poses, domains, ...standing } = docking;
  const pose = poses.at(rank - 1);
  if (!pose) throw new UserError(`There is no pose ${rank}: the list ends at ${poses.length}.`);
  const lines = [...describeDocking(structure, docking), ...(check ? [describeHand(check)] : [])];
  if (check?.hand === 'mirrored')
    printWarning("The map has the wrong hand. Correct it with 'map flip', and dock again.");
  else if (docking.verdict === 'unclear')
    printWarning(`No pose stands out.${check ? '' : " --hand checks the map's hand."}`);

  let placed = { ...structure, positions: movedPoints(structure.positions, pose.motion, atoms) };
  let { correlation, resolution } = { ...docking, ...pose };
  if (domains && options.bend) {
    const model = await prepare(structure, NO_CHEMISTRY, PRINTED);
    const bent = await bendModel({ ...request, model, domains }, PRINTED);
    placed = { ...model.structure, positions: bent.positions };
    ({ correlation, resolution } = bent);
    lines.push(describeBend(bent));
  } else if (domains) printWarning('The model is hinged, so one pose fits only part of it. --bend fits both parts.');
  const summary = {
    correlation,
    score: pose.score,
    ...standing,
    resolution,
    poses: poses.map(({ motion, ...rest }) => ({ ...rest, ...motionSummary(motion) })),
    domains: domains?.map((domain) => ({
      residues: spansLabel(structure, domain.residues),
      correlation: domain.correlation,
      ...motionSummary(domain.motion),
    })),
    hand: check && { verdict: check.hand, score: poses[0].score, mirroredScore: check.mirrored.poses[0].score },
  };
  return { structure: placed, summary, lines };
}

export async function dock(modelPath: string, mapPath: string, options: DockOptions): Promise<void> {
  const { output, select, resolution, plddt } = options;
  const structure = await readStructure(modelPath);
  const save = await prepareOutput({ structure }, { output });
  const shown = await readMap(mapPath, options);
  const map = shown.pulling ?? shown;
  const others = await Promise.all((options.avoid ?? []).map(readStructure));
  const avoid = Float64Array.from(others.flatMap((other) => [...scoredPoints(other)]));
  const outcome = await aboutFiles(`${modelPath} in ${mapPath}`, () => {
    const atoms = select === undefined ? undefined : atomsNamed(structure, select);
    const request = { structure, map, atoms, resolution, plddt, avoid };
    return options.local || options.chains ? fitLocally(request, options.chains) : search(request, options);
  });
  await save(outcome.structure);
  clearProgress();
  printResult(options.json, outcome.summary, [...outcome.lines, `Wrote ${output}.`]);
}
