// Whether a model belongs to the crystal that observations came from.
import { DEGREES_PER_RADIAN } from '../base/units';
import type { CrystalSymmetry } from '../density/reflections';
import type { Affine } from '../math/affine';
import type { Crystal, UnitCell } from '../model/structure';
import { formatOperator } from '../model/symmetry';
import { spaceGroupOperators } from '../model/symmetry-groups';
import { cellParameters } from '../model/unit-cell';

/** The crystal to calculate in, with anything that the user should know of it, or why there is none. */
export type CrystalMatch =
  | { readonly crystal: CrystalSymmetry; readonly notes: readonly string[]; readonly fault?: undefined }
  | { readonly fault: string };

/** As a share of an edge, or in radians. */
const CELL_CHANGE = { notable: 0.005, most: 0.05 };

const describeCell = (cell: UnitCell): string =>
  cellParameters(cell)
    .map((value) => Number(value.toFixed(2)))
    .join(' ');

function cellChange(first: UnitCell, second: UnitCell): number {
  const [a, b] = [cellParameters(first), cellParameters(second)];
  return Math.max(...a.map((value, k) => Math.abs(value - b[k]) / (k < 3 ? b[k] : DEGREES_PER_RADIAN)));
}

const spelling = (operators: readonly Affine[]): string => operators.map(formatOperator).sort().join(';');

const rotations = (operators: readonly Affine[]): string =>
  spelling(operators.map(({ axes }) => ({ axes, origin: [0, 0, 0] })));

/** The model's own cell and space group are the ones that it was refined in, so they win where both would do. */
export function matchCrystal(own: Crystal | undefined, data: CrystalSymmetry, name: string): CrystalMatch {
  const theirs = { cell: data.cell, operators: data.operators };
  if (!own) return { crystal: theirs, notes: [`The model has no unit cell, so it is taken to be in that of ${name}.`] };
  const change = cellChange(own.cell, data.cell);
  const cells = `The model's cell (${describeCell(own.cell)}) is not that of ${name} (${describeCell(data.cell)})`;
  if (change > CELL_CHANGE.most) return { fault: `${cells}.` };
  const notes = change > CELL_CHANGE.notable ? [`${cells}. The model's is used.`] : [];
  const operators = spaceGroupOperators(own.spaceGroup, own.cell);
  const group = `The model's space group, ${own.spaceGroup},`;
  if (!operators) {
    return {
      crystal: { ...theirs, cell: own.cell },
      notes: [...notes, `${group} is unknown, so that of ${name} is used.`],
    };
  }
  if (rotations(operators) !== rotations(data.operators)) return { fault: `${group} is not that of ${name}.` };
  // Data are often merged before their screw axes are known.
  if (spelling(operators) !== spelling(data.operators)) notes.push(`${group} is used in place of that of ${name}.`);
  return { crystal: { cell: own.cell, operators }, notes };
}
