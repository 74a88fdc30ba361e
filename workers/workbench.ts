// The workbench worker: it owns the document, so that the page only draws and takes input.
import { expose } from 'comlink';
import { UserError } from '../src/base/errors';
import type { PageApi, WorkbenchApi } from '../src/workbench/api';
import type { Host } from '../src/workbench/host';
import { Workbench } from '../src/workbench/workbench';
import { newPrecedence, setFavour } from './giving-way';
import { showLife } from './life';
import { transferModelsCompactly } from './model-transfer';
import { remoteEngines } from './remote-engines';
import { remoteKeeper } from './remote-keeper';
import { remoteService } from './remote-service';

void showLife();
transferModelsCompactly();

const precedence = newPrecedence();
const offered = new Map<string, File>();
const keeper = remoteKeeper();
let page: PageApi | undefined;

const host: Host = {
  findFile: async (name) => offered.get(name),
  // A blob crosses to the page without a copy on its thread.
  saveFile: async (name, bytes) => page?.download(name, new Blob([bytes as Uint8Array<ArrayBuffer>])),
  keeper,
  view: async () => page?.view(),
  async readAsset(path) {
    // This script is one folder below the page, both as built and as served in development.
    const reply = await fetch(new URL(`../${path}`, location.href)).catch(() => undefined);
    if (!reply?.ok) throw new UserError(`${path} could not be loaded. Check that Pliant is still being served.`);
    return reply.blob();
  },
  fetch: (input, init) => fetch(input, init),
  engines: remoteEngines(),
  startService: (name) => remoteService(name, precedence),
  favourSimulation: (favour) => setFavour(precedence, favour),
  interactive: true,
};

/** Events and replies travel on different channels. A reply waits for this, so that it never overtakes its state. */
let stateHeard: void | Promise<void>;

const workbench = new Workbench(host, (event) => {
  const heard = page?.listener(event);
  if (event.type === 'state') stateHeard = heard;
  return heard;
});

const api: WorkbenchApi = {
  connect(listener, download, view) {
    page = { listener, download, view };
    workbench.document.publish();
  },
  linkKeeper(port) {
    keeper.use(port);
    return workbench.followers.session.saveAfresh();
  },
  offerFiles(files) {
    const names: string[] = [];
    for (const file of files) {
      // Two files of one name can come together from different folders.
      const name = names.includes(file.name) ? `${names.length + 1}/${file.name}` : file.name;
      offered.set(name, file);
      names.push(name);
    }
    return names;
  },
  run: (line) => workbench.run(line).finally(() => stateHeard),
  execute: (name, args) => workbench.execute(name, args).finally(() => stateHeard),
  complete: (line) => workbench.complete(line),
  cancel: () => workbench.cancel(),
};

expose(api);
// While the user chooses a file. A failure will come again, and be reported, when a simulation starts.
host.engines.warmUp(workbench.document.settings.backend).catch(() => undefined);
