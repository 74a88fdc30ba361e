// What a refinement did: its shifts and gradients, in all, by residue and by group.
import { DEGREES_PER_RADIAN } from '../../base/units';
import { centroid } from '../../math/geometry';
import { largestMagnitude } from '../../math/lbfgs';
import { turnOf } from '../../math/orientation';
import { mean } from '../../math/statistics';
import { distance, gatherPoints, norm, pointAt } from '../../math/vec3';
import { atomLabel, residueLabel, spanLabel, spansLabel } from '../../model/labels';
import { groupIndices, residuesOf } from '../../model/masks';
import type { ComparedModel } from '../../model/match-chains';
import type { Structure } from '../../model/structure';
import { analyseTorsions } from '../superposition/hinges';
import { limitsOf, partsOf } from './objective';
import type { Course } from './refine';

export interface Spread {
  readonly rms: number;
  readonly largest: number;
}

export const RESIDUE_SERIES = ['shift', 'bFactor', 'bChange', 'force'] as const;
export type ResidueSeries = (typeof RESIDUE_SERIES)[number];

export interface Analysis {
  /** Gradients are in kJ/mol for a unit of the parameter. */
  readonly parameters: readonly {
    readonly kind: string;
    readonly count: number;
    readonly atBound: number;
    readonly gradientBefore: Spread;
    readonly gradientAfter: Spread;
    /** kJ/mol */
    readonly gain: number;
  }[];
  /** Over the refined atoms that scatter, in Å, Å² and as occupancy. Absent where there was none. */
  readonly shifts: Partial<Record<'positions' | 'bFactor' | 'occupancy', Spread & { readonly atom: string }>>;
  /** Å² */
  readonly meanB: { readonly before: number; readonly after: number };
  /** RMS shift (Å), mean B and its change (Å²), and the RMS force that is left (kJ/mol/Å). NaN where not refined. */
  readonly byResidue: Partial<Record<ResidueSeries, Float64Array>>;
  /** Each list is from the largest change down. Shifts are in Å, turns in degrees and impacts in per cent of the gain. */
  readonly bodies: readonly { readonly atoms: string; readonly shift: number; readonly turn: number }[];
  readonly torsions: readonly { readonly torsion: string; readonly change: number; readonly impact: number }[];
  readonly hinges: readonly { readonly residues: string; readonly angle: number }[];
  readonly occupancies: readonly { readonly atoms: string; readonly before: number; readonly after: number }[];
}

const rmsOf = (values: Float64Array): number => Math.sqrt(mean(values.map((value) => value * value)));
const spreadOf = (values: Float64Array): Spread => ({ rms: rmsOf(values), largest: largestMagnitude(values) });

function groupLabel(structure: Structure, atoms: Uint32Array): string {
  if (atoms.length === 1) return atomLabel(structure, atoms[0]);
  const residues = residuesOf(structure, atoms);
  return residues.length === 1 ? residueLabel(structure, residues[0]) : spansLabel(structure, residues);
}

function torsionsOf(
  { plan, setting, point, gains }: Course,
  model?: ComparedModel,
): Pick<Analysis, 'torsions' | 'hinges'> {
  if (!model || !plan.position?.torsions.length) return { torsions: [], hinges: [] };
  const { parameterization, torsions } = plan.position;
  const { structure } = model;
  const total = torsions.reduce((sum, { parameter }) => sum + Math.abs(gains[parameter]), 0) || 1;
  const changes = torsions.map(({ residue, name, parameter }) => ({
    torsion: `${residueLabel(structure, residue)} ${name}`,
    change: DEGREES_PER_RADIAN * point[parameter],
    impact: (100 * gains[parameter]) / total,
  }));
  // The model has been superposed on itself as it was.
  const heavy = { first: setting.own, second: setting.own };
  const pairs = { ca: heavy, backbone: heavy, heavy };
  const match = { moving: model, target: model, chosen: setting.own, residues: [], pairs, matched: '' };
  const linkage = { match: { ...match, using: 'heavy' as const }, pieces: [], parameterization, torsions };
  return {
    torsions: changes.sort((a, b) => b.impact - a.impact),
    hinges: analyseTorsions(linkage, point, { threshold: 15 }).hinges.map(({ first, last, angle }) => ({
      residues: spanLabel(structure, first, last),
      angle,
    })),
  };
}

function groupsOf({ plan, columns }: Course): Pick<Analysis, 'bodies' | 'occupancies'> {
  const { structure } = plan.scene;
  const bodies = plan.bodies.map((atoms) => {
    const [from, to] = [structure.positions, columns.positions].map((all) => centroid(gatherPoints(all, atoms)));
    const turn = plan.position ? turnOf(plan.position.parameterization.motionOf(atoms[0])) : 0;
    return { atoms: groupLabel(structure, atoms), shift: distance(from, to), turn };
  });
  const occupancies = plan.sets.flatMap(({ parts }) =>
    parts.map((atoms) => {
      const conformer = parts.length > 1 && atoms.length > 1 ? ` (${structure.atoms.altLoc[atoms[0]]})` : '';
      const [before, after] = [structure.atoms.occupancy, columns.occupancy].map((column) =>
        atoms.reduce((most, atom) => Math.max(most, column[atom]), 0),
      );
      return { atoms: groupLabel(structure, atoms) + conformer, before, after };
    }),
  );
  return {
    bodies: bodies.sort((a, b) => b.shift - a.shift),
    occupancies: occupancies.sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before)),
  };
}

export function analyse(course: Course, model?: ComparedModel): Analysis {
  const { plan, setting, columns, point, gradients, gains, byState } = course;
  const { structure } = plan.scene;
  const { atoms } = structure;
  const { own } = setting;
  const over = (some: Uint32Array, value: (atom: number) => number): Float64Array => Float64Array.from(some, value);
  const changes = {
    positions: (atom: number) => distance(pointAt(structure.positions, atom), pointAt(columns.positions, atom)),
    bFactor: (atom: number) => columns.bFactor[atom] - atoms.bFactor[atom],
    occupancy: (atom: number) => columns.occupancy[atom] - atoms.occupancy[atom],
  };
  const shifts = Object.entries(changes).flatMap(([name, change]) => {
    const sizes = over(own, change).map(Math.abs);
    const spread = spreadOf(sizes);
    const atom = atomLabel(structure, own[sizes.indexOf(spread.largest)]);
    return spread.largest > 0 ? [[name, { ...spread, atom }] as const] : [];
  });
  const residues = groupIndices(own, (atom) => atoms.residue[atom]);
  const series = (value: (atom: number) => number, summary: (values: Float64Array) => number): Float64Array => {
    const values = new Float64Array(structure.residues.count).fill(NaN);
    for (const members of residues) values[atoms.residue[members[0]]] = summary(over(members, value));
    return values;
  };
  const [lower, upper] = [limitsOf(plan.blocks, 'lower'), limitsOf(plan.blocks, 'upper')];
  const bound = point.map((value, k) => Number(value <= lower[k] || value >= upper[k]));
  const [first, last, bounds, gained] = [gradients.first, gradients.last, bound, gains].map((vector) =>
    partsOf(plan.blocks, vector),
  );
  return {
    parameters: plan.names.map((kind, k) => ({
      kind,
      count: first[k].length,
      atBound: bounds[k].reduce((sum, each) => sum + each),
      gradientBefore: spreadOf(first[k]),
      gradientAfter: spreadOf(last[k]),
      gain: gained[k].reduce((sum, each) => sum + each),
    })),
    shifts: Object.fromEntries(shifts),
    meanB: {
      before: mean(over(own, (atom) => atoms.bFactor[atom])),
      after: mean(over(own, (atom) => columns.bFactor[atom])),
    },
    byResidue: {
      ...(plan.position && {
        shift: series(changes.positions, rmsOf),
        force: series((atom) => norm(pointAt(byState.positions, atom)), rmsOf),
      }),
      ...(plan.names.includes('B-factors') && {
        bFactor: series((atom) => columns.bFactor[atom], mean),
        bChange: series(changes.bFactor, mean),
      }),
    },
    ...groupsOf(course),
    ...torsionsOf(course, model),
  };
}
