import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isUserError } from '../../src/base/errors';
import { COMMANDS } from '../../src/workbench/commands';
import { splitLine } from '../../src/workbench/commands/syntax';
import { testWorkbench } from '../support/workbench';

describe('the command line', () => {
  it.each([
    ['open a.pdb; sim start', ['open a.pdb', 'sim start']],
    ['open "a; b.pdb" ;; view', ['open "a; b.pdb"', 'view']],
    ["select :1@O3'; select :2@O5'", ["select :1@O3'", "select :2@O5'"]],
    ['select #1/A # the first; chain', ['select #1/A']],
    ['  #open a.pdb', []],
    ['#', []],
  ])('splits %s', (line, expected) => expect(splitLine(line)).toEqual(expected));

  it.each([
    ['SIM  Start /A:10-20 & protein', 'sim start', { atoms: '/A:10-20 & protein' }],
    ['sim start', 'sim start', {}],
    ["open 'my map.mrc' VoxelSize 1.06", 'open', { file: 'my map.mrc', voxelSize: 1.06 }],
    ['tug /A:3@CA,CB by 1,-2,.5', 'tug', { atoms: '/A:3@CA,CB', by: [1, -2, 0.5] }],
    ['weight :ATP 0.5 map #2', 'weight', { atoms: ':ATP', factor: 0.5, map: 2 }],
    ['select add sel :<5', 'select add', { atoms: 'sel :<5' }],
  ])('reads %s', (line, name, args) => expect(testWorkbench().workbench.check(line)).toEqual([{ name, args }]));

  it.each([
    ['sim strat', /Try sim start, /],
    ['constructor', /not a command/],
    ['sim steps 1.5', /count must be a whole number/],
    ['sim steps', /needs N/],
    ['volume #2 weight -1', /weight must be a number from 0 to 20/],
    ['volume #2 colour red', /'colour red' is not understood/],
    ['open "a.pdb', /quote .* is not closed/],
    ['set temperature 1e9', /temperature takes a number from 0 to 1000 K/],
  ])('refuses %s', (line, message) => expect(testWorkbench().run(line)).rejects.toThrow(message));

  it('checks typed arguments as it does written ones', async () => {
    const { workbench } = testWorkbench();
    await expect(workbench.execute('sim steps', { count: NaN })).rejects.toThrow(/whole number/);
    await expect(workbench.execute('undo', { twice: true })).rejects.toThrow(/takes no twice/);
  });

  it('completes names, choices and keywords', () => {
    const { workbench } = testWorkbench();
    expect(workbench.complete('sim st')).toEqual(['sim start', 'sim steps', 'sim status', 'sim stop']);
    expect(workbench.complete('set temp')).toEqual(['set temperature']);
    expect(workbench.complete('select :5; sim pa')).toEqual(['select :5; sim pause']);
    expect(workbench.complete('help pepf')).toEqual(['help pepflip']);
    expect(workbench.complete('volume #2 st')).toEqual(['volume #2 style']);
    expect(workbench.complete('volume #2 style s')).toEqual(['volume #2 style surface']);
  });

  it('answers any line with commands or a message for the user', () => {
    const { workbench } = testWorkbench();
    const piece = fc.oneof(
      fc.constantFrom(...Object.keys(COMMANDS), '#1', 'to', '1,2,3', '"', ';', '/A:1', '&', '('),
      fc.string(),
    );
    const property = fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      try {
        workbench.complete(pieces.join(' '));
        return workbench.check(pieces.join(' ')).every(({ name }) => name in COMMANDS);
      } catch (error) {
        return isUserError(error);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});
