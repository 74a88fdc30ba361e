// Completes the heavy atoms of standard residues.
import { counted } from '../../base/words';
import { add, distance, scale, subtract, type Vec3 } from '../../math/vec3';
import { CARBON, NITROGEN, OXYGEN, PHOSPHORUS } from '../../model/elements';
import type { Family } from '../force-field/family';
import type { Message } from '../notes';
import { tracePeptides } from './backbone-trace';
import { BOND_ANGLE, freeDirections, onCone, unit } from './directions';
import type { Draft, Site } from './draft';
import { growResidue, type Obstacle, type Places } from './grow-residue';
import { backboneOf, bondBackbones } from './polymer';
import { bondByTemplate } from './sites';

/** Å */
const LONGEST_BOND = 2.1;
const CROWDED = 3.2;
const CARBONYL_BOND = 1.24;
const PHOSPHATE_BOND = 1.48;
/** Å from a residue's atoms to the furthest that it can grow, and to atoms whose own growth can meet it. */
const REACH = { own: 10, mutual: 14 };

/** Oxygens on link atoms, whose places follow from the link. */
const LINK_OXYGENS = new Map(Object.entries({ O: 'C', OP1: 'P', OP2: 'P' }));
const ACYL_ENDS = new Map(Object.entries({ OD1: 'CG', OD2: 'CG', ND2: 'CG', OE1: 'CD', OE2: 'CD', NE2: 'CD' }));
const PHOSPHATE = ['P', 'OP1', 'OP2', 'OP3'];

const BUILT: Message = {
  level: 'info',
  text: (amount, residues) => `Built ${counted(amount, 'missing heavy atom')} in ${residues}.`,
};
const TRACED: Message = {
  level: 'warning',
  text: (amount) =>
    `The backbone of ${counted(amount, 'peptide bond')} is a guess from Cα positions. Refine it against a map.`,
};

function adopt(site: Site, name: string, atom: number): void {
  site.heavy.push(atom);
  site.named.set(name, atom);
}

function addHeavy(draft: Draft, site: Site, name: string, element: number, parent: number, position: Vec3): number {
  const atom = draft.add(name, element, parent, position);
  adopt(site, name, atom);
  draft.notes.add(BUILT, site.index);
  return atom;
}

/** Whether a link has taken the place of this atom of a side chain's acid or amide, as in an isopeptide bond. */
function isDisplaced(draft: Draft, site: Site, name: string): boolean {
  const carbon = site.named.get(ACYL_ENDS.get(name) ?? '');
  return (
    carbon !== undefined && draft.isLinked(carbon) && (name.endsWith('2') || draft.heavyNeighbours(carbon).length > 2)
  );
}

/** A phosphate that is wholly missing at the start of a chain, or after a break, stays missing. */
function missingNames(draft: Draft, site: Site, { usual }: Family): string[] {
  const missing: string[] = [];
  for (const name of usual.heavy.keys())
    if (!site.named.has(name) && !isDisplaced(draft, site, name)) missing.push(name);
  if (missing.length === 0 || site.previous || PHOSPHATE.some((name) => site.named.has(name))) return missing;
  return missing.filter((name) => !PHOSPHATE.includes(name));
}

function reclaimHeavy(draft: Draft, site: Site, family: Family): void {
  const missing = missingNames(draft, site, family);
  // The map is read as it grows, so each reclaimed atom vouches for its own neighbours.
  for (const [parentName, parent] of missing.length > 0 ? site.named : []) {
    for (const name of family.usual.heavy.get(parentName)?.neighbours ?? []) {
      const atom =
        missing.includes(name) && !site.named.has(name) ? draft.reclaim(name, parent, LONGEST_BOND) : undefined;
      if (atom === undefined) continue;
      adopt(site, name, atom);
      draft.notes.add(BUILT, site.index);
    }
  }
}

function lacksPeptide(site: Site | undefined): site is Site & { next: Site } {
  if (!site?.next || site.kind !== 'protein') return false;
  return !site.named.has('C') && !site.next.named.has('N') && site.named.has('CA') && site.next.named.has('CA');
}

function traceFrom(draft: Draft, start: Site): void {
  const run = [start];
  for (let site = start; lacksPeptide(site); site = site.next) run.push(site.next);
  const alphas = run.map((site) => site.named.get('CA') ?? site.heavy[0]);
  const peptides = tracePeptides(
    alphas.map((atom) => draft.at(atom)),
    run.map((site) => site.name === 'GLY'),
  );
  peptides.forEach(({ c, o, n }, at) => {
    addHeavy(draft, run[at], 'C', CARBON, alphas[at], c);
    if (!run[at].named.has('O')) addHeavy(draft, run[at], 'O', OXYGEN, alphas[at], o);
    addHeavy(draft, run[at + 1], 'N', NITROGEN, alphas[at + 1], n);
    draft.notes.add(TRACED, run[at].index);
  });
}

/** Adds an oxygen to a carbonyl carbon or a phosphorus, in the direction that its other bonds leave free. */
export function addTerminalOxygen(draft: Draft, site: Site, name: string, parent: number): void {
  let atom = draft.reclaim(name, parent, LONGEST_BOND);
  if (atom === undefined) {
    const centre = draft.at(parent);
    const towards = (other: number): Vec3 => subtract(draft.at(other), centre);
    const around = draft.heavyNeighbours(parent);
    const bonds = around.map((other) => unit(towards(other)));
    const shape = draft.shape[parent];
    const beyond = draft.neighbours[around[0]].find((other) => other !== parent) ?? parent;
    const direction =
      bonds.length > 1 ? freeDirections(bonds, shape)[0] : onCone(bonds[0], towards(beyond), BOND_ANGLE[shape], -0.7);
    const length = draft.element[parent] === PHOSPHORUS ? PHOSPHATE_BOND : CARBONYL_BOND;
    atom = draft.add(name, OXYGEN, parent, add(centre, scale(direction, length)));
  }
  adopt(site, name, atom);
  draft.bond(parent, atom);
}

function obstaclesAround(draft: Draft, site: Site, grown: ReadonlyMap<Site, Places>): Obstacle[] {
  const obstacles: Obstacle[] = [];
  const neighbours = new Set<Site>();
  const anchor = site.named.get('CB') ?? site.named.get("C1'") ?? site.named.get('CA') ?? site.heavy[0];
  draft.forEachHeavyWithin(draft.at(anchor), REACH.mutual, (atom, length) => {
    if (draft.residue[atom] === site.index) return;
    neighbours.add(draft.siteOf(atom));
    if (length < REACH.own) obstacles.push({ position: draft.at(atom), isPolar: draft.element[atom] !== CARBON });
  });
  for (const other of neighbours) {
    for (const [name, position] of grown.get(other) ?? []) {
      if (!other.named.has(name)) obstacles.push({ position, isPolar: !name.startsWith('C'), isGrown: true });
    }
  }
  // The residue's own backbone matters to a side chain that curls back.
  for (const name of ['N', 'C', 'O', "O5'"]) {
    const atom = site.named.get(name);
    if (atom !== undefined) obstacles.push({ position: draft.at(atom), isPolar: true });
  }
  return obstacles;
}

function partnersOf(draft: Draft, site: Site): Places {
  const backbone = backboneOf(site);
  if (!backbone) return new Map();
  const ends: [string, number | undefined][] = [
    [backbone.head, site.previous?.named.get(backbone.tail)],
    [backbone.tail, site.next?.named.get(backbone.head)],
  ];
  return new Map(ends.flatMap(([name, atom]) => (atom === undefined ? [] : [[name, draft.at(atom)] as const])));
}

/** Each atom takes after the nearest atom, by bonds, that was there before it. */
function commit(draft: Draft, site: Site, { usual }: Family, places: Places): void {
  for (const [parentName, parent] of site.named) {
    for (const name of usual.heavy.get(parentName)?.neighbours ?? (parentName === 'OP3' ? ['P'] : ['C'])) {
      const [position, known] = [places.get(name), usual.heavy.get(name)];
      if (position && known && !site.named.has(name)) addHeavy(draft, site, name, known.element, parent, position);
    }
  }
}

async function growAll(draft: Draft, incomplete: ReadonlyMap<Site, Family>): Promise<void> {
  const geometry: Record<string, object> = (await import('../data/residue-geometry.json')).default;
  const grown = new Map<Site, Places>();
  const grow = (family: Family, site: Site): void => {
    const ideal = new Map<string, Vec3>(Object.entries(geometry[family.name]));
    const present = new Map(Array.from(site.named, ([name, atom]) => [name, draft.at(atom)]));
    const missing = missingNames(draft, site, family).filter((name) => !LINK_OXYGENS.has(name));
    if (missing.length === 0) return;
    const [partners, obstacles] = [partnersOf(draft, site), obstaclesAround(draft, site, grown)];
    const isHemmedIn = (name: string): boolean => {
      const position = grown.get(site)?.get(name);
      return (
        !position || obstacles.some((obstacle) => obstacle.isGrown && distance(obstacle.position, position) < CROWDED)
      );
    };
    if (missing.some(isHemmedIn))
      grown.set(site, growResidue({ template: family.usual, ideal, present, missing, partners, obstacles }));
  };
  // The second round lets the first residues make way for those that were built after them.
  for (let round = 0; round < 2; round++) incomplete.forEach(grow);
  incomplete.forEach((family, site) => commit(draft, site, family, grown.get(site) ?? new Map()));
}

export async function buildMissingAtoms(draft: Draft): Promise<void> {
  const incomplete = new Map<Site, Family>();
  for (const site of draft.sites) {
    if (!site.family?.hasTermini || missingNames(draft, site, site.family).length === 0) continue;
    incomplete.set(site, site.family);
    reclaimHeavy(draft, site, site.family);
  }
  if (incomplete.size === 0) return;
  for (const site of incomplete.keys()) if (lacksPeptide(site)) traceFrom(draft, site);
  draft.reindex();
  await growAll(draft, incomplete);
  incomplete.forEach((family, site) => bondByTemplate(draft, site, family));
  bondBackbones(draft);
  for (const [site, family] of incomplete) {
    for (const name of missingNames(draft, site, family)) {
      const parent = site.named.get(LINK_OXYGENS.get(name) ?? '');
      if (parent === undefined) continue;
      addTerminalOxygen(draft, site, name, parent);
      draft.notes.add(BUILT, site.index);
    }
  }
  draft.reindex();
}
