// Fourier transforms of real 3D arrays of any size. They are quickest at the sizes that `fftSize` gives.
import { mayRest } from '../base/resting';
import type { Vec3 } from './vec3';

/** The half of a real array's transform with h ≥ 0. The rest follows from F(−h) = conj F(h). */
export interface Spectrum {
  /** Of the real array. */
  readonly size: Vec3;
  /** Real and imaginary parts in turn, at `spectrumIndex`. */
  readonly values: Float32Array;
}

/** The smallest multiple of `factor`, no less than `minimum`, that is `factor` times powers of 2, 3 and 5. */
export function fftSize(minimum: number, factor = 1): number {
  for (let multiple = Math.max(1, Math.ceil(minimum / factor)); ; multiple++) {
    if (radices(multiple).every((radix) => radix <= 5)) return multiple * factor;
  }
}

function radices(length: number): number[] {
  const found: number[] = [];
  for (; length % 4 === 0; length /= 4) found.push(4);
  for (let radix = 2; length > 1; radix++) {
    for (; length % radix === 0; length /= radix) found.push(radix);
  }
  return found;
}

const halfWidth = (size: Vec3): number => (size[0] >> 1) + 1;

export function emptySpectrum(size: Vec3): Spectrum {
  return { size, values: new Float32Array(2 * halfWidth(size) * size[1] * size[2]) };
}

/** Where the real part of F(h, k, l) is. `h` runs from 0 to half the size; `k` and `l` may be negative. */
export function spectrumIndex(size: Vec3, h: number, k: number, l: number): number {
  return 2 * (h + halfWidth(size) * ((k < 0 ? k + size[1] : k) + size[1] * (l < 0 ? l + size[2] : l)));
}

/** One complex line's transform, by Stockham's self-sorting passes between two buffers. */
class LineTransform {
  /** Filled by the caller. `run` may swap it for the other buffer. */
  data: Float64Array;
  private spare: Float64Array;
  private readonly roots: Float64Array;
  private readonly radices: number[];

  constructor(
    private readonly length: number,
    private readonly sign: number,
  ) {
    this.data = new Float64Array(2 * length);
    this.spare = new Float64Array(2 * length);
    this.radices = radices(length);
    this.roots = Float64Array.from(this.data, (_, i) => {
      const angle = (sign * 2 * Math.PI * (i >> 1)) / length;
      return i & 1 ? Math.sin(angle) : Math.cos(angle);
    });
  }

  run(): void {
    let stride = 2;
    for (const radix of this.radices) {
      if (radix === 4) this.passOfFour(stride);
      else if (radix === 2) this.passOfTwo(stride);
      else if (radix === 3) this.passOfThree(stride);
      else if (radix === 5) this.passOfFive(stride);
      else this.oddPass(radix, stride);
      const { data } = this;
      this.data = this.spare;
      this.spare = data;
      stride *= radix;
    }
  }

  /** Writes a number times the root of unity at `root`. Offsets count floats, as all do here. */
  private put(at: number, real: number, imaginary: number, root: number): void {
    const { spare, roots } = this;
    spare[at] = real * roots[root] - imaginary * roots[root + 1];
    spare[at + 1] = real * roots[root + 1] + imaginary * roots[root];
  }

  private passOfTwo(stride: number): void {
    const { data, length: gap } = this;
    for (let block = 0; block < gap; block += stride) {
      for (let i = block, to = 2 * block; i < block + stride; i += 2, to += 2) {
        this.put(to, data[i] + data[i + gap], data[i + 1] + data[i + gap + 1], 0);
        this.put(to + stride, data[i] - data[i + gap], data[i + 1] - data[i + gap + 1], block);
      }
    }
  }

  private passOfFour(stride: number): void {
    const { data, sign } = this;
    const gap = this.length >> 1;
    for (let block = 0; block < gap; block += stride) {
      for (let a = block, to = 4 * block; a < block + stride; a += 2, to += 2) {
        const b = a + gap;
        const c = b + gap;
        const d = c + gap;
        const evenReal = data[a] + data[c];
        const evenImaginary = data[a + 1] + data[c + 1];
        const oddReal = data[b] + data[d];
        const oddImaginary = data[b + 1] + data[d + 1];
        const restReal = data[a] - data[c];
        const restImaginary = data[a + 1] - data[c + 1];
        const turnedReal = sign * (data[d + 1] - data[b + 1]);
        const turnedImaginary = sign * (data[b] - data[d]);
        this.put(to, evenReal + oddReal, evenImaginary + oddImaginary, 0);
        this.put(to + stride, restReal + turnedReal, restImaginary + turnedImaginary, block);
        this.put(to + 2 * stride, evenReal - oddReal, evenImaginary - oddImaginary, 2 * block);
        this.put(to + 3 * stride, restReal - turnedReal, restImaginary - turnedImaginary, 3 * block);
      }
    }
  }

  private passOfThree(stride: number): void {
    const { data } = this;
    const gap = ((2 * this.length) / 3) | 0;
    const sine = this.roots[gap + 1];
    for (let block = 0; block < gap; block += stride) {
      for (let a = block, to = 3 * block; a < block + stride; a += 2, to += 2) {
        const b = a + gap;
        const c = b + gap;
        const sumReal = data[b] + data[c];
        const sumImaginary = data[b + 1] + data[c + 1];
        const real = data[a] - 0.5 * sumReal;
        const imaginary = data[a + 1] - 0.5 * sumImaginary;
        const turnedReal = sine * (data[c + 1] - data[b + 1]);
        const turnedImaginary = sine * (data[b] - data[c]);
        this.put(to, data[a] + sumReal, data[a + 1] + sumImaginary, 0);
        this.put(to + stride, real + turnedReal, imaginary + turnedImaginary, block);
        this.put(to + 2 * stride, real - turnedReal, imaginary - turnedImaginary, 2 * block);
      }
    }
  }

  private passOfFive(stride: number): void {
    const { data, roots } = this;
    const gap = ((2 * this.length) / 5) | 0;
    const cosine = roots[gap];
    const sine = roots[gap + 1];
    const cosineOfTwice = roots[2 * gap];
    const sineOfTwice = roots[2 * gap + 1];
    for (let block = 0; block < gap; block += stride) {
      for (let a = block, to = 5 * block; a < block + stride; a += 2, to += 2) {
        const b = a + gap;
        const c = b + gap;
        const d = c + gap;
        const e = d + gap;
        const outerReal = data[b] + data[e];
        const outerImaginary = data[b + 1] + data[e + 1];
        const innerReal = data[c] + data[d];
        const innerImaginary = data[c + 1] + data[d + 1];
        const outerTurnedReal = data[e + 1] - data[b + 1];
        const outerTurnedImaginary = data[b] - data[e];
        const innerTurnedReal = data[d + 1] - data[c + 1];
        const innerTurnedImaginary = data[c] - data[d];
        this.put(to, data[a] + outerReal + innerReal, data[a + 1] + outerImaginary + innerImaginary, 0);
        let real = data[a] + cosine * outerReal + cosineOfTwice * innerReal;
        let imaginary = data[a + 1] + cosine * outerImaginary + cosineOfTwice * innerImaginary;
        let turnedReal = sine * outerTurnedReal + sineOfTwice * innerTurnedReal;
        let turnedImaginary = sine * outerTurnedImaginary + sineOfTwice * innerTurnedImaginary;
        this.put(to + stride, real + turnedReal, imaginary + turnedImaginary, block);
        this.put(to + 4 * stride, real - turnedReal, imaginary - turnedImaginary, 4 * block);
        real = data[a] + cosineOfTwice * outerReal + cosine * innerReal;
        imaginary = data[a + 1] + cosineOfTwice * outerImaginary + cosine * innerImaginary;
        turnedReal = sineOfTwice * outerTurnedReal - sine * innerTurnedReal;
        turnedImaginary = sineOfTwice * outerTurnedImaginary - sine * innerTurnedImaginary;
        this.put(to + 2 * stride, real + turnedReal, imaginary + turnedImaginary, 2 * block);
        this.put(to + 3 * stride, real - turnedReal, imaginary - turnedImaginary, 3 * block);
      }
    }
  }

  /** Inputs j and radix − j meet conjugate roots, and so do the outputs, which saves three quarters of the work. */
  private oddPass(radix: number, stride: number): void {
    const { data, roots } = this;
    const whole = 2 * this.length;
    const gap = (whole / radix) | 0;
    for (let block = 0; block < gap; block += stride) {
      for (let i = block, to = radix * block; i < block + stride; i += 2, to += 2) {
        for (let k = 0; 2 * k < radix; k++) {
          let real = data[i];
          let imaginary = data[i + 1];
          let turnedReal = 0;
          let turnedImaginary = 0;
          for (let a = i + gap, b = i + whole - gap, root = 0; a < b; a += gap, b -= gap) {
            root += k * gap;
            if (root >= whole) root -= whole;
            real += roots[root] * (data[a] + data[b]);
            imaginary += roots[root] * (data[a + 1] + data[b + 1]);
            turnedReal += roots[root + 1] * (data[b + 1] - data[a + 1]);
            turnedImaginary += roots[root + 1] * (data[a] - data[b]);
          }
          this.put(to + k * stride, real + turnedReal, imaginary + turnedImaginary, k * block);
          if (k === 0) continue;
          this.put(to + (radix - k) * stride, real - turnedReal, imaginary - turnedImaginary, (radix - k) * block);
        }
      }
    }
  }
}

/** A line of zeros, as most of a crystal's are, is skipped. */
function transformColumn(line: LineTransform, values: Float32Array, first: number, stride: number): void {
  let magnitude = 0;
  for (let i = 0, at = first, { data } = line; i < data.length; i += 2, at += stride) {
    data[i] = values[at];
    data[i + 1] = values[at + 1];
    magnitude += Math.abs(data[i]) + Math.abs(data[i + 1]);
  }
  if (magnitude === 0) return;
  line.run();
  for (let i = 0, at = first, { data } = line; i < data.length; i += 2, at += stride) {
    values[at] = data[i];
    values[at + 1] = data[i + 1];
  }
}

/** Transforms along the second or third axis. */
function transformColumns({ size, values }: Spectrum, axis: 1 | 2, sign: number, sections?: Uint8Array): void {
  const length = size[axis];
  const line = new LineTransform(length, sign);
  const stride = 2 * halfWidth(size) * (axis === 1 ? 1 : size[1]);
  for (let slab = 0; slab < values.length; slab += stride * length) {
    if (sections?.[slab / (stride * length)] === 0) continue;
    for (let first = slab; first < slab + stride; first += 2) {
      mayRest();
      transformColumn(line, values, first, stride);
    }
  }
}

/** F(h) = Σ f(x)·exp(+2πi h·x), the crystallographer's sign, with x in fractions of the size. Not scaled. */
export function forwardFft(samples: ArrayLike<number>, size: Vec3): Spectrum {
  const spectrum = emptySpectrum(size);
  const { values } = spectrum;
  const [length, rows, width] = [size[0], size[1] * size[2], 2 * halfWidth(size)];
  const line = new LineTransform(length, 1);
  // Two real rows travel as the two parts of one complex row.
  for (let row = 0; row < rows; row += 2) {
    mayRest();
    const partner = Math.min(row + 1, rows - 1);
    let magnitude = 0;
    for (let x = 0, { data } = line; x < length; x++) {
      data[2 * x] = samples[row * length + x];
      data[2 * x + 1] = samples[partner * length + x];
      magnitude += Math.abs(data[2 * x]) + Math.abs(data[2 * x + 1]);
    }
    if (magnitude === 0) continue;
    line.run();
    for (let i = 0, { data } = line; i < width; i += 2) {
      const mirror = i === 0 ? 0 : 2 * length - i;
      values[row * width + i] = (data[i] + data[mirror]) / 2;
      values[row * width + i + 1] = (data[i + 1] - data[mirror + 1]) / 2;
      values[partner * width + i] = (data[i + 1] + data[mirror + 1]) / 2;
      values[partner * width + i + 1] = (data[mirror] - data[i]) / 2;
    }
  }
  transformColumns(spectrum, 1, 1);
  transformColumns(spectrum, 2, 1);
  return spectrum;
}

/**
 * Fills `samples` with f(x) = Σ F(h)·exp(−2πi h·x), not scaled. The spectrum is used as working space and is lost.
 * Where `sections` has a 0, that plane along the third axis is not wanted, and its samples mean nothing.
 */
export function inverseFft(spectrum: Spectrum, samples: Float32Array, sections?: Uint8Array): void {
  transformColumns(spectrum, 2, -1);
  transformColumns(spectrum, 1, -1, sections);
  const { size, values } = spectrum;
  const [length, rows, width] = [size[0], size[1] * size[2], 2 * halfWidth(size)];
  const line = new LineTransform(length, -1);
  for (let row = 0; row < rows; row += 2) {
    mayRest();
    const partner = Math.min(row + 1, rows - 1);
    if (sections?.[Math.floor(row / size[1])] === 0 && sections[Math.floor(partner / size[1])] === 0) continue;
    for (let i = 0, a = row * width, b = partner * width, { data } = line; i < width; i += 2, a += 2, b += 2) {
      const mirror = i === 0 ? 0 : 2 * length - i;
      const complex = mirror === i ? 0 : 1;
      data[i] = values[a] - complex * values[b + 1];
      data[i + 1] = values[b] + complex * values[a + 1];
      data[mirror] = values[a] + complex * values[b + 1];
      data[mirror + 1] = values[b] - complex * values[a + 1];
    }
    line.run();
    for (let x = 0, { data } = line; x < length; x++) {
      samples[row * length + x] = data[2 * x];
      samples[partner * length + x] = data[2 * x + 1];
    }
  }
}
