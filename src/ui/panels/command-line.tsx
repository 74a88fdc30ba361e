// The command line, with its history, completion and log.
import { ChevronDown, ChevronRight, ChevronUp, ScrollText } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { COMMAND_LINE_ID } from '../actions';
import { rememberCommand, typedCommands } from '../command-history';
import { IconButton } from '../controls/buttons';
import { execute, runLine, workbench } from '../session';
import { usePage } from '../store';

const MAX_OFFERS = 12;

function commonStart([first, ...rest]: readonly string[]): string {
  let length = 0;
  while (length < first.length && rest.every((other) => other[length] === first[length])) length++;
  return first.slice(0, length);
}

function Log(): ReactNode {
  const log = usePage((page) => page.log);
  const element = useRef<HTMLDivElement>(null);
  // A reply that is longer than the log is high, such as help, is shown from its start.
  useEffect(
    () => void element.current?.scrollTo(0, element.current.querySelector<HTMLElement>('p:last-child')?.offsetTop ?? 0),
    [log],
  );
  return (
    <div ref={element} className="log" role="log" aria-label="Log" tabIndex={0}>
      {log.length === 0 && <p className="note">Nothing yet. Type help for a list of commands.</p>}
      {log.map(({ key, level, text }) => (
        <p key={key} className={level}>
          {text}
        </p>
      ))}
    </div>
  );
}

function LastMessage(): ReactNode {
  const last = usePage(({ log }) => log.at(-1));
  return (
    <output
      className="last-message ellipsis"
      aria-label="Last message"
      title={last?.level === 'info' ? last.text : undefined}
    >
      {last?.level === 'info' && !last.text.includes('\n') && last.text}
    </output>
  );
}

function useOffers(line: string): readonly string[] {
  const [answer, setAnswer] = useState({ line: '', offers: [] as string[] });
  useEffect(() => {
    if (line !== '') void workbench.complete(line).then((offers) => setAnswer({ line, offers }));
  }, [line]);
  return answer.line === line ? answer.offers.filter((offer) => offer !== line) : [];
}

export function CommandLine(): ReactNode {
  const [line, setLine] = useState('');
  /** How many commands back the line is; 0 is what is being typed. */
  const [back, setBack] = useState(0);
  const [logOpen, setLogOpen] = useState(false);
  const typed = useRef('');
  const offers = useOffers(back === 0 ? line : '');

  const type = (text: string): void => {
    typed.current = text;
    setLine(text);
    setBack(0);
  };
  const submit = async (text: string): Promise<void> => {
    if (text === '') return;
    rememberCommand(text);
    type('');
    if ((await runLine(text))?.reply?.includes('\n')) setLogOpen(true);
  };
  const recall = (steps: number): void => {
    const history = typedCommands();
    const wanted = Math.max(0, Math.min(history.length, back + steps));
    setBack(wanted);
    setLine(wanted === 0 ? typed.current : history[history.length - wanted]);
  };
  const leave = (input: HTMLInputElement): void => {
    type('');
    setLogOpen(false);
    input.blur();
  };
  const key = (event: KeyboardEvent<HTMLInputElement>): void => {
    const completed = offers.length === 1 ? `${offers[0]} ` : offers.length > 0 ? commonStart(offers) : '';
    if (event.key === 'Enter') void submit(line.trim());
    else if (event.key === 'ArrowUp') recall(1);
    else if (event.key === 'ArrowDown') recall(-1);
    else if (event.key === 'Tab' && !event.shiftKey && offers.length > 0)
      type(completed.length >= line.length ? completed : line);
    else if (event.key === 'Escape') leave(event.currentTarget);
    else return;
    event.preventDefault();
  };

  return (
    <>
      {logOpen && <Log />}
      <div className="command-line">
        <ChevronRight className="prompt" />
        <input
          id={COMMAND_LINE_ID}
          aria-label="Command"
          placeholder="Press / to type a command, such as help"
          spellCheck={false}
          autoComplete="off"
          autoCapitalize="off"
          value={line}
          onChange={(event) => type(event.target.value)}
          onKeyDown={key}
        />
        {offers.length === 0 ? (
          <LastMessage />
        ) : (
          <div className="offers" role="group" aria-label="Completions">
            {offers.slice(0, MAX_OFFERS).map((offer) => (
              <button
                key={offer}
                type="button"
                tabIndex={-1}
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => type(`${offer} `)}
              >
                {offer.slice(line.trimStart().search(/[^\s;]*$/))}
              </button>
            ))}
            <kbd>Tab</kbd>
          </div>
        )}
        <IconButton
          icon={ScrollText}
          label="Save the log as a script"
          onClick={() => execute('log save', { file: 'pliant-script.txt' })}
        />
        <IconButton
          icon={logOpen ? ChevronDown : ChevronUp}
          label={logOpen ? 'Hide the log' : 'Show the log'}
          onClick={() => setLogOpen(!logOpen)}
        />
      </div>
    </>
  );
}
