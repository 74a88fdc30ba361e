// Commands that place a model in a map as a rigid body.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import type { Docking } from '../../fitting/docking/dock';
import { describeBend, describeDocking, describeHand, describeRigidFit } from '../../fitting/docking/report';
import type { RigidRequest } from '../../fitting/docking/request';
import { chainsOf } from '../../fitting/docking/rigid-fit';
import { movedPoints, transformPoint } from '../../math/affine';
import { gatherPoints, pointAt, scatterPoints } from '../../math/vec3';
import { maskOf } from '../../model/masks';
import type { Document, OpenMap } from '../document';
import type { ModelSnapshot } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { callOnce } from '../services/service';
import { atomsIn, atomsOrAll, findAtoms, type ModelAtoms } from './atoms';
import { command, type Arguments, type CommandContext } from './command';
import { focusOn } from './display';
import { mapFor, refuseHeldOut, RESOLUTION, stillStructure } from './map-arguments';
import { partOf } from './model-pairs';
import { checkStill, moveBodily } from './move-bodily';
import { ATOMS, countFrom, ID, numberOr, optional, SWITCH, word } from './parameters';

const MOVING = { atoms: optional(ATOMS) };
const IMAGING = { map: optional(ID), resolution: optional(RESOLUTION), plddt: optional(SWITCH) };
const FITTING = { ...IMAGING, avoid: optional(ATOMS) };
const RANK = countFrom(1, 100);

/** A search is worked out from the model, and so is no part of undo. */
interface Search extends ModelAtoms {
  readonly start: ModelSnapshot;
  readonly map: OpenMap;
  readonly resolution?: number;
  readonly result: Docking;
  /** Once it has been bent. */
  bent?: Float64Array;
}

const latest = new WeakMap<Document, Search>();

/** The atoms that move are never avoided, so `avoid all` means all the others. */
function avoided(document: Document, moving: ModelAtoms, argument: AtomsArgument): Float64Array {
  const moves = maskOf(moving.model.structure.atoms.count, moving.atoms);
  const points = findAtoms(document, argument).flatMap(({ model, atoms }) => [
    ...gatherPoints(model.structure.positions, model === moving.model ? atoms.filter((atom) => !moves[atom]) : atoms),
  ]);
  if (points.length === 0) throw new UserError('There are no atoms to avoid but those that move.');
  return Float64Array.from(points);
}

function requestOf(
  context: CommandContext,
  { atoms, map: id, avoid, resolution, plddt }: Arguments<typeof MOVING & typeof FITTING>,
): { moving: ModelAtoms; map: OpenMap; request: RigidRequest & { atoms: Uint32Array } } {
  const { document } = context;
  const moving = atomsOrAll(document, atoms);
  checkStill(context, moving.model);
  const map = mapFor(document, id);
  refuseHeldOut(map);
  const structure = { ...stillStructure(moving.model), source: undefined };
  const taken = avoid === undefined ? undefined : avoided(document, moving, avoid);
  return {
    moving,
    map,
    request: { structure, atoms: moving.atoms, map: map.pulling ?? map.map, resolution, plddt, avoid: taken },
  };
}

/** Packed, for the atoms that move. */
const posed = ({ start, atoms, result }: Search, index: number): Float64Array =>
  movedPoints(gatherPoints(start.positions, atoms), result.poses[index].motion);

async function place(context: CommandContext, { model, atoms }: Search, points: Float64Array): Promise<void> {
  const positions = model.structure.positions.slice();
  scatterPoints(positions, atoms, points);
  await moveBodily(context, model, positions, 'docking');
  focusOn(context.document, [points]);
}

/** The last search, and the pose that its atoms are in, or −1. Any other work on them would be lost by a change of pose. */
function currentSearch(context: CommandContext): { search: Search; shown: number } {
  const search = latest.get(context.document);
  if (!search || !context.document.models.includes(search.model)) throw new UserError('Dock a model first.');
  const { model, atoms, start, result, bent } = search;
  checkStill(context, model);
  const now = model.content.prepared === start.prepared && gatherPoints(model.structure.positions, atoms);
  const isAt = (points?: Float64Array): boolean => now && now.every((value, k) => value === points?.[k]);
  const shown = result.poses.findIndex((_, index) => isAt(posed(search, index)));
  if (shown < 0 && !isAt(gatherPoints(start.positions, atoms)) && !isAt(bent))
    throw new UserError(`#${model.id} has changed since it was docked. Undo that, or dock it again.`);
  return { search, shown };
}

function groupsOf(
  document: Document,
  { model, atoms }: ModelAtoms,
  by: string,
): { name: string; atoms: Uint32Array }[] {
  if (by.toLowerCase() === 'chains')
    return chainsOf(model.structure, atoms).map((chain) => ({ name: `Chain ${chain.id}`, atoms: chain.atoms }));
  const free = maskOf(model.structure.atoms.count, atoms);
  const specs = by.split(';').map((spec) => spec.trim());
  return specs
    .filter((spec) => spec !== '' || specs.length === 1)
    .map((name) => {
      const own = atomsIn(document, model, name);
      if (own.some((atom) => !free[atom]))
        throw new UserError(`${name} has atoms that are in another group, or not among those to be fitted.`);
      for (const atom of own) free[atom] = 0;
      return { name, atoms: own };
    });
}

export const DOCKING_COMMANDS = {
  dock: command({
    summary: 'Searches a whole map for the place of a model or some atoms, lists the best poses and takes the first.',
    positional: MOVING,
    keywords: { ...FITTING, top: optional(RANK) },
    async run(context, { top, ...args }) {
      const { moving, map, request } = requestOf(context, args);
      const { model, atoms } = moving;
      const start = model.snapshot();
      const result = await callOnce(context, 'docking', 'search', { ...request, top });
      const search = { ...moving, start, map, resolution: args.resolution, result };
      await place(context, search, posed(search, 0));
      latest.set(context.document, search);
      const places = result.poses.map(({ motion }) => transformPoint(motion, pointAt(start.positions, atoms[0])));
      const witness = { atom: atoms[0], places };
      void context.document.emit({ type: 'docking', model: model.id, map: map.id, result, witness });
      const hint = result.domains ? ['To fit both, use: dock bend'] : [];
      return [...describeDocking(model.structure, result), ...hint].join('\n');
    },
  }),
  'dock pose': command({
    summary: 'Moves the docked atoms to another of the listed poses.',
    positional: { pose: numberOr(RANK, ['next', 'previous']) },
    async run(context, { pose }) {
      const { search, shown } = currentSearch(context);
      const { poses } = search.result;
      const stepped = pose === 'next' ? (shown + 1) % poses.length : (shown > 0 ? shown : poses.length) - 1;
      const index = typeof pose === 'number' ? pose - 1 : stepped;
      if (index >= poses.length) throw new UserError(`The list has ${counted(poses.length, 'pose')}.`);
      await place(context, search, posed(search, index));
      const { score, correlation } = poses[index];
      return `Pose ${index + 1} of ${poses.length}: score ${score.toFixed(3)}, correlation ${correlation.toFixed(3)}.`;
    },
  }),
  'dock bend': command({
    summary: 'Bends a model that docking found to be hinged, so that both of its domains lie in their density.',
    async run(context) {
      const { search } = currentSearch(context);
      const { start, map, resolution } = search;
      const { domains } = search.result;
      if (!domains) throw new UserError('Docking found no hinge in this model.');
      const { model } = partOf(search);
      const bent = await callOnce(context, 'docking', 'bend', {
        model: { ...model, structure: { ...model.structure, positions: start.positions } },
        domains,
        map: map.pulling ?? map.map,
        resolution,
      });
      await place(context, search, (search.bent = bent.positions));
      return describeBend(bent);
    },
  }),
  'dock local': command({
    summary:
      'Moves atoms into the density near by: as one rigid body, by chains, or by specs such as ":1-90; :91-150".',
    positional: MOVING,
    keywords: { ...FITTING, by: optional({ ...word('chains|"ATOMS; ATOMS"'), choices: ['chains'] }) },
    async run(context, { by, ...args }) {
      const { moving, request } = requestOf(context, args);
      const named = by === undefined ? undefined : groupsOf(context.document, moving, by);
      const groups = named?.map(({ atoms }) => atoms) ?? [moving.atoms];
      const fit = await callOnce(context, 'docking', 'local', { ...request, groups });
      await moveBodily(context, moving.model, fit.positions, 'rigid fit');
      const names = named?.map(({ name }) => name);
      const lines = describeRigidFit(fit, names);
      // The page shows a reply only if it is one line.
      if (names) context.document.say('info', lines.splice(0, names.length).join('\n'));
      return lines.join(' ');
    },
  }),
  'dock hand': command({
    summary: 'Docks in a map and in its mirror image, and says which fits. Nothing moves.',
    positional: MOVING,
    keywords: IMAGING,
    async run(context, args) {
      const { map, request } = requestOf(context, args);
      const result = await callOnce(context, 'docking', 'hand', { ...request, top: 1 });
      void context.document.emit({ type: 'hand', map: map.id, result });
      return `${describeHand(result)}${result.hand === 'mirrored' ? ` To correct it, use: map flip #${map.id}` : ''}`;
    },
  }),
};
