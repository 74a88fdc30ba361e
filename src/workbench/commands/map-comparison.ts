// Commands that set a model's density against a map.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { densitySampler } from '../../density/interpolate';
import { mean, thin } from '../../math/statistics';
import { pointAt } from '../../math/vec3';
import { HYDROGEN } from '../../model/elements';
import { atomLabel } from '../../model/labels';
import { allIndices } from '../../model/masks';
import { scoredPoints } from '../../validation/model-density';
import type { ComparedMap } from '../services/maps';
import { callOnce } from '../services/service';
import type { ModelAtoms } from './atoms';
import { command, type Arguments, type CommandContext } from './command';
import { adoptCalculated, comparisonOf, ownAtoms, refuseHeldOut, RESOLUTION, settleMaps, TABLE } from './map-arguments';
import { ATOMS, choice, ID, optional, SWITCH } from './parameters';

const IMAGING = { resolution: optional(RESOLUTION), table: optional(TABLE) };
const COMPARING = { model: optional(ID), ...IMAGING };

async function compare(
  context: CommandContext,
  wanted: ComparedMap,
  { id, model: modelId, ...imaging }: Arguments<typeof COMPARING> & { id: number },
): Promise<string> {
  const [model, open] = [context.document.model(modelId), context.document.map(id)];
  await settleMaps(context);
  const { map, pulling } = open;
  const input = { ...(await comparisonOf(context, model, map, imaging)), wanted };
  const { basis, ...samples } = await callOnce(context, 'maps', 'compare', input);
  const isDifference = wanted !== 'calculated' && wanted !== 'scaled';
  const name =
    wanted === 'calculated' ? `${model.name} calculated` : `${map.name} ${isDifference ? `− ${model.name}` : 'scaled'}`;
  const { resolution, estimated, addedB } = basis;
  const { filtered } = wanted === 'calculated' ? {} : map;
  const about = { name, kind: isDifference ? 'difference' : map.kind, resolution, estimated, filtered } as const;
  // Should the user give it a weight, it must not bring the free reflections into the pull.
  const isRedone = pulling && wanted !== 'calculated';
  const working = isRedone ? await callOnce(context, 'maps', 'compare', { ...input, map: pulling }) : undefined;
  const made = adoptCalculated(context, `make ${name}`, { ...about, ...samples });
  made.pulling = working && { ...about, grid: working.grid, statistics: working.statistics };
  if (isDifference) {
    // An empty box makes σ small, so the contour goes by the differences where the model is.
    const [density, points] = [densitySampler(samples.grid), scoredPoints(input.structure)];
    const atoms = thin(allIndices(points.length / 3), 2000);
    const squares = [...atoms].flatMap((atom) => density(pointAt(points, atom)) ?? []).map((value) => value ** 2);
    made.display = { ...made.display, level: Math.max(made.display.level, 2 * Math.sqrt(mean(squares)) || 0) };
  }
  const b = basis.atomicB
    ? `its own B-factors ${addedB < 0 ? 'less' : 'plus'} ${Math.abs(addedB).toFixed(0)}`
    : `one B-factor of ${addedB.toFixed(0)}`;
  return `The model is seen at ${resolution.toFixed(1)} Å${estimated ? ' (estimated)' : ''}, with ${b} Å².`;
}

const MOST_LISTED = 60;

export const MAP_COMPARISON_COMMANDS = {
  'map calculated': command({
    summary: "Makes the model's density as it is compared with a map, on that map's grid.",
    positional: { id: ID },
    keywords: COMPARING,
    run: (context, args) => compare(context, 'calculated', args),
  }),
  'map scaled': command({
    summary: "Makes a copy of a map on the scale of the model's density.",
    positional: { id: ID },
    keywords: COMPARING,
    run: (context, args) => compare(context, 'scaled', args),
  }),
  'map difference': command({
    summary: "Makes a map less the model's density, which is scaled to it in shells of resolution or by one factor.",
    positional: { id: ID },
    keywords: { ...COMPARING, scaling: optional(choice(['shells', 'linear'])) },
    run: (context, { scaling = 'shells', ...args }) => compare(context, scaling, args),
  }),
  'map occupancy': command({
    summary: "Estimates atoms' occupancies from a map. With apply, the model takes them, held between 0 and 1.",
    positional: { id: ID, atoms: ATOMS },
    keywords: { ...IMAGING, apply: optional(SWITCH) },
    async run(context, { id, atoms: spec, apply, ...imaging }) {
      const { document } = context;
      if (apply) refuseHeldOut(document.map(id));
      const { model, atoms: own } = ownAtoms(context, spec);
      const atoms = own.filter((atom) => model.structure.atoms.element[atom] !== HYDROGEN);
      if (atoms.length === 0) throw new UserError('A map says too little of hydrogens. Name some heavier atoms.');
      await settleMaps(context);
      // Occupancies become part of the model, so the free reflections must have no say in them.
      const { map, pulling = map } = document.map(id);
      const input = { ...(await comparisonOf(context, model, pulling, imaging)), atoms };
      const found = await callOnce(context, 'maps', 'occupancies', input);
      const missed = found.findIndex((value) => !Number.isFinite(value));
      if (missed >= 0) throw new UserError(`${atomLabel(model.structure, atoms[missed])} lies outside the map.`);
      if (apply) await setOccupancies(context, { model, atoms }, found);
      const lines = Array.from(
        atoms.subarray(0, MOST_LISTED),
        (atom, k) => `${atomLabel(model.structure, atom)}\t${found[k].toFixed(2)}`,
      );
      if (atoms.length > MOST_LISTED) lines.push('…');
      return [...lines, `The mean occupancy of ${counted(atoms.length, 'atom')} is ${mean(found).toFixed(2)}.`].join(
        '\n',
      );
    },
  }),
};

async function setOccupancies(
  { document, simulator, task }: CommandContext,
  { model, atoms }: ModelAtoms,
  found: Float64Array,
): Promise<void> {
  const edit = (): void => {
    simulator.record('set occupancies');
    const snapshot = model.snapshot();
    const { structure } = snapshot.prepared;
    const occupancy = structure.atoms.occupancy.slice();
    atoms.forEach((atom, k) => (occupancy[atom] = Math.round(100 * Math.max(0, Math.min(1, found[k]))) / 100));
    const changed = { ...structure, atoms: { ...structure.atoms, occupancy }, positions: structure.positions.slice() };
    document.restoreModel(model, { ...snapshot, prepared: { ...snapshot.prepared, structure: changed } });
  };
  await simulator.whileStill(task, () => simulator.editModel(edit));
}
