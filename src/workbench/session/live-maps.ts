// A crystal's live maps are large and change often, so autosave leaves their samples out and restoring calculates them.
import type { DensityMap } from '../../density/grid';
import type { FileMap } from '../../formats/maps/file-map';
import type { CommandContext } from '../commands/command';
import { basisOf } from '../crystal-calculator';
import type { KeptMap } from '../map-versions';
import type { Session } from './layout/session';

export const hasSamples = (map?: DensityMap): boolean => map?.grid.values.length !== 0;
export const isWhole = ({ opened, map, pulling }: KeptMap): boolean => [opened, map, pulling].every(hasSamples);

function liveMaps({ diffraction, models, maps }: Session): KeptMap[] {
  if (!diffraction?.live || !models.some(({ id }) => id === diffraction.model)) return [];
  return maps.filter(({ opened }) => diffraction.maps.includes(opened));
}

function samplesOf({ opened, map, pulling }: KeptMap): Float32Array[] {
  return [opened, (opened as FileMap).pulling, map, pulling].flatMap((each) => (each ? [each.grid.values] : []));
}

/** The samples that only live maps have. */
export function calculableSamples(session: Session): Set<unknown> {
  const live = liveMaps(session);
  const needed = new Set(session.maps.filter((kept) => !live.includes(kept)).flatMap(samplesOf));
  return new Set(live.flatMap(samplesOf).filter((values) => !needed.has(values)));
}

/** Gives live maps the samples that they lack. Their contours, weights and filters stay as they were. */
export async function withLiveMaps({ followers, task }: CommandContext, session: Session): Promise<Session> {
  const { diffraction } = session;
  const lacking = liveMaps(session).filter((kept) => !isWhole(kept));
  const state = session.models.find(({ id }) => id === diffraction?.model)?.state;
  if (!diffraction || !state || lacking.length === 0) return session;
  // The models matter more. The maps are tried again once they are back, and a failure is reported then.
  const result = await followers.crystal.mapsOf(basisOf(diffraction, state), task).catch(() => undefined);
  const renewed = new Map<DensityMap, KeptMap>();
  for (const kept of lacking) {
    const k = result?.shown.findIndex(({ kind }) => kind === kept.opened.kind) ?? -1;
    if (!result || k < 0) continue;
    const map: FileMap = { ...result.shown[k], pulling: result.pulling[k] };
    renewed.set(kept.opened, { ...kept, opened: map, map, pulling: map.pulling });
  }
  return {
    ...session,
    maps: session.maps.map((kept) => renewed.get(kept.opened) ?? kept),
    diffraction: { ...diffraction, maps: diffraction.maps.map((map) => renewed.get(map)?.opened ?? map) },
  };
}
