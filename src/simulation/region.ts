// Which residues of a model move in a simulation, and which stand around them.
import type { PreparedModel } from '../chemistry/prepared-model';
import { boundingBox, type Box } from '../math/geometry';
import { SpatialGrid } from '../math/spatial-grid';
import { gatherPoints, pointAt } from '../math/vec3';
import { HYDROGEN } from '../model/elements';
import { allIndices, atomsOf, indicesOf, indicesWhere, maskOf } from '../model/masks';
import { Reach } from '../restraints/reach';
import type { Restraints } from '../restraints/restraints';
import type { Settings } from './settings';

/** Sorted residue indices. The rest of the model is left out. */
export interface Region {
  readonly mobile: Uint32Array;
  readonly fixed: Uint32Array;
}

export function allResidues({ structure }: PreparedModel): Uint32Array {
  return allIndices(structure.residues.count);
}

export function regionAround(
  model: PreparedModel,
  selected: Uint32Array,
  { paddingResidues, mobileShell, fixedShell }: Pick<Settings, 'paddingResidues' | 'mobileShell' | 'fixedShell'>,
): Region {
  const { count } = model.structure.residues;
  const padded = maskOf(count, selected);
  for (const along of [model.previousResidue, model.nextResidue]) {
    for (const start of selected) {
      for (let step = 0, at = along[start]; step < paddingResidues && at >= 0; step++, at = along[at]) padded[at] = 1;
    }
  }
  const mobile = withShell(model, padded, mobileShell);
  const present = withShell(model, mobile, fixedShell);
  return { mobile: indicesOf(mobile), fixed: indicesWhere(count, (residue) => present[residue] > mobile[residue]) };
}

export function withFixed(region: Region, residues: Uint32Array): Region {
  return { ...region, fixed: Uint32Array.from(new Set([...region.fixed, ...residues])).sort() };
}

/** A residue at the far end of a restraint is present and fixed, however far away it is. */
export function withFarEnds(model: PreparedModel, region: Region, restraints: Restraints): Region {
  const reach = new Reach(model, maskOf(model.structure.residues.count, region.mobile));
  return withFixed(region, reach.farEnds(restraints));
}

/** The residues in `core`, and those with a heavy atom within `distance` Å of one of its own. */
function withShell({ structure, simulated }: PreparedModel, core: Uint8Array, distance: number): Uint8Array {
  const grown = core.slice();
  if (!core.includes(0)) return grown;
  const { atoms, positions } = structure;
  const counts = (atom: number): boolean => simulated[atom] === 1 && atoms.element[atom] !== HYDROGEN;
  const points = gatherPoints(positions, atomsOf(structure, indicesOf(core)).filter(counts));
  const grid = new SpatialGrid(points, Math.max(distance, 2));
  for (const atom of pointsInBox(positions, boundingBox(points, distance))) {
    const residue = atoms.residue[atom];
    if (!grown[residue] && counts(atom) && grid.hasWithin(pointAt(positions, atom), distance)) grown[residue] = 1;
  }
  return grown;
}

/** The one part of a start whose cost is the whole model's, so it is kept bare. */
function pointsInBox(packed: Float64Array, { min, max }: Box): number[] {
  const [[left, bottom, back], [right, top, front]] = [min, max];
  const inside: number[] = [];
  for (let at = 0; at < packed.length; at += 3) {
    if (packed[at] < left || packed[at] > right || packed[at + 1] < bottom || packed[at + 1] > top) continue;
    if (packed[at + 2] >= back && packed[at + 2] <= front) inside.push(at / 3);
  }
  return inside;
}
