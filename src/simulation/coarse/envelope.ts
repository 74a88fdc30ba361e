// A map blurred until it shows shapes and not atoms, and scaled to the density of a model's beads. Lengths are in Å.
import { B_PER_U } from '../../base/units';
import { cropToBox } from '../../density/crop';
import { filterGrid } from '../../density/filter';
import { coarsestStep } from '../../density/fourier-space';
import type { DensityGrid } from '../../density/grid';
import { mapLevels } from '../../density/levels';
import { cubicLattice } from '../../density/reshape';
import { compose, invert, transformPoint } from '../../math/affine';
import type { Box } from '../../math/geometry';
import { pointAt, type Vec3 } from '../../math/vec3';

/** The share of a map's strong features below which it is taken for solvent. Sharpening leaves a molecule no mean. */
const SOLVENT_SHARE = 0.2;
const FINEST_SPACING = 2;
/** How far a residue's density spreads from its bead in an ordinary map, as a Gaussian's σ. */
const RESIDUE_WIDTH = 2.5;

/** The σ of one bead's density in a map that has been blurred by `blur`. */
export const beadWidth = (blur: number): number => Math.hypot(blur, RESIDUE_WIDTH);

/** Amounts that are shared out among the corners of their cells, and then blurred. */
class Deposit {
  readonly grid: DensityGrid;

  constructor(
    box: Box,
    private readonly spacing: number,
  ) {
    const lattice = cubicLattice(box, spacing);
    this.grid = { ...lattice, values: new Float32Array(lattice.size[0] * lattice.size[1] * lattice.size[2]) };
  }

  /** `point` is in sample indices. */
  add([x, y, z]: Vec3, amount: number): void {
    const { size, values } = this.grid;
    const [i, j, k] = [Math.floor(x), Math.floor(y), Math.floor(z)];
    if (Math.min(i, j, k) < 0 || i >= size[0] - 1 || j >= size[1] - 1 || k >= size[2] - 1) return;
    for (let corner = 0; corner < 8; corner++) {
      const [a, b, c] = [i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)];
      const share = (1 - Math.abs(x - a)) * (1 - Math.abs(y - b)) * (1 - Math.abs(z - c));
      values[a + size[0] * (b + size[1] * c)] += (amount * share) / this.spacing ** 3;
    }
  }

  /** Per Å³. Sharing out has blurred it a little already. */
  blurred(width: number): DensityGrid {
    return filterGrid(this.grid, { bFactor: B_PER_U * Math.max(0, width ** 2 - this.spacing ** 2 / 6) });
  }
}

/** The density inside the molecule, however much empty space or how many other molecules the box holds. */
function interiorLevel({ values }: DensityGrid): number {
  let [third, fourth] = [0, 0];
  for (const value of values) {
    const cube = Math.max(0, value) ** 3;
    third += cube;
    fourth += cube * value;
  }
  return third > 0 ? fourth / third : 0;
}

const spacingFor = (blur: number): number => Math.max(FINEST_SPACING, blur / 2);

/** Beads per Å³ inside a model, counted by their `bulk`. */
export function beadLevel(points: Float64Array, bulk: Float64Array, box: Box, blur: number): number {
  const deposit = new Deposit(box, spacingFor(blur));
  const toIndices = invert(deposit.grid.toWorld);
  bulk.forEach((amount, bead) => deposit.add(transformPoint(toIndices, pointAt(points, bead)), amount));
  return interiorLevel(deposit.blurred(beadWidth(blur)));
}

/** It is about 1 inside the molecule. Undefined where the box holds no density. */
export function envelopeOf(whole: DensityGrid, box: Box, blur: number): DensityGrid | undefined {
  const source = cropToBox(whole, box);
  if (!source) return undefined;
  const { background, features } = mapLevels(whole);
  const solvent = background + SOLVENT_SHARE * features;
  const deposit = new Deposit(box, Math.max(spacingFor(blur), coarsestStep(source)));
  const toIndices = compose(invert(deposit.grid.toWorld), source.toWorld);
  const { size, values } = source;
  for (let z = 0, at = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, at++)
        if (values[at] > solvent) deposit.add(transformPoint(toIndices, [x, y, z]), values[at] - solvent);
    }
  }
  const envelope = deposit.blurred(blur);
  const level = interiorLevel(envelope);
  return level > 0 ? { ...envelope, values: envelope.values.map((value) => value / level) } : undefined;
}
