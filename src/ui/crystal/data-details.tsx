// What is taken from a reflection file, and how the model fits it at each resolution.
import { useMemo, type ReactNode } from 'react';
import type { Radiation } from '../../density/form-factors';
import type { PlotSpec } from '../../formats/plot';
import type { CrystalFigures, DiffractionSummary } from '../../workbench/events/crystal';
import { itemOption } from '../controls/choices';
import { Row, Select } from '../controls/fields';
import { Plot } from '../controls/plot';
import { execute } from '../session';
import { usePage } from '../store';

const RADIATIONS = [
  { value: 'xray', text: 'X-rays' },
  { value: 'neutron', text: 'Neutrons' },
  { value: 'electron', text: 'Electrons' },
];

export function DataChoices({ data }: { data: DiffractionSummary }): ReactNode {
  const models = usePage(({ document }) => document.models);
  const { observed, freeFlags } = data.choices;
  return (
    <div className="stack data-choices">
      {observed.length > 1 && (
        <Row label="Observations" help="The measured amplitudes or intensities">
          <Select
            label="Observations"
            value={data.observed}
            options={observed.map((labels) => ({ value: labels[0], text: labels.join(', ') }))}
            onChange={(label) => execute('crystal use', { observed: label })}
          />
        </Row>
      )}
      {freeFlags.length > 0 && (
        <Row label="Free flags" help="The column that marks the reflections which are kept out of fitting">
          <Select
            label="Free flags"
            value={data.freeFlags ?? 'none'}
            options={[...freeFlags, { value: 'none', text: 'None' }]}
            onChange={(label) => execute('crystal use', { freeFlags: label })}
          />
        </Row>
      )}
      <Row label="Radiation" help="What the crystal diffracted">
        <Select
          label="Radiation"
          value={data.radiation}
          options={RADIATIONS}
          onChange={(radiation) => execute('crystal use', { radiation: radiation as Radiation })}
        />
      </Row>
      {models.some(({ id }) => id !== data.model) && (
        <Row label="Model" help="The model that gives the phases, and that the R factors describe">
          <Select
            label="Model that gives the phases"
            value={String(data.model ?? '')}
            options={[...(data.model === undefined ? [{ value: '', text: 'None' }] : []), ...models.map(itemOption)]}
            onChange={(id) => execute('crystal use', { model: Number(id) })}
          />
        </Row>
      )}
    </div>
  );
}

function shellPlot(shells: CrystalFigures['shells']): PlotSpec {
  const middles = shells.map(({ low, high }) => (1 / low + 1 / high) / 2);
  const highest = Math.max(...shells.flatMap(({ rWork, rFree = 0 }) => [rWork, rFree]));
  const lines = [
    { name: 'R-work', points: shells.map(({ rWork }, k) => [middles[k], rWork] as const) },
    { name: 'R-free', points: shells.map(({ rFree = NaN }, k) => [middles[k], rFree] as const), dashed: true },
  ];
  return {
    title: 'R factors by resolution',
    x: { label: 'Resolution (Å)', format: (inverse) => (inverse > 0 ? (1 / inverse).toFixed(1) : '∞') },
    y: { label: 'R', range: [0, Math.ceil(10 * highest) / 10], format: (value) => value.toFixed(2) },
    lines: shells.some(({ freeCount }) => freeCount > 0) ? lines : lines.slice(0, 1),
  };
}

export function ShellPlot({ figures: { shells, solvent } }: { figures: CrystalFigures }): ReactNode {
  const spec = useMemo(() => shellPlot(shells), [shells]);
  return (
    <>
      {shells.length > 1 && <Plot spec={spec} />}
      <p className="note">
        Bulk solvent fills {Math.round(100 * solvent.fraction)}% of the cell, with k {solvent.density.toFixed(2)} and B{' '}
        {solvent.bFactor.toFixed(0)} Å².
      </p>
    </>
  );
}
