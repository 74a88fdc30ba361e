// Commands that filter a map, and make new maps from open ones.
import { UserError } from '../../base/errors';
import type { MapFilter } from '../../density/filter';
import { coarsestStep } from '../../density/fourier-space';
import type { DensityMap } from '../../density/grid';
import { latticeWithVoxel } from '../../density/reshape';
import { previewFilter, treatMap, unfilteredMap } from '../map-versions';
import { callOnce } from '../services/service';
import { command, type Arguments } from './command';
import { comparisonOf, deriveMap, pointsOf, RESOLUTION } from './map-arguments';
import { ATOMS, ID, number, numberOr, optional, POINT, SWITCH } from './parameters';

const FILTER = {
  sharpen: optional(number('B', 0, 1000)),
  blur: optional(number('B', 0, 5000)),
  lowPass: optional(number('Å', 0.5, 100)),
  highPass: optional(number('Å', 1, 1000)),
};

function filterOf({ sharpen, blur, lowPass, highPass }: Arguments<typeof FILTER>): MapFilter | undefined {
  if (sharpen && blur) throw new UserError('Give sharpen or blur, not both.');
  if (lowPass && highPass && highPass <= lowPass) throw new UserError('highPass must be more Å than lowPass.');
  const bFactor = (blur ?? 0) - (sharpen ?? 0);
  return bFactor || lowPass || highPass ? { bFactor, lowPass, highPass } : undefined;
}

function checkResolution({ name, grid }: DensityMap, resolution: number): void {
  const limit = 2 * coarsestStep(grid);
  if (resolution >= 0.9 * limit) return;
  throw new UserError(`The voxels of ${name} hold no detail finer than ${limit.toFixed(2)} Å. Check its voxel size.`);
}

export const MAP_TOOL_COMMANDS = {
  'map filter': command({
    summary:
      'Sharpens or blurs a map by a B-factor (Å²), and limits its resolution, in place of any filter before. The result is what is shown, pulls, is scored and is saved.',
    positional: { id: ID },
    keywords: FILTER,
    async run(context, { id, ...words }) {
      const [open, filter] = [context.document.map(id), filterOf(words)];
      await treatMap(context, open, `${filter ? 'filter' : 'unfilter'} ${open.map.name}`, { filter });
    },
  }),
  'map preview': command({
    summary: 'Draws a map about a point as a filter would leave it, until the next map filter. Nothing else changes.',
    immediate: true,
    positional: { id: ID, centre: POINT },
    keywords: FILTER,
    run: (context, { id, centre, ...words }) =>
      previewFilter(context, context.document.map(id), filterOf(words) ?? { bFactor: 0 }, centre),
  }),
  'map resolution': command({
    summary:
      "Sets a map's resolution, for scores: to a number, to an estimate from the active model, or back to the file's.",
    positional: { id: ID, value: numberOr(RESOLUTION, ['estimate', 'file']) },
    async run(context, { id, value }) {
      const open = context.document.map(id);
      const map = { ...unfilteredMap(open), resolution: undefined };
      if (typeof value === 'number') checkResolution(map, value);
      const estimate = async (): Promise<number> =>
        callOnce(context, 'maps', 'resolution', await comparisonOf(context, context.document.model(), map));
      const resolution = value === 'file' ? undefined : value === 'estimate' ? await estimate() : value;
      const estimated = value === 'estimate' || undefined;
      await treatMap(context, open, `set the resolution of ${map.name}`, { resolution, estimated });
      return estimated ? `The resolution of ${map.name} is about ${resolution?.toFixed(1)} Å.` : undefined;
    },
  }),
  'map mask': command({
    summary: 'Makes a map that is zero away from some atoms (3 Å, and a soft edge of 3 Å), or with invert near them.',
    positional: { id: ID, atoms: ATOMS },
    keywords: { radius: optional(number('Å', 0.5, 30)), edge: optional(number('Å', 0, 20)), invert: optional(SWITCH) },
    async run(context, { id, atoms, radius = 3, edge = 3, invert = false }) {
      const points = pointsOf(context.document, atoms);
      await deriveMap(context, context.document.map(id), 'masked', { tool: 'mask', points, radius, edge, invert });
    },
  }),
  'map crop': command({
    summary: 'Makes a map of the box about some atoms, with a margin of 8 Å.',
    positional: { id: ID, atoms: ATOMS },
    keywords: { margin: optional(number('Å', 0, 100)) },
    async run(context, { id, atoms, margin = 8 }) {
      const points = pointsOf(context.document, atoms);
      await deriveMap(context, context.document.map(id), 'cropped', { tool: 'crop', points, margin });
    },
  }),
  'map resample': command({
    summary: "Makes a map with another voxel size, or on another map's grid.",
    positional: { id: ID },
    keywords: { voxelSize: optional(number('Å', 0.1, 50)), onGrid: optional(ID) },
    async run(context, { id, voxelSize, onGrid }) {
      const { document } = context;
      if ((voxelSize === undefined) === (onGrid === undefined)) throw new UserError('Give either voxelSize or onGrid.');
      const { size, toWorld, periodic } = document.map(onGrid ?? id).map.grid;
      const lattice = voxelSize
        ? latticeWithVoxel({ size, toWorld, periodic }, voxelSize)
        : { size, toWorld, periodic };
      await deriveMap(context, document.map(id), 'resampled', { tool: 'resample', lattice });
    },
  }),
  'map flip': command({
    summary: 'Makes a map of the other hand, mirrored along z about the middle of its box.',
    positional: { id: ID },
    run: (context, { id }) => deriveMap(context, context.document.map(id), 'flipped', { tool: 'flip' }),
  }),
};
