// `pliant info`: what a model, map or session holds.
import { fileError } from '../base/errors';
import { counted } from '../base/words';
import { densitySampler } from '../density/interpolate';
import type { FileMap } from '../formats/maps/file-map';
import { isSessionName } from '../formats/session-file';
import { norm, type Vec3 } from '../math/vec3';
import type { Structure } from '../model/structure';
import { restraintCount } from '../restraints/edit';
import { readSessionFile } from '../workbench/session/archive';
import { requireFile } from './disk';
import { readModelOrMap } from './inputs';
import type { JsonOption, MapReadOptions } from './options';
import { PRINTED, printResult } from './output';

export interface InfoOptions extends JsonOption, MapReadOptions {
  readonly at?: Vec3;
}

const short = (value: number): number => Number(value.toPrecision(6));

export async function info(path: string, options: InfoOptions): Promise<void> {
  if (isSessionName(path)) return sessionInfo(path, options);
  const opened = await readModelOrMap(path, options);
  if (opened.kind === 'map') return mapInfo(path, opened.map, options);
  if (options.at) throw fileError(path, 'this is a model, and --at asks for the value of a map.');
  modelInfo(opened.structure, options);
}

async function sessionInfo(
  path: string,
  { json, at, columns, voxelSize, magnification, normalize }: InfoOptions,
): Promise<void> {
  if (at ?? columns ?? voxelSize ?? magnification ?? normalize)
    throw fileError(path, 'this is a session, and those options are for a map.');
  const session = await readSessionFile(await requireFile(path), path, PRINTED);
  const models = session.models.map(({ id, name, state, checkpoints }) => ({
    id,
    name,
    atoms: state.prepared.structure.atoms.added.filter((added) => !added).length,
    restraints: restraintCount(state.restraints),
    checkpoints: checkpoints.map((checkpoint) => checkpoint.name),
  }));
  const maps = session.maps.map(({ id, map: { name, kind, grid } }) => ({ id, name, kind, size: grid.size }));
  printResult(json, { models, maps }, [
    ...models.map(({ id, name, atoms, restraints, checkpoints: { length } }) => {
      return `#${id} ${name}: ${counted(atoms, 'atom')}, ${counted(restraints, 'restraint')}, ${counted(length, 'checkpoint')}`;
    }),
    ...maps.map(({ id, name, size }) => `#${id} ${name}: ${size.join(' × ')} samples`),
  ]);
}

function modelInfo({ atoms, residues, chains, crystal }: Structure, { json }: InfoOptions): void {
  const chainIds = [...new Set(chains.id)];
  printResult(json, { atoms: atoms.count, residues: residues.count, chains: chainIds.length, chainIds, ...crystal }, [
    `${counted(atoms.count, 'atom')}, ${counted(residues.count, 'residue')}, ${counted(chainIds.length, 'chain')}`,
    ...(crystal ? [`Cell ${Object.values(crystal.cell).join(' ')}, space group ${crystal.spaceGroup}`] : []),
  ]);
}

function mapInfo(path: string, map: FileMap, { json, at }: InfoOptions): void {
  // What the file holds, and not the whole cell that symmetry makes of it.
  const { size } = map.stored ?? map.grid;
  const { statistics } = map.stored ?? map;
  const voxelSize = map.grid.toWorld.axes.map(norm);
  const valueAt = at && densitySampler(map.grid)(at);
  if (at && valueAt === undefined) throw fileError(path, `the point ${at.join(', ')} lies outside the map.`);
  printResult(json, { size, ...statistics, voxelSize, kind: map.kind, resolution: map.resolution, valueAt }, [
    `${size.join(' × ')} samples, ${voxelSize.map(short).join(' × ')} Å apart`,
    Object.entries(statistics)
      .map(([name, value]) => `${name} ${short(value as number)}`)
      .join(', '),
    ...(valueAt === undefined ? [] : [`Value at ${at?.join(', ')}: ${short(valueAt)}`]),
  ]);
}
