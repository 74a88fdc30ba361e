// Writes calculated structure factors as mmCIF.
import { DEGREES_PER_RADIAN } from '../../base/units';
import type { ReflectionIndices } from '../../density/reflections';
import { formatOperator } from '../../model/symmetry';
import { cellParameters } from '../../model/unit-cell';
import { CELL_ITEMS } from '../cif';
import { cifText } from '../models/encode-cif';
import { tableFromColumns } from '../models/tables';

/** `factors` has real and imaginary parts in turn. */
export function factorsCif(
  { cell, operators, indices }: ReflectionIndices,
  spaceGroup: string,
  factors: Float64Array,
): string {
  const column = (value: (row: number) => string): string[] =>
    Array.from({ length: indices.length / 3 }, (_, row) => value(row));
  const tables = [
    tableFromColumns(
      'cell',
      cellParameters(cell).map((value, k) => [CELL_ITEMS[k], [value.toFixed(4)]]),
    ),
    tableFromColumns('symmetry', [['space_group_name_H-M', [spaceGroup]]]),
    tableFromColumns('space_group_symop', [
      ['id', operators.map((_, k) => String(k + 1))],
      ['operation_xyz', operators.map(formatOperator)],
    ]),
    tableFromColumns('refln', [
      ...['h', 'k', 'l'].map(
        (name, axis) => [`index_${name}`, column((row) => String(indices[3 * row + axis]))] as const,
      ),
      ['F_calc', column((row) => Math.hypot(factors[2 * row], factors[2 * row + 1]).toFixed(4))],
      [
        'phase_calc',
        column((row) => (DEGREES_PER_RADIAN * Math.atan2(factors[2 * row + 1], factors[2 * row])).toFixed(2)),
      ],
    ]),
  ];
  return cifText([{ name: 'calculated', tables }]);
}
