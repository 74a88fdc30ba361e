// Adds a water, an ion or a ligand at a point.
import { UserError } from '../../base/errors';
import type { ChemistryChoices } from '../../chemistry/choices';
import { loadForceField } from '../../chemistry/force-field/force-field';
import { openLibrary } from '../../chemistry/ligands/library';
import type { PreparedModel } from '../../chemistry/prepared-model';
import type { Dictionary } from '../../formats/chemistry/dictionary';
import { distance, pointAt, type Vec3 } from '../../math/vec3';
import type { NewResidue } from '../../model/edit-atoms';
import { elementSymbol, OXYGEN } from '../../model/elements';
import { atomLabel } from '../../model/labels';
import { indicesWhere } from '../../model/masks';
import { isPolymer, standardResidueName } from '../../model/residue-names';
import type { Edit } from './edit';
import { placedLigand } from './ligand-pose';
import { bFactorNear, cheapest, heavyAtomsNear, type DensityAt } from './placement';

/** Å. Nothing can be this near an atom without being bonded to it. */
const TOO_NEAR = 1.5;
/** The residue name for a compound from an SDF or MOL file, which gives none. */
const NAMELESS = 'LIG';

function residuesOfChain({ structure: { residues, chains } }: PreparedModel, id: string): Uint32Array {
  return indicesWhere(residues.count, (residue) => chains.id[residues.chain[residue]] === id);
}

/** After the chain's last number. The first past a polymer starts a new hundred, which leaves it room to grow. */
export function freeNumber(model: PreparedModel, chainId: string): number {
  const { number } = model.structure.residues;
  const members = residuesOfChain(model, chainId);
  const last = members.reduce((best, residue) => (number[residue] > number[best] ? residue : best), members[0]);
  return isPolymer(model.residueKind[last]) ? 100 * Math.ceil((number[last] + 20) / 100) + 1 : number[last] + 1;
}

function nearestAtom(
  model: PreparedModel,
  point: Vec3,
  atoms: Uint32Array,
): { atom: number; cost: number } | undefined {
  const { positions } = model.structure;
  return cheapest(
    Array.from(atoms, (atom) => ({ atom, cost: distance(point, pointAt(positions, atom)) })),
    1,
  ).at(0);
}

/** In the chain of the nearest polymer: a ligand after its ligands, and a water after its waters. */
function slotFor(
  model: PreparedModel,
  point: Vec3,
  isWater: boolean,
): Pick<NewResidue, 'before' | 'chain'> & { number: number } {
  const { atoms, residues, chains } = model.structure;
  let nearest: number | undefined;
  for (const radius of [8, 30, Infinity]) {
    const near = nearest === undefined ? heavyAtomsNear(model, point, radius) : new Uint32Array(0);
    nearest ??= nearestAtom(
      model,
      point,
      near.filter((atom) => isPolymer(model.residueKind[atoms.residue[atom]])),
    )?.atom;
  }
  const id = chains.id[residues.chain[atoms.residue[nearest ?? 0]]];
  const number = freeNumber(model, id);
  const small = residuesOfChain(model, id).filter((residue) => !isPolymer(model.residueKind[residue]));
  const after = small.findLast((residue) => (model.residueKind[residue] === 'water') === isWater);
  if (after !== undefined) return { before: after + 1, chain: residues.chain[after], number };
  if (!isWater && small.length > 0) return { before: small[0], chain: residues.chain[small[0]], number };
  return { before: residues.count, chain: id, number };
}

function loneAtom(id: string, name: string, element: number): Dictionary {
  return { id, origin: '', atoms: [{ name, element, hydrogens: [], position: [0, 0, 0] }], bonds: [], angles: [] };
}

/** Water, an ion, a compound by its id, or the compound of an opened SDF or MOL file by that file's name. */
export async function compoundNamed(
  model: PreparedModel,
  choices: ChemistryChoices,
  wanted: string,
): Promise<Dictionary> {
  const id = wanted.toUpperCase();
  if (id === 'WATER' || standardResidueName(id) === 'HOH') return loneAtom('HOH', 'O', OXYGEN);
  const isFile = ({ origin }: Dictionary): boolean => {
    const file = origin.toUpperCase().replace(/^.*[/\\]/, '');
    return file === id || file.replace(/\..*$/, '') === id;
  };
  const named = (await openLibrary(model.structure, choices.dictionaries))(id).filter((each) => each.id === id);
  const candidates = [
    ...(choices.dictionaries ?? []).filter((each) => each.id === '' && isFile(each)).reverse(),
    ...named,
  ];
  const placed = candidates.find(({ atoms }) => atoms.length > 1 && atoms.every(({ position }) => position));
  if (placed) return placed;
  const ion = (await loadForceField(choices.forceFields ?? [])).families.get(id);
  const lone = ion?.kind === 'ion' ? ion.usual.atoms : candidates.find(({ atoms }) => atoms.length === 1)?.atoms;
  if (lone) return loneAtom(id, elementSymbol(lone[0].element).toUpperCase(), lone[0].element);
  const fault =
    candidates.length > 0
      ? `The dictionary for ${wanted} has no 3D coordinates`
      : `There is no dictionary for ${wanted}`;
  const download = /^[A-Z0-9]{1,5}$/.test(id) ? `, or download the wwPDB's with \`open ccd:${id}\`` : '';
  throw new UserError(`${fault}. Open a CIF or a 3D SDF file of it${download}.`);
}

/** With `fit`, it is turned, flexed and moved a little to suit the density and its neighbours. */
export function addition(
  model: PreparedModel,
  compound: Dictionary,
  centre: Vec3,
  fit: boolean,
  density?: DensityAt,
): Edit {
  const isLone = compound.atoms.length === 1;
  const inTheWay = isLone ? nearestAtom(model, centre, heavyAtomsNear(model, centre, TOO_NEAR)) : undefined;
  if (inTheWay) {
    const where = `${inTheWay.cost.toFixed(1)} Å from ${atomLabel(model.structure, inTheWay.atom)}`;
    throw new UserError(`That place is ${where}. Centre the view on empty density first.`);
  }
  const points = placedLigand(model, compound, centre, fit, density);
  const name = compound.id || NAMELESS;
  const { number, ...slot } = slotFor(model, centre, name === 'HOH');
  const bFactor = bFactorNear(model, centre);
  const atoms = compound.atoms.map((atom, k) => ({
    name: atom.name,
    element: atom.element,
    position: points[k],
    bFactor,
  }));
  return { residues: [], add: { ...slot, row: { name, number, hetero: true }, atoms }, keepsHydrogens: true };
}
