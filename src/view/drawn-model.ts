// What the view knows of one model: its atoms' places and parts, and which of them it shows.
import type { PreparedModel } from '../chemistry/prepared-model';
import { pointAt, type Vec3 } from '../math/vec3';
import { CARBON, HYDROGEN } from '../model/elements';
import type { BeadLayout } from '../workbench/events/beads';
import { carbonColour, type Palette } from './palette';

export type HydrogenDisplay = 'polar' | 'all' | 'none';

const Role = { outside: 0, fixed: 1, mobile: 2 } as const;

const NO_ATOMS = new Uint32Array();

/** The atoms of a residue, or of all from one residue to another. */
export function residueAtoms({ structure }: PreparedModel, first: number, last = first): Uint32Array {
  const { firstAtom } = structure.residues;
  const start = firstAtom[Math.min(first, last)];
  return new Uint32Array(firstAtom[Math.max(first, last) + 1] - start).map((_, k) => start + k);
}

export class DrawnModel {
  /** Å */
  readonly positions: Float32Array;
  /** Each atom's `Role` in the simulation. */
  private readonly role: Uint8Array;
  /** 1 for each selected atom. */
  readonly selected: Uint8Array;
  /** For each chain, how many other chain ids come before its own. */
  readonly chainRank: readonly number[];
  selection: Uint32Array = NO_ATOMS;
  mobile: Uint32Array = NO_ATOMS;
  /** Their alternate locations move too, though they are not simulated. */
  mobileResidues: ReadonlySet<number> = new Set();
  trouble: ReadonlySet<number> = new Set();
  /** By residue, as 0xRRGGBB. They take the place of the chains' colours. */
  residueColours: Uint32Array | undefined;
  /** While it is simulated as beads, which are then drawn in place of its polymers. */
  beads: BeadLayout | undefined;
  private fixed: Uint32Array = NO_ATOMS;
  /** Å. No atom of a residue is further than this from its first, in any conformation that it is likely to take. */
  private readonly residueReach: Float32Array;

  constructor(
    readonly id: number,
    readonly prepared: PreparedModel,
  ) {
    const { atoms, residues, chains, positions } = prepared.structure;
    this.positions = new Float32Array(positions);
    this.role = new Uint8Array(atoms.count);
    this.selected = new Uint8Array(atoms.count);
    const ranks = new Map([...new Set(chains.id)].map((chain, rank) => [chain, rank]));
    this.chainRank = chains.id.map((chain) => ranks.get(chain) ?? 0);
    this.residueReach = new Float32Array(residues.count).map((_, residue) => 2 * this.radiusOf(residue));
  }

  /** Å, about the residue's first atom. */
  private radiusOf(residue: number): number {
    const { firstAtom } = this.prepared.structure.residues;
    const first = this.position(firstAtom[residue]);
    let most = 0;
    for (let atom = firstAtom[residue]; atom < firstAtom[residue + 1]; atom++)
      most = Math.max(most, this.squaredDistance(atom, first));
    return Math.sqrt(most);
  }

  position(atom: number): Vec3 {
    return pointAt(this.positions, atom);
  }

  /** Of a residue's carbon atoms and its stretch of tube. */
  colourOf(residue: number, palette: Palette): number {
    const chain = this.prepared.structure.residues.chain[residue];
    return this.residueColours?.[residue] ?? carbonColour(palette, this.id, this.chainRank[chain]);
  }

  select(atoms: Uint32Array): void {
    for (const atom of this.selection) this.selected[atom] = 0;
    for (const atom of atoms) this.selected[atom] = 1;
    this.selection = atoms;
  }

  setRegion(mobile: Uint32Array, fixed: Uint32Array): void {
    for (const atom of this.mobile) this.role[atom] = Role.outside;
    for (const atom of this.fixed) this.role[atom] = Role.outside;
    for (const atom of fixed) this.role[atom] = Role.fixed;
    for (const atom of mobile) this.role[atom] = Role.mobile;
    this.mobile = mobile;
    this.mobileResidues = new Set(mobile.map((atom) => this.prepared.structure.atoms.residue[atom]));
    this.fixed = fixed;
  }

  isNonpolarHydrogen(atom: number): boolean {
    const { structure, bonds } = this.prepared;
    const { element } = structure.atoms;
    if (element[atom] !== HYDROGEN || bonds.first[atom] === bonds.first[atom + 1]) return false;
    return element[bonds.neighbours[bonds.first[atom]]] === CARBON;
  }

  /** Whether the atom is drawn when its residue is. */
  isShown(atom: number, hydrogens: HydrogenDisplay): boolean {
    const { added, element } = this.prepared.structure.atoms;
    if (this.trouble.size > 0 && this.trouble.has(atom)) return true;
    if (added[atom] && this.role[atom] === Role.outside) return false;
    if (element[atom] !== HYDROGEN || hydrogens === 'all') return true;
    return hydrogens === 'polar' && !this.isNonpolarHydrogen(atom);
  }

  isMobile(atom: number): boolean {
    return this.role[atom] === Role.mobile;
  }

  isTuggable(atom: number): boolean {
    return this.isMobile(atom) && !this.isNonpolarHydrogen(atom);
  }

  /** The squared distance (Å²) from `point` to the residue's nearest heavy atom, or Infinity if beyond `radius`. */
  squaredDistanceTo(residue: number, point: Vec3, radius: number): number {
    const { atoms, residues } = this.prepared.structure;
    const first = residues.firstAtom[residue];
    if (this.squaredDistance(first, point) > (radius + this.residueReach[residue]) ** 2) return Infinity;
    let least = Infinity;
    for (let atom = first; atom < residues.firstAtom[residue + 1]; atom++) {
      if (atoms.element[atom] !== HYDROGEN) least = Math.min(least, this.squaredDistance(atom, point));
    }
    return least <= radius * radius ? least : Infinity;
  }

  nearestResidue(point: Vec3): number {
    let [nearest, least] = [0, Infinity];
    for (let residue = 0; residue < this.prepared.structure.residues.count; residue++) {
      const squared = this.squaredDistanceTo(residue, point, Math.sqrt(least));
      if (squared < least) [nearest, least] = [residue, squared];
    }
    return nearest;
  }

  squaredDistance(atom: number, point: Vec3): number {
    const { positions } = this;
    const dx = positions[3 * atom] - point[0];
    const dy = positions[3 * atom + 1] - point[1];
    const dz = positions[3 * atom + 2] - point[2];
    return dx * dx + dy * dy + dz * dz;
  }
}
