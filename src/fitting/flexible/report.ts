// What a flexible fit reports, as data and in words.
import { counted } from '../../base/words';
import type { FitState, Quality } from './state';

export interface FitReport extends Pick<FitState, 'inPlace' | 'stages' | 'steps' | 'recoveries' | 'changed' | 'notes'> {
  readonly resolution: number;
  readonly before: Quality;
  readonly after: Quality;
  readonly refinedB: boolean;
}

export function describeFit({ before, after, resolution, changed, inPlace, refinedB }: FitReport): string[] {
  const change = (key: keyof Quality, digits = 0): string =>
    `${before[key].toFixed(digits)} → ${after[key].toFixed(digits)}`;
  const but = changed.moved.length > 0 ? ` but for ${counted(changed.moved.length, 'residue')}` : '';
  const held = changed.restrained.length;
  return [
    `Correlation ${change('correlation', 3)}, with atoms blurred to ${resolution.toFixed(1)} Å.`,
    `Clashscore ${change('clashscore', 1)}, Ramachandran outliers ${change('ramachandranOutliers')}, rotamer outliers ${change('rotamerOutliers')}.`,
    ...(inPlace ? [`The model was in place already${but}, so it was not annealed.`] : []),
    `Repaired ${counted(changed.rotamers.length, 'rotamer')} and ${counted(changed.peptides.length, 'peptide bond')}.`,
    refinedB ? 'The B-factors were refined.' : 'The B-factors were kept.',
    ...(held > 0 ? [`Restraints kept ${counted(held, 'residue')} from becoming Ramachandran outliers.`] : []),
  ];
}
