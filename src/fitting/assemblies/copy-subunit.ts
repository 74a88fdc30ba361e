// Replaces the polymer of chains, or a stretch of it, with that of an equivalent chain overlaid on each.
import { UserError } from '../../base/errors';
import { residueKeys, type ChemistryChoices } from '../../chemistry/choices';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { transformPoint, type Affine } from '../../math/affine';
import { SpatialGrid } from '../../math/spatial-grid';
import { fixesRotation, rmsd, superpose } from '../../math/superpose';
import { distance, gatherPoints, pointAt } from '../../math/vec3';
import type { NewResidue } from '../../model/edit-atoms';
import { alignedResidues } from '../../model/equivalent-chains';
import { residueLabel } from '../../model/labels';
import { atomsOf, indicesWhere } from '../../model/masks';
import { guideAtom, type Chain } from '../../model/match-chains';
import type { Link } from '../../model/structure';
import { atomRow, residueRow, type AtomRow, type ResidueRow } from '../../model/structure-builder';
import type { Edit } from '../building/edit';

export interface Copying {
  readonly from: Chain;
  readonly to: Chain;
}

export interface Copied extends Copying {
  /** Å, of the guide atoms that both had. */
  readonly moved: number;
  readonly added: number;
  readonly deleted: number;
  readonly mutated: number;
  /** The lowest and highest numbers that were replaced, unless the whole chain was. */
  readonly span?: readonly [number, number];
}

type Pair = readonly [number, number];

/** Å, and residues: the surroundings that a stretch is overlaid by. */
const SURROUNDINGS = { reach: 10, fewest: 8 };
/** Å. A pair nearer than this is never left out of a fit. */
const CLOSE = 0.5;
const FEWEST_NUMBERED_ALIKE = 0.9;

function numberOffset({ structure }: PreparedModel, { from, to }: Copying, pairs: readonly Pair[]): number {
  const { number } = structure.residues;
  const offsets = pairs.map(([a, b]) => number[b] - number[a]).sort((a, b) => a - b);
  const offset = offsets[offsets.length >> 1];
  if (offsets.filter((each) => each === offset).length >= FEWEST_NUMBERED_ALIKE * offsets.length) return offset;
  throw new UserError(`Chains ${from.id} and ${to.id} are numbered in ways that differ by more than a shift.`);
}

/** Least squares that leaves out what is far off, so that a rebuilt loop does not tilt the rest. */
function coreMotion(from: Float64Array, to: Float64Array): Affine {
  let motion = superpose(from, to);
  for (let round = 0; round < 10; round++) {
    const gaps = Array.from({ length: from.length / 3 }, (_, k) =>
      distance(transformPoint(motion, pointAt(from, k)), pointAt(to, k)),
    );
    const limit = Math.max(CLOSE, 2 * gaps.toSorted((a, b) => a - b)[gaps.length >> 1]);
    const core = indicesWhere(gaps.length, (k) => gaps[k] <= limit);
    if (fixesRotation(gatherPoints(from, core))) motion = superpose(gatherPoints(from, core), gatherPoints(to, core));
  }
  return motion;
}

function guidePoints(model: PreparedModel, pairs: readonly Pair[]): [Float64Array, Float64Array] {
  const side = (k: 0 | 1): Float64Array =>
    gatherPoints(
      model.structure.positions,
      pairs.map((pair) => guideAtom(model, pair[k])),
    );
  return [side(0), side(1)];
}

function motionFor(model: PreparedModel, pairs: readonly Pair[], copied: ReadonlySet<number>): Affine {
  const [inside] = guidePoints(
    model,
    pairs.filter(([a]) => copied.has(a)),
  );
  const grid = new SpatialGrid(inside, SURROUNDINGS.reach);
  const outside = pairs.filter(([a]) => !copied.has(a));
  const around = outside.filter(([a]) =>
    grid.hasWithin(pointAt(model.structure.positions, guideAtom(model, a)), SURROUNDINGS.reach),
  );
  const [from, to] = guidePoints(model, [around, outside].find(({ length }) => length >= SURROUNDINGS.fewest) ?? pairs);
  if (!fixesRotation(from)) throw new UserError('The chains have too few residues in common to be overlaid.');
  return coreMotion(from, to);
}

/** A chain's residues, with caps and others that have no guide atom. */
function polymerOf({ structure: { residues, chains }, residueKind }: PreparedModel, chain: Chain): number[] {
  const kind = residueKind[chain.residues[0]];
  return [...indicesWhere(residues.count, (k) => residueKind[k] === kind && chains.id[residues.chain[k]] === chain.id)];
}

function byPlace(
  { structure: { residues } }: PreparedModel,
  list: readonly number[],
  offset: number,
): Map<string, number> {
  const found = new Map<string, number>();
  for (const residue of list) {
    let key = `${residues.number[residue] + offset}${residues.insertionCode[residue]}`;
    // Alternatives for one position share a number.
    while (found.has(key)) key += '+';
    found.set(key, residue);
  }
  return found;
}

class SubunitEdit {
  readonly change = new Map<number, Partial<AtomRow>>();
  readonly insert = new Map<number, AtomRow[]>();
  readonly rename = new Map<number, Partial<ResidueRow>>();
  readonly more: NewResidue[] = [];
  readonly gone = new Set<number>();
  /** By residue that is replaced. */
  readonly sourceOf = new Map<number, number>();
  links: readonly Link[];

  constructor(private readonly model: PreparedModel) {
    this.links = model.structure.links;
  }

  copy(copying: Copying, chosen: ReadonlySet<number>): Copied {
    const { model } = this;
    const { structure } = model;
    const { number, name, chain } = structure.residues;
    const aligned = alignedResidues(copying.from, copying.to);
    const offset = numberOffset(model, copying, aligned);
    const [whole, targets] = [polymerOf(model, copying.from), polymerOf(model, copying.to)];
    const sources = whole.filter((residue) => chosen.has(residue));
    const isWhole = sources.length === whole.length;
    const stretch = whole.slice(whole.indexOf(sources[0]), whole.indexOf(sources[sources.length - 1]) + 1);
    if (stretch.length > sources.length) throw new UserError(`Copy one stretch of chain ${copying.from.id} at a time.`);
    const span = isWhole
      ? undefined
      : ([number[sources[0]] + offset, number[sources[sources.length - 1]] + offset] as const);
    const [wanted, present, kept] = [
      byPlace(model, sources, offset),
      byPlace(model, targets, 0),
      byPlace(
        model,
        whole.filter((residue) => !chosen.has(residue)),
        offset,
      ),
    ];
    const motion = motionFor(model, aligned, new Set(sources));
    const image = (atom: number): AtomRow => {
      const row = atomRow(structure, atom);
      return { ...row, position: transformPoint(motion, row.position), sourceRow: -1 };
    };
    const counterpart = new Map<number, number>();
    const pairs: Pair[] = [];
    const start = targets.find((residue) => number[residue] >= number[sources[0]] + offset);
    let [before, run] =
      start === undefined
        ? [targets[targets.length - 1] + 1, chain[targets[targets.length - 1]]]
        : [start, chain[start]];
    for (const [place, source] of wanted) {
      const target = present.get(place);
      if (target === undefined) {
        const row = { ...residueRow(structure, source), number: number[source] + offset };
        this.more.push({ before, chain: run, row, atoms: Array.from(atomsOf(structure, [source]), image) });
      } else {
        this.replace(source, target, image, counterpart);
        pairs.push([source, target]);
        [before, run] = [target + 1, chain[target]];
      }
    }
    const isInSpan = (residue: number): boolean => !span || (number[residue] >= span[0] && number[residue] <= span[1]);
    const deleted = [...present].flatMap(([place, residue]) =>
      isInSpan(residue) && !wanted.has(place) && !kept.has(place) ? residue : [],
    );
    for (const atom of atomsOf(structure, deleted)) this.gone.add(atom);
    this.copyLinks(counterpart);
    const guided = pairs.filter((pair) => pair.every((residue) => guideAtom(model, residue) >= 0));
    return {
      ...copying,
      moved: guided.length > 0 ? rmsd(...guidePoints(model, guided), motion) : 0,
      added: wanted.size - pairs.length,
      deleted: deleted.length,
      mutated: pairs.filter(([a, b]) => name[a] !== name[b]).length,
      span,
    };
  }

  /** An atom that both have keeps its B-factor, its restraints and its record in the file. */
  private replace(
    source: number,
    target: number,
    image: (atom: number) => AtomRow,
    counterpart: Map<number, number>,
  ): void {
    const { structure } = this.model;
    const { name, altLoc, added, sourceRow, bFactor } = structure.atoms;
    const free = new Set(atomsOf(structure, [target]));
    const fresh: AtomRow[] = [];
    for (const atom of atomsOf(structure, [source])) {
      const twin = [...free].find((other) => name[other] === name[atom] && altLoc[other] === altLoc[atom]);
      if (twin === undefined) {
        fresh.push(image(atom));
        continue;
      }
      const own = added[atom] || added[twin] ? {} : { sourceRow: sourceRow[twin], bFactor: bFactor[twin] };
      this.change.set(twin, { ...image(atom), ...own });
      counterpart.set(atom, twin);
      free.delete(twin);
    }
    for (const atom of free) this.gone.add(atom);
    this.insert.set(target, fresh);
    const { name: residueName, hetero } = residueRow(structure, source);
    this.rename.set(target, { name: residueName, hetero });
    this.sourceOf.set(target, source);
  }

  private copyLinks(counterpart: ReadonlyMap<number, number>): void {
    const replaced = new Set(counterpart.values());
    const copies = this.model.structure.links.flatMap(({ kind, atoms }): Link[] => {
      const [a, b] = atoms.map((atom) => counterpart.get(atom));
      return a === undefined || b === undefined ? [] : [{ kind, atoms: [a, b] }];
    });
    this.links = [...this.links.filter(({ atoms }) => !atoms.every((atom) => replaced.has(atom))), ...copies];
  }
}

/** Of each source chain, the residues in `chosen` are copied. */
export function subunitCopy(
  model: PreparedModel,
  choices: ChemistryChoices,
  all: readonly Copying[],
  chosen: ReadonlySet<number>,
): { edit: Edit; copies: Copied[] } {
  const building = new SubunitEdit(model);
  const copies = all.map((copying) => building.copy(copying, chosen));
  const { change, insert, rename, more, gone, sourceOf, links } = building;
  const keys = residueKeys(model.structure);
  const edit: Edit = {
    ...{ change, insert, rename, more, links },
    keep: (atom) => !gone.has(atom),
    residues: [...sourceOf.keys()],
    choose: (residue) => choices.residues?.[keys[sourceOf.get(residue) ?? residue]] ?? {},
  };
  return { edit, copies };
}

/** The residues of the edited model that a copy has replaced. */
export function replacedResidues(model: PreparedModel, { to, span }: Copied): Uint32Array {
  const { residues, chains } = model.structure;
  return indicesWhere(
    residues.count,
    (k) =>
      chains.id[residues.chain[k]] === to.id &&
      model.residueKind[k] === (to.nucleic ? 'nucleic' : 'protein') &&
      (!span || (residues.number[k] >= span[0] && residues.number[k] <= span[1])),
  );
}

/** Throws if a copied stretch does not meet the rest of its chain, where the old one did. */
export function checkJoins(before: PreparedModel, after: PreparedModel, copied: Copied): void {
  const [old, now] = [replacedResidues(before, copied), replacedResidues(after, copied)];
  if (!copied.span || old.length === 0) return;
  for (const [end, side] of [
    [0, 'previousResidue'],
    [-1, 'nextResidue'],
  ] as const) {
    const [was, is] = [old.at(end) ?? 0, now.at(end) ?? 0];
    if (before[side][was] < 0 || after[side][is] >= 0) continue;
    throw new UserError(
      `The copy would break the chain at ${residueLabel(after.structure, is)}. Copy a longer stretch, which ends where the chains agree.`,
    );
  }
}
