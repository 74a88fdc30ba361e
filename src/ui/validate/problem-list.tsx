// The ranked list of problems.
import { Check, ChevronLeft, ChevronRight, Play } from 'lucide-react';
import { memo, useEffect, useRef, type ReactNode } from 'react';
import type { Structure } from '../../model/structure';
import { describeFinding, FINDING_NAMES, isPeak } from '../../validation/findings';
import type { Problem } from '../../validation/problems';
import { ActionButton } from '../controls/buttons';
import { execute } from '../session';
import { activePrepared, usePage } from '../store';
import { VALIDATE_ACTIONS } from './actions';
import { Glyph, SHAPES } from './glyph';
import { useValidation } from './store';

const MAX_FINDINGS = 6;

interface EntryProps {
  readonly place: number;
  readonly problem: Problem;
  /** Given for the current problem, whose findings are spelt out. */
  readonly structure?: Structure;
}

const kindsOf = ({ findings }: Problem): (keyof typeof SHAPES)[] => [...new Set(findings.map(({ kind }) => kind))];

function PeakCaveat(): ReactNode {
  const stale = useValidation(({ status }) => status?.stale);
  return stale && <span className="finding note">Peaks are as of the last renewal of the maps.</span>;
}

function PlainEntry({ place, problem, structure }: EntryProps): ReactNode {
  const { label, residues, findings } = problem;
  const kinds = kindsOf(problem);
  const names = kinds.map((kind) => FINDING_NAMES[kind]).join(', ') || 'Cleared';
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => void (structure && button.current?.scrollIntoView({ block: 'nearest' })), [structure]);
  return (
    <button
      ref={button}
      type="button"
      className="list-item problem"
      title={structure ? undefined : names}
      aria-label={`${place + 1}. ${label}: ${names}`}
      aria-current={structure !== undefined}
      data-cleared={findings.length === 0}
      onClick={() => void execute('problem show', { rank: place + 1 })}
    >
      <span className="rank">{place + 1}</span>
      <span className="ellipsis">
        <b>{label}</b>
        {residues.length > 1 && <span className="note"> +{residues.length - 1}</span>}
      </span>
      <span className="kinds note">
        <span className="ellipsis">{kinds.length > 1 ? FINDING_NAMES[kinds[0]] : names}</span>
        {kinds.length === 0 && <Check />}
        {[...new Set(kinds.map((kind) => SHAPES[kind]))].map((shape) => (
          <Glyph key={shape} shape={shape} />
        ))}
      </span>
      {structure &&
        findings.slice(0, MAX_FINDINGS).map((finding, k) => (
          <span key={k} className="finding">
            <Glyph shape={SHAPES[finding.kind]} />
            {describeFinding(structure, finding, label)}
          </span>
        ))}
      {structure && findings.length > MAX_FINDINGS && (
        <span className="finding note">and {findings.length - MAX_FINDINGS} lesser findings</span>
      )}
      {structure && findings.some(isPeak) && <PeakCaveat />}
    </button>
  );
}

/** Every event brings new objects, and few of them look any different. */
const Entry = memo(PlainEntry, (before, after) => {
  const look = ({ place, problem }: EntryProps): string =>
    [place, problem.label, problem.residues.length, ...kindsOf(problem)].join();
  return !before.structure && !after.structure && look(before) === look(after);
});

export function Problems(): ReactNode {
  const { problems, count, cleared, current } = useValidation((state) => state.list);
  const scored = useValidation(({ rows }) => rows.length > 0);
  const frozen = useValidation(({ status }) => status?.live === false && status.stale);
  const structure = usePage(activePrepared)?.structure;
  const tally = `${(count - cleared).toLocaleString('en-US')}${cleared > 0 ? `, and ${cleared} cleared` : ''}`;
  return (
    <section className="section" aria-label="Problems">
      <h2>Problems{scored && <span className="tally">{frozen ? `${tally}, before these moves` : tally}</span>}</h2>
      <div className="inline">
        <ActionButton action={VALIDATE_ACTIONS.previousProblem} icon={ChevronLeft} className="outlined" />
        <ActionButton action={VALIDATE_ACTIONS.nextProblem} icon={ChevronRight} text="Next" className="outlined" />
        <span className="spacer" />
        <ActionButton action={VALIDATE_ACTIONS.simulateHere} icon={Play} text="Simulate here" className="outlined" />
      </div>
      {scored && count === 0 && <p className="note">None were found.</p>}
      <div className="list problems">
        {scored &&
          problems.map((problem, place) => (
            <Entry
              key={place}
              place={place}
              problem={problem}
              structure={place === current?.place ? structure : undefined}
            />
          ))}
        {scored && current && current.place >= problems.length && (
          <Entry key={current.place} {...current} structure={structure} />
        )}
        {count > problems.length && (
          <p className="list-item note">These are the worst {problems.length}. Next goes on through the rest.</p>
        )}
      </div>
    </section>
  );
}
