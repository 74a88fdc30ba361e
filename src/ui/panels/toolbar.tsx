// The toolbar: files, the simulation's controls, and the page's look.
import {
  CircleHelp,
  Download,
  Flag,
  FolderOpen,
  History,
  Moon,
  PanelLeft,
  PanelRight,
  Pause,
  Play,
  Redo2,
  Square,
  Sun,
  Undo2,
} from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { ACTIONS, useEnabled } from '../actions';
import { ActionButton, IconButton } from '../controls/buttons';
import { Menu, MenuItem } from '../controls/menu';
import { theSelected } from '../navigation';
import { DEMOS, pickFiles } from '../opening';
import { usePreferences, type Preferences } from '../preferences';
import { execute } from '../session';
import { isEmpty, showDialog, usePage } from '../store';
import { startTour } from '../tour/store';

function Open(): ReactNode {
  return (
    <div className="split">
      <ActionButton action={ACTIONS.open} icon={FolderOpen} text="Open" />
      <Menu label="More ways to open">
        <MenuItem text="Files…" chord={ACTIONS.open.keys[0]} onSelect={pickFiles} />
        <MenuItem text="By id…" onSelect={() => showDialog('id')} />
        <DropdownMenu.Separator className="menu-separator" />
        <MenuItem text="Guided tour" onSelect={startTour} />
        {DEMOS.map(({ name, title }) => (
          <MenuItem key={name} text={`Demo: ${title}`} onSelect={() => execute('demo', { name })} />
        ))}
      </Menu>
    </div>
  );
}

function Simulate(): ReactNode {
  const phase = usePage(({ simulation }) => simulation?.phase);
  const selected = usePage(({ document }) => document.models.reduce((sum, model) => sum + model.selectedResidues, 0));
  const what = selected > 0 ? `${theSelected(selected)} and all around` : 'the whole model';
  const text = !phase ? 'Simulate' : phase === 'paused' ? 'Resume' : 'Pause';
  return (
    <ActionButton
      action={ACTIONS.simulate}
      icon={text === 'Pause' ? Pause : Play}
      text={text}
      tip={`${text} ${phase ? 'the simulation' : what}`}
      className="primary simulate"
    />
  );
}

function Checkpoints(): ReactNode {
  const checkpoints = usePage(({ document }) => document.checkpoints);
  return (
    <>
      <div className="split">
        <ActionButton action={ACTIONS.checkpoint} icon={Flag} text="Checkpoint" />
        <Menu label="More checkpoint choices" disabled={!useEnabled(ACTIONS.checkpoint)}>
          <MenuItem text="Checkpoint with a name…" onSelect={() => showDialog('checkpoint')} />
        </Menu>
      </div>
      <div className="split">
        <ActionButton action={ACTIONS.revert} icon={History} text="Revert" />
        <Menu label="Choose a checkpoint" disabled={checkpoints.length === 0}>
          {checkpoints.toReversed().map((name) => (
            <MenuItem key={name} text={name} onSelect={() => execute('sim revert', { name })} />
          ))}
        </Menu>
      </div>
    </>
  );
}

function Stop(): ReactNode {
  const hasChoices = usePage(({ simulation }) => simulation !== undefined && !simulation.directed);
  return (
    <div className="split">
      <ActionButton action={ACTIONS.stop} icon={Square} text="Stop" />
      <Menu label="More ways to stop" disabled={!hasChoices}>
        <MenuItem text="Stop and keep" chord={ACTIONS.stop.keys[0]} onSelect={() => execute('sim stop', {})} />
        <MenuItem text="Stop at the last checkpoint" onSelect={() => execute('sim stop', { keep: 'checkpoint' })} />
        <MenuItem text="Stop and discard" onSelect={() => execute('sim stop', { keep: 'start' })} />
      </Menu>
    </div>
  );
}

function UndoAndRedo(): ReactNode {
  const undo = usePage(({ document }) => document.undo);
  const redo = usePage(({ document }) => document.redo);
  return (
    <>
      <ActionButton action={ACTIONS.undo} icon={Undo2} tip={undo && `Undo ${undo}`} />
      <ActionButton action={ACTIONS.redo} icon={Redo2} tip={redo && `Redo ${redo}`} />
    </>
  );
}

function Look(): ReactNode {
  const { theme, leftPanel, rightPanel } = usePreferences();
  const other = theme === 'dark' ? 'light' : 'dark';
  const set = (change: Partial<Preferences>): void => void usePreferences.setState(change);
  return (
    <>
      {!usePage(isEmpty) && (
        <>
          <IconButton
            icon={PanelLeft}
            label="Models and maps panel"
            pressed={leftPanel}
            onClick={() => set({ leftPanel: !leftPanel })}
          />
          <IconButton
            icon={PanelRight}
            label="Tools panel"
            pressed={rightPanel}
            onClick={() => set({ rightPanel: !rightPanel })}
          />
        </>
      )}
      <IconButton
        icon={other === 'dark' ? Moon : Sun}
        label={`Use the ${other} theme`}
        onClick={() => set({ theme: other })}
      />
      <ActionButton action={ACTIONS.keys} icon={CircleHelp} />
    </>
  );
}

export function Toolbar(): ReactNode {
  return (
    <header className="toolbar">
      <div className="toolbar-side">
        <h1 className="brand">
          <img src="./icon.svg" alt="" />
          <span className="button-text">Pliant</span>
        </h1>
        <Open />
        <ActionButton action={ACTIONS.save} icon={Download} text="Save" />
      </div>
      <div className="toolbar-middle">
        <Simulate />
        <Checkpoints />
        <Stop />
        <span className="divider" />
        <UndoAndRedo />
      </div>
      <div className="toolbar-side end">
        <Look />
      </div>
    </header>
  );
}
