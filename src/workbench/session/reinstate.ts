// Puts a session in the place of what is open, as one step of the history.
import { messageOf } from '../../base/errors';
import { scatterPoints } from '../../math/vec3';
import type { CommandContext } from '../commands/command';
import { focusOnAll } from '../commands/display';
import type { OpenMap, Warmth } from '../document';
import { reopenMap } from '../map-versions';
import { OpenModel, type ModelSnapshot } from '../open-model';
import type { StoredModel, StoredState } from './layout/models';
import { statesOf, type Session } from './layout/session';
import { hasSamples, isWhole } from './live-maps';

function snapshotOf(state: StoredState, maps: readonly OpenMap[]): ModelSnapshot {
  const weighted = state.restraints.atomWeights.flatMap(({ map, weights }) =>
    maps.filter(({ id }) => id === map).map(({ opened }) => [opened, weights] as const),
  );
  return { ...state, restraints: { ...state.restraints, atomWeights: new Map(weighted) } };
}

function openModel({ document, followers }: CommandContext, stored: StoredModel, maps: readonly OpenMap[]): OpenModel {
  const { id, name, frame, asOpened, symmetry, selected, visible, hints } = stored;
  for (const { prepared, positions } of statesOf(stored)) prepared.structure.positions.set(positions);
  const snapshot = snapshotOf(stored.state, maps);
  const model = new OpenModel(id, name, snapshot);
  model.restore(snapshot);
  if (frame) scatterPoints(model.structure.positions, frame.atoms, frame.positions);
  if (stored.unsaved) model.markUnsaved();
  const checkpoints = stored.checkpoints.map((each) => ({ name: each.name, snapshot: snapshotOf(each.state, maps) }));
  Object.assign(model, { selected, visible, hints, checkpoints } satisfies Partial<OpenModel>);
  const { symmetries } = document;
  if (typeof symmetry === 'string') symmetries.choose(model, symmetry);
  else symmetries.choose(model, (symmetry.offer && symmetries.offers(model).get(symmetry.offer)) || symmetry.chosen);
  followers.validation.resume(model, stored.trace, asOpened && snapshotOf(asOpened, maps));
  return model;
}

/** The document changes only once all is ready. `label` is what undo calls it. */
export async function reinstate(context: CommandContext, session: Session, label: string): Promise<void> {
  const { document, simulator, followers, task } = context;
  const maps: OpenMap[] = [];
  for (const kept of session.maps.filter(isWhole)) maps.push(await reopenMap(context, kept));
  const models = session.models.map((stored) => openModel(context, stored, maps));
  const lost = session.maps.filter((kept) => !isWhole(kept));
  const diffraction = session.diffraction && {
    ...session.diffraction,
    // A live map that is forgotten is calculated again, where one that was closed stays closed.
    maps: session.diffraction.maps.filter((map) => hasSamples(map) && !lost.some(({ opened }) => opened === map)),
  };
  task.signal.throwIfAborted();
  if (simulator.current) await simulator.stop(task);
  const hadWork = document.hasUnsavedWork();

  const replace = (): Warmth | undefined => {
    simulator.record(label);
    document.settings = session.settings;
    followers.validation.options = session.validation;
    followers.validation.chosenMap = maps.find(({ id }) => id === session.scoredMap);
    document.restore({
      models: new Map(models.map((model) => [model, model.snapshot()])),
      maps,
      treatments: maps.map(({ treatment }) => treatment),
      chemistry: session.chemistry,
      diffraction,
    });
    document.activate(models.find(({ id }) => id === session.activeModel) ?? models[0]);
    document.publish();
    for (const { id, colouring } of session.models)
      if (colouring) void document.emit({ type: 'colouring', id, colouring });
    followers.session.view = session.view;
    if (session.view) void document.emit({ type: 'view', view: session.view });
    else if (maps.length > 0 || models.some(({ visible }) => visible)) focusOnAll(document);
    const residues = session.models.map(({ frame }) => frame?.warm ?? new Uint32Array(0));
    const warm = residues.findIndex(({ length }) => length > 0);
    if (warm < 0) return undefined;
    task.report('Minimising the residues that were being simulated');
    return { model: models[warm], residues: residues[warm] };
  };
  await followers.session.whileReplacing(() =>
    simulator.editModel(replace).catch((error: unknown) => {
      if (!session.models.some(({ frame }) => frame?.warm.length)) throw error;
      document.say('warning', `The residues that were being simulated could not be minimised. ${messageOf(error)}`);
    }),
  );
  if (hadWork) document.say('warning', 'What was open before had unsaved changes. Undo brings it back.');
  for (const { opened } of lost) {
    if (!session.diffraction?.live || !session.diffraction.maps.includes(opened))
      document.say('warning', `The browser had not stored the map ${opened.name}. Open it again.`);
  }
}
