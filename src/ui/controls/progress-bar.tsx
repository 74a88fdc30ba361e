// How far some work has got.
import type { ReactNode } from 'react';

/** Without a `fraction`, it shows only that work is under way. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): ReactNode {
  const percent = fraction === undefined ? undefined : Math.round(100 * fraction);
  return (
    <span className="progress-track" role="progressbar" aria-label={label} aria-valuenow={percent}>
      {percent !== undefined && <span style={{ width: `${percent}%` }} />}
    </span>
  );
}
