// The residue that the Build tab works on, and the rotamer that it is showing for it.
import { create } from 'zustand';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { chisOf, flexibleSideChain, pointsOf, type FlexibleSideChain } from '../../fitting/building/rotamers';
import { matchResidues } from '../../model/match-residues';
import { nearestRotamer, rotamersOf, type Rotamer } from '../../model/rotamer-library';
import type { Structure } from '../../model/structure';
import { residueAtoms } from '../../view/drawn-model';
import { rotamerGhost, type Ghost } from '../../view/rotamer-ghost';
import { goToResidue } from '../navigation';
import { onEvent, viewer } from '../session';
import { usePage, type PageState, type ResidueReference } from '../store';

export interface Subject extends ResidueReference {
  readonly prepared: PreparedModel;
  /** As a command's argument. */
  readonly atoms: { readonly model: number; readonly atoms: Uint32Array };
}

interface BuildState {
  readonly preview?: Ghost & { readonly name: string };
  /** Whether a key has asked for the list of residues to mutate to. */
  readonly choosing?: boolean;
}

export const useBuild = create<BuildState>(() => ({}));

/** The residue that the user last went to. */
export function subjectOf({ cursor, prepared: all }: Pick<PageState, 'cursor' | 'prepared'>): Subject | undefined {
  const prepared = cursor && all[cursor.model];
  if (!prepared || cursor.residue >= prepared.structure.residues.count) return undefined;
  return { ...cursor, prepared, atoms: { model: cursor.model, atoms: residueAtoms(prepared, cursor.residue) } };
}

export function useSubject(): Subject | undefined {
  return subjectOf({ cursor: usePage((page) => page.cursor), prepared: usePage((page) => page.prepared) });
}

/** Undefined unless it has rotamers. */
export function rotatable({ prepared, residue }: Subject): FlexibleSideChain | undefined {
  const side = flexibleSideChain(prepared, residue);
  return side && rotamersOf(side.name).length > 0 ? side : undefined;
}

/** The one that the side chain is nearest to, as it is drawn now. */
export function presentRotamer(subject: Subject): Rotamer | undefined {
  const [side, drawn] = [rotatable(subject), viewer.model(subject.model)];
  return side && drawn && nearestRotamer(side.name, chisOf(side, pointsOf(side, drawn.positions)));
}

export function showRotamer(subject?: Subject, rotamer?: Rotamer): void {
  const side = subject && rotatable(subject);
  useBuild.setState({ preview: side && rotamer && { model: subject.model, side, ...rotamer } });
  viewer.moved();
}

function hideRotamer(): void {
  if (useBuild.getState().preview) showRotamer();
}

viewer.addOverlay(rotamerGhost(() => useBuild.getState().preview));

usePage.subscribe(({ cursor, log }, before) => {
  // A typed command may set another rotamer than the one that is shown.
  if (log !== before.log && log.at(-1)?.level === 'command') hideRotamer();
  if (cursor?.model !== before.cursor?.model || cursor?.residue !== before.cursor?.residue) hideRotamer();
});

const known = new Map<number, Structure>();

/** An edit shifts the indices of residues. From one that is deleted, the cursor goes to its neighbour in the chain. */
function followCursor(before: Structure, after: Structure, cursor: ResidueReference): void {
  const matches = matchResidues(before, after);
  const nearby = [0, -1, 1]
    .map((step) => cursor.residue + step)
    .filter((each) => each === cursor.residue || !before.residues.hetero[cursor.residue]);
  const residue = nearby.map((each) => matches[each]).find((each) => each >= 0);
  usePage.setState({ cursor: residue === undefined ? undefined : { ...cursor, residue } });
}

onEvent((event) => {
  if (event.type === 'built') goToResidue({ model: event.id, residue: event.residue });
  if (event.type === 'selection' && event.atoms.length === 0) hideRotamer();
  if (event.type === 'state') {
    for (const id of known.keys()) if (event.state.models.every((model) => model.id !== id)) known.delete(id);
  }
  if (event.type !== 'model') return;
  hideRotamer();
  const [before, { cursor }] = [known.get(event.id), usePage.getState()];
  if (before && cursor?.model === event.id) followCursor(before, event.model.structure, cursor);
  known.set(event.id, event.model.structure);
});
