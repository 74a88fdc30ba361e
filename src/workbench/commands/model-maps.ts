// Commands that calculate density from atoms alone.
import { fileError, UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { checkMapSize } from '../../density/allocate';
import type { Lattice } from '../../density/footprint';
import { findAtomType } from '../../density/form-factors';
import { coarsestStep } from '../../density/fourier-space';
import { limitedShape } from '../../density/limited-shape';
import { cubicLattice } from '../../density/reshape';
import { simulatedReach } from '../../density/simulate';
import { profileAt } from '../../density/spread';
import { crystalOf } from '../../density/surrounding-atoms';
import { crystalGridSize } from '../../density/synthesis';
import { boundingBox } from '../../math/geometry';
import { gatherPoints } from '../../math/vec3';
import { cellLattice, latticeCell } from '../../model/unit-cell';
import { callOnce } from '../services/service';
import { command } from './command';
import { adoptCalculated, findFormFactors, ownAtoms, RESOLUTION, settledStructure, TABLE } from './map-arguments';
import { ATOMS, choice, ID, number, numberOr, optional, SWITCH, word } from './parameters';

const B_FACTOR = number('B', 0, 2000);
const B_OR_ATOMIC = numberOr(B_FACTOR, ['atomic']);
const PROFILE_POINTS = 17;

const molmap = command({
  summary:
    'Makes a map of some atoms: atomic potentials from a table of form factors (electron by default), or single Gaussians in daltons per voxel.',
  positional: { atoms: ATOMS, resolution: RESOLUTION },
  keywords: {
    shape: optional(choice(['potential', 'gaussian'])),
    table: optional(TABLE),
    ions: optional(SWITCH),
    bFactor: optional(B_OR_ATOMIC),
    lowResolution: optional(number('Å', 1, 1000)),
    voxelSize: optional(number('Å', 0.1, 50)),
    onGrid: optional(ID),
    cell: optional(SWITCH),
    wrap: optional(SWITCH),
  },
  async run(context, { atoms: spec, shape = 'potential', table, ions, voxelSize, onGrid, cell, wrap, ...limits }) {
    const { document } = context;
    const { model, atoms } = ownAtoms(context, spec);
    const { resolution, lowResolution = Infinity, bFactor = shape === 'gaussian' ? 0 : 'atomic' } = limits;
    if (shape === 'gaussian' && (table ?? ions) !== undefined)
      throw new UserError('table and ions are for potentials.');
    if (onGrid !== undefined && (voxelSize ?? cell)) throw new UserError('With onGrid, give no voxelSize or cell.');
    if (wrap !== undefined && onGrid === undefined) throw new UserError('wrap is for the grid that onGrid names.');
    if (lowResolution <= resolution) throw new UserError('lowResolution must be more Å than the resolution.');
    const structure = await settledStructure(context, model);
    const crystal = cell ? crystalOf(structure) : undefined;
    if (cell && !crystal) throw new UserError(`${model.name} names no unit cell and space group.`);
    const atomModel = {
      ...limits,
      table: shape === 'gaussian' ? undefined : await findFormFactors(context, table ?? 'electron'),
      ions: ions ?? false,
      bFactor: bFactor === 'atomic' ? undefined : bFactor,
      symmetry: crystal && { name: '', local: document.symmetryOf(model)?.local ?? [], crystal },
    };
    const step = voxelSize ?? resolution / 3;
    let lattice: Lattice;
    if (onGrid !== undefined) {
      const { size, toWorld, periodic } = document.map(onGrid).map.grid;
      lattice = { size, toWorld, periodic: wrap ?? periodic };
    } else if (crystal) {
      const size = crystalGridSize(crystal.cell, crystal.operators, step);
      lattice = { size, toWorld: cellLattice(crystal.cell, size), periodic: true };
    } else {
      const box = boundingBox(gatherPoints(structure.positions, atoms), simulatedReach(structure, atomModel));
      const [x, y, z] = box.min.map((corner) => step * Math.floor(corner / step));
      lattice = cubicLattice({ ...box, min: [x, y, z] }, step);
    }
    const name = `${model.name} at ${resolution} Å`;
    checkMapSize(lattice.size, name);
    if (resolution < 1.8 * coarsestStep(lattice))
      throw new UserError(`Those voxels hold no detail finer than ${(2 * coarsestStep(lattice)).toFixed(2)} Å.`);
    const samples = await callOnce(context, 'maps', 'simulate', { structure, atoms, lattice, model: atomModel });
    const kind = crystal || (onGrid !== undefined && document.map(onGrid).map.grid.periodic) ? 'xray' : 'em';
    // A box that atoms wrapped round is still a box.
    const grid = { ...samples.grid, periodic: lattice.periodic && kind === 'xray' };
    adoptCalculated(context, `make ${name}`, { name, kind, resolution, ...samples, grid });
  },
});

export const MODEL_MAP_COMMANDS = {
  molmap,
  'map factors': command({
    summary:
      "Saves some atoms' structure factors as mmCIF: in the model's crystal, in the box of the map that onGrid names, or else in a box about them. The table is for X-rays by default.",
    positional: { file: word('FILE'), atoms: ATOMS, resolution: RESOLUTION },
    keywords: {
      table: optional(TABLE),
      bFactor: optional(B_FACTOR),
      lowResolution: optional(number('Å', 1, 1000)),
      onGrid: optional(ID),
    },
    async run(context, { file, atoms: spec, table = 'xray', onGrid, ...limits }) {
      if (!/\.cif$/i.test(file))
        throw fileError(file, 'structure factors are saved as mmCIF, so the name must end in .cif.');
      const { model, atoms } = ownAtoms(context, spec);
      const grid = onGrid === undefined ? undefined : context.document.map(onGrid).map.grid;
      const cell = grid && latticeCell(grid.toWorld, grid.size);
      const request = {
        structure: await settledStructure(context, model),
        atoms,
        table: await findFormFactors(context, table),
        cell,
        ...limits,
      };
      const { text, count } = await callOnce(context, 'maps', 'factors', request);
      await context.host.saveFile(file, new TextEncoder().encode(text));
      return `Saved ${counted(count, 'structure factor')} as ${file}.`;
    },
  }),
  'map profile': command({
    summary: 'Lists the density of a lone atom against distance: by default carbon, with a B of 10 Å², out to 4 Å.',
    positional: { resolution: RESOLUTION },
    keywords: {
      atom: optional(word('TYPE')),
      bFactor: optional(B_FACTOR),
      table: optional(TABLE),
      distance: optional(number('Å', 0.1, 100)),
    },
    async run(context, { resolution, atom = 'C', bFactor = 10, table = 'electron', distance = 4 }) {
      const factors = await findFormFactors(context, table);
      const { type, formFactor } = findAtomType(factors, atom);
      const profile = limitedShape(resolution)(formFactor, bFactor);
      const lines = Array.from({ length: PROFILE_POINTS }, (_, k) => {
        const r = (k * distance) / (PROFILE_POINTS - 1);
        return `${r.toFixed(2)} Å\t${(r < profile.radius ? profileAt(profile, r * r) : 0).toPrecision(4)}`;
      });
      return [`${type} from ${factors.name}, with a B of ${bFactor} Å², at ${resolution} Å:`, ...lines].join('\n');
    },
  }),
};
