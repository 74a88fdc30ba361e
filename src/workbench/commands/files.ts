// Commands that open, close and save.
import { fileError, UserError } from '../../base/errors';
import { isAlignedError } from '../../formats/aligned-error';
import { download, parseEntryId } from '../../formats/download';
import { openInput } from '../../formats/input';
import { mapFormatOf } from '../../formats/maps/write-map';
import { DIALECTS } from '../../formats/models/write-model';
import { isSessionName, looksLikeSession } from '../../formats/session-file';
import { encodeMap, encodeModel } from '../../formats/write-file';
import { OpenModel } from '../open-model';
import { adopt, adoptChemistry, baseName, load, type Loaded } from '../opening';
import type { Hint } from '../protocol';
import { holdsRestraints, isRestraintFileName, openRestraints, saveRestraints } from '../restraint-files';
import { command, type CommandContext } from './command';
import { offerAlignedError } from './derived-restraints';
import { focusOnAll } from './display';
import { choice, ID, number, optional, SWITCH, word } from './parameters';
import { isPictureName, savePicture } from './picture';

const DEMO_MAPS = { crystal: 'crystal.mtz', 'cryo-em': 'cryo-em.mrc' };

const sessions = (): Promise<typeof import('../session')> => import('../session');

/** A file of that name comes before an archive's entry, so that nothing is downloaded unless it was meant. */
async function locate({ host, task }: CommandContext, name: string): Promise<{ file: Blob; path: string }> {
  const local = await host.findFile(name);
  if (local) return { file: local, path: name };
  const entry = parseEntryId(name);
  if (!entry) {
    throw fileError(
      name,
      host.interactive
        ? 'the page can open only files that you drop on it or choose with Open.'
        : 'there is no such file.',
    );
  }
  const file = await download(entry, host.fetch, task);
  return { file, path: file.name };
}

/** Brings files in as one step of the history. Returns their model, if they have one. */
function bringIn(
  { document, simulator }: CommandContext,
  label: string,
  all: readonly Loaded[],
): OpenModel | undefined {
  const hadModel = document.models.length > 0;
  simulator.record(label);
  const model = all.map((loaded) => adopt(document, loaded)).find((each) => each !== undefined);
  if (model && !simulator.current) document.activate(model);
  const isEmpty = document.models.length + document.maps.length === 0;
  if (!isEmpty && (!hadModel || (model && !simulator.current))) focusOnAll(document);
  return model;
}

export const FILE_COMMANDS = {
  open: command({
    summary:
      'Opens a file, or downloads an entry such as 1ubi, emdb:1234, af:P69905 or ccd:ATP. A session takes the place of what is open. The keywords are for maps.',
    positional: { file: word('FILE') },
    keywords: {
      amplitude: optional(word('LABEL')),
      phase: optional(word('LABEL')),
      weight: optional(word('LABEL')),
      difference: optional(SWITCH),
      voxelSize: optional(number('Å', 0.01, 100)),
      magnification: optional(number('FACTOR', 0.1, 10)),
      normalize: optional(SWITCH),
    },
    async run(context, { file: name, amplitude, phase, weight, difference, ...options }) {
      const columns =
        amplitude !== undefined && phase !== undefined ? { amplitude, phase, weight, difference } : undefined;
      if (!columns && (amplitude ?? phase ?? weight ?? difference) !== undefined) {
        throw new UserError('To choose columns, name both the amplitude and the phase.');
      }
      const { file, path } = await locate(context, name);
      if (looksLikeSession((await openInput(file, path)).head, path)) {
        if (columns || Object.values(options).some((value) => value !== undefined))
          throw new UserError('A session opens as it was saved, so the keywords for maps do not apply.');
        return (await sessions()).openSession(context, file, path);
      }
      if (await isAlignedError(file, path)) return offerAlignedError(context, path);
      if (await holdsRestraints(file, path)) return openRestraints(context, file, path);
      const loaded = await load(context, file, path, { ...options, columns });
      if (loaded?.kind === 'chemistry') return adoptChemistry(context, baseName(path), loaded);
      if (loaded) bringIn(context, `open ${baseName(path)}`, [loaded]);
      return undefined;
    },
  }),
  demo: command({
    summary: 'Opens a demo: a crystal structure with mistakes to repair, or a model to fit to a simulated cryo-EM map.',
    positional: { name: choice(['crystal', 'cryo-em']) },
    async run(context, { name }) {
      const files = [`${name}.pdb`, DEMO_MAPS[name]];
      const asset = (file: string): Promise<Blob> => context.host.readAsset(`demos/${file}`);
      const all = await Promise.all(files.map(async (file) => load(context, await asset(file), file)));
      const { mistakes } = JSON.parse(await (await asset(`${name}.json`)).text()) as { mistakes: Hint[] };
      const model = bringIn(
        context,
        `open the ${name} demo`,
        all.filter((each) => each?.kind === 'model' || each?.kind === 'maps'),
      );
      if (model) model.hints = mistakes;
    },
  }),
  restore: command({
    summary: 'In the page, brings back unsaved work that autosave has on offer: by default the latest.',
    positional: { id: optional(word('AUTOSAVE')) },
    run: async (context, { id }) => (await sessions()).restoreSession(context, id),
  }),
  close: command({
    summary: 'Closes a model or map. Undo brings it back.',
    positional: { id: ID },
    async run({ document, simulator, task }, { id }) {
      const item = document.item(id);
      if (simulator.current?.model === item) await simulator.stop(task);
      simulator.record(`close ${item instanceof OpenModel ? item.name : item.map.name}`);
      document.models = document.models.filter((model) => model !== item);
      document.maps = document.maps.filter((map) => map !== item);
    },
  }),
  save: command({
    summary:
      'Saves a model (.pdb, .cif, .bcif), minimised if it is being simulated, or a map (.mrc, .xplor); add .gz to compress. Saves everything as a session (.pliant). Saves restraints as .json, and in the page the view as .png.',
    positional: { file: word('FILE') },
    keywords: {
      model: optional(ID),
      map: optional(ID),
      addedAtoms: optional(SWITCH),
      dialect: optional(choice(DIALECTS)),
    },
    async run(context, { file, model: modelId, map: mapId, addedAtoms, dialect }) {
      const { document, simulator, followers, host, task } = context;
      if (isSessionName(file)) {
        if ((modelId ?? mapId ?? addedAtoms ?? dialect) !== undefined)
          throw new UserError('A session holds everything, so saving one takes no keywords.');
        return (await sessions()).saveSession(context, file);
      }
      if (isPictureName(file)) return savePicture({ document, host }, file, [modelId, mapId, addedAtoms, dialect]);
      if (isRestraintFileName(file)) {
        if ((mapId ?? addedAtoms ?? dialect) !== undefined) throw new UserError('Saving restraints takes only model.');
        return saveRestraints({ document, host }, file, modelId);
      }
      if (mapId !== undefined || mapFormatOf(file)) {
        if ((modelId ?? addedAtoms ?? dialect) !== undefined)
          throw new UserError('model, addedAtoms and dialect are for saving a model.');
        if (mapId === undefined && document.maps.length !== 1)
          throw new UserError('Say which map to save, with map #ID.');
        await followers.crystal.catchUp(task);
        const { map } = document.map(mapId ?? document.maps[0].id);
        await host.saveFile(file, encodeMap(map, file));
        return `Saved ${map.name} as ${file}.`;
      }
      const model = document.model(modelId);
      const { bytes, snapshot } = await simulator.withSettled(model, task, () => ({
        bytes: encodeModel(model.structure, file, { addedAtoms, dialect }),
        snapshot: model.snapshot(),
      }));
      await host.saveFile(file, bytes);
      model.markSaved(snapshot);
      const rest = model.hasUnsavedRestraints() ? ' Its restraints are not in that file: save them as .json.' : '';
      return `Saved ${model.name} as ${file}.${rest}`;
    },
  }),
};
