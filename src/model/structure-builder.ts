// Makes a structure's columns from rows, and rows from its columns.
import { pointAt, type Vec3 } from '../math/vec3';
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

const Field = { position: 0, element: 3, occupancy: 4, bFactor: 5, formalCharge: 6, sourceRow: 7, added: 8 };
const FIELDS = 9;

/** Each atom joins the residue that was started last, and each residue the chain that was started last. */
export class StructureBuilder {
  private readonly chainIds: string[] = [];
  private readonly firstResidue: number[] = [];
  private readonly residues: ResidueRow[] = [];
  private readonly firstAtom: number[] = [];
  private readonly names: string[] = [];
  private readonly altLocs: string[] = [];
  /** Each atom's numbers, in the order of `Field`. A ribosome's rows would weigh several times more as objects. */
  private numbers = new Float64Array(64 * FIELDS);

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
    const at = FIELDS * this.names.length;
    const old = this.numbers;
    if (at === old.length) (this.numbers = new Float64Array(2 * at)).set(old);
    const { numbers } = this;
    for (let axis = 0; axis < 3; axis++) numbers[at + Field.position + axis] = atom.position[axis];
    numbers[at + Field.element] = atom.element;
    numbers[at + Field.occupancy] = atom.occupancy ?? 1;
    numbers[at + Field.bFactor] = atom.bFactor ?? 0;
    numbers[at + Field.formalCharge] = atom.formalCharge ?? 0;
    numbers[at + Field.sourceRow] = atom.sourceRow ?? -1;
    numbers[at + Field.added] = atom.added ? 1 : 0;
    this.altLocs.push(atom.altLoc ?? '');
    return this.names.push(atom.name) - 1;
  }

  private filled<Column extends Record<number, number>>(column: Column, field: number, width = 1): Column {
    const { numbers, names } = this;
    for (let atom = 0; atom < names.length; atom++)
      for (let k = 0; k < width; k++) column[width * atom + k] = numbers[FIELDS * atom + field + k];
    return column;
  }

  finish(rest: Partial<Pick<Structure, 'links' | 'crystal' | 'source'>> = {}): Structure {
    const { residues } = this;
    const count = this.names.length;
    const firstAtom = Uint32Array.from([...this.firstAtom, count]);
    const firstResidue = Uint32Array.from([...this.firstResidue, residues.length]);
    return {
      atoms: {
        count,
        name: [...this.names],
        element: this.filled(new Uint8Array(count), Field.element),
        altLoc: [...this.altLocs],
        occupancy: this.filled(new Float64Array(count), Field.occupancy),
        bFactor: this.filled(new Float64Array(count), Field.bFactor),
        formalCharge: this.filled(new Int8Array(count), Field.formalCharge),
        residue: owners(firstAtom),
        sourceRow: this.filled(new Int32Array(count), Field.sourceRow),
        added: this.filled(new Uint8Array(count), Field.added),
      },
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
      positions: this.filled(new Float64Array(3 * count), Field.position, 3),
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
