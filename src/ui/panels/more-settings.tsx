// The simulation's settings that are seldom changed, by subject.
import { Fragment, type ReactNode } from 'react';
import { counted } from '../../base/words';
import { DEFAULT_SETTINGS, SETTING_NAMES, type SettingName } from '../../simulation/settings';
import { TextButton } from '../controls/buttons';
import { execute } from '../session';
import { usePage } from '../store';
import { SettingRow } from './setting-row';

// prettier-ignore
const SUBJECTS: Readonly<Record<string, readonly SettingName[]>> = {
  'What moves': ['paddingResidues', 'mobileShell', 'fixedShell'],
  Forces: ['solvent', 'cutoff', 'softCoreDynamics', 'softCoreMinimize', 'hydrogensFeelMaps'],
  'Tugs and restraints': ['tugStiffness', 'tugMaxForce', 'peptideStiffness', 'restraintMaxForce'],
  'New restraints': ['pinStiffness', 'distanceStiffness', 'torsionStiffness', 'torsionTolerance', 'rotamerStiffness',
    'rotamerTolerance'],
};

function ResetAll(): ReactNode {
  const settings = usePage(({ document }) => document.settings);
  const changed = SETTING_NAMES.filter((name) => settings[name] !== DEFAULT_SETTINGS[name]);
  const reset = async (): Promise<void> => {
    for (const name of changed) await execute('set', { name, value: 'default' });
  };
  return (
    <TextButton
      text="Reset all settings"
      tip={changed.length > 0 ? `Put ${counted(changed.length, 'setting')} back` : 'All have their defaults'}
      enabled={changed.length > 0}
      onClick={reset}
    />
  );
}

/** Has every setting but those shown `elsewhere`. One with no subject here counts as being about stepping. */
export function MoreSettings({ elsewhere }: { elsewhere: readonly SettingName[] }): ReactNode {
  const placed = new Set([...elsewhere, ...Object.values(SUBJECTS).flat()]);
  const subjects = { ...SUBJECTS, Stepping: SETTING_NAMES.filter((name) => !placed.has(name)) };
  return (
    <>
      {Object.entries(subjects).map(([subject, names]) => (
        <Fragment key={subject}>
          <h3 className="subheading">{subject}</h3>
          {names.map((name) => (
            <SettingRow key={name} name={name} />
          ))}
        </Fragment>
      ))}
      <ResetAll />
    </>
  );
}
