// The entry of the library. library.d.ts says what it offers.
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Workbench, WorkbenchOptions } from './library';
import { scriptWorkbench } from './script-workbench';

export function createWorkbench(options: WorkbenchOptions = {}): Workbench {
  return scriptWorkbench(join(dirname(fileURLToPath(import.meta.url)), '..', 'page'), options);
}
