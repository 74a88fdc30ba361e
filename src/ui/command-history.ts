// The commands that were typed. The browser remembers them, for all of Pliant's tabs together.
const KEY = 'pliant-commands';
const MAX_COMMANDS = 200;

/** Stands in where storage is full or forbidden. */
let unstored: readonly string[] | undefined;

/** Oldest first. */
export function typedCommands(): readonly string[] {
  if (unstored) return unstored;
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(KEY) ?? '[]');
    return Array.isArray(stored) ? stored.filter((line) => typeof line === 'string') : [];
  } catch {
    return [];
  }
}

export function rememberCommand(line: string): void {
  const lines = [...typedCommands().filter((other) => other !== line), line].slice(-MAX_COMMANDS);
  try {
    localStorage.setItem(KEY, JSON.stringify(lines));
    unstored = undefined;
  } catch {
    unstored = lines;
  }
}
