// Scores the geometry of a model, or of some of its residues at their own cost.
import { mayRest } from '../base/resting';
import { UNWATCHED, type Task } from '../base/task';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Dictionary } from '../formats/chemistry/dictionary';
import { inBatches } from './batches';
import { cBetaOutliers } from './c-beta';
import { findClashes } from './clashes';
import { ContactTypes } from './contact-types';
import { CovalentScorer } from './covalent';
import type { Clash, CovalentScores, GeometryScores } from './geometry-scores';
import { oddPeptides } from './peptides';
import { loadRamachandran, scoreRamachandran, type RamachandranTables } from './ramachandran';
import { loadRotamers, scoreRotamers, type RotamerTables } from './rotamers';
import { loadStandards, type Standards } from './standards';

/** What does not change as atoms move. It cannot cross to another thread. */
export interface GeometryIndex {
  readonly model: PreparedModel;
  readonly ramachandran: RamachandranTables;
  readonly rotamers: RotamerTables;
  readonly standards: Standards;
  readonly contacts: ContactTypes;
}

const BATCH = 150;

/** `dictionaries` are those that the user opened, as the model was prepared with. */
export async function indexGeometry(
  model: PreparedModel,
  dictionaries?: readonly Dictionary[],
): Promise<GeometryIndex> {
  const [ramachandran, rotamers, standards] = await Promise.all([
    loadRamachandran(),
    loadRotamers(),
    loadStandards(model, dictionaries),
  ]);
  return { model, ramachandran, rotamers, standards, contacts: new ContactTypes(model) };
}

/** `positions` are those of the whole model, in Å. Those of hydrogens are never read. */
export function scoreGeometry(
  index: GeometryIndex,
  positions: ArrayLike<number>,
  residues: ArrayLike<number>,
): GeometryScores {
  const { model } = index;
  const chosen = new Set(Array.from(residues));
  const protein = [...chosen].filter((residue) => model.residueKind[residue] === 'protein');
  const covalent = new CovalentScorer(model, index.standards, positions);
  for (const residue of chosen) {
    mayRest();
    covalent.score(residue);
  }
  return {
    ramachandran: protein.flatMap((residue) => scoreRamachandran(index.ramachandran, model, positions, residue)),
    rotamers: protein.flatMap((residue) => scoreRotamers(index.rotamers, model, positions, residue)),
    peptides: protein.flatMap((residue) => oddPeptides(model, positions, residue)),
    cBeta: protein.flatMap((residue) => cBetaOutliers(model, positions, residue)),
    chirality: covalent.chirality,
    bonds: { ...covalent.bonds },
    angles: { ...covalent.angles },
    ...findClashes(index.contacts, positions, chosen),
  };
}

function total<Part>(parts: readonly Part[], valueOf: (part: Part) => number): number {
  return parts.reduce((sum, part) => sum + valueOf(part), 0);
}

function joinCovalent(parts: readonly CovalentScores[]): CovalentScores {
  return {
    count: total(parts, ({ count }) => count),
    sumOfSquares: total(parts, ({ sumOfSquares }) => sumOfSquares),
    sumOfSquaredZ: total(parts, ({ sumOfSquaredZ }) => sumOfSquaredZ),
    outliers: parts.flatMap(({ outliers }) => outliers),
  };
}

/** The scores of sets of residues that have none in common, at the same positions. A clash between two is kept once. */
export function joinScores(parts: readonly GeometryScores[]): GeometryScores {
  const keyOf = ({ atoms, points }: Clash): string => [atoms, points].join();
  return {
    ramachandran: parts.flatMap(({ ramachandran }) => ramachandran),
    rotamers: parts.flatMap(({ rotamers }) => rotamers),
    peptides: parts.flatMap(({ peptides }) => peptides),
    cBeta: parts.flatMap(({ cBeta }) => cBeta),
    chirality: parts.flatMap(({ chirality }) => chirality),
    bonds: joinCovalent(parts.map(({ bonds }) => bonds)),
    angles: joinCovalent(parts.map(({ angles }) => angles)),
    clashes: [...new Map(parts.flatMap(({ clashes }) => clashes).map((clash) => [keyOf(clash), clash])).values()],
    clashAtoms: total(parts, ({ clashAtoms }) => clashAtoms),
  };
}

/** It pauses now and then, so `positions` must be a copy if the atoms can move meanwhile. */
export async function scoreAllGeometry(
  index: GeometryIndex,
  positions: ArrayLike<number>,
  task: Task = UNWATCHED,
): Promise<GeometryScores> {
  const parts: GeometryScores[] = [];
  const residues = index.model.residueKind.map((_, residue) => residue);
  await inBatches(residues, BATCH, { task, stage: 'Scoring geometry' }, (batch) =>
    parts.push(scoreGeometry(index, positions, batch)),
  );
  return joinScores(parts);
}
