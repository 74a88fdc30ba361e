// What the sequence strip shows of one residue's scores: its fit, its worst outlier and its secondary structure.
import type { ReactNode } from 'react';
import type { SecondaryCode } from '../../model/secondary-structure';
import type { ResidueScores } from '../../validation/findings';
import { Glyph, SHAPES } from './glyph';
import './residue-tracks.css';

const FOLDS: Partial<Record<SecondaryCode, string>> = { H: 'helix', G: 'helix', I: 'helix', E: 'strand' };
/** Lesser findings, such as the slightest clashes, get no flag. */
const FLAGGED = 0.6;

export interface TrackProps {
  readonly row?: ResidueScores;
  readonly code?: SecondaryCode;
  /** The next residue's. */
  readonly nextCode?: SecondaryCode;
}

/** Lines for a tooltip. */
export function residueNotes({ row, code = '' }: TrackProps): string[] {
  const { correlation, qScore } = row?.fit ?? {};
  const figures = [
    FOLDS[code] && `In a ${FOLDS[code]}`,
    correlation !== undefined && `Correlation ${correlation.toFixed(2)}`,
    qScore !== undefined && `Q-score ${qScore.toFixed(2)}`,
  ];
  return [...figures, ...(row?.findings ?? []).slice(0, 5).map(({ text }) => text)].flatMap((line) => line || []);
}

export function ResidueTracks({ row, code = '', nextCode }: TrackProps): ReactNode {
  const findings = row?.findings ?? [];
  const [worst] = findings
    .filter(({ kind, severity }) => kind !== 'fit' && severity >= FLAGGED)
    .sort((a, b) => b.severity - a.severity);
  const correlation = row?.fit?.correlation;
  return (
    <>
      {FOLDS[code] && <i className={`fold-band ${FOLDS[code]}`} data-last={nextCode !== code} />}
      {worst && <Glyph shape={SHAPES[worst.kind]} />}
      {correlation !== undefined && (
        <i
          className="misfit"
          data-poor={findings.some(({ kind }) => kind === 'fit')}
          style={{ height: 1 + 11 * Math.min(1, 1 - correlation) }}
        />
      )}
    </>
  );
}
