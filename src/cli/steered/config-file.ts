// Reads a configuration. One that is not in Unicode does not say its code page, so the files that it names must.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isUserError } from '../../base/errors';
import type { FitConfig } from '../../formats/steered/config-schema';
import { readFitConfig } from '../../formats/steered/read-config';

// prettier-ignore
const OTHER_CODE_PAGES = [
  'windows-1250', 'windows-1251', 'windows-1253', 'windows-1254', 'windows-1255', 'windows-1256', 'windows-1257',
  'windows-874', 'shift_jis', 'euc-jp', 'gb18030', 'big5', 'euc-kr', 'iso-8859-2', 'koi8-r', 'macintosh',
];

function pathsIn(config: FitConfig): string[] {
  const { path_to_initial_state: state, md_params: dynamics } = config.projector_params;
  return [
    config.path_to_atomic_model,
    config.path_to_prealigned_atomic_model,
    config.reference_volume_params.path_to_reference_volume,
    config.path_to_output,
    config.atom_selection,
    state ?? '',
    dynamics.forcefield,
    dynamics.water_model,
  ];
}

const isForeign = (path: string): boolean => /\P{ASCII}/u.test(path);

/** How many of the paths that depend on the code page lead to a file, or at least to its folder. */
function evidenceFor(config: FitConfig, configPath: string): number {
  const exists = (path: string): boolean => existsSync(path) || existsSync(resolve(dirname(configPath), path));
  return pathsIn(config)
    .flatMap((path) => [path, dirname(path)])
    .filter((path) => isForeign(path) && exists(path)).length;
}

/** `doubts` are warnings for the user. */
export function readConfigFile(bytes: Uint8Array, configPath: string): { config: FitConfig; doubts: string[] } {
  const usual = readFitConfig(bytes, configPath);
  const foreign = pathsIn(usual).find(isForeign);
  if (!foreign) return { config: usual, doubts: [] };
  const others = OTHER_CODE_PAGES.flatMap((codePage) => {
    try {
      return readFitConfig(bytes, configPath, codePage);
    } catch (error) {
      if (isUserError(error)) return [];
      throw error;
    }
  });
  const [{ config, evidence }] = [usual, ...others]
    .map((each) => ({ config: each, evidence: evidenceFor(each, configPath) }))
    .sort((a, b) => b.evidence - a.evidence);
  const isGuess = evidence === 0 && others.some((other) => !pathsIn(other).includes(foreign));
  const doubt = `${configPath} is not in UTF-8, and a path in it is read as ${foreign}. If that is wrong, save it as UTF-8.`;
  return { config, doubts: isGuess ? [doubt] : [] };
}
