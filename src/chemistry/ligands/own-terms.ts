// Bonds, angles and torsions wherever an atom has no force-field type. Stiffnesses and barriers are Amber's in kind.
import { NM_PER_ANGSTROM, RADIANS_PER_DEGREE } from '../../base/units';
import { TermTableBuilder } from '../../engine/terms';
import { CARBON, HYDROGEN, isMetal, NITROGEN, OXYGEN, SULFUR } from '../../model/elements';
import { forEachAngleAt, forEachTorsionAbout } from '../bond-paths';
import type { Draft, Site } from '../preparation/draft';
import { isInCofactor } from '../preparation/metals';
import type { AtomParameters } from '../prepared-model';
import { atomsOf } from './charges';
import { isCarbonyl, resonantLength, usualAngle, usualLength } from './ideal-geometry';
import { SHIPPED } from './library';
import { vettedAngle, vettedLength } from './vetted-geometry';
import type { Ligand } from './ligand';
import { inAromaticRing } from './rings';

/** kJ/mol/nm². A little above Amber's, since these lengths were not tuned to offset the push of 1–4 pairs. */
const BOND_STIFFNESS = { single: 350_000, multiple: 480_000, hydrogen: 300_000, heavyElement: 260_000, metal: 600_000 };
/** kJ/mol/rad², by the number of hydrogens in the angle. */
const ANGLE_STIFFNESS = [700, 400, 300];
/** Between two oxygens, which solvent draws together. Amber's phosphate has the same. */
const OXYGEN_ANGLE_STIFFNESS = 1170;
/** Solvent draws a cluster's metals together, and their own repulsion is excluded, so its cage must be stiff. */
const METAL_ANGLE_STIFFNESS = { inner: 4000, outer: 300 };
/** kJ/mol: half the barrier to rotation about a bond, shared among the torsions through it. */
const BARRIERS = {
  double: 110,
  aromatic: 61,
  amide: 42,
  ester: 22,
  conjugated: 14,
  aryl: 6,
  disulfide: 15,
  saturated: 5.5,
};
const PLANE_BARRIERS = { heavy: 44, hydrogen: 8 };
/** How far from the usual value one that is taken from the model may be, in Å and degrees. */
const LEEWAY = { length: 0.08, angle: 12 };
/** Degrees. Angles across a metal add nothing to those between neighbours, and a straight one has no plane to bend in. */
const WIDEST_AT_METAL = 150;

const keptNear = (value: number, centre: number, leeway: number): number =>
  Math.min(Math.max(value, centre - leeway), centre + leeway);

class OwnTerms {
  readonly bond = new TermTableBuilder('bond');
  readonly angle = new TermTableBuilder('angle');
  readonly torsion = new TermTableBuilder('torsion');
  private readonly contacts = new Map<number, number[]>();

  constructor(
    private readonly draft: Draft,
    private readonly ligands: ReadonlyMap<Site, Ligand>,
  ) {
    for (const { metal, donor, target } of draft.contacts) {
      if (!isInCofactor(draft, metal) || !this.isOwn([metal, donor])) continue;
      this.contacts.set(metal, [...(this.contacts.get(metal) ?? []), donor]);
      this.contacts.set(donor, [...(this.contacts.get(donor) ?? []), metal]);
      const stiffness = BOND_STIFFNESS[draft.residue[metal] === draft.residue[donor] ? 'metal' : 'heavyElement'];
      this.bond.add([metal, donor], { length: target * NM_PER_ANGSTROM, stiffness });
    }
  }

  addAll(): void {
    const { draft } = this;
    const untyped = [...this.ligands.keys()]
      .flatMap((site) => atomsOf(draft, site))
      .filter((atom) => draft.type[atom] < 0);
    const touched = new Set(untyped.flatMap((atom) => [atom, ...this.around(atom)]));
    for (const atom of touched) {
      forEachAngleAt(this.around, atom, (path) => this.addAngle(path));
      this.addPlane(atom);
      for (const other of draft.neighbours[atom]) {
        if (touched.has(other) && other < atom) continue;
        this.addBond(atom, other);
        this.addTorsions(atom, other);
      }
    }
  }

  private readonly around = (atom: number): readonly number[] => [
    ...this.draft.neighbours[atom],
    ...(this.contacts.get(atom) ?? []),
  ];

  private isOwn(path: readonly number[]): boolean {
    return path.some((atom) => this.draft.type[atom] < 0);
  }

  /** The ligand whose dictionary, or whose present shape, speaks for these heavy atoms. */
  private ligandOf(path: readonly number[]): Ligand | undefined {
    const { draft } = this;
    const isInner = path.every(
      (atom) => draft.element[atom] !== HYDROGEN && draft.residue[atom] === draft.residue[path[0]],
    );
    return isInner ? this.ligands.get(draft.siteOf(path[0])) : undefined;
  }

  private lengthOf(a: number, b: number): number {
    const { draft } = this;
    const usual = usualLength(draft, a, b);
    const ligand = this.ligandOf([a, b]);
    if (!ligand) return usual;
    if (!ligand.source) return keptNear(draft.distance(a, b), usual, LEEWAY.length);
    const stated = ligand.entryBond(a, b)?.[3];
    if (stated === undefined || ligand.altered.has(a) || ligand.altered.has(b)) return usual;
    // A dictionary's acid may have lost its hydrogen here, or gained one or a link.
    const resonant = resonantLength(draft, a, b);
    const oxygen = [a, b].find((atom) => draft.element[atom] === OXYGEN && ligand.entryNeighbours(atom).length === 1);
    const isRedrawn =
      oxygen !== undefined &&
      Math.abs(stated - usual) > 0.03 &&
      (resonant !== undefined || ligand.entryBond(a, b)?.[2] !== draft.order(a, b));
    if (isRedrawn) return usual;
    return ligand.source.dictionary.origin === SHIPPED ? vettedLength(draft, a, b, stated) : stated;
  }

  private addBond(a: number, b: number): void {
    if (!this.isOwn([a, b])) return;
    const { draft } = this;
    const length = this.lengthOf(a, b);
    const hasHydrogen = draft.element[a] === HYDROGEN || draft.element[b] === HYDROGEN;
    const kind = hasHydrogen
      ? 'hydrogen'
      : length < 1.41 || draft.order(a, b) > 1
        ? 'multiple'
        : length > 1.7
          ? 'heavyElement'
          : 'single';
    this.bond.add([a, b], { length: length * NM_PER_ANGSTROM, stiffness: BOND_STIFFNESS[kind] });
  }

  private presentAngle([a, centre, b]: readonly number[]): number {
    return this.draft.degreesAt(a, centre, b);
  }

  private degreesOf(path: readonly number[]): number {
    const { draft } = this;
    const centre = path[1];
    const usual = usualAngle(draft, path);
    const ligand = this.ligandOf(path);
    if (usual === 180) return usual;
    if (ligand && !ligand.source) return keptNear(this.presentAngle(path), usual, LEEWAY.angle);
    if (ligand) {
      const stated = (ligand.altered.has(centre) ? undefined : ligand.entryAngle(path)) ?? usual;
      return ligand.source?.dictionary.origin === SHIPPED ? vettedAngle(draft, path, stated) : stated;
    }
    // A hydrogen or a link on a flat atom halves what the other two bonds leave.
    const inner = draft.heavyNeighbours(centre).filter((other) => draft.residue[other] === draft.residue[centre]);
    const isHalved = draft.shape[centre] === 'trigonal' && inner.length === 2 && draft.neighbours[centre].length === 3;
    return isHalved && this.ligandOf([inner[0], centre, inner[1]])
      ? 180 - this.degreesOf([inner[0], centre, inner[1]]) / 2
      : usual;
  }

  private angleStiffness(path: readonly number[], elements: readonly number[]): number {
    if (elements.some(isMetal)) return METAL_ANGLE_STIFFNESS[this.ligandOf(path) ? 'inner' : 'outer'];
    if (elements[0] === OXYGEN && elements[2] === OXYGEN) return OXYGEN_ANGLE_STIFFNESS;
    return ANGLE_STIFFNESS[elements.filter((element) => element === HYDROGEN).length];
  }

  private addAngle(path: readonly number[]): void {
    if (!this.isOwn(path)) return;
    const elements = path.map((atom) => this.draft.element[atom]);
    const hasMetal = elements.some(isMetal);
    const degrees = hasMetal ? this.presentAngle(path) : this.degreesOf(path);
    const isStraight = hasMetal && degrees > WIDEST_AT_METAL;
    if (isStraight && this.around(path[1]).length > 2) return;
    const stiffness = this.angleStiffness(path, elements);
    this.angle.add(path, { angle: (isStraight ? 180 : degrees) * RADIANS_PER_DEGREE, stiffness });
  }

  private addPlane(centre: number): void {
    const { draft } = this;
    const around = draft.neighbours[centre].length === 3 ? draft.neighbours[centre] : this.around(centre);
    const isFlat = draft.shape[centre] === 'trigonal' && draft.element[centre] <= NITROGEN && around.length === 3;
    if (!isFlat || !this.isOwn([centre, ...around])) return;
    const [a, b, c] = around.toSorted((x, y) => this.draft.neighbours[y].length - this.draft.neighbours[x].length);
    const isSoft = around.some((other) => draft.element[other] === HYDROGEN || isMetal(draft.element[other]));
    this.torsion.add([a, b, centre, c], {
      periodicity: 2,
      phase: Math.PI,
      barrier: PLANE_BARRIERS[isSoft ? 'hydrogen' : 'heavy'],
    });
  }

  /** The barrier that keeps a bond flat, or 0. */
  private planarBarrier(b: number, c: number): number {
    const { draft } = this;
    const [first, second] = draft.element[b] <= draft.element[c] ? [b, c] : [c, b];
    if (inAromaticRing(draft, b, c)) return BARRIERS.aromatic;
    if (draft.element[second] > NITROGEN && draft.neighbours[second].length > 2) return 0;
    if (draft.order(b, c) === 2) return BARRIERS.double;
    if (draft.shape[first] !== 'trigonal') return 0;
    if (draft.element[second] === OXYGEN || draft.element[second] === SULFUR)
      return isCarbonyl(draft, first) ? BARRIERS.ester : BARRIERS.aryl;
    if (draft.shape[second] !== 'trigonal') return 0;
    const isAmidine =
      draft.element[first] === CARBON && draft.piPartners(first).some((other) => draft.element[other] === NITROGEN);
    if (draft.ringWith(b, c) || (draft.element[second] === NITROGEN && (isAmidine || isCarbonyl(draft, first))))
      return BARRIERS.amide;
    return inAromaticRing(draft, b) && inAromaticRing(draft, c) ? BARRIERS.aryl : BARRIERS.conjugated;
  }

  private addTorsions(b: number, c: number): void {
    const { draft } = this;
    const paths: number[][] = [];
    forEachTorsionAbout(
      (atom) => draft.neighbours[atom],
      b,
      c,
      (path) => paths.push(path),
    );
    const shapes = [draft.shape[b], draft.shape[c]];
    if (paths.length === 0 || shapes.includes('linear')) return;
    const planar = this.planarBarrier(b, c);
    const isDisulfide = draft.element[b] === SULFUR && draft.element[c] === SULFUR;
    // Between a flat and a tetrahedral atom the threefold terms cancel.
    if (planar === 0 && shapes.includes('trigonal')) return;
    const [periodicity, phase, barrier] = planar
      ? [2, Math.PI, planar]
      : isDisulfide
        ? [2, 0, BARRIERS.disulfide]
        : [3, 0, BARRIERS.saturated];
    for (const path of paths)
      if (this.isOwn(path)) this.torsion.add(path, { periodicity, phase, barrier: barrier / paths.length });
  }
}

export function ownTermsOf(draft: Draft, ligands: ReadonlyMap<Site, Ligand>): AtomParameters['ownTerms'] {
  const terms = new OwnTerms(draft, ligands);
  terms.addAll();
  return { bond: terms.bond.finish(), angle: terms.angle.finish(), torsion: terms.torsion.finish() };
}
