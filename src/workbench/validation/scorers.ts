// The workbench's two holds on the validation service: one for whole models, and one for the parts that move.
import { UserError, WorkerLost } from '../../base/errors';
import type { Task } from '../../base/task';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { gatherPoints, scatterPoints } from '../../math/vec3';
import { atomsOf } from '../../model/masks';
import type { Assessment, Evidence } from '../../validation/assessment';
import type { ResidueScores } from '../../validation/findings';
import type { Host } from '../host';
import { modelForThreads } from '../model-for-threads';
import type { ModelContent, ModelSnapshot } from '../open-model';
import { Service } from '../services/service';
import type { News, Part } from '../services/validation';

/** Enough for a comparison and the model as it is, and for one undo. */
const KEPT_ASSESSMENTS = 4;

export function sameEvidence(a: Evidence | undefined, b: Evidence): boolean {
  return a !== undefined && a.map === b.map && a.heldOut === b.heldOut && a.symmetry === b.symmetry;
}

/** One validation service, and what it has been sent. */
class Desk {
  readonly service: Service<'validation'>;
  /** Whether its positions are the model's, apart from those of the residues that are next to be scored. */
  follows = false;
  private sent?: { generation: number; prepared: PreparedModel; evidence: Evidence };

  constructor(host: Host) {
    this.service = new Service(host, 'validation');
  }

  holds(prepared: PreparedModel): boolean {
    return this.sent?.generation === this.service.generation && this.sent.prepared === prepared;
  }

  /** What the service lacks, which it is then taken to have. */
  news({ prepared, choices }: ModelContent, evidence: Evidence): Pick<News, 'model' | 'dictionaries' | 'evidence'> {
    const { generation } = this.service;
    const sent = this.sent?.generation === generation ? this.sent : undefined;
    this.sent = { generation, prepared, evidence };
    // Positions are sent apart.
    const model = sent?.prepared === prepared ? undefined : modelForThreads(prepared, new Float64Array());
    return {
      model,
      dictionaries: model && choices.dictionaries,
      evidence: sameEvidence(sent?.evidence, evidence) ? undefined : evidence,
    };
  }

  /** Frees the service's memory. It starts again when it is needed. */
  stop(): void {
    this.service.stop();
    this.sent = undefined;
  }
}

interface Job {
  readonly positions: Float64Array;
  readonly evidence: Evidence;
  readonly result: Promise<Assessment>;
  readonly watchers: Set<Task>;
  readonly cancellation: AbortController;
}

/** Scores one snapshot at a time. Those who ask for the same one share the work, and a new one displaces it. */
export class WholeScorer {
  readonly desk: Desk;
  private jobs: Job[] = [];
  private running: Job | undefined;

  constructor(host: Host) {
    this.desk = new Desk(host);
  }

  get busy(): boolean {
    return this.running !== undefined;
  }

  async score(snapshot: ModelSnapshot, evidence: Evidence, task: Task): Promise<Assessment> {
    task.signal.throwIfAborted();
    const isWanted = (job: Job): boolean =>
      job.positions === snapshot.positions && sameEvidence(job.evidence, evidence);
    const job = this.jobs.find(isWanted) ?? this.start(snapshot, evidence);
    this.jobs = [...this.jobs.filter((other) => other !== job), job].slice(-KEPT_ASSESSMENTS);
    const cancel = (): void => void (job === this.running && this.cancel());
    job.watchers.add(task);
    task.signal.addEventListener('abort', cancel);
    try {
      return await job.result;
    } finally {
      job.watchers.delete(task);
      task.signal.removeEventListener('abort', cancel);
    }
  }

  stop(): void {
    this.cancel();
    this.jobs = [];
    this.desk.stop();
  }

  cancel(reason: Error = new UserError('Cancelled.')): void {
    const job = this.running;
    this.running = undefined;
    this.jobs = this.jobs.filter((other) => other !== job);
    job?.cancellation.abort(reason);
  }

  private start(snapshot: ModelSnapshot, evidence: Evidence): Job {
    this.cancel(new Displaced());
    const { positions } = snapshot;
    const [watchers, cancellation] = [new Set<Task>(), new AbortController()];
    const { signal } = cancellation;
    const report: Task['report'] = (stage, fraction) => watchers.forEach((task) => task.report(stage, fraction));
    this.desk.follows = false;
    const { desk } = this;
    const result = desk.service
      .retrying(() => desk.service.call('whole', { ...desk.news(snapshot, evidence), positions }, { signal, report }))
      .then((assessment) => (signal.throwIfAborted(), assessment))
      .catch((error: unknown) => {
        if (signal.aborted) throw signal.reason;
        this.stop();
        throw error;
      })
      .finally(() => job === this.running && (this.running = undefined));
    const job: Job = { positions, evidence, result, watchers, cancellation };
    return (this.running = job);
  }
}

/** Ends a scoring whose place another has taken. */
export class Displaced extends Error {}

/** The picture that the user has of a simulation's moving atoms. */
export interface Frame {
  readonly atoms: Uint32Array;
  readonly positions: Float32Array;
}

/** It borrows the whole scorer's service when that is free, since its code is compiled and its tables are loaded. */
export class PartScorer {
  private readonly spare: Desk;
  /** Workers that have died since a scoring last worked. */
  private losses = 0;

  constructor(
    host: Host,
    private readonly wholes: WholeScorer,
  ) {
    this.spare = new Desk(host);
  }

  /** Whether the next scoring has to send every atom. */
  isBehind(prepared: PreparedModel): boolean {
    const desk = this.deskFor(prepared);
    return !desk.follows || !desk.holds(prepared);
  }

  /** For when atoms have moved that the service will not be told of by their residues. */
  fallBehind(): void {
    this.spare.follows = this.wholes.desk.follows = false;
  }

  stop(): void {
    this.spare.stop();
  }

  /**
   * Scores the residues as the model has them, or as in `frame`, whose atoms must all be theirs. Gives undefined if it
   * was interrupted.
   */
  async score(
    content: ModelContent,
    evidence: Evidence,
    part: Part,
    frame?: Frame,
  ): Promise<ResidueScores[] | undefined> {
    const { prepared } = content;
    const { structure } = prepared;
    const desk = this.deskFor(prepared);
    const atoms = this.isBehind(prepared) ? undefined : atomsOf(structure, part.residues);
    const positions = atoms ? gatherPoints(structure.positions, atoms) : structure.positions.slice();
    this.fallBehind();
    desk.follows = true;
    if (frame) {
      const places = atoms && new Map(Array.from(atoms, (atom, place) => [atom, place]));
      scatterPoints(
        positions,
        places ? frame.atoms.map((atom) => places.get(atom) ?? 0) : frame.atoms,
        frame.positions,
      );
    }
    const { generation } = desk.service;
    return desk.service
      .call('part', { ...desk.news(content, evidence), ...part, atoms, positions })
      .then((rows) => ((this.losses = 0), rows))
      .catch((error: unknown) => {
        // Both services may be dead, and each is replaced once.
        if (error instanceof WorkerLost && ++this.losses <= 2)
          return void (desk.service.generation === generation && desk.stop());
        // Cancelling a whole scoring ends its service, and this call with it.
        if (desk === this.spare || desk.service.generation === generation) throw error;
        return undefined;
      });
  }

  private deskFor(prepared: PreparedModel): Desk {
    const { busy, desk } = this.wholes;
    return !busy && desk.holds(prepared) ? desk : this.spare;
  }
}
