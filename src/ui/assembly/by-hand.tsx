// Sets the views and links of components to typed values, and asks for order codes.
import type { ReactNode } from 'react';
import { parseNumber } from '../../base/words';
import { parsePoint } from '../../workbench/commands/parameters';
import type { ModelSummary } from '../../workbench/protocol';
import { TextButton } from '../controls/buttons';
import { NumberField, Row } from '../controls/fields';
import { More } from '../controls/section';
import { execute } from '../session';
import { say } from '../store';

interface EntryProps<Value> {
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  readonly parse: (text: string) => Value | undefined;
  readonly onValue: (value: Value) => unknown;
}

function Entry<Value>({ label, help, unit, parse, onValue }: EntryProps<Value>): ReactNode {
  const take = (text: string): unknown => {
    const value = parse(text.replaceAll('−', '-'));
    return value === undefined ? say('error', `'${text}' will not do. ${help}`) : onValue(value);
  };
  return (
    <Row label={label} help={help}>
      <NumberField label={label} unit={unit} value="" onChange={take} />
    </Row>
  );
}

export function ByHand({ model }: { model: ModelSummary }): ReactNode {
  const isSome = model.selectedResidues > 0;
  const atoms = `#${model.id}${isSome ? ' & sel' : ''}`;
  return (
    <More title="Set, link and hand">
      <p className="note">{isSome ? 'For the components in the selection.' : 'For all components.'}</p>
      <Entry
        label="View vector"
        help="Type three numbers, such as 0,0,1."
        parse={parsePoint}
        onValue={(view) => execute('component set', { atoms, view })}
      />
      <Entry
        label="View angle"
        help="Type the turn about the view vector."
        unit="°"
        parse={parseNumber}
        onValue={(angle) => execute('component set', { atoms, angle })}
      />
      <Entry
        label="Link within"
        help="Type a distance between positions. 0 unlinks them."
        unit="Å"
        parse={parseNumber}
        onValue={(within) => execute('component link', { atoms, within })}
      />
      <TextButton
        text="Order codes and hands"
        tip="List the faces around each vertex of the whole cage"
        onClick={() => execute('component hand', { model: model.id })}
      />
    </More>
  );
}
