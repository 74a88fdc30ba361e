// The part of the Fit tab that moves one model onto another.
import type { ReactNode } from 'react';
import { parseNumber } from '../../base/words';
import { USUAL_PENALTY } from '../../fitting/superposition/measures';
import { useColourings } from '../colouring/store';
import { TextButton } from '../controls/buttons';
import { ChoiceRow, ItemChoice } from '../controls/choices';
import { NumberField, Row, Switch } from '../controls/fields';
import { More, Section } from '../controls/section';
import { execute, type Outcome } from '../session';
import { say, usePage } from '../store';
import { ComparisonResult } from './comparison-result';
import { useCompare } from './store';

const METHODS = [
  { value: 'rigid', text: 'One rigid body' },
  { value: 'domains', text: 'Rigid domains' },
  { value: 'chains', text: 'Rigid chains' },
  { value: 'torsions', text: 'Flexible, by torsions' },
] as const;
const RULES = [
  { value: 'sequence', text: 'Sequence alignment' },
  { value: 'id', text: 'Chain id and number' },
  { value: 'number', text: 'Residue number' },
  { value: 'order', text: 'Order of residues' },
  { value: 'atomOrder', text: 'Order of atoms' },
] as const;
const ATOMS = [
  { value: 'ca', text: 'Cα, or C4′' },
  { value: 'backbone', text: 'Backbone' },
  { value: 'heavy', text: 'All heavy atoms' },
] as const;
const IMPACTS = [
  { value: 'estimate', text: 'Estimated' },
  { value: 'iterative', text: 'One by one' },
] as const;

/** Colours from an earlier comparison follow the new one. */
async function refreshing(model: number, command: Promise<Outcome>): Promise<void> {
  const colouring = useColourings.getState().get(model);
  if (!(await command) || !colouring?.follows) return;
  const isKnown = colouring.name in (useCompare.getState().comparison?.result.series ?? {});
  await execute('color', { by: isKnown ? colouring.name : 'distance', model });
}

function setPenalty(text: string): void {
  const penalty = parseNumber(text);
  if (penalty !== undefined && penalty >= 0) useCompare.setState({ penalty });
  else say('error', `The penalty must be a number of 0 or more, and not '${text}'.`);
}

export function SuperposeSection(): ReactNode {
  const models = usePage(({ document }) => document.models);
  const chosen = useCompare();
  if (models.length < 2) return null;
  const { method, pair, using, selectedOnly, penalty = USUAL_PENALTY, impact = 'estimate' } = chosen;
  const moving = models.find(({ id }) => id === chosen.moving) ?? models[models.length - 1];
  const others = models.filter((model) => model !== moving);
  const target = others.find(({ id }) => id === chosen.target) ?? others[0];
  const canNarrow = moving.selectedResidues + target.selectedResidues > 0;
  const [own, to] = [moving, target].map(({ id, selectedResidues }) =>
    selectedOnly && selectedResidues > 0 ? `#${id} & sel` : `#${id}`,
  );
  const pairing = { moving: own, to, pair };
  const fitting = { ...pairing, using };
  const superpose = (): Promise<Outcome> => {
    if (method === 'torsions') return execute('superpose torsions', { ...fitting, penalty, impact });
    return method === 'rigid' ? execute('superpose', fitting) : execute('superpose groups', { ...fitting, by: method });
  };
  const doing = (command: () => Promise<Outcome>) => (): Promise<void> => refreshing(moving.id, command());
  return (
    <>
      <Section title="Superpose" about="Lays one model over another, or measures how they differ.">
        <ItemChoice
          label="Move"
          help="The model that moves."
          items={models}
          value={moving.id}
          onChange={(id) => useCompare.setState({ moving: id })}
        />
        <ItemChoice
          label="Onto"
          help="The model that stays."
          items={others}
          value={target.id}
          onChange={(id) => useCompare.setState({ target: id })}
        />
        <ChoiceRow
          label="As"
          help="Domains are found for you. Torsions keep the chain whole, and show its hinges."
          value={method}
          options={METHODS}
          onChange={(value) => useCompare.setState({ method: value })}
        />
        <div className="button-pair">
          <TextButton primary text="Superpose" tip="Move the model. Undo takes it back" onClick={doing(superpose)} />
          <TextButton
            text="Compare"
            tip="Measure the differences, and move nothing"
            onClick={doing(() => execute('compare', fitting))}
          />
        </div>
        <More title="Pairing and more">
          <ChoiceRow
            label="Pair by"
            help="How residues find their partners. Atoms go by name."
            value={pair}
            options={RULES}
            onChange={(value) => useCompare.setState({ pair: value })}
          />
          <ChoiceRow
            label="Fit"
            help="The atoms whose distances count."
            value={using}
            options={ATOMS}
            onChange={(value) => useCompare.setState({ using: value })}
          />
          <Row label="Pair selected atoms only" help="The rest of the model moves with them.">
            <Switch
              label="Pair selected atoms only"
              value={selectedOnly && canNarrow}
              disabled={!canNarrow}
              onChange={(value) => useCompare.setState({ selectedOnly: value })}
            />
          </Row>
          {method === 'torsions' && (
            <Row label="Penalty on turning" help="More gives fewer hinges and a looser fit.">
              <NumberField label="Penalty on turning" unit="Å²/°" value={String(penalty)} onChange={setPenalty} />
            </Row>
          )}
          {method === 'torsions' && (
            <ChoiceRow
              label="Impact"
              help="One by one makes each change in turn, and measures the fall in RMSD."
              value={impact}
              options={IMPACTS}
              onChange={(value) => useCompare.setState({ impact: value })}
            />
          )}
          <div className="button-pair">
            <TextButton
              text="Flip side chains"
              tip="Turn over flat side chains to match the target"
              onClick={doing(() => execute('superpose flips', pairing))}
            />
            <TextButton
              text="Copy φ and ψ"
              tip="Take the target's backbone torsions"
              onClick={doing(() => execute('superpose phipsi', fitting))}
            />
          </div>
        </More>
      </Section>
      <ComparisonResult />
    </>
  );
}
