// The restraints that a fit adds for a while: to the starting shape, and against new Ramachandran outliers.
import type { PreparedModel } from '../../chemistry/prepared-model';
import { SpatialGrid } from '../../math/spatial-grid';
import { gatherPoints, pointAt } from '../../math/vec3';
import { allIndices, atomsOf, indicesWhere } from '../../model/masks';
import { guideAtom } from '../../model/match-chains';
import { torsionAtoms } from '../../model/torsions';
import { addRestraints, type NewRestraints } from '../../restraints/edit';
import { KINDS } from '../../restraints/kinds';
import { REFERENCE_DEFAULTS, referenceRestraints } from '../../restraints/reference';
import type { Restraints } from '../../restraints/restraints';
import { atomsOfRow } from '../../restraints/table';
import type { GeometryIndex } from '../../validation/geometry';
import type { RamachandranScore } from '../../validation/geometry-scores';
import { ramachandranLimits, scoreRamachandran } from '../../validation/ramachandran';
import { cheapest } from '../building/placement';
import { heavyAtomsOf } from '../building/edit';

type HoldKind = 'adaptiveDistance' | 'adaptiveTorsion' | 'torsion';
export type Holds = readonly ({ readonly kind: HoldKind } & Omit<NewRestraints<HoldKind>, 'set'>)[];

/** Each atom of a ligand, ion or water is tied to so many of its nearest neighbours within so many Å. */
const TETHER = { count: 4, reach: 5, width: 0.3 };
/** Degrees between the points of the plot that are tried, and how many of those each way, which covers it all. */
const PLOT = { step: 5, reach: 36 };
/** A target is this many times as common as the limit of the allowed region, so that its neighbourhood is allowed too. */
const MARGIN = 8;
/** kJ/mol/rad² */
const BACKBONE_STIFFNESS = 1000;
/** Where that has not been enough, what multiplies the two at each further try, and how many of those there are. */
const STRICTER = { margin: 3, stiffness: 2, most: 3 };

/** A blurred map would draw small molecules out of their places, towards the bulk of the model. */
function tethers(model: PreparedModel, residues: Uint32Array, strength: number): Holds[number] {
  const { positions, atoms: all, residues: table } = model.structure;
  const heavy = heavyAtomsOf(model, allIndices(table.count));
  const grid = new SpatialGrid(gatherPoints(positions, heavy), TETHER.reach);
  const loose = heavyAtomsOf(
    model,
    residues.filter((residue) => guideAtom(model, residue) < 0),
  );
  const rows = loose.flatMap((atom) => {
    const near: { atoms: number[]; cost: number }[] = [];
    grid.forEachWithin(pointAt(positions, atom), TETHER.reach, (slot, squared) => {
      if (all.residue[heavy[slot]] !== all.residue[atom] && squared > 1)
        near.push({ atoms: [atom, heavy[slot]], cost: Math.sqrt(squared) });
    });
    return cheapest(near, TETHER.count);
  });
  const values = { target: rows.map(({ cost }) => cost), width: TETHER.width, strength };
  return { kind: 'adaptiveDistance', atoms: rows.flatMap(({ atoms }) => atoms), values };
}

/** `firmness` multiplies the usual strengths. Side chains are left free, or they would hold domains apart. */
export function shapeHolds(model: PreparedModel, residues: Uint32Array, firmness: number): Holds {
  const strength = firmness * REFERENCE_DEFAULTS.strength;
  const small = tethers(model, residues, strength);
  if (residues.every((residue) => guideAtom(model, residue) < 0)) return [small];
  const { distances, torsions } = referenceRestraints({ model, atoms: atomsOf(model.structure, residues) }, undefined, {
    sideChains: false,
    strength,
    torsionStiffness: firmness * REFERENCE_DEFAULTS.torsionStiffness,
  });
  return [small, { kind: 'adaptiveDistance', ...distances }, { kind: 'adaptiveTorsion', ...torsions }];
}

function nearestAllowed(
  index: GeometryIndex,
  { phi, psi, kind, mirrored }: RamachandranScore,
  strictness: number,
): number[] | undefined {
  const enough = MARGIN * STRICTER.margin ** strictness * ramachandranLimits(kind).allowed;
  const shifts = Array.from({ length: 2 * PLOT.reach + 1 }, (_, k) => PLOT.step * (k - PLOT.reach));
  const points = shifts
    .flatMap((across) => shifts.map((up) => ({ at: [phi + across, psi + up], cost: Math.hypot(across, up) })))
    .filter(({ at }) => index.ramachandran[kind].at(mirrored ? at.map((angle) => -angle) : at) >= enough);
  return cheapest(points, 1).at(0)?.at;
}

/** An outlier that the model began with may be real, and is left alone. Each of the `failures` makes the holds firmer. */
export function backboneHolds(
  index: GeometryIndex,
  positions: Float64Array,
  residues: Uint32Array,
  failures: number,
): Holds {
  const { model, ramachandran } = index;
  const strictness = Math.min(failures, STRICTER.most);
  const stiffness = BACKBONE_STIFFNESS * STRICTER.stiffness ** strictness;
  const outlier = (where: Float64Array, residue: number): RamachandranScore | undefined =>
    scoreRamachandran(ramachandran, model, where, residue).find(({ main, grade }) => main && grade === 'outlier');
  return [...residues].flatMap((residue): Holds => {
    const score = model.residueKind[residue] === 'protein' ? outlier(positions, residue) : undefined;
    const target = score && !outlier(model.structure.positions, residue) && nearestAllowed(index, score, strictness);
    if (!target) return [];
    const atoms = (['phi', 'psi'] as const).flatMap((name) => torsionAtoms(model, residue, name) ?? []);
    return atoms.length === 8 ? [{ kind: 'torsion', atoms, values: { target, stiffness, tolerance: 0 } }] : [];
  });
}

/** Where the user has a restraint of the same kind on the same atoms, theirs stays. */
export function withHolds(own: Restraints, holds: Holds): Restraints {
  return holds.reduce((restraints, { kind, atoms, values }) => {
    const { arity } = KINDS[kind];
    const table = own.tables[kind];
    const keyOf = (row: Uint32Array): string => row.toSorted().join();
    const taken = new Set(Array.from(table.on, (on, row) => on && keyOf(atomsOfRow(table, row))));
    const all = Uint32Array.from(atoms);
    const rowAt = (row: number): Uint32Array => all.subarray(arity * row, arity * (row + 1));
    const rows = [...indicesWhere(all.length / arity, (row) => taken.size === 0 || !taken.has(keyOf(rowAt(row))))];
    const columns = Object.entries(values).map(([name, column]) => [
      name,
      typeof column === 'number' ? column : rows.map((row) => column[row]),
    ]);
    return addRestraints(restraints, kind, {
      set: 'fit',
      atoms: rows.flatMap((row) => [...rowAt(row)]),
      values: Object.fromEntries(columns) as typeof values,
    });
  }, own);
}
