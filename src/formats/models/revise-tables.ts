// Brings the mmCIF tables that name residues, chains, entities and compounds up to date with those that are saved.
import { groupBy } from '../../base/group-by';
import type { Label } from './mmcif-labels';
import type { SavedResidue } from './residue-fates';
import { newNumbers } from './revise-polymers';
import { referencesIn, RowReviser, type Relabelling, type RowRules } from './revise-rows';
import type { Rebuilding } from './saved-model';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { columnOf, findTable, plain, revisedTable, rowsOf, withTables, type Row, type Table } from './tables';

type LabelOf = (site: SavedSite) => Label | undefined;
type Revision = (rows: Row[]) => readonly Row[];

const RULES: Readonly<Record<string, RowRules>> = {
  struct_conn: { isCurrent: true, endsWithKind: (row) => /^(hydrog|mismat|saltbr)/i.test(row.conn_type_id ?? '') },
  struct_mon_prot_cis: { isCurrent: true },
  atom_site_anisotrop: { isCurrent: true },
  pdbx_struct_mod_residue: { endsWithKind: () => true },
  pdbx_modification_feature: { endsWithKind: () => true },
  ndb_struct_na_base_pair: { endsWithKind: () => true },
  ndb_struct_na_base_pair_step: { endsWithKind: () => true },
  pdbx_unobs_or_zero_occ_residues: { listsAbsent: true },
  pdbx_unobs_or_zero_occ_atoms: { listsAbsent: true },
};

function relabelling({ chains }: Rebuilding, labelOf: LabelOf): Relabelling {
  const byLabel = new Map(
    chains.map((chain) => {
      const residues = new Map(Array.from(chain.places, ([residue, place]) => [String(place + 1), residue]));
      return [chain.id, { numbers: newNumbers(chain), residues }];
    }),
  );
  return {
    of: ([site]) => labelOf(site),
    at(label, number) {
      const chain = byLabel.get(label);
      return chain && { number: chain.numbers.get(number) ?? number, residue: chain.residues.get(number) };
    },
  };
}

/** The schemes list each residue outside a polymer. */
function schemeRevision({ fates }: Rebuilding, labelOf: LabelOf, added: readonly SavedResidue[]): Revision {
  return (rows) => {
    const kept = rows.flatMap<Row>((row) => {
      const old = fates.inFile({
        chain: plain(row.pdb_strand_id ?? row.pdb_asym_id),
        residueNumber: Number(row.pdb_seq_num),
        insertionCode: plain(row.pdb_ins_code),
        residueName: plain(row.mon_id),
      });
      const now = old && fates.now(old);
      return !old ? row : now ? { ...row, pdb_seq_num: String(now[0].residueNumber) } : [];
    });
    for (const [site] of added) {
      const [label, number] = [labelOf(site), String(site.residueNumber)];
      const before = kept.findLast((row) => row.asym_id === label?.chain);
      kept.push({
        asym_id: label?.chain,
        entity_id: label?.entity,
        ndb_seq_num: String((Number(before?.ndb_seq_num) || 0) + 1),
        mon_id: site.residueName,
        pdb_mon_id: site.residueName,
        auth_mon_id: site.residueName,
        pdb_seq_num: number,
        auth_seq_num: number,
        pdb_strand_id: site.chain || '.',
        pdb_ins_code: '.',
      });
    }
    return kept;
  };
}

/** Adds a row for each of `wanted` whose `key` the table lacks. */
function completing(key: string, wanted: readonly Row[]): Revision {
  return (rows) => {
    const known = new Set(rows.map((row) => row[key]?.toUpperCase()));
    return [
      ...rows,
      ...wanted.filter((row) => !known.has(row[key]?.toUpperCase()) && known.add(row[key]?.toUpperCase())),
    ];
  };
}

function compoundType({ kind, residueName }: SavedSite): string {
  if (kind === 'protein') return residueName === 'GLY' ? 'peptide linking' : 'L-peptide linking';
  return kind === 'nucleic' ? `${residueName.startsWith('D') ? 'D' : 'R'}NA linking` : 'non-polymer';
}

/** Takes away the strands' relations to one that is gone. */
function sheetTables(tables: readonly Table[]): Table[] {
  const strands = groupBy(rowsOf(tables, 'struct_sheet_range'), (row) => row.sheet_id);
  const has = (row: Row, item: string): boolean =>
    strands.get(row.sheet_id)?.some(({ id }) => id === row[item]) ?? false;
  const related: Revision = (rows) => rows.filter((row) => has(row, 'range_id_1') && has(row, 'range_id_2'));
  return [
    ...['struct_sheet_order', 'pdbx_struct_sheet_hbond'].flatMap((name) => revisedTable(tables, name, related)),
    ...revisedTable(tables, 'struct_sheet', (rows) =>
      rows
        .filter(({ id }) => strands.has(id))
        .map((row) => ({ ...row, number_strands: String(strands.get(row.id)?.length) })),
    ),
  ];
}

function inventories(
  rebuilding: Rebuilding,
  labelOf: LabelOf,
  goneChains: ReadonlySet<string | undefined>,
): Record<string, Revision> {
  const { fates } = rebuilding;
  const firsts = fates.saved.map(([site]) => site);
  const added = fates.saved.filter((each) => !fates.origin(each) && !isPolymerSite(each[0]));
  const members = groupBy(firsts, (site) => labelOf(site)?.entity);
  const labelsByAuthor = groupBy(firsts, (site) => site.chain);
  const copies = (sites: readonly SavedSite[]): number =>
    sites[0].kind === 'water' ? sites.length : new Set(sites.map((site) => labelOf(site)?.chain)).size;
  return {
    pdbx_nonpoly_scheme: schemeRevision(rebuilding, labelOf, added),
    pdbx_branch_scheme: schemeRevision(rebuilding, labelOf, []),
    pdbx_entity_nonpoly: completing(
      'entity_id',
      added.map(([site]) => ({ entity_id: labelOf(site)?.entity, comp_id: site.residueName })),
    ),
    chem_comp: completing(
      'id',
      firsts.map((site) => ({ id: site.residueName, type: compoundType(site) })),
    ),
    atom_type: completing(
      'symbol',
      fates.saved
        .flat()
        .filter(({ row }) => row < 0)
        .map(({ symbol }) => ({ symbol })),
    ),
    struct_asym: (rows) => rows.filter(({ id }) => !goneChains.has(id)),
    entity: (rows) =>
      rows.map((row) => {
        const sites = members.get(row.id);
        return sites ? { ...row, pdbx_number_of_molecules: String(copies(sites)) } : row;
      }),
    // A new ligand or water is in every assembly that its chain is in.
    pdbx_struct_assembly_gen: (rows) =>
      rows.flatMap<Row>((row) => {
        const labels = new Set(plain(row.asym_id_list).split(/\s*,\s*/));
        for (const [site] of added) {
          const [own, host] = [site, labelsByAuthor.get(site.chain)?.[0] ?? site].map(
            (each) => labelOf(each)?.chain ?? '',
          );
          if (labels.has(host)) labels.add(own);
        }
        const left = [...labels].filter((label) => !goneChains.has(label));
        return left.length > 0 ? { ...row, asym_id_list: left.join() } : [];
      }),
  };
}

/** `tables` still have the source's atoms, which are written afterwards. */
export function withRevisedTables(source: readonly Table[], rebuilding: Rebuilding, labelOf: LabelOf): Table[] {
  const reviser = new RowReviser(rebuilding.fates, relabelling(rebuilding, labelOf));
  const atoms = findTable(source, 'atom_site');
  const gone = (part: 'chain' | 'entity', item: string): Set<string | undefined> => {
    const all = new Set<string | undefined>(atoms && columnOf(atoms, item)?.filter(plain));
    for (const [site] of rebuilding.fates.saved) all.delete(labelOf(site)?.[part]);
    return all;
  };
  const [goneChains, goneEntities] = [gone('chain', 'label_asym_id'), gone('entity', 'label_entity_id')];
  const special = inventories(rebuilding, labelOf, goneChains);
  const changes = source.flatMap((table) => {
    const name = table.name.toLowerCase();
    const references = referencesIn(table.items);
    const key = name === 'entity' ? 'id' : 'entity_id';
    const namesEntity = goneEntities.size > 0 && table.items.some((item) => item.toLowerCase() === key);
    if (table === atoms || (references.length === 0 && !namesEntity && !Object.hasOwn(special, name))) return [];
    return revisedTable(source, name, (rows) => {
      const rules = Object.hasOwn(RULES, name) ? RULES[name] : undefined;
      const left = rows.filter((row) => !goneEntities.has(row[key]) && !goneChains.has(row.label_asym_id));
      const revised = left.flatMap<Row>((row) => reviser.revise(row, references, rules) ?? []);
      return Object.hasOwn(special, name) ? special[name](revised) : revised;
    });
  });
  const tables = withTables(source, changes);
  return findTable(changes, 'struct_sheet_range') ? withTables(tables, sheetTables(tables)) : tables;
}
