// The Simulate tab: a demo's hints, the settings, the checkpoints and the benchmark.
import { ArrowLeftRight, FlipVertical2, History } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SettingName } from '../../simulation/settings';
import { ACTIONS } from '../actions';
import { CoarseSection } from '../coarse/coarse-section';
import { ActionButton } from '../controls/buttons';
import { Row, Switch, type Range } from '../controls/fields';
import { FoldedSection, Section } from '../controls/section';
import { cursorLabel } from '../navigation';
import { execute } from '../session';
import { usePage } from '../store';
import { Benchmark } from './benchmark';
import { Hints } from './hints';
import { MoreSettings } from './more-settings';
import { ProcessorNote } from './processor-note';
import { SettingRow } from './setting-row';

const EVERYDAY: readonly { name: SettingName; range?: Range }[] = [
  { name: 'temperature', range: { min: 0, max: 500, step: 5 } },
  { name: 'smoothing', range: { min: 0, max: 0.99, step: 0.01 } },
  { name: 'preset' },
  { name: 'backend' },
];
const SHOWN: readonly SettingName[] = ['coarse', 'coarseBlur', ...EVERYDAY.map(({ name }) => name)];

function Flips(): ReactNode {
  const residue = usePage(cursorLabel);
  return (
    <Section title={residue ? `Peptide bond before ${residue}` : 'Peptide bond: click a residue'}>
      <div className="button-pair">
        <ActionButton action={ACTIONS.pepflip} icon={FlipVertical2} text="Flip" className="outlined" />
        <ActionButton action={ACTIONS.cisflip} icon={ArrowLeftRight} text="Cis/trans" className="outlined" />
      </div>
    </Section>
  );
}

function MinimizeOnly(): ReactNode {
  const only = usePage(({ simulation }) => simulation?.minimizeOnly);
  return (
    <Row label="Minimise only" help="While a simulation runs: go downhill alone, with no thermal motion.">
      <Switch
        label="Minimise only"
        value={only ?? false}
        disabled={only === undefined}
        onChange={(value) => execute('sim minimize', { only: value })}
      />
    </Row>
  );
}

function Checkpoints(): ReactNode {
  const checkpoints = usePage(({ document }) => document.checkpoints);
  return (
    <Section title="Checkpoints">
      {checkpoints.length === 0 && (
        <p className="note">None yet. Make one before a bold move, and you can come back.</p>
      )}
      <div className="list">
        {checkpoints.toReversed().map((name) => (
          <button key={name} type="button" className="list-item" onClick={() => void execute('sim revert', { name })}>
            <History />
            <span className="ellipsis">{name}</span>
            <span className="note">Go back</span>
          </button>
        ))}
      </div>
    </Section>
  );
}

export function SimulateTab(): ReactNode {
  return (
    <>
      <Hints />
      <Flips />
      <CoarseSection />
      <Section title="Dynamics">
        {EVERYDAY.map((setting) => (
          <SettingRow key={setting.name} {...setting} />
        ))}
        <MinimizeOnly />
        <ProcessorNote />
      </Section>
      <Checkpoints />
      <FoldedSection title="More settings">
        <MoreSettings elsewhere={SHOWN} />
      </FoldedSection>
      <FoldedSection title="Benchmark">
        <Benchmark />
      </FoldedSection>
    </>
  );
}
