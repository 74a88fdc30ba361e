// Finds the maps, models and form factors that the map commands' arguments mean.
import { fileError, UserError } from '../../base/errors';
import { loadFormFactors, RADIATIONS, type FormFactorTable } from '../../density/form-factors';
import { coarsestStep } from '../../density/fourier-space';
import { refuseDifference, type DensityMap } from '../../density/grid';
import { MAX_FORM_FACTOR_BYTES, readFormFactors } from '../../formats/maps/form-factor-file';
import { gatherPoints } from '../../math/vec3';
import type { Structure } from '../../model/structure';
import { phasingModel } from '../crystal-data';
import type { Document, OpenMap } from '../document';
import { catchUpMaps } from '../map-versions';
import type { OpenModel } from '../open-model';
import { adoptMap } from '../opening';
import type { AtomsArgument } from '../protocol';
import type { Comparison, Reshaping } from '../services/maps';
import { callOnce } from '../services/service';
import { findAtoms, findAtomsOfOneModel, type ModelAtoms } from './atoms';
import type { CommandContext } from './command';
import { number, word } from './parameters';

export const RESOLUTION = number('Å', 0.5, 50);
export const TABLE = { ...word(`${RADIATIONS.join('|')}|FILE`), choices: RADIATIONS };

/** The names that RSRef gives to the same tables. */
const RSREF_NAMES: Readonly<Record<string, string>> = { xccp4: 'xray', nccp4: 'neutron', ersref: 'electron' };

export async function findFormFactors({ host }: CommandContext, name: string): Promise<FormFactorTable> {
  const lower = name.toLowerCase().replace('x-ray', 'xray');
  const radiation = RADIATIONS.find((each) => each === lower || each === RSREF_NAMES[lower]);
  if (radiation) return loadFormFactors(radiation);
  const file = await host.findFile(name);
  if (!file) throw fileError(name, `there is no such file. The built-in tables are ${RADIATIONS.join(', ')}.`);
  if (file.size > MAX_FORM_FACTOR_BYTES) throw fileError(name, 'it is over 5 MB, so it is no table of form factors.');
  return readFormFactors(new Uint8Array(await file.arrayBuffer()), name);
}

/** A copy that a service can keep while the model moves. */
export function stillStructure({ structure }: OpenModel): Structure {
  return { ...structure, positions: structure.positions.slice() };
}

/** The same, minimised if it is being simulated, since nothing that is reported or saved comes from a warm model. */
export function settledStructure({ simulator, task }: CommandContext, model: OpenModel): Promise<Structure> {
  return simulator.withSettled(model, task, () => stillStructure(model));
}

/** The packed positions of some atoms, of any models. */
export function pointsOf(document: Document, atoms: AtomsArgument): Float64Array {
  const parts = findAtoms(document, atoms).map(({ model, atoms: own }) => gatherPoints(model.structure.positions, own));
  const points = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (points.set(part, at), at + part.length), 0);
  return points;
}

export async function comparisonOf(
  context: CommandContext,
  model: OpenModel,
  map: DensityMap,
  { resolution, table }: { readonly resolution?: number; readonly table?: string } = {},
): Promise<Comparison> {
  refuseDifference(map);
  return {
    structure: await settledStructure(context, model),
    map,
    resolution,
    table: table === undefined ? undefined : await findFormFactors(context, table),
    symmetry: context.document.symmetryOf(model),
  };
}

/** Opens a map that was made from a model. It does not pull, as it could only hold the model where it is. */
export function adoptCalculated({ document, simulator }: CommandContext, label: string, map: DensityMap): OpenMap {
  simulator.record(label);
  return Object.assign(adoptMap(document, map), { weight: 0 });
}

/** Opens a map that is made from `open` as it is now filtered. It takes over the look and the pull of its sources. */
export async function deriveMap(
  context: CommandContext,
  open: OpenMap,
  done: string,
  how: Reshaping,
  others: readonly OpenMap[] = [],
): Promise<void> {
  const { document, simulator } = context;
  const derive = async ({ name, kind, grid, resolution, estimated, filtered }: DensityMap): Promise<DensityMap> => {
    const samples = await callOnce(context, 'maps', 'reshape', { grid, how });
    return {
      name: `${name} ${done}`,
      kind,
      resolution: resolution && Math.max(resolution, 2 * coarsestStep(samples.grid)),
      estimated,
      filtered,
      ...samples,
    };
  };
  // What pulls in a crystal lacks the free reflections, and so must the map that takes its place.
  const [map, pulling] = await Promise.all([derive(open.map), open.pulling && derive(open.pulling)]);
  simulator.record(`make ${map.name}`);
  const made = Object.assign(adoptMap(document, map), { pulling, weight: open.weight });
  made.display = { ...open.display, visible: true };
  for (const source of [open, ...others])
    source.treatment = { ...source.treatment, role: source.treatment?.role ?? 'replaced' };
  await catchUpMaps(context);
}

/** Atoms that preparation added are left out, as they are from saved files and from scores. */
export function ownAtoms({ document }: CommandContext, spec: AtomsArgument): ModelAtoms {
  const { model, atoms } = findAtomsOfOneModel(document, spec);
  const own = atoms.filter((atom) => !model.structure.atoms.added[atom]);
  if (own.length === 0) throw new UserError("Those atoms were all added by Pliant. Name some of the file's own.");
  return { model, atoms: own };
}

/** The map that is named, or else the only one that could be meant. */
export function mapFor(document: Document, id?: number): OpenMap {
  if (id !== undefined) return document.map(id);
  const usable = document.maps.filter(({ map, treatment }) => map.kind !== 'difference' && !treatment?.role);
  const meant = usable.length > 1 ? usable.filter(({ weight }) => weight > 0) : usable;
  if (meant.length === 1) return meant[0];
  throw new UserError(document.maps.length === 0 ? 'Open a map first.' : 'Say which map, with map #ID.');
}

/** A crystal's maps depend on the model, and those that are shown may be of a warm one. */
export async function settleMaps({ document, simulator, followers, task }: CommandContext): Promise<void> {
  const model = document.diffraction && phasingModel(document);
  if (model) await simulator.withSettled(model, task, () => followers.crystal.catchUp(task));
}

/** A model that has been changed to suit a map can no longer be validated by it. */
export function refuseHeldOut({ id, map, treatment }: OpenMap): void {
  if (treatment?.role === 'held-out')
    throw new UserError(`${map.name} is held out for validation. To use it, run map holdout #${id} false.`);
}
