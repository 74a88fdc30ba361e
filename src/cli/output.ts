// Results go to standard output, and everything else to standard error.
import type { Task } from '../base/task';
import type { Message } from '../workbench/protocol';

/** With `json`, `result` is all that standard output gets. Otherwise it gets `lines`. */
export function printResult(json: boolean | undefined, result: object, lines: readonly string[]): void {
  process.stdout.write(`${json ? JSON.stringify(result) : lines.join('\n')}\n`);
}

export function printNote({ level, text }: Message): void {
  clearProgress();
  process.stderr.write(`${level === 'info' ? '' : 'Warning: '}${text}\n`);
}

export const printWarning = (text: string): void => printNote({ level: 'warning', text });

let lastStage: string | undefined;

/** A terminal gets one line that is rewritten; a log gets a line for each stage. */
export function printProgress(stage: string, fraction?: number): void {
  const percent = fraction === undefined ? '' : ` ${Math.floor(100 * fraction)}%`;
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${stage}…${percent}`);
  else if (stage !== lastStage) process.stderr.write(`${stage}…\n`);
  lastStage = stage;
}

export function clearProgress(): void {
  if (process.stderr.isTTY && lastStage !== undefined) process.stderr.write('\r\x1b[K');
}

/** Ctrl-C ends the process, so there is nothing to cancel. */
export const PRINTED: Task = { report: printProgress, signal: new AbortController().signal };

export const texts = (notes: readonly Message[]): string[] => notes.map(({ text }) => text);
