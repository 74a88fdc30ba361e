// What the workbench tells the page about a flexible fit.
import type { FitReport } from '../../fitting/flexible/report';
import type { Stage } from '../../fitting/flexible/state';

export interface Fitting {
  readonly model: number;
  /** Those that are over. */
  readonly stages: readonly Stage[];
  /** Once the fit is. */
  readonly report?: FitReport;
}

/** It has no fit after one that was cancelled or failed. */
export interface FittingEvent {
  readonly type: 'fitting';
  readonly fit?: Fitting;
}
