// What the page knows of maps beyond their summaries.
import { create } from 'zustand';
import { coarsestStep } from '../../density/fourier-space';
import type { MapToolEvent } from '../../workbench/events/maps';
import { onEvent } from '../session';
import { useOpenItems } from '../store';

interface MapsState {
  /** Å, by map id. */
  readonly voxelSizes: Readonly<Record<number, number | undefined>>;
  /** The last half-map FSC, until either map is closed. The model's curves go when a model changes. */
  readonly fsc?: MapToolEvent;
}

export const useMaps = create<MapsState>(() => ({ voxelSizes: {} }));

onEvent((event) => {
  const { voxelSizes, fsc } = useMaps.getState();
  if (event.type === 'fsc') useMaps.setState({ fsc: event });
  if ((event.type === 'positions' || event.type === 'model') && fsc?.curves.some(({ ofModel }) => ofModel))
    useMaps.setState({ fsc: { ...fsc, curves: fsc.curves.filter(({ ofModel }) => !ofModel) } });
  if (event.type === 'map' && voxelSizes[event.id] !== coarsestStep(event.grid))
    useMaps.setState({ voxelSizes: { ...voxelSizes, [event.id]: coarsestStep(event.grid) } });
  if (event.type === 'state' && fsc?.maps.some((id) => !event.state.maps.some((map) => map.id === id)))
    useMaps.setState({ fsc: undefined });
});

/** The atoms that a tool works on: the selection, or else the active model. `atoms` is undefined with no model. */
export function useTargetAtoms(): { atoms?: string; words: string } {
  const { models, activeModel } = useOpenItems();
  if (models.some(({ selectedResidues }) => selectedResidues > 0)) return { atoms: 'sel', words: 'the selection' };
  return { atoms: activeModel === undefined ? undefined : `#${activeModel}`, words: 'the model' };
}
