// Biological assemblies, between PDB's REMARK 350 and the mmCIF tables that hold them.
import { groupBy } from '../../base/group-by';
import { compose, type Affine } from '../../math/affine';
import type { Vec3 } from '../../math/vec3';
import { fixedWidth } from './pdb-records';
import { decimal } from './sites';
import { plain, rowsOf, tableFromRows, type Row, type Table } from './tables';

const AXES = [1, 2, 3];
/** The items of each of an operator's three BIOMT lines. */
const OPERATOR_ITEMS = AXES.map((row) => [...AXES.map((column) => `matrix[${row}][${column}]`), `vector[${row}]`]);
const MAX_OPERATORS = 9999;
const CHAINS_A_LINE = 8;

/** Its operators, in Å, act on its chains. */
interface AssemblyPart {
  /** The author's. */
  readonly chains: readonly string[];
  /** The label_asym_ids, which may cover only some of a chain's ligands. */
  readonly labels: readonly string[];
  readonly operators: readonly Affine[];
}

export interface Assembly {
  readonly id: string;
  readonly parts: readonly AssemblyPart[];
}

interface Generator {
  readonly assembly: string;
  readonly chains: string[];
  /** Twelve numbers each, row by row. */
  readonly operators: string[][];
}

function readGenerators(lines: readonly string[]): Generator[] {
  const generators: Generator[] = [];
  let assembly = '1';
  for (const text of lines.filter((line) => line.startsWith('REMARK 350')).map((line) => line.slice(11).trim())) {
    assembly = /^BIOMOLECULE: *(\w+)/.exec(text)?.[1] ?? assembly;
    if (text.startsWith('APPLY THE FOLLOWING')) generators.push({ assembly, chains: [], operators: [] });
    const current = generators.at(-1);
    current?.chains.push(...(/CHAINS:(.*)/.exec(text)?.[1].match(/[^\s,]+/g) ?? []));
    if (text.startsWith('BIOMT1')) current?.operators.push([]);
    if (text.startsWith('BIOMT')) current?.operators.at(-1)?.push(...(text.match(/-?\d*\.\d+/g) ?? []));
  }
  return generators;
}

function isReadable({ operators }: Generator): boolean {
  return operators.length > 0 && operators.every((values) => values.length === 12);
}

/** `labelsOf` gives the label_asym_ids of an author's chain. */
export function assemblyTables(lines: readonly string[], labelsOf: (chain: string) => string[]): Table[] {
  const generators = readGenerators(lines).filter(
    (each) => isReadable(each) && each.chains.flatMap(labelsOf).length > 0,
  );
  const distinct = new Set(generators.flatMap(({ operators }) => operators.map((values) => values.join(' '))));
  const ids = new Map([...distinct].map((key, k) => [key, String(k + 1)]));
  const operators = [...ids].map(([key, id]): Row => {
    const values = key.split(' ');
    return { id, ...Object.fromEntries(OPERATOR_ITEMS.flat().map((item, k) => [item, values[k]])) };
  });
  const rows = generators.map((generator) => ({
    assembly_id: generator.assembly,
    oper_expression: generator.operators.map((values) => ids.get(values.join(' '))).join(','),
    asym_id_list: generator.chains.flatMap(labelsOf).join(','),
  }));
  const assemblies = [...new Set(generators.map(({ assembly }) => assembly))].map((id) => ({ id }));
  return [
    tableFromRows('pdbx_struct_assembly', assemblies),
    tableFromRows('pdbx_struct_assembly_gen', rows),
    tableFromRows('pdbx_struct_oper_list', operators),
  ];
}

/** From a row of pdbx_struct_oper_list or struct_ncs_oper. Undefined where a number is missing. */
export function operatorIn(row: Row): Affine | undefined {
  const [x, y, z] = OPERATOR_ITEMS.map((items) => items.map((item) => decimal(plain(row[item]))));
  const column = (k: number): Vec3 => [x[k], y[k], z[k]];
  const whole = [...x, ...y, ...z].every(Number.isFinite);
  return whole ? { axes: [column(0), column(1), column(2)], origin: column(3) } : undefined;
}

function idsInList(list: string): string[] {
  return list.split(',').flatMap((item) => {
    const [, first, last] = /^(\d{1,4})-(\d{1,4})$/.exec(item) ?? [];
    return first ? Array.from({ length: Number(last) - Number(first) + 1 }, (_, k) => String(Number(first) + k)) : item;
  });
}

/** `(1-60)(61,62)` is every product of one from each list. Empty if one is unknown, or they are too many for PDB. */
function expand(expression: string, known: ReadonlyMap<string, Affine>): Affine[] {
  const lists = (expression.replace(/\s/g, '').match(/[^()]+/g) ?? []).map(idsInList);
  const count = lists.reduce((total, ids) => total * ids.length, 1);
  if (lists.length === 0 || count > MAX_OPERATORS || lists.some((ids) => ids.some((id) => !known.has(id)))) return [];
  return lists
    .map((ids) => ids.flatMap((id) => known.get(id) ?? []))
    .reduce((left, right) => left.flatMap((a) => right.map((b) => compose(a, b))));
}

function generatorRemarks(chains: readonly string[], operators: readonly Affine[], firstNumber: number): string[] {
  const lines: string[] = [];
  for (let k = 0; k < chains.length; k += CHAINS_A_LINE) {
    const list = chains.slice(k, k + CHAINS_A_LINE).join(', ') + (k + CHAINS_A_LINE < chains.length ? ',' : '');
    lines.push(`${(k ? 'AND' : 'APPLY THE FOLLOWING TO').padStart(22)} CHAINS: ${list}`);
  }
  const matrices = operators.flatMap(({ axes, origin }, k) =>
    origin.map((shift, axis) => {
      const numbers = [...axes.map((column) => fixedWidth(column[axis], 10, 6)), fixedWidth(shift, 15, 5)];
      return `  BIOMT${axis + 1}${String(firstNumber + k).padStart(4)}${numbers.join('')}`;
    }),
  );
  return [...lines, ...matrices];
}

function knownOperators(tables: readonly Table[]): Map<string, Affine> {
  const known = new Map<string, Affine>();
  for (const row of rowsOf(tables, 'pdbx_struct_oper_list')) {
    const operator = operatorIn(row);
    if (operator) known.set(plain(row.id), operator);
  }
  return known;
}

/** The ids of the assemblies that have operators which are missing, unreadable or too many. */
export function damagedAssemblies(tables: readonly Table[], lines: readonly string[]): string[] {
  const known = knownOperators(tables);
  const rows = rowsOf(tables, 'pdbx_struct_assembly_gen');
  return [
    ...readGenerators(lines).flatMap((generator) => (isReadable(generator) ? [] : generator.assembly)),
    ...rows.flatMap((row) => (expand(plain(row.oper_expression), known).length > 0 ? [] : plain(row.assembly_id))),
  ];
}

/** `chainOf` gives the author's chain for a label_asym_id. */
export function assembliesIn(tables: readonly Table[], chainOf: (label: string) => string | undefined): Assembly[] {
  const known = knownOperators(tables);
  const assemblies = groupBy(rowsOf(tables, 'pdbx_struct_assembly_gen'), (row) => plain(row.assembly_id));
  return [...assemblies].flatMap(([id, rows]) => {
    const parts = rows.flatMap((row) => {
      const labels = plain(row.asym_id_list)
        .split(',')
        .map((label) => label.trim());
      const chains = [...new Set(labels.flatMap((label) => chainOf(label) || []))];
      const operators = chains.length > 0 ? expand(plain(row.oper_expression), known) : [];
      return operators.length > 0 ? { chains, labels, operators } : [];
    });
    return parts.length > 0 ? { id, parts } : [];
  });
}

/** The text of REMARK 350. */
export function assemblyRemarks(tables: readonly Table[], chainOf: (label: string) => string | undefined): string[] {
  return assembliesIn(tables, chainOf).flatMap(({ id, parts }) => {
    // The others are the parts of a virus, such as its pentamer, which PDB does not list.
    if (!/^\d+$/.test(id)) return [];
    let count = 0;
    const lines = parts.flatMap(({ chains, operators }) => {
      count += operators.length;
      return generatorRemarks(chains, operators, count - operators.length + 1);
    });
    return ['', `BIOMOLECULE: ${id}`, ...lines];
  });
}
