// A model in the workbench, and the snapshots of it that checkpoints and undo keep.
import type { ChemistryChoices } from '../chemistry/choices';
import type { PreparedModel } from '../chemistry/prepared-model';
import type { Components } from '../model/components';
import { residuesOf } from '../model/masks';
import { matchAtoms } from '../model/match-residues';
import type { Structure } from '../model/structure';
import { restraintCount } from '../restraints/edit';
import type { Restraints } from '../restraints/restraints';
import type { Hint } from './protocol';

/** What a model is, apart from its positions. These parts are replaced and never changed. */
export interface ModelContent {
  readonly prepared: PreparedModel;
  readonly choices: ChemistryChoices;
  readonly restraints: Restraints;
  readonly components?: Components;
}

export interface ModelSnapshot extends ModelContent {
  readonly positions: Float64Array;
}

export interface Checkpoint {
  readonly name: string;
  readonly snapshot: ModelSnapshot;
}

export class OpenModel {
  visible = true;
  checkpoints: readonly Checkpoint[] = [];
  hints: readonly Hint[] = [];
  /** Sorted atom indices. */
  selected: Uint32Array = new Uint32Array(0);
  private latest: ModelSnapshot | undefined;
  /** What files hold. A model and its restraints can go to different ones, and only a session has components. */
  private saved: Partial<ModelSnapshot>;

  constructor(
    readonly id: number,
    readonly name: string,
    public content: ModelContent,
  ) {
    this.saved = this.snapshot();
  }

  get structure(): Structure {
    return this.content.prepared.structure;
  }

  inputAtoms(): number {
    const { added } = this.structure.atoms;
    let count = added.length;
    for (let atom = 0; atom < added.length; atom++) count -= added[atom];
    return count;
  }

  selectedResidues(): Uint32Array {
    return residuesOf(this.structure, this.selected);
  }

  markSaved({ prepared, positions }: ModelSnapshot): void {
    this.saved = { ...this.saved, prepared, positions };
  }

  markRestraintsSaved(restraints: Restraints): void {
    this.saved = { ...this.saved, restraints };
  }

  markAllSaved(snapshot: ModelSnapshot): void {
    this.saved = snapshot;
  }

  /** For a model that has come back from an autosave. */
  markUnsaved(): void {
    this.saved = {};
  }

  hasUnsavedWork(): boolean {
    const { components } = this.content;
    const hasNewComponents = !!components?.list.length && components !== this.saved.components;
    return hasNewComponents || this.hasUnsavedRestraints() || this.hasUnsavedAtoms();
  }

  /** Any change but one of positions replaces `prepared`, whether it is to atoms, bonds, B-factors or occupancies. */
  hasUnsavedAtoms(): boolean {
    const { prepared, positions } = this.saved;
    return prepared !== this.content.prepared || !positions || !samePositions(positions, this.structure.positions);
  }

  hasUnsavedRestraints(): boolean {
    const [now, saved] = [this.content.restraints, this.saved.restraints];
    const parts = ['tables', 'groups', 'collections', 'held'] as const;
    return restraintCount(now) + now.held.length > 0 && parts.some((part) => now[part] !== saved?.[part]);
  }

  /** An unchanged model gives the same object again, so a long history of other things costs no memory. */
  snapshot(): ModelSnapshot {
    const { latest, content } = this;
    const { positions } = this.structure;
    const unmoved = latest?.prepared === content.prepared && samePositions(latest.positions, positions);
    const parts = ['restraints', 'choices', 'components'] as const;
    if (unmoved && parts.every((part) => latest[part] === content[part])) return latest;
    return (this.latest = { ...content, positions: unmoved ? latest.positions : positions.slice() });
  }

  restore(snapshot: ModelSnapshot): void {
    const { positions, ...content } = snapshot;
    if (content.prepared !== this.content.prepared)
      this.selected = matchAtoms(this.structure, content.prepared.structure, this.selected);
    this.content = content;
    this.structure.positions.set(positions);
    this.latest = snapshot;
  }
}

function samePositions(first: Float64Array, second: Float64Array): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return first.length === second.length;
}
