// A model in the middle of preparation: the input's atoms and the new ones, with what is known of each so far.
import { resized } from '../../base/columns';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { angle } from '../../math/geometry';
import { SpatialGrid } from '../../math/spatial-grid';
import { distance, gatherPoints, pointAt, setPoint, type Vec3 } from '../../math/vec3';
import { HYDROGEN } from '../../model/elements';
import type { Structure } from '../../model/structure';
import { atomKey, type ChemistryChoices, type ResidueChoice } from '../choices';
import type { Family } from '../force-field/family';
import { Notes } from '../notes';
import type { MetalContact, ResidueAssumption, ResidueKind } from '../prepared-model';
import type { Shape } from '../shape';

const GRID_SPACING = 3.5;
const NONE: readonly number[] = [];

export interface Ring {
  /** In order around it. */
  readonly atoms: readonly number[];
  isAromatic: boolean;
}

/** One residue. Its lists hold simulated atoms only, so they are empty for an alternative that is not in use. */
export interface Site {
  readonly index: number;
  /** The wwPDB's name for it. */
  readonly name: string;
  readonly choice: ResidueChoice;
  readonly heavy: number[];
  /** Those of the file. */
  readonly hydrogens: number[];
  /** Atoms that an earlier preparation added and this one has not yet claimed. */
  readonly earlier: number[];
  /** Heavy atoms, by their names in `family` if there is one. */
  named: Map<string, number>;
  kind: ResidueKind;
  family?: Family;
  previous?: Site;
  next?: Site;
  /** No more of its polymer comes before it, or after it: a terminus rather than a break. */
  isFirst: boolean;
  isLast: boolean;
  assumption: ResidueAssumption;
}

/** `push` would reserve room for sixteen more, which adds up over a ribosome. */
function appended(list: readonly number[], item: number): readonly number[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  return list.length === 3 ? [list[0], list[1], list[2], item] : [...list, item];
}

/** Lengths are in Å. Columns are by atom, and grow as atoms are added. */
export class Draft {
  readonly notes = new Notes();
  sites: readonly Site[] = [];

  readonly name: string[];

  /** Covalent bonds between simulated atoms. Those to metals are in `contacts` instead. */
  readonly neighbours: (readonly number[])[];
  readonly shape: Shape[];
  // The typed columns have room for more atoms than there are, and are replaced when it runs out.
  positions: Float64Array;
  element: Uint8Array;
  residue: Uint32Array;
  /** The atom of the file whose B-factor, occupancy and alternate location it has. */
  ancestor = new Uint32Array(0);
  simulated = new Uint8Array(0);
  type = new Int32Array(0);
  templateIndex = new Uint16Array(0);
  charge = new Float64Array(0);

  /** Bonds of atoms that are not simulated, two atoms each. */
  readonly spareBonds: number[] = [];
  readonly contacts: MetalContact[] = [];
  /** The metals that each donor binds. */
  readonly metalsOn = new Map<number, number[]>();

  /** What is worked out for residues that have no template. Other atoms read as uncharged and singly bonded. */
  readonly formalCharge = new Map<number, number>();
  readonly ringsAt = new Map<number, Ring[]>();
  private readonly orders = new Map<number, Map<number, number>>();

  private grid = new SpatialGrid([], GRID_SPACING);
  private gridAtoms = new Uint32Array(0);

  constructor(
    readonly structure: Structure,
    private readonly brokenBonds: NonNullable<ChemistryChoices['brokenBonds']> = [],
  ) {
    const { atoms, positions } = structure;
    this.name = [...atoms.name];
    this.positions = positions;
    this.neighbours = atoms.name.map(() => NONE);
    this.shape = atoms.name.map(() => 'tetrahedral');
    this.element = atoms.element;
    this.residue = atoms.residue;
    // This copies the structure's columns, with room for hydrogens.
    this.makeRoom(2 * atoms.count);
    for (let atom = 0; atom < atoms.count; atom++) this.ancestor[atom] = atom;
    this.type.fill(-1, 0, atoms.count);
  }

  siteOf(atom: number): Site {
    return this.sites[this.residue[atom]];
  }

  distance(a: number, b: number): number {
    return distance(this.at(a), this.at(b));
  }

  degreesAt(a: number, centre: number, b: number): number {
    return angle(this.at(a), this.at(centre), this.at(b)) * DEGREES_PER_RADIAN;
  }

  at(atom: number): Vec3 {
    return pointAt(this.positions, atom);
  }

  isPlaced(atom: number): boolean {
    return !Number.isNaN(this.positions[3 * atom]);
  }

  place(atom: number, position: Vec3): void {
    setPoint(this.positions, atom, position);
  }

  bond(a: number, b: number): void {
    if (a === b || this.neighbours[a].includes(b)) return;
    this.neighbours[a] = appended(this.neighbours[a], b);
    this.neighbours[b] = appended(this.neighbours[b], a);
  }

  /** Whether the user has broken the bond between two atoms. */
  isBroken(a: number, b: number): boolean {
    if (this.brokenBonds.length === 0) return false;
    const keys = [a, b].map((atom) => atomKey(this.structure, this.residue[atom], this.name[atom]));
    return this.brokenBonds.some((pair) => keys.every((key) => pair.includes(key)));
  }

  order(a: number, b: number): number {
    return this.orders.get(a)?.get(b) ?? 1;
  }

  setOrder(a: number, b: number, order: number): void {
    this.orders.set(a, (this.orders.get(a) ?? new Map<number, number>()).set(b, order));
    this.orders.set(b, (this.orders.get(b) ?? new Map<number, number>()).set(a, order));
  }

  /** The neighbours that it has a double or triple bond to. */
  piPartners(atom: number): number[] {
    return this.orders.has(atom) ? this.neighbours[atom].filter((other) => this.order(atom, other) > 1) : [];
  }

  /** The sum of its bonds' orders. */
  valence(atom: number): number {
    return this.neighbours[atom].reduce((sum, other) => sum + this.order(atom, other), 0);
  }

  /** Its neighbours of one element that have no other heavy neighbour. */
  endGroups(atom: number, element: number): number[] {
    return this.neighbours[atom].filter(
      (other) => this.element[other] === element && this.heavyNeighbours(other).length === 1,
    );
  }

  /** The smallest ring that has all of `atoms`. */
  ringWith(...atoms: number[]): Ring | undefined {
    return this.ringsAt.get(atoms[0])?.find((ring) => atoms.every((atom) => ring.atoms.includes(atom)));
  }

  heavyNeighbours(atom: number): number[] {
    return this.neighbours[atom].filter((other) => this.element[other] !== HYDROGEN);
  }

  hydrogensOn(atom: number): number[] {
    return this.neighbours[atom].filter((other) => this.element[other] === HYDROGEN);
  }

  /** Whether it is bonded to another residue. */
  isLinked(atom: number): boolean {
    return this.neighbours[atom].some((other) => this.residue[other] !== this.residue[atom]);
  }

  /** Keeps an atom and its bonds in the model, but out of simulations. */
  setAside(atom: number): void {
    this.simulated[atom] = 0;
    for (const other of this.neighbours[atom]) {
      this.neighbours[other] = this.neighbours[other].filter((each) => each !== atom);
      this.spareBonds.push(atom, other);
    }
    this.neighbours[atom] = NONE;
  }

  /** A new atom of the same residue as `parent`, not yet bonded. With no `position`, it waits to be placed. */
  add(name: string, element: number, parent: number, position?: Vec3): number {
    const atom = this.name.push(name) - 1;
    if (atom === this.element.length) this.makeRoom(2 * atom);
    if (position) this.place(atom, position);
    else this.positions[3 * atom] = NaN;
    this.neighbours.push(NONE);
    this.shape.push('tetrahedral');
    this.element[atom] = element;
    this.residue[atom] = this.residue[parent];
    this.ancestor[atom] = this.ancestor[parent];
    this.simulated[atom] = 1;
    this.type[atom] = -1;
    return atom;
  }

  private makeRoom(capacity: number): void {
    this.positions = resized(this.positions, 3 * capacity);
    this.element = resized(this.element, capacity);
    this.residue = resized(this.residue, capacity);
    this.ancestor = resized(this.ancestor, capacity);
    this.simulated = resized(this.simulated, capacity);
    this.type = resized(this.type, capacity);
    this.templateIndex = resized(this.templateIndex, capacity);
    this.charge = resized(this.charge, capacity);
  }

  /** Takes up an atom that an earlier preparation added, if it is within `reach` of `parent` and passes `test`. */
  reclaim(name: string, parent: number, reach: number, test?: (atom: number) => boolean): number | undefined {
    const { earlier } = this.siteOf(parent);
    const { altLoc } = this.structure.atoms;
    const at = earlier.findIndex(
      (atom) =>
        this.name[atom] === name &&
        altLoc[atom] === altLoc[this.ancestor[parent]] &&
        this.distance(atom, parent) < reach &&
        (test?.(atom) ?? true),
    );
    if (at < 0) return undefined;
    const [atom] = earlier.splice(at, 1);
    this.simulated[atom] = 1;
    return atom;
  }

  /** Makes `forEachHeavyWithin` see the heavy atoms that have been added. */
  reindex(): void {
    const count = this.sites.reduce((sum, site) => sum + site.heavy.length, 0);
    if (count === this.gridAtoms.length) return;
    this.gridAtoms = new Uint32Array(count);
    let filled = 0;
    for (const site of this.sites) for (const atom of site.heavy) this.gridAtoms[filled++] = atom;
    this.grid = new SpatialGrid(gatherPoints(this.positions, this.gridAtoms), GRID_SPACING);
  }

  forEachHeavyWithin(centre: Vec3, radius: number, visit: (atom: number, distance: number) => void): void {
    this.grid.forEachWithin(centre, radius, (slot, squared) => visit(this.gridAtoms[slot], Math.sqrt(squared)));
  }
}
