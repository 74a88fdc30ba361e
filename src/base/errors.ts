// Errors that are written for the user, as opposed to faults in the program.

/** A failure whose message tells a biologist what happened and what to do. It is shown without a stack trace. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A worker has died, and all that it held with it. A new one may do better. */
export class WorkerLost extends UserError {}

/** Goes by name, because an error that has crossed a worker boundary has lost its class. */
export function isUserError(error: unknown): error is UserError {
  return error instanceof Error && error.name === 'UserError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** "model.pdb, line 212: cause", or "model.pdb: cause" where there is no line to point at. */
export function fileError(fileName: string, cause: string, line?: number): UserError {
  return new UserError(`${fileName}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
}
