// How well a model, and each of its residues, explains a map.
import { UNWATCHED, type Task } from '../base/task';
import { Footprint } from '../density/footprint';
import type { DensityMap } from '../density/grid';
import { someScatterers } from '../density/scatterers';
import { spreadAtoms } from '../density/spread';
import { boundingBox } from '../math/geometry';
import { gatherPoints } from '../math/vec3';
import { allIndices, atomsOf } from '../model/masks';
import type { Structure } from '../model/structure';
import { Agreement, Discrepancy } from './agreement';
import type { FitBasis } from './fit-basis';
import { atomsAround, isScored, maskRadius, reachOf, shapeAt } from './model-density';
import { ScoredLattice } from './tiles';

export interface MapFit {
  /** Over the voxels near the scored residues. It is 0 where none of them is in the map. */
  readonly correlation: number;
  readonly rFactor: number;
  /** Σ(ρo − ρc)² / Σρo² over `voxels`. */
  readonly residual: number;
  readonly voxels: number;
  readonly residues: Uint32Array;
  /** In the order of `residues`. NaN where there is nothing to score, as for the side chain of glycine or of water. */
  readonly perResidue: Readonly<Record<'correlation' | 'backbone' | 'sideChain' | 'rFactor', Float32Array>>;
}

const [WHOLE, BACKBONE, SIDE_CHAIN] = [0, 1, 2];
const PEPTIDE = /^(N|CA|C|O|OXT)$/;
const SUGAR_PHOSPHATE = /^(P|OP\d|.*')$/;

/** A model where the map is empty explains none of it. */
const orWorst = (misfit: number): number => (Number.isFinite(misfit) ? misfit : 1);

/** The names of the backbone atoms, if it is an amino acid or a nucleotide. */
function backboneOf({ atoms, residues }: Structure, residue: number): RegExp | undefined {
  const names = atoms.name.slice(residues.firstAtom[residue], residues.firstAtom[residue + 1]);
  if (['N', 'CA', 'C'].every((name) => names.includes(name))) return PEPTIDE;
  return ["C1'", "C4'", "O3'"].every((name) => names.includes(name)) ? SUGAR_PHOSPHATE : undefined;
}

/**
 * Scores the listed residues, or all. Their neighbours' density counts, so a residue scores the same in any company,
 * and the cost is that of the residues.
 */
export function scoreFit(
  structure: Structure,
  map: DensityMap,
  basis: FitBasis,
  residues: Uint32Array = allIndices(structure.residues.count),
  task: Task = UNWATCHED,
): MapFit {
  const scores = new Map(
    Array.from(residues, (residue) => {
      const parts = [new Agreement(), new Agreement(), new Agreement()];
      return [
        residue,
        {
          parts,
          discrepancy: new Discrepancy(basis.modelToMap, basis.solvent),
          backbone: backboneOf(structure, residue),
        },
      ];
    }),
  );
  const scored = atomsOf(structure, scores.keys()).filter((atom) => isScored(structure, atom));
  const points = gatherPoints(structure.positions, scored);
  const [radius, reach] = [maskRadius(basis.resolution), reachOf(structure, basis)];
  const lattice = new ScoredLattice(map.grid, basis.resolution);
  const tiles = lattice.tilesAround(points, radius);
  const around = atomsAround(structure, basis, boundingBox(tiles.length > 0 ? points : [0, 0, 0], radius), reach);
  const near = lattice.finder(around.positions, reach);
  const overall = new Agreement();
  const compared: Float32Array[] = [];

  for (const [done, tile] of tiles.entries()) {
    task.signal.throwIfAborted();
    task.report('Scoring the fit to the map', done / tiles.length);
    const grid = lattice.cut(tile);
    const [observed, calculated] = [grid.values, new Float32Array(grid.values.length)];
    spreadAtoms({ ...grid, values: calculated }, someScatterers(around, near(tile)), shapeAt(basis.resolution));
    // For each part, the residue that last counted each voxel. A residue's atoms come together, so that is enough.
    const counted = [WHOLE, BACKBONE, SIDE_CHAIN].map(() => new Int32Array(observed.length).fill(-1));
    const pairs: number[] = [];
    const footprint = new Footprint(grid);
    for (const point of tile.points) {
      const residue = structure.atoms.residue[scored[point]];
      const score = scores.get(residue);
      if (!score) continue;
      const part = score.backbone?.test(structure.atoms.name[scored[point]]) ? BACKBONE : SIDE_CHAIN;
      const count = footprint.cover(points, point, radius);
      for (let k = 0; k < count; k++) {
        const voxel = footprint.voxels[k];
        if (counted[part][voxel] === residue) continue;
        counted[part][voxel] = residue;
        if (score.backbone) score.parts[part].add(observed[voxel], calculated[voxel]);
        if (counted[WHOLE][voxel] === residue) continue;
        if (counted[WHOLE][voxel] < 0) pairs.push(observed[voxel], calculated[voxel]);
        counted[WHOLE][voxel] = residue;
        score.parts[WHOLE].add(observed[voxel], calculated[voxel]);
        score.discrepancy.add(observed[voxel], calculated[voxel]);
      }
    }
    for (let k = 0; k < pairs.length; k += 2) overall.add(pairs[k], pairs[k + 1]);
    compared.push(Float32Array.from(pairs));
  }

  const discrepancy = new Discrepancy(overall.modelToMap(), basis.solvent);
  for (const pairs of compared) for (let k = 0; k < pairs.length; k += 2) discrepancy.add(pairs[k], pairs[k + 1]);
  const [correlation, backbone, sideChain] = [WHOLE, BACKBONE, SIDE_CHAIN].map((part) =>
    Float32Array.from(residues, (residue) => scores.get(residue)?.parts[part].correlation() ?? NaN),
  );
  const rFactor = Float32Array.from(residues, (residue) => scores.get(residue)?.discrepancy.rFactor() ?? NaN);
  return {
    correlation: overall.correlation() || 0,
    rFactor: orWorst(discrepancy.rFactor()),
    residual: orWorst(discrepancy.residual()),
    voxels: overall.count,
    residues,
    perResidue: { correlation, backbone, sideChain, rFactor },
  };
}
