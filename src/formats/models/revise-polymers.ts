// Brings an mmCIF block's polymer entities, sequences and labels up to date with mutations and new residues.
import { groupBy } from '../../base/group-by';
import { oneLetterCode } from '../../model/residue-names';
import type { Label } from './mmcif-labels';
import type { SavedSite } from './saved-sites';
import type { RevisedChain, Slot } from './sequences';
import {
  columnAt,
  columnOf,
  findTable,
  plain,
  revisedTable,
  rowsOf,
  tableFromColumns,
  withTables,
  type Row,
  type Table,
} from './tables';

/** What a copy of an entity takes with it. */
const ENTITY_TABLES = [
  'entity',
  'entity_poly',
  'entity_name_com',
  'entity_src_gen',
  'entity_src_nat',
  'pdbx_entity_src_syn',
];
const STANDARD = /^(ALA|ARG|ASN|ASP|CYS|GL[NUY]|HIS|ILE|LEU|LYS|MET|PHE|PRO|SER|THR|TRP|TYR|VAL|D?[ACGU]|DT)$/;

/** For each of the file's places in a chain, its number now. */
export function newNumbers({ slots }: RevisedChain): Map<string, string> {
  return new Map(slots.flatMap(({ old }, k) => (old === undefined ? [] : [[String(old + 1), String(k + 1)] as const])));
}

/** Chains of one entity whose sequences have parted get an entity each. Those that are as they were keep theirs. */
function entityIds(chains: readonly RevisedChain[], tables: readonly Table[]): Map<RevisedChain, string> {
  const taken = new Set([...rowsOf(tables, 'entity').map((row) => row.id), ...chains.map(({ entity }) => entity)]);
  const ids = new Map<RevisedChain, string>();
  const ordered = chains
    .filter(({ slots }) => slots.length > 0)
    .sort((a, b) => Number(a.isChanged) - Number(b.isChanged));
  for (const [entity, copies] of groupBy(ordered, (chain) => chain.entity)) {
    const isListed = plain(entity) && copies[0].names.every(({ length }) => length > 0);
    const kinds = groupBy(copies, ({ slots }) => (isListed ? slots.map(({ names }) => names.join()).join(' ') : ''));
    [...kinds.values()].forEach((alike, k) => {
      let number = 1;
      while (taken.has(String(number))) number++;
      if (k > 0) taken.add(String(number));
      for (const chain of alike) ids.set(chain, k > 0 ? String(number) : entity);
    });
  }
  return ids;
}

function sequenceItems(slots: readonly Slot[]): Row {
  const names = slots.map((slot) => slot.names[0] ?? 'UNK');
  const lines = (letters: readonly string[]): string => letters.join('').replace(/(.{80})(?=.)/g, '$1\n');
  return {
    pdbx_seq_one_letter_code: lines(
      names.map((name) => (STANDARD.test(name) && name.length !== 2 ? oneLetterCode(name) : `(${name})`)),
    ),
    pdbx_seq_one_letter_code_can: lines(names.map(oneLetterCode)),
    nstd_monomer: names.every((name) => STANDARD.test(name)) ? 'no' : 'yes',
    formula_weight: '?',
  };
}

function schemeRows(chain: RevisedChain, entity: string, old: readonly Row[]): Row[] {
  const byPlace = groupBy(old, (row) => Number(row.seq_id) - 1);
  return chain.slots.flatMap(({ names, old: place, residues }, k) =>
    names.map((name) => {
      const rows = byPlace.get(place ?? -1);
      const before = rows?.find((row) => row.mon_id === name) ?? rows?.[0];
      const site = residues.find(([first]) => first.residueName === name)?.[0];
      const modelled = site && {
        pdb_seq_num: String(site.residueNumber),
        auth_seq_num: plain(before?.auth_seq_num) || String(site.residueNumber),
        pdb_mon_id: name,
        auth_mon_id: name,
        pdb_ins_code: site.insertionCode || '.',
      };
      // Another conformer's name may be modelled here, or a name that differs from the sequence's.
      const absent = residues.length === 0 && { auth_seq_num: '?', pdb_mon_id: '?', auth_mon_id: '?' };
      const number = String(k + 1);
      const where = {
        entity_id: entity,
        seq_id: number,
        ndb_seq_num: number,
        mon_id: name,
        hetero: names.length > 1 ? 'y' : 'n',
      };
      return { ...(before ?? old[0]), ...where, ...modelled, ...absent };
    }),
  );
}

function relabelledAtoms(atoms: Table, chains: readonly RevisedChain[], ids: ReadonlyMap<RevisedChain, string>): Table {
  const changed = new Map(
    chains
      .filter(({ isChanged }) => isChanged)
      .map((chain) => [chain.id, { entity: ids.get(chain), numbers: newNumbers(chain) }]),
  );
  const labels = columnOf(atoms, 'label_asym_id') ?? [];
  const columns = atoms.items.map((item, index) => {
    const part = /^label_(entity|seq)_id$/i.exec(item)?.[1].toLowerCase();
    if (!part || changed.size === 0) return atoms.columns[index];
    const values = columnAt(atoms, index).map((value, row) => {
      const chain = changed.get(labels[row]);
      return (part === 'seq' ? chain?.numbers.get(value) : chain?.entity) ?? value;
    });
    return tableFromColumns(atoms.name, [[item, values]]).columns[0];
  });
  return { ...atoms, columns };
}

/** The tables that tie a chain to its entry in a sequence database. */
function referenceTables(tables: readonly Table[], chains: readonly RevisedChain[]): Table[] {
  const byAuthor = new Map(
    chains.filter(({ isChanged }) => isChanged).map((chain) => [[...chain.places.keys()][0].chain, chain]),
  );
  const revise =
    (strand: string, change: (row: Row, chain: RevisedChain, numbers: Map<string, string>) => Row | undefined) =>
    (rows: Row[]): Row[] =>
      rows.flatMap<Row>((row) => {
        const chain = byAuthor.get(plain(row[strand]));
        return !chain ? row : chain.slots.length > 0 ? (change(row, chain, newNumbers(chain)) ?? []) : [];
      });
  const moved = (row: Row, numbers: Map<string, string>, ...items: string[]): Row =>
    Object.fromEntries(items.map((item) => [item, numbers.get(row[item] ?? '') ?? row[item]]));
  return [
    ...revisedTable(
      tables,
      'struct_ref_seq',
      revise('pdbx_strand_id', (row, _, numbers) => ({
        ...row,
        ...moved(row, numbers, 'seq_align_beg', 'seq_align_end'),
      })),
    ),
    ...revisedTable(
      tables,
      'struct_ref_seq_dif',
      revise('pdbx_pdb_strand_id', (row, { slots }, numbers) => {
        const { seq_num } = moved(row, numbers, 'seq_num');
        const names = slots[Number(seq_num) - 1]?.names ?? [];
        const name = names.length === 0 || names.includes(plain(row.mon_id)) ? row.mon_id : names[0];
        return name !== row.mon_id && name === row.db_mon_id ? undefined : { ...row, seq_num, mon_id: name };
      }),
    ),
  ];
}

/** The tables, and the labels of every residue in a declared sequence. */
export function withRevisedPolymers(
  tables: readonly Table[],
  chains: readonly RevisedChain[],
): { tables: Table[]; labels: (readonly [SavedSite, Label])[] } {
  const ids = entityIds(chains, tables);
  const byLabel = new Map(chains.map((chain) => [chain.id, chain]));
  const entities = groupBy(ids.keys(), (chain) => ids.get(chain));
  const changed = [...entities].filter(
    ([, [chain]]) => chain.isChanged && chain.names.every(({ length }) => length > 0),
  );
  const entityRows =
    (name: string) =>
    (rows: Row[]): Row[] => {
      const key = name === 'entity' ? 'id' : 'entity_id';
      const copies = changed.flatMap(([id, [{ entity }]]) =>
        id === entity ? [] : rows.filter((row) => row[key] === entity).map((row) => ({ ...row, [key]: id })),
      );
      return [...rows, ...copies].map((row: Row) => {
        const members = entities.get(row[key]);
        if (!members) return row;
        const strands = [...new Set(members.map(({ places }) => [...places.keys()][0].chain))].join();
        const sequence = changed.some(([id]) => id === row[key]) && sequenceItems(members[0].slots);
        return { ...row, ...(name === 'entity_poly' && { pdbx_strand_id: strands }), ...sequence };
      });
    };
  const sequenceRows = changed.flatMap(([id, [{ slots }]]) =>
    slots.flatMap(({ names }, k) =>
      names.map((name) => ({ entity_id: id, num: String(k + 1), mon_id: name, hetero: names.length > 1 ? 'y' : 'n' })),
    ),
  );
  const entityOf = (label = ''): string | undefined => {
    const chain = byLabel.get(label);
    return chain && ids.get(chain);
  };
  const atoms = findTable(tables, 'atom_site');
  const revised = [
    ...ENTITY_TABLES.flatMap((name) => revisedTable(tables, name, entityRows(name))),
    ...revisedTable(tables, 'entity_poly_seq', (rows) => [
      ...rows.filter((row) => changed.every(([id]) => id !== row.entity_id)),
      ...sequenceRows,
    ]),
    ...revisedTable(tables, 'struct_asym', (rows) =>
      rows.map((row) => ({ ...row, entity_id: entityOf(row.id) ?? row.entity_id })),
    ),
    ...revisedTable(tables, 'pdbx_poly_seq_scheme', (rows) =>
      [...groupBy(rows, (row) => row.asym_id ?? '')].flatMap(([label, own]) => {
        const chain = byLabel.get(label);
        return chain?.names.every(({ length }) => length > 0) ? schemeRows(chain, entityOf(label) ?? '?', own) : own;
      }),
    ),
    ...referenceTables(tables, chains),
    ...(atoms ? [relabelledAtoms(atoms, chains, ids)] : []),
  ];
  const labels = [...ids].flatMap(([chain, entity]) =>
    chain.slots.flatMap(({ residues }, k) =>
      residues.map(([site]) => [site, { chain: chain.id, entity, number: String(k + 1) }] as const),
    ),
  );
  return { tables: withTables(tables, revised), labels };
}
