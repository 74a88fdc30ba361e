// Chooses the active model's symmetry.
import { useState, type ReactNode } from 'react';
import { NumberField, Row, Select, Switch } from '../controls/fields';
import { FoldedSection } from '../controls/section';
import { execute } from '../session';
import { usePage } from '../store';
import { useSymmetry } from './symmetry-store';

const TEXTS: Readonly<Record<string, string | undefined>> = {
  auto: 'Automatic',
  none: 'None',
  crystal: 'Crystal',
  mtrix: 'MTRIX',
  own: 'Point group',
};

export function SymmetrySection(): ReactNode {
  const model = usePage(({ document }) => document.activeModel);
  const { byModel, drawn } = useSymmetry();
  const [naming, setNaming] = useState(false);
  const known = model === undefined ? undefined : byModel[model];
  if (!known) return null;
  const { choice, offers, symmetry } = known;
  const options = ['auto', 'none', ...offers, 'own'].map((value) => ({
    value,
    text: TEXTS[value] ?? value.replace(/^a/, 'A'),
  }));
  const choose = (value: string): void => {
    const [kind, id] = value.split(' ');
    setNaming(value === 'own');
    if (value !== 'own') void execute('symmetry', { kind, id, model });
  };
  const group = choice === 'own' ? /\b([CD]\d+|[TOI])\b/.exec(symmetry?.name ?? '')?.[0] : undefined;
  return (
    <FoldedSection
      title={`Symmetry: ${group ?? symmetry?.name ?? 'none'}`}
      about="Mates are copies of the model that its atoms feel in a simulation."
    >
      <Row label="Mates from" help="Automatic takes the model's space group while an X-ray map is open.">
        <Select label="Symmetry" value={naming ? 'own' : choice} options={options} onChange={choose} />
      </Row>
      {(naming || choice === 'own') && (
        <Row label="Group" help="C4, D2, T, O or I, about the map's centre and its z axis.">
          <NumberField
            label="Point group"
            value={group ?? ''}
            onChange={(kind) => execute('symmetry', { kind, model })}
          />
        </Row>
      )}
      <Row label="Draw mates" help="As thin grey sticks near the view's centre. Hidden ones are still neighbours.">
        <Switch
          label="Draw mates"
          value={drawn}
          disabled={!symmetry}
          onChange={(value) => useSymmetry.setState({ drawn: value })}
        />
      </Row>
    </FoldedSection>
  );
}
