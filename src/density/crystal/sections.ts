// The sections of a cell's grid from which symmetry gives all the others, so that only they need be calculated.
import type { Affine } from '../../math/affine';
import type { Vec3 } from '../../math/vec3';
import { wrapIndex } from '../../math/wrap-index';

/** Sections are planes of one index along the third axis. The grid must be one that symmetry maps onto itself. */
export class Sections {
  /** Those of the space group that take a section to a section. They are a group too. */
  readonly operators: readonly Affine[];
  /** For a unique section, how many of the operators keep it in place. For any other, 0. */
  readonly unique: Uint8Array;

  constructor(
    private readonly size: Vec3,
    operators: readonly Affine[],
  ) {
    this.operators = operators.filter(({ axes: [a, b, c] }) => a[2] === 0 && b[2] === 0 && c[0] === 0 && c[1] === 0);
    this.unique = Uint8Array.from({ length: size[2] }, (_, z) => {
      const images = this.operators.map((operator) => this.image(operator, z));
      return images.some((image) => image < z) ? 0 : images.filter((image) => image === z).length;
    });
  }

  /** Fills the other sections from the unique ones. */
  expand(values: Float32Array): void {
    for (let z = 0; z < this.size[2]; z++) {
      const operator = this.unique[z] ? undefined : this.operators.find((each) => this.unique[this.image(each, z)]);
      if (operator) for (let y = 0; y < this.size[1]; y++) this.copyRow(values, operator, y, z);
    }
  }

  private copyRow(values: Float32Array, operator: Affine, y: number, z: number): void {
    const { 0: width, 1: height } = this.size;
    const { 0: a, 1: b } = operator.axes;
    const stepI = wrapIndex(a[0], width) | 0;
    const stepJ = wrapIndex(a[1], height) | 0;
    const source = (width * height * this.image(operator, z)) | 0;
    let i = wrapIndex(Math.round(b[0] * y + operator.origin[0] * width), width) | 0;
    let j = wrapIndex(Math.round(b[1] * y + operator.origin[1] * height), height) | 0;
    for (let at = width * (y + height * z), end = at + width; at < end; at++) {
      values[at] = values[source + i + width * j];
      if ((i += stepI) >= width) i -= width;
      if ((j += stepJ) >= height) j -= height;
    }
  }

  private image({ axes, origin }: Affine, z: number): number {
    return wrapIndex(Math.round(axes[2][2] * z + origin[2] * this.size[2]), this.size[2]);
  }
}
