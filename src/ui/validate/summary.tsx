// The figures of the whole model, and whether they are up to date.
import type { ReactNode } from 'react';
import type { Summary } from '../../validation/assessment';
import { fscPlot } from '../../validation/report-plots';
import { figuresOf, figureText, missesGoal, type Figure } from '../../validation/report-figures';
import type { ValidationStatus } from '../../workbench/events/validation';
import { useColourings } from '../colouring/store';
import { NumberField, Row, Select } from '../controls/fields';
import { Plot } from '../controls/plot';
import { Tip } from '../controls/tip';
import { execute } from '../session';
import { usePage } from '../store';
import { useValidation } from './store';

function Freshness({ status: { summary, stale, work, halted } }: { status: ValidationStatus }): ReactNode {
  const simulating = usePage(({ simulation }) => simulation !== undefined);
  const button = (text: string, tip: string, name: 'validate' | 'validate cancel'): ReactNode => (
    <Tip text={tip}>
      <button type="button" className="link" onClick={() => void execute(name, {})}>
        {text}
      </button>
    </Tip>
  );
  const say = (text: string, action?: ReactNode): ReactNode => (
    <p className="note freshness" role="status" aria-label="State of the figures">
      <span className="ellipsis" title={text}>
        {text}
      </span>
      {action}
    </p>
  );
  const update = button('Update', `${simulating ? 'Minimise, and score' : 'Score'} the whole model now`, 'validate');
  if (work) {
    const percent = work.fraction === undefined ? '' : ` ${Math.round(100 * work.fraction)}%`;
    return say(`${work.stage}…${percent}`, button('Cancel', 'Stop scoring this model', 'validate cancel'));
  }
  if (!stale)
    return say(
      summary?.notes.at(0) ??
        (summary?.fit ? `Up to date, against ${summary.fit.map}` : 'Up to date. Open a map to score the fit.'),
    );
  if (halted) return say(summary ? `Out of date. ${halted}` : halted, update);
  if (!summary) return say('Not scored yet', update);
  return say(simulating ? 'Totals are from before these moves' : 'Out of date', update);
}

function Value({ figure, summary }: { figure: Figure; summary: Summary }): ReactNode {
  return <b data-missed={missesGoal(figure, summary)}>{figureText(figure, summary)}</b>;
}

export function Headlines(): ReactNode {
  const status = useValidation((state) => state.status);
  if (!status) return null;
  const { summary, stale } = status;
  return (
    <section className="section summary" aria-label="Summary">
      {summary && (
        <div className="tiles" data-stale={stale}>
          {figuresOf(summary).map(
            (figure) =>
              figure.headline && (
                <Tip key={figure.name} text={`${figure.name}. ${figure.help}`}>
                  <div role="group" aria-label={figure.name} tabIndex={0}>
                    <Value figure={figure} summary={summary} />
                    <span>{figure.headline}</span>
                  </div>
                </Tip>
              ),
          )}
        </div>
      )}
      <Freshness status={status} />
    </section>
  );
}

export function Figures({ group }: { group: Figure['group'] }): ReactNode {
  const status = useValidation((state) => state.status);
  if (!status?.summary) return status && <Freshness status={status} />;
  const { summary, stale } = status;
  const fsc = group === 'Fit' ? fscPlot(summary) : undefined;
  return (
    <>
      {stale && <Freshness status={status} />}
      <div className="figures" data-stale={stale}>
        {fsc && <Plot spec={fsc} />}
        {figuresOf(summary).map(
          (figure) =>
            figure.group === group && (
              <Row key={figure.name} label={figure.name} help={figure.help}>
                <Value figure={figure} summary={summary} />
              </Row>
            ),
        )}
      </div>
    </>
  );
}

export function ScoringMap(): ReactNode {
  const maps = usePage(({ document }) => document.maps);
  const id = useValidation(({ status }) => status?.map);
  const estimate = useValidation(({ status }) => status?.summary?.fit?.resolution);
  const map = maps.find((each) => each.id === id);
  if (!map) return <p className="note">Open a map to score the model against it.</p>;
  const options = maps.flatMap((each) => (each.kind === 'difference' ? [] : { value: `${each.id}`, text: each.name }));
  return (
    <div className="stack">
      {options.length > 1 && (
        <Row label="Map">
          <Select
            label="The map to score against"
            value={`${id}`}
            options={options}
            onChange={(value) => execute('validate', { map: Number(value) })}
          />
        </Row>
      )}
      <Row
        label={map.resolution === undefined ? 'Resolution, estimated' : 'Resolution'}
        help="The map's resolution, to which the model's density is blurred. Type it in if you know it."
      >
        <NumberField
          label="Resolution"
          unit="Å"
          value={(map.resolution ?? estimate)?.toFixed(2) ?? ''}
          onChange={(value) => execute('map resolution', { id: map.id, value: value === '' ? 'file' : Number(value) })}
        />
      </Row>
    </div>
  );
}

const COLOURINGS = [
  { value: 'chain', text: 'Chain' },
  { value: 'correlation', text: 'Correlation' },
  { value: 'qscore', text: 'Q-score' },
];

export function ColourByFit(): ReactNode {
  const model = useValidation((state) => (state.status?.summary?.fit ? state.model : undefined));
  const name = useColourings((all) => (model === undefined ? undefined : all.get(model)?.name));
  if (model === undefined) return null;
  const value = COLOURINGS.find((each) => each.value === name)?.value ?? 'chain';
  return (
    <Row label="Colour by" help="Colours each residue by how well it fits.">
      <Select
        label="Colour residues by fit"
        value={value}
        options={COLOURINGS}
        onChange={(by) => execute('color', { by, model })}
      />
    </Row>
  );
}
