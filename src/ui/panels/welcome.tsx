// The first screen: the ways to open something.
import { ArrowRight, Gem, GraduationCap, Snowflake, Upload, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { OfflineNote } from '../offline/offline-note';
import { DEMOS, pickFiles } from '../opening';
import { execute } from '../session';
import { startTour } from '../tour/store';
import { IdForm } from './id-form';

interface Offer {
  readonly Icon: LucideIcon;
  readonly title: string;
  readonly text: string;
  readonly open: () => Promise<unknown>;
}

const OFFERS: readonly Offer[] = [
  {
    Icon: GraduationCap,
    title: 'Take the guided tour',
    text: 'New here? Learn to tug, flip, pick a rotamer and save, in ten minutes',
    open: startTour,
  },
  ...DEMOS.map(({ name, ...words }) => ({
    ...words,
    Icon: name === 'crystal' ? Gem : Snowflake,
    open: () => execute('demo', { name }),
  })),
];

function Demos(): ReactNode {
  // So that a double click opens one demo, not two.
  const [opening, setOpening] = useState(false);
  const take = async (open: Offer['open']): Promise<void> => {
    setOpening(true);
    await open();
    setOpening(false);
  };
  return (
    <div className="demos">
      {OFFERS.map(({ Icon, title, text, open }) => (
        <button key={title} type="button" className="demo" disabled={opening} onClick={() => void take(open)}>
          <span className="demo-icon">
            <Icon />
          </span>
          <span>
            <strong>{title}</strong>
            <span className="note">{text}</span>
          </span>
          <ArrowRight />
        </button>
      ))}
    </div>
  );
}

export function Welcome(): ReactNode {
  return (
    <div className="welcome">
      <div className="welcome-column">
        <header>
          <h2>Pull your model into its map</h2>
          <p>Live molecular dynamics in cryo-EM and X-ray density. Your files stay on this machine.</p>
        </header>
        <button type="button" className="drop-zone" onClick={pickFiles}>
          <Upload />
          <strong>
            Drop a model and a map, or <span className="link">choose files</span>
          </strong>
          <span className="note">PDB, mmCIF, MRC, CCP4, MTZ, ligand dictionaries and sessions, gzipped or not</span>
        </button>
        <section className="stack">
          <h3>Open by id</h3>
          <IdForm />
        </section>
        <section className="stack">
          <h3>Try a demo</h3>
          <Demos />
        </section>
        <OfflineNote />
      </div>
    </div>
  );
}
