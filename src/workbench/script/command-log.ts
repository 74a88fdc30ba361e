// Records what is done to the document, however it was asked for, as a script that `pliant run` replays.
import { writeAtomSpec } from '../../model/atom-spec-writing';
import { atomsOf } from '../../model/masks';
import { COMMANDS, type CommandName } from '../commands';
import { findAtomsOfOneModel } from '../commands/atoms';
import { writeCommand } from '../commands/syntax';
import type { Surroundings } from '../followers';
import type { AtomsArgument } from '../protocol';
import { gistOf, HEADINGS, isIndifferentToTime, LOOKING, RESTORED, STEERING } from './rules';

type Args = Readonly<Record<string, unknown>>;
type Indices = Exclude<AtomsArgument, string>;

interface Line {
  readonly text: string;
  /** A line replaces the one before it if they have the same gist, as the moves of one slider do. */
  readonly gist?: string;
}

/** What a command may change even if it fails. */
interface Standing {
  readonly run?: number;
  readonly lastStep?: object;
  readonly coarse: boolean;
}

/** The command whose turn it is. */
interface Turn {
  /** How things stood before it, and after any tug that has gone ahead of it. */
  before: Standing;
  /** The lines that must follow it. */
  readonly after: Line[];
  askedForColumns?: true;
}

const RELEASE: Line = { text: 'tug release' };

const isIndices = (value: unknown): value is Indices => typeof value === 'object' && value !== null && 'atoms' in value;

export class CommandLog {
  private readonly lines: Line[] = [];
  private underWay: Turn | undefined;
  /** By name in lower case: the first thing that was done with each file. */
  private readonly files = new Map<string, 'open' | 'save'>();
  /** A drag names the same atoms with every move. */
  private specs: { readonly key: string; readonly spec: string; readonly structure: WeakRef<object> }[] = [];
  private isExact = true;

  constructor(private readonly surroundings: Surroundings) {}

  script(): string {
    this.passTime();
    const kind = this.surroundings.host.interactive ? 'page' : this.isExact ? 'exact' : 'interrupted';
    const heading = [...HEADINGS.all, ...HEADINGS[kind]].map((text) => `# ${text}`);
    return [...heading, '', ...this.lines.map(({ text }) => text), ''].join('\n');
  }

  /** Runs a command, and records what came of it. */
  async record<Result>(name: CommandName, args: Args, perform: () => Promise<Result>): Promise<Result> {
    const { simulator } = this.surroundings;
    if (LOOKING.has(name)) return perform();
    if (name === 'fit stop')
      return this.remarking('The fit below was stopped early. Here it runs to its end.', perform);
    if (STEERING.has(name) && simulator.current?.directed)
      return this.remarking('The fit below was steered by hand, which is not replayed.', perform);
    // Atoms are named before the command can change them.
    const line = this.lineFor(name, args);
    if (!isIndifferentToTime(name, args)) this.passTime();
    return COMMANDS[name].immediate
      ? this.recordAtOnce(name, line, perform)
      : this.recordTurn(name, args, line, perform);
  }

  /** An `open` that only asks for columns is followed by one that names them. */
  columnsWereAsked(): void {
    if (this.underWay) this.underWay.askedForColumns = true;
  }

  /** An immediate command has its effect before it first waits. */
  private async recordAtOnce<Result>(name: CommandName, line: Line, perform: () => Promise<Result>): Promise<Result> {
    const { underWay, lines } = this;
    const place = STEERING.has(name) ? this.placeInRun() : (underWay?.after ?? lines);
    const { lastStep } = this.standing();
    const performing = perform();
    const now = this.standing();
    if (underWay && place === lines) underWay.before = { ...underWay.before, lastStep: now.lastStep };
    const result = await performing;
    // A new grip is a step of undo, and must be one in the replay too.
    if (name === 'tug' && place !== lines && now.lastStep !== lastStep) add(place, RELEASE);
    add(this.underWay === underWay ? place : lines, line);
    return result;
  }

  private async recordTurn<Result>(
    name: CommandName,
    args: Args,
    line: Line,
    perform: () => Promise<Result>,
  ): Promise<Result> {
    const { host, simulator } = this.surroundings;
    const turn: Turn = (this.underWay = { before: this.standing(), after: [] });
    let worked = false;
    try {
      const result = await perform();
      worked = true;
      return result;
    } finally {
      this.underWay = undefined;
      const { before, after } = turn;
      // In the page, which problem has a rank depends on when it was scored.
      const byEffects = !worked || turn.askedForColumns || (host.interactive && name.startsWith('problem '));
      if (before.run !== undefined && this.standing().run !== before.run) this.passTime();
      if (after.some(({ text }) => text.startsWith('tug ')) && !simulator.current?.loop.simulation.tug)
        after.push(RELEASE);
      for (const each of [...(byEffects ? this.effects(before, line) : [line]), ...after]) add(this.lines, each);
      if (!worked && hasChanged(before, this.standing())) this.isExact = false;
      const file = String(args.file).toLowerCase();
      if (worked && (name === 'open' || name === 'save') && !this.files.has(file)) this.files.set(file, name);
    }
  }

  private async remarking<Result>(remark: string, perform: () => Promise<Result>): Promise<Result> {
    const result = await perform();
    this.isExact = false;
    add(this.lines, { text: `# ${remark}`, gist: remark });
    return result;
  }

  private standing(): Standing {
    const { document, simulator } = this.surroundings;
    const lastStep = document.history.nextUndo?.state;
    return { run: simulator.current?.serial, lastStep, coarse: document.settings.coarse };
  }

  /** Other commands that leave things as this one has, so that what follows, undo above all, still means the same. */
  private effects(before: Standing, own: Line): Line[] {
    const now = this.standing();
    const run = now.run === before.run ? undefined : this.surroundings.simulator.current;
    const atoms = run && { model: run.model.id, atoms: atomsOf(run.model.structure, run.selected) };
    return [
      before.run !== undefined && now.run !== before.run && { text: 'sim stop' },
      now.coarse !== before.coarse && { text: `set coarse ${now.coarse}` },
      atoms ? this.lineFor('sim start', { atoms }) : now.lastStep !== before.lastStep && own,
    ].filter((line) => line !== false);
  }

  /** What happens in a simulation comes before the command under way, until that has changed something. */
  private placeInRun(): Line[] {
    const { underWay } = this;
    return underWay && hasChanged(underWay.before, this.standing()) ? underWay.after : this.lines;
  }

  /** Writes down what the simulation has done by itself. */
  private passTime(): void {
    const { steps, evaluations, tuggedBatches } = this.surroundings.simulator.takeFreeWork();
    const place = this.surroundings.simulator.current ? this.placeInRun() : this.lines;
    const batches = tuggedBatches > 1 ? ` batches ${tuggedBatches}` : '';
    if (steps > 0) add(place, { text: `sim steps ${steps}${batches}` });
    if (evaluations > 0) add(place, { text: `sim minimize evaluations ${evaluations}${batches}` });
  }

  private lineFor(name: CommandName, given: Args): Line {
    const { interactive } = this.surroundings.host;
    if (name === 'restore') return { text: RESTORED };
    try {
      const entries = Object.entries(this.adapted(name, given));
      const args = Object.fromEntries(
        entries.map(([key, value]) => [key, isIndices(value) ? this.spec(value) : value]),
      );
      const text = writeCommand(name, COMMANDS, args);
      // Only the page has a picture to save.
      if (name === 'save' && /\.png$/i.test(String(args.file))) return { text: `# ${text}` };
      return { text, gist: interactive ? gistOf(name, args) : undefined };
    } catch {
      // Such arguments fail the command too, all but always.
      return { text: `# ${name} was run here, with arguments that cannot be written.` };
    }
  }

  private adapted(name: CommandName, args: Args): Args {
    const { atoms, grip, to, file } = args;
    const { interactive } = this.surroundings.host;
    if (name === 'tug' && isIndices(atoms)) {
      return {
        ...args,
        grip: typeof grip === 'number' ? { model: atoms.model, atoms: [grip] } : grip,
        to: interactive && Array.isArray(to) ? to.map((value: number) => Number(value.toFixed(2))) : to,
      };
    }
    if (typeof file !== 'string' || !interactive) return args;
    // What the page saved went to the downloads, but a replay would write over the input.
    return name === 'save' && this.files.get(file.toLowerCase()) === 'open'
      ? { ...args, file: `replayed-${file}` }
      : args;
  }

  private spec(indices: Indices): string {
    const { document } = this.surroundings;
    const { id, structure } = document.model(indices.model);
    const key = Array.from(indices.atoms).join();
    const known = this.specs.find((each) => each.key === key && each.structure.deref() === structure);
    if (known) return known.spec;
    const spec = writeAtomSpec(id, structure, findAtomsOfOneModel(document, indices).atoms);
    this.specs = [...this.specs.slice(-1), { key, spec, structure: new WeakRef(structure) }];
    return spec;
  }
}

function add(lines: Line[], line: Line): void {
  if (line.gist !== undefined && line.gist === lines.at(-1)?.gist) lines.pop();
  lines.push(line);
}

function hasChanged(before: Standing, now: Standing): boolean {
  return before.run !== now.run || before.lastStep !== now.lastStep;
}
