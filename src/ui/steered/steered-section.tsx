// The part of the Fit tab that steers a whole model into a cryo-EM map.
import { useState, type ReactNode } from 'react';
import { USUAL_STEERING } from '../../fitting/steered/usual';
import { TextButton } from '../controls/buttons';
import { ItemChoice } from '../controls/choices';
import { NumberField, Row } from '../controls/fields';
import { FoldedSection } from '../controls/section';
import { withNumber } from '../controls/typed-number';
import { fittingMaps, targetMap } from '../maps/target-map';
import { execute } from '../session';
import { useOpenItems } from '../store';

const FIELDS = [
  { name: 'iterations', label: 'Iterations', help: 'Each is 2 ps of dynamics. A domain that moves far needs more.' },
  { name: 'pull', label: 'Pull', unit: 'kJ/mol/Å', help: 'The force on a heavy atom. Too much bends the model.' },
  {
    name: 'stepSize',
    label: 'Step size',
    unit: 'Å',
    help: 'How far atoms go in a gradient step. Less suits a sharp map.',
  },
  {
    name: 'box',
    label: 'Box size',
    unit: 'voxels',
    help: 'The map is sampled this finely. Fewer blur it, and reach further.',
  },
] as const;

export function SteeredSection(): ReactNode {
  const { models, maps: all } = useOpenItems();
  const { iterations, pull, stepSize, fittingBox: box } = USUAL_STEERING;
  const [values, setValues] = useState({ iterations, pull, stepSize, box });
  const [chosen, setChosen] = useState<number>();
  const maps = fittingMaps(all).filter(({ kind }) => kind === 'em');
  const map = targetMap(maps, chosen)?.id;
  if (models.length === 0 || map === undefined) return null;
  return (
    <FoldedSection title="Steered fit" about="Another way to bend a model into a cryo-EM map, at a pace that you set.">
      {maps.length > 1 && <ItemChoice label="Steer into" items={maps} value={map} onChange={setChosen} />}
      <div className="stack">
        {FIELDS.map(({ name, help, ...field }) => (
          <Row key={name} label={field.label} help={help}>
            <NumberField
              {...field}
              value={String(values[name])}
              onChange={(text) => withNumber(text, (value) => setValues({ ...values, [name]: value }))}
            />
          </Row>
        ))}
      </div>
      <div className="inline">
        <TextButton
          text="Steer into the map"
          tip="Fit the whole model by steered dynamics. Cancel or Undo takes it back"
          onClick={() => execute('fit steered', { ...values, map })}
        />
      </div>
    </FoldedSection>
  );
}
