// The first lines of a model's or map's card.
import { Eye, EyeOff, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons';
import { execute } from '../session';

interface Props {
  readonly item: { readonly id: number; readonly name: string; readonly visible: boolean };
  /** 0xRRGGBB */
  readonly colours: readonly number[];
  readonly detail: string;
}

export function ItemHeader({ item: { id, name, visible }, colours, detail }: Props): ReactNode {
  const [first, second = first] = colours.map((colour) => `#${colour.toString(16).padStart(6, '0')}`);
  return (
    <header className="item-header">
      <span className="swatch" style={{ background: `linear-gradient(135deg, ${first} 50%, ${second} 50%)` }} />
      <h3 title={name}>{name}</h3>
      <IconButton
        icon={visible ? Eye : EyeOff}
        label={`${visible ? 'Hide' : 'Show'} #${id}`}
        onClick={() => execute(visible ? 'hide' : 'show', { id })}
      />
      <IconButton icon={X} label={`Close #${id}`} onClick={() => execute('close', { id })} />
      <p className="note">
        #{id} · {detail}
      </p>
    </header>
  );
}
