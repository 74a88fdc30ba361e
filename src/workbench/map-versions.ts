// Keeps each open map's samples in step with its treatment, working always from the unfiltered ones.
import { Serial } from '../base/serial';
import { UNWATCHED, type Task } from '../base/task';
import { cropToBox } from '../density/crop';
import { describeFilter, type MapFilter } from '../density/filter';
import { coarsestStep } from '../density/fourier-space';
import type { DensityMap } from '../density/grid';
import { followingLevel } from '../density/levels';
import { boundingBox } from '../math/geometry';
import type { Vec3 } from '../math/vec3';
import type { OpenMap } from './document';
import type { MapTreatment } from './events/maps';
import type { Surroundings } from './followers';
import type { Host } from './host';
import type { MapDisplay } from './protocol';
import { Service } from './services/service';

interface Sources {
  readonly map: DensityMap;
  readonly pulling?: DensityMap;
}

interface Versions {
  unfiltered: Sources;
  /** What the open map's samples, weight and visibility now follow. */
  applied: MapTreatment;
  /** As they were before the map was given a role. */
  before?: { readonly weight: number; readonly visible: boolean };
  readonly turns: Serial;
}

const known = new WeakMap<OpenMap, Versions>();

function versionsOf(open: OpenMap): Versions {
  const { map, pulling } = open;
  const versions = known.get(open) ?? { unfiltered: { map, pulling }, applied: {}, turns: new Serial() };
  known.set(open, versions);
  return versions;
}

/** The map as its file or its reflections give it, but for a resolution that the user has set. */
export function unfilteredMap(open: OpenMap): DensityMap {
  return withResolution(versionsOf(open).unfiltered.map, open.treatment ?? {});
}

function withResolution(map: DensityMap, { resolution, estimated }: MapTreatment): DensityMap {
  return resolution === undefined ? map : { ...map, resolution, estimated };
}

async function treated(
  service: Service<'maps'>,
  source: DensityMap,
  treatment: MapTreatment,
  task: Task,
): Promise<DensityMap> {
  const { filter } = treatment;
  const map = withResolution(source, treatment);
  if (!filter) return map;
  const samples = await service.call('filter', { map, filter }, task);
  return {
    name: map.name,
    kind: map.kind,
    resolution: map.resolution && Math.max(map.resolution, filter.lowPass ?? 0),
    estimated: map.estimated,
    filtered: [map.filtered, describeFilter(filter)].filter(Boolean).join(', '),
    ...samples,
  };
}

function followRole(open: OpenMap, versions: Versions, { role }: MapTreatment): void {
  if (role === versions.applied.role) return;
  const { weight, visible } = versions.before ?? { weight: open.weight, visible: open.display.visible };
  versions.before = role && { weight, visible };
  open.weight = role ? 0 : weight;
  open.display = { ...open.display, visible: visible && !role };
}

const sameSamples = (a: MapTreatment, b: MapTreatment): boolean =>
  a.resolution === b.resolution && a.estimated === b.estimated && JSON.stringify(a.filter) === JSON.stringify(b.filter);

/** Nothing changes until all is ready, which is when `commit` is called. */
function update(
  { document, host }: Surroundings,
  open: OpenMap,
  change: { readonly treatment?: MapTreatment; readonly sources?: Sources; readonly commit?: () => void },
  task: Task,
): Promise<void> {
  const versions = versionsOf(open);
  return versions.turns.run(async () => {
    const { treatment = open.treatment ?? {}, sources = versions.unfiltered } = change;
    const service = new Service(host, 'maps');
    const renewed = async (which: keyof Sources): Promise<DensityMap | undefined> => {
      const source = sources[which];
      const isCurrent = source === versions.unfiltered[which] && sameSamples(treatment, versions.applied);
      return isCurrent || !source
        ? source && open[which]
        : service.retrying(() => treated(service, source, treatment, task));
    };
    try {
      const [before, pulling, map = before] = [open.map, await renewed('pulling'), await renewed('map')];
      const moved = { level: open.display.level, before, after: map };
      const isCostly = map.kind === 'em' && map.grid !== before.grid;
      const level = isCostly ? await service.call('level', moved, task) : undefined;
      task.signal.throwIfAborted();
      change.commit?.();
      if (map.grid !== before.grid)
        open.display = { ...open.display, level: level ?? followingLevel(open.display.level, before, map) };
      followRole(open, versions, treatment);
      Object.assign(versions, { unfiltered: sources, applied: treatment });
      if (document.maps.includes(open)) document.replaceMap(open, map, pulling);
      else Object.assign(open, { map, pulling });
    } finally {
      service.stop();
    }
  });
}

/** Changes part of a map's treatment, as one step of the history. */
export async function treatMap(
  context: Surroundings & { readonly task: Task },
  open: OpenMap,
  label: string,
  changes: MapTreatment,
): Promise<void> {
  const treatment = { ...open.treatment, ...changes };
  const commit = (): void => {
    if (sameSamples(treatment, open.treatment ?? {}) && treatment.role === open.treatment?.role) return;
    context.simulator.record(label);
    open.treatment = treatment;
  };
  await update(context, open, { treatment, commit }, context.task).catch((error: unknown) => {
    // A preview may be on show.
    context.document.replaceMap(open, open.map, open.pulling);
    throw error;
  });
}

/** Gives a map new unfiltered samples. Its filter is applied to them, and its contour follows. */
export function renewMap(
  surroundings: Surroundings,
  open: OpenMap,
  map: DensityMap,
  pulling?: DensityMap,
): Promise<void> {
  const { unfiltered: old } = versionsOf(open);
  // The first calculation after a session has been opened gives what is there already.
  const isSame = hasSameSamples(map, old.map) && hasSameSamples(pulling, old.pulling);
  return update(surroundings, open, isSame ? {} : { sources: { map, pulling } }, UNWATCHED);
}

function hasSameSamples(a: DensityMap | undefined, b: DensityMap | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  const [first, second] = [a.grid.values, b.grid.values];
  return a.name === b.name && first.length === second.length && first.every((value, k) => value === second[k]);
}

/** All that an open map can be made again from. `map` and `pulling` are unfiltered. */
export interface KeptMap extends Sources {
  readonly id: number;
  readonly opened: DensityMap;
  readonly treatment?: MapTreatment;
  readonly display: MapDisplay;
  readonly weight: number;
  readonly beforeRole?: Versions['before'];
}

export function keptMap(open: OpenMap): KeptMap {
  const { id, opened, display, weight } = open;
  const { unfiltered, applied, before: beforeRole } = versionsOf(open);
  // Part-way through a command, the display and the weight still go with the filter and role that were last applied.
  const treatment = open.treatment && { ...open.treatment, filter: applied.filter, role: applied.role };
  return { id, opened, ...unfiltered, treatment, display, weight, beforeRole };
}

/** It is not yet in the document. */
export async function reopenMap(
  { host, task }: Surroundings & { readonly task: Task },
  { map, pulling, beforeRole, ...rest }: KeptMap,
): Promise<OpenMap> {
  const { treatment: applied = {} } = rest;
  const service = new Service(host, 'maps');
  try {
    const open = {
      ...rest,
      map: await treated(service, map, applied, task),
      pulling: pulling && (await treated(service, pulling, applied, task)),
    };
    known.set(open, { unfiltered: { map, pulling }, applied, before: beforeRole, turns: new Serial() });
    return open;
  } finally {
    service.stop();
  }
}

/** After treatments have been set from outside, as by undo. It cannot be cancelled, which would leave them untrue. */
export async function catchUpMaps(context: Surroundings & { readonly task: Task }): Promise<void> {
  for (const open of context.document.maps) {
    const [wanted, { applied }] = [open.treatment ?? {}, versionsOf(open)];
    if (sameSamples(wanted, applied) && wanted.role === applied.role) continue;
    await update(context, open, {}, { ...context.task, signal: UNWATCHED.signal });
  }
}

/** A preview reaches this many voxels from its centre, but at least the Å that the spotlight needs. */
const [PREVIEW_VOXELS, LEAST_PREVIEW_REACH] = [22, 16];
const previewers = new WeakMap<Host, Service<'maps'>>();

/** Draws the map about a point as a filter would leave it. Nothing else sees this, and it costs the same in any map. */
export function previewFilter(
  { document, host }: Surroundings,
  open: OpenMap,
  filter: MapFilter,
  centre: Vec3,
): Promise<void> {
  const service = previewers.get(host) ?? new Service(host, 'maps');
  previewers.set(host, service);
  return versionsOf(open).turns.run(async () => {
    const { name, kind, statistics, resolution, grid: whole } = unfilteredMap(open);
    const box = boundingBox(centre, Math.max(LEAST_PREVIEW_REACH, PREVIEW_VOXELS * coarsestStep(whole)));
    const [grid, shown] = [cropToBox(whole, box), cropToBox(open.map.grid, box)];
    if (!grid || !shown) return;
    const crop = { name, kind, statistics, resolution, grid };
    const preview = await service.retrying(() =>
      service.call('preview', { crop, shown, filter, level: open.display.level }),
    );
    if (document.maps.includes(open)) void document.emit({ type: 'map', id: open.id, grid: preview });
  });
}
