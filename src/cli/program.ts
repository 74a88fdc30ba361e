// The commands and options of `pliant`.
import { Command, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../package.json';
import { DIALECTS } from '../formats/models/write-model';
import type { Vec3 } from '../math/vec3';
import { SETTINGS } from '../simulation/settings';
import { parsePoint } from '../workbench/commands/parameters';
import { bench, energy, minimize, USUAL_CUTOFF } from './calculations';
import { addConfigOption } from './config-option';
import { convert } from './convert';
import { dock, dockOptions } from './dock';
import { fit } from './fit';
import { info } from './info';
import {
  addedAtomsOption,
  backendOption,
  chemistryOptions,
  collect,
  jsonOption,
  mapReadOptions,
  numberFrom,
  observationOptions,
  outputOption,
  presetOption,
  resolutionOption,
  threadsOption,
} from './options';
import { refine, refineOptions } from './refine';
import { run, type RunOptions } from './run';
import { serve, type ServeOptions } from './serve';
import { superpose, superposeOptions } from './superpose';
import { validate } from './validate';

function point(text: string): Vec3 {
  const value = parsePoint(text);
  if (!value) throw new InvalidArgumentError('It must be three numbers in Å, as in --at=1.5,-2,30.');
  return value;
}

const cutoff = (text: string): number => (text === 'none' ? Infinity : numberFrom(0.5, 1e6)(text));

/** `pageFolder` holds the built page. */
export function program(pageFolder: string): Command {
  const pliant = new Command('pliant')
    .description(`${description}\nWith no command, serves the workbench and opens the files in it.`)
    .version(version)
    .enablePositionalOptions()
    .argument('[files...]', 'models and maps to open')
    .option('--port <n>', 'the loopback port; 0 takes any free one', numberFrom(0, 65_535, true))
    .option('--no-open', 'do not start a browser')
    .action((files: string[], options: ServeOptions) => serve(pageFolder, files, options));

  const add = (form: string, summary: string, options: readonly Option[]): Command =>
    [...options, jsonOption()].reduce(
      (command, option) => command.addOption(option),
      pliant.command(form).description(summary),
    );
  const calculation = (form: string, summary: string, options: readonly Option[]): Command =>
    add(form, summary, [...options, ...chemistryOptions(), backendOption(), threadsOption()]);

  add('info <file>', 'say what a model, map or session holds', [
    new Option('--at <x,y,z>', "also give the map's value at this point, in Å").argParser(point),
    ...mapReadOptions(),
  ]).action(info);
  add('convert <in> <out>', 'write a model or map in the format of the extension', [
    new Option('--dialect <name>', 'the atom names to write').choices(DIALECTS),
    ...mapReadOptions(),
  ]).action(convert);
  calculation('energy <model>', 'give the plain force field energy and forces', [
    new Option('--solvent <name>', 'the implicit solvent').choices(SETTINGS.solvent.choices).default('gbn2'),
    new Option('--cutoff-nm <nm>', "the range of pair terms, or 'none'").argParser(cutoff).default(USUAL_CUTOFF),
  ]).action(energy);
  calculation('bench <model>', 'measure steps of dynamics a second', [
    presetOption('exact'),
    new Option('--seconds <s>', 'how long to measure').argParser(numberFrom(0.01, 3600)).default(5),
  ]).action(bench);
  calculation('minimize <model>', 'prepare a model, minimise it and write it', [
    outputOption().makeOptionMandatory(),
    new Option('--max-iterations <n>', 'the most force evaluations').argParser(numberFrom(0, 1e6, true)).default(1000),
    addedAtomsOption(),
  ]).action(minimize);
  calculation('fit <model> <map>', 'fit a model flexibly to a map and write it', [
    outputOption().makeOptionMandatory(),
    resolutionOption(),
    new Option('--seed <n>', 'starts the random numbers').argParser(numberFrom(0, SETTINGS.seed.max, true)).default(1),
    new Option('--dock', 'first search the whole map for the place of the model'),
    new Option('--coarse', 'first move whole domains, as one bead a residue'),
    new Option('--b-factors', "refine the B-factors (default: unless they suit a crystal's map already)"),
    new Option('--no-b-factors', 'keep them as they are, even if they are pLDDT'),
    presetOption('auto'),
    addedAtomsOption(),
    ...mapReadOptions(),
    ...observationOptions(),
  ]).action(fit);
  add('dock <model> <map>', 'find where a model lies in a map, as a rigid body, and write it', [
    outputOption().makeOptionMandatory(),
    ...dockOptions(),
  ]).action(dock);
  add('refine <model> <map>', 'refine a fitted model against a map by least squares', refineOptions()).action(refine);
  add('superpose <moving> <target>', 'move one model onto another and write it', [
    outputOption().makeOptionMandatory(),
    ...superposeOptions(),
  ]).action(superpose);
  add('validate <model> [map]', "score a model's geometry, and its fit to a map", [
    resolutionOption(),
    new Option('--half-map <file>', 'also score against this half map, which the model was not fitted to'),
    new Option(
      '-o, --output <file>',
      'write a report (.html), all scores (.json) or the residues (.csv); may be repeated',
    ).argParser(collect),
    new Option('--problems <file>', 'write the ranked problems (.csv)'),
    ...chemistryOptions(),
    ...mapReadOptions(),
    ...observationOptions(),
  ]).action(validate);
  add('run [script]', "run the workbench's commands with no browser", [
    new Option('-c, --commands <text>', 'commands parted by semicolons, in place of a script'),
    threadsOption(),
  ]).action((script: string | undefined, options: RunOptions) => run(pageFolder, script, options));
  addConfigOption(pliant);
  return pliant;
}
