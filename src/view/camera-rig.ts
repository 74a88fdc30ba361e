// Where the user is looking: an orthographic camera that turns about the view's centre.
import { OrthographicCamera, Quaternion, Vector3 } from 'three';
import { add, dot, scale, subtract, type Vec3 } from '../math/vec3';
import type { View } from '../workbench/events/session';

/** In CSS pixels from the view's top left corner. */
export type ScreenPoint = readonly [number, number];

interface Framing {
  readonly centre: Vec3;
  /** Å from the centre to the view's nearer edge. */
  readonly reach: number;
}

const MIN_REACH = 2;
const MAX_REACH = 2000;
const GLIDE_MILLISECONDS = 240;
const RADIANS_PER_PIXEL = 0.007;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

export class CameraRig {
  /** `manual` keeps React Three Fiber from setting its frustum. */
  readonly camera = Object.assign(new OrthographicCamera(), { manual: true });
  /** Where the view is, or where a glide will leave it. */
  goal: Framing = { centre: [0, 0, 0], reach: 20 };
  private shown = this.goal;
  private glide?: { readonly from: Framing; readonly start: number };
  /** The user's factor on the slab's usual depth. */
  private slabFactor = 1;
  private size: ScreenPoint = [1, 1];
  /** Right, up and towards the eye. */
  private axes: readonly Vec3[] = [];

  constructor(private readonly changed: () => void) {
    // Seen along an axis of its lattice, a mesh looks like graph paper.
    this.camera.rotation.set(-0.35, 0.45, 0);
    this.findAxes();
  }

  get centre(): Vec3 {
    return this.shown.centre;
  }

  get gliding(): boolean {
    return this.glide !== undefined;
  }

  /** Half the depth that is drawn, in Å. */
  get slab(): number {
    // A close-up shows little more than one layer of residues, and a view of a whole model shows all of it.
    const { reach } = this.shown;
    return this.slabFactor * reach * clamp(0.45 + reach / 45, 0.65, 1);
  }

  /** Å a CSS pixel. */
  get pixel(): number {
    return (2 * this.shown.reach) / Math.min(...this.size);
  }

  /** Å. Nothing further than this from the centre can be seen, however the view is turned. */
  get visibleRadius(): number {
    return Math.hypot(0.5 * this.pixel * Math.hypot(...this.size), this.slab);
  }

  /** As a session keeps it. */
  get pose(): View['camera'] {
    return { ...this.goal, rotation: this.camera.quaternion.toArray(), slabFactor: this.slabFactor };
  }

  set pose({ centre, reach, rotation, slabFactor }: View['camera']) {
    this.camera.quaternion.set(...rotation);
    this.slabFactor = slabFactor;
    this.findAxes();
    this.jumpTo({ centre, reach });
  }

  resize(width: number, height: number): void {
    this.size = [Math.max(1, width), Math.max(1, height)];
    this.changed();
  }

  /** As a drag of so many pixels does. */
  rotate(right: number, down: number): void {
    const axis = new Vector3(down, right, 0).normalize();
    const turn = new Quaternion().setFromAxisAngle(axis, -RADIANS_PER_PIXEL * Math.hypot(right, down));
    this.camera.quaternion.multiply(turn).normalize();
    this.findAxes();
    this.changed();
  }

  /** Turns by the shortest way until the unit vector `toEye` points out of the screen. */
  face(toEye: Vec3): void {
    const turn = new Quaternion().setFromUnitVectors(new Vector3(...this.axes[2]), new Vector3(...toEye));
    this.camera.quaternion.premultiply(turn).normalize();
    this.findAxes();
    this.changed();
  }

  /** Slides the scene by so many pixels. */
  pan(right: number, down: number): void {
    const shift = add(scale(this.axes[0], -right * this.pixel), scale(this.axes[1], down * this.pixel));
    this.jumpTo({ ...this.goal, centre: add(this.goal.centre, shift) });
  }

  /** Above 1 magnifies. */
  zoom(factor: number): void {
    this.jumpTo({ ...this.goal, reach: clamp(this.goal.reach / factor, MIN_REACH, MAX_REACH) });
  }

  scaleSlab(factor: number): void {
    this.slabFactor = clamp(this.slabFactor * factor, 0.05, 8);
    this.changed();
  }

  jumpTo(framing: Framing): void {
    this.goal = this.shown = framing;
    this.glide = undefined;
    this.changed();
  }

  glideTo(framing: Framing, now: number): void {
    this.glide = { from: this.shown, start: now };
    this.goal = framing;
    this.changed();
  }

  /** Moves any glide on to the time `now` (ms), and sets the camera to match. */
  advance(now: number): void {
    if (this.glide) {
      const { from, start } = this.glide;
      const eased = 1 - (1 - clamp((now - start) / GLIDE_MILLISECONDS, 0, 1)) ** 3;
      this.shown = {
        centre: add(from.centre, scale(subtract(this.goal.centre, from.centre), eased)),
        reach: from.reach * (this.goal.reach / from.reach) ** eased,
      };
      if (eased === 1) [this.shown, this.glide] = [this.goal, undefined];
    }
    const [right, top] = this.size.map((length) => 0.5 * length * this.pixel);
    Object.assign(this.camera, { left: -right, right, bottom: -top, top, near: -this.slab, far: this.slab });
    this.camera.position.set(...this.centre);
    this.camera.updateProjectionMatrix();
  }

  /** A point's place on the screen, followed by its distance in front of the centre in Å. */
  project(point: Vec3): Vec3 {
    const offset = subtract(point, this.centre);
    const { axes, pixel, size } = this;
    return [
      size[0] / 2 + dot(offset, axes[0]) / pixel,
      size[1] / 2 - dot(offset, axes[1]) / pixel,
      dot(offset, axes[2]),
    ];
  }

  /** The inverse of `project`. */
  unproject([x, y, depth]: Vec3): Vec3 {
    const lengths = [(x - this.size[0] / 2) * this.pixel, (this.size[1] / 2 - y) * this.pixel, depth];
    return this.axes.reduce((point, axis, k) => add(point, scale(axis, lengths[k])), this.centre);
  }

  private findAxes(): void {
    this.axes = [0, 1, 2].map((k) =>
      new Vector3().setComponent(k, 1).applyQuaternion(this.camera.quaternion).toArray(),
    );
  }
}
