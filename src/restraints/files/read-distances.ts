// Reads a list of distances, cross-links or contacts.
import { fileError } from '../../base/errors';
import { ANGSTROMS_PER_NM, KILOJOULES_PER_KILOCALORIE } from '../../base/units';
import { parseNumber } from '../../base/words';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { faultIn } from '../edit';
import { parseQuota } from '../groups';
import { rangeValues } from '../kinds';
import type { Group, Quota } from '../restraints';
import type { Field } from './columns';
import { ListEnds } from './list-ends';
import type { FileRestraints, RestraintRecord } from './records';
import type { Sheet, SheetRow } from './sheet';

export interface ListOptions {
  /** Makes a collection of the rows. */
  readonly active?: Quota;
  /** Å, for rows that give no distance. */
  readonly upper?: number;
  /** For rows that name none. */
  readonly atom?: string;
  readonly chain?: string;
}

/** What is usual for lists that give only residues, by the words in their names, titles or headings. */
const CONVENTIONS = [
  {
    name: 'cross-links',
    sign: /cross.?link|x.?link|linker|link.?site|abspos|(?<![a-z])xls?(?![a-z])/i,
    atom: 'CA',
    upper: 30,
  },
  { name: 'contacts', sign: /contact|coupling|PFRMAT RR|\.rr$|\bprob/im, atom: 'CB', upper: 8 },
];

/** The restraints go into the set, and any collection, named `set`. */
export function readDistances(
  sheet: Sheet,
  name: string,
  set: string,
  model: PreparedModel,
  options: ListOptions,
): FileRestraints {
  const { columns, rows, headings, title, unclosedQuote } = sheet;
  if (unclosedQuote) throw fileError(name, 'a quote is not closed.', unclosedQuote);
  if (rows.length === 0) throw fileError(name, 'it has headings but no rows.');
  const cell = ({ cells }: SheetRow, field: Field): string => cells[columns[field]?.index ?? -1] ?? '';
  const quantity = (row: SheetRow, field: Field): number | undefined => {
    const text = cell(row, field);
    if (/^(|-|n\/?a)$/i.test(text)) return undefined;
    const [, digits, written] = /^(.*?)\s*(å|a|nm)?$/is.exec(text.normalize('NFKC')) ?? [];
    const value = parseNumber(digits.replace(',', '.'));
    if (value === undefined)
      throw fileError(name, `'${text}' under ${columns[field]?.title} is not a number.`, row.line);
    const unit = written?.toLowerCase() ?? columns[field]?.unit ?? '';
    const length = unit.includes('nm') ? ANGSTROMS_PER_NM : 1;
    return field === 'stiffness'
      ? (value * (unit.includes('kcal') ? KILOJOULES_PER_KILOCALORIE : 1)) / length ** 2
      : value * length;
  };

  const byResidue = !columns.atom1 && !columns.atom2;
  const usual = byResidue ? CONVENTIONS.find(({ sign }) => sign.test(`${set}\n${title}`)) : undefined;
  const atom = options.atom ?? usual?.atom ?? (headings.length === 0 && columns.upper && byResidue ? 'CB' : 'CA');
  const ends = new ListEnds(model, sheet, atom, options.chain);
  const active = options.active ?? statedQuota(sheet, name);
  const collection = active ? 0 : -1;
  const alone: Group = { active: { count: 1 }, collection };
  const [groups, groupNamed] = [[] as Group[], new Map<string, number>()];
  const groupOf = (label: string): number => {
    if (!label && !active) return -1;
    const group = groupNamed.get(label) ?? groups.push(alone) - 1;
    if (label) groupNamed.set(label, group);
    return group;
  };

  const notes = new Set<string>();
  const records: RestraintRecord[] = [];
  const unmatched: string[] = [];
  const seen = new Set<string>();
  let lacksDistance = false;
  for (const row of rows) {
    if (headings.length > 0 && row.cells.slice(headings.length).some(Boolean))
      throw fileError(
        name,
        'it has more cells than there are headings. Is a decimal comma also parting the cells?',
        row.line,
      );
    const atoms = ends.atomsOf(row);
    if (typeof atoms === 'string') {
      unmatched.push(`line ${row.line}: ${atoms}`);
      continue;
    }
    const [target, tolerance, stiffness] = (['target', 'tolerance', 'stiffness'] as const).map((field) =>
      quantity(row, field),
    );
    let [lower, upper] = [quantity(row, 'lower'), quantity(row, 'upper')];
    if (target !== undefined && tolerance !== undefined) {
      lower ??= Math.max(0, target - tolerance);
      upper ??= target + tolerance;
    } else if (target !== undefined && upper === undefined && usual) {
      upper = target;
      notes.add(`As these are ${usual.name}, each distance is taken as the longest allowed.`);
    } else if ((target ?? upper) === undefined) {
      upper = options.upper ?? usual?.upper;
      lacksDistance = true;
      if (upper === undefined)
        throw fileError(
          name,
          `it gives no distance. Add one, or give the longest with \`restrain open ${set} upper Å\`.`,
          row.line,
        );
      notes.add(`Where no distance is given, up to ${upper} Å is allowed.`);
    }
    if (upper === undefined && lower !== undefined) upper = target;
    const kind = upper === undefined ? 'distance' : 'distanceRange';
    const values: RestraintRecord['values'] = {
      ...(upper === undefined ? { target } : rangeValues(lower ?? 0, upper)),
      stiffness,
    };
    const fault =
      (lower ?? 0) > (upper ?? Infinity)
        ? 'the shortest distance is above the longest'
        : faultIn(kind, (parameter) => values[parameter] ?? 0);
    if (fault) throw fileError(name, `${fault}.`, row.line);
    // Search programs list a link once for each spectrum, and contact maps list it from both ends.
    const key = `${atoms.toSorted().join()} ${cell(row, 'group')}`;
    if (seen.has(key)) {
      unmatched.push(`line ${row.line}: an earlier row has the same atoms`);
      continue;
    }
    seen.add(key);
    records.push({ kind, atoms, values, set, on: true, group: groupOf(cell(row, 'group')) });
  }
  if (byResidue) notes.add(`Residues are joined by their ${atom} atoms.`);
  if (options.upper !== undefined && !lacksDistance) notes.add('Every row has its own distance, so upper is not used.');
  const used = new Set(Object.values(columns).map(({ index }) => index));
  const unused = headings.filter((heading, index) => heading && !used.has(index));
  if (unused.length > 0) notes.add(`Residues are read from ${columns.residue1?.title} and ${columns.residue2?.title}.`);
  if (unused.length > 0) notes.add(`Not used: ${unused.slice(0, 8).join(', ')}${unused.length > 8 ? '…' : ''}.`);
  return {
    records,
    groups,
    collections: active ? [{ name: set, active }] : [],
    held: [],
    unmatched,
    notes: [...notes],
  };
}

/** From a column, or from a line such as "Fraction active: 70%" above the headings. */
function statedQuota({ title, rows, columns }: Sheet, name: string): Quota | undefined {
  const inTitle = /(?:(fraction|share|percent)[ _]active|active[ _](?:fraction|share))\W*?([\d.,]+\s*%?)/i.exec(title);
  const texts = new Set(rows.map(({ cells }) => cells[columns.active?.index ?? -1]).filter(Boolean));
  if (inTitle) texts.add(inTitle[2].trim());
  if (texts.size > 1)
    throw fileError(name, `it gives more than one fraction active: ${[...texts].slice(0, 2).join(' and ')}.`);
  const [text] = texts;
  if (texts.size === 0) return undefined;
  const percent = /percent|%/i.test(`${inTitle?.[1]} ${columns.active?.title}`) && !text.endsWith('%');
  const quota = parseQuota(percent ? `${text}%` : text === '1' ? '100%' : text);
  if (quota && 'fraction' in quota) return quota;
  throw fileError(name, `the fraction active must be from 0 to 1, or a percentage, and '${text}' is not.`);
}
