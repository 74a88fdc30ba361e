// Which map a model is to be fitted to.
import type { MapSummary } from '../../workbench/protocol';

/** Not a difference map, a half map that is held out, or one that another has taken the place of. */
export function fittingMaps(maps: readonly MapSummary[]): MapSummary[] {
  return maps.filter(({ kind, treatment }) => kind !== 'difference' && !treatment?.role);
}

/** The one that was chosen, if it is still there, or else the first that pulls. */
export function targetMap(maps: readonly MapSummary[], chosen?: number): MapSummary | undefined {
  return maps.find(({ id }) => id === chosen) ?? maps.find(({ weight }) => weight > 0) ?? maps.at(0);
}
