// A workbench as a script holds it: calls that take turns, give data, and can be cancelled.
import { UserError } from '../base/errors';
import { Serial } from '../base/serial';
import { UNWATCHED } from '../base/task';
import { printNote } from '../cli/output';
import type { CommandName } from '../workbench/commands';
import type { WorkbenchEvent } from '../workbench/protocol';
import { Workbench } from '../workbench/workbench';
import { checkOptions, checkType, commandArguments } from './arguments';
import type * as Library from './library';
import { atomsOf, itemsOf } from './readings';
import { scriptHost, type MemoryFile } from './script-host';

/** These are for the call under way, so they cannot wait for it. */
const INTERRUPTIONS: readonly string[] = ['fit stop', 'validate cancel'] satisfies CommandName[];

const printWarning = (message: Library.Message): void => (message.level === 'info' ? undefined : printNote(message));

/** `pageFolder` holds the files of `public/`. */
export function scriptWorkbench(pageFolder: string, options: Library.WorkbenchOptions): Library.Workbench {
  checkOptions('createWorkbench', options, { threads: 'number', onMessage: 'function', onProgress: 'function' });
  const { threads, onMessage = printWarning, onProgress } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 256))
    throw new UserError('threads must be a whole number from 1 to 256.');
  const turns = new Serial();
  let cancellation = new AbortController();
  let underWay: AbortSignal | undefined;
  let inMemory: MemoryFile | undefined;
  let lastFit: Library.Fit | undefined;
  let isClosed = false;
  let opened: Workbench | undefined = new Workbench(
    scriptHost(pageFolder, threads, () => inMemory),
    hear,
  );

  function hear(event: WorkbenchEvent): void {
    if (event.type === 'fitting') lastFit = event.fit?.report;
    // A command that was still waiting for its turn in the workbench has missed the cancellation.
    if (event.type === 'progress' && underWay?.aborted) opened?.cancel();
    try {
      if (event.type === 'progress' && event.work) onProgress?.(event.work.stage, event.work.fraction);
      // Nothing has been saved, whatever the command that wrote to memory says.
      if (event.type === 'message' && !(inMemory && event.message.text.startsWith('Saved '))) onMessage(event.message);
    } catch (error) {
      // The script hears of its own fault, and the document is not left half changed by it.
      cancel(error);
    }
  }

  function cancel(reason: unknown = new DOMException('Cancelled.', 'AbortError')): void {
    cancellation.abort(reason);
    cancellation = new AbortController();
    opened?.cancel();
  }

  function workbench(): Workbench {
    if (!opened) throw new UserError('This workbench is closed.');
    return opened;
  }

  function inTurn<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    if (isClosed) return Promise.reject(new UserError('This workbench is closed.'));
    const { signal } = cancellation;
    return turns.run(async () => {
      signal.throwIfAborted();
      underWay = signal;
      try {
        const result = await job();
        signal.throwIfAborted();
        return result;
      } catch (error) {
        throw signal.aborted ? signal.reason : error;
      } finally {
        underWay = inMemory = undefined;
      }
    });
  }

  async function perform(name: string, args: object): Promise<string> {
    return (await workbench().execute(name as CommandName, commandArguments(name, args) as never)) ?? '';
  }

  async function performOn(name: CommandName, file: string, args: object): Promise<string> {
    checkType(`The options of ${name}`, args, 'object');
    return perform(name, { ...args, file });
  }

  async function written(name: CommandName, file: string, args: object): Promise<Uint8Array> {
    const output: MemoryFile = (inMemory = { name: file });
    await performOn(name, file, args);
    if (!output.bytes) throw new Error(`${name} has written nothing to ${file}.`);
    return output.bytes;
  }

  async function runScript(script: string): Promise<string> {
    checkType('The script', script, 'string');
    // A slip on the last line should not come to light after an hour's simulation.
    const commands = script.split('\n').flatMap((line) => workbench().check(line));
    let reply: string | undefined;
    for (const { name, args } of commands) {
      underWay?.throwIfAborted();
      reply = await workbench().execute(name, args as never);
    }
    return reply ?? '';
  }

  return {
    run: (script) => (INTERRUPTIONS.includes(script) ? perform(script, {}) : inTurn(() => runScript(script))),
    execute: (name, args = {} as never) =>
      INTERRUPTIONS.includes(name) ? perform(name, args) : inTurn(() => perform(name, args)),
    open: (file, given = {}) =>
      inTurn(async () => {
        checkType('The options of open', given, 'object');
        const { bytes, ...args } = given;
        if ('bytes' in given) checkType('bytes', bytes, 'Uint8Array');
        inMemory = bytes && { name: file, bytes };
        const { document } = workbench();
        const before = new Set<object>([...document.models, ...document.maps]);
        await performOn('open', file, args);
        return itemsOf(document).filter(({ id }) => !before.has(document.item(id)));
      }),
    save: (file, args = {}) => inTurn(async () => void (await performOn('save', file, args))),
    encode: (file, args = {}) => inTurn(() => written('save', file, args)),
    items: () => inTurn(() => itemsOf(workbench().document)),
    atoms: (spec, given = {}) =>
      inTurn(() => {
        if (spec !== undefined) checkType('The atom spec', spec, 'string');
        checkOptions('atoms', given, { addedAtoms: 'boolean' });
        return atomsOf(workbench().document, spec, given.addedAtoms ?? false);
      }),
    validate: () =>
      inTurn(async () => {
        const report = await written('validate save', 'validation.json', {});
        return JSON.parse(new TextDecoder().decode(report)) as Library.Validation;
      }),
    fit: (args = {}) =>
      inTurn(async () => {
        await perform('fit', args);
        if (!lastFit) throw new Error('The fit has made no report.');
        const { resolution, before, after } = lastFit;
        return { resolution, before, after };
      }),
    cancel: () => cancel(),
    close() {
      isClosed = true;
      cancel();
      return turns.run(async () => {
        const simulator = opened?.simulator;
        opened = undefined;
        if (simulator?.current) await simulator.stop(UNWATCHED, simulator.current.start);
      });
    },
  };
}
