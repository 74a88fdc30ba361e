// Waiting.

/** With no time, it only lets other tasks have a turn. */
export const sleep = (milliseconds = 0): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));
