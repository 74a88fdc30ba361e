// Commands that go through the ranked list of problems.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { centroid } from '../../math/geometry';
import { gatherPoints } from '../../math/vec3';
import { atomsOf } from '../../model/masks';
import { describeFinding } from '../../validation/findings';
import type { Problem } from '../../validation/problems';
import { withCrystal } from '../../validation/report';
import type { ValidationFollower } from '../followers/validation';
import type { Subject } from '../validation/subject';
import { command, type Command, type CommandContext } from './command';
import { settleMaps } from './map-arguments';
import { count, optional } from './parameters';

const LISTED = 20;

/** Brings every score of the active model up to date, a crystal's too. */
export async function validateAll(context: CommandContext): ReturnType<ValidationFollower['validate']> {
  const { followers, task } = context;
  await settleMaps(context);
  const { subject, snapshot, assessment } = await followers.validation.validate(task);
  const score = await followers.crystal.score(subject.model, snapshot, task);
  subject.takeCrystal(score, subject.moved.size === 0);
  return { subject, snapshot, assessment: withCrystal(subject.model.structure, assessment, score) };
}

/** The page keeps the list current by itself, and must not be made to wait. */
async function listed(context: CommandContext): Promise<Subject> {
  const { subject, stale } = context.followers.validation;
  const isReady = context.host.interactive ? subject?.board.rows.length : !stale;
  return subject && isReady ? subject : (await validateAll(context)).subject;
}

function describe({ model }: Subject, { label, findings }: Problem): string {
  const texts = findings.map((finding) => describeFinding(model.structure, finding, label));
  return `${label}: ${texts.slice(0, 3).join('; ') || 'cleared'}${texts.length > 3 ? `; ${texts.length - 3} more` : ''}.`;
}

function visit({ document }: CommandContext, subject: Subject, problem: Problem): string {
  const { model, board } = subject;
  const { structure, id } = model;
  const [residue] = problem.residues;
  const worst = problem.findings.find((each) => each.residue === residue);
  const own = centroid(gatherPoints(structure.positions, atomsOf(structure, [residue])));
  void document.emit({ type: 'focus', centre: worst?.kind === 'unmodelled' ? worst.position : own, radius: 0 });
  void document.emit({ type: 'problem-visited', id, residue });
  subject.publishProblems();
  return `Problem ${board.current + 1} of ${board.problems.length}, ${describe(subject, problem)}`;
}

function goTo({ board }: Subject, rank: number): Problem {
  if (rank >= 1 && rank <= board.problems.length) return board.goTo(rank - 1);
  throw new UserError(`There is no problem ${rank}. The list has ${counted(board.problems.length, 'problem')}.`);
}

function stepping(summary: string, direction: 1 | -1): Command<Record<never, never>> {
  return command({
    summary,
    async run(context) {
      const subject = await listed(context);
      const problem = subject.board.step(direction);
      return problem ? visit(context, subject, problem) : 'There are no problems left.';
    },
  });
}

export const PROBLEM_COMMANDS = {
  'problem list': command({
    summary: `Lists the active model's worst problems: ${LISTED} of them, unless told.`,
    positional: { most: optional(count('N')) },
    async run(context, { most = LISTED }) {
      const subject = await listed(context);
      const { problems } = subject.board;
      const lines = problems.slice(0, most).map((problem, place) => `${place + 1}. ${describe(subject, problem)}`);
      return [`${subject.model.name} has ${counted(problems.length, 'problem')}.`, ...lines].join('\n');
    },
  }),
  'problem next': stepping('Goes to the next problem that has not cleared.', 1),
  'problem previous': stepping('Goes to the previous problem that has not cleared.', -1),
  'problem show': command({
    summary: 'Goes to the problem with this rank.',
    positional: { rank: count('RANK') },
    async run(context, { rank }) {
      const subject = await listed(context);
      return visit(context, subject, goTo(subject, rank));
    },
  }),
  'problem simulate': command({
    summary:
      'Simulates around a problem: by default the one last gone to, or else the next. A simulation elsewhere is stopped and kept.',
    positional: { rank: optional(count('RANK')) },
    async run(context, { rank }) {
      const { simulator, host, task } = context;
      const subject = await listed(context);
      const { model, board } = subject;
      const isThere = rank === undefined && board.current >= 0;
      const problem = isThere
        ? board.problems[board.current]
        : rank === undefined
          ? board.step(1)
          : goTo(subject, rank);
      if (!problem) return 'There are no problems left.';
      if (!isThere) visit(context, subject, problem);
      const partners = problem.findings.flatMap(({ residue, other = residue }) => [residue, other]);
      const residues = Uint32Array.from(new Set([...problem.residues, ...partners])).sort();
      const run = simulator.current;
      const isOfAtoms = run?.model === model && !context.document.settings.coarse;
      if (isOfAtoms && residues.every((residue) => simulator.warmth().residues.includes(residue))) {
        run.loop.resume();
      } else {
        if (run) await simulator.stop(task);
        await simulator.withAtoms(model, residues, task);
      }
      if (!host.interactive) await simulator.running().loop.runSteps(0, task);
      return `Simulating around ${problem.label}.`;
    },
  }),
};
