// Writes the atom spec that names some atoms and no others.
import { parseAtomSpec, selectAtoms } from './atom-spec';
import { maskOf } from './masks';
import type { Structure } from './structure';

/** A longer spec is no easier to read than indices are, and slow to check. */
const MOST_PARTS = 200;

/** "3-5,9" for sorted numbers. */
function ranges(values: readonly number[]): string[] {
  const parts: string[] = [];
  for (let first = 0, last = 0; first < values.length; first = ++last) {
    while (values[last + 1] === values[last] + 1) last++;
    parts.push(last > first ? `${values[first]}-${values[last]}` : String(values[first]));
  }
  return parts;
}

/** Undefined where a name would be read as syntax, or the spec would be too long. */
function byNames({ atoms, residues, chains }: Structure, chosen: readonly number[]): string | undefined {
  const whole = new Map<string, number[]>();
  const paths: string[] = [];
  for (let from = 0, to = 0; from < chosen.length; from = to) {
    const residue = atoms.residue[chosen[from]];
    const end = residues.firstAtom[residue + 1];
    while (chosen[to] < end) to++;
    const [chain, code] = [chains.id[residues.chain[residue]], residues.insertionCode[residue]];
    const isWhole = to - from === end - residues.firstAtom[residue];
    const names = isWhole ? [] : [...new Set(chosen.slice(from, to).map((atom) => atoms.name[atom]))];
    if (!/^[\w-]* [a-z]?$/i.test(`${chain} ${code}`) || !names.every((name) => /^\w[\w']*$/.test(name))) return;
    if (isWhole && !code) {
      if (!whole.has(chain)) whole.set(chain, []);
      whole.get(chain)?.push(residues.number[residue]);
    } else {
      paths.push(`/${chain}:${residues.number[residue]}${code}${isWhole ? '' : `@${names.join()}`}`);
    }
  }
  const runs = [...whole].map(([chain, numbers]) => ({ chain, parts: ranges(numbers) }));
  if (runs.reduce((sum, { parts }) => sum + parts.length, paths.length) > MOST_PARTS) return;
  return [...runs.map(({ chain, parts }) => `/${chain}:${parts.join()}`), ...paths].join('');
}

/**
 * For at least one atom, sorted, of the model with this id. The spec is one word. It goes by index where names will
 * not do, as for one of two alternate locations.
 */
export function writeAtomSpec(id: number, structure: Structure, atoms: Uint32Array): string {
  if (atoms.length === structure.atoms.count) return `#${id}`;
  const chosen = Array.from(atoms);
  const names = byNames(structure, chosen);
  if (names !== undefined) {
    const wanted = maskOf(structure.atoms.count, atoms);
    const [named] = selectAtoms(parseAtomSpec(`#${id}${names}`), [{ id, structure, selected: wanted }]);
    if (named.every((bit, atom) => bit === wanted[atom])) return `#${id}${names}`;
  }
  return `#${id}&@@index=${ranges(chosen).join()}`;
}
