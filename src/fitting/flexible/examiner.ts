// The slow questions that a fit asks about its model and map. In the page they are answered on another thread.
import type { Task } from '../../base/task';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { cropToBox } from '../../density/crop';
import { filterGrid } from '../../density/filter';
import { loadFormFactors } from '../../density/form-factors';
import { densityStatistics, type DensityMap } from '../../density/grid';
import { symmetryIn } from '../../density/surrounding-atoms';
import type { Dictionary } from '../../formats/chemistry/dictionary';
import { boundingBox } from '../../math/geometry';
import { gatherPoints } from '../../math/vec3';
import { atomsOf } from '../../model/masks';
import type { Structure } from '../../model/structure';
import type { Symmetry } from '../../model/symmetry-mates';
import { calibrateFit, type FitBasis } from '../../validation/fit-basis';
import { indexGeometry, scoreGeometry, type GeometryIndex } from '../../validation/geometry';
import { summarizeGeometry } from '../../validation/geometry-scores';
import { scoreFit, type MapFit } from '../../validation/map-fit';
import { estimateResolution } from '../../validation/resolution';
import { checkMap } from '../docking/request';
import { refineBFactors } from '../refinement/refine';
import { withBFactors } from './b-factors';
import { backboneHolds, shapeHolds, type Holds } from './holds';
import { checkPlaced, dockFirst, type Placed } from './placing';
import { proposeRepairs, type Repair } from './repairs';
import type { Appearance, Quality } from './state';

export interface Subject {
  /** As it was given. Its positions must not change. */
  readonly model: PreparedModel;
  readonly map: DensityMap;
  /** Those that move, and so are scored. */
  readonly residues: Uint32Array;
  readonly symmetry?: Symmetry;
  readonly dictionaries?: readonly Dictionary[];
}

export interface Geometry extends Omit<Quality, 'correlation'> {
  /** For each residue of the model, its outliers and clashes. */
  readonly faults: Uint16Array;
}

interface Pose {
  readonly positions: Float64Array;
  /** In place of the model's own. */
  readonly bFactor?: Float64Array;
}

interface Imaged extends Pose {
  /** Å. Left out, it is the map's, or is estimated. */
  readonly resolution?: number;
}

/** Å of map around the model that is blurred. No atom goes so far in one stage. */
const BLURRED_MARGIN = 25;

export class Examiner {
  private constructor(
    private readonly subject: Subject,
    private readonly index: GeometryIndex,
    private readonly scattering: Pick<FitBasis, 'table' | 'symmetry'>,
  ) {}

  static async create(subject: Subject): Promise<Examiner> {
    const { model, map, dictionaries } = subject;
    checkMap(map);
    const table = await loadFormFactors(map.kind === 'em' ? 'electron' : 'xray');
    const symmetry = symmetryIn(model.structure, map, subject.symmetry);
    return new Examiner(subject, await indexGeometry(model, dictionaries), { table, symmetry });
  }

  dock({ positions, resolution }: Imaged, task: Task): Promise<Placed> {
    const { model, map } = this.subject;
    return dockFirst({ ...model, structure: this.at({ positions }) }, map, resolution, task);
  }

  checkPlaced({ positions }: Pose): void {
    checkPlaced(this.subject.map, this.moving(positions));
  }

  async calibrate({ resolution, ...pose }: Imaged): Promise<Appearance> {
    const { map, symmetry } = this.subject;
    const basis = await calibrateFit(this.at(pose), map, { resolution, symmetry });
    // An appearance is plain data, to be saved and sent between threads.
    const plain = { ...basis, table: undefined, symmetry: undefined };
    return plain;
  }

  score({ appearance, ...pose }: Pose & { readonly appearance: Appearance }): MapFit {
    const { map, residues } = this.subject;
    return scoreFit(this.at(pose), map, { ...appearance, ...this.scattering }, residues);
  }

  geometry({ positions }: Pose): Geometry {
    const { model, residues } = this.subject;
    const scores = scoreGeometry(this.index, positions, residues);
    const { ramachandran, rotamers, clashscore = 0 } = summarizeGeometry(scores);
    const faults = new Uint16Array(model.structure.residues.count);
    for (const { residue, grade, main } of [...scores.ramachandran, ...scores.rotamers])
      if (main && grade === 'outlier') faults[residue]++;
    for (const { residue } of scores.peptides) faults[residue]++;
    for (const atom of scores.clashes.flatMap(({ atoms }) => atoms)) faults[model.structure.atoms.residue[atom]]++;
    return { clashscore, ramachandranOutliers: ramachandran.outliers, rotamerOutliers: rotamers.outliers, faults };
  }

  /** `blur` is a B-factor, in Å². */
  blurred({ positions, blur }: Pose & { readonly blur: number }): DensityMap {
    const { map } = this.subject;
    const near = cropToBox(map.grid, boundingBox(this.moving(positions), BLURRED_MARGIN));
    const grid = filterGrid(near ?? map.grid, { bFactor: blur });
    return { ...map, grid, statistics: densityStatistics(grid.values) };
  }

  /** Restraints to the shape that the model was given with. */
  shape({ firmness }: { readonly firmness: number }): Holds {
    return shapeHolds(this.subject.model, this.subject.residues, firmness);
  }

  /** Restraints for the Ramachandran outliers that the fit has made. */
  newOutliers({ positions, failures }: Pose & { readonly failures: number }): Holds {
    return backboneHolds(this.index, positions, this.subject.residues, failures);
  }

  repairs({ positions, resolution, barred }: Imaged & { readonly barred: Uint8Array }): Repair[] {
    const { model, map, residues } = this.subject;
    const structure = this.at({ positions });
    const detail = resolution ?? estimateResolution(structure, map, this.scattering);
    const free = residues.filter((residue) => !barred[residue]);
    return proposeRepairs({ ...model, structure }, this.index, map, detail, free);
  }

  bFactors({ resolution, ...pose }: Imaged, task: Task): ReturnType<typeof refineBFactors> {
    const { map, symmetry, residues } = this.subject;
    const structure = this.at(pose);
    const atoms = residues.length < structure.residues.count ? atomsOf(structure, residues) : undefined;
    return refineBFactors({ structure, map, resolution, symmetry, atoms }, { ...task, report: () => undefined });
  }

  private at({ positions, bFactor }: Pose): Structure {
    return withBFactors({ ...this.subject.model.structure, positions }, bFactor);
  }

  private moving(positions: Float64Array): Float64Array {
    return gatherPoints(positions, atomsOf(this.subject.model.structure, this.subject.residues));
  }
}

export type Question = keyof Examiner;
export type Input<Name extends Question> = Parameters<Examiner[Name]>[0];
export type Answer<Name extends Question> = Promise<Awaited<ReturnType<Examiner[Name]>>>;
export type Ask = <Name extends Question>(question: Name, input: Input<Name>, task: Task) => Answer<Name>;

export async function answer<Name extends Question>(
  examiner: Examiner,
  question: Name,
  input: Input<Name>,
  task: Task,
): Answer<Name> {
  task.signal.throwIfAborted();
  return await (examiner[question] as (input: Input<Name>, task: Task) => Answer<Name>).call(examiner, input, task);
}
