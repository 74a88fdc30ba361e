// Brings a PDB file's header up to date with the residues that have been mutated, added and deleted.
import { groupBy } from '../../base/group-by';
import { HELIX, HET, MODRES, readRecord, SEQADV, SHEET, SITE, writeRecord, type Layout } from './pdb-records';
import { recordName, withoutLineNumber } from './read-pdb';
import type { SavedResidue } from './residue-fates';
import { referencesIn, RowReviser, type RowRules } from './revise-rows';
import type { Rebuilding, SavedModel } from './saved-model';
import type { Row } from './tables';
import { seqresRecords } from './tables-to-pdb';

const UNMODELLED = /^REMARK 4(?:65|70) [ \d]{4} {0,2}(\w{1,3}) (.) *(-?\d+)(.?)(.*)$/;
const RESIDUES_IN_SITE_RECORD = 4;
// prettier-ignore
const RULES: readonly (readonly [Layout, RowRules])[] = [
  [HELIX, {}], [SHEET, {}], [SEQADV, {}], [MODRES, { endsWithKind: () => true }], [HET, { endsWithKind: () => true }],
];

function reviseRecord(
  reviser: RowReviser,
  layout: Layout,
  line: string,
  rules?: RowRules,
): { row?: Row; isSame: boolean } {
  const old = readRecord(layout, line);
  const row = reviser.revise(old, referencesIn(Object.keys(old)), rules);
  return { row, isSame: row === old };
}

/** Puts `lines` where the first of the records that `isOld` picks was, in place of all of them. */
function replaced(header: readonly string[], isOld: (line: string) => boolean, lines: readonly string[]): string[] {
  const first = header.findIndex(isOld);
  return header.flatMap((line, k) => (k === first ? lines.map((each) => each.padEnd(80)) : isOld(line) ? [] : [line]));
}

function withSites(header: readonly string[], reviser: RowReviser): readonly string[] {
  const sites = groupBy(
    header.filter((line) => recordName(line) === 'SITE'),
    (line) => line.slice(11, 14),
  );
  let revised = header;
  for (const [id, lines] of sites) {
    // Each residue is read as if it were the first of its record.
    const old = lines
      .flatMap((line) => [18, 29, 40, 51].map((start) => line.padEnd(80).slice(start, start + 11)))
      .filter((text) => text.trim());
    const rows = old.map((text) => reviseRecord(reviser, SITE, 'SITE'.padEnd(18) + text));
    if (rows.every(({ isSame }) => isSame)) continue;
    const texts = rows.flatMap(({ row }) => (row ? writeRecord(SITE, row).slice(18, 29) : []));
    const fresh = Array.from({ length: Math.ceil(texts.length / RESIDUES_IN_SITE_RECORD) }, (_, k) => {
      const part = texts.slice(RESIDUES_IN_SITE_RECORD * k, RESIDUES_IN_SITE_RECORD * (k + 1));
      return `SITE   ${String(k + 1).padStart(3)} ${id} ${String(texts.length).padStart(2)} ${part.join('')}`;
    });
    revised = replaced(revised, (line) => lines.includes(line), fresh);
  }
  return revised;
}

/** REMARK 465 lists residues that are not modelled, and REMARK 470 the atoms that others lack. */
function stillUnmodelled(line: string, { fates }: Rebuilding): boolean {
  const lacksAtoms = line.startsWith('REMARK 470');
  const match = UNMODELLED.exec(line);
  if (!match) return true;
  const [, residueName, chain, number, code, atoms] = match;
  const now = fates.inModel({
    residueName,
    chain: chain.trim(),
    residueNumber: Number(number),
    insertionCode: code.trim(),
  });
  if (!lacksAtoms) return !now;
  return (
    now?.[0].residueName === residueName &&
    atoms
      .trim()
      .split(/\s+/)
      .some((atom) => now.every(({ name }) => name !== atom))
  );
}

/** HETNAM, HETSYN and FORMUL go with the last copy of their compound, and FORMUL counts the copies. */
function compoundRecord(line: string, counts: ReadonlyMap<string, readonly unknown[]>, old: typeof counts): string[] {
  const id = (recordName(line) === 'FORMUL' ? line.slice(12, 15) : line.slice(11, 14)).trim();
  const count = counts.get(id)?.length ?? 0;
  if (count === (old.get(id)?.length ?? 0)) return [line];
  if (count === 0) return [];
  if (recordName(line) !== 'FORMUL' || line.slice(16, 18).trim()) return [line];
  const formula = line
    .slice(19)
    .trim()
    .replace(/^\d+\((.*)\)$/, '$1');
  return [(line.slice(0, 19) + (count > 1 ? `${count}(${formula})` : formula)).padEnd(80)];
}

function hetRecord(residue: SavedResidue): string {
  const [{ residueName, chain, residueNumber, insertionCode }] = residue;
  const row = {
    auth_comp_id: residueName,
    auth_asym_id: chain,
    auth_seq_id: String(residueNumber),
    pdb_ins_code: insertionCode,
  };
  return writeRecord(HET, { ...row, count: String(residue.length) });
}

function revisedHeader(original: readonly string[], rebuilding: Rebuilding): readonly string[] {
  const { fates, chains } = rebuilding;
  const reviser = new RowReviser(fates);
  const [counts, oldCounts] = [
    groupBy(fates.saved, ([site]) => site.residueName),
    groupBy(fates.before, (each) => each.residueName),
  ];
  let header: readonly string[] = original.flatMap((line) => {
    const record = recordName(line);
    if (/^(HETNAM|HETSYN|FORMUL)$/.test(record)) return compoundRecord(line, counts, oldCounts);
    if (record === 'REMARK') return stillUnmodelled(line, rebuilding) ? line : [];
    const [layout, rules] = RULES.find(([each]) => each.record === record) ?? [];
    if (!layout) return line;
    const { row, isSame } = reviseRecord(reviser, layout, line, rules);
    // A residue that has been mutated back to the database's differs from it no longer.
    return isSame
      ? line
      : row && (layout !== SEQADV || row.auth_comp_id !== row.db_mon_id)
        ? writeRecord(layout, row)
        : [];
  });
  for (const { id, slots } of chains.filter(({ isChanged }) => isChanged)) {
    const records = seqresRecords(
      id,
      slots.map(({ names }) => names[0]),
    );
    header = replaced(header, (line) => recordName(line) === 'SEQRES' && line.slice(10, 12).trim() === id, records);
    if (slots.length === 0)
      header = header.filter((line) => !(/^DBREF/.test(line) && line.slice(11, 13).trim() === id));
  }
  const ligands = fates.saved.filter((each) => !fates.origin(each) && each[0].hetero && each[0].kind !== 'water');
  const lastHet = header.findLastIndex((line) => recordName(line) === 'HET');
  if (lastHet >= 0) header = header.toSpliced(lastHet + 1, 0, ...ligands.map(hetRecord));
  return withSites(header, reviser);
}

/** The records of a PDB source, other than its atoms. Links and cis peptides are brought up to date apart from these. */
export function ownHeader({ file, rebuilding }: SavedModel): readonly string[] | undefined {
  const header = file?.pdb && [...file.pdb.header, ...file.pdb.trailer].map(withoutLineNumber);
  return header && rebuilding ? revisedHeader(header, rebuilding) : header;
}
