// The middle of the page: the 3D view, and what floats over it.
import { Camera, Hand, MousePointerClick, Rotate3d, Scan } from 'lucide-react';
import type { ReactNode } from 'react';
import { detectGraphics } from '../../view/painter';
import { Viewport } from '../../view/viewport';
import { ACTIONS } from '../actions';
import { ColourLegends } from '../colouring/legend';
import { ActionButton } from '../controls/buttons';
import { Segments } from '../controls/fields';
import { listenForGestures } from '../input/gestures';
import { usePreferences } from '../preferences';
import { viewer } from '../session';
import { isEmpty, usePage } from '../store';
import { Notices } from './notices';
import { Welcome } from './welcome';

const GRAPHICS = detectGraphics();

const TOOLS = [
  { value: 'rotate', text: 'Rotate', icon: Rotate3d, tip: 'Left drag rotates, and a click centres' },
  { value: 'select', text: 'Select', icon: MousePointerClick, tip: 'A click selects, as Ctrl-click always does' },
  {
    value: 'tug',
    text: 'Tug',
    icon: Hand,
    tip: 'Left drag tugs, as right drag always does',
    chord: ACTIONS.tugTool.keys[0],
  },
] as const;

const TUG_SCOPES = [
  { value: 'atom', text: 'Atom', tip: 'Pull one atom' },
  { value: 'residue', text: 'Residue', tip: "Pull the atom's whole residue" },
  { value: 'selection', text: 'Selection', tip: 'Pull the whole selection by any atom in it' },
] as const;

/** One bead stands for its domain, whether it is taken as an atom or as a residue. */
const BEAD_SCOPES = [{ value: 'residue', text: 'Domain', tip: "Pull the bead's whole domain" }, TUG_SCOPES[2]] as const;

const HYDROGENS = [
  { value: 'none', text: 'None', tip: 'Hide hydrogens' },
  { value: 'polar', text: 'Polar', tip: 'Show polar hydrogens. Added ones appear only in a simulation' },
  { value: 'all', text: 'All', tip: 'Show all hydrogens. Added ones appear only in a simulation' },
] as const;

function withKey<Segment>(segments: readonly Segment[], chord: string): Segment[] {
  return segments.map((segment) => ({ ...segment, chord }));
}

function TugScopes(): ReactNode {
  const tool = usePage((page) => page.tool);
  const tugScope = usePage((page) => page.tugScope);
  const simulating = usePage((page) => page.simulation !== undefined);
  const isCoarse = usePage((page) => page.simulation?.preset === 'coarse');
  if (!simulating && tool !== 'tug') return null;
  return (
    <div className="floating">
      <span className="floating-label">{tool === 'tug' ? 'Drag' : 'Right drag'} tugs</span>
      <Segments
        label="What a tug takes"
        value={isCoarse && tugScope === 'atom' ? 'residue' : tugScope}
        segments={withKey<{ value: typeof tugScope; text: string; tip: string }>(
          isCoarse ? BEAD_SCOPES : TUG_SCOPES,
          ACTIONS.tugScope.keys[0],
        )}
        onChange={(value) => usePage.setState({ tugScope: value })}
      />
    </div>
  );
}

function ViewTools(): ReactNode {
  const tool = usePage((page) => page.tool);
  const hydrogens = usePreferences((preferences) => preferences.hydrogens);
  return (
    <div className="view-tools">
      <div className="floating">
        <Segments
          label="Left button"
          value={tool}
          segments={TOOLS}
          onChange={(value) => usePage.setState({ tool: value })}
        />
      </div>
      <TugScopes />
      <div className="floating end">
        <span className="floating-label">H</span>
        <Segments
          label="Hydrogens"
          value={hydrogens}
          segments={withKey(HYDROGENS, ACTIONS.hydrogens.keys[0])}
          onChange={(value) => usePreferences.setState({ hydrogens: value })}
        />
        <span className="divider" />
        <ActionButton action={ACTIONS.look} icon={Scan} />
        <ActionButton action={ACTIONS.picture} icon={Camera} />
      </div>
    </div>
  );
}

function HoverLabel(): ReactNode {
  const hover = usePage((page) => page.hover);
  return (
    hover && (
      <div className="hover-label" style={{ left: `clamp(110px, ${hover.x}px, 100% - 110px)`, top: hover.y }}>
        {hover.text}
      </div>
    )
  );
}

function attachGestures(element: HTMLDivElement): () => void {
  return listenForGestures(element);
}

export function Stage(): ReactNode {
  const empty = usePage(isEmpty);
  const tool = usePage((page) => page.tool);
  return (
    <main className="stage">
      <div
        ref={attachGestures}
        className="view"
        data-tool={tool}
        role="application"
        aria-label="3D view"
        tabIndex={0}
        inert={empty}
      >
        {GRAPHICS === 'none' ? (
          <p className="no-graphics">
            This browser has no WebGL 2, so molecules cannot be drawn. Commands, simulations and saving still work.
          </p>
        ) : (
          <Viewport viewer={viewer} graphics={GRAPHICS} />
        )}
      </div>
      {empty ? <Welcome /> : <ViewTools />}
      <ColourLegends />
      <HoverLabel />
      <Notices />
    </main>
  );
}
