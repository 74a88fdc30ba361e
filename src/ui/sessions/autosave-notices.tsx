// Offers to restore unsaved work, and warns while work is not being autosaved.
import { History, TriangleAlert, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Offer } from '../../workbench/session/keeper';
import { IconButton, TextButton } from '../controls/buttons';
import { discardAutosave, execute } from '../session';
import { showDialog } from '../store';
import { describeOffer, useAutosave } from './keeper-link';
import './view';

function OfferNotice({ offer, more, onDone }: { offer: Offer; more: number; onDone: () => void }): ReactNode {
  const [stage, setStage] = useState<'offered' | 'doubting' | 'restoring'>('offered');
  const restore = async (): Promise<void> => {
    setStage('restoring');
    if (await execute('restore', { id: offer.id })) onDone();
    else setStage('offered');
  };
  if (stage === 'restoring') return null;
  return (
    <div className="notice" role="status" aria-label="Unsaved work">
      <History />
      <p>
        {stage === 'doubting' ? 'Discard for good the work from' : 'There is unsaved work from'} {describeOffer(offer)}
        {stage === 'doubting' ? '?' : more > 0 && ` (and ${more} older)`}
      </p>
      {stage === 'doubting' ? (
        <>
          <TextButton text="Discard it" tip="This cannot be undone" onClick={() => discardAutosave(offer.id)} />
          <TextButton text="Keep it" tip="Leave it on offer" onClick={() => setStage('offered')} />
        </>
      ) : (
        <>
          <TextButton primary text="Restore" tip="Open it in place of what is open" onClick={restore} />
          <TextButton text="Discard" tip="Remove it from this browser" onClick={() => setStage('doubting')} />
          <IconButton icon={X} label="Not now" onClick={onDone} />
        </>
      )}
    </div>
  );
}

function Offers(): ReactNode {
  const offers = useAutosave((state) => state.offers);
  const [answered, setAnswered] = useState<readonly string[]>([]);
  const [offer, ...older] = offers.filter(({ id }) => !answered.includes(id));
  if (!offer) return null;
  return (
    <OfferNotice key={offer.id} offer={offer} more={older.length} onDone={() => setAnswered([...answered, offer.id])} />
  );
}

function Trouble({ text }: { text: string }): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  if (isDismissed) return null;
  return (
    <div className="notice" role="alert" aria-label="Autosave">
      <TriangleAlert />
      <p>{text}</p>
      <TextButton text="Save a session" tip="Everything, in one file" onClick={() => showDialog('session')} />
      <IconButton icon={X} label="Dismiss" onClick={() => setDismissed(true)} />
    </div>
  );
}

export function AutosaveNotices(): ReactNode {
  const trouble = useAutosave((state) => state.trouble);
  return (
    <>
      <Offers />
      {trouble !== undefined && <Trouble key={trouble} text={trouble} />}
    </>
  );
}
