// Controls that each hold one value.
import type { LucideIcon } from 'lucide-react';
import { Slider as RadixSlider, Switch as RadixSwitch, ToggleGroup } from 'radix-ui';
import { useRef, useState, type ReactNode } from 'react';
import { Tip } from './tip';

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => unknown;
}

export interface Segment<Value> {
  readonly value: Value;
  readonly text: string;
  readonly tip: string;
  readonly chord?: string;
  /** Shown in place of the text. */
  readonly icon?: LucideIcon;
}

export function Segments<Value extends string>(
  props: FieldProps<Value> & { segments: readonly Segment<Value>[] },
): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      className="segments"
      aria-label={props.label}
      value={props.value}
      onValueChange={(value) => value && props.onChange(value as Value)}
    >
      {props.segments.map(({ value, text, tip, chord, icon: Icon }) => (
        <Tip key={value} text={tip} chord={chord}>
          <ToggleGroup.Item value={value} aria-label={text}>
            {Icon ? <Icon /> : text}
          </ToggleGroup.Item>
        </Tip>
      ))}
    </ToggleGroup.Root>
  );
}

export function Switch({ label, value, onChange, disabled }: FieldProps<boolean> & { disabled?: boolean }): ReactNode {
  return (
    <RadixSwitch.Root
      className="switch"
      aria-label={label}
      checked={value}
      disabled={disabled}
      onCheckedChange={onChange}
    >
      <RadixSwitch.Thumb />
    </RadixSwitch.Root>
  );
}

export interface Option {
  readonly value: string;
  readonly text: string;
}

export function Select({
  label,
  value,
  onChange,
  options,
}: FieldProps<string> & { options: readonly (Option | string)[] }): ReactNode {
  return (
    <select className="input" aria-label={label} value={value} onChange={(event) => onChange(event.target.value)}>
      {options.map((option) => {
        const { value: each, text } = typeof option === 'string' ? { value: option, text: option } : option;
        return (
          <option key={each} value={each}>
            {text}
          </option>
        );
      })}
    </select>
  );
}

/** Takes effect on Enter or on leaving. What is refused gives way to the value as it stands. */
export function NumberField({ label, value, onChange, unit }: FieldProps<string> & { unit?: string }): ReactNode {
  const [draft, setDraft] = useState<string>();
  const commit = async (): Promise<void> => {
    if (draft !== undefined && draft.trim() !== value) await onChange(draft.trim());
    setDraft(undefined);
  };
  return (
    <label className="input number-field">
      <input
        aria-label={label}
        inputMode="decimal"
        autoComplete="off"
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={() => void commit()}
        onKeyDown={({ key }) => (key === 'Enter' ? void commit() : key === 'Escape' && setDraft(undefined))}
      />
      {unit && <span>{unit}</span>}
    </label>
  );
}

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** The thumb follows the pointer at once, and the value as it stands once `onChange` has settled. */
export function Slider({ label, value, onChange, range }: FieldProps<number> & { range: Range }): ReactNode {
  const [draft, setDraft] = useState<number>();
  const changes = useRef(0);
  const change = async (wanted: number): Promise<void> => {
    const mine = ++changes.current;
    setDraft(wanted);
    await onChange(wanted);
    if (mine === changes.current) setDraft(undefined);
  };
  const shown = Math.max(range.min, Math.min(range.max, draft ?? value));
  return (
    <RadixSlider.Root className="slider" {...range} value={[shown]} onValueChange={([wanted]) => void change(wanted)}>
      <RadixSlider.Track className="slider-track">
        <RadixSlider.Range className="slider-range" />
      </RadixSlider.Track>
      <RadixSlider.Thumb className="slider-thumb" aria-label={`${label} slider`} />
    </RadixSlider.Root>
  );
}

/** A control with its name to the left. The help shows when either is pointed at, or the control is tabbed to. */
export function Row({ label, help, children }: { label: string; help?: string; children: ReactNode }): ReactNode {
  const row = (
    <div className="row">
      <span className="row-label">{label}</span>
      {children}
    </div>
  );
  return help ? (
    <Tip text={help} side="left">
      {row}
    </Tip>
  ) : (
    row
  );
}
