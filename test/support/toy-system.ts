// Small made-up systems that have every kind of term, and need no chemistry.
import type { MapSamples, Solvent, System } from '../../src/engine/system';
import { FORCE_FIELD_TERMS, NO_TERMS, TermTableBuilder } from '../../src/engine/terms';
import { angle, dihedral } from '../../src/math/geometry';
import { Random } from '../../src/math/random';
import { add, cross, distance, normalize, pointAt, scale, subtract, type Vec3 } from '../../src/math/vec3';

const KINDS = {
  C: { mass: 12, sigma: 0.34, epsilon: 0.4, radius: 0.17, screen: 1.06, born: [0.73, 0.51, 0.21] },
  N: { mass: 14, sigma: 0.325, epsilon: 0.7, radius: 0.155, screen: 1.43, born: [0.5, 0.32, 0.19] },
  O: { mass: 16, sigma: 0.315, epsilon: 0.64, radius: 0.15, screen: 1.06, born: [0.87, 0.88, 0.39] },
  H: { mass: 1, sigma: 0.2, epsilon: 0.06, radius: 0.12, screen: 1.43, born: [0.79, 0.8, 0.44] },
};
const RADII = [0.12, 0.15, 0.155, 0.17];

export interface ToyOptions {
  /** Molecules along each edge of a cube. Chains of six heavy atoms alternate with waters. */
  edge?: number;
  cutoff?: number;
  solvent?: 'gbn2' | 'obc2' | 'none';
  rigid?: boolean;
  /** Decides from a molecule's number whether it is fixed. */
  fixed?: (molecule: number) => boolean;
  origin?: Vec3;
}

export function toySystem(options: ToyOptions = {}): System {
  const { edge = 2, cutoff = Infinity, solvent = 'gbn2', rigid = false, fixed = () => false } = options;
  const random = new Random(7);
  const direction = () => normalize([random.normal(), random.normal(), random.normal()]);
  const atoms = [];
  const bonds = [];
  const constraints = [];
  const tables = Object.fromEntries(Object.keys(FORCE_FIELD_TERMS).map((kind) => [kind, new TermTableBuilder(kind)]));

  for (let molecule = 0; molecule < edge ** 3; molecule++) {
    const cell = [molecule % edge, Math.floor(molecule / edge) % edge, Math.floor(molecule / edge ** 2)];
    const centre = add(options.origin ?? [0, 0, 0], [0.95 * cell[0], 0.58 * cell[1], 0.58 * cell[2]]);
    const along = normalize(add([1, 0, 0], scale(direction(), 0.15)));
    const across = normalize(cross(along, direction()));
    const up = cross(along, across);
    const place = (kind, [x, y, z], charge, parent = -1) => {
      const offset = add(add(scale(along, x), scale(across, y)), add(scale(up, z), scale(direction(), 0.004)));
      const index = atoms.push({ ...KINDS[kind], at: add(centre, offset), charge, fixed: fixed(molecule) }) - 1;
      if (parent >= 0) bonds.push([parent, index]);
      if (kind === 'H') constraints.push([parent, index]);
      return index;
    };
    if ((cell[0] + cell[1] + cell[2]) % 2) {
      const oxygen = place('O', [0, 0, 0], -0.83);
      constraints.push([place('H', [0.076, 0.059, 0], 0.415, oxygen), place('H', [-0.076, 0.059, 0], 0.415, oxygen)]);
      continue;
    }
    const chain = [];
    [3, 2, 1, 2, 2, 0].forEach((hydrogens, k) => {
      const [x, side] = [0.125 * (k - 2.5), k % 2 ? 1 : -1];
      const kind = ['C', 'C', 'N', 'C', 'C', 'O'][hydrogens ? k : 5];
      chain.push(place(kind, [x, 0.044 * side, 0.012 * (k % 3)], k === 2 ? 0.3 : -0.2, chain.at(-1)));
      const sites = [
        [x, 0.107 * side, 0.089],
        [x, 0.107 * side, -0.089],
        [x - 0.089, -0.019 * side, 0],
      ];
      for (const site of sites.slice(0, hydrogens)) place('H', site, 0.1, chain[k]);
    });
    tables.cmap.add(chain.slice(0, 5), { surface: molecule % 2 });
  }

  const neighbours = atoms.map(() => []);
  const rest = (i, j) => Math.round(100 * distance(atoms[i].at, atoms[j].at)) / 100;
  const exclusions = [];
  for (const [i, j] of bonds) {
    neighbours[i].push(j);
    neighbours[j].push(i);
    exclusions.push(i, j);
    tables.bond.add([i, j], { length: rest(i, j), stiffness: 250_000 });
  }
  neighbours.forEach((around, j) => {
    for (const i of around) {
      for (const k of around.filter((other) => other > i)) {
        const now = angle(atoms[i].at, atoms[j].at, atoms[k].at);
        tables.angle.add([i, j, k], { angle: now + 0.05 * random.normal(), stiffness: 400 });
        exclusions.push(i, k);
      }
    }
  });
  for (const [j, k] of bonds) {
    for (const i of neighbours[j].filter((other) => other !== k)) {
      for (const l of neighbours[k].filter((other) => other !== j)) {
        // Two rows on the same particles, as Amber has.
        for (const periodicity of [1 + ((i + l) % 3), 4 + (l % 3)]) {
          tables.torsion.add([i, j, k, l], { periodicity, phase: [0, Math.PI, 0.7][i % 3], barrier: 2 / periodicity });
        }
        tables.scaledPair.add([i, l], {
          chargeProduct: (atoms[i].charge * atoms[l].charge) / 1.2,
          sigma: (atoms[i].sigma + atoms[l].sigma) / 2,
          epsilon: Math.sqrt(atoms[i].epsilon * atoms[l].epsilon) / 2,
        });
        exclusions.push(l, i);
      }
    }
  }

  const column = (key) => Float64Array.from(atoms, (atom) => atom[key]);
  const held = constraints.filter(([i]) => rigid && !atoms[i].fixed);
  return {
    particles: {
      count: atoms.length,
      mass: column('mass'),
      charge: column('charge'),
      sigma: column('sigma'),
      epsilon: column('epsilon'),
      fixed: Uint8Array.from(column('fixed')),
    },
    positions: Float64Array.from(atoms.flatMap((atom) => atom.at)),
    terms: Object.fromEntries(Object.entries(tables).map(([kind, table]) => [kind, table.finish()])),
    cmapSurfaces: [waveSurface(12, 3), waveSurface(24, -2)],
    exclusions: Uint32Array.from(exclusions),
    constraints: { particles: Uint32Array.from(held.flat()), length: Float64Array.from(held, ([i, j]) => rest(i, j)) },
    cutoff,
    solvent: solvent === 'none' ? undefined : toySolvent(atoms, solvent === 'gbn2'),
  };
}

function toySolvent(atoms, withNeck): Solvent {
  const radiusOffset = withNeck ? 0.0195141 : 0.009;
  const column = (value) => Float64Array.from(atoms, value);
  const pairs = RADII.flatMap((own) => RADII.map((other) => [own, other]));
  const neck = {
    classCount: RADII.length,
    classOf: Uint8Array.from(atoms, (atom) => RADII.indexOf(atom.radius)),
    peakDistance: Float64Array.from(pairs, ([own, other]) => 1.15 * own + 0.9 * other + 0.02),
    peakHeight: Float64Array.from(pairs, ([own, other]) => (0.02 * other) / own ** 2),
  };
  return {
    radius: column((atom) => atom.radius),
    radiusOffset,
    screeningRadius: column((atom) => (withNeck ? atom.screen : 0.8) * (atom.radius - radiusOffset)),
    alpha: column((atom) => (withNeck ? atom.born[0] : 1)),
    beta: column((atom) => (withNeck ? atom.born[1] : 0.8)),
    gamma: column((atom) => (withNeck ? atom.born[2] : 4.85)),
    neck: withNeck ? neck : undefined,
    soluteDielectric: withNeck ? 1 : 2,
    solventDielectric: 78.5,
    kappa: withNeck ? 3 : 0,
  };
}

/** height·sin φ·cos ψ as a product of cubic Hermite pieces. */
function waveSurface(size, height) {
  const width = (2 * Math.PI) / size;
  const piece = (interval, shift) => {
    const [p0, p1] = [interval, interval + 1].map((k) => Math.sin(k * width + shift));
    const [m0, m1] = [interval, interval + 1].map((k) => width * Math.cos(k * width + shift));
    return [p0, m0, 3 * (p1 - p0) - 2 * m0 - m1, 2 * (p0 - p1) + m0 + m1];
  };
  const coefficients = Float64Array.from({ length: 16 * size * size }, (_, k) => {
    const patch = k >> 4;
    return height * piece(patch % size, 0)[(k >> 2) & 3] * piece(Math.floor(patch / size), Math.PI / 2)[k & 3];
  });
  return { size, coefficients };
}

/** The same particles with no interaction at all, apart from the terms given. */
export function withOnly(system: System, terms = {}): System {
  const zeros = new Float64Array(system.particles.count);
  const none = Object.fromEntries(Object.keys(FORCE_FIELD_TERMS).map((kind) => [kind, NO_TERMS]));
  const particles = { ...system.particles, charge: zeros, epsilon: zeros };
  return { ...system, particles, terms: { ...none, ...terms }, solvent: undefined };
}

/** Free particles of mass 12 at the given points. */
export function looseParticles(points: Vec3[], columns = {}): System {
  const filled = (value) => new Float64Array(points.length).fill(value);
  const bare = withOnly(toySystem({ edge: 0 }));
  const plain = { mass: filled(12), charge: filled(0), sigma: filled(0.3), epsilon: filled(0) };
  const particles = { count: points.length, ...plain, fixed: new Uint8Array(points.length), ...columns };
  return { ...bare, particles, positions: Float64Array.from(points.flat()) };
}

/** Four points whose torsion is `phi`. */
export const twisted = (phi) => [
  [0.15, 0, 0],
  [0, 0, 0],
  [0, 0, 0.15],
  [0.15 * Math.cos(phi), 0.15 * Math.sin(phi), 0.15],
];

/** `density` (a function of nm) on a skewed lattice that covers about −0.6 to 2 nm around `origin`. */
export function toyMap(density: (point: Vec3) => number, origin: Vec3 = [0, 0, 0]): MapSamples {
  const size: Vec3 = [40, 30, 28];
  const values = Float32Array.from({ length: size[0] * size[1] * size[2] }, (_, k) => {
    const [i, j, l] = [k % size[0], Math.floor(k / size[0]) % size[1], Math.floor(k / size[0] / size[1])];
    const y = (j - 8) / 10;
    return density([(i - 12 - 2 * y) / 10, y, (l - 8) / 10]);
  });
  const shift: Vec3 = [10 * origin[0] + 2 * origin[1], 10 * origin[1], 10 * origin[2]];
  const axes = [
    [10, 0, 0],
    [2, 10, 0],
    [0, 0, 10],
  ] as const;
  return { values, size, toGrid: { axes, origin: subtract([12, 8, 8], shift) } };
}

export const ripples = ([x, y, z]: Vec3) => Math.sin(5 * x + 1) * Math.cos(4 * y) + Math.sin(6 * z - x);

/** Every kind of tabulated restraint, with rows in each of its regions. */
export function toyRestraints({ positions, terms }: System, cutoff = 0.5) {
  const tug = new TermTableBuilder('tug');
  [0.05, 0.1, 0.6].forEach((reach, k) => {
    const [x, y, z] = positions.subarray(12 * k);
    tug.add([4 * k], { x: x + 0.1 * reach, y: y + reach, z: z - 0.2 * reach, stiffness: 500, maxForce: 100 });
  });
  const flatBottomTorsion = new TermTableBuilder('flatBottomTorsion');
  for (let row = 0; row < 40; row += 4) {
    const particles = [...terms.torsion.particles.subarray(4 * row, 4 * row + 4)];
    flatBottomTorsion.add(particles, { target: 0.15 * row - 3, cutoff, stiffness: 10 });
  }
  const topOutDistance = new TermTableBuilder('topOutDistance');
  const adaptiveDistance = new TermTableBuilder('adaptiveDistance');
  const adaptiveTorsion = new TermTableBuilder('adaptiveTorsion');
  [-Infinity, -50, -2, -1e-5, 0, 1, 1.9999, 2, 2.5].forEach((alpha, k) => {
    const pair = [k, 30 + 2 * k];
    const target = distance(pointAt(positions, pair[0]), pointAt(positions, pair[1])) + 0.06 * (k - 4.4);
    topOutDistance.add(pair, { target, stiffness: 300, maxForce: 40 });
    adaptiveDistance.add(pair, { target, tolerance: 0.01, width: 0.15, strength: 5, alpha });
    const quartet = [...terms.torsion.particles.subarray(16 * k, 16 * k + 4)];
    const phi = dihedral(...quartet.map((particle) => pointAt(positions, particle)));
    adaptiveTorsion.add(quartet, { target: phi + 2 / (1 + k), kappa: k ** 2, stiffness: 8 });
  });
  const tables = { tug, pin: tug, topOutDistance, adaptiveDistance, adaptiveTorsion, flatBottomTorsion };
  return Object.fromEntries(Object.entries(tables).map(([kind, table]) => [kind, table.finish()]));
}
