// The guided tour's card. It has a place of its own beside the view, so it covers nothing.
import { ArrowLeft, CircleCheck, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { ACTIONS } from '../actions';
import { IconButton, TextButton } from '../controls/buttons';
import { Keys } from '../controls/tip';
import { runLine } from '../session';
import { keyOf, type Prompt } from './prompts';
import { STEPS } from './steps';
import { goToStep, leaveTour, showStep, useTour } from './store';
import './tour.css';

function Marked({ text }: { text: string }): ReactNode {
  return text.split(/(\*.+?\*|\[.+?\])/).map((part, index) => {
    if (index % 2 === 0) return part;
    const inside = part.slice(1, -1);
    return part.startsWith('*') ? <b key={index}>{inside}</b> : <Keys key={index} chord={inside} />;
  });
}

/** So that Enter goes on, unless the user is in the middle of typing or choosing. */
function offerFocus(element: HTMLElement | null): void {
  const { activeElement } = document;
  const isTyping = activeElement instanceof HTMLInputElement && activeElement.value !== '';
  if (!isTyping && !activeElement?.closest('[role=dialog], [role=menu]')) element?.focus();
}

function Help({ prompt: { command }, step }: { prompt: Prompt; step: number }): ReactNode {
  const [running, setRunning] = useState(false);
  const run = async (line: string): Promise<void> => {
    setRunning(true);
    await runLine(line);
    setRunning(false);
  };
  return (
    <>
      {command && (
        <p className="note">
          Or type <code>{command}</code>
        </p>
      )}
      <div className="tour-help">
        {STEPS[step].place && (
          <TextButton text="Show me" tip="Bring back this step's view and selection" onClick={() => showStep(step)} />
        )}
        <TextButton
          text="Do it for me"
          tip="Run that command"
          enabled={command !== undefined && !running}
          onClick={() => command && run(command)}
        />
      </div>
    </>
  );
}

function StepBody({ step }: { step: number }): ReactNode {
  const prompt = useTour((tour) => tour.prompt);
  const { scene, outcome } = STEPS[step];
  return (
    <>
      {prompt && <p>{scene}</p>}
      <div role="status" className={prompt ? 'tour-prompt' : 'tour-prompt done'}>
        {!prompt && (
          <strong className="inline">
            <CircleCheck /> Done
          </strong>
        )}
        <Marked text={prompt?.text ?? outcome} />
      </div>
      {prompt && <Help prompt={prompt} step={step} />}
    </>
  );
}

function LastWord(): ReactNode {
  const remaining = useTour((tour) => tour.remaining);
  return (
    <>
      {remaining !== undefined && (
        <p role="status" className={remaining ? 'tour-prompt' : 'tour-prompt done'}>
          {remaining ? `Still to mend: ${remaining}.` : 'All four mistakes are mended.'}
        </p>
      )}
      <p>
        <Marked text="For your own work, drop a model and a map on the page. The *Validate* tab ranks what is wrong, and *Fit* places a model that is not yet in its density." />
      </p>
      <p>
        <Marked text={`${keyOf(ACTIONS.keys)} lists the mouse gestures and keys.`} />
      </p>
    </>
  );
}

export function TourCard({ step }: { step: number }): ReactNode {
  const isDone = useTour(({ prompt }) => prompt === undefined);
  const isLast = step === STEPS.length;
  const [heading, next] = [useRef<HTMLHeadingElement>(null), useRef<HTMLButtonElement>(null)];
  useEffect(() => offerFocus((isDone ? next : heading).current), [step, isDone, heading, next]);
  return (
    <section className="tour" aria-label="Guided tour">
      <header>
        <span className="note">{isLast ? 'Guided tour' : `Step ${step + 1} of ${STEPS.length}`}</span>
        <IconButton icon={X} label="Leave the tour" onClick={leaveTour} />
        <h2 ref={heading} tabIndex={-1}>
          {isLast ? 'That is the tour' : STEPS[step].title}
        </h2>
      </header>
      {isLast ? <LastWord /> : <StepBody key={step} step={step} />}
      <footer>
        {step > 0 && <IconButton icon={ArrowLeft} label="Previous step" onClick={() => goToStep(step - 1)} />}
        <span className="tour-dots" aria-hidden>
          {STEPS.map(({ title }, index) => (
            <span key={title} data-reached={index <= step} />
          ))}
        </span>
        <button
          ref={next}
          type="button"
          className={isDone ? 'button primary' : 'button'}
          onClick={() => (isLast ? leaveTour() : void goToStep(step + 1))}
        >
          {isLast ? 'Finish' : isDone ? 'Next step' : 'Skip'}
        </button>
      </footer>
    </section>
  );
}
