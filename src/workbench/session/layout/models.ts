// How an open model is stored: its present state, its earlier ones, and how it is shown.
import type { Component, Components } from '../../../model/components';
import type { Symmetry } from '../../../model/symmetry-mates';
import type { Colouring } from '../../events/comparison';
import type { Trace, TraceSample } from '../../events/validation';
import type { ModelSnapshot } from '../../open-model';
import type { Hint } from '../../protocol';
import * as s from '../shapes';
import { choices } from './chemistry';
import { prepared } from './prepared';
import { checkRestraints, restraints, type StoredRestraints } from './restraints';
import { symmetry } from './space';

export interface StoredState extends Omit<ModelSnapshot, 'restraints'> {
  readonly restraints: StoredRestraints;
}

/** A frame that was taken part-way through a simulation. */
export interface Frame {
  /** The atoms that are no longer at the state's positions, and where they are. */
  readonly atoms: Uint32Array;
  readonly positions: Float64Array;
  /** The residues that must be minimised before they are kept. */
  readonly warm: Uint32Array;
}

export interface StoredModel {
  readonly id: number;
  readonly name: string;
  readonly state: StoredState;
  readonly frame?: Frame;
  readonly checkpoints: readonly { readonly name: string; readonly state: StoredState }[];
  readonly asOpened?: StoredState;
  /** Whether no file holds it as it is. */
  readonly unsaved: boolean;
  readonly selected: Uint32Array;
  readonly visible: boolean;
  readonly hints: readonly Hint[];
  readonly colouring?: Colouring;
  /** `offer` is the word for one that the model's file describes. */
  readonly symmetry: 'auto' | 'none' | { readonly chosen: Symmetry; readonly offer?: string };
  readonly trace: Trace;
}

const anchors = s.checked(
  s.struct<Component['anchors']>({ residues: s.list(s.text), names: s.list(s.text), points: s.list(s.number) }),
  ({ residues, names, points }) => s.demandLengths({ residues, names }, points.length / 3),
);

const component = s.struct<Component>({
  name: s.text,
  members: s.either(s.having('chain'), s.struct({ chain: s.text }), s.struct({ residues: s.list(s.text) })),
  mass: s.number,
  basis: s.text,
  isFound: s.flag,
  anchors,
});

const state = s.checked(
  s.struct<StoredState>({
    prepared,
    positions: s.float64s,
    choices,
    restraints,
    components: s.optional(s.part(s.struct<Components>({ list: s.list(component), links: s.list(s.pair(s.text)) }))),
  }),
  (value) => {
    const { count } = value.prepared.structure.atoms;
    s.demandLengths({ positions: value.positions }, 3 * count);
    checkRestraints(value.restraints, count);
  },
);

const colouring = s.struct<Colouring>({
  name: s.text,
  title: s.text,
  unit: s.text,
  values: s.converted<ArrayLike<number>, Float64Array>(
    s.sparseFloat64s,
    (values) => Float64Array.from(values),
    (stored) => stored,
  ),
  range: s.pair(s.number),
  stress: s.oneOf('high', 'low', 'both'),
  follows: s.optional(s.list(s.integer)),
  isStale: s.optional(s.flag),
});

const sample = s.struct<TraceSample>({
  time: s.number,
  fit: s.optional(s.anyNumber),
  outliers: s.number,
  clashes: s.number,
  settled: s.flag,
});

function check({ state: { prepared: model }, frame, selected, colouring: colours }: StoredModel): void {
  const { atoms, residues } = model.structure;
  s.demandIndices({ selected }, atoms.count);
  if (colours) s.demandLengths({ colouring: colours.values }, residues.count);
  if (!frame) return;
  s.demandIndices({ frame: frame.atoms }, atoms.count);
  s.demandIndices({ warm: frame.warm }, residues.count);
  s.demandLengths({ frame: frame.positions }, 3 * frame.atoms.length);
}

export const model = s.checked(
  s.struct<StoredModel>({
    id: s.integer,
    name: s.text,
    state,
    frame: s.optional(s.struct<Frame>({ atoms: s.uint32s, positions: s.float64s, warm: s.uint32s })),
    checkpoints: s.list(s.struct({ name: s.text, state })),
    asOpened: s.optional(state),
    unsaved: s.flag,
    selected: s.uint32s,
    visible: s.flag,
    hints: s.list(s.struct<Hint>({ atoms: s.text, text: s.text })),
    colouring: s.optional(s.part(colouring)),
    symmetry: s.either(
      (value) => typeof value === 'string',
      s.oneOf('auto', 'none'),
      s.struct<Exclude<StoredModel['symmetry'], string>>({ chosen: symmetry, offer: s.optional(s.text) }),
    ),
    trace: s.struct<Trace>({
      samples: s.list(sample),
      checkpoints: s.list(s.struct({ time: s.number, name: s.text })),
    }),
  }),
  check,
);
