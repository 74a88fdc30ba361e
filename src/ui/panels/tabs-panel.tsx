// The right panel: one tab for each kind of work.
import { FlaskConical, Hammer, Pin, Play, ShieldCheck, Target } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { BuildTab } from '../build/build-tab';
import { Contained } from '../controls/contained';
import { RestrainTab } from '../restrain/restrain-tab';
import { showTab, useTab } from '../tabs';
import { ValidateTab } from '../validate/validate-tab';
import { ChemistryTab } from './chemistry-tab';
import { FitTab } from './fit-tab';
import { SimulateTab } from './simulate-tab';

const TABS = [
  { name: 'Simulate', Icon: Play, Content: SimulateTab },
  { name: 'Validate', Icon: ShieldCheck, Content: ValidateTab },
  { name: 'Restrain', Icon: Pin, Content: RestrainTab },
  { name: 'Build', Icon: Hammer, Content: BuildTab },
  { name: 'Fit', Icon: Target, Content: FitTab },
  { name: 'Chemistry', Icon: FlaskConical, Content: ChemistryTab },
];

export function TabsPanel(): ReactNode {
  return (
    <Tabs.Root value={useTab(({ name }) => name)} onValueChange={showTab} asChild>
      <aside className="panel right" aria-label="Tools">
        <Tabs.List className="tabs">
          {TABS.map(({ name, Icon }) => (
            <Tabs.Trigger key={name} value={name}>
              <Icon />
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {TABS.map(({ name, Content }) => (
          <Tabs.Content key={name} value={name} className="tab-content">
            <Contained name={`The ${name} tab`}>
              <Content />
            </Contained>
          </Tabs.Content>
        ))}
      </aside>
    </Tabs.Root>
  );
}
