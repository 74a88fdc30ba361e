// Seeded runs of random commands: simulating, restraining, moving, building, saving and going back.
import { expect, it } from 'vitest';
import { UserError } from '../../src/base/errors';
import { nodeEngines } from '../../src/cli/node-host';
import { Random } from '../../src/math/random';
import { pointAt } from '../../src/math/vec3';
import { writeJson } from '../../src/restraints/files/write-json';
import { atomsOfRow } from '../../src/restraints/table';
import { AWKWARD_PEPTIDE, randomLine } from '../support/random-commands';
import { testWorkbench } from '../support/workbench';

/** PLIANT_SEEDS=4,5,6 tries others. */
const SEEDS = (process.env.PLIANT_SEEDS ?? '1').split(',').map(Number);
const COMMANDS = 2000;

/** What each restraint is on, by its number. A water's own number can change, and a mutant's name. */
function restrained({ structure: { atoms, residues }, content }) {
  const name = (atom, residue = atoms.residue[atom]) =>
    `${residues.hetero[residue] ? '' : residues.number[residue] + residues.insertionCode[residue]} ${atoms.name[atom]}`;
  return new Map(
    Object.values(content.restraints.tables).flatMap((table) =>
      Array.from(table.id, (id, row) => [id, Array.from(atomsOfRow(table, row), (atom) => name(atom)).join()]),
    ),
  );
}

function ownAtoms({ atoms, residues, positions }) {
  return [...atoms.name.keys()]
    .filter((atom) => !atoms.added[atom])
    .map((atom) => {
      const residue = atoms.residue[atom];
      const place = pointAt(positions, atom).map((value) => Number(value.toFixed(3)) + 0);
      const label = [residues.name[residue], residues.number[residue], residues.insertionCode[residue]];
      return [...label, atoms.name[atom], atoms.altLoc[atom], atoms.occupancy[atom], ...place].join();
    })
    .sort();
}

it.each(SEEDS)(
  'random commands (seed %i) keep the model sound, and undoing them gives back the input',
  async (seed) => {
    const { run, positions, workbench, files, saved } = testWorkbench(
      { 'in.pdb': AWKWARD_PEPTIDE },
      { engines: nodeEngines(1) },
    );
    await run('open in.pdb; save first.cif; sim checkpoint input; molmap all 4; set minimizeIterations 100');
    const { document } = workbench;
    const floor = document.history.nextUndo.state;
    const isAtInput = () => document.history.nextUndo.state === floor;
    const [input, random, lines] = [positions(), new Random(seed), []];
    const restraints = () => writeJson(document.model().content.restraints, document.model().content.prepared);
    const none = restraints();
    let done = 0;
    while (lines.length < COMMANDS) {
      const line = randomLine(random, document.model());
      if (line === 'undo' && isAtInput()) continue;
      const story = `${lines.push(line)}: ${lines.slice(-30).join('; ')}`;
      const before = restrained(document.model());
      const worked = await run(line).then(
        () => true,
        (error) => void expect(error, `${story}\n${error.stack}`).toBeInstanceOf(UserError),
      );
      expect(positions().every(Number.isFinite), story).toBe(true);
      const model = document.model();
      done += Number(worked ?? 0);
      if (!/^(undo|redo|sim|open out.pliant)/.test(line))
        for (const [id, atoms] of restrained(model)) expect(atoms, story).toBe(before.get(id) ?? atoms);
      if (worked && /^save out.(pdb|cif)/.test(line))
        expect(ownAtoms(await saved(line.slice(5))), story).toEqual(ownAtoms(model.structure));
    }
    expect(done).toBeGreaterThan(COMMANDS / 3);
    if (workbench.simulator.current) await run('sim stop');
    const last = [positions(), restraints()];
    let steps = 0;
    for (; !isAtInput(); steps++) await run('undo');
    expect(positions()).toEqual(input);
    expect(restraints()).toBe(none);
    await run('save last.cif');
    expect(Buffer.from(files['last.cif']).toString()).toBe(Buffer.from(files['first.cif']).toString());
    while (steps-- > 0) await run('redo');
    expect([positions(), restraints()]).toEqual(last);
  },
);
