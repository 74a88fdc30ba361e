// What each heavy atom is like in a contact: its size, its hydrogens and whether it accepts them. Lengths are in Å.
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Shape } from '../chemistry/shape';
import { bondedTo } from '../model/bonds';
import { CARBON, covalentRadius, HYDROGEN, isMetal, NITROGEN, OXYGEN, SULFUR } from '../model/elements';
import { sideChainOf } from '../model/side-chains';
import { namedAtom } from '../model/torsions';
import { coexist, isModelled, scoredNeighbours } from './conformers';
import { Vicinity } from './vicinity';

export interface ContactType {
  readonly radius: number;
  /** How far from its centre it or its hydrogens extend. */
  readonly extent: number;
  readonly accepts: boolean;
  /** The scored atoms that it is bonded to, and the metals or donors that it binds. */
  readonly linked: readonly number[];
  /** The heavy atoms of one conformer that its hydrogens are placed from. */
  readonly frame: readonly number[];
  readonly shape: Shape;
  readonly hydrogens: number;
  readonly hydrogenLength: number;
  readonly hydrogenRadius: number;
  /** For a nitrogen of histidine's ring, the other one. Either or both may have the hydrogen. */
  readonly tautomer?: number;
}

/** Probe's, for hydrogens at the centres of their electron clouds (Word et al. 1999, Williams et al. 2018). */
// prettier-ignore
const RADII: Readonly<Record<number, number>> = {
  6: 1.7, 7: 1.55, 8: 1.4, 9: 1.3, 15: 1.8, 16: 1.8, 17: 1.77, 34: 1.9, 35: 1.95, 53: 2.1,
};
const CARBONYL_RADIUS = 1.65;
const AROMATIC_RADIUS = 1.75;
const HYDROGEN_RADIUS = 1.22;
/** Also that of one on an aromatic ring. */
export const POLAR_HYDROGEN_RADIUS = 1.05;
/** From a covalent radius to roughly an ion's, or to a van der Waals radius. */
const TO_IONIC = -0.6;
const TO_CONTACT = 0.8;
const ACCEPTORS = new Set([OXYGEN, SULFUR, 9, 17, 34, 35, 53]);
/** Atoms with no more than this are left out, unless the file gives no atom more. */
const LEAST_OCCUPANCY = 0.1;

function hydrogenLength(element: number, shape: Shape): number {
  if (element === CARBON) return shape === 'tetrahedral' ? 0.97 : 0.93;
  if (element === NITROGEN) return shape === 'tetrahedral' ? 0.89 : 0.86;
  return element === OXYGEN ? 0.84 : 1.2;
}

/** Goes by bonds alone, so it holds while atoms move. Each type is worked out when it is first wanted. */
export class ContactTypes {
  /** The atoms that can clash. */
  readonly vicinity: Vicinity;
  private readonly types: (ContactType | undefined)[];
  private readonly bound = new Map<number, number[]>();

  constructor(readonly model: PreparedModel) {
    const { count, occupancy } = model.structure.atoms;
    const least = occupancy.some((value) => value > LEAST_OCCUPANCY) ? LEAST_OCCUPANCY : -Infinity;
    this.vicinity = new Vicinity(model.structure, (atom) => isModelled(model, atom) && occupancy[atom] > least);
    this.types = new Array<ContactType | undefined>(count).fill(undefined);
    const bind = (a: number, b: number): unknown => this.bound.set(a, [...(this.bound.get(a) ?? []), b]);
    for (const { metal, donor } of model.metalContacts) {
      bind(metal, donor);
      bind(donor, metal);
    }
  }

  of(atom: number): ContactType {
    return (this.types[atom] ??= this.classify(atom));
  }

  /** Infinity for more than three. */
  bondsBetween(a: number, b: number): number {
    const [fromA, fromB] = [this.of(a).linked, this.of(b).linked];
    if (a === b) return 0;
    if (fromA.includes(b)) return 1;
    let bonds = Infinity;
    for (const next of fromA) {
      if (fromB.includes(next)) return 2;
      for (const beyond of this.of(next).linked) if (fromB.includes(beyond)) bonds = 3;
    }
    return bonds;
  }

  isWater(atom: number): boolean {
    return this.model.residueKind[this.model.structure.atoms.residue[atom]] === 'water';
  }

  /** Only the simulated conformer has hydrogens, so the others go by its bonds. Metals do not count. */
  private partners(atom: number): number[] {
    const { model } = this;
    const { name, residue, element, altLoc } = model.structure.atoms;
    const twin = altLoc[atom] && !model.simulated[atom] ? namedAtom(model, residue[atom], name[atom]) : atom;
    const partners: number[] = [];
    let label = altLoc[twin];
    for (const other of bondedTo(model.bonds, twin)) {
      const isSpare = !model.simulated[other] && model.simulated[twin] && altLoc[other] !== '';
      if (isSpare || isMetal(element[other]) || !coexist(label, altLoc[other])) continue;
      label ||= altLoc[other];
      partners.push(other);
    }
    return partners;
  }

  private isUnsaturated(atom: number): boolean {
    const element = this.model.structure.atoms.element[atom];
    const bonds = this.partners(atom).length;
    return element === CARBON ? bonds < 4 : element === NITROGEN ? bonds < 3 : element > OXYGEN;
  }

  private shapeOf(atom: number, partners: readonly number[]): Shape {
    const element = this.model.structure.atoms.element[atom];
    if (element === CARBON && partners.length < 4) return partners.length === 3 ? 'trigonal' : 'linear';
    if (element !== NITROGEN || partners.length > 3) return 'tetrahedral';
    return partners.length < 3 || partners.some((other) => this.isUnsaturated(other)) ? 'trigonal' : 'tetrahedral';
  }

  /** Whether it is in a ring of five or six atoms, none of them a saturated carbon. */
  private isAromatic(atom: number): boolean {
    const { element } = this.model.structure.atoms;
    const closes = (at: number, from: number, steps: number): boolean =>
      scoredNeighbours(this.model, at).some((next) => {
        if (next === from || next === atom) return next !== from && steps >= 4;
        return steps < 5 && (element[next] !== CARBON || this.isUnsaturated(next)) && closes(next, at, steps + 1);
      });
    return closes(atom, -1, 0);
  }

  private tautomerOf(atom: number): number | undefined {
    const { atoms, residues } = this.model.structure;
    const [name, residue] = [atoms.name[atom], atoms.residue[atom]];
    if ((name !== 'ND1' && name !== 'NE2') || sideChainOf(residues.name[residue])?.rotamersOf !== 'HIS') return;
    const other = namedAtom(this.model, residue, name === 'ND1' ? 'NE2' : 'ND1', atoms.altLoc[atom] || undefined);
    return other >= 0 && this.vicinity.includes[other] ? other : undefined;
  }

  private classify(atom: number): ContactType {
    const { atoms } = this.model.structure;
    const element = atoms.element[atom];
    const bonded = scoredNeighbours(this.model, atom);
    const partners = this.partners(atom);
    const heavy = partners.filter((other) => atoms.element[other] !== HYDROGEN);
    const label = atoms.altLoc[atom] || atoms.altLoc[heavy.find((other) => atoms.altLoc[other]) ?? atom];
    const frame = bonded.filter((other) => !isMetal(atoms.element[other]) && coexist(label, atoms.altLoc[other]));
    const tautomer = this.bound.has(atom) || frame.length !== 2 ? undefined : this.tautomerOf(atom);
    const shape = this.shapeOf(atom, partners);
    const aromatic = shape === 'trigonal' && frame.length > 1 && this.isAromatic(atom);
    // Where a neighbour is missing, nothing says where the hydrogens are.
    const isWhole = frame.length === heavy.length && frame.length > 0;
    const stated = tautomer === undefined ? partners.length - heavy.length : 1;
    const hydrogens = isWhole && !(shape === 'trigonal' && frame.length === 1 && stated === 1) ? stated : 0;

    let radius = RADII[element] ?? covalentRadius(element) + (isMetal(element) ? TO_IONIC : TO_CONTACT);
    const isCarbonylOxygen = (other: number): boolean =>
      atoms.element[other] === OXYGEN && this.partners(other).length === 1;
    if (element === CARBON && shape === 'trigonal') {
      radius = aromatic ? AROMATIC_RADIUS : heavy.some(isCarbonylOxygen) ? CARBONYL_RADIUS : radius;
    }
    const hasLonePair = element === NITROGEN && partners.length < (shape === 'trigonal' ? 3 : 4);
    const length = hydrogenLength(element, shape);
    const hydrogenRadius = element === CARBON && !aromatic ? HYDROGEN_RADIUS : POLAR_HYDROGEN_RADIUS;
    return {
      radius,
      extent: hydrogens > 0 ? length + hydrogenRadius : radius,
      accepts: ACCEPTORS.has(element) || hasLonePair || aromatic,
      linked: [...bonded, ...(this.bound.get(atom) ?? [])],
      frame,
      shape,
      hydrogens,
      hydrogenLength: length,
      hydrogenRadius,
      tautomer,
    };
  }
}
