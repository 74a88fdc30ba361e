// Says why a simulation is on the processor, where the user has not asked for that.
import type { ReactNode } from 'react';
import { usePage } from '../store';

export function ProcessorNote(): ReactNode {
  const reason = usePage(({ simulation, document }) => {
    if (simulation?.backend.backend !== 'cpu' || simulation.preset === 'coarse') return undefined;
    if (document.settings.backend !== 'auto') return undefined;
    const { notice } = simulation.backend;
    const usual = 'This browser offers no working WebGPU on a graphics card, so the processor simulates.';
    return notice?.includes('GPU') ? notice : `${usual} Fewer atoms run faster. ${notice ?? ''}`;
  });
  return reason && <p className="note">{reason}</p>;
}
