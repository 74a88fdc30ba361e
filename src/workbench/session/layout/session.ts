// The layout of a session, in version 1. Files in every released layout must open for good: see docs/sessions.md.
import { messageOf } from '../../../base/errors';
import type { ChemistryFiles } from '../../../formats/read-file';
import { DEFAULT_SETTINGS, SETTING_NAMES, withSetting, type Settings } from '../../../simulation/settings';
import type { Diffraction } from '../../diffraction';
import type { View } from '../../events/session';
import type { ValidationOptions } from '../../events/validation';
import type { KeptMap } from '../../map-versions';
import { Damage, demand } from '../parts';
import * as s from '../shapes';
import { chemistryFiles } from './chemistry';
import { diffraction, keptMap } from './maps';
import { model, type StoredModel } from './models';
import { point } from './space';

export interface Session {
  readonly models: readonly StoredModel[];
  readonly maps: readonly KeptMap[];
  readonly activeModel?: number;
  readonly chemistry: ChemistryFiles;
  readonly diffraction?: Diffraction;
  readonly settings: Settings;
  readonly validation: ValidationOptions;
  /** The id of the map that the user chose to score against. */
  readonly scoredMap?: number;
  /** Absent from a session that has never been in a page. */
  readonly view?: View;
}

function withStored(settings: Settings, [key, value]: [string, string]): Settings {
  const name = SETTING_NAMES.find((each) => each === key);
  demand(name !== undefined, `has an unknown setting, ${key}`);
  try {
    return withSetting(settings, name, value);
  } catch (error) {
    throw new Damage(`is out of range: ${messageOf(error).replace(/\.$/, '')}`);
  }
}

/** As `set` takes them. One that is left out has its default. */
const settings = s.converted<Settings, Readonly<Record<string, string>>>(
  s.record(s.text),
  (values) => Object.fromEntries(SETTING_NAMES.map((name) => [name, String(values[name])])),
  (stored) => Object.entries(stored).reduce(withStored, DEFAULT_SETTINGS),
);

const validation = s.struct<ValidationOptions>({
  live: s.flag,
  marks: s.struct({ backbone: s.flag, rotamers: s.flag, peptides: s.flag, clashes: s.flag, strain: s.flag }),
});

const view = s.struct<View>({
  camera: s.struct<View['camera']>({
    centre: point,
    reach: s.positive,
    rotation: s.checked(s.quadruple(s.number), (turn) =>
      demand(Math.abs(Math.hypot(...turn) - 1) < 1e-3, 'must be a unit quaternion'),
    ),
    slabFactor: s.positive,
  }),
  hydrogens: s.oneOf('polar', 'all', 'none'),
  restraints: s.oneOf('all', 'violated', 'none'),
  mates: s.flag,
  componentArrows: s.flag,
});

function check({ models, maps, activeModel, scoredMap }: Session): void {
  const ids = [...models, ...maps].map(({ id }) => id);
  demand(new Set(ids).size === ids.length && ids.every((id) => id > 0), 'needs a different id above 0 for each item');
  demand(new Set(models.map(({ state }) => state.prepared)).size === models.length, 'lists one model twice');
  const isAmong = (items: readonly { id: number }[], id?: number): boolean =>
    id === undefined || items.some((item) => item.id === id);
  const states = models.flatMap(statesOf);
  const mentioned = [scoredMap, ...states.flatMap(({ restraints }) => restraints.atomWeights.map(({ map }) => map))];
  demand(isAmong(models, activeModel) && mentioned.every((id) => isAmong(maps, id)), 'names an item that it lacks');
}

export function statesOf({ state, checkpoints, asOpened }: StoredModel): StoredModel['state'][] {
  return [...checkpoints.map((checkpoint) => checkpoint.state), ...(asOpened ? [asOpened] : []), state];
}

export const session = s.checked(
  s.struct<Session>({
    models: s.list(model),
    maps: s.list(keptMap),
    activeModel: s.optional(s.integer),
    chemistry: chemistryFiles,
    diffraction: s.optional(diffraction),
    settings,
    validation,
    scoredMap: s.optional(s.integer),
    view: s.optional(view),
  }),
  check,
);
