// Makes a map, or structure factors, from atoms alone.
import { useState, type ReactNode } from 'react';
import { TextButton } from '../controls/buttons';
import { NumberField, Row, Select } from '../controls/fields';
import { FoldedSection } from '../controls/section';
import { execute, workbench } from '../session';
import { useTargetAtoms } from './maps-store';
import { withNumber } from '../controls/typed-number';

/** No file can have these names. */
const [GAUSSIAN, OWN_TABLE] = ['/gaussian', '/own'];

const SCATTERING = [
  { value: 'electron', text: 'Electrons' },
  { value: 'xray', text: 'X-rays' },
  { value: 'neutron', text: 'Neutrons' },
  { value: GAUSSIAN, text: 'Mass (Gaussians)' },
];

function pickTable(use: (name: string) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => {
    void workbench.offerFiles([...(input.files ?? [])]).then(([name]) => name && use(name));
  });
  input.click();
}

export function ModelMapSection(): ReactNode {
  const { atoms, words } = useTargetAtoms();
  const [resolution, setResolution] = useState(3);
  const [table, setTable] = useState('electron');
  const [bFactor, setBFactor] = useState<number>();
  if (!atoms) return null;
  const own = SCATTERING.some(({ value }) => value === table) ? [] : [table];
  const isGaussian = table === GAUSSIAN;
  const shape = isGaussian ? ({ shape: 'gaussian' } as const) : { table };
  return (
    <FoldedSection title="Map from the model">
      <Row label="Resolution">
        <NumberField
          label="Resolution of the model's map"
          unit="Å"
          value={String(resolution)}
          onChange={(text) => withNumber(text, setResolution)}
        />
      </Row>
      <Row
        label="Scattering"
        help="Form factors give potentials or electron density. Gaussians give daltons per voxel."
      >
        <Select
          label="Scattering"
          value={table}
          options={[...SCATTERING, ...own, { value: OWN_TABLE, text: 'Your own table…' }]}
          onChange={(value) => (value === OWN_TABLE ? pickTable(setTable) : setTable(value))}
        />
      </Row>
      <Row
        label="One B-factor"
        help="For every atom. While it is empty, each atom has its own, and Gaussians have none."
      >
        <NumberField
          label="One B-factor"
          unit="Å²"
          value={String(bFactor ?? '')}
          onChange={(text) => (text === '' ? setBFactor(undefined) : withNumber(text, setBFactor))}
        />
      </Row>
      <div className="inline">
        <TextButton
          text="Make map"
          tip={`Calculate a map of ${words}`}
          onClick={() => execute('molmap', { atoms, resolution, bFactor, ...shape })}
        />
        <TextButton
          text="Save structure factors"
          tip={`Download the structure factors of ${words} as mmCIF`}
          enabled={!isGaussian}
          onClick={() => execute('map factors', { file: 'calculated-sf.cif', atoms, resolution, bFactor, table })}
        />
      </div>
    </FoldedSection>
  );
}
