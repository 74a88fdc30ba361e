// Commands that change what is shown, and how.
import { UserError } from '../../base/errors';
import { transformPoint } from '../../math/affine';
import { boundingBox, boxCentre } from '../../math/geometry';
import { distance, gatherPoints, pointAt, scale, type Vec3 } from '../../math/vec3';
import type { Document } from '../document';
import { OpenModel } from '../open-model';
import { findAtoms } from './atoms';
import { command, type Command } from './command';
import { refuseHeldOut } from './map-arguments';
import { ATOMS, choice, ID, number, optional } from './parameters';

/** Looks at the sphere around some sets of packed points. */
export function focusOn(document: Document, sets: readonly ArrayLike<number>[]): void {
  const corners = sets.map((points) => boundingBox(points)).flatMap(({ min, max }) => [...min, ...max]);
  const centre = boxCentre(boundingBox(corners));
  let radius = 0;
  for (const points of sets) {
    for (let k = 0; 3 * k < points.length; k++) radius = Math.max(radius, distance(pointAt(points, k), centre));
  }
  void document.emit({ type: 'focus', centre, radius });
}

/** Looks at the models that are shown, or at the maps if there is none. */
export function focusOnAll(document: Document): void {
  const models = document.models.filter(({ visible }) => visible).map(({ structure }) => structure.positions);
  const maps = document.maps.map(({ map: { grid } }) =>
    [0.2, 0.8].flatMap((fraction): Vec3 => transformPoint(grid.toWorld, scale(grid.size, fraction))),
  );
  if (models.length + maps.length === 0) throw new UserError('There is nothing to look at.');
  focusOn(document, models.length > 0 ? models : maps);
}

function showing(summary: string, visible: boolean): Command<{ id: number }> {
  return command({
    summary,
    immediate: true,
    positional: { id: ID },
    run({ document }, { id }) {
      const item = document.item(id);
      if (item instanceof OpenModel) item.visible = visible;
      else item.display = { ...item.display, visible };
    },
  });
}

export const DISPLAY_COMMANDS = {
  view: command({
    summary: 'Centres the view on some atoms, or on everything.',
    immediate: true,
    positional: { atoms: optional(ATOMS) },
    run({ document }, { atoms }) {
      if (atoms === undefined) return focusOnAll(document);
      const found = findAtoms(document, atoms);
      focusOn(
        document,
        found.map(({ model, atoms: indices }) => gatherPoints(model.structure.positions, indices)),
      );
    },
  }),
  show: showing('Shows a model or map.', true),
  hide: showing('Hides a model or map. A hidden map still pulls.', false),
  volume: command({
    summary: "Sets a map's contour (in its own units, or in σ above its mean), its look, and how strongly it pulls.",
    immediate: true,
    positional: { id: ID },
    keywords: {
      level: optional(number('VALUE')),
      sigma: optional(number('VALUE')),
      style: optional(choice(['mesh', 'surface'])),
      extent: optional(choice(['spotlight', 'selection'])),
      weight: optional(number('FACTOR', 0, 20)),
    },
    run({ document }, { id, level, sigma, style, extent, weight }) {
      const open = document.map(id);
      const { display, map } = open;
      if (level !== undefined && sigma !== undefined) throw new UserError('Give level or sigma, not both.');
      if (weight) refuseHeldOut(open);
      if (sigma !== undefined) level = map.statistics.mean + sigma * map.statistics.sigma;
      open.display = {
        ...display,
        level: level ?? display.level,
        style: style ?? display.style,
        extent: extent ?? display.extent,
      };
      open.weight = weight ?? open.weight;
    },
  }),
};
