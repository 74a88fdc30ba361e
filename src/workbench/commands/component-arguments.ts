// Finds the components and the origin that a command's arguments mean.
import { UserError } from '../../base/errors';
import { chainComponents, placeAll, withComponents } from '../../fitting/assemblies/define';
import { vectorText } from '../../fitting/assemblies/report';
import type { DensityGrid } from '../../density/grid';
import type { Vec3 } from '../../math/vec3';
import {
  centreOfMass,
  memberResidues,
  NO_COMPONENTS,
  type Component,
  type Components,
  type Placed,
} from '../../model/components';
import { residuesOf } from '../../model/masks';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { atomsOrAll } from './atoms';
import { choice, ID, optional, POINT, type Parameter } from './parameters';
import { mapCentres } from './symmetry';

const NAMED_ORIGIN = choice(['com', 'map', 'zero']);

export type Origin = 'com' | 'map' | 'zero' | Vec3;

const ORIGIN: Parameter<Origin> = {
  form: 'com|map|zero|X,Y,Z',
  type: `${NAMED_ORIGIN.type} | ${POINT.type}`,
  optional: false,
  choices: NAMED_ORIGIN.choices,
  read: (text) => (NAMED_ORIGIN.read(text).value ? NAMED_ORIGIN : POINT).read(text),
  fault: (value) => (typeof value === 'string' ? NAMED_ORIGIN.fault?.(value) : POINT.fault?.(value)),
};

export const ORIGIN_KEYWORDS = { origin: optional(ORIGIN), map: optional(ID) };

export interface Found {
  readonly model: OpenModel;
  /** The model's own, or its chains if it has none. */
  readonly components: Components;
  /** All that still have their atoms. */
  readonly all: readonly Placed[];
  readonly chosen: readonly { readonly component: Component; readonly now: Placed }[];
}

/** Those with a residue among the atoms. */
export function touched(model: OpenModel, list: readonly Component[], atoms: Uint32Array): Component[] {
  const residues = new Set(residuesOf(model.structure, atoms));
  return list.filter((each) => memberResidues(model.structure, each).some((residue) => residues.has(residue)));
}

export function findComponents(document: Document, argument?: AtomsArgument): Found {
  const { model, atoms } = atomsOrAll(document, argument);
  const { prepared, components: own } = model.content;
  const components = own?.list.length
    ? own
    : withComponents(NO_COMPONENTS, chainComponents(prepared, prepared.residueKind.keys()));
  const all = placeAll(prepared, components.list);
  const byName = new Map(all.map((each) => [each.name, each]));
  const lost = components.list.filter(({ name }) => !byName.has(name)).map(({ name }) => name);
  if (lost.length > 0) document.say('warning', `Too few atoms are left to place ${lost.join(', ')}.`);
  const chosen = touched(model, components.list, atoms).flatMap((component) => {
    const now = byName.get(component.name);
    return now ? { component, now } : [];
  });
  if (chosen.length === 0) throw new UserError('Those atoms are in no component.');
  return { model, components, all, chosen };
}

/** Of the map named, or else of the first cryo-EM map. */
export function gridOf(document: Document, id?: number): DensityGrid | undefined {
  return id === undefined ? document.maps.find(({ map }) => !map.grid.periodic)?.map.grid : document.map(id).map.grid;
}

export function findOrigin(
  document: Document,
  all: readonly Placed[],
  { map, origin = map === undefined ? 'com' : 'map' }: { origin?: Origin; map?: number },
): { point: Vec3; text: string } {
  if (map !== undefined && origin !== 'map') throw new UserError('map is for origin map.');
  const named = (words: string, point: Vec3): { point: Vec3; text: string } => ({
    point,
    text: words + vectorText(point, 2),
  });
  if (origin === 'com') return named('the centre of mass, ', centreOfMass(all));
  if (origin !== 'map') return named('', origin === 'zero' ? [0, 0, 0] : origin);
  const grid = gridOf(document, map);
  if (!grid) throw new UserError('No cryo-EM map is open to take the origin from.');
  return named("the map's centre, ", mapCentres(grid)[0]);
}
