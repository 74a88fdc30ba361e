// Keeps what a session needs of the page's state, and autosaves shortly after any change.
import { messageOf } from '../../base/errors';
import type { Colouring } from '../events/comparison';
import type { View } from '../events/session';
import type { WorkbenchEvent } from '../protocol';
import type { Autosave } from '../session/autosave';
import type { Follower, Followers, Surroundings } from './index';

/** Milliseconds from a change to its autosave. */
const DELAY = 1500;
/** Milliseconds for which a simulation that has just started has the cores to itself. */
const FIRST_REST = 500;

export class SessionFollower implements Follower {
  /** As last seen in the page, or else as the open session had it. */
  view: View | undefined;
  /** By model id. */
  readonly colourings = new Map<number, Colouring>();
  private autosave: Promise<Autosave> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Atoms are moving with no simulation to say which are warm, as when an edit is minimised. A state follows. */
  private isCooling = false;
  private isReplacing = false;
  private hasFailed = false;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly followers: () => Followers,
  ) {}

  notice(event: WorkbenchEvent): void {
    this.followColourings(event);
    if (event.type !== 'state' && event.type !== 'positions') return;
    const { document, simulator } = this.surroundings;
    this.isCooling = event.type === 'positions' && !event.jump && !simulator.current;
    if (this.autosave || document.models.length + document.maps.length > 0) this.schedule();
  }

  async lookAtView(): Promise<View | undefined> {
    return (this.view = (await this.surroundings.host.view?.()) ?? this.view);
  }

  /** Unsaved work that `replace` takes the place of stays in the browser's storage, as undo's history does not. */
  async whileReplacing(replace: () => Promise<void>): Promise<void> {
    const { document, host } = this.surroundings;
    if (host.keeper && document.hasUnsavedWork()) {
      await this.save();
      host.keeper.setAside();
    }
    this.isReplacing = true;
    await replace().finally(() => (this.isReplacing = this.isCooling = false));
  }

  /** The document has been restored from this autosave, which had these samples by these names. */
  async carryOn(id: string, samples: ReadonlyMap<Float32Array, string>): Promise<void> {
    (await this.loaded())?.carryOn(id, samples);
    await this.save();
  }

  /** For a keeper that has taken the place of another. */
  async saveAfresh(): Promise<void> {
    if (!this.autosave) return;
    (await this.autosave).forgetSent();
    this.schedule();
  }

  /** Autosaves now. */
  async save(): Promise<void> {
    try {
      const [autosave] = await Promise.all([this.loaded(), this.lookAtView()]);
      if (!this.isCooling && !this.isReplacing) autosave?.send();
      this.hasFailed = false;
    } catch (error) {
      const text = `Your work is not being autosaved. Save it to keep it. ${messageOf(error)}`;
      if (!this.hasFailed) this.surroundings.document.say('warning', text);
      this.hasFailed = true;
    }
  }

  private loaded(): Promise<Autosave> | undefined {
    const { surroundings } = this;
    const { keeper } = surroundings.host;
    if (!keeper) return undefined;
    return (this.autosave ??= import('../session/autosave').then(
      ({ Autosave }) => new Autosave({ ...surroundings, followers: this.followers() }, keeper),
    ));
  }

  private schedule(delay = DELAY): void {
    const { host, simulator } = this.surroundings;
    if (!host.keeper) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (simulator.beganWithin(FIRST_REST)) this.schedule(FIRST_REST);
      else void this.save();
    }, delay);
  }

  private followColourings(event: WorkbenchEvent): void {
    const { colourings } = this;
    if (event.type === 'colouring' && event.colouring) colourings.set(event.id, event.colouring);
    else if (event.type === 'colouring' || event.type === 'model') colourings.delete(event.id);
    if (event.type !== 'positions' && event.type !== 'model') return;
    for (const [id, colouring] of colourings)
      if (!colouring.isStale && colouring.follows?.includes(event.id))
        colourings.set(id, { ...colouring, isStale: true });
  }
}
