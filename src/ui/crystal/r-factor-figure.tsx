// R-work and R-free in the status line.
import type { ReactNode } from 'react';
import { caveat, useCrystal } from './store';

export function RFactorFigure(): ReactNode {
  const figures = useCrystal((state) => state.figures);
  const doubt = useCrystal(caveat);
  if (!figures) return null;
  const { rWork, rFree } = figures;
  const names = rFree === undefined ? 'R-work. The data have no free set.' : 'R-work and R-free.';
  return (
    <span title={`${names} ${doubt?.help ?? 'Lower is better.'}`}>
      R <b>{rWork.toFixed(3)}</b>
      {rFree !== undefined && (
        <>
          , free <b>{rFree.toFixed(3)}</b>
        </>
      )}
      {doubt && ` ${doubt.word}`}
    </span>
  );
}
