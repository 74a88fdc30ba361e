// Finds which chain of one model is which chain of another: by sequence, and among copies by where they lie.
import { UserError } from '../base/errors';
import { groupBy } from '../base/group-by';
import { transformPoint } from '../math/affine';
import { centroid } from '../math/geometry';
import { rmsd, superpose } from '../math/superpose';
import { distance, gatherPoints, pointAt, type Vec3 } from '../math/vec3';
import { oneLetterCode, type ResidueKind } from './residue-names';
import { alignSequences, type Alignment, type Sequence } from './sequence-alignment';
import { namedAtom, type Polymer } from './torsions';

/** The part of a prepared model that a comparison needs. */
export interface ComparedModel extends Polymer {
  readonly residueKind: readonly ResidueKind[];
}

export interface ChainMatch {
  /** The ids of the two chains. */
  readonly ids: readonly [string, string];
  /** Residues of the first model and of the second. */
  readonly pairs: readonly (readonly [number, number])[];
  /** Matches with one number use each chain of the second model once, and so share its frame. */
  readonly copy: number;
}

export interface Chain extends Sequence {
  readonly id: string;
  readonly residues: readonly number[];
  /** Where each residue's guide atom is. */
  readonly points: Float64Array;
  readonly words: ReadonlySet<string>;
}

type Couple = readonly [Chain, Chain];

/** Unrelated chains rarely score this much. */
const LEAST_SCORE = 50;
/** The share of its words, or letters, that a chain has in common with a copy. */
const COPY_SHARE = 0.7;

/** The atom that stands for a polymer's residue: Cα, or C4′ or else P. It is −1 unless the file has one. */
export function guideAtom(model: ComparedModel, residue: number): number {
  const kind = model.residueKind[residue];
  const names = kind === 'protein' ? ['CA'] : kind === 'nucleic' ? ["C4'", 'P'] : [];
  const atoms = names.map((name) => namedAtom(model, residue, name));
  return atoms.find((atom) => atom >= 0 && !model.structure.atoms.added[atom]) ?? -1;
}

/** The protein and the nucleic acid of each chain id, as far as they are among `chosen`. */
export function polymerChains(model: ComparedModel, chosen: Iterable<number>): Chain[] {
  const { residues, chains, positions } = model.structure;
  const guided = [...chosen].filter((residue) => guideAtom(model, residue) >= 0);
  const members = groupBy(guided, (residue) => `${model.residueKind[residue]} ${chains.id[residues.chain[residue]]}`);
  return [...members.values()].map((list) => {
    const nucleic = model.residueKind[list[0]] === 'nucleic';
    const letters = list.map((residue) => oneLetterCode(residues.name[residue])).join('');
    const size = Math.min(letters.length, nucleic ? 12 : 5);
    const guides = list.map((residue) => guideAtom(model, residue));
    return {
      id: chains.id[residues.chain[list[0]]],
      residues: list,
      letters,
      nucleic,
      joined: list.map((residue, k) => model.previousResidue[residue] === list[k - 1]),
      numbers: list.map((residue) => residues.number[residue]),
      points: gatherPoints(positions, guides),
      words: new Set(Array.from({ length: letters.length - size + 1 }, (_, k) => letters.slice(k, k + size))),
    };
  });
}

function isCopy(a: Chain, b: Chain): boolean {
  const [few, many] = a.words.size < b.words.size ? [a.words, b.words] : [b.words, a.words];
  return a.nucleic === b.nucleic && [...few].filter((word) => many.has(word)).length >= COPY_SHARE * few.size;
}

const alignments = new WeakMap<Chain, Map<Chain, Alignment>>();

function aligned([a, b]: Couple): Alignment {
  const known = alignments.get(a) ?? new Map<Chain, Alignment>();
  const alignment = known.get(b) ?? alignSequences(a, b);
  alignments.set(a, known.set(b, alignment));
  return alignment;
}

/** The chains that are as good a partner as any. */
function candidates(chain: Chain, others: readonly Chain[]): Chain[] {
  const copies = others.filter((other) => isCopy(chain, other));
  if (copies.some((copy) => 2 * copy.letters.length >= chain.letters.length)) return copies;
  const related = others.filter((other) => {
    if (other.nucleic !== chain.nucleic) return false;
    const { score, identical } = aligned([chain, other]);
    return score >= LEAST_SCORE || identical >= COPY_SHARE * chain.letters.length || copies.includes(other);
  });
  const best = Math.max(...related.map((other) => aligned([chain, other]).score));
  return related.filter((other) => aligned([chain, other]).score >= 0.9 * best);
}

function pairedPoints(couples: readonly Couple[]): [number[], number[]] {
  const side = (k: 0 | 1): number[] =>
    couples.flatMap((couple) => aligned(couple).pairs.flatMap((pair) => pointAt(couple[k].points, pair[k])));
  return [side(0), side(1)];
}

/** Takes couples from the cheapest up, each chain once. */
function oneToOne(couples: readonly Couple[], cost: (couple: Couple) => number): Couple[] {
  const used = new Set<Chain>();
  return couples
    .map((couple) => ({ couple, cost: cost(couple) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ couple }) => couple)
    .filter(([a, b]) => !used.has(a) && !used.has(b) && used.add(a).add(b));
}

const overlap = ([a, b]: Couple): number => Math.min(a.letters.length, b.letters.length);

/** Chains of one id go together, unless another arrangement of the copies overlays clearly better. */
function arrange(couples: readonly Couple[]): Couple[] {
  const byId = oneToOne(couples, (couple) => -overlap(couple) * (couple[0].id === couple[1].id ? 2 : 1));
  if (byId.length < 2 || byId.length === couples.length) return byId;
  const centres = new Map([...new Set(couples.flat())].map((chain) => [chain, centroid(chain.points)]));
  const centre = (chain: Chain): Vec3 => centres.get(chain) ?? [0, 0, 0];
  const misfit = (arrangement: readonly Couple[]): number => {
    const [from, to] = pairedPoints(arrangement);
    return rmsd(from, to, superpose(from, to));
  };
  const [[anchor]] = byId;
  let best = { arrangement: byId, misfit: 0.8 * misfit(byId) - 0.2 };
  for (const seed of couples) {
    if (seed[0] !== anchor || best.misfit < 0) continue;
    const motion = superpose(...pairedPoints([seed]));
    const arrangement = oneToOne(couples, ([a, b]) => distance(transformPoint(motion, centre(a)), centre(b)));
    const pairs = (some: readonly Couple[]): number => some.reduce((sum, couple) => sum + overlap(couple), 0);
    const found = pairs(arrangement) < 0.8 * pairs(byId) ? Infinity : misfit(arrangement);
    if (found < best.misfit) best = { arrangement, misfit: found };
  }
  return best.arrangement;
}

/** The chains that the user has coupled by their ids. */
function namedCouples(
  first: readonly Chain[],
  second: readonly Chain[],
  ids: readonly (readonly [string, string])[],
): Couple[] {
  return ids.flatMap(([own, other], k) => {
    if (ids.findIndex(([id]) => id === own) < k) throw new UserError(`Chain ${own} is matched twice.`);
    const couples = first.flatMap((a) =>
      second.filter((b) => a.id === own && b.id === other && a.nucleic === b.nucleic).map((b): Couple => [a, b]),
    );
    if (couples.length === 0) throw new UserError(`${own}=${other} does not name two chains of one kind of polymer.`);
    return couples;
  });
}

/** A chain left over once each partner is taken shares one, in a later `copy`. */
export function matchChains(
  first: readonly Chain[],
  second: readonly Chain[],
  ids?: readonly (readonly [string, string])[],
): ChainMatch[] {
  const couples = ids
    ? namedCouples(first, second, ids)
    : first.flatMap((chain) => candidates(chain, second).map((other): Couple => [chain, other]));
  const main = ids ? oneToOne(couples, () => 0) : arrange(couples);
  return first.flatMap((chain, rank) => {
    const own = main.find(([a]) => a === chain);
    const couple = own ?? couples.filter(([a]) => a === chain).sort((a, b) => overlap(b) - overlap(a))[0];
    if (!couple) return [];
    const other = couple[1];
    const pairs = aligned(couple).pairs.map(([i, j]) => [chain.residues[i], other.residues[j]] as const);
    // Two parts of one chain, under two ids, can both have the same partner.
    const taken = new Set(main.flatMap((each) => (each[1] === other ? aligned(each).pairs.map(([, j]) => j) : [])));
    const isFree = own !== undefined || aligned(couple).pairs.every(([, j]) => !taken.has(j));
    if (isFree && !own) main.push(couple);
    return [{ ids: [chain.id, other.id], pairs, copy: isFree ? 0 : rank + 1 }];
  });
}
