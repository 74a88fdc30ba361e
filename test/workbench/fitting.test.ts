import { expect, it } from 'vitest';
import { nodeEngines } from '../../src/cli/node-host';
import { readModel } from '../../src/formats/models/read-model';
import { correlation } from '../../src/math/statistics';
import { distance } from '../../src/math/vec3';
import { BENT, HAIRPIN, movedPdb, simulatedMap } from '../support/hairpin';
import { rmsdInPlace } from '../support/rmsd';
import { testWorkbench } from '../support/workbench';

const TIMEOUT = 300_000;
const withB = (pdb: string, ofResidue) =>
  pdb.replace(
    /^(ATOM.{18})(.{4})(.{34}).{6}/gm,
    (_, head, n, rest) => head + n + rest + ofResidue(Number(n)).toFixed(2).padStart(6),
  );
const trueB = (residue) => 20 + 6 * Math.abs(residue - 6);

const { structure: truth } = await readModel(new TextEncoder().encode(HAIRPIN), 'true.pdb');
let map;

async function opened(pdb: string, listener?) {
  map ??= await simulatedMap(withB(HAIRPIN, trueB), '2.6 bFactor atomic');
  const bench = testWorkbench({ 'model.pdb': pdb, 'map.mrc': map }, { listener, engines: nodeEngines(1) });
  await bench.run('open model.pdb; open map.mrc; set backend cpu');
  const { document } = bench.workbench;
  const report = () => bench.events.findLast(({ type }) => type === 'fitting').fit?.report;
  return { ...bench, document, report, structure: () => document.model().structure };
}

it(
  'takes a prediction from far away to its density and true B-factors, as one step of undo',
  async () => {
    const far = movedPdb(BENT, ([x, y, z]) => [y + 90, z, x]);
    const { run, document, report, structure, positions, workbench, at } = await opened(
      withB(far, (n) => 120 - trueB(n)),
    );
    const [start, plddt] = [positions(), structure().atoms.bFactor];
    await expect(run('fit')).rejects.toThrow(/100% of the model lies outside map\.mrc\. Dock it/);
    await expect(run('fit :1-5 dock true')).rejects.toThrow(/moves the whole model/);
    await run('restrain pin :6@CA stiffness 0.01; fit dock true');
    const { x, y, z } = document.model().content.restraints.tables.pin.values;
    expect(distance([x[0], y[0], z[0]], at(':6@CA'))).toBeLessThan(2);
    expect(rmsdInPlace(truth, structure()).alpha).toBeLessThan(0.3);
    expect(report().stages[1].name).toBe('Docking');
    expect(report().before.correlation).toBe(0);
    const { bFactor, residue } = structure().atoms;
    expect(
      correlation(
        bFactor,
        Float64Array.from(residue, (index) => trueB(index + 1)),
      ),
    ).toBeGreaterThan(0.8);
    expect(workbench.simulator.current).toBeUndefined();

    const fitted = positions();
    expect(await run('undo')).toBe('Undid fit.');
    expect([positions(), structure().atoms.bFactor]).toEqual([start, plddt]);
    expect(document.state().undo).toBe('pin');
    await run('redo');
    expect([positions(), structure().atoms.bFactor]).toEqual([fitted, bFactor]);
  },
  TIMEOUT,
);

it(
  'moves only the residues that it is given, obeys a tug, and finishes early when told to',
  async () => {
    let [frames, furthest] = [0, 0];
    const bench = await opened(HAIRPIN, ({ type }) => {
      if (type !== 'positions' || !bench.workbench.simulator.current) return;
      furthest = Math.max(furthest, distance(bench.at(':11@NZ'), tip));
      if (++frames === 1) void bench.run('tug :11@NZ by 0,0,-9');
      // Longer than any stage.
      if (frames === 45) void bench.run('tug release; fit stop');
    });
    const { bFactor } = bench.structure().atoms;
    const [tip, still] = [bench.at(':11@NZ'), bench.at(':5@CA')];
    await bench.run('fit :8-13 bFactors false');
    expect(furthest).toBeGreaterThan(5);
    expect(bench.at(':5@CA')).toEqual(still);
    expect(bench.report().stages.map(({ name }) => name)).toEqual(['Start', 'Blurred map', 'Minimisation']);
    expect(bench.structure().atoms.bFactor).toBe(bFactor);
    await bench.run('undo');
    expect(bench.at(':11@NZ')).toEqual(tip);
    await expect(bench.run('fit stop')).rejects.toThrow('No fit is under way.');
  },
  TIMEOUT,
);

it(
  'leaves no trace when it is cancelled',
  async () => {
    const bench = await opened(BENT, (event) => event.fit?.stages.length === 2 && bench.workbench.cancel());
    const [start, state] = [bench.positions(), bench.document.state()];
    await expect(bench.run('fit')).rejects.toThrow('Cancelled.');
    expect([bench.positions(), bench.document.state()]).toEqual([start, state]);
    expect(bench.workbench.simulator.current).toBeUndefined();
  },
  TIMEOUT,
);

it("reports a crystal's R factors as `crystal status` gives them before and after", async () => {
  const { run } = testWorkbench({}, { engines: nodeEngines(1) });
  const status = async () => /R-work [\d.]+, R-free [\d.]*\d/.exec(await run('crystal status'))[0];
  await run('demo crystal; set backend cpu');
  const before = await status();
  const reply = await run('fit :61-63');
  const after = await status();
  expect(after).not.toBe(before);
  expect(reply).toContain(`Before: ${before}. After: ${after}.`);
});
