// The page's layout.
import { Tooltip } from 'radix-ui';
import { useLayoutEffect, type ReactNode } from 'react';
import { Contained } from './controls/contained';
import { Dialogs } from './dialogs/dialogs';
import { CommandLine } from './panels/command-line';
import { DropTarget } from './panels/drop-target';
import { ItemsPanel } from './panels/items-panel';
import { SequenceStrip } from './panels/sequence-strip';
import { Stage } from './panels/stage';
import { StatusLine } from './panels/status-line';
import { TabsPanel } from './panels/tabs-panel';
import { Toolbar } from './panels/toolbar';
import { usePreferences } from './preferences';
import { viewer } from './session';
import { isEmpty, usePage } from './store';
import { useTour } from './tour/store';
import { TourCard } from './tour/tour-card';

const contain = (name: string, part: ReactNode): ReactNode => <Contained name={name}>{part}</Contained>;

export function App(): ReactNode {
  const { theme, hydrogens, leftPanel, rightPanel } = usePreferences();
  const empty = usePage(isEmpty);
  const tourStep = useTour(({ step }) => step);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    viewer.setLook(theme, hydrogens);
  }, [theme, hydrogens]);
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className="app">
        {contain('The toolbar', <Toolbar />)}
        <div className="workspace">
          <div className="left-column">
            {tourStep !== undefined && contain('The tour', <TourCard step={tourStep} />)}
            {leftPanel && !empty && contain('The list of models and maps', <ItemsPanel />)}
          </div>
          {contain('The view', <Stage />)}
          {rightPanel && !empty && contain('The tools', <TabsPanel />)}
        </div>
        <footer className="dock">
          {contain('The sequence', <SequenceStrip />)}
          {contain('The command line', <CommandLine />)}
          {contain('The status line', <StatusLine />)}
        </footer>
      </div>
      {contain('A dialog', <Dialogs />)}
      <DropTarget />
    </Tooltip.Provider>
  );
}
