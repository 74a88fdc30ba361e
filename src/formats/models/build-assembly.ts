// Makes a model of its own from copies of a model's chains, by way of the mmCIF tables that would describe it.
import { UserError } from '../../base/errors';
import { groupBy } from '../../base/group-by';
import { counted } from '../../base/words';
import { determinant, isIdentity, scaling, transformPoint, type Affine } from '../../math/affine';
import { rmsd, superpose } from '../../math/superpose';
import { distance, dot, type Vec3 } from '../../math/vec3';
import { conjugated } from '../../model/point-groups';
import type { Structure } from '../../model/structure';
import { buildStructure } from './build-structure';
import { crossesSymmetry, isBond } from './connections';
import { fileOperators, type Assembly } from './file-operators';
import { CHAIN_LETTERS } from './group-sites';
import type { Label } from './mmcif-labels';
import { openSource, type ModelSource } from './model-file';
import { connectionType, partnerItems, type SavedPair } from './saved-connections';
import { savedModel, type SavedModel } from './saved-model';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { findTable, labelColumns, plain, rowsOf, tableFromRows, type Row, type Table } from './tables';
import { turned } from './turn-anisotropy';
import { atomTables } from './write-atom-site';
import { modelBlock } from './write-mmcif';

const MAX_ASSEMBLY_ATOMS = 1_000_000;
/** Å RMS. Refinement shifts a model as a whole by less than this, and docking or superposition by more. */
const MOVED_AWAY = 3;
/** Å. A copy this near to another lies on an axis. */
const OVERLAP = 1;
/** What stays true of the copies. The cell and the operators must go, or a reader would apply them again. */
const KEPT_TABLES = /^(entry|entity|entity_poly_seq|chem_comp(_\w+)?|pdbx_entity_(nonpoly|branch\w*))$/i;

export interface BuiltAssembly {
  readonly structure: Structure;
  /** For each chain, the one that it is a copy of. */
  readonly parents: ReadonlyMap<string, string>;
  /** Å RMS by which the model as a whole has moved since it was read. */
  readonly shift: number;
  /** Whether the operators were moved with it. */
  readonly followed: boolean;
  /** The number of waters and ligands that lie on a copy of themselves. */
  readonly overlapping: number;
}

interface Copy {
  readonly operator: Affine;
  /** Ascending places in the list of saved sites. */
  readonly members: readonly number[];
}

/** The file's biological assemblies, and last `mtrix` if it has copies that it does not list. */
export function assembliesOf({ source, chains }: Structure): Assembly[] {
  const { assemblies, local } = fileOperators(source);
  const operators = [scaling(1), ...local.filter((operator) => !isIdentity(operator))];
  const parts = [{ chains: [...new Set(chains.id)], labels: [], operators }];
  return [...assemblies, ...(operators.length > 1 ? [{ id: 'mtrix', parts }] : [])];
}

function operatorKey({ axes, origin }: Affine): string {
  return [...axes.flat(), ...origin].map((value) => Math.round(1e4 * value)).join();
}

export function chainCount({ parts }: Assembly): number {
  const copies = parts.flatMap(({ chains, operators }) =>
    operators.map(operatorKey).flatMap((key) => chains.map((chain) => `${key} ${chain}`)),
  );
  return new Set(copies).size;
}

function isRotation(operator: Affine): boolean {
  const { axes } = operator;
  const isSquare = axes.every((a, i) => axes.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < 0.02));
  return isSquare && determinant(operator) > 0;
}

function labelsOf(tables: readonly Table[]): Label[] {
  const { chains, entities, numbers } = labelColumns(findTable(tables, 'atom_site'));
  return chains.map((chain, k) => ({ chain, entity: entities[k], number: numbers[k] }));
}

/** One for each distinct operator, with the identity first so that the model's own chains keep their ids. */
function copiesOf(
  { parts }: Assembly,
  { models: [sites], file }: SavedModel,
  labels: readonly Label[],
  chainOf: (site: number) => string,
): Copy[] {
  // What is from a PDB file, or has been added since, has no label that the operators could name.
  const fileLabels = new Set(labelsOf(file?.block?.tables ?? []).map(({ chain }) => plain(chain)));
  fileLabels.delete('');
  const uses = parts.flatMap(({ chains, labels: named, operators }) => {
    const isIn = (k: number): boolean =>
      named.length > 0 && fileLabels.has(labels[k].chain)
        ? named.includes(labels[k].chain)
        : chains.includes(chainOf(k));
    const members = [...sites.keys()].filter(isIn);
    return members.length > 0 ? operators.map((operator) => ({ operator, members })) : [];
  });
  const total = uses.reduce((sum, { members }) => sum + members.length, 0);
  if (total === 0) throw new UserError('it is made of chains that the model does not have.');
  if (total > MAX_ASSEMBLY_ATOMS) {
    const limit = MAX_ASSEMBLY_ATOMS.toLocaleString('en-US');
    throw new UserError(
      `it would have ${counted(total, 'atom')}, and the limit is ${limit}. The symmetry command shows the copies near the view.`,
    );
  }
  return [...groupBy(uses, ({ operator }) => operatorKey(operator)).values()]
    .map((same) => ({
      operator: same[0].operator,
      members: [...new Set(same.flatMap(({ members }) => members))].sort((a, b) => a - b),
    }))
    .sort((a, b) => Number(isIdentity(b.operator)) - Number(isIdentity(a.operator)));
}

/** For each copy, its chains' new ids by their old ones. They have one character if there are enough of those. */
function chainNames(chainsOfCopies: readonly (readonly string[])[]): Map<string, string>[] {
  const taken = new Set(chainsOfCopies.flat());
  const letters = [...CHAIN_LETTERS].filter((letter) => !taken.has(letter));
  const fits = chainsOfCopies.flat().length - taken.size <= letters.length;
  const seen = new Map<string, number>();
  const nameFor = (chain: string): string => {
    const count = (seen.get(chain) ?? 0) + 1;
    seen.set(chain, count);
    if (count === 1) return chain;
    let name = (fits && letters.shift()) || `${chain}${count}`;
    while (taken.has(name)) name = `${name.slice(0, -String(count).length)}_${count}`;
    taken.add(name);
    return name;
  };
  return chainsOfCopies.map((chains) => new Map(chains.map((chain) => [chain, nameFor(chain)])));
}

function motionSinceRead(sites: readonly SavedSite[]): { motion: Affine; shift: number } {
  const known = sites.filter((site) => site.original);
  const before = known.flatMap((site) => site.original?.position ?? []);
  const motion = superpose(
    before,
    known.flatMap((site) => site.position),
  );
  return { motion, shift: rmsd(before, before, motion) };
}

function countOverlapping(sites: readonly SavedSite[], copies: readonly Copy[]): number {
  const places = new Map<number, Vec3[]>();
  const overlapping = new Set<number>();
  for (const { operator, members } of copies) {
    for (const k of members) {
      if (isPolymerSite(sites[k])) continue;
      const [place, earlier] = [transformPoint(operator, sites[k].position), places.get(k) ?? []];
      if (earlier.some((other) => distance(place, other) < OVERLAP)) overlapping.add(sites[k].residue);
      places.set(k, earlier);
      earlier.push(place);
    }
  }
  return overlapping.size;
}

function linkRow(pair: SavedPair, labelOf: (site: SavedSite) => Label): Row {
  const ends = pair.flatMap((site, k) => [
    [`ptnr${k + 1}_label_asym_id`, labelOf(site).chain] as const,
    [`ptnr${k + 1}_label_seq_id`, labelOf(site).number] as const,
    [`ptnr${k + 1}_symmetry`, '1_555'] as const,
  ]);
  return { conn_type_id: connectionType(pair), ...partnerItems(pair), ...Object.fromEntries(ends) };
}

/** The tables that list chains. A site's `atom` is the place of its label. */
function chainTables(tables: readonly Table[], sites: readonly SavedSite[], labels: readonly Label[]): Table[] {
  const firsts = sites.filter((site, k) => labels[k].chain !== labels[k - 1]?.chain);
  const entityOf = new Map(firsts.map(({ atom }) => [labels[atom].chain, labels[atom].entity]));
  const byEntity = groupBy(firsts, ({ atom }) => labels[atom].entity);
  const counts = groupBy(entityOf.values(), (entity) => entity);
  const isUsed = (row: Row): boolean => row.entity_id === undefined || byEntity.has(row.entity_id);
  const revised = (table: Table): Row[] => {
    const rows = rowsOf(tables, table.name).filter(isUsed);
    if (table.name.toLowerCase() !== 'entity') return rows;
    return rows
      .filter(({ id = '' }) => counts.has(id))
      .map((row) => ({
        ...row,
        pdbx_number_of_molecules: row.type === 'water' ? '?' : String(counts.get(row.id ?? '')?.length),
      }));
  };
  const polymers = rowsOf(tables, 'entity_poly')
    .filter(isUsed)
    .map((row) => {
      const chains = new Set(byEntity.get(row.entity_id ?? '')?.map(({ chain }) => chain));
      return { ...row, pdbx_strand_id: [...chains].join(',') };
    });
  return [
    ...tables.filter(({ name }) => KEPT_TABLES.test(name)).map((old) => tableFromRows(old.name, revised(old), old)),
    tableFromRows('entity_poly', polymers, findTable(tables, 'entity_poly')),
    tableFromRows(
      'struct_asym',
      Array.from(entityOf, ([id, entity]) => ({ id, entity_id: entity })),
    ),
  ];
}

/**
 * From the atoms as they would be saved now. `follow` says whether the operators go with a model that has been moved
 * as a whole. The message of a `UserError` is to follow the assembly's name.
 */
export function buildAssembly(model: Structure, assembly: Assembly, fileName: string, follow?: boolean): BuiltAssembly {
  if (!assembly.parts.every(({ operators }) => operators.every(isRotation)))
    throw new UserError('one of its operators is not a rotation, and would distort or mirror the model.');
  const whole = savedModel(model, 'mmcif', {});
  const [sites] = whole.models;
  const saved = { ...whole, models: [sites] };
  const block = modelBlock(saved);
  const labels = labelsOf(block.tables);
  const { motion, shift } = motionSinceRead(sites);
  const followed = follow ?? shift > MOVED_AWAY;
  const chainOf = (k: number): string => model.chains.id[sites[k].run];
  const copies = copiesOf(assembly, saved, labels, chainOf).map((copy) =>
    followed ? { ...copy, operator: conjugated([copy.operator], motion)[0] } : copy,
  );
  const names = chainNames(copies.map(({ members }) => [...new Set(members.map(chainOf))]));
  const labelNames = chainNames(copies.map(({ members }) => [...new Set(members.map((k) => labels[k].chain))]));
  const bonds = saved.connections.flatMap(({ row, pair }) =>
    pair && isBond(row) && !crossesSymmetry(row) ? [pair] : [],
  );

  const [newSites, newLabels, links]: [SavedSite[], Label[], Row[]] = [[], [], []];
  const labelOf = ({ atom }: SavedSite): Label => newLabels[atom];
  copies.forEach(({ operator, members }, copy) => {
    const images = new Map<SavedSite, SavedSite>();
    for (const k of members) {
      const site = sites[k];
      const image: SavedSite = {
        ...site,
        atom: newSites.length,
        row: -1,
        model: 1,
        original: undefined,
        segment: '',
        chain: names[copy].get(chainOf(k)) ?? '',
        position: transformPoint(operator, site.position),
        anisotropy: site.anisotropy && turned(site.anisotropy, operator),
      };
      images.set(site, image);
      newSites.push(image);
      newLabels.push({ ...labels[k], chain: labelNames[copy].get(labels[k].chain) ?? '' });
    }
    for (const pair of bonds) {
      const [a, b] = pair.map((site) => images.get(site));
      if (a && b) links.push({ id: `link${links.length + 1}`, ...linkRow([a, b], labelOf) });
    }
  });
  const tables = [
    ...chainTables(block.tables, newSites, newLabels),
    tableFromRows('struct_conn', links),
    ...atomTables({ ...saved, models: [newSites], keepsSerials: false }, [], labelOf),
  ].filter(({ rowCount }) => rowCount > 0);
  const source: ModelSource = { format: 'mmcif', fileName, blocks: [{ name: block.name, tables }] };
  return {
    structure: buildStructure(openSource(source), source).structure,
    parents: new Map(names.flatMap((own) => Array.from(own, ([parent, chain]) => [chain, parent] as const))),
    shift,
    followed,
    overlapping: countOverlapping(sites, copies),
  };
}
