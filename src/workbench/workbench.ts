// The workbench: a document, a simulator, and the commands through which everything is done to them.
import { UserError } from '../base/errors';
import { Serial } from '../base/serial';
import { throttled, UNWATCHED, type Task } from '../base/task';
import { isMoving } from '../simulation/status';
import { COMMANDS, type CommandArguments, type CommandName } from './commands';
import type { Command } from './commands/command';
import { checkArguments, completions, parseCommand, splitLine } from './commands/syntax';
import { Document } from './document';
import { Favourer } from './favour';
import { startFollowers, type Follower, type Followers } from './followers';
import type { Host } from './host';
import type { WorkbenchListener } from './protocol';
import { CommandLog } from './script/command-log';
import { Simulator } from './simulator';

/** Milliseconds between reports of progress within one stage. */
const PROGRESS_INTERVAL = 80;

export class Workbench {
  readonly document: Document;
  readonly simulator: Simulator;
  readonly followers: Followers;
  private readonly log: CommandLog;
  private readonly turns = new Serial();
  private readonly favourer: Favourer;
  private cancellation: AbortController | undefined;

  constructor(
    private readonly host: Host,
    listener: WorkbenchListener,
  ) {
    this.favourer = new Favourer(host);
    this.document = new Document((event) => {
      const heard = listener(event);
      if (event.type === 'columns') this.log.columnsWereAsked();
      if (event.type === 'simulation') this.favourer.noteMotion(isMoving(event.status?.phase));
      this.simulator.headStart.notice(event);
      for (const follower of Object.values(this.followers) as Follower[]) follower.notice(event);
      return heard;
    });
    this.simulator = new Simulator(this.document, host);
    const surroundings = { document: this.document, simulator: this.simulator, host };
    this.followers = startFollowers(surroundings);
    this.log = new CommandLog(surroundings);
  }

  /** Runs a command after those before it. Resolves to what it had to say, which the listener has been told too. */
  execute<Name extends CommandName>(name: Name, args: CommandArguments<Name>): Promise<string | undefined> {
    return this.dispatch(name, args as Record<string, unknown>);
  }

  /** Runs the commands of one line. None runs unless all can be read. */
  async run(line: string): Promise<string | undefined> {
    let reply: string | undefined;
    for (const { name, args } of this.check(line)) reply = await this.dispatch(name, args);
    return reply;
  }

  /** Reads a line without running it. */
  check(line: string): { name: CommandName; args: Record<string, unknown> }[] {
    return splitLine(line).map((text) => {
      const { name, args } = parseCommand(text, COMMANDS);
      checkArguments(name, COMMANDS[name as CommandName], args);
      return { name: name as CommandName, args };
    });
  }

  complete(line: string): string[] {
    return completions(line, COMMANDS);
  }

  /** Asks the command that is running to give up. */
  cancel(): void {
    this.cancellation?.abort(new UserError('Cancelled.'));
  }

  private async dispatch(name: CommandName, args: Record<string, unknown>): Promise<string | undefined> {
    if (!Object.hasOwn(COMMANDS, name)) throw new UserError(`'${name}' is not a command.`);
    const command = COMMANDS[name] as Command<unknown>;
    checkArguments(name, command, args);
    const perform = (task: Task): Promise<string | undefined> =>
      this.log.record(name, args, () => this.perform(command, args, task));
    if (command.immediate) return perform(UNWATCHED);
    return this.turns.run(async () => {
      this.cancellation = new AbortController();
      this.favourer.noteCommand(name);
      try {
        return await perform(this.watchedTask(this.cancellation.signal));
      } finally {
        this.cancellation = undefined;
        this.favourer.noteCommand();
        void this.document.emit({ type: 'progress' });
      }
    });
  }

  private async perform(command: Command<unknown>, args: unknown, task: Task): Promise<string | undefined> {
    const { document, simulator, followers, host, log } = this;
    try {
      const reply = (await command.run({ document, simulator, followers, host, log, task }, args)) ?? undefined;
      if (!command.immediate) await simulator.rebuildIfNeeded(task);
      if (!command.immediate) await followers.crystal.afterCommand(task);
      if (reply !== undefined) document.say('info', reply);
      return reply;
    } finally {
      simulator.passOnChanges();
      document.publish();
    }
  }

  private watchedTask(signal: AbortSignal): Task {
    const report = throttled(PROGRESS_INTERVAL, (stage, fraction) => {
      void this.document.emit({ type: 'progress', work: { stage, fraction } });
    });
    return { signal, report };
  }
}
