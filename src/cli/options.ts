// Options that several commands share, and checks of their values.
import { InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../base/words';
import { RADIATIONS, type Radiation } from '../density/form-factors';
import { SETTINGS, type Settings } from '../simulation/settings';

export interface JsonOption {
  readonly json?: boolean;
}

export interface ChemistryOptions {
  readonly forceField?: readonly string[];
  readonly dictionary?: readonly string[];
}

export interface EngineOptions extends JsonOption, ChemistryOptions {
  readonly backend: Settings['backend'];
  readonly threads?: number;
}

export function numberFrom(min: number, max: number, whole = false): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value === undefined || value < min || value > max || (whole && !Number.isInteger(value))) {
      throw new InvalidArgumentError(`It must be a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`);
    }
    return value;
  };
}

export const jsonOption = (): Option => new Option('--json', 'print one JSON object and nothing else');

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads of the cpu back end (default: one a core)').argParser(numberFrom(1, 256, true));

export const backendOption = (): Option =>
  new Option('--backend <name>', 'where forces are worked out').choices(SETTINGS.backend.choices).default('auto');

export const presetOption = (usual: Settings['preset']): Option =>
  new Option('--preset <name>', 'the fidelity of the simulation').choices(SETTINGS.preset.choices).default(usual);

export const collect = (path: string, earlier: readonly string[] = []): string[] => [...earlier, path];

export const chemistryOptions = (): Option[] => [
  new Option('--dictionary <file>', 'a ligand CIF, SDF or MOL file; may be repeated').argParser(collect),
  new Option('--force-field <file>', 'an OpenMM force-field XML file; may be repeated').argParser(collect),
];

export const addedAtomsOption = (): Option =>
  new Option('--added-atoms', 'also write the hydrogens and other atoms that preparation added');

export interface MapReadOptions {
  readonly columns?: string;
  readonly voxelSize?: number;
  readonly magnification?: number;
  readonly normalize?: boolean;
}

/** For a command that sets a model against a map, which may come from a crystal's observations. */
export interface ObservationOptions extends MapReadOptions {
  readonly observed?: string;
  readonly freeFlags?: string;
  readonly freeValue?: number;
  readonly radiation?: Radiation;
}

export const observationOptions = (): Option[] => [
  new Option('--observed <label>', 'the reflection column of the measured amplitudes or intensities'),
  new Option('--free-flags <label>', "the reflection column of the free flags, or 'none'"),
  new Option('--free-value <n>', 'the flag of a free reflection').argParser(numberFrom(-1e6, 1e6, true)),
  new Option('--radiation <kind>', 'what the crystal diffracted (default: xray)').choices(RADIATIONS),
];

export const mapReadOptions = (): Option[] => [
  new Option('--columns <labels>', 'the reflection columns of the map: AMPLITUDE,PHASE[,WEIGHT]'),
  new Option('--voxel-size <Å>', "replaces the map's voxel size").argParser(numberFrom(0.01, 100)),
  new Option('--magnification <factor>', "divides the map's voxel size").argParser(numberFrom(0.1, 10)),
  new Option('--normalize', 'scales the map to mean 0 and σ 1'),
];

export const outputOption = (): Option => new Option('-o, --output <file>', 'the model to write: .pdb, .cif or .bcif');

export const resolutionOption = (): Option =>
  new Option('--resolution <Å>', "the map's resolution (default: estimated)").argParser(numberFrom(0.5, 50));
