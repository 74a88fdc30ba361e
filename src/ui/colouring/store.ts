// The values by which models are coloured, and the colours that they give in the view.
import { scaleLinear } from 'd3-scale';
import { create } from 'zustand';
import type { Colouring } from '../../workbench/events/comparison';
import { onEvent, viewer } from '../session';

/** From the low end to the high. None can be taken for nitrogen or oxygen, and all show in both themes. */
export const RAMPS: Readonly<Record<Colouring['stress'], readonly number[]>> = {
  high: [0x22b0b8, 0xf0cc3c, 0xf03ca8],
  low: [0xf03ca8, 0xf0cc3c, 0x22b0b8],
  both: [0x22b0b8, 0xc4c8d0, 0xf03ca8],
};
const NO_VALUE = 0x707884;

/** By model id. */
export const useColourings = create<ReadonlyMap<number, Colouring>>(() => new Map());

function coloursOf({ values, range: [low, high], stress }: Colouring): Uint32Array {
  const channels = [16, 8, 0].map((shift) =>
    scaleLinear(
      [low, (low + high) / 2, high],
      RAMPS[stress].map((colour) => (colour >> shift) & 255),
    ).clamp(true),
  );
  return Uint32Array.from(values, (value) =>
    Number.isNaN(value)
      ? NO_VALUE
      : channels.reduce((colour, channel) => (colour << 8) | Math.round(channel(value)), 0),
  );
}

function keep(id: number, colouring?: Colouring): void {
  const all = new Map(useColourings.getState());
  if (colouring) all.set(id, colouring);
  else all.delete(id);
  useColourings.setState(all, true);
}

onEvent((event) => {
  if (event.type === 'colouring') {
    viewer.restyle(event.id, (model) => (model.residueColours = event.colouring && coloursOf(event.colouring)));
    return keep(event.id, event.colouring);
  }
  for (const [id, colouring] of useColourings.getState()) {
    const isGone = event.type === 'state' && !event.state.models.some((model) => model.id === id);
    const hasMoved = (event.type === 'positions' || event.type === 'model') && colouring.follows?.includes(event.id);
    // With new atoms, the values may no longer be those of its residues.
    if (isGone || (event.type === 'model' && event.id === id)) keep(id);
    else if (hasMoved && !colouring.isStale) keep(id, { ...colouring, isStale: true });
  }
});
