// The last line of the page: how the simulation is doing, and where the user is.
import type { ReactNode } from 'react';
import { counted } from '../../base/words';
import { ProgressBar } from '../controls/progress-bar';
import { RFactorFigure } from '../crystal/r-factor-figure';
import { cursorLabel } from '../navigation';
import { execute } from '../session';
import { usePage } from '../store';
import { useValidation } from '../validate/store';

const PHASES = { minimizing: 'Minimising', running: 'Running', settled: 'Settled', paused: 'Paused' };

function Figure({ help, children }: { help: string; children: ReactNode }): ReactNode {
  return <span title={help}>{children}</span>;
}

function SimulationFigures(): ReactNode {
  const status = usePage(({ simulation }) => simulation);
  if (!status) return <span className="phase">Not simulating</span>;
  const { phase, backend, preset, mobileAtoms, fixedAtoms, stepsPerSecond, temperature, fit } = status;
  return (
    <>
      <span className={`phase ${phase}`}>{PHASES[phase]}</span>
      <Figure help="The back end and its fidelity">
        <b>{backend.backend}</b> {backend.detail}, {preset}
      </Figure>
      <Figure help="Atoms in the simulation">
        <b>{mobileAtoms.toLocaleString('en-US')}</b> mobile, {fixedAtoms.toLocaleString('en-US')} fixed
      </Figure>
      {fit !== undefined && (
        <Figure help="The mean density at mobile heavy atoms. Higher is better.">
          Fit <b>{fit.toFixed(2)}</b> σ
        </Figure>
      )}
      {temperature !== undefined && (
        <Figure help="The temperature, as measured">
          <b>{Math.round(temperature)}</b> K
        </Figure>
      )}
      {stepsPerSecond !== undefined && (
        <Figure help="Steps of dynamics a second">
          <b>{Math.round(stepsPerSecond).toLocaleString('en-US')}</b> steps/s
        </Figure>
      )}
    </>
  );
}

function ValidationProgress(): ReactNode {
  const work = useValidation(({ status }) => status?.work);
  if (!work) return null;
  return (
    <span className="inline background-work">
      <span className="ellipsis">{work.stage}</span>
      <ProgressBar label="Validation" fraction={work.fraction} />
      <button
        type="button"
        className="link"
        aria-label="Cancel validation"
        onClick={() => void execute('validate cancel', {})}
      >
        Cancel
      </button>
    </span>
  );
}

export function StatusLine(): ReactNode {
  const selected = usePage(({ document }) => document.models.reduce((sum, model) => sum + model.selectedResidues, 0));
  const cursor = usePage(cursorLabel);
  return (
    <div className="status-line" role="group" aria-label="Status">
      <SimulationFigures />
      <RFactorFigure />
      <span className="spacer" />
      <ValidationProgress />
      {selected > 0 && <span className="selected-count">{counted(selected, 'residue')} selected</span>}
      {cursor && <b>{cursor}</b>}
    </div>
  );
}
