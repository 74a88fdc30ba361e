// The heavy atoms of standard residues in ideal geometry, and how to stand them on atoms that a model has.
import { UserError } from '../../base/errors';
import { frameAt, localTo } from '../../chemistry/preparation/directions';
import type { Places } from '../../chemistry/preparation/grow-residue';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { transformPoint } from '../../math/affine';
import { distance, pointAt, type Vec3 } from '../../math/vec3';
import { bondsFromPairs } from '../../model/bonds';
import { elementFromSymbol, HYDROGEN } from '../../model/elements';
import { residueLabel } from '../../model/labels';
import { atomsOf } from '../../model/masks';
import { isPolymer, oneLetterCode } from '../../model/residue-names';
import { StructureBuilder } from '../../model/structure-builder';
import { namedAtom } from '../../model/torsions';
import { flexibleSideChain, type FlexibleSideChain } from './rotamers';

export const AMINO_ACIDS = 'ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL'.split(' ');
export const NUCLEOTIDES = 'A C G U DA DC DG DT'.split(' ');

/** Å */
const LONGEST_BOND = 1.9;

export function elementOf(atomName: string): number {
  return elementFromSymbol(atomName[0]);
}

export function isBaseAtom(name: string): boolean {
  return !/^(P|OP\d|[CO][1-5]')$/.test(name);
}

export async function idealResidue(name: string): Promise<Places> {
  const geometry: Record<string, object> = (await import('../../chemistry/data/residue-geometry.json')).default;
  return new Map<string, Vec3>(Object.entries(geometry[name]));
}

/** A residue's heavy atoms by name, in the alternate location that is simulated. */
export function placesOf(model: PreparedModel, residue: number): Places {
  const { atoms, positions } = model.structure;
  const heavy = [...atomsOf(model.structure, [residue])].filter((atom) => atoms.element[atom] !== HYDROGEN);
  return new Map(
    heavy.map((atom) => [atoms.name[atom], pointAt(positions, namedAtom(model, residue, atoms.name[atom]))]),
  );
}

/** The standard residue that a name or one letter means at this place. A nucleotide's letter goes by the sugar there. */
export function standardName(model: PreparedModel, residue: number, wanted: string): string {
  const [kind, upper] = [model.residueKind[residue], wanted.toUpperCase()];
  const label = residueLabel(model.structure, residue);
  if (!isPolymer(kind)) throw new UserError(`${label} is not an amino acid or a nucleotide.`);
  const isDeoxy = upper === 'T' || namedAtom(model, residue, "O2'") < 0;
  const name =
    kind === 'protein'
      ? AMINO_ACIDS.find((each) => each === upper || oneLetterCode(each) === upper)
      : [isDeoxy ? `D${upper}` : upper, upper].find((each) => NUCLEOTIDES.includes(each));
  if (name) return name;
  const offer = kind === 'protein' ? 'a standard amino acid, such as LEU or L' : `one of ${NUCLEOTIDES.join(', ')}`;
  throw new UserError(`'${wanted}' will not do at ${label}. Name ${offer}.`);
}

/** The places of atoms that must be there. */
export function required(places: Places, ...names: readonly string[]): [Vec3, Vec3, Vec3] {
  return names.map((name) => {
    const point = places.get(name);
    if (!point) throw new UserError(`The residue has no ${name} to build on.`);
    return point;
  }) as [Vec3, Vec3, Vec3];
}

/** All of `ideal`, moved so that the first of `names` is at the first point, and the next two lie as the others do. */
export function stoodOn(ideal: Places, names: readonly string[], points: readonly Vec3[]): Map<string, Vec3> {
  const [from, to] = [frameAt(...required(ideal, ...names)), frameAt(points[0], points[1], points[2])];
  return new Map(Array.from(ideal, ([name, point]) => [name, transformPoint(to, localTo(from, point))]));
}

/** The glycosidic nitrogen of a standard base, C1', and the carbon that χ is measured to. */
export function baseFrame(ideal: Places): string[] {
  return ideal.has('N9') ? ['N9', "C1'", 'C4'] : ['N1', "C1'", 'C2'];
}

/** The side chain of a lone residue. Its atoms are in the order of `ideal`. */
export function idealSideChain(name: string, ideal: Places): FlexibleSideChain | undefined {
  const builder = new StructureBuilder();
  builder.startChain('');
  builder.startResidue({ name, number: 1 });
  for (const [atom, position] of ideal) builder.addAtom({ name: atom, element: elementOf(atom), position });
  const points = [...ideal.values()];
  const pairs = points.flatMap((a, k) =>
    points.slice(0, k).flatMap((b, j) => (distance(a, b) < LONGEST_BOND ? [j, k] : [])),
  );
  const [bonds, none] = [bondsFromPairs(points.length, pairs), Int32Array.of(-1)];
  const simulated = new Uint8Array(points.length).fill(1);
  return flexibleSideChain(
    { structure: builder.finish(), bonds, simulated, previousResidue: none, nextResidue: none },
    0,
  );
}
