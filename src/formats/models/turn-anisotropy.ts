// Turns displacement ellipsoids with their atoms, since they are given in the frame of the coordinates.
import { groupBy } from '../../base/group-by';
import { compose, invert, pullBackGradient, scaling, type Affine } from '../../math/affine';
import { superpose } from '../../math/superpose';
import { dot, type Vec3 } from '../../math/vec3';
import { RADIANS_PER_DEGREE } from '../../base/units';
import { localTurns } from './local-turns';
import { hasMoved, type SavedSite } from './saved-sites';

/** A smaller turn is what refinement does by chance, and the ellipsoids are left as they were. */
const LEAST_TURN = 1 * RADIANS_PER_DEGREE;
/** A group that has changed its shape has a turn of its own only if that is this far from its chain's. */
const LEAST_OWN_TURN = 15 * RADIANS_PER_DEGREE;
/** Fewer atoms do not fix a rotation, so their chain turns with the whole model. */
const LEAST_ATOMS = 10;

function bestRotation(sites: readonly SavedSite[]): Affine {
  const known = sites.filter((site) => site.original);
  return superpose(
    known.flatMap((site) => site.original?.position ?? []),
    known.flatMap((site) => site.position),
  );
}

/** R·U·Rᵀ */
export function turned([xx, yy, zz, xy, xz, yz]: readonly number[], rotation: Affine): number[] {
  const times = (v: Vec3): Vec3 => [dot([xx, xy, xz], v), dot([xy, yy, yz], v), dot([xz, yz, zz], v)];
  const row = (i: number): Vec3 => pullBackGradient(rotation, [Number(i === 0), Number(i === 1), Number(i === 2)]);
  const entry = (i: number, j: number): number => dot(row(i), times(row(j)));
  return [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2)];
}

function exceeds({ axes }: Affine, radians: number): boolean {
  return (axes[0][0] + axes[1][1] + axes[2][2] - 1) / 2 < Math.cos(radians);
}

export function withTurnedAnisotropy(sites: SavedSite[]): SavedSite[] {
  if (!sites.some((site) => site.anisotropy && hasMoved(site))) return sites;
  const whole = bestRotation(sites);
  const rotations = new Map<string, Affine>();
  for (const [chain, members] of groupBy(sites, (site) => site.chain)) {
    const rotation = members.filter((site) => site.original).length < LEAST_ATOMS ? whole : bestRotation(members);
    if (exceeds(rotation, LEAST_TURN)) rotations.set(chain, rotation);
  }
  const turnOf = localTurns(sites);
  return sites.map((site) => {
    if (!site.anisotropy || !hasMoved(site)) return site;
    const [ofChain, own] = [rotations.get(site.chain), turnOf(site)];
    const isOwn = own && (own.isRigid || exceeds(compose(own.rotation, invert(ofChain ?? scaling(1))), LEAST_OWN_TURN));
    const rotation = isOwn ? own.rotation : ofChain;
    return rotation ? { ...site, anisotropy: turned(site.anisotropy, rotation) } : site;
  });
}
