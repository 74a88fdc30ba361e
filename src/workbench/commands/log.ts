// The command that saves what has been done as a script.
import { command } from './command';
import { word } from './parameters';

export const LOG_COMMANDS = {
  'log save': command({
    summary: 'Saves all that has been done, by command, button, key or mouse, as a script that `pliant run` replays.',
    positional: { file: word('FILE') },
    async run({ host, log }, { file }) {
      await host.saveFile(file, new TextEncoder().encode(log.script()));
      return `Saved the log as ${file}, a script for pliant run.`;
    },
  }),
};
