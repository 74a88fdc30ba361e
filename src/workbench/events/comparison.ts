// What the workbench tells the page about comparisons of models, and the colours that show them.
import type { Superposition } from '../../fitting/superposition/superposition';

/** A value for each residue of a model, to be shown as its colour. */
export interface Colouring {
  /** As the `color` command knows it. */
  readonly name: string;
  readonly title: string;
  readonly unit: string;
  /** NaN is grey. */
  readonly values: ArrayLike<number>;
  /** Values beyond it have the colours of its ends. */
  readonly range: readonly [number, number];
  /** Which end stands out: the high one, the low one, or both, on either side of a plain middle. */
  readonly stress: 'high' | 'low' | 'both';
  /** The models whose movement makes it out of date. */
  readonly follows?: readonly number[];
  /** Whether one of those has moved. */
  readonly isStale?: boolean;
}

export type ComparisonEvent =
  | {
      readonly type: 'comparison';
      readonly moving: number;
      readonly target: number;
      readonly result: Omit<Superposition, 'positions'>;
    }
  /** With no colouring, the model has its chains' colours again. */
  | { readonly type: 'colouring'; readonly id: number; readonly colouring?: Colouring }
  /** A PAE file has been opened, and can be named in restraints to a predicted model. */
  | { readonly type: 'alignedError'; readonly file: string };
