// Gathers the atom records of one model into residues and chains.
import { isPolymer, kindFromName } from '../../model/residue-names';
import { addressKey, sameAddress, type Site } from './sites';

export interface ChainGroup {
  readonly id: string;
  /** The atoms of each residue. */
  readonly residues: readonly (readonly Site[])[];
}

export const CHAIN_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
/** No residue is searched for a repeated name beyond this, so that a huge one stays cheap. */
const MAX_SEARCHED_ATOMS = 1000;

function isSameAtom(a: Site, b: Site): boolean {
  return a.name === b.name && a.altLoc === b.altLoc;
}

/** Ligands may repeat atom names, but a water, an ion or a standard residue that starts again is another one. */
function continues(residue: readonly Site[], site: Site): boolean {
  const [first] = residue;
  if (!sameAddress(first, site) || first.residueName !== site.residueName) return false;
  if (!isSameAtom(first, site)) return true;
  const kind = kindFromName(site.residueName);
  const isIon = residue.length === 1 && site.name === site.residueName;
  return first.part === site.part && kind !== 'water' && !isIon && !(kind && residue.length > 1);
}

/** Whether an atom belongs with an earlier residue of the same number, or the numbering has merely come round again. */
function rejoins(residue: readonly Site[], site: Site): boolean {
  if (residue.length > MAX_SEARCHED_ATOMS || residue.some((other) => isSameAtom(other, site))) return false;
  return residue[0].part === site.part || (site.chain !== '' && !isStartOfChain(site));
}

/** After a TER record only hydrogens and further conformers are taken to be strays from an earlier residue. */
function isStartOfChain(site: Site): boolean {
  return !site.altLoc && !/^\d?[HD]/.test(site.name);
}

function groupResidues(sites: readonly Site[]): Site[][] {
  const residues: Site[][] = [];
  const latest = new Map<string, Site[]>();
  let current: Site[] | undefined;
  for (const site of sites) {
    if (!current || !continues(current, site)) {
      const key = `${addressKey(site)}\t${site.segment}\t${site.residueName}`;
      current = latest.get(key);
      if (!current || !rejoins(current, site)) {
        current = [];
        residues.push(current);
        latest.set(key, current);
      }
    }
    current.push(site);
  }
  return residues;
}

function isInPolymer([first]: readonly Site[]): boolean {
  const kind = kindFromName(first.residueName);
  return !first.hetero && kind !== undefined && isPolymer(kind);
}

/** A TER record between waters, or before a named chain's ligands, does not start a chain. */
function startsChain(run: readonly (readonly Site[])[], residue: readonly Site[], runHasPolymer: boolean): boolean {
  const [before, after] = [run[run.length - 1][0], residue[0]];
  if (before.chain !== after.chain || (!after.chain && before.segment !== after.segment)) return true;
  if (before.part === after.part) return false;
  if (after.chain) return isInPolymer(residue);
  return runHasPolymer || isInPolymer(residue) || after.residueName === 'ACE';
}

/** Chains with no id are told apart by their segment ids, or else by letters, so that a user can name them. */
function chainIds(runs: readonly (readonly Site[][])[]): string[] {
  const firsts = runs.map((run) => run[0][0]);
  const segments = new Set(firsts.filter((site) => !site.chain).map((site) => site.segment));
  if (segments.size > 1) return firsts.map((site) => site.chain || site.segment);
  const needsLetter = runs.map((run, index) => !firsts[index].chain && run.some(isInPolymer));
  if (needsLetter.filter(Boolean).length < 2) return firsts.map((site) => site.chain);
  const taken = new Set(firsts.map((site) => site.chain));
  const free = [...CHAIN_LETTERS].filter((letter) => !taken.has(letter));
  let next = 0;
  return firsts.map((site, index) => (needsLetter[index] ? (free[next++] ?? `X${next}`) : site.chain));
}

/** The order is the file's, except that an atom listed away from its residue joins it. */
export function groupSites(sites: readonly Site[]): ChainGroup[] {
  const runs: Site[][][] = [];
  let runHasPolymer = false;
  for (const residue of groupResidues(sites)) {
    if (runs.length === 0 || startsChain(runs[runs.length - 1], residue, runHasPolymer)) {
      runs.push([]);
      runHasPolymer = false;
    }
    runs[runs.length - 1].push(residue);
    runHasPolymer ||= isInPolymer(residue);
  }
  return chainIds(runs).map((id, index) => ({ id, residues: runs[index] }));
}
