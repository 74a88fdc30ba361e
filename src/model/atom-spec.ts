// Finds the atoms that an atom spec names. docs/atom-specs.md describes the language.
import { SpatialGrid } from '../math/spatial-grid';
import { pointAt } from '../math/vec3';
import { markPath } from './atom-spec-paths';
import type { AtomSpec, Comparison, Keyword, Level } from './atom-spec-syntax';
import { classifyResidues, isPolymer, type ResidueKind } from './residue-names';
import type { Structure } from './structure';

export { atomSpecLength, parseAtomSpec } from './atom-spec-syntax';

export interface SelectableModel {
  readonly id: number;
  readonly structure: Structure;
  /** 1 for each atom of the current selection. */
  readonly selected: Uint8Array;
}

const PEPTIDE_BACKBONE = /^(N|CA|C|O|OXT|[HD]([123]|A[23]?|N|XT)?)$/;
const ALPHA_CARBON = /^(CA|[HD]A[23]?)$/;
const PHOSPHATE = /^(P|OP[123]|O[123]P|[HD]OP[23])$/;

const isSugar = (name: string): boolean => name.includes("'");

function isBackbone(kind: ResidueKind, name: string): boolean {
  if (kind === 'protein') return PEPTIDE_BACKBONE.test(name);
  return kind === 'nucleic' && (isSugar(name) || PHOSPHATE.test(name));
}

const KEYWORD_TESTS: Readonly<Record<Exclude<Keyword, 'all' | 'sel'>, (kind: ResidueKind, name: string) => boolean>> = {
  protein: (kind) => kind === 'protein',
  nucleic: (kind) => kind === 'nucleic',
  'nucleic-acid': (kind) => kind === 'nucleic',
  solvent: (kind) => kind === 'water',
  water: (kind) => kind === 'water',
  ions: (kind) => kind === 'ion',
  ligand: (kind) => kind === 'ligand',
  main: isPolymer,
  backbone: isBackbone,
  mainchain: isBackbone,
  sideonly: (kind, name) => isPolymer(kind) && !isBackbone(kind, name),
  sidechain: (kind, name) =>
    isPolymer(kind) && (!isBackbone(kind, name) || (kind === 'protein' ? ALPHA_CARBON.test(name) : isSugar(name))),
};

const COMPARISONS: Readonly<Record<Comparison, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

function maskWhere({ atoms }: Structure, test: (atom: number) => boolean): Uint8Array {
  return new Uint8Array(atoms.count).map((_, atom) => (test(atom) ? 1 : 0));
}

function keywordMask(keyword: Keyword, { structure, selected }: SelectableModel): Uint8Array {
  if (keyword === 'all' || keyword === 'sel')
    return maskWhere(structure, (atom) => keyword === 'all' || selected[atom] > 0);
  const kinds = classifyResidues(structure);
  const { name, residue } = structure.atoms;
  return maskWhere(structure, (atom) => KEYWORD_TESTS[keyword](kinds[residue[atom]], name[atom]));
}

/** Takes in the whole of each residue, chain or model that has an atom in the mask. */
function widened(mask: Uint8Array, level: Level, structure: Structure): Uint8Array {
  if (level === '@') return mask;
  const { atoms, residues, chains } = structure;
  const owner = (atom: number): number | string => {
    if (level === '#') return 0;
    return level === ':' ? atoms.residue[atom] : chains.id[residues.chain[atoms.residue[atom]]];
  };
  const touched = new Set<number | string>();
  mask.forEach((isMarked, atom) => isMarked && touched.add(owner(atom)));
  return maskWhere(structure, (atom) => touched.has(owner(atom)));
}

/** `radius` is in Å. Distances are taken across models too. */
function withinRadius(
  centres: readonly Uint8Array[],
  radius: number,
  models: readonly SelectableModel[],
): Uint8Array[] {
  const points: number[] = [];
  models.forEach(({ structure }, k) => {
    centres[k].forEach((isCentre, atom) => isCentre && points.push(...pointAt(structure.positions, atom)));
  });
  if (points.length === 0) return [...centres];
  const grid = new SpatialGrid(points, Math.max(radius, 1));
  return models.map(({ structure }, k) =>
    maskWhere(
      structure,
      (atom) => centres[k][atom] === 1 || grid.hasWithin(pointAt(structure.positions, atom), radius),
    ),
  );
}

/** One new mask a model, with 1 for each atom that the spec names. */
export function selectAtoms(spec: AtomSpec, models: readonly SelectableModel[]): Uint8Array[] {
  switch (spec.kind) {
    case 'paths':
      return models.map(({ id, structure }) => {
        const mask = new Uint8Array(structure.atoms.count);
        for (const path of spec.paths) markPath(path, id, structure, mask);
        return mask;
      });
    case 'keyword':
      return models.map((model) => keywordMask(spec.keyword, model));
    case 'element':
      return models.map(({ structure }) =>
        maskWhere(structure, (atom) => structure.atoms.element[atom] === spec.element),
      );
    case 'value':
      return models.map(({ structure }) =>
        maskWhere(structure, (atom) => COMPARISONS[spec.test](structure.atoms[spec.column][atom], spec.value)),
      );
    case 'index':
      return models.map(({ structure }) =>
        spec.ranges.reduce(
          (mask, [first, last]) => mask.fill(1, first, last + 1),
          new Uint8Array(structure.atoms.count),
        ),
      );
    case 'not':
      return selectAtoms(spec.operand, models).map((mask) => mask.map((bit) => 1 - bit));
    case 'and':
    case 'or': {
      const combine = spec.kind === 'and' ? Math.min : Math.max;
      return spec.operands
        .map((operand) => selectAtoms(operand, models))
        .reduce((sum, masks) => sum.map((mask, k) => mask.map((bit, atom) => combine(bit, masks[k][atom]))));
    }
    case 'zone': {
      const near = withinRadius(selectAtoms(spec.around, models), spec.radius, models);
      return near.map((mask, k) => widened(mask, spec.level, models[k].structure));
    }
  }
}
