// Reads the reflections of a structure-factor mmCIF file.
import { fileError } from '../../base/errors';
import { packIndex, unpackIndex } from '../../density/crystal/miller';
import type { ReflectionColumn, Reflections } from '../../density/reflections';
import { pointAt } from '../../math/vec3';
import { formatOperator } from '../../model/symmetry';
import { cellOf, cellParameters } from '../../model/unit-cell';
import { looksLikeBinaryCif } from '../binary-cif';
import { CELL_ITEMS, parseCif, type CifBlock, type CifCategory, type CifField } from '../cif';
import { decodeText } from '../text';
import { STATUS } from './free-flags';
import { reflectionIndices } from './reflection-indices';

/** The first pattern that matches an item's name gives its type. */
const TYPES: readonly (readonly [RegExp, ReflectionColumn['type']])[] = [
  [/sigma/i, 'sigma'],
  [/^phase_|^pdbx_(del)?phwt$|^pdbx_phase/i, 'phase'],
  [/^(pdbx_)?fom$/i, 'weight'],
  [/^intensity|^f_squared|^pdbx_i_/i, 'intensity'],
  [/^(pdbx_)?f_|^pdbx_(del)?fwt$|^pdbx_anom_difference$/i, 'amplitude'],
  [/free_flag$/i, 'flag'],
];
/** The kind of a value that is neither ? nor a dot. */
const PRESENT = 0;

export function looksLikeStructureFactors(head: Uint8Array): boolean {
  const text = decodeText(head);
  if (looksLikeBinaryCif(head)) return /_refln(?![a-z_])/.test(text) && !text.includes('_atom_site');
  return /^[ \t]*(loop_\s+)?_(diffrn_)?refln\.index_h\s/im.test(text) && !/^[ \t]*_atom_site\./im.test(text);
}

function numbers(field: CifField, label: string, name: string): Float32Array {
  return Float32Array.from({ length: field.rowCount }, (_, row) => {
    if (Number(field.valueKind(row)) !== PRESENT) return NaN;
    const value = Number(field.str(row).replace(/\(\d+\)$/, ''));
    if (Number.isFinite(value) || /^nan$/i.test(field.str(row))) return value;
    throw fileError(name, `the ${label} '${field.str(row)}' of reflection ${row + 1} is not a number.`);
  });
}

/** Letters, or in some old files a flag that is a number. */
function statusFlags(field: CifField): ReflectionColumn {
  const letters = field.toStringArray().map((letter) => letter.toLowerCase());
  if (letters.every((letter) => /^\d*$/.test(letter))) {
    return { label: 'status_flag', type: 'flag', values: Float32Array.from(letters, (letter) => parseInt(letter)) };
  }
  const flagOf = (letter: string): number =>
    letter === 'f' ? STATUS.free : /^[-xhl]$/.test(letter) ? STATUS.unused : STATUS.working;
  return { label: STATUS.label, type: 'flag', values: Float32Array.from(letters, flagOf) };
}

function columnsOf(table: CifCategory, name: string): ReflectionColumn[] {
  return table.fieldNames.flatMap((label) => {
    const field = table.getField(label);
    if (field && label.toLowerCase() === STATUS.label) return [statusFlags(field)];
    const type = TYPES.find(([pattern]) => pattern.test(label))?.[1];
    return field && type ? [{ label, type, values: numbers(field, label, name) }] : [];
  });
}

/** The first of `items` that any of the blocks has. Later blocks of a PDB entry leave out what the first has said. */
function valuesOf(blocks: readonly CifBlock[], ...items: string[]): string[] {
  for (const block of blocks) {
    for (const [category, item] of items.map((text) => text.split('.'))) {
      const values = block.categories[category]?.getField(item)?.toStringArray().filter(Boolean);
      if (values?.length) return values;
    }
  }
  return [];
}

function readBlock(block: CifBlock, blocks: readonly CifBlock[], name: string): Reflections {
  const table = block.categories.refln;
  const [h, k, l] = ['index_h', 'index_k', 'index_l'].map((label) => {
    const field = table.getField(label);
    if (!field) throw fileError(name, `its reflections have no ${label}.`);
    return numbers(field, label, name);
  });
  const sources = [block, blocks[0]];
  const symbols = ['symmetry.space_group_name_H-M', 'space_group.name_H-M_alt'];
  const lists = ['space_group_symop.operation_xyz', 'symmetry_equiv.pos_as_xyz'];
  const symmetry = [valuesOf([block], ...symbols, ...lists).length > 0 ? block : blocks[0]];
  const number = Number(valuesOf(symmetry, 'symmetry.Int_Tables_number', 'space_group.IT_number')[0]);
  const declared = {
    cell: cellOf(CELL_ITEMS.map((item) => parseFloat(valuesOf(sources, `cell.${item}`)[0]))),
    operators: valuesOf(symmetry, ...lists),
    spaceGroup: valuesOf(symmetry, ...symbols).at(0) ?? (number || undefined),
    hkl: [h, k, l] as const,
  };
  return { ...reflectionIndices(declared, name), columns: columnsOf(table, name) };
}

/** The rows and columns of `first`, and those that only `second` has. */
function joined(first: Reflections, second: Reflections): Reflections {
  const keysOf = ({ indices }: Reflections): number[] =>
    Array.from({ length: indices.length / 3 }, (_, row) => packIndex(pointAt(indices, row)));
  const [keys, others] = [keysOf(first), keysOf(second)];
  const rowOf = new Map(keys.map((key, row) => [key, row]));
  const rows = others.map((key) => rowOf.get(key) ?? keys.push(key) - 1);
  const lengthened = (column: ReflectionColumn, to?: number[]): ReflectionColumn => {
    const values = new Float32Array(keys.length).fill(NaN);
    column.values.forEach((value, row) => (values[to?.[row] ?? row] = value));
    return { ...column, values };
  };
  const added = second.columns.filter(({ label }) => !first.columns.some((column) => column.label === label));
  return {
    ...first,
    indices: Int32Array.from(keys.flatMap(unpackIndex)),
    columns: [...first.columns.map((column) => lengthened(column)), ...added.map((column) => lengthened(column, rows))],
  };
}

/** An entry's first block has the data that it was refined against. Its map coefficients may be in a later one. */
export async function readStructureFactors(bytes: Uint8Array, name: string): Promise<Reflections> {
  const blocks = await parseCif(bytes, name);
  const merged = blocks.filter((block) => block.categories.refln);
  if (merged.length === 0) {
    const unmerged = blocks.some(({ categories }) => categories.diffrn_refln);
    const advice = 'these are unmerged diffraction data. Merge and refine them, and open the resulting MTZ.';
    throw fileError(name, unmerged ? advice : 'it has no reflections.');
  }
  const isPhase = (label: string): boolean => TYPES.find(([pattern]) => pattern.test(label))?.[1] === 'phase';
  const phased = merged.find(({ categories }) => categories.refln.fieldNames.some(isPhase)) ?? merged[0];
  const reflections = readBlock(phased, blocks, name);
  if (phased === merged[0]) return reflections;
  const first = readBlock(merged[0], blocks, name);
  const crystalOf = ({ cell, operators }: Reflections): string =>
    [...cellParameters(cell).map((value) => value.toFixed(1)), ...operators.map(formatOperator).sort()].join();
  return crystalOf(first) === crystalOf(reflections) ? joined(first, reflections) : reflections;
}
