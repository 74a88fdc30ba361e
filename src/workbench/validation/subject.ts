// What is known of the model that is being validated. It tells the page of every change.
import type { CrystalScore } from '../../density/crystal/score';
import type { Assessment, Evidence } from '../../validation/assessment';
import { peakFindings, type ResidueScores } from '../../validation/findings';
import { ProblemBoard, type Scoring } from '../../validation/problem-board';
import { withCrystal } from '../../validation/report';
import type { OpenModel } from '../open-model';
import type { WorkbenchListener } from '../protocol';
import { TraceRecorder } from './trace';

/** The page takes in each batch of rows in one task, which must stay short. */
const ROWS_PER_EVENT = 1500;
const LISTED_PROBLEMS = 100;

const seconds = (): number => performance.now() / 1000;

export class Subject {
  readonly board: ProblemBoard;
  /** The last scoring of the whole model. A `warm` one only gives marks, and its figures are never shown. */
  whole?: { readonly assessment: Assessment; readonly evidence: Evidence; readonly warm: boolean };
  /** The lists of atoms that have moved since the positions of `whole`. A simulation sends one list again and again. */
  moved = new Set<Uint32Array>();
  /** Those that have moved since their residues were last scored. */
  unscored = new Set<Uint32Array>();
  /** `current` is whether it is of the model as it is now, settled. */
  crystal?: { readonly score: CrystalScore; current: boolean };
  /** Why the whole model is not scored until the user asks. */
  halted?: string;
  readonly trace = new TraceRecorder();

  constructor(
    readonly model: OpenModel,
    private readonly emit: WorkbenchListener,
  ) {
    this.board = new ProblemBoard(model.structure);
  }

  /** For when it is no longer the active model, or its atoms change. */
  forget(): void {
    this.whole = this.crystal = undefined;
    this.moved = new Set();
    this.unscored = new Set();
    this.board.forget(this.model.structure);
    void this.emit({ type: 'scores-dropped' });
    this.publishProblems();
  }

  noteMove(atoms: Uint32Array): void {
    this.moved.add(atoms);
    this.unscored.add(atoms);
    if (this.crystal) this.crystal.current = false;
  }

  noteCheckpoints(names: readonly string[]): void {
    if (this.trace.noteCheckpoints(names, seconds())) this.publishTrace();
  }

  /** `moved` are the atoms that have moved since the positions that were scored. */
  takeWhole(whole: NonNullable<Subject['whole']>, moved: Iterable<Uint32Array>): void {
    const isNew = whole.assessment !== this.whole?.assessment;
    this.whole = whole;
    this.moved = new Set(moved);
    this.unscored = new Set(moved);
    this.rank(whole.assessment);
    void this.emit({ type: 'secondary-structure', codes: whole.assessment.secondary });
    if (isNew) this.sample(!whole.warm);
  }

  takePart(rows: readonly ResidueScores[], scoring: Scoring): void {
    this.publishRows(this.board.update(rows, scoring));
    if (this.whole) this.sample(false);
  }

  takeCrystal(score: CrystalScore | undefined, current: boolean): void {
    const isSame = score?.peaks === this.crystal?.score.peaks;
    this.crystal = score && { score, current };
    if (isSame) return;
    if (this.whole && this.moved.size === 0) this.rank(this.whole.assessment);
    else this.publishRows(this.board.setPeaks(peakFindings(this.model.structure, score?.peaks ?? [])));
  }

  publishProblems(): void {
    const { problems, current: place } = this.board;
    const list = {
      problems: problems.slice(0, LISTED_PROBLEMS),
      count: problems.length,
      cleared: problems.filter(({ findings }) => findings.length === 0).length,
      current: place < 0 ? undefined : { place, problem: problems[place] },
    };
    void this.emit({ type: 'problems', list });
  }

  private rank(assessment: Assessment): void {
    const { structure } = this.model;
    const { rows } = withCrystal(structure, assessment, this.crystal?.score);
    this.board.reset(structure, rows);
    this.publishRows(rows);
  }

  private publishRows(rows: readonly ResidueScores[]): void {
    for (let first = 0; first < rows.length; first += ROWS_PER_EVENT)
      void this.emit({ type: 'scores', id: this.model.id, rows: rows.slice(first, first + ROWS_PER_EVENT) });
    this.publishProblems();
  }

  private sample(settled: boolean): void {
    if (this.trace.add(() => this.board.totals(), settled, seconds())) this.publishTrace();
  }

  publishTrace(): void {
    const { samples, checkpoints } = this.trace;
    void this.emit({ type: 'trace', trace: { samples: [...samples], checkpoints } });
  }
}
