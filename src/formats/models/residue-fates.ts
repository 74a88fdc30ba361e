// What has become of a file's residues in the model that is being saved.
import { groupBy } from '../../base/group-by';
import { classifyResidues, isPolymer } from '../../model/residue-names';
import type { Structure } from '../../model/structure';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { addressKey, type ResidueAddress, type Site } from './sites';

export interface FileResidue extends ResidueAddress {
  readonly index: number;
  readonly sites: readonly Site[];
  readonly isPolymer: boolean;
}

/** The records of one residue as it is now. */
export type SavedResidue = readonly SavedSite[];

/** `original` is the structure that reading made of `sites`. */
export function fileResidues(sites: readonly Site[], original: Structure): FileResidue[] {
  const { firstAtom } = original.residues;
  return classifyResidues(original).map((kind, index) => {
    const own = Array.from(
      original.atoms.sourceRow.subarray(firstAtom[index], firstAtom[index + 1]),
      (row) => sites[row],
    );
    const { chain, residueNumber, insertionCode, residueName } = own[0];
    return { chain, residueNumber, insertionCode, residueName, index, sites: own, isPolymer: isPolymer(kind) };
  });
}

/** Of those at one address, the one with that name if there are several. */
function named<Each>(all: readonly Each[] = [], nameOf: (each: Each) => string, name: string): Each | undefined {
  return all.find((each) => nameOf(each) === name) ?? all.at(0);
}

export class ResidueFates {
  readonly saved: readonly SavedResidue[];
  private readonly fates = new Map<FileResidue, SavedResidue>();
  private readonly origins = new Map<SavedResidue, FileResidue>();
  private readonly fileAt: Map<string, FileResidue[]>;
  private readonly savedAt: Map<string, SavedResidue[]>;

  constructor(
    readonly before: readonly FileResidue[],
    sites: readonly SavedSite[],
  ) {
    this.saved = [...groupBy(sites, (site) => site.residue).values()];
    this.fileAt = groupBy(before, addressKey);
    this.savedAt = groupBy(this.saved, ([site]) => addressKey(site));
    const owners = new Map(before.flatMap((residue) => residue.sites.map((site) => [site.row, residue] as const)));
    for (const residue of this.saved) this.pair(owners.get(residue.find((site) => site.row >= 0)?.row ?? -1), residue);
    // A piece of chain that was deleted and built again is the same piece.
    for (const residue of this.saved.filter((each) => !this.origins.has(each) && isPolymerSite(each[0])))
      this.pair(
        this.fileAt.get(addressKey(residue[0]))?.find((old) => old.isPolymer && !this.fates.has(old)),
        residue,
      );
  }

  /** Undefined for a residue that has been deleted. */
  now(residue: FileResidue): SavedResidue | undefined {
    return this.fates.get(residue);
  }

  /** Undefined for a residue that has been added. */
  origin(residue: SavedResidue): FileResidue | undefined {
    return this.origins.get(residue);
  }

  inFile(address: ResidueAddress): FileResidue | undefined {
    return named(this.fileAt.get(addressKey(address)), (each) => each.residueName, address.residueName);
  }

  inModel(address: ResidueAddress): SavedResidue | undefined {
    return named(this.savedAt.get(addressKey(address)), ([site]) => site.residueName, address.residueName);
  }

  private pair(old: FileResidue | undefined, residue: SavedResidue): void {
    if (!old) return;
    this.fates.set(old, residue);
    this.origins.set(residue, old);
  }
}
