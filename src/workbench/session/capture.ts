// Gathers what a session holds from the workbench. Its large parts are shared with the document, and not copied.
import { followTies } from '../../restraints/ties';
import type { CommandContext } from '../commands/command';
import type { Document } from '../document';
import { keptMap } from '../map-versions';
import type { ModelSnapshot, OpenModel } from '../open-model';
import type { StoredModel, StoredState } from './layout/models';
import type { Session } from './layout/session';

export type Holder = Pick<CommandContext, 'document' | 'simulator' | 'followers' | 'host'>;

/** What a file and an autosave say differently of a model. */
export interface Present extends Pick<StoredModel, 'frame' | 'unsaved'>, Pick<OpenModel, 'checkpoints'> {
  readonly snapshot: ModelSnapshot;
}

function storedState({ maps }: Document, snapshot: ModelSnapshot): StoredState {
  const atomWeights = maps.flatMap(({ id, opened }) => {
    const weights = snapshot.restraints.atomWeights.get(opened);
    return weights ? [{ map: id, weights }] : [];
  });
  return { ...snapshot, restraints: { ...snapshot.restraints, atomWeights } };
}

function storedSymmetry({ symmetries }: Document, model: OpenModel): StoredModel['symmetry'] {
  const chosen = symmetries.choice(model);
  if (typeof chosen === 'string') return chosen;
  return { chosen, offer: [...symmetries.offers(model)].find(([, offered]) => offered === chosen)?.[0] };
}

/** A settled model, as a file holds it. Tied targets lag behind a simulation, and would catch up on opening. */
export function asSaved(model: OpenModel): Present {
  const snapshot = model.snapshot();
  const restraints = followTies(snapshot.restraints, snapshot.positions);
  return { snapshot: { ...snapshot, restraints }, checkpoints: model.checkpoints, unsaved: false };
}

export function captureSession({ document, followers }: Holder, present: (model: OpenModel) => Present): Session {
  const { validation, session } = followers;
  const models = document.models.map((model): StoredModel => {
    const { id, name, selected, visible, hints } = model;
    const { snapshot, checkpoints, frame, unsaved } = present(model);
    const asOpened = validation.opened(model);
    return {
      ...{ id, name, selected, visible, hints, frame, unsaved },
      state: storedState(document, snapshot),
      checkpoints: checkpoints.map((each) => ({ name: each.name, state: storedState(document, each.snapshot) })),
      asOpened: asOpened && storedState(document, asOpened),
      colouring: session.colourings.get(id),
      symmetry: storedSymmetry(document, model),
      trace: validation.traceOf(model),
    };
  });
  return {
    models,
    maps: document.maps.map(keptMap),
    activeModel: document.activeModel?.id,
    chemistry: document.chemistry,
    diffraction: document.diffraction,
    settings: document.settings,
    validation: validation.options,
    scoredMap: document.maps.find((open) => open === validation.chosenMap)?.id,
    view: session.view,
  };
}
