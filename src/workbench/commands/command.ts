// What a command is. One declaration gives its typed arguments, its syntax, its help and its completion.
import type { Task } from '../../base/task';
import type { Followers, Surroundings } from '../followers';
import type { Parameter } from './parameters';

export interface CommandContext extends Surroundings {
  readonly followers: Followers;
  readonly log: { script(): string };
  readonly task: Task;
}

export type Parameters = Readonly<Record<string, Parameter<unknown, boolean>>>;

type ValueOf<P> = P extends Parameter<infer Value, boolean> ? Value : never;

export type Arguments<All extends Parameters> = {
  readonly [Name in keyof All as All[Name]['optional'] extends true ? never : Name]: ValueOf<All[Name]>;
} & {
  readonly [Name in keyof All as All[Name]['optional'] extends true ? Name : never]?: ValueOf<All[Name]>;
};

export interface Syntax {
  readonly summary: string;
  /** Given in this order, without their names. */
  readonly positional?: Parameters;
  /** Given after those, each as its name and then its value. */
  readonly keywords?: Parameters;
}

export interface Command<Args> extends Syntax {
  /** It is quick and needs no turn at the engine, so it does not wait for the commands before it. */
  readonly immediate?: true;
  /** What it returns is told to the user. */
  run(context: CommandContext, args: Args): Promise<string | void> | string | void;
}

type None = Record<never, never>;

export function command<Positional extends Parameters = None, Keywords extends Parameters = None>(
  declaration: Command<Arguments<Positional & Keywords>> & { positional?: Positional; keywords?: Keywords },
): Command<Arguments<Positional & Keywords>> {
  return declaration;
}
