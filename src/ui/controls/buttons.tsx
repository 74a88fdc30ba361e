// Buttons with an icon and a tooltip.
import type { LucideIcon } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { perform, useEnabled, type Action } from '../actions';
import { useIsPointedAt } from './pointing';
import { Tip } from './tip';

interface IconButtonProps {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly pressed?: boolean;
  readonly onClick: () => unknown;
}

export function IconButton({ icon: Icon, label, pressed, onClick }: IconButtonProps): ReactNode {
  return (
    <Tip text={label}>
      <button
        type="button"
        className="button icon-only"
        aria-label={label}
        aria-pressed={pressed}
        onClick={() => onClick()}
      >
        <Icon />
      </button>
    </Tip>
  );
}

interface ActionButtonProps {
  readonly action: Action;
  readonly icon: LucideIcon;
  /** Without it, the button has only its icon. */
  readonly text?: string;
  /** In place of the action's own label. */
  readonly tip?: string;
  readonly className?: string;
}

export function ActionButton({ action, icon: Icon, text, tip, className = '' }: ActionButtonProps): ReactNode {
  const isPointedAt = useIsPointedAt(action);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => void (isPointedAt && button.current?.scrollIntoView({ block: 'nearest' })), [isPointedAt]);
  return (
    <Tip text={tip ?? action.label} chord={action.keys[0]}>
      <button
        ref={button}
        type="button"
        data-pointed={isPointedAt || undefined}
        className={`button ${text ? '' : 'icon-only'} ${className}`}
        aria-label={text ?? action.label}
        aria-disabled={!useEnabled(action)}
        onClick={() => perform(action)}
      >
        <Icon />
        {text && <span className="button-text">{text}</span>}
      </button>
    </Tip>
  );
}

interface TextButtonProps {
  readonly text: string;
  readonly tip: string;
  readonly primary?: boolean;
  readonly enabled?: boolean;
  readonly onClick: () => unknown;
}

export function TextButton({ text, tip, primary, enabled = true, onClick }: TextButtonProps): ReactNode {
  return (
    <Tip text={tip}>
      <button
        type="button"
        className={`button ${primary ? 'primary' : 'outlined'}`}
        aria-disabled={!enabled}
        onClick={() => enabled && onClick()}
      >
        {text}
      </button>
    </Tip>
  );
}
