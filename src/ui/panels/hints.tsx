// How to begin: a demo's things to repair, or a word on simulating.
import { Crosshair, GraduationCap } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Section } from '../controls/section';
import { inspect } from '../navigation';
import { usePage } from '../store';
import { demoId } from '../tour/demo';
import { startTour, useTour } from '../tour/store';

export function Hints(): ReactNode {
  const hints = usePage(({ document }) => document.hints);
  const [chosen, setChosen] = useState<string>();
  const hasTour = usePage(demoId) !== undefined;
  if (useTour(({ step }) => step !== undefined)) return null;
  if (hints.length === 0) {
    return (
      <p className="section note">
        Select residues in the sequence or by Ctrl-click, press Simulate, and right-drag atoms. With nothing selected,
        the whole model moves.
      </p>
    );
  }
  const visit = (atoms: string): void => {
    setChosen(atoms);
    void inspect(atoms);
  };
  return (
    <Section title="Things to repair">
      <p className="note">Choose one, press Simulate, then right-drag atoms into the density.</p>
      <div className="list">
        {hints.map(({ atoms, text }) => (
          <button
            key={atoms}
            type="button"
            className="list-item"
            aria-current={atoms === chosen}
            onClick={() => visit(atoms)}
          >
            <Crosshair />
            <span>{atoms === chosen ? text : text.split(':')[0]}</span>
          </button>
        ))}
      </div>
      {hasTour && (
        <button type="button" className="button outlined" onClick={() => void startTour()}>
          <GraduationCap />
          Take the guided tour
        </button>
      )}
    </Section>
  );
}
