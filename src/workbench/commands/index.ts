// Every command, by name.
import { UserError } from '../../base/errors';
import { ADDING_COMMANDS } from './adding-restraints';
import { ASSEMBLY_COMMANDS } from './assemblies';
import { BENCHMARK_COMMANDS } from './benchmark';
import { BOND_COMMANDS } from './bonds';
import { BUILDING_COMMANDS } from './building';
import { CHEMISTRY_COMMANDS } from './chemistry';
import { COLOURING_COMMANDS } from './colouring';
import { command, type Command, type Syntax } from './command';
import { COMPONENT_COMMANDS } from './components';
import { DISPLAY_COMMANDS } from './display';
import { DOCKING_COMMANDS } from './docking';
import { FILE_COMMANDS } from './files';
import { FITTING_COMMANDS } from './fitting';
import { HALF_MAP_COMMANDS } from './half-maps';
import { HOLDING_COMMANDS } from './holding';
import { MAP_COMPARISON_COMMANDS } from './map-comparison';
import { MAP_SCALE_COMMANDS } from './map-scale';
import { MODEL_MAP_COMMANDS } from './model-maps';
import { MOVE_COMMANDS } from './moves';
import { PROBLEM_COMMANDS } from './problems';
import { REFINEMENT_COMMANDS } from './refinement';
import { RESTRAINT_COMMANDS } from './restraints';
import { DERIVED_RESTRAINT_COMMANDS } from './derived-restraints';
import { VALIDATION_COMMANDS } from './validation';
import { MAP_TOOL_COMMANDS } from './map-tools';
import { CRYSTAL_COMMANDS } from './crystal';
import { SUPERPOSITION_COMMANDS } from './superposition';
import { GOING_BACK_COMMANDS } from './going-back';
import { LOG_COMMANDS } from './log';
import { optional, word } from './parameters';
import { SELECTION_COMMANDS } from './selection';
import { SIMULATION_COMMANDS } from './simulation';
import { STEERED_FIT_COMMANDS } from './steered-fit';
import { STEERING_COMMANDS } from './steering';
import { SYMMETRY_COMMANDS } from './symmetry';
import { usage } from './syntax';

const help: Command<{ name?: string; second?: string }> = command({
  summary: 'Lists the commands, or those that begin with a name.',
  immediate: true,
  positional: { name: optional(word('COMMAND')), second: optional(word('…')) },
  run(_, { name = '', second = '' }): string {
    const prefix = `${name} ${second}`.trim().toLowerCase();
    const all: [string, Syntax][] = Object.entries(COMMANDS);
    const matching = all.filter(([each]) => each.startsWith(prefix));
    if (matching.length === 0) throw new UserError(`No command begins with '${prefix}'.`);
    return matching.map(([each, syntax]) => `${usage(each, syntax)}\n    ${syntax.summary}`).join('\n');
  },
});

export const COMMANDS = {
  ...FILE_COMMANDS,
  ...SELECTION_COMMANDS,
  ...DISPLAY_COMMANDS,
  ...SIMULATION_COMMANDS,
  ...STEERING_COMMANDS,
  ...STEERED_FIT_COMMANDS,
  ...ADDING_COMMANDS,
  ...RESTRAINT_COMMANDS,
  ...HOLDING_COMMANDS,
  ...DERIVED_RESTRAINT_COMMANDS,

  ...MOVE_COMMANDS,
  ...BUILDING_COMMANDS,
  ...BOND_COMMANDS,
  ...VALIDATION_COMMANDS,
  ...PROBLEM_COMMANDS,
  ...MAP_TOOL_COMMANDS,
  ...MAP_SCALE_COMMANDS,
  ...HALF_MAP_COMMANDS,
  ...MAP_COMPARISON_COMMANDS,
  ...MODEL_MAP_COMMANDS,
  ...CRYSTAL_COMMANDS,
  ...SYMMETRY_COMMANDS,
  ...ASSEMBLY_COMMANDS,
  ...COMPONENT_COMMANDS,
  ...FITTING_COMMANDS,
  ...DOCKING_COMMANDS,
  ...REFINEMENT_COMMANDS,
  ...SUPERPOSITION_COMMANDS,
  ...COLOURING_COMMANDS,
  ...GOING_BACK_COMMANDS,
  ...CHEMISTRY_COMMANDS,
  ...BENCHMARK_COMMANDS,
  ...LOG_COMMANDS,
  help,
};

export type CommandName = keyof typeof COMMANDS;
export type CommandArguments<Name extends CommandName> =
  (typeof COMMANDS)[Name] extends Command<infer Args> ? Args : never;
