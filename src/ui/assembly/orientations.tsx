// A model's components as a table, the histogram of their directions, and their export.
import type { ReactNode } from 'react';
import { directionHistogram, type Bin } from '../../fitting/assemblies/directions';
import { degreesText, describeAxes, describeComponent, vectorText } from '../../fitting/assemblies/report';
import type { PlotPoint, PlotSpec } from '../../formats/plot';
import { viewOf } from '../../math/orientation';
import { centreOfMass, type Placed } from '../../model/components';
import type { ModelSummary } from '../../workbench/protocol';
import { TextButton } from '../controls/buttons';
import { Row, Segments, Switch } from '../controls/fields';
import { Plot } from '../controls/plot';
import { execute } from '../session';
import { placedIn, useAssembly } from './store';

const BIN_WIDTH = 10;
const AGAINST = [
  { value: 'z', text: 'z', tip: 'The angle between each view vector and the z axis' },
  { value: 'radial', text: 'Radial', tip: 'The angle to the vector from the centre of mass' },
] as const;

function histogram(bins: readonly Bin[]): PlotSpec {
  const bars = bins.map(({ from, to, count }): PlotPoint[] => [
    [from, 0],
    [from, count],
    [to, count],
    [to, 0],
  ]);
  return {
    title: 'Histogram of directions',
    height: 124,
    x: { label: 'Angle (°)', range: [0, 180], ticks: [0, 45, 90, 135, 180] },
    y: { label: 'Components' },
    areas: [bars],
    lines: [
      { name: 'Count', points: bars.flat() },
      {
        name: 'If random',
        tone: 'muted',
        dashed: true,
        points: bins.map(({ from, to, expected }) => [(from + to) / 2, expected]),
      },
    ],
  };
}

function ComponentTable({ all }: { all: readonly Placed[] }): ReactNode {
  const cells = ({ pose, basis }: Placed): string[] => {
    const { vector, angle } = viewOf(pose);
    const texts = [vectorText(vector, 2).replaceAll(',', ', '), degreesText(angle)];
    return basis === 'none' ? ['not oriented', ''] : texts.map((text) => text.replaceAll('-', '−'));
  };
  return (
    <div className="assembly-table" role="group" aria-label="Components" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {['Component', 'View vector', 'Angle'].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {all.map((each) => (
            <tr key={each.name} title={describeComponent(each)}>
              {[each.name, ...cells(each)].map((text, k) => (
                <td key={k}>{text}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Orientations({ model }: { model: ModelSummary }): ReactNode {
  const { drawn, against } = useAssembly();
  const all = placedIn(model.id);
  if (all.length === 0) return null;
  const oriented = all.filter(({ basis }) => basis !== 'none');
  const bins = directionHistogram(oriented, BIN_WIDTH, against === 'radial' ? centreOfMass(all) : undefined);
  const [atoms, enabled] = [`#${model.id}`, oriented.length > 0];
  const stem = `${model.name.replace(/\.\w+(\.gz)?$/i, '')}-components`;
  const save = (ending: string, style?: 'relion' | 'bsoft'): unknown =>
    execute('component save', { file: stem + ending, atoms, style });
  const describeBin = ({ from, to, count, expected }: Bin): string =>
    `${from}–${to}°: ${count}, and ${expected.toFixed(1)} if random`;
  return (
    <>
      <ComponentTable all={all} />
      {describeAxes(oriented)
        .slice(0, 3)
        .map((text) => (
          <p key={text} className="note">
            {text}
          </p>
        ))}
      <Row label="Draw arrows" help="Blue is the view vector, z. Red is x, and green is y.">
        <Switch label="Draw arrows" value={drawn} onChange={(value) => useAssembly.setState({ drawn: value })} />
      </Row>
      {enabled && (
        <>
          <Row label="Directions against">
            <Segments
              label="Directions against"
              value={against}
              segments={AGAINST}
              onChange={(value) => useAssembly.setState({ against: value })}
            />
          </Row>
          <Plot
            spec={histogram(bins)}
            describe={({ line, index }) => describeBin(bins[line === 0 ? index >> 2 : index])}
          />
        </>
      )}
      <div className="assembly-exports">
        <TextButton
          text="CSV"
          tip="Save positions, views, angles and matrices"
          enabled={enabled}
          onClick={() => save('.csv')}
        />
        <TextButton
          text="RELION STAR"
          tip="Save as particles, with RELION's angles"
          enabled={enabled}
          onClick={() => save('.star', 'relion')}
        />
        <TextButton
          text="Bsoft STAR"
          tip="Save as a Bsoft model, with views"
          enabled={enabled}
          onClick={() => save('-bsoft.star', 'bsoft')}
        />
      </div>
      <div className="button-pair">
        <TextButton
          text="Invert"
          tip="Replace each orientation with the inverse rotation"
          enabled={enabled}
          onClick={() => execute('component invert', { atoms })}
        />
        <TextButton
          text="Forget"
          tip="Remove the components. Their atoms stay"
          onClick={() => execute('component remove', {})}
        />
      </div>
    </>
  );
}
