// Which atoms the #model/chain:residue@atom part of an atom spec matches.
import { MODEL_RANGE, RESIDUE_RANGE, type Path } from './atom-spec-syntax';
import type { Structure } from './structure';

type NameTest = (name: string) => boolean;
type ResidueTest = (number: number, insertionCode: string, name: string) => boolean;

/** `*` stands for any characters, `?` for one, and `[ABC]` for one of those listed. */
function wildcardTest(item: string, matchCase = false): NameTest {
  const pattern = item.replace(/\*+|\[\w+\]|\W/g, (token) => {
    if (token.startsWith('*')) return '.*';
    return token === '?' ? '.' : token.length > 1 ? token : `\\${token}`;
  });
  const expression = new RegExp(`^${pattern}$`, matchCase ? '' : 'i');
  return (name) => expression.test(name);
}

function matchesModel(item: string, id: number): boolean {
  const [, first, last = first] = MODEL_RANGE.exec(item) ?? [];
  // A word or a star is NaN, which leaves that end open.
  return !(id < Number(first)) && !(id > Number(last));
}

/** Shorter ids come first, so that A-Z does not take in AA. */
function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
}

function chainTest(item: string, ids: readonly string[]): NameTest {
  const matchCase = ids.some((id) => /[a-z]/.test(id)) && ids.some((id) => /[A-Z]/.test(id));
  const exact = wildcardTest(item, matchCase);
  const range = /^([^-]+)-([^-]+)$/.exec(item);
  // The copies of an assembly have ids such as A-2.
  if (!range || ids.some(exact)) return exact;
  const fold = (id: string): string => (matchCase ? id : id.toUpperCase());
  const [, first, last] = range;
  return (id) =>
    (/^(start|\*)$/.test(first) || compareIds(fold(first), fold(id)) <= 0) &&
    (/^(end|\*)$/.test(last) || compareIds(fold(id), fold(last)) <= 0);
}

/** Negative if the residue comes before the end of a range, and 0 if it is that end or the end is open. */
function compareToEnd(number: number, insertionCode: string, end?: string, endCode = ''): number {
  if (end === undefined) return 0;
  return number - Number(end) || compareIds(insertionCode.toUpperCase(), endCode.toUpperCase());
}

function residueTest(item: string): ResidueTest {
  const range = RESIDUE_RANGE.exec(item);
  if (range) {
    return (number, code) =>
      compareToEnd(number, code, range[1], range[2]) >= 0 && compareToEnd(number, code, range[3], range[4]) <= 0;
  }
  const named = wildcardTest(item);
  const single = /^(-?(?:0|[1-9]\d*))([a-z]?)$/i.exec(item);
  if (!single) return (_number, _code, name) => named(name);
  // 52A is a number with an insertion code, but it is a ligand's name too.
  return (number, code, name) => compareToEnd(number, code, single[1], single[2]) === 0 || (!!single[2] && named(name));
}

/** Sets `mask` to 1 at the atoms that the path matches. */
export function markPath(path: Path, id: number, { atoms, residues, chains }: Structure, mask: Uint8Array): void {
  if (path['#']?.some((item) => matchesModel(item, id)) === false) return;
  const chainTests = path['/']?.map((item) => chainTest(item, chains.id));
  const residueTests = path[':']?.map(residueTest);
  const atomTests = path['@']?.map((item) => wildcardTest(item));
  const isChosenChain = chains.id.map((chain) => chainTests?.some((test) => test(chain)) ?? true);
  for (let residue = 0; residue < residues.count; residue++) {
    if (!isChosenChain[residues.chain[residue]]) continue;
    const matches = (test: ResidueTest): boolean =>
      test(residues.number[residue], residues.insertionCode[residue], residues.name[residue]);
    if (residueTests?.some(matches) === false) continue;
    for (let atom = residues.firstAtom[residue]; atom < residues.firstAtom[residue + 1]; atom++) {
      if (atomTests?.some((test) => test(atoms.name[atom])) ?? true) mask[atom] = 1;
    }
  }
}
