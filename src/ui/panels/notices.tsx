// What needs the user's eye: long work, a simulation in trouble, warnings and errors.
import { CircleAlert, TriangleAlert, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { CoarseOffer } from '../coarse/coarse-offer';
import { IconButton } from '../controls/buttons';
import { ProgressBar } from '../controls/progress-bar';
import { execute, workbench } from '../session';
import { AutosaveNotices } from '../sessions/autosave-notices';
import { usePage, type LogEntry } from '../store';

/** Long enough to read slowly. The log keeps what has gone. */
const WARNING_MILLISECONDS = 5000;
const MILLISECONDS_PER_CHARACTER = 50;

function dismiss(key: number): void {
  usePage.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.key !== key) }));
}

function Notice({ entry: { key, level, text } }: { entry: LogEntry }): ReactNode {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return undefined;
    const duration = (level === 'error' ? 3 : 1) * WARNING_MILLISECONDS + MILLISECONDS_PER_CHARACTER * text.length;
    const timer = setTimeout(() => dismiss(key), duration);
    return () => clearTimeout(timer);
  }, [held, key, level, text]);
  return (
    <div
      className={`notice ${level}`}
      role="alert"
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
    >
      {level === 'error' ? <CircleAlert /> : <TriangleAlert />}
      <p>{text}</p>
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(key)} />
    </div>
  );
}

function Progress(): ReactNode {
  const work = usePage((page) => page.work);
  if (!work) return null;
  return (
    <div className="notice progress">
      <p>
        <span className="ellipsis">{work.stage}…</span>
        <ProgressBar label={work.stage} fraction={work.fraction} />
      </p>
      <button type="button" className="button outlined" onClick={() => void workbench.cancel()}>
        Cancel
      </button>
    </div>
  );
}

function Trouble(): ReactNode {
  const trouble = usePage(({ simulation }) => simulation?.trouble);
  const model = usePage(({ region }) => region?.id);
  if (!trouble || model === undefined) return null;
  const atoms = { model, atoms: trouble.atoms.slice(0, 1) };
  return (
    <div className="notice trouble" role="alert">
      <TriangleAlert />
      <p>{trouble.text}</p>
      {trouble.atoms.length > 0 && (
        <button type="button" className="button outlined" onClick={() => void execute('view', { atoms })}>
          Show me
        </button>
      )}
    </div>
  );
}

export function Notices(): ReactNode {
  const notices = usePage((page) => page.notices);
  return (
    <div className="notices">
      {notices.map((entry) => (
        <Notice key={entry.key} entry={entry} />
      ))}
      <AutosaveNotices />
      <CoarseOffer />
      <Trouble />
      <Progress />
    </div>
  );
}
