// What the latest comparison found: its RMSD, a plot along the chain, and its hinges or groups.
import type { ReactNode } from 'react';
import {
  countedChanges,
  describeTest,
  FITTED_ATOMS,
  MEASURE_NAMES,
  MEASURES,
  type Measure,
} from '../../fitting/superposition/measures';
import { spanLabel, spansLabel } from '../../model/labels';
import { atomsOf } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { residueAtoms } from '../../view/drawn-model';
import { useColourings } from '../colouring/store';
import { TextButton } from '../controls/buttons';
import { ChoiceRow } from '../controls/choices';
import { Row, Switch } from '../controls/fields';
import { Section } from '../controls/section';
import { ResiduePlot } from '../residue-plot';
import { execute } from '../session';
import { usePage } from '../store';
import './compare.css';
import { useCompare, type ShownComparison } from './store';

const LISTED = 6;

interface ResultProps {
  readonly comparison: ShownComparison;
  readonly structure: Structure;
}

function Parts({ comparison: { moving, result }, structure }: ResultProps): ReactNode {
  const prepared = usePage((page) => page.prepared[moving]);
  const parts = [
    ...(result.hinges ?? []).slice(0, LISTED).map(({ first, last, angle, impact }) => ({
      text: `Hinge ${spanLabel(structure, first, last)}`,
      note: `${angle.toFixed(0)}° · impact ${impact.toFixed(0)}%`,
      atoms: () => prepared && residueAtoms(prepared, first, last),
    })),
    ...(result.groups ?? []).map(({ residues, rmsd }) => ({
      text: spansLabel(structure, residues),
      note: `${rmsd.toFixed(2)} Å`,
      atoms: () => atomsOf(structure, residues),
    })),
  ];
  const visit = async (atoms?: Uint32Array): Promise<void> => {
    if (atoms && (await execute('select', { atoms: { model: moving, atoms } })))
      await execute('view', { atoms: 'sel' });
  };
  return (
    <div className="list">
      {parts.map(({ text, note, atoms }) => (
        <button key={text} type="button" className="list-item" onClick={() => void visit(atoms())}>
          <span>{text}</span>
          <span className="note">{note}</span>
        </button>
      ))}
    </div>
  );
}

function displacementNote(
  { bFactors, ellipsoids, alongShift, alongOtherShift, tests }: ShownComparison['result'],
  measure: Measure,
): string | undefined {
  const { mean, targetMean, correlation } = bFactors;
  if (measure === 'b' || measure === 'targetB' || measure === 'bDifference')
    return `Mean B is ${mean.toFixed(1)} Å², and ${targetMean.toFixed(1)} in the target.${correlation === undefined ? '' : ` Correlation ${correlation.toFixed(2)}.`}`;
  if (measure === 'axes' && ellipsoids)
    return `Mean ${ellipsoids.axes.toFixed(2)}, and ${ellipsoids.chance.toFixed(2)} for unrelated atoms${describeTest(tests?.axes)}.`;
  if (measure === 'divergence' && ellipsoids)
    return `Mean ${ellipsoids.shapeDivergence.toFixed(2)}${describeTest(tests?.shapeDivergence)}.`;
  if (measure !== 'alongShift') return undefined;
  return `Mean ${alongShift?.toFixed(2)}, and ${alongOtherShift?.toFixed(2)} for unrelated atoms${describeTest(tests?.alongShift)}.`;
}

export function ComparisonResult(): ReactNode {
  const { comparison, isStale, measure: wanted } = useCompare();
  const structure = usePage((page) => comparison && page.prepared[comparison.moving]?.structure);
  const colouring = useColourings((all) => comparison && all.get(comparison.moving)?.name);
  if (!comparison || !structure) return null;
  const { moving, target, result } = comparison;
  const { pairs, rmsd } = result.deviations[result.using];
  const measure = wanted in result.series ? wanted : 'distance';
  const values = result.series[measure];
  const colour = (by: string): unknown => execute('color', { by, model: moving });
  const note = displacementNote(result, measure);
  const choose = (next: Measure): void => {
    useCompare.setState({ measure: next });
    if (colouring === measure && !isStale) colour(next);
  };
  return (
    <Section title={`#${moving} against #${target}`}>
      <div className="stack compare-result">
        <p>
          <span className="big-figure">{rmsd.toFixed(2)} Å</span> RMSD over {pairs.toLocaleString('en-US')}{' '}
          {FITTED_ATOMS[result.using]}
        </p>
        <p className={isStale ? 'note fault' : 'note'}>
          {isStale
            ? 'The models have moved since. Compare them again.'
            : `${countedChanges(result)}Matched ${result.matched}.`}
        </p>
        <ChoiceRow
          label="Plot"
          help="A value for each residue. Click the plot to go there."
          value={measure}
          options={MEASURE_NAMES.filter((name) => name in result.series).map((value) => ({
            value,
            text: MEASURES[value].title,
          }))}
          onChange={choose}
        />
        {values && <ResiduePlot model={moving} structure={structure} values={values} {...MEASURES[measure]} />}
        {note && <p className="note">{note}</p>}
        <Row label="Colour the model by it">
          <Switch
            label="Colour the model by it"
            value={colouring === measure}
            disabled={isStale && colouring !== measure}
            onChange={(on) => colour(on ? measure : 'chain')}
          />
        </Row>
        {(result.hinges ?? result.groups) && <Parts comparison={comparison} structure={structure} />}
        <TextButton
          text="Save the table"
          tip="Every value of every residue, as CSV"
          enabled={!isStale}
          onClick={() => execute('compare save', { file: 'comparison.csv', model: moving })}
        />
      </div>
    </Section>
  );
}
