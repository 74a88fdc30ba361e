// Whether the model has got better: its trace over time, and any two of its states side by side.
import { GitCompareArrows, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Dot, PlotPoint, PlotSpec } from '../../formats/plot';
import { changeOf, figuresOf, figureText } from '../../validation/report-figures';
import { GHOST_COLOURS } from '../../view/ghosts';
import type { TraceSample } from '../../workbench/events/validation';
import { IconButton } from '../controls/buttons';
import { Select } from '../controls/fields';
import { Plot } from '../controls/plot';
import { Tip } from '../controls/tip';
import { usePreferences } from '../preferences';
import { execute } from '../session';
import { usePage } from '../store';
import { useValidation } from './store';

export function TracePlots(): ReactNode {
  const { samples, checkpoints } = useValidation((state) => state.trace);
  if (samples.length < 2) return <p className="note">The fit and the outliers are traced here as the model moves.</p>;
  const end = Math.max(1, ...[...samples, ...checkpoints].map(({ time }) => time));
  const points = (of: 'fit' | 'outliers' | 'clashes', from: readonly TraceSample[] = samples): PlotPoint[] =>
    from.map((sample) => [sample.time, sample[of] ?? NaN]);
  const settled = samples.filter((sample) => sample.settled);
  const dots = (of: 'fit' | 'outliers' | 'clashes', tone: Dot['tone']): Dot[] =>
    points(of, settled).map((at) => ({ at, tone, shape: 'diamond' }));
  const rules = checkpoints.map(({ time, name }, k) => {
    const room = ((checkpoints[k + 1]?.time ?? Infinity) - time) / end;
    const [short, fits] = [name.replace(/^Checkpoint (\d+)$/, '$1'), Math.min(16, Math.floor(38 * room))];
    const text = short.length > fits && fits > 2 ? `${short.slice(0, fits - 1)}…` : short.slice(0, fits);
    return { axis: 'x', at: time, text } as const;
  });
  const shared = {
    x: { label: 'Time at work (s)', range: [0, end], format: (time: number) => time.toFixed(0) },
    rules,
  } as const;
  const most = Math.max(4, ...samples.flatMap(({ outliers, clashes }) => [outliers, clashes]));
  const fit: PlotSpec = {
    ...shared,
    title: 'Fit over time',
    y: { label: 'Correlation' },
    height: 120,
    lines: [{ name: 'Correlation', points: points('fit') }],
    dots: dots('fit', 'accent'),
  };
  const faults: PlotSpec = {
    ...shared,
    title: 'Outliers and clashes over time',
    y: { label: 'Count', range: [0, 1.1 * most] },
    height: 134,
    lines: [
      { name: 'Outliers', points: points('outliers'), tone: 'outlier' },
      { name: 'Clashes', points: points('clashes'), tone: 'warning', dashed: true },
    ],
    dots: [...dots('outliers', 'outlier'), ...dots('clashes', 'warning')],
  };
  return (
    <>
      {samples.some((sample) => sample.fit !== undefined) && <Plot spec={fit} />}
      <Plot spec={faults} />
      <p className="note">
        Diamonds are the settled model, and upright lines are checkpoints. The correlation is the mean of the residues'.
      </p>
    </>
  );
}

const STATE_NAMES: Readonly<Record<string, string | undefined>> = {
  opened: 'As opened',
  start: 'Simulation start',
  now: 'Now',
};

function Ghosts(): ReactNode {
  const views = useValidation(({ ghosts }) => ghosts?.views);
  const theme = usePreferences((preferences) => preferences.theme);
  if (!views?.length) return null;
  return (
    <div className="inline note">
      Ghost
      {views.map(({ ghost: { name } }, rank) => (
        <span key={rank} className="inline ellipsis">
          <span
            className="wire"
            style={{ background: `#${GHOST_COLOURS[theme][rank].toString(16).padStart(6, '0')}` }}
          />
          {name}
        </span>
      ))}
      <span className="spacer" />
      <IconButton icon={X} label="Take the ghosts away" onClick={() => execute('validate ghost', {})} />
    </div>
  );
}

function Comparison(): ReactNode {
  const comparison = useValidation((state) => state.comparison);
  const active = usePage(({ document }) => document.activeModel);
  if (!comparison || comparison.id !== active) return null;
  const { names, summaries, rmsd, furthest, moved } = comparison;
  return (
    <>
      <p className="note">
        Heavy atoms moved by {rmsd.toFixed(2)} Å RMS
        {furthest && `, and ${furthest.label} by ${furthest.distance.toFixed(2)} Å`}.
      </p>
      <table className="comparison" aria-label="Comparison">
        <thead>
          <tr>
            <td />
            {names.map((name, k) => (
              <th key={k} className="ellipsis" title={name}>
                {moved && name.toLowerCase() === 'now' ? 'Earlier' : name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {figuresOf(...summaries).map((figure) => {
            const change = changeOf(figure, ...summaries);
            return (
              figure.better && (
                <tr key={figure.name}>
                  <th>{figure.name}</th>
                  <td>{figureText(figure, summaries[0])}</td>
                  <td data-change={change} title={change}>
                    {figureText(figure, summaries[1])}
                  </td>
                </tr>
              )
            );
          })}
        </tbody>
      </table>
    </>
  );
}

export function CompareStates(): ReactNode {
  const checkpoints = usePage(({ document }) => document.checkpoints);
  const simulating = usePage(({ simulation }) => simulation !== undefined);
  const [wanted, setWanted] = useState({ from: '', to: 'now' });
  const states = [...new Set(['opened', ...checkpoints, ...(simulating ? ['start'] : []), 'now'])];
  const options = states.map((value) => ({
    value,
    text: checkpoints.includes(value) ? value : (STATE_NAMES[value] ?? value),
  }));
  const from = states.includes(wanted.from) ? wanted.from : 'opened';
  const to = states.includes(wanted.to) ? wanted.to : 'now';
  return (
    <>
      <div className="inline states">
        <Select
          label="Compare from"
          value={from}
          options={options}
          onChange={(value) => setWanted({ from: value, to })}
        />
        →
        <Select label="Compare to" value={to} options={options} onChange={(value) => setWanted({ from, to: value })} />
      </div>
      <Tip text="Score both, and show the earlier as a ghost">
        <button
          type="button"
          className="button outlined"
          onClick={() => void execute('validate compare', { from, to })}
        >
          <GitCompareArrows />
          Compare
        </button>
      </Tip>
      <Ghosts />
      <Comparison />
    </>
  );
}
