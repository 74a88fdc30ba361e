// Makes a structure's columns from rows, and rows from its columns.
import { resized } from '../base/columns';
import { pointAt, setPoint, type Vec3 } from '../math/vec3';
import type { Structure } from './structure';

export interface AtomRow {
  readonly name: string;
  readonly element: number;
  /** Å */
  readonly position: Vec3;
  readonly altLoc?: string;
  readonly occupancy?: number;
  readonly bFactor?: number;
  readonly formalCharge?: number;
  readonly sourceRow?: number;
  readonly added?: boolean;
}

export interface ResidueRow {
  readonly name: string;
  readonly number: number;
  readonly insertionCode?: string;
  readonly hetero?: boolean;
}

export function atomRow({ atoms, positions }: Structure, atom: number): Required<AtomRow> {
  return {
    name: atoms.name[atom],
    element: atoms.element[atom],
    position: pointAt(positions, atom),
    altLoc: atoms.altLoc[atom],
    occupancy: atoms.occupancy[atom],
    bFactor: atoms.bFactor[atom],
    formalCharge: atoms.formalCharge[atom],
    sourceRow: atoms.sourceRow[atom],
    added: atoms.added[atom] === 1,
  };
}

export function residueRow({ residues }: Structure, residue: number): Required<ResidueRow> {
  return {
    name: residues.name[residue],
    number: residues.number[residue],
    insertionCode: residues.insertionCode[residue],
    hetero: residues.hetero[residue] === 1,
  };
}

class AtomNumbers {
  positions = new Float64Array(0);
  element = new Uint8Array(0);
  occupancy = new Float64Array(0);
  bFactor = new Float64Array(0);
  formalCharge = new Int8Array(0);
  sourceRow = new Int32Array(0);
  added = new Uint8Array(0);

  resize(count: number): void {
    this.positions = resized(this.positions, 3 * count);
    this.element = resized(this.element, count);
    this.occupancy = resized(this.occupancy, count);
    this.bFactor = resized(this.bFactor, count);
    this.formalCharge = resized(this.formalCharge, count);
    this.sourceRow = resized(this.sourceRow, count);
    this.added = resized(this.added, count);
  }
}

/** Each atom joins the residue that was started last, and each residue the chain that was started last. */
export class StructureBuilder {
  private readonly chainIds: string[] = [];
  private readonly firstResidue: number[] = [];
  private readonly residues: ResidueRow[] = [];
  private readonly firstAtom: number[] = [];
  private readonly names: string[] = [];
  private readonly altLocs: string[] = [];
  private readonly numbers = new AtomNumbers();

  /** Told how many atoms to expect, it copies none of their numbers. */
  constructor(expectedAtoms = 0) {
    this.numbers.resize(expectedAtoms);
  }

  startChain(id: string): void {
    this.chainIds.push(id);
    this.firstResidue.push(this.residues.length);
  }

  startResidue(residue: ResidueRow): void {
    this.residues.push(residue);
    this.firstAtom.push(this.names.length);
  }

  /** Returns the new atom's index. */
  addAtom(atom: AtomRow): number {
    const { numbers } = this;
    const at = this.names.length;
    if (at === numbers.element.length) numbers.resize(2 * at + 64);
    setPoint(numbers.positions, at, atom.position);
    numbers.element[at] = atom.element;
    numbers.occupancy[at] = atom.occupancy ?? 1;
    numbers.bFactor[at] = atom.bFactor ?? 0;
    numbers.formalCharge[at] = atom.formalCharge ?? 0;
    numbers.sourceRow[at] = atom.sourceRow ?? -1;
    numbers.added[at] = atom.added ? 1 : 0;
    this.altLocs.push(atom.altLoc ?? '');
    return this.names.push(atom.name) - 1;
  }

  /** The structure takes over the columns, so call this once. */
  finish(rest: Partial<Pick<Structure, 'links' | 'crystal' | 'source'>> = {}): Structure {
    const { residues } = this;
    const count = this.names.length;
    const firstAtom = Uint32Array.from([...this.firstAtom, count]);
    const firstResidue = Uint32Array.from([...this.firstResidue, residues.length]);
    this.numbers.resize(count);
    const { positions, ...numbers } = this.numbers;
    return {
      atoms: { count, name: this.names, altLoc: this.altLocs, residue: owners(firstAtom), ...numbers },
      residues: {
        count: residues.length,
        name: residues.map((residue) => residue.name),
        number: new Int32Array(residues.map((residue) => residue.number)),
        insertionCode: residues.map((residue) => residue.insertionCode ?? ''),
        hetero: new Uint8Array(residues.map((residue) => (residue.hetero ? 1 : 0))),
        chain: owners(firstResidue),
        firstAtom,
      },
      chains: { count: this.chainIds.length, id: [...this.chainIds], firstResidue },
      positions,
      links: rest.links ?? [],
      crystal: rest.crystal,
      source: rest.source,
    };
  }
}

/** For each member of consecutive ranges, the range that it is in. */
function owners(starts: Uint32Array): Uint32Array {
  const owner = new Uint32Array(starts[starts.length - 1]);
  for (let range = 0; range + 1 < starts.length; range++) owner.fill(range, starts[range], starts[range + 1]);
  return owner;
}
