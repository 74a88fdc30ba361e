// Tooltips, and the key caps in them.
import { Tooltip } from 'radix-ui';
import type { ReactElement, ReactNode, SyntheticEvent } from 'react';

const CONTROL_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
const SHORT_NAMES: Readonly<Record<string, string | undefined>> = { Ctrl: CONTROL_KEY, Escape: 'Esc', '-': '−' };

/** `chord` is such as "Ctrl+Z", or "+" alone. */
export function Keys({ chord }: { chord: string }): ReactNode {
  return (
    <span className="keys">
      {chord.split(/\+(?!$)/).map((key) => (
        <kbd key={key}>{SHORT_NAMES[key] ?? key}</kbd>
      ))}
    </span>
  );
}

interface TipProps {
  readonly text: string;
  readonly chord?: string;
  readonly side?: 'top' | 'bottom' | 'left' | 'right';
  readonly children: ReactElement;
}

/** A button's own tip comes before that of the row that it is in. */
function isInnermost({ target, currentTarget }: SyntheticEvent): boolean {
  return target instanceof Element && target.closest('[data-tip]') === currentTarget;
}

export function Tip({ text, chord, side = 'bottom', children }: TipProps): ReactNode {
  return (
    <Tooltip.Root>
      {/* Focus also comes back from a menu or dialog that was used by mouse, and then no tip is wanted. */}
      <Tooltip.Trigger
        asChild
        data-tip
        onFocus={(event) => (event.target.matches(':focus-visible') && isInnermost(event)) || event.preventDefault()}
        onPointerMove={(event) => isInnermost(event) || event.preventDefault()}
      >
        {children}
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tip" side={side} sideOffset={6} collisionPadding={8}>
          {text}
          {chord && <Keys chord={chord} />}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
