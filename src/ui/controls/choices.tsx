// Rows that choose one of several values, models or maps.
import type { ReactNode } from 'react';
import { Row, Select, type Option } from './fields';

interface Item {
  readonly id: number;
  readonly name: string;
}

export const itemOption = ({ id, name }: Item): Option => ({ value: String(id), text: `#${id} ${name}` });

interface ChoiceProps<Value> {
  readonly label: string;
  readonly help?: string;
  readonly value: Value;
  readonly onChange: (value: Value) => unknown;
}

export function ChoiceRow<Value extends string>({
  help,
  onChange,
  ...field
}: ChoiceProps<Value> & { options: readonly { readonly value: Value; readonly text: string }[] }): ReactNode {
  return (
    <Row label={field.label} help={help}>
      <Select {...field} onChange={(value) => onChange(value as Value)} />
    </Row>
  );
}

/** Chooses a model or a map by its id. */
export function ItemChoice({
  items,
  value,
  onChange,
  ...row
}: ChoiceProps<number> & { items: readonly Item[] }): ReactNode {
  return (
    <ChoiceRow {...row} value={String(value)} options={items.map(itemOption)} onChange={(id) => onChange(Number(id))} />
  );
}
