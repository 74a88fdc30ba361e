// How a flexible fit has gone: its correlation stage by stage, and its scores before and after.
import { useMemo, type ReactNode } from 'react';
import type { FitReport } from '../../fitting/flexible/report';
import type { Stage } from '../../fitting/flexible/state';
import type { PlotSpec } from '../../formats/plot';
import { Plot } from '../controls/plot';
import './flexible.css';

const SCORES = [
  ['correlation', 'Correlation', 3],
  ['clashscore', 'Clashscore', 1],
  ['ramachandranOutliers', 'Ramachandran outliers', 0],
  ['rotamerOutliers', 'Rotamer outliers', 0],
] as const;
/** So that the plot does not stretch at each of the first stages. */
const USUAL_STAGES = 10;

export function Course({ stages }: { stages: readonly Stage[] }): ReactNode {
  const spec = useMemo((): PlotSpec => {
    const points = stages.map(({ correlation }, k) => [k, correlation] as const);
    return {
      title: 'Correlation by stage of the fit',
      x: { label: 'Stage', range: [0, Math.max(USUAL_STAGES, stages.length - 1)], format: (k) => k.toFixed(0) },
      y: { label: 'Correlation' },
      height: 130,
      lines: [{ name: 'Correlation', points }],
      dots: points.map((at) => ({ at, tone: 'accent' })),
    };
  }, [stages]);
  if (stages.length < 2) return null;
  return (
    <Plot spec={spec} describe={({ index }) => `${stages[index].name} · ${stages[index].correlation.toFixed(3)}`} />
  );
}

export function Outcome({ report: { before, after } }: { report: FitReport }): ReactNode {
  return (
    <table className="flexible-scores" aria-label="Scores of the fit">
      <thead className="note">
        <tr>
          <td />
          <th>Before</th>
          <th>After</th>
        </tr>
      </thead>
      <tbody>
        {SCORES.map(([key, name, digits]) => (
          <tr key={key}>
            <th scope="row">{name}</th>
            <td>{before[key].toFixed(digits)}</td>
            <td>{after[key].toFixed(digits)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
