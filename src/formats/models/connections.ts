// The bonds that a file declares, held as rows of struct_conn whichever format they came from.
import { groupBy } from '../../base/group-by';
import { distance } from '../../math/vec3';
import { elementFromSymbol, isMetal, SULFUR } from '../../model/elements';
import type { Link } from '../../model/structure';
import { LINK, LINKR, readRecord, SSBOND } from './pdb-records';
import { recordName } from './read-pdb';
import { addressKey, sameAddress, type Site } from './sites';
import { plain, type Row } from './tables';

export type SitePair = readonly [Site, Site];

/** Å. A longer link goes to a symmetry mate that the file does not mark, or is a mistake. */
export const MAX_LINK_LENGTH = 6;
/** Å. CONECT records cannot mark symmetry at all, so they are trusted less far. */
const MAX_CONECT_LENGTH = 3.5;

/** Undefined for a line that is no LINK, LINKR or SSBOND record. `line` keeps the record as it was written. */
export function connectionFromRecord(line: string): Row | undefined {
  const layout = [LINK, LINKR, SSBOND].find(({ record }) => record === recordName(line));
  if (!layout) return undefined;
  const sulfurs = { conn_type_id: 'disulf', ptnr1_label_atom_id: 'SG', ptnr2_label_atom_id: 'SG' };
  return { ...readRecord(layout, line), ...(layout === SSBOND ? sulfurs : { conn_type_id: 'covale' }), line };
}

export function isBond(row: Row): boolean {
  return /^(covale|disulf|metalc|modres)/i.test(row.conn_type_id ?? '');
}

export function crossesSymmetry(row: Row): boolean {
  const [first, second] = [row.ptnr1_symmetry, row.ptnr2_symmetry].map((code) => plain(code) || '1_555');
  return first !== second;
}

/** Finds the atoms that a row names, among those of one model. */
export class SiteIndex {
  private readonly byAddress: Map<string, Site[]>;

  /** `authorAddress` finds the residue of a partner that has only labels. */
  constructor(
    sites: readonly Site[],
    private readonly authorAddress?: (labelChain: string, labelNumber: string) => Site | undefined,
  ) {
    let key = '';
    this.byAddress = groupBy(sites, (site, k) =>
      k > 0 && sameAddress(site, sites[k - 1]) ? key : (key = addressKey(site)),
    );
  }

  /** Every conformer of the partner on one side (1 or 2) of the row. */
  partners(row: Row, side: number): Site[] {
    const value = (item: string): string => plain(row[`ptnr${side}_${item}`] ?? row[`pdbx_ptnr${side}_${item}`]);
    const address = value('auth_seq_id')
      ? {
          chain: value('auth_asym_id'),
          residueNumber: parseInt(value('auth_seq_id')),
          insertionCode: value('pdb_ins_code'),
        }
      : this.authorAddress?.(value('label_asym_id'), value('label_seq_id'));
    const name = value('auth_atom_id') || value('label_atom_id');
    const altLoc = value('label_alt_id');
    const atoms = ((address && this.byAddress.get(addressKey(address))) ?? []).filter(
      (site) => site.name === name && (!altLoc || !site.altLoc || site.altLoc === altLoc),
    );
    const named = atoms.filter((site) => site.residueName === (value('auth_comp_id') || value('label_comp_id')));
    return named.length > 0 ? named : atoms;
  }

  /** The pairs of conformers that can be present together. Where numbers recur, the nearest residues are meant. */
  pairs(row: Row): SitePair[] {
    const seconds = this.partners(row, 2).slice(0, 100);
    const all = this.partners(row, 1)
      .slice(0, 100)
      .flatMap((first) => seconds.map((second): SitePair => [first, second]));
    const together = all.filter(([a, b]) => !a.altLoc || !b.altLoc || a.altLoc === b.altLoc);
    const byConformer = groupBy(together.length > 0 ? together : all, ([a, b]) => `${a.altLoc}\t${b.altLoc}`);
    return [...byConformer.values()].map((pairs) => pairs.toSorted((p, q) => pairLength(p) - pairLength(q))[0]);
  }
}

/** Å */
export function pairLength([a, b]: SitePair): number {
  return distance(a.position, b.position);
}

export function linkKind(pair: SitePair, symbolOf: (site: Site) => string): Link['kind'] {
  const elements = pair.map((site) => elementFromSymbol(symbolOf(site)));
  if (elements.some(isMetal)) return 'metal';
  return elements.every((element, k) => element === SULFUR && pair[k].name === 'SG') ? 'disulfide' : 'covalent';
}

/** The serial numbers of a CONECT record: an atom, and those bonded to it. Later columns once held hydrogen bonds. */
export function conectSerials(line: string): string[] {
  return [6, 11, 16, 21, 26].map((start) => line.slice(start, start + 5).trim()).filter(Boolean);
}

/** Serial numbers that recur, as they do after wrapping round, name no atom. */
export function sitesBySerial(sites: readonly Site[]): Map<string, Site | undefined> {
  const bySerial = new Map<string, Site | undefined>();
  for (const site of sites) bySerial.set(site.serial, bySerial.has(site.serial) ? undefined : site);
  return bySerial;
}

function isBackboneBond([a, b]: SitePair): boolean {
  return (
    /^(C N|N C|O3['*] P|P O3['*])$/.test(`${a.name} ${b.name}`) && Math.abs(a.residueNumber - b.residueNumber) <= 1
  );
}

/** The bonds of CONECT records that join two residues other than along a backbone. */
export function conectPairs(lines: readonly string[], sites: readonly Site[]): SitePair[] {
  if (lines.length === 0) return [];
  const bySerial = sitesBySerial(sites);
  return lines
    .flatMap((line) => {
      const [first, ...others] = conectSerials(line).map((serial) => bySerial.get(serial));
      return others.flatMap((other): SitePair[] => (first && other ? [[first, other]] : []));
    })
    .filter((pair) => !sameAddress(...pair) && !isBackboneBond(pair) && pairLength(pair) < MAX_CONECT_LENGTH);
}

/** The same for two indices in either order. */
export function pairKey(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}
