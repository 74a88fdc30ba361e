// The Validate tab.
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { FoldedSection, Section } from '../controls/section';
import { Tip } from '../controls/tip';
import { execute } from '../session';
import { usePage } from '../store';
import { Legend } from './legend';
import { Problems } from './problem-list';
import { CompareStates, TracePlots } from './progress';
import { RamachandranPlot } from './ramachandran-plot';
import { ColourByFit, Figures, Headlines, ScoringMap } from './summary';
import './validate.css';

const EXPORTS = [
  {
    text: 'Report',
    tip: 'One HTML file with figures, plots and problems',
    ending: 'validation.html',
    table: undefined,
  },
  { text: 'JSON', tip: 'Every figure, problem and residue, as data', ending: 'validation.json', table: undefined },
  { text: 'Residues CSV', tip: 'A row for each residue', ending: 'residues.csv', table: 'residues' },
  { text: 'Problems CSV', tip: 'A row for each finding', ending: 'problems.csv', table: 'problems' },
] as const;

function Exports({ name }: { name: string }): ReactNode {
  const stem = name.replace(/(\.\w+)?(\.gz)?$/i, '');
  return (
    <div className="button-pair">
      {EXPORTS.map(({ text, tip, ending, table }) => (
        <Tip key={text} text={tip}>
          <button
            type="button"
            className="button outlined"
            onClick={() => void execute('validate save', { file: `${stem}-${ending}`, table })}
          >
            <Download />
            {text}
          </button>
        </Tip>
      ))}
    </div>
  );
}

export function ValidateTab(): ReactNode {
  const name = usePage(({ document }) => document.models.find(({ id }) => id === document.activeModel)?.name);
  if (name === undefined) return <p className="section note">Open a model to validate it.</p>;
  return (
    <>
      <Headlines />
      <Problems />
      <Section title="Ramachandran plot">
        <RamachandranPlot />
      </Section>
      <FoldedSection title="Geometry">
        <Figures group="Geometry" />
      </FoldedSection>
      <FoldedSection title="Fit and FSC">
        <ScoringMap />
        <Figures group="Fit" />
        <ColourByFit />
      </FoldedSection>
      <FoldedSection title="Over time">
        <TracePlots />
      </FoldedSection>
      <FoldedSection title="Compare checkpoints">
        <CompareStates />
      </FoldedSection>
      <FoldedSection title="Marks and legend">
        <Legend />
      </FoldedSection>
      <FoldedSection title="Export">
        <Exports name={name} />
      </FoldedSection>
    </>
  );
}
