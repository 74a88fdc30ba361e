// The structure factors of a flat bulk solvent (Jiang and Brünger, J. Mol. Biol. 243, 100, 1994).
import { mayRest } from '../../base/resting';
import { compose, invert, transformPoint, transformVector } from '../../math/affine';
import { norm, pointAt, type Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';
import { CARBON, HYDROGEN, NITROGEN, OXYGEN, PHOSPHORUS } from '../../model/elements';
import { cellLattice, orthogonalization } from '../../model/unit-cell';
import { sampleCount, withMemory } from '../allocate';
import { Footprint, stepsPerAngstrom, type Lattice } from '../footprint';
import type { CrystalSymmetry } from '../reflections';
import { crystalGridSize } from '../synthesis';
import type { CrystalAtoms } from './atom-factors';
import { transformCell } from './cell-transform';
import type { ReflectionSet } from './reflection-set';
import { Sections } from './sections';

/** Å */
const RADII: Partial<Record<number, number>> = { [CARBON]: 1.775, [NITROGEN]: 1.5, [OXYGEN]: 1.45, [PHOSPHORUS]: 1.9 };
const OTHER_RADIUS = 1.8;
const LARGEST_RADIUS = 1.9;
const PROBE = 1.1;
const SHRINK = 0.9;
/** Å between samples. A coarser mask could not be shrunk, and a finer one changes nothing that is measured. */
const SPACING = { least: 0.6, most: 0.8 };

const [SOLVENT, MARGIN, CORE] = [0, 1, 2];

/** The marks are complete only in and beside the unique sections. */
function markAtoms(
  lattice: Lattice,
  { unique }: Sections,
  atoms: CrystalAtoms,
  { cell, operators }: CrystalSymmetry,
): Uint8Array {
  const marks = new Uint8Array(sampleCount(lattice.size));
  const footprint = new Footprint(lattice);
  const toWorld = orthogonalization(cell);
  const motions = operators.map((operator) => compose(toWorld, compose(operator, invert(toWorld))));
  const toGrid = invert(lattice.toWorld);
  const reach = Math.ceil((LARGEST_RADIUS + PROBE + SHRINK) * stepsPerAngstrom(toGrid)[2]) + 1;
  const matters = new Uint8Array(unique.length);
  unique.forEach((count, z) => {
    for (let step = -reach; count > 0 && step <= reach; step++) matters[wrapIndex(z + step, unique.length)] = 1;
  });
  atoms.element.forEach((element, atom) => {
    if (element === HYDROGEN || !(atoms.occupancy[atom] > 0)) return;
    const radius = RADII[element] ?? OTHER_RADIUS;
    for (const motion of motions) {
      mayRest();
      const copy = transformPoint(motion, pointAt(atoms.positions, atom));
      if (!matters[wrapIndex(Math.round(transformPoint(toGrid, copy)[2]), unique.length)]) continue;
      const count = footprint.cover(copy, 0, radius + PROBE);
      const { voxels, squared } = footprint;
      for (let k = 0; k < count; k++) marks[voxels[k]] |= squared[k] < radius * radius ? CORE : MARGIN;
    }
  });
  return marks;
}

/** The steps to every other sample within the shrinking radius, packed. */
function shrinkSteps({ toWorld }: Lattice): Int32Array {
  const [a, b, c] = stepsPerAngstrom(invert(toWorld)).map((steps) => Math.floor(SHRINK * steps));
  const steps: Vec3[] = [];
  for (let i = -a; i <= a; i++) {
    for (let j = -b; j <= b; j++) for (let k = -c; k <= c; k++) steps.push([i, j, k]);
  }
  const isNear = (step: Vec3): boolean => norm(step) > 0 && norm(transformVector(toWorld, step)) < SHRINK;
  return Int32Array.from(steps.filter(isNear).flat());
}

/**
 * Solvent takes back the part of the probe's margin that is near to it. Only the unique sections are filled, with the
 * share that makes 1 when the sections' operators have been applied. Returns the sum of the shares.
 */
function fillSolvent(values: Float32Array, marks: Uint8Array, lattice: Lattice, { unique }: Sections): number {
  const [width, height, depth] = lattice.size;
  const steps = shrinkSteps(lattice);
  const rows = new Int32Array(steps.length);
  let sum = 0;
  for (let z = 0; z < depth; z++) {
    mayRest();
    for (let y = 0, at = width * height * z; unique[z] > 0 && y < height; y++) {
      for (let k = 0; k < steps.length; k += 3) {
        rows[k] = width * (((y + steps[k + 1] + height) % height) + height * ((z + steps[k + 2] + depth) % depth));
      }
      for (let x = 0; x < width; x++, at++) {
        let wet = marks[at] === SOLVENT;
        for (let k = 0; marks[at] === MARGIN && !wet && k < steps.length; k += 3) {
          const i = x + steps[k];
          wet = marks[rows[k] + (i < 0 ? i + width : i >= width ? i - width : i)] === SOLVENT;
        }
        if (wet) sum += values[at] = 1 / unique[z];
      }
    }
  }
  return sum;
}

/** For solvent of unit density, as real and imaginary parts in turn, with its share of the cell. */
export function solventFactors(atoms: CrystalAtoms, set: ReflectionSet): { factors: Float64Array; fraction: number } {
  const { cell, operators, resolution, indices, inverseSquares } = set;
  const spacing = Math.max(SPACING.least, Math.min(SPACING.most, resolution / 4));
  const size = crystalGridSize(cell, operators, spacing);
  const lattice = { size, toWorld: cellLattice(cell, size), periodic: true };
  const values = withMemory(size, 'The solvent mask', () => new Float32Array(sampleCount(size)));
  const sections = new Sections(size, operators);
  const wet = fillSolvent(values, markAtoms(lattice, sections, atoms, set), lattice, sections);
  const beyond = inverseSquares.findIndex((inverseSquare) => inverseSquare > (3 * spacing) ** -2);
  const held = beyond < 0 ? indices : indices.subarray(0, 3 * beyond);
  const factors = new Float64Array(2 * inverseSquares.length);
  factors.set(transformCell({ ...lattice, values }, sections.operators, held));
  return { factors, fraction: (wet * sections.operators.length) / values.length };
}
