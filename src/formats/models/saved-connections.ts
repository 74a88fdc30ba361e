// Brings a file's links up to date with the atoms, links and coordinates that are being saved.
import type { Link, Structure } from '../../model/structure';
import { crossesSymmetry, isBond, linkKind, pairKey, pairLength, type SitePair } from './connections';
import type { ModelFile } from './model-file';
import { hasMoved, type SavedSite } from './saved-sites';
import type { Site } from './sites';
import { plain, type Row } from './tables';

export type SavedPair = readonly [SavedSite, SavedSite];

export interface SavedConnection {
  /** A row of struct_conn; the file's own object if nothing in it has changed. */
  readonly row: Row;
  /** Missing where the file names an atom that it does not have. */
  readonly pair?: SavedPair;
  readonly origin: 'row' | 'conect' | 'new';
}

export interface SavedConnections {
  readonly connections: readonly SavedConnection[];
  /** Whether a bond that reading found between two records has since been taken away. */
  readonly isBroken: (pair: SitePair) => boolean;
}

const TYPES: Readonly<Record<Link['kind'], string>> = { covalent: 'covale', disulfide: 'disulf', metal: 'metalc' };

export function connectionType(pair: SavedPair): string {
  return TYPES[linkKind(pair, (site) => site.symbol)];
}

/** The items that name the two atoms. An alternate location is named only if `like` names one. */
export function partnerItems(pair: SavedPair, like?: Row): Row {
  return Object.fromEntries(
    pair.flatMap((site, k) => {
      const prefix = `ptnr${k + 1}_`;
      const altLoc = `pdbx_${prefix}label_alt_id`;
      return [
        [`${prefix}label_comp_id`, site.residueName],
        [`${prefix}label_atom_id`, site.name],
        ...(like?.[`${prefix}auth_atom_id`] ? [[`${prefix}auth_atom_id`, site.name]] : []),
        [altLoc, !like || plain(like[altLoc]) ? site.altLoc : ''],
        [`${prefix}auth_comp_id`, site.residueName],
        [`${prefix}auth_asym_id`, site.chain || '.'],
        [`${prefix}auth_seq_id`, String(site.residueNumber)],
        [`pdbx_${prefix}pdb_ins_code`, site.insertionCode],
      ];
    }),
  ) as Row;
}

function isRenamed(site: SavedSite): boolean {
  const items = ['name', 'altLoc', 'residueName', 'chain', 'residueNumber', 'insertionCode'] as const;
  return items.some((item) => site[item] !== site.original?.[item]);
}

function updatedRow(row: Row, pair: SavedPair): Row {
  const named = pair.some(isRenamed) ? { ...row, ...partnerItems(pair, row) } : row;
  if (!pair.some(hasMoved) || !plain(row.pdbx_dist_value)) return named;
  // The file numbers its symmetry operators in a way of its own, so that distance is left out and not guessed.
  return { ...named, pdbx_dist_value: crossesSymmetry(row) ? '?' : pairLength(pair).toFixed(3) };
}

function newRow(kind: Link['kind'], pair: SavedPair): Row {
  const rest = { ptnr1_symmetry: '1_555', ptnr2_symmetry: '1_555', pdbx_dist_value: pairLength(pair).toFixed(3) };
  return { conn_type_id: TYPES[kind], ...partnerItems(pair), ...rest };
}

/** The links of a structure, by the source rows of their atoms. */
function linkedRows({ links, atoms: { sourceRow } }: Structure): Set<string> {
  return new Set(links.map(({ atoms: [a, b] }) => pairKey(sourceRow[a], sourceRow[b])));
}

/** `original` is the structure as it was read from `file`. */
export function savedConnections(
  structure: Structure,
  sites: readonly SavedSite[],
  file?: ModelFile,
  original?: Structure,
): SavedConnections {
  const [before, now] = [original ? linkedRows(original) : new Set<string>(), linkedRows(structure)];
  const isBroken = ([a, b]: SitePair): boolean => before.has(pairKey(a.row, b.row)) && !now.has(pairKey(a.row, b.row));
  const byOriginal = new Map<Site | undefined, SavedSite>();
  const byAtom = new Map<number, SavedSite>();
  for (const site of sites) {
    byOriginal.set(site.original, site);
    byAtom.set(site.atom, site);
  }
  const connections: SavedConnection[] = [];
  const covered = new Set<string>();
  for (const row of file?.connections ?? []) {
    const declared = file?.index.pairs(row) ?? [];
    const isLink = isBond(row) && !crossesSymmetry(row);
    const pairs = declared.flatMap((pair): SavedPair[] => {
      const [a, b] = pair.map((site) => byOriginal.get(site));
      return a && b && !(isLink && isBroken(pair)) ? [[a, b]] : [];
    });
    if (declared.length === 0) connections.push({ row, origin: 'row' });
    else if (pairs.length > 0) connections.push({ row: updatedRow(row, pairs[0]), pair: pairs[0], origin: 'row' });
    if (isLink) for (const [a, b] of pairs) covered.add(pairKey(a.atom, b.atom));
  }
  for (const link of structure.links) {
    const [a, b] = link.atoms.map((atom) => byAtom.get(atom));
    if (!a || !b || covered.has(pairKey(a.atom, b.atom))) continue;
    const origin = before.has(pairKey(a.row, b.row)) ? 'conect' : 'new';
    connections.push({ row: newRow(link.kind, [a, b]), pair: [a, b], origin });
  }
  return { connections, isBroken };
}
