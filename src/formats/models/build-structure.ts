// Makes a structure of a file's first model, and says what had to be assumed.
import { counted } from '../../base/words';
import { elementFromSymbol } from '../../model/elements';
import type { Link, Structure } from '../../model/structure';
import { StructureBuilder } from '../../model/structure-builder';
import type { Dialect } from './atom-dialects';
import { conectPairs, crossesSymmetry, isBond, linkKind, MAX_LINK_LENGTH, pairKey, pairLength } from './connections';
import { groupSites, type ChainGroup } from './group-sites';
import { residueSymbols } from './infer-elements';
import type { ModelFile, ModelSource } from './model-file';
import type { Site } from './sites';
import { standardNames } from './standard-names';

export interface BuiltStructure {
  readonly structure: Structure;
  readonly dialect: Dialect;
  /** For each atom, its element symbol, given or inferred. */
  readonly symbols: readonly string[];
  /** −1, or nothing, for a row of another model. */
  readonly atomOfRow: Int32Array;
  readonly notes: string[];
}

function inferSymbols(file: ModelFile, residue: readonly Site[]): string[] {
  const isPadded = (site: Site): boolean => file.pdb?.atomLines[site.row][12] === ' ';
  // Alignment means nothing where a program starts every name in the first column.
  const isAligned = residue.some(isPadded);
  return residueSymbols(residue, (site) => isAligned && site.name.length < 4 && !isPadded(site));
}

function findLinks(
  file: ModelFile,
  atomOf: (site: Site) => number,
  symbols: readonly string[],
  notes: string[],
): Link[] {
  const bonds = file.connections.filter(isBond);
  const declared = bonds.filter((row) => !crossesSymmetry(row)).map((row) => file.index.pairs(row));
  const near = declared.map((pairs) => pairs.filter((pair) => pairLength(pair) <= MAX_LINK_LENGTH));
  const unused = near.filter((pairs) => pairs.length === 0).length;
  if (unused) {
    const cause = `name atoms that are missing or over ${MAX_LINK_LENGTH} Å apart`;
    notes.push(`Links that ${cause} are not treated as bonds (${unused} of ${bonds.length}).`);
  }
  const links = new Map<string, Link>();
  for (const pair of [...near.flat(), ...conectPairs(file.pdb?.conect ?? [], file.firstModel)]) {
    const [a, b] = pair.map(atomOf);
    const key = pairKey(a, b);
    if (a !== b && !links.has(key))
      links.set(key, { kind: linkKind(pair, (site) => symbols[atomOf(site)]), atoms: [a, b] });
  }
  return [...links.values()];
}

function layoutNotes(file: ModelFile, chains: readonly ChainGroup[]): string[] {
  const notes = [...(file.pdb?.notes ?? [])];
  if (file.sites.length > file.firstModel.length) {
    const models = new Set(file.sites.map((site) => site.model)).size;
    notes.push(`The file has ${models} models. The first is open, and the others are saved as they were.`);
  }
  const named = new Set(chains.filter(({ id, residues }) => id !== residues[0][0].chain).map(({ id }) => id));
  if (named.size > 0) {
    const list = [...named].slice(0, 8).join(', ') + (named.size > 8 ? ' and so on' : '');
    notes.push(`Chains with no id are called ${list} here. They stay blank in a saved PDB file.`);
  }
  return notes;
}

export function buildStructure(file: ModelFile, source?: ModelSource): BuiltStructure {
  const chains = groupSites(file.firstModel);
  const { dialect, names } = standardNames(chains.flatMap((chain) => chain.residues));
  const builder = new StructureBuilder(file.firstModel.length);
  const symbols: string[] = [];
  const atomOfRow = new Int32Array(1 + file.firstModel.reduce((last, { row }) => Math.max(last, row), -1)).fill(-1);
  let renamed = 0;
  let inferred = 0;
  for (const chain of chains) {
    builder.startChain(chain.id);
    for (const residue of chain.residues) {
      const [{ residueName, residueNumber, insertionCode, hetero }] = residue;
      builder.startResidue({ name: residueName, number: residueNumber, insertionCode, hetero });
      const atomNames = names.get(residue) ?? [];
      inferSymbols(file, residue).forEach((symbol, k) => {
        const { row, position, altLoc, occupancy, bFactor, charge } = residue[k];
        const name = atomNames[k];
        const element = elementFromSymbol(symbol);
        const atom = { name, element, position, altLoc, occupancy, bFactor, formalCharge: charge, sourceRow: row };
        atomOfRow[row] = builder.addAtom(atom);
        symbols.push(symbol);
        if (name !== residue[k].name) renamed++;
        if (symbol !== residue[k].symbol) inferred++;
      });
    }
  }
  const notes = layoutNotes(file, chains);
  if (inferred) notes.push(`The element was worked out from the name for ${counted(inferred, 'atom')}.`);
  if (renamed) {
    const style = dialect === 'wwpdb' ? 'older' : `'${dialect}'`;
    notes.push(
      `wwPDB names stand in for ${style} ones on ${counted(renamed, 'atom')}. Saving restores the file's own.`,
    );
  }
  const links = findLinks(file, (site) => atomOfRow[site.row] ?? -1, symbols, notes);
  return { structure: builder.finish({ links, crystal: file.crystal, source }), dialect, symbols, atomOfRow, notes };
}
