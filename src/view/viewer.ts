// The 3D scene. It follows the workbench's events, and asks for a frame only when something has changed.
import { Scene } from 'three';
import { RemoteContours } from '../../workers/remote-contours';
import type { ContourRequest } from '../density/contour';
import { gatherPoints, type Vec3 } from '../math/vec3';
import { isMoving } from '../simulation/status';
import type { MapSummary, WorkbenchEvent, WorkbenchState } from '../workbench/protocol';
import { CameraRig, type ScreenPoint } from './camera-rig';
import { Capsules } from './capsules';
import type { Drift } from './drift';
import { DrawnModel, type HydrogenDisplay } from './drawn-model';
import { MapView } from './map-view';
import { addArrow, addCentreMarker } from './markers';
import { Materials } from './materials';
import { ModelView, SPOTLIGHT_RADIUS } from './model-view';
import { Pen, type Overlay } from './overlay';
import { mapColours, PALETTES, type Theme } from './palette';
import { isBetterHit, pickCapsule, type Hit } from './pick';
import type { Look } from './sticks';

export interface PickedAtom {
  readonly model: DrawnModel;
  readonly atom: number;
}

type Pull = Extract<WorkbenchEvent, { type: 'tug' }>['pull'];

/** Å around the selected atoms. */
const MASK_RADIUS = 3;
/** Å from the centre to the view's edge, for a look at one residue. */
const CLOSE_UP = 9;
/** Milliseconds for which a new simulation's first positions are awaited, before it is drawn without them. */
const FIRST_POSITIONS = 300;

export class Viewer {
  readonly scene = new Scene();
  readonly rig = new CameraRig(() => (this.endHold(), this.changed()));
  readonly materials = new Materials();
  readonly markers = new Capsules(this.materials.overlay);
  /** Set by whatever draws the scene. */
  onChange?: () => void;
  /** Told, in words for the user, when something cannot be drawn. */
  onFault?: (text: string) => void;
  /** Set by a painter whose frames are costly, to spare those that would look the same. */
  drift?: Drift;
  takePicture?: () => Promise<Blob>;
  /** The tug, while there is one. */
  pull: Pull;
  /** Whether atoms are on the move, so that another frame will soon follow. */
  animated = false;
  /** Whether a command is at work, with the user waiting. */
  private working = false;
  /** Whether anything has changed since a frame was last readied. */
  stale = true;
  /** How many changes of position have come, have been readied for drawing, and have reached the screen. */
  readonly moves = { received: 0, readied: 0, shown: 0 };
  private readonly models = new Map<number, ModelView>();
  private readonly maps = new Map<number, MapView>();
  private readonly pen = new Pen(this.materials);
  private readonly overlays: Overlay[] = [];
  private readonly contourWorker = new RemoteContours((text) => this.onFault?.(text));
  private look: Look = { palette: PALETTES.dark, hydrogens: 'polar' };
  private state?: WorkbenchState;
  private backdropStale = true;
  /** Whether a frame has been readied that is not yet on the screen. */
  private showing = false;
  private waitingForFrame: (() => void)[] = [];
  private hold?: number;

  constructor() {
    this.markers.mesh.renderOrder = 1;
    this.scene.add(this.markers.mesh, this.pen.sticks.mesh, this.pen.inFront.mesh, this.pen.facets.mesh);
    document.addEventListener('visibilitychange', () => this.frameDrawn());
  }

  /** Whether the picture shows all that is known. */
  get settled(): boolean {
    return !this.stale && !this.showing && !this.unfinished;
  }

  /** Whether new positions are about to come, which a costly frame would only delay. */
  get awaitsPositions(): boolean {
    return this.hold !== undefined;
  }

  /** Whether the camera is on its way, or a contour is being made. */
  get unfinished(): boolean {
    return this.rig.gliding || [...this.maps.values()].some((map) => map.busy);
  }

  /** Whether the cores have nothing better to do than a fine picture of it. */
  get atLeisure(): boolean {
    return !this.animated && !this.working && this.models.size + this.maps.size > 0;
  }

  model(id: number | undefined): DrawnModel | undefined {
    return id === undefined ? undefined : this.models.get(id)?.model;
  }

  /** Call `moved` whenever it has something new to draw. */
  addOverlay(overlay: Overlay): void {
    this.overlays.push(overlay);
  }

  setLook(theme: Theme, hydrogens: HydrogenDisplay): void {
    this.look = { palette: PALETTES[theme], hydrogens };
    this.materials.setPalette(this.look.palette);
    for (const view of this.models.values()) view.restyle();
    this.changed();
  }

  handle(event: WorkbenchEvent): void {
    switch (event.type) {
      case 'state':
        return this.setState(event.state);
      case 'model':
        return this.add(
          this.models,
          event.id,
          () => new ModelView(new DrawnModel(event.id, event.model), this.materials.capsule),
        );
      case 'map':
        if (this.maps.has(event.id)) return this.maps.get(event.id)?.setGrid(event.grid);
        return this.add(
          this.maps,
          event.id,
          () => new MapView(event.id, event.grid, this.contourWorker, this.materials, () => this.changed()),
        );
      case 'positions':
        this.models.get(event.id)?.move(event.atoms, event.positions);
        this.moves.received++;
        this.endHold();
        if (
          this.animated &&
          !event.jump &&
          !this.pull &&
          this.drift?.shows(event.positions, this.rig.pixel, performance.now()) === false
        )
          return;
        return this.moved();
      case 'selection':
        return this.restyle(event.id, (model) => model.select(event.atoms));
      case 'region':
        this.endHold();
        if (event.mobile.length > 0) this.hold = window.setTimeout(() => this.endHold(), FIRST_POSITIONS);
        this.restyle(event.id, (model) => model.setRegion(event.mobile, event.fixed));
        // Built in a task of its own, which keeps this one and the simulation's first frame short.
        return void setTimeout(() => this.models.get(event.id)?.update(this.rig, this.look) && this.changed());
      case 'simulation':
        this.animated = isMoving(event.status?.phase);
        if (!this.animated && this.moves.readied < this.moves.received) this.moved();
        return this.markTrouble(event.status?.trouble?.atoms ?? []);
      case 'progress':
        return void (this.working = event.work !== undefined);
      case 'tug':
        this.pull = event.pull;
        return this.moved();
      case 'focus':
        return this.lookAt(event.centre, Math.max(CLOSE_UP, 1.05 * event.radius));
    }
  }

  /** Settles once the next frame is drawn, or at once if none is coming. */
  nextFrame(): Promise<void> {
    if (!this.onChange || !this.stale || document.hidden) return Promise.resolve();
    return new Promise((resolve) => this.waitingForFrame.push(resolve));
  }

  /** Keeps the zoom, unless that is too far out to make out a residue. */
  centreOn(point: Vec3): void {
    const { reach } = this.rig.goal;
    this.lookAt(point, reach > 1.5 * SPOTLIGHT_RADIUS ? CLOSE_UP : reach);
  }

  pick(point: ScreenPoint, accept: (picked: PickedAtom) => boolean = () => true): PickedAtom | undefined {
    let best: (Hit & PickedAtom) | undefined;
    for (const { model, group, sticks, tube } of this.models.values()) {
      for (const capsules of group.visible ? [sticks, tube] : []) {
        const hit = pickCapsule(capsules, this.rig, point, (atom) => accept({ model, atom }));
        if (hit && isBetterHit(hit, best)) best = { ...hit, model };
      }
    }
    return best;
  }

  /** Readies the scene to be drawn at the time `now` (ms). */
  prepareFrame(now: number): { backdropChanged: boolean } {
    const { rig, look, markers, pull } = this;
    let backdropChanged = this.backdropStale;
    this.stale = this.backdropStale = false;
    this.showing = true;
    this.moves.readied = this.moves.received;
    rig.advance(now);
    this.materials.uniforms.slab.value = rig.slab;
    this.materials.uniforms.pixel.value = rig.pixel;
    for (const view of this.models.values()) if (view.group.visible && view.update(rig, look)) backdropChanged = true;
    const maps = this.state?.maps ?? [];
    for (const map of maps.filter(({ visible }) => visible)) {
      const view = this.maps.get(map.id);
      view?.setColours(mapColours(look.palette, map, maps));
      void view?.request(this.contourRequest(map));
    }
    const shown = (id: number): DrawnModel | undefined =>
      this.models.get(id)?.group.visible ? this.model(id) : undefined;
    this.pen.rebuild(() => this.overlays.forEach((overlay) => overlay(this.pen, { rig, look, model: shown })));
    markers.rebuild(() => {
      if (this.models.size + this.maps.size > 0) addCentreMarker(markers, rig, look.palette.centre);
      const gripped = pull && this.model(pull.id)?.position(pull.atom);
      if (gripped) addArrow(markers, rig, gripped, pull.target, look.palette.tug);
    });
    if (rig.gliding) this.changed();
    return { backdropChanged };
  }

  /** The readied frame has gone to the graphics device, so new positions may come. */
  frameDrawn(): void {
    for (const resolve of this.waitingForFrame.splice(0)) resolve();
  }

  frameShown(): void {
    this.showing = false;
    this.moves.shown = this.moves.readied;
  }

  /** Has everything drawn again. */
  changed(): void {
    this.backdropStale = true;
    this.moved();
  }

  /** Has atoms and overlays drawn again, which costs less. */
  moved(): void {
    this.stale = true;
    this.onChange?.();
  }

  /** `reach` is in Å, from the centre to the view's nearer edge. */
  lookAt(centre: Vec3, reach: number): void {
    const isFar = Math.hypot(...this.rig.goal.centre.map((value, k) => value - centre[k])) > 4 * this.rig.visibleRadius;
    if (isFar || matchMedia('(prefers-reduced-motion: reduce)').matches) this.rig.jumpTo({ centre, reach });
    else this.rig.glideTo({ centre, reach }, performance.now());
  }

  private endHold(): void {
    if (this.hold === undefined) return;
    clearTimeout(this.hold);
    this.hold = undefined;
    this.moved();
  }

  private add<View extends ModelView | MapView>(views: Map<number, View>, id: number, create: () => View): void {
    const old = views.get(id);
    old?.dispose();
    const view = create();
    view.group.visible = old?.group.visible ?? true;
    views.set(id, view);
    this.scene.add(view.group);
    this.changed();
  }

  private setState(state: WorkbenchState): void {
    const follow = (views: Map<number, ModelView | MapView>, listed: WorkbenchState['models' | 'maps']): void => {
      for (const [id, view] of views) {
        const summary = listed.find((one) => one.id === id);
        view.group.visible = summary?.visible ?? false;
        if (summary) continue;
        view.dispose();
        views.delete(id);
      }
    };
    follow(this.models, state.models);
    follow(this.maps, state.maps);
    // A tug sends a state with every move of the pointer, and none of those changes the picture.
    const shown = (one?: WorkbenchState): string => JSON.stringify([one?.models, one?.maps]);
    if (shown(state) !== shown(this.state)) this.changed();
    this.state = state;
  }

  offerPictures(take: () => Promise<Blob>): () => void {
    this.takePicture = take;
    return () => (this.takePicture = undefined);
  }

  /** Changes how a model is drawn. */
  restyle(id: number, change: (model: DrawnModel) => void): void {
    const view = this.models.get(id);
    if (!view) return;
    change(view.model);
    view.restyle();
    this.changed();
  }

  private markTrouble(atoms: readonly number[]): void {
    for (const [id, { model }] of this.models) {
      const own = model.mobile.length > 0 ? atoms : [];
      if (own.length !== model.trouble.size || !own.every((atom) => model.trouble.has(atom))) {
        this.restyle(id, () => (model.trouble = new Set(own)));
      }
    }
  }

  private contourRequest({ kind, level, style, extent }: MapSummary): ContourRequest {
    const levels = kind === 'difference' ? [Math.abs(level), -Math.abs(level)] : [level];
    const mask = extent === 'selection' ? this.maskPoints() : undefined;
    return { levels, style, around: mask ?? this.rig.goal.centre, radius: mask ? MASK_RADIUS : this.spotlight() };
  }

  /** Å. With no atoms to keep clear, the density fills the view. It grows in steps, to spare the contouring. */
  private spotlight(): number {
    const showsAtoms = this.models.size > 0 && ![...this.models.values()].some(({ model }) => model.beads);
    const steps = showsAtoms ? 0 : Math.round(2 * Math.log2(this.rig.goal.reach / SPOTLIGHT_RADIUS));
    return SPOTLIGHT_RADIUS * Math.SQRT2 ** Math.max(0, steps);
  }

  /** The selected atoms' positions, or else the mobile ones'. */
  private maskPoints(): Float64Array | undefined {
    const models = [...this.models.values()].map((view) => view.model);
    const which = models.some((model) => model.selection.length > 0) ? 'selection' : 'mobile';
    const parts = models.map((model) => gatherPoints(model.positions, model[which]));
    const points = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
    parts.reduce((offset, part) => (points.set(part, offset), offset + part.length), 0);
    return points.length > 0 ? points : undefined;
  }
}
