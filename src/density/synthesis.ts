// Fourier synthesis: map coefficients become the density in one unit cell.
import { fileError } from '../base/errors';
import { mayRest } from '../base/resting';
import { RADIANS_PER_DEGREE } from '../base/units';
import type { Affine } from '../math/affine';
import { emptySpectrum, fftSize, inverseFft, spectrumIndex, type Spectrum } from '../math/fft';
import { dot, pointAt, type Vec3 } from '../math/vec3';
import type { UnitCell } from '../model/structure';
import { denominatorOf } from '../model/symmetry';
import { cellLattice, cellVolume } from '../model/unit-cell';
import { allocateSamples, checkMapSize, sampleCount, withMemory } from './allocate';
import { MillerSymmetry } from './crystal/miller';
import { Sections } from './crystal/sections';
import type { DensityGrid } from './grid';
import { planeSpacing, type CrystalSymmetry, type ReflectionIndices } from './reflections';

export interface MapCoefficients extends ReflectionIndices {
  /** A reflection is left out where its amplitude or phase is NaN. */
  readonly amplitudes: ArrayLike<number>;
  /** Degrees. */
  readonly phases: ArrayLike<number>;
}

const SAMPLES_PER_RESOLUTION = 3;
/** Complete data need about 13. Without a bound, one stray index could cost gigabytes. */
const MAX_SAMPLES_PER_REFLECTION = 2000;
const SMALL_MAP_SAMPLES = 256 ** 3;

/** A size with steps of at most `spacing` (Å) that is quick to transform, and that symmetry maps onto itself. */
export function crystalGridSize(cell: UnitCell, operators: readonly Affine[], spacing: number): Vec3 {
  const edges = [cell.a, cell.b, cell.c];
  const [x, y, z] = edges.map((_, axis) => {
    const related = [0, 1, 2].filter((k) => operators.some(({ axes }) => axes[axis][k] !== 0 || axes[k][axis] !== 0));
    const denominators = operators.flatMap(({ origin }) => related.map((k) => denominatorOf(origin[k])));
    let factor = 2;
    while (denominators.some((denominator) => factor % denominator !== 0)) factor += 2;
    return fftSize(Math.max(...related.map((k) => edges[k])) / spacing, factor);
  });
  return [x, y, z];
}

/** The grid for a map of `count` unique reflections. Throws where it would be absurd. */
export function mapGridSize(crystal: CrystalSymmetry, resolution: number, count: number, name: string): Vec3 {
  const { cell, operators } = crystal;
  const spacing = resolution / SAMPLES_PER_RESOLUTION;
  // Checked before the search for a quick size, which an absurd cell would keep busy.
  const steps = (edge: number): number => Math.ceil(edge / spacing);
  const least: Vec3 = [steps(cell.a), steps(cell.b), steps(cell.c)];
  checkMapSize(least, name);
  if (sampleCount(least) > Math.max(SMALL_MAP_SAMPLES, MAX_SAMPLES_PER_REFLECTION * count * operators.length)) {
    const cause = `its ${count} reflections are far too few for a resolution of ${resolution.toFixed(2)} Å`;
    throw fileError(name, `${cause}, so an index or the cell is probably damaged.`);
  }
  return crystalGridSize(cell, operators, spacing);
}

/** Sets F(hR) = F(h)·exp(−2πi h·t) for each operator, and the Friedel mates. `phase` is in radians. */
function setEquivalents(
  { size, values }: Spectrum,
  operators: readonly Affine[],
  index: Vec3,
  amplitude: number,
  phase: number,
): void {
  for (const { axes, origin } of operators) {
    const h = dot(axes[0], index);
    const k = dot(axes[1], index);
    const l = dot(axes[2], index);
    const shifted = phase - 2 * Math.PI * dot(index, origin);
    for (let sign = 1; sign >= -1; sign -= 2) {
      if (sign * h < 0) continue;
      const at = spectrumIndex(size, sign * h, sign * k, sign * l);
      values[at] = amplitude * Math.cos(shifted);
      values[at + 1] = sign * amplitude * Math.sin(shifted);
    }
  }
}

/** ρ(x) = Σ F(h)·exp(−2πi h·x) / V, in the amplitudes' unit per Å³, with the finest plane spacing used (Å). */
export function synthesizeMap(coefficients: MapCoefficients, name: string): { grid: DensityGrid; resolution: number } {
  const { cell, operators, indices, amplitudes, phases } = coefficients;
  const spacingOf = planeSpacing(cell);
  const symmetry = new MillerSymmetry(operators);
  const rows: number[] = [];
  let resolution = Infinity;
  for (let row = 0; row < amplitudes.length; row++) {
    if (amplitudes[row] === 0 || !Number.isFinite(amplitudes[row] + phases[row])) continue;
    if (symmetry.isAbsent(pointAt(indices, row))) continue;
    rows.push(row);
    resolution = Math.min(resolution, spacingOf(pointAt(indices, row)));
  }
  if (resolution === Infinity) throw fileError(name, 'no reflection has both an amplitude and a phase.');

  const size = mapGridSize(coefficients, resolution, rows.length, name);
  const spectrum = withMemory(size, name, () => emptySpectrum(size));
  const values = allocateSamples(size, name);
  const volume = cellVolume(cell);
  for (const row of rows) {
    const phase = phases[row] * RADIANS_PER_DEGREE;
    setEquivalents(spectrum, operators, pointAt(indices, row), amplitudes[row] / volume, phase);
  }
  mayRest();
  const sections = new Sections(size, operators);
  inverseFft(spectrum, values, sections.unique);
  sections.expand(values);
  mayRest();
  return { grid: { size, values, toWorld: cellLattice(cell, size), periodic: true }, resolution };
}
