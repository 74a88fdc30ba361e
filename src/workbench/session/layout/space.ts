// How points, cells and symmetry are stored. Lengths are in Å and angles in degrees.
import type { Affine } from '../../../math/affine';
import type { UnitCell } from '../../../model/structure';
import type { Mate, Symmetry } from '../../../model/symmetry-mates';
import { list, number, optional, part, positive, struct, text, triple } from '../shapes';

export const point = triple(number);

export const affine = struct<Affine>({ axes: triple(point), origin: point });

export const cell = struct<UnitCell>({
  a: positive,
  b: positive,
  c: positive,
  alpha: number,
  beta: number,
  gamma: number,
});

export const operators = part(list(affine));

export const symmetry = part(
  struct<Symmetry>({
    name: text,
    local: list(struct<Mate>({ operator: affine, chains: optional(list(text)) })),
    crystal: optional(struct({ cell, operators })),
  }),
);
