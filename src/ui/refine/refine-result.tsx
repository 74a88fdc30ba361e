// How a refinement is going, or what the last one found.
import { useMemo, type ReactNode } from 'react';
import { RESIDUE_SERIES, type ResidueSeries } from '../../fitting/refinement/analysis';
import type { Perturbation } from '../../fitting/refinement/evaluate';
import type { Cycle } from '../../fitting/refinement/refine';
import { describeChanges, describeEnding, describeImage, describeRadius } from '../../fitting/refinement/report';
import type { PlotSpec } from '../../formats/plot';
import type { RefinementNews } from '../../workbench/events/refinement';
import { ChoiceRow } from '../controls/choices';
import { Plot } from '../controls/plot';
import { ResiduePlot } from '../residue-plot';
import { usePage } from '../store';
import { useRefine } from './store';

const SERIES: Record<ResidueSeries, { title: string; axis: string; unit: string }> = {
  shift: { title: 'Shift', axis: 'Shift', unit: 'Å' },
  bFactor: { title: 'Mean B', axis: 'B', unit: 'Å²' },
  bChange: { title: 'Change of B', axis: 'ΔB', unit: 'Å²' },
  force: { title: 'Gradient that is left', axis: 'Gradient', unit: 'kJ/mol/Å' },
};
const HEIGHT = 120;
const MOST_LINES = 12;

function TracePlot({ trace }: { trace: readonly Cycle[] }): ReactNode {
  const spec = useMemo(
    (): PlotSpec => ({
      title: "The share of the map's variance that is not explained, by cycle",
      x: { label: 'Cycle', range: [0, Math.max(5, trace.length - 1)] },
      y: { label: 'Residual (%)' },
      height: HEIGHT,
      lines: [{ name: 'Residual (%)', points: trace.map(({ residual }, cycle) => [cycle, 100 * residual]) }],
    }),
    [trace],
  );
  return trace.length > 1 && <Plot spec={spec} />;
}

function RadiusPlot({ result: { rows, radius, isReached } }: { result: Perturbation }): ReactNode {
  const spec: PlotSpec = {
    title: 'The correlation, and how well the gradient points back, by shift',
    x: { label: 'Shift (Å)' },
    y: { label: '' },
    height: HEIGHT + 20,
    lines: [
      { name: 'Correlation', points: rows.map(({ shift, correlation }) => [shift, correlation]) },
      { name: 'Homeward', points: rows.slice(1).map(({ shift, homeward }) => [shift, homeward]) },
    ],
    rules: isReached ? [{ axis: 'x', at: radius }] : [],
  };
  return <Plot spec={spec} />;
}

const notes = (lines: readonly string[]): ReactNode =>
  (lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 2), '…', ...lines.slice(-1)] : lines).map((line, k) => (
    <p key={k} className="note">
      {line}
    </p>
  ));

function ModelResult({ model, news }: { model: number; news: RefinementNews & { kind: 'model' } }): ReactNode {
  const wanted = useRefine(({ plot }) => plot);
  const structure = usePage((page) => page.prepared[model]?.structure);
  const { before, after, trace, analysis } = news.result;
  // Residues may have been added or deleted since.
  const offered = RESIDUE_SERIES.filter(
    (name) => structure && analysis.byResidue[name]?.length === structure.residues.count,
  );
  const plot = offered.find((name) => name === wanted);
  const values = plot && analysis.byResidue[plot];
  return (
    <>
      <p>
        Correlation {before.correlation.toFixed(3)} → <span className="big-figure">{after.correlation.toFixed(3)}</span>
      </p>
      {notes([describeEnding(news.result), ...describeChanges(analysis)])}
      {offered.length > 0 && (
        <ChoiceRow
          label="Plot"
          help="Click a plot of residues to go to one."
          value={plot ?? 'cycles'}
          options={[
            { value: 'cycles', text: 'Residual by cycle' },
            ...offered.map((value) => ({ value, text: SERIES[value].title })),
          ]}
          onChange={(value) => useRefine.setState({ plot: value })}
        />
      )}
      {values && structure ? (
        <ResiduePlot {...{ model, structure, values }} {...SERIES[plot]} />
      ) : (
        <TracePlot trace={trace} />
      )}
    </>
  );
}

export function RefineResult(): ReactNode {
  const { latest, isStale } = useRefine();
  const active = usePage(({ document }) => document.activeModel);
  if (!latest) return null;
  const { model, news } = latest;
  return (
    <div className="stack" role="group" aria-label="Result of refinement">
      {model !== active && <h3 className="subheading">Result for #{model}</h3>}
      {isStale && news.kind !== 'running' && <p className="note fault">The model has changed since.</p>}
      {news.kind === 'running' && <TracePlot trace={news.trace ?? []} />}
      {news.kind === 'model' && <ModelResult model={model} news={news} />}
      {news.kind === 'image' && notes(describeImage(news.result))}
      {news.kind === 'perturbation' && notes([describeRadius(news.result)])}
      {news.kind === 'perturbation' && <RadiusPlot result={news.result} />}
      {news.kind === 'text' && notes(news.lines)}
    </div>
  );
}
