// Averages two half maps, or fits to one and validates on the other.
import { useState, type ReactNode } from 'react';
import { fscSpec } from '../../validation/report-plots';
import type { MapSummary } from '../../workbench/protocol';
import { TextButton } from '../controls/buttons';
import { ItemChoice } from '../controls/choices';
import { Row, Switch } from '../controls/fields';
import { Plot } from '../controls/plot';
import { FoldedSection } from '../controls/section';
import { execute } from '../session';
import { usePage } from '../store';
import { useMaps } from './maps-store';

/** There are at least two `maps`. */
export function HalfMapsSection({ maps }: { maps: readonly MapSummary[] }): ReactNode {
  const [chosen, setChosen] = useState<{ first?: number; second?: number }>({});
  const model = usePage(({ document }) => document.activeModel);
  const fsc = useMaps((state) => state.fsc);
  const first = (maps.find(({ id }) => id === chosen.first) ?? maps[0]).id;
  const others = maps.filter(({ id }) => id !== first);
  const { id: second, treatment } = others.find(({ id }) => id === chosen.second) ?? others[0];
  const held = treatment?.role === 'held-out';
  const mask = model === undefined ? undefined : `#${model}`;
  const curves = fsc?.maps.join() === [first, second].join() ? fsc.curves : [];
  const lines = curves.map((curve) => ({ name: curve.name, fsc: curve, dashed: curve.ofModel }));
  const spec = fscSpec('Fourier shell correlation of the half maps', lines, [0.5, 0.143]);
  return (
    <FoldedSection title="Half maps">
      <ItemChoice label="First" items={maps} value={first} onChange={(id) => setChosen({ ...chosen, first: id })} />
      <ItemChoice
        label="Second"
        items={others}
        value={second}
        onChange={(id) => setChosen({ ...chosen, second: id })}
      />
      <Row label="Hold out the second" help="It cannot pull on atoms, so the model's fit to it is a fair test.">
        <Switch
          label="Hold out the second"
          value={held}
          onChange={(value) => execute('map holdout', { id: second, held: value })}
        />
      </Row>
      <div className="map-tools">
        <TextButton
          text="Average"
          tip="Make their mean, to fit to in their place"
          enabled={!held}
          onClick={() => execute('map average', { first, second })}
        />
        <TextButton
          text="Plot FSC"
          tip="Correlate them with each other and with the model, masked about the model"
          onClick={() => execute('map fsc', { first, second, mask })}
        />
        <TextButton
          text="Save FSC"
          tip="Save the same curves as CSV"
          onClick={() => execute('map fsc', { first, second, mask, save: 'fsc.csv' })}
        />
      </div>
      {spec && <Plot spec={spec} />}
      {spec && (
        <p className="note">
          {curves[0].atSeventh
            ? `The ${curves[0].name.toLowerCase()} FSC falls to 0.143 at ${curves[0].atSeventh.toFixed(2)} Å.`
            : "The half maps' FSC stays above 0.143. Check that they are independent."}
        </p>
      )}
    </FoldedSection>
  );
}
