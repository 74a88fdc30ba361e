// The control for one simulation setting, made from its declaration.
import { RotateCcw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { allowedValues, SETTINGS, type Setting, type SettingName } from '../../simulation/settings';
import { IconButton } from '../controls/buttons';
import { NumberField, Row, Select, Slider, Switch, type Range } from '../controls/fields';
import { latestOnly } from '../latest-only';
import { execute } from '../session';
import { usePage } from '../store';

/** With `range`, a number has a slider too. */
export function SettingRow({ name, range }: { name: SettingName; range?: Range }): ReactNode {
  const setting: Setting = SETTINGS[name];
  const { label } = setting;
  const value = usePage(({ document }) => document.settings[name]);
  const [set] = useState(() =>
    latestOnly((wanted: string | number | boolean) => execute('set', { name, value: String(wanted) })),
  );
  return (
    <div className="setting">
      <Row
        label={label}
        help={setting.type === 'number' ? `${setting.help} Give ${allowedValues(setting)}.` : setting.help}
      >
        {value !== setting.default && (
          <IconButton
            icon={RotateCcw}
            label={`Reset ${label.toLowerCase()} to ${setting.default}`}
            onClick={() => set('default')}
          />
        )}
        {setting.type === 'choice' && (
          <Select label={label} value={String(value)} options={setting.choices} onChange={set} />
        )}
        {setting.type === 'switch' && <Switch label={label} value={value === true} onChange={set} />}
        {setting.type === 'number' && (
          <NumberField
            label={label}
            unit={value === 'auto' ? undefined : setting.unit.replace(/^1\//, '/')}
            value={String(value)}
            onChange={set}
          />
        )}
      </Row>
      {range && <Slider label={label} value={Number(value)} range={range} onChange={set} />}
    </div>
  );
}
