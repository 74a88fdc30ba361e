// Hands the keeper what has changed in the document since the last time.
import { indicesWhere } from '../../model/masks';
import { gatherPoints } from '../../math/vec3';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { OpenModel } from '../open-model';
import type { Run } from '../simulator';
import { captureSession, type Holder, type Present } from './capture';
import { encodeSession } from './encoding';
import type { KeeperLink } from './keeper';
import { calculableSamples } from './live-maps';
import { Writer } from './parts';

const START = 'Before the interrupted simulation';
const NO_RESIDUES = new Uint32Array(0);

export class Autosave {
  /** Its parts may be stored beside those of a workbench that came before, so their names must differ. */
  private readonly writer = new Writer(`${Math.random().toString(36).slice(2)}-`);
  /** The positions from which a running simulation's frames are told, where its start has other atoms. */
  private readonly bases = new WeakMap<PreparedModel, Float64Array>();
  private sent: { readonly root?: string; readonly names: ReadonlySet<string> } = { names: new Set() };

  constructor(
    private readonly holder: Holder,
    private readonly keeper: KeeperLink,
  ) {}

  send(): void {
    const { document, simulator } = this.holder;
    const run = simulator.current;
    // An edit has replaced the atoms, and the simulation has yet to follow. A state will come when it has.
    if (run && run.loop.simulation.construct.model !== run.model.content.prepared) return;
    const session = captureSession(this.holder, (model) => (model === run?.model ? this.running(run) : resting(model)));
    const { root, parts: all } = encodeSession(session, this.writer);
    if (root === this.sent.root) return;
    const calculable = calculableSamples(session);
    const parts = new Map([...all].filter(([, data]) => !calculable.has(data)));
    this.keeper.take({
      root,
      names: [...parts.keys()],
      fresh: new Map([...parts].filter(([name]) => !this.sent.names.has(name))),
      title: [...session.models, ...document.maps.map(({ map }) => map)].map(({ name }) => name).join(', '),
      unsaved: session.models.some(({ unsaved }) => unsaved),
    });
    this.sent = { root, names: new Set(parts.keys()) };
  }

  /** For a keeper that has nothing yet. */
  forgetSent(): void {
    this.sent = { names: new Set() };
  }

  /** The work goes on in the autosave that it came from, which has these samples already. */
  carryOn(id: string, samples: ReadonlyMap<Float32Array, string>): void {
    for (const [values, name] of samples) this.writer.named.set(values, name);
    this.keeper.carryOn(id);
    this.forgetSent();
  }

  /** Only the atoms that have moved are new each time. Undo's history is not kept, so the start becomes a checkpoint. */
  private running({ model, start, loop }: Run): Present {
    const { prepared } = model.content;
    const now = model.structure.positions;
    const base = start.prepared === prepared ? start.positions : (this.bases.get(prepared) ?? now.slice());
    this.bases.set(prepared, base);
    const atoms = indicesWhere(now.length / 3, (atom) => {
      const k = 3 * atom;
      return now[k] !== base[k] || now[k + 1] !== base[k + 1] || now[k + 2] !== base[k + 2];
    });
    const { settled, construct } = loop.simulation;
    let name = START;
    for (let k = 2; model.checkpoints.some((checkpoint) => checkpoint.name === name); k++) name = `${START} ${k}`;
    return {
      snapshot: { ...model.content, positions: base },
      frame: { atoms, positions: gatherPoints(now, atoms), warm: settled ? NO_RESIDUES : construct.region.mobile },
      checkpoints: [...model.checkpoints, { name, snapshot: start }],
      unsaved: model.hasUnsavedWork(),
    };
  }
}

function resting(model: OpenModel): Present {
  return { snapshot: model.snapshot(), checkpoints: model.checkpoints, unsaved: model.hasUnsavedWork() };
}
