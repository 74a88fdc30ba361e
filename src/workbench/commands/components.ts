// Commands that treat chains and selections as components, each with a position and an orientation.
import { fileError, UserError } from '../../base/errors';
import { counted } from '../../base/words';
import {
  chainComponents,
  firstOfKind,
  foundAgainst,
  placeAll,
  posed,
  selectionComponent,
} from '../../fitting/assemblies/define';
import { withComponents, withoutComponents, type Reference } from '../../fitting/assemblies/define';
import { directionHistogram } from '../../fitting/assemblies/directions';
import { linksAmong, networkOf, normalAt, orientationAt } from '../../fitting/assemblies/network';
import { handOf, isOrderCode, orderCodes } from '../../fitting/assemblies/order-code';
import { bsoftStar, componentCsv, describeAxes, describeComponent, relionStar } from '../../fitting/assemblies/report';
import { invert, type Affine } from '../../math/affine';
import { fromView, viewOf } from '../../math/orientation';
import { norm } from '../../math/vec3';
import { NO_COMPONENTS, type Component, type Components, type Placed } from '../../model/components';
import { residuesOf } from '../../model/masks';
import type { Document } from '../document';
import type { OpenModel } from '../open-model';
import type { AtomsArgument } from '../protocol';
import { atomsOrAll, findAtomsOfOneModel } from './atoms';
import { command, type CommandContext } from './command';
import { findComponents, findOrigin, gridOf, ORIGIN_KEYWORDS, touched, type Found } from './component-arguments';
import { ATOMS, choice, ID, number, optional, POINT, word } from './parameters';

const WHICH = { atoms: optional(ATOMS) };
const NAME = {
  ...word('NAME'),
  fault: (name: string) =>
    /^[a-z\d][\w.+-]{0,39}$/i.test(name) ? undefined : 'one word of letters, digits and . _ + -',
};

function setComponents({ simulator }: CommandContext, model: OpenModel, label: string, components: Components): void {
  simulator.record(label);
  model.content = { ...model.content, components };
}

function repose(
  context: CommandContext,
  found: Found,
  basis: (old: string) => string,
  poseOf: (now: Placed) => Affine,
): Component[] {
  const { model, components, chosen } = found;
  const changed = chosen.map(({ component, now }) =>
    posed(model.content.prepared, component, now, poseOf(now), basis(now.basis)),
  );
  setComponents(context, model, 'orientation', withComponents(components, changed));
  return changed;
}

function withAxes(reply: string, { content }: OpenModel, changed: readonly Component[]): string {
  return [reply, ...describeAxes(placeAll(content.prepared, changed))].join(' ');
}

function findReference(document: Document, argument: AtomsArgument): Reference {
  const { model, atoms } = findAtomsOfOneModel(document, argument);
  const name = typeof argument === 'string' ? argument : 'selection';
  return { name, model: model.content.prepared, residues: residuesOf(model.structure, atoms) };
}

/** For what reports orientations, which would otherwise pass the model's axes off as a result. */
function oriented(document: Document, argument?: AtomsArgument): Found {
  const found = findComponents(document, argument);
  const unset = found.chosen.filter(({ now }) => now.basis === 'none').length;
  if (unset === found.chosen.length)
    throw new UserError('Nothing has an orientation yet. Use component find or component orient.');
  if (unset > 0) document.say('warning', `Left out for having no orientation: ${counted(unset, 'component')}.`);
  return { ...found, chosen: found.chosen.filter(({ now }) => now.basis !== 'none') };
}

const handText = (code: string): string => `${code}, hand ${['−1', '0', '+1'][handOf(code) + 1]}`;

export const COMPONENT_COMMANDS = {
  'component chains': command({
    summary: 'Makes each chain a component. The other component commands do this for a model that has none.',
    positional: WHICH,
    run(context, { atoms }) {
      const { model, atoms: own } = atomsOrAll(context.document, atoms);
      const { prepared, components = NO_COMPONENTS } = model.content;
      const made = chainComponents(prepared, residuesOf(model.structure, own));
      setComponents(context, model, 'components', withComponents(components, made));
      return `Made ${counted(made.length, 'component')}.`;
    },
  }),
  'component add': command({
    summary: 'Makes one component of the residues named, in place of any with its name.',
    positional: { atoms: ATOMS },
    keywords: { name: optional(NAME) },
    run(context, { atoms, name: wanted }) {
      const { model, atoms: own } = findAtomsOfOneModel(context.document, atoms);
      const { prepared, components = NO_COMPONENTS } = model.content;
      const taken = new Set(components.list.map(({ name }) => name));
      let count = 1;
      while (taken.has(`part${count}`)) count++;
      const residues = residuesOf(model.structure, own);
      const made = selectionComponent(prepared, wanted ?? `part${count}`, residues);
      setComponents(context, model, 'component', withComponents(components, [made]));
      return `Made the component ${made.name} of ${counted(residues.length, 'residue')}.`;
    },
  }),
  'component remove': command({
    summary: 'Forgets the components that have any of the atoms, or the one named, or all. Their atoms stay.',
    positional: WHICH,
    keywords: { name: optional(word('NAME')) },
    run(context, { atoms, name }) {
      const { model, atoms: own } = atomsOrAll(context.document, atoms);
      const { components = NO_COMPONENTS } = model.content;
      const among = atoms === undefined ? components.list : touched(model, components.list, own);
      const names = new Set(among.map((each) => each.name).filter((each) => each === (name ?? each)));
      if (names.size === 0) throw new UserError('There is no such component.');
      setComponents(context, model, 'removal of components', withoutComponents(components, names));
      return `Removed ${counted(names.size, 'component')}.`;
    },
  }),
  'component list': command({
    summary: 'Lists positions and views, and any axis that the components turn about.',
    positional: WHICH,
    run({ document }, { atoms }) {
      const placed = findComponents(document, atoms).chosen.map(({ now }) => now);
      return [...placed.map(describeComponent), ...describeAxes(placed)].join('\n');
    },
  }),
  'component link': command({
    summary: 'Links each component to its nearest neighbours, or to those within a distance. `within 0` unlinks them.',
    positional: WHICH,
    keywords: { within: optional(number('Å', 0)) },
    run(context, { atoms, within }) {
      const { model, components, chosen } = findComponents(context.document, atoms);
      const names = new Set(chosen.map(({ now }) => now.name));
      const made = linksAmong(
        chosen.map(({ now }) => now),
        within,
      );
      const others = components.links.filter((pair) => !pair.every((name) => names.has(name)));
      setComponents(context, model, 'links', { ...components, links: [...others, ...made] });
      return `Made ${counted(made.length, 'link')} among ${counted(chosen.length, 'component')}.`;
    },
  }),
  'component find': command({
    summary:
      'Finds orientations by overlaying a reference subunit on each component: by default, the first of its kind.',
    positional: WHICH,
    keywords: { reference: optional(ATOMS) },
    run(context, { atoms, reference }) {
      const { document } = context;
      const { model, components, chosen } = findComponents(document, atoms);
      const { prepared } = model.content;
      const list = chosen.map(({ component }) => component);
      const given = reference === undefined ? undefined : findReference(document, reference);
      const references = given ? list.map(() => given) : firstOfKind(prepared, list);
      const results = list.map((component, k) => foundAgainst(prepared, component, references[k]));
      const changed = results.filter((each) => each !== undefined);
      if (changed.length === 0) throw new UserError('No component has a chain like one of the reference.');
      const unlike = list.filter((_, k) => !results[k]).map(({ name }) => name);
      if (unlike.length > 0)
        document.say('warning', `Unlike the reference, and left as they were: ${unlike.join(', ')}.`);
      setComponents(context, model, 'orientation', withComponents(components, changed));
      const worst = Math.max(...placeAll(prepared, changed).map(({ rmsd }) => rmsd));
      return withAxes(
        `Oriented ${counted(changed.length, 'component')}, with RMSDs up to ${worst.toFixed(2)} Å.`,
        model,
        changed,
      );
    },
  }),
  'component orient': command({
    summary: 'Points each view away from an origin, by default the centre of mass, or along the normal of its links.',
    positional: { by: choice(['radial', 'links']), ...WHICH },
    keywords: ORIGIN_KEYWORDS,
    run(context, { by, atoms, ...where }) {
      const { document } = context;
      const found = findComponents(document, atoms);
      const { model, all, chosen } = found;
      const isUnlinked = by === 'links' && found.components.links.length === 0;
      const components = isUnlinked ? { ...found.components, links: linksAmong(all) } : found.components;
      const [network, { point, text }] = [networkOf(all, components.links), findOrigin(document, all, where)];
      const changed = repose(
        context,
        { ...found, components },
        () => by,
        (now) => {
          const pose = orientationAt(network, all.indexOf(now), point, by === 'links');
          if (!pose) throw new UserError(`${now.name} lies at ${text}, so no direction leads away from that.`);
          return pose;
        },
      );
      const radial = chosen.filter(({ now }) => !normalAt(network, all.indexOf(now), point)).length;
      if (by === 'links' && radial > 0)
        document.say(
          'warning',
          `Pointed away from the origin, for having no two links at an angle: ${counted(radial, 'component')}.`,
        );
      const how = by === 'links' ? `by ${counted(components.links.length, 'link')}, facing ` : '';
      return withAxes(`Oriented ${counted(changed.length, 'component')} ${how}away from ${text}.`, model, changed);
    },
  }),
  'component set': command({
    summary: 'Sets the view vector, the angle about it, or the position. No atom moves.',
    positional: WHICH,
    keywords: { view: optional(POINT), angle: optional(number('DEGREES', -360, 360)), position: optional(POINT) },
    run(context, { atoms, view, angle, position }) {
      if ((view ?? angle ?? position) === undefined) throw new UserError('Say what to set, as in view 0,0,1 angle 90.');
      if (view && norm(view) === 0) throw new UserError('The view vector must have a direction.');
      const keepsTurn = (view ?? angle) === undefined;
      const changed = repose(
        context,
        findComponents(context.document, atoms),
        (old) => (keepsTurn ? old : 'set'),
        ({ pose }) => {
          const old = viewOf(pose);
          const { axes } = keepsTurn ? pose : fromView({ vector: view ?? old.vector, angle: angle ?? old.angle });
          return { axes, origin: position ?? pose.origin };
        },
      );
      return `Set ${counted(changed.length, 'component')}.`;
    },
  }),
  'component invert': command({
    summary: 'Replaces each orientation with the inverse rotation. No atom moves.',
    positional: WHICH,
    run(context, { atoms }) {
      const basis = (old: string): string =>
        old.startsWith('inverse of ') ? old.replace('inverse of ', '') : `inverse of ${old}`;
      const changed = repose(context, oriented(context.document, atoms), basis, ({ pose }) => ({
        ...invert(pose),
        origin: pose.origin,
      }));
      return `Inverted the orientation of ${counted(changed.length, 'component')}.`;
    },
  }),
  'component hand': command({
    summary:
      'Gives the hand of an order code of 3 or 6 digits, or the codes and hands of the vertices of a linked cage.',
    positional: {
      code: optional({ ...word('CODE'), fault: (code) => (isOrderCode(code) ? undefined : '3 or 6 digits') }),
    },
    keywords: { model: optional(ID) },
    run({ document }, { code, model }) {
      if (code !== undefined && model !== undefined) throw new UserError('Give a code or a model, and not both.');
      if (code !== undefined) return `${handText(code)}.`;
      const { all, components } = findComponents(document, `#${document.model(model).id}`);
      const links = components.links.length > 0 ? components.links : linksAmong(all);
      const codes = orderCodes(networkOf(all, links), findOrigin(document, all, {}).point);
      const distinct = [...new Set(codes)].filter((each) => each !== undefined).sort();
      if (distinct.length === 0) throw new UserError('No component has three links with closed faces around it.');
      const names = (wanted: string): string =>
        all.flatMap(({ name }, k) => (codes[k] === wanted ? name : [])).join(', ');
      return distinct.map((each) => `${handText(each)}: ${names(each)}`).join('\n');
    },
  }),
  'component directions': command({
    summary: 'Gives a histogram of the angles between the view vectors and z, or the vector from an origin.',
    positional: WHICH,
    keywords: {
      against: optional(choice(['z', 'radial'])),
      bin: optional(number('DEGREES', 1, 180)),
      ...ORIGIN_KEYWORDS,
    },
    run({ document }, { atoms, against = 'z', bin = 10, ...where }) {
      if (against === 'z' && (where.origin ?? where.map) !== undefined)
        throw new UserError('origin and map are for against radial.');
      const { all, chosen } = oriented(document, atoms);
      const origin = against === 'radial' ? findOrigin(document, all, where) : undefined;
      const bins = directionHistogram(
        chosen.map(({ now }) => now),
        bin,
        origin?.point,
      );
      const total = bins.reduce((sum, { count }) => sum + count, 0);
      const edge = (degrees: number): number => Number(degrees.toFixed(2));
      return [
        `Angles of ${counted(total, 'view')} to ${origin ? `the vector from ${origin.text}` : 'z'}:`,
        ...bins.map(
          ({ from, to, count, expected }) => `${edge(from)}–${edge(to)}°: ${count} (${expected.toFixed(1)} if random)`,
        ),
      ].join('\n');
    },
  }),
  'component save': command({
    summary: 'Saves positions and orientations as .csv, or as .star for RELION or Bsoft.',
    positional: { file: word('FILE'), ...WHICH },
    keywords: { style: optional(choice(['relion', 'bsoft'])), ...ORIGIN_KEYWORDS },
    async run({ document, simulator, host, task }, { file, atoms, style, ...where }) {
      const isCsv = /\.csv$/i.test(file);
      if (!isCsv && !/\.star$/i.test(file)) throw fileError(file, 'the name must end in .csv or .star.');
      if (isCsv && style) throw new UserError('style is for a STAR file.');
      if (style === 'bsoft' && (where.origin ?? where.map) !== undefined)
        throw new UserError("A file for Bsoft has the model's own coordinates, and takes no origin.");
      const read = (): ReturnType<typeof oriented> => oriented(document, atoms);
      const { model, components, all, chosen } = await simulator.withSettled(read().model, task, read);
      const placed = chosen.map(({ now }) => now);
      const [network, grid] = [networkOf(placed, components.links), gridOf(document, where.map)];
      const origin = findOrigin(
        document,
        all,
        isCsv ? where : { ...where, origin: where.origin ?? (grid ? 'map' : 'zero') },
      );
      const title = model.name.replace(/\.\w+(\.gz)?$/i, '');
      const [text, how] = isCsv
        ? [componentCsv(placed, network, origin.point), '']
        : style === 'bsoft'
          ? [bsoftStar(placed, network, title), ", with Bsoft's views"]
          : [
              relionStar(placed, title, origin.point, grid?.toWorld),
              `, with RELION's angles and centred on ${origin.text}`,
            ];
      await host.saveFile(file, new TextEncoder().encode(text));
      return `Saved ${counted(placed.length, 'component')} as ${file}${how}.`;
    },
  }),
};
