// Scores the residues that have moved, as often as a small share of the time allows.
import { hasFewCores } from '../../base/cores';
import { sleep } from '../../base/sleep';
import type { Evidence } from '../../validation/assessment';
import type { Frame, PartScorer } from './scorers';
import type { Subject } from './subject';

/** Whether a simulation is moving the model, and whether it has left it unminimised. */
export interface Motion {
  readonly moving: boolean;
  readonly warm: boolean;
}

interface Circumstances {
  /** Undefined while nothing is to be scored. */
  subject(): Subject | undefined;
  motion(): Motion;
  evidence(): Evidence;
  failed(error: unknown): void;
}

/** Milliseconds between scorings, at least. With no GPU, showing one costs more than making it. */
const INTERVAL = hasFewCores() ? 600 : 300;
/** The shares of one core's time that they may take. The fit costs several times more, so it is scored less often. */
const SHARES = hasFewCores() ? { geometry: 0.02, fit: 0.01 } : { geometry: 0.1, fit: 0.05 };
/** Milliseconds, about, that a finding must last before it is shown, or stay away before it goes. */
const STEADY_TIME = 900;

export class LiveScoring {
  frame: Frame | undefined;
  private following = false;
  /** The lesser of the last two counts, so that one hiccup does not hold the marks still for long. */
  private readonly costs = { geometry: [0, 0], fit: [0, 0] };
  private fitDue = 0;

  constructor(
    readonly scorer: PartScorer,
    private readonly circumstances: Circumstances,
  ) {}

  /** Carries on until every residue that has moved is scored. */
  async follow(): Promise<void> {
    const { circumstances, costs } = this;
    if (this.following) return;
    this.following = true;
    let [rest, hadFit] = [INTERVAL, true];
    while (circumstances.subject()?.unscored.size) {
      await this.pause(rest);
      // Sending the whole model and loading tables are no guide to the next scoring's cost.
      const prepared = circumstances.subject()?.model.content.prepared;
      const [start, isFirst] = [performance.now(), !prepared || this.scorer.isBehind(prepared)];
      const withFit = !circumstances.motion().moving || (!isFirst && !hadFit && start >= this.fitDue);
      await this.score(Math.ceil(STEADY_TIME / rest), withFit).catch((error: unknown) => circumstances.failed(error));
      const cost = isFirst ? 0 : performance.now() - start;
      const kind = withFit ? 'fit' : 'geometry';
      costs[kind] = [costs[kind][1], cost];
      const geometryCost = Math.min(...costs.geometry);
      if (withFit) this.fitDue = start + (Math.min(...costs.fit) - geometryCost) / SHARES.fit;
      hadFit = withFit;
      rest = Math.max(INTERVAL, geometryCost / SHARES.geometry);
    }
    this.following = false;
  }

  /** A long rest ends early if the simulation that it is for stands still. */
  private async pause(rest: number): Promise<void> {
    const end = performance.now() + rest;
    do await sleep(INTERVAL);
    while (performance.now() + INTERVAL / 2 < end && this.circumstances.motion().moving);
  }

  private async score(agreeing: number, withFit: boolean): Promise<void> {
    const { circumstances, frame } = this;
    const subject = circumstances.subject();
    if (!subject?.unscored.size) return;
    const { model, whole, unscored } = subject;
    const { content } = model;
    const { structure, previousResidue, nextResidue } = content.prepared;
    const { moving, warm } = circumstances.motion();
    const moved = new Set([...unscored].flatMap((atoms) => [...atoms.map((atom) => structure.atoms.residue[atom])]));
    // A residue's torsions reach into its neighbours.
    const touched = new Set([...moved].flatMap((each) => [each, previousResidue[each], nextResidue[each]]));
    touched.delete(-1);
    const shown = moving && frame && unscored.has(frame.atoms) ? frame : undefined;
    // What is held back against flicker must be scored again, even if nothing more moves.
    subject.unscored = new Set(shown ? [shown.atoms] : []);
    const part = {
      residues: Uint32Array.from(touched).sort(),
      warm,
      scale: withFit ? whole?.assessment.scale : undefined,
    };
    const rows = await this.scorer.score(content, circumstances.evidence(), part, shown);
    const holds = model.content.prepared === content.prepared && subject.whole === whole;
    if (rows && holds && subject === circumstances.subject())
      subject.takePart(rows, { agreeing: shown ? agreeing : 1, withFit });
    else for (const atoms of holds ? unscored : []) subject.unscored.add(atoms);
  }
}
