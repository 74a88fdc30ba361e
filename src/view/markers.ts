// What is drawn over the molecule in lines of a constant width: the view's centre, the tug's arrow, and rings.
import { add, distance, scale, subtract, type Vec3 } from '../math/vec3';
import type { CameraRig } from './camera-rig';
import { Halo, type Capsules, type CapsuleStyle } from './capsules';

// In pixels.
const CENTRE_ARM = 6;
const ARROW_RADIUS = 2.5;
const BARB = 14;
const RING_LINE_RADIUS = 1.6;

const RING_SEGMENTS = 32;

function plain(colour: number, radius: number): CapsuleStyle {
  return { radius, startColour: colour, endColour: colour, halo: Halo.none };
}

export function addCentreMarker(capsules: Capsules, { centre, pixel }: CameraRig, colour: number): void {
  const arm = CENTRE_ARM * pixel;
  const arms: Vec3[] = [
    [arm, 0, 0],
    [0, arm, 0],
    [0, 0, arm],
  ];
  for (const offset of arms) capsules.add(subtract(centre, offset), add(centre, offset), plain(colour, 0));
}

export function addArrow(capsules: Capsules, rig: CameraRig, from: Vec3, to: Vec3, colour: number): void {
  const style = plain(colour, ARROW_RADIUS * rig.pixel);
  capsules.add(from, from, plain(colour, 2 * style.radius));
  capsules.add(from, to, style);
  const [tail, tip] = [rig.project(from), rig.project(to)];
  const length = distance([tail[0], tail[1], 0], [tip[0], tip[1], 0]);
  if (length < BARB) return;
  const [x, y] = scale(subtract(tail, tip), BARB / length);
  for (const side of [-0.55, 0.55]) capsules.add(to, rig.unproject(add(tip, [x - side * y, y + side * x, 0])), style);
}

/** A circle of `radius` Å that faces the eye. */
export function addRing(
  capsules: Capsules,
  rig: CameraRig,
  centre: Vec3,
  { radius, colour, dashed }: { radius: number; colour: number; dashed?: boolean },
): void {
  const [seen, pixels] = [rig.project(centre), radius / rig.pixel];
  const corner = (index: number): Vec3 => {
    const angle = (2 * Math.PI * index) / RING_SEGMENTS;
    // In the middle of the slab, where depth neither dims nor cuts it.
    return rig.unproject([seen[0] + pixels * Math.cos(angle), seen[1] + pixels * Math.sin(angle), 0]);
  };
  for (let index = 0; index < RING_SEGMENTS; index++) {
    if (!dashed || index % 4 < 2)
      capsules.add(corner(index), corner(index + 1), plain(colour, RING_LINE_RADIUS * rig.pixel));
  }
}
