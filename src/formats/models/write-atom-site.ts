// The mmCIF tables of atoms. A value that has not been edited keeps the text that it had in an mmCIF source.
import { B_PER_U } from '../../base/units';
import type { Label } from './mmcif-labels';
import { TENSOR_INDICES } from './read-mmcif';
import type { SavedModel } from './saved-model';
import { hasMoved, type SavedSite } from './saved-sites';
import type { Site } from './sites';
import {
  columnAt,
  columnOf,
  findTable,
  plain,
  rowsOf,
  tableFromColumns,
  tableFromRows,
  type Row,
  type Table,
} from './tables';

/** An item, the part of a site that it holds, and how to write it if not as it stands. */
type Column = readonly [
  item: string,
  value: (site: Site) => string | number | boolean,
  text?: (site: SavedSite) => string,
];

/** At least `decimals` decimals, and more only for a value that came with more from a file. */
function fixed(value: number, decimals: number, original?: number): string {
  const text = value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
  return value === original && Number(text) !== value ? String(value) : text;
}

function numeric(item: string, value: (site: Site) => number, decimals: number): Column {
  return [item, value, (site) => fixed(value(site), decimals, site.original && value(site.original))];
}

const LABEL_ITEMS = { label_asym_id: 'chain', label_entity_id: 'entity', label_seq_id: 'number' } as const;

/** In the wwPDB's order, with the labels and the id to be filled in. */
const COLUMNS: readonly Column[] = [
  ['group_PDB', (site) => (site.hetero ? 'HETATM' : 'ATOM')],
  ['id', (site) => site.serial],
  ['type_symbol', (site) => site.symbol],
  ['label_atom_id', (site) => site.name || '?'],
  ['label_alt_id', (site) => site.altLoc || '.'],
  ['label_comp_id', (site) => site.residueName || '?'],
  ...Object.keys(LABEL_ITEMS).map((item): Column => [item, () => '?']),
  ['pdbx_PDB_ins_code', (site) => site.insertionCode || '?'],
  ...['x', 'y', 'z'].map((axis, k) => numeric(`Cartn_${axis}`, (site) => site.position[k], 3)),
  numeric('occupancy', (site) => site.occupancy, 2),
  numeric('B_iso_or_equiv', (site) => site.bFactor, 2),
  ['pdbx_formal_charge', (site) => site.charge || '?'],
  ['auth_seq_id', (site) => site.residueNumber],
  ['auth_comp_id', (site) => site.residueName || '?'],
  ['auth_asym_id', (site) => site.chain || '.'],
  ['auth_atom_id', (site) => site.name || '?'],
  ['pdbx_PDB_model_num', (site) => site.model],
];
/** No dictionary has an item for segment ids; this is the one that Phenix uses. */
const SEGMENT: Column = ['auth_segid', (site) => site.segment || '?'];
/** Items that restate the coordinates, or give their uncertainties. */
const FOLLOWS_POSITION = /^(fract_[xyz]|(cartn|fract)_[xyz]_esd)$/i;

function tensorText({ anisotropy }: SavedSite, k: number, letter: string): string {
  return anisotropy ? fixed(anisotropy[k] * (letter === 'b' ? B_PER_U : 1), 4) : '?';
}

/** The value of an item that we do not otherwise write, unless an edit has made it untrue. */
function otherValue(item: string): (site: SavedSite, old: string) => string {
  const [, letter, indices] = /^aniso_([ub])(\[.\]\[.\])$/.exec(item.toLowerCase()) ?? [];
  const k = TENSOR_INDICES.indexOf(indices);
  if (k >= 0) return (site, old) => (site.anisotropy === site.original?.anisotropy ? old : tensorText(site, k, letter));
  if (FOLLOWS_POSITION.test(item)) return (site, old) => (hasMoved(site) ? '?' : old);
  if (/^[ub]_iso_or_equiv/i.test(item)) return (site, old) => (site.bFactor === site.original?.bFactor ? old : '?');
  return (_, old) => old;
}

function columnValues([, value, text]: Column, sites: readonly SavedSite[], old?: readonly string[]): string[] {
  return sites.map((site) =>
    old && site.original && value(site) === value(site.original)
      ? old[site.row]
      : (text?.(site) ?? String(value(site))),
  );
}

function atomSiteTable(
  sites: readonly SavedSite[],
  ids: string[],
  labelOf: (site: SavedSite) => Label | undefined,
  source?: Table,
): Table {
  const needsSegments = sites.some((site) => site.segment && (site.segment !== site.chain || site.chain.length > 1));
  const ours = new Map(
    [...COLUMNS, ...(needsSegments ? [SEGMENT] : [])].map((column) => [column[0].toLowerCase(), column]),
  );
  const present = new Set(source?.items.map((item) => item.toLowerCase()));
  // The author's names for atoms and residues are optional, and the labels stand for them.
  const isOptional = (key: string): boolean =>
    source !== undefined && /^auth_(atom|comp)_id$|charge$|ins_code$/.test(key);
  const isEdited = ([, value]: Column): boolean =>
    sites.some((site) => site.original && value(site) !== value(site.original));
  const missing = [...ours].filter(
    ([key, column]) => !present.has(key) && (!isOptional(key) || (!key.startsWith('auth') && isEdited(column))),
  );
  const items = [...(source?.items ?? []), ...missing.map(([, [item]]) => item)];
  const columns = items.map((item, index): [string, string[]] => {
    const key = item.toLowerCase();
    const old = source && index < source.items.length ? columnAt(source, index) : undefined;
    const part = Object.entries(LABEL_ITEMS).find(([label]) => label === key)?.[1];
    const column = ours.get(key);
    if (key === 'id') return [item, ids];
    if (part) return [item, sites.map((site) => old?.[site.row] ?? labelOf(site)?.[part] ?? '?')];
    if (column) return [item, columnValues(column, sites, old)];
    const update = otherValue(item);
    return [item, sites.map((site) => update(site, old?.[site.row] ?? '?'))];
  });
  return tableFromColumns(source?.name ?? 'atom_site', columns);
}

/** The items by which atom_site_anisotrop repeats the name of an atom. */
function anisotropyNames(site: SavedSite): Row {
  const pairs = COLUMNS.filter(([item]) => /^(auth_|label_(atom|alt|comp))|ins_code$/.test(item));
  return Object.fromEntries(
    pairs.map(([item, value]) => [`pdbx_${item.replace('pdbx_', '').toLowerCase()}`, String(value(site))]),
  );
}

function anisotropyTable(sites: readonly SavedSite[], ids: readonly string[], tables: readonly Table[]): Table {
  const name = 'atom_site_anisotrop';
  const source = findTable(tables, name);
  const isInline = !source && findTable(tables, 'atom_site')?.items.some((item) => /^aniso_[ub]\[/i.test(item));
  const oldRows = new Map(rowsOf(tables, name).map((row) => [row.id, row]));
  const letters = ['u', 'b'].filter((letter) => (source ? columnOf(source, `${letter}[1][1]`) : letter === 'u'));
  const rows = (isInline ? [] : sites).flatMap((site, k): Row[] => {
    if (!site.anisotropy) return [];
    const old = oldRows.get(site.original?.serial);
    const isRenamed =
      old &&
      COLUMNS.slice(3).some(
        ([item, value]) => /_(id|code)$/.test(item) && site.original && value(site) !== value(site.original),
      );
    const names = Object.entries(isRenamed ? anisotropyNames(site) : {}).filter(([item]) => old?.[item]);
    const tensor =
      old && site.anisotropy === site.original?.anisotropy
        ? []
        : letters.flatMap((letter) =>
            TENSOR_INDICES.map((indices, j) => [letter + indices, tensorText(site, j, letter)] as const),
          );
    return [
      { ...(old ?? { id: '', type_symbol: site.symbol }), ...Object.fromEntries([...names, ...tensor]), id: ids[k] },
    ];
  });
  return tableFromRows(name, rows, source);
}

export function atomTables(
  { models, keepsSerials }: SavedModel,
  tables: readonly Table[],
  labelOf: (site: SavedSite) => Label | undefined,
): Table[] {
  const sites = models.flat();
  const canKeep = keepsSerials && sites.every((site) => plain(site.serial));
  const ids = sites.map((site, k) => (canKeep ? site.serial : String(k + 1)));
  return [atomSiteTable(sites, ids, labelOf, findTable(tables, 'atom_site')), anisotropyTable(sites, ids, tables)];
}
