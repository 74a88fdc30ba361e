// The list of mouse gestures and keys.
import type { ReactNode } from 'react';
import { KEYED_SUBJECTS } from '../all-actions';
import { Keys } from '../controls/tip';
import { Frame } from './frame';

type Row = readonly [effect: string, how: ReactNode];

const GESTURES: readonly Row[] = [
  ['Rotate', 'Left drag'],
  ['Pan', 'Middle or Shift drag'],
  ['Zoom', 'Wheel'],
  ['Tug an atom', 'Right drag'],
  ['Move a pin', 'Drag its head'],
  ['Centre on an atom', 'Click'],
  ['Select an atom', 'Ctrl-click'],
  ['Select a residue', 'Ctrl-double-click'],
  ['Add or take away', 'Ctrl-Shift-click'],
  ['Select up to here', 'Ctrl-Alt-click'],
  ['Select a range', 'Drag the sequence'],
  ['Contour', 'Alt-wheel'],
  ['Slab', 'Shift-wheel'],
];

function List({ title, rows }: { title: string; rows: readonly Row[] }): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {rows.map(([effect, how]) => (
          <div key={effect}>
            <dt>{effect}</dt>
            <dd>{how}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function KeysDialog(): ReactNode {
  return (
    <Frame
      title="Mouse and keys"
      description="With the view in focus, the arrow keys rotate it, and with Shift they pan."
      wide
    >
      <div className="key-lists">
        <List title="Mouse" rows={GESTURES} />
        {KEYED_SUBJECTS.map(({ subject, actions }) => (
          <List
            key={subject}
            title={subject}
            rows={actions.map(({ label, keys }) => [label, <Keys key={label} chord={keys[0]} />])}
          />
        ))}
      </div>
    </Frame>
  );
}
