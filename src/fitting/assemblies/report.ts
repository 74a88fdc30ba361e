// Components in words, as CSV, and as STAR files for RELION and Bsoft.
import { counted } from '../../base/words';
import { csvText } from '../../formats/csv';
import { invert, transformPoint, type Affine } from '../../math/affine';
import { eulerOf, relionAnglesOf, viewOf } from '../../math/orientation';
import { subtract, type Vec3 } from '../../math/vec3';
import type { Placed } from '../../model/components';
import { commonAxis, directionOf } from './directions';
import type { Network } from './network';
import { handOf, orderCodes } from './order-code';

type Cell = string | number;

const MOST_LISTED = 12;
const AXES = ['x', 'y', 'z'];

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;
export const vectorText = (vector: Vec3, decimals: number): string =>
  vector.map((value) => rounded(value, decimals).toFixed(decimals)).join(',');
export const degreesText = (value: number): string => `${rounded(value, 1).toFixed(1)}°`;

export function describeComponent({ name, pose, basis, isFound, rmsd }: Placed): string {
  const { vector, angle } = viewOf(pose);
  const view = `view ${vectorText(vector, 3)} angle ${degreesText(angle)}`;
  const source = basis === 'none' ? 'not oriented yet' : `${basis}${isFound ? `, RMSD ${rmsd.toFixed(2)} Å` : ''}`;
  return `${name}: at ${vectorText(pose.origin, 2)}, ${view} (${source})`;
}

/** A sentence for each set of components that were oriented alike and share an axis. */
export function describeAxes(all: readonly Placed[]): string[] {
  return [...new Set(all.map(({ basis }) => basis))].flatMap((basis) => {
    const own = all.filter((each) => each.basis === basis);
    const found = commonAxis(own);
    if (!found) return [];
    const turns = own.slice(0, MOST_LISTED).map(({ name }, k) => `${name} ${degreesText(found.turns[k])}`);
    const more = own.length > MOST_LISTED ? ` and ${own.length - MOST_LISTED} more` : '';
    const axis = `one axis, ${vectorText(found.axis, 3)}, to within ${degreesText(found.misfit)}`;
    return `${counted(own.length, 'component')} turn about ${axis}: ${turns.join(', ')}${more}.`;
  });
}

/** `origin` is that of the radial vector, and tells the outside of a cage. */
export function componentCsv(all: readonly Placed[], network: Network, origin: Vec3): string {
  const codes = orderCodes(network, origin);
  const fields = [
    ...['name', ...AXES, ...AXES.map((axis) => `view_${axis}`), 'view_angle', 'phi', 'theta', 'psi'],
    ...[1, 2, 3].flatMap((row) => [1, 2, 3].map((column) => `r${row}${column}`)),
    ...['angle_to_z', 'angle_to_radial', 'basis', 'rmsd', 'links', 'order_code', 'hand'],
  ];
  const data = all.map((each, k): Cell[] => {
    const { name, pose, basis, isFound, rmsd } = each;
    const [{ vector, angle }, code] = [viewOf(pose), codes[k]];
    const figure = (value: number): Cell => (Number.isNaN(value) ? '' : rounded(value, 3));
    return [
      ...[name, ...pose.origin.map(figure), ...vector, ...[angle, ...eulerOf(pose)].map(figure)],
      ...[0, 1, 2].flatMap((row) => pose.axes.map((column) => rounded(column[row], 6))),
      ...[figure(directionOf(each)), figure(directionOf(each, origin)), basis, isFound ? figure(rmsd) : ''],
      ...[network.neighbours[k].map((other) => all[other].name).join(' '), code ?? '', code ? handOf(code) : ''],
    ];
  });
  return csvText(fields, data);
}

/** One word that no STAR reader takes for anything else. */
function starWord(text: string): string {
  return text.replace(/[^\w.+/-]/g, '_').replace(/^(?=_|\.$|(data|loop|save|stop|global)_)/i, 'x');
}

function loop(tags: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const token = (cell: Cell): string => (typeof cell === 'string' ? starWord(cell) : String(rounded(cell, 6)));
  const lines = ['loop_', ...tags.map((tag) => `_${tag}`), ...rows.map((row) => row.map(token).join(' '))];
  return rows.length > 0 ? `${lines.join('\n')}\n\n` : '';
}

/** Each component is a particle of a tomogram `title`, centred on `centre`. `toWorld` is that of a map's voxels. */
export function relionStar(all: readonly Placed[], title: string, centre: Vec3, toWorld?: Affine): string {
  const upper = AXES.map((axis) => axis.toUpperCase());
  const tags = [
    ...['TomoName', 'TomoParticleName', ...upper.map((axis) => `CenteredCoordinate${axis}Angst`)],
    ...['AngleRot', 'AngleTilt', 'AnglePsi', ...(toWorld ? upper.map((axis) => `Coordinate${axis}`) : [])],
  ];
  const rows = all.map(({ name, pose }) => {
    const voxel = toWorld ? transformPoint(invert(toWorld), pose.origin) : [];
    const numbers = [...subtract(pose.origin, centre), ...relionAnglesOf(pose), ...voxel];
    return [title, `${title}/${name}`, ...numbers.map((value) => rounded(value, 3))];
  });
  const numbered = tags.map((tag, k) => `rln${tag} #${k + 1}`);
  return `# Centred on ${vectorText(centre, 3)} (angstroms) of the model\n\ndata_particles\n\n${loop(numbered, rows)}`;
}

/** Components are numbered from 1, and each has a type of its name. */
export function bsoftStar(all: readonly Placed[], network: Network, title: string): string {
  const items = (category: string, names: readonly string[]): string[] => names.map((name) => `${category}.${name}`);
  const views = [...AXES, 'angle'].map((part) => `view_${part}`);
  const rows = all.map(({ name, pose }, k) => {
    const { vector, angle } = viewOf(pose);
    return [k + 1, name, ...pose.origin.map((value) => rounded(value, 3)), ...vector, rounded(angle, 3), 1];
  });
  const links = network.neighbours.flatMap((others, k) =>
    others.flatMap((other) => (other > k ? [[k + 1, other + 1, 1]] : [])),
  );
  return [
    `data_${starWord(title)}\n\n_model.id ${starWord(title)}\n_model.select 1\n\n`,
    loop(
      items('component_type', ['id', 'select']),
      all.map(({ name }) => [name, 1]),
    ),
    loop(items('component', ['id', 'type_id', ...AXES, ...views, 'select']), rows),
    loop(items('component_link', ['component_1', 'component_2', 'select']), links),
  ].join('');
}
