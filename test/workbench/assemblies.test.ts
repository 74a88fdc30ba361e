import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { rotationAbout, transformPoint } from '../../src/math/affine';
import { rmsd, superpose } from '../../src/math/superpose';
import { distance, gatherPoints, pointAt, setPoint } from '../../src/math/vec3';
import { findAtomsOfOneModel } from '../../src/workbench/commands/atoms';
import { assemblyCif, biomt, cyclic, turnRows } from '../support/assemblies';
import { peptide, testWorkbench } from '../support/workbench';

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const text = (bytes) => new TextDecoder().decode(bytes);

async function opened(file, name = 'one.pdb') {
  const bench = testWorkbench({ [name]: file });
  const { document } = bench.workbench;
  await bench.run(`open ${name}`);
  const points = (spec) => {
    const { model, atoms } = findAtomsOfOneModel(document, spec);
    return gatherPoints(model.structure.positions, atoms);
  };
  return {
    ...bench,
    points,
    chains: () => [...new Set(document.model().structure.chains.id)],
    unlike: (a, b) => rmsd(points(a), points(b), superpose(points(a), points(b))),
    async table() {
      await bench.run('component save out.csv');
      return Papa.parse(text(bench.files['out.csv']), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
    },
    move(spec, motion) {
      const { model, atoms } = findAtomsOfOneModel(document, spec);
      const positions = model.structure.positions.slice();
      for (const atom of atoms) setPoint(positions, atom, transformPoint(motion, pointAt(positions, atom)));
      document.restoreModel(model, { ...model.snapshot(), positions });
    },
  };
}

async function ring(order, residues = 12) {
  const bench = await opened(biomt(cyclic(order)) + peptide(residues));
  await bench.run('assembly build; close #1');
  return bench;
}

describe('building', () => {
  test('an assembly is a new model, which saves with no cell or operators and goes with undo', async () => {
    const cell = 'CRYST1   50.000   50.000   50.000  90.00  90.00  90.00 P 4           4\n';
    const { run, at, chains, files, workbench } = await opened(biomt(cyclic(4)) + cell + peptide(5));
    expect(await run('assembly list')).toBe('Assembly 1: 4 chains, from 4 operators on A.');
    expect(await run('assembly build')).toContain('4 chains: A, B (from A), C (from A), D (from A)');
    const [x, y, z] = at('#1:3@CA');
    expect(at('#2/B:3@CA')).toEqual(near([-y, x, z]));
    await run('save all.pdb; save all.cif');
    expect(text(files['all.pdb']) + text(files['all.cif'])).not.toMatch(/BIOMT|CRYST1|oper_list|_cell/);
    await run('undo');
    expect([workbench.document.models.length, chains()]).toEqual([1, ['A']]);
  });

  test('a product applies its last list first, and a ligand goes only where its label is named', async () => {
    const ion = 'HETATM  999 ZN    ZN A 101       1.000   2.000   3.000  1.00 10.00          ZN\n';
    const first = await opened(peptide(4).replace('END', `${ion}END`));
    await first.run('save one.cif');
    const tables = assemblyCif(
      [turnRows(0), turnRows(90), turnRows(0, [100, 0, 0])],
      [
        ['(1-2)(3)', 'A'],
        ['2', 'B'],
      ],
    );
    const { run, at, points } = await opened(text(first.files['one.cif']) + tables, 'one.cif');
    await run('assembly build 1');
    const [x, y, z] = at('#1:3@CA');
    expect([...points('#2:3@CA')]).toEqual(near([x + 100, y, z, -y, x + 100, z]));
    expect([...points('#2:ZN')]).toEqual(near([-2, 1, 3]));
  });

  test('more chains than there are letters get numbers, and only mmCIF holds them', async () => {
    const row = Array.from({ length: 63 }, (_, k) => turnRows(0, [20 * k, 0, 0]));
    const { run, chains, saved } = await opened(biomt(row) + peptide(2));
    await run('assembly build; save all.cif');
    expect(chains().slice(0, 3)).toEqual(['A', 'A2', 'A3']);
    expect(new Set((await saved('all.cif')).chains.id).size).toBe(63);
    await expect(run('save all.pdb')).rejects.toThrow(/all.pdb: .*chain id 'A2'.*mmCIF/);
  });

  test('the operators go with a model that has been moved away, unless told not to', async () => {
    const { run, at, move, said } = await opened(biomt(cyclic(2)) + peptide(5));
    const [x, y, z] = at(':3@CA');
    const motion = rotationAbout([1, 2, 3], 1, [5, 0, 0]);
    move('#1', motion);
    await run('assembly build; assembly build model #1 follow false');
    expect(at('#2/B:3@CA')).toEqual(near(transformPoint(motion, [-x, -y, z])));
    expect(said('warning').filter((each) => each.includes('operators were moved'))).toHaveLength(1);
    const now = at('#1:3@CA');
    expect(at('#3/B:3@CA')).toEqual(near([-now[0], -now[1], now[2]]));
  });

  test.each([
    ['none', '', /one.pdb: it describes no assembly/],
    [
      'a line lost',
      biomt(cyclic(3)).replace(/.*BIOMT2 {3}2.*\n/, ''),
      /one.pdb: assembly 1 names operators that are missing/,
    ],
    ['a mirror', biomt([turnRows(0).with(2, [0, 0, -1, 0])]), /one.pdb: .*not a rotation/],
    ['other chains', biomt(cyclic(2), 'Q'), /one.pdb: .*chains that the model does not have/],
    [
      'too many atoms',
      `HEADER    SHELL\n${biomt(cyclic(2000))}`,
      /one.pdb: .*1,204,000 atoms, and the limit is 1,000,000/,
    ],
  ])('%s is refused', async (what, header, message) => {
    const { run } = await opened(header + peptide(what === 'too many atoms' ? 76 : 3));
    await expect(run('assembly build')).rejects.toThrow(message);
  });
});

describe('components', () => {
  test.each([
    ['saved', ({ table }) => table()],
    ['compared', ({ run }) => run('compare /A to /B')],
  ])('are %s as minimised in the middle of a simulation', async (_, figures) => {
    const bench = await ring(2, 6);
    await bench.run('component find; set temperature 300; sim start /A; sim steps 60');
    const during = await figures(bench);
    await bench.run('sim stop');
    expect(during).toEqual(await figures(bench));
  });

  test('are found against a reference, inverted, set and saved, and undo takes each back', async () => {
    const { run, table, files } = await ring(4);
    await expect(run('component save out.csv')).rejects.toThrow('Nothing has an orientation yet');
    expect(await run('component find')).toContain(
      '0.000,0.000,1.000, to within 0.0°: A 0.0°, B 90.0°, C 180.0°, D 270.0°',
    );
    const [a, b] = await table();
    expect([b.x, b.y, b.z, b.view_z, b.view_angle, b.r21, b.r12]).toEqual(near([-a.y, a.x, a.z, 1, 90, 1, -1], 1));
    await run('component save out.star origin zero');
    const particle = text(files['out.star'])
      .match(/\/B (.*)/)[1]
      .split(' ')
      .map(Number);
    expect(particle).toEqual(near([b.x, b.y, b.z, 0, 0, -90], 1));
    await run('component invert /B; component set /C view 2,0,0 angle 30');
    expect((await table()).slice(1, 3)).toMatchObject([
      { x: b.x, view_angle: expect.closeTo(-90, 1), basis: 'inverse of reference A' },
      { view_x: 1, view_angle: 30, phi: 0, theta: 90, psi: 30, basis: 'set', rmsd: null },
    ]);
    await run('undo; undo');
    expect((await table())[1]).toEqual(b);
  });

  test('turn with their atoms, outlast edits, and are plain data', async () => {
    const { run, table, move, workbench, said } = await ring(3);
    await run('component find reference /B');
    move('/A', rotationAbout([0, 0, 1], Math.PI / 6));
    await run('delete /A:1-3; delete /C');
    expect((await table()).map((row) => row.view_angle)).toEqual(near([-90, 0], 1));
    expect(said('warning')).toContain('Too few atoms are left to place C.');
    const { components } = workbench.document.model().content;
    expect(JSON.parse(JSON.stringify(components), (_, value) => (value === 0 ? 0 : value))).toEqual(components);
  });

  test('point away from an origin, or along the normal of their links', async () => {
    const { run, table } = await ring(4);
    await run('component orient radial');
    expect((await table()).map((row) => [row.angle_to_z, row.angle_to_radial])).toEqual(
      new Array(4).fill(near([90, 0])),
    );
    expect(await run('component directions bin 60')).toContain('60–120°: 4 (2.0 if random)');
    await run('component orient radial origin zero');
    const [{ x, y, z, view_z }] = await table();
    expect(view_z).toBeCloseTo(z / Math.hypot(x, y, z), 4);
    expect(await run('component orient links')).toMatch(/by 4 links.*B 90.0°/);
    expect((await table())[0]).toMatchObject({ view_z: 1, links: 'B D' });
    await expect(run('component orient radial origin map')).rejects.toThrow('No cryo-EM map');
    expect(await run('component hand 765')).toBe('765, hand +1.');
  });

  test('can be selections of several chains', async () => {
    const { run } = await ring(4);
    await run('component add /A,B name first; component add /C,D');
    expect(await run('component find')).toContain('first 0.0°, part1 180.0°');
    expect(await run('component remove name first')).toBe('Removed 1 component.');
    await expect(run('component add /A:1@CA name =x')).rejects.toThrow('name must be one word');
  });
});

describe('copying', () => {
  test('a rebuilt chain brings its mutation, its ends and its cis bond, in one step of undo', async () => {
    const { run, unlike, at, points, saved, workbench, positions } = await ring(3);
    await run('delete /B:1-2; mutate /A:5 W; delete /A:12; cisflip /A:10');
    const [before, place] = [positions(), at('/B:4@CA')];
    expect(await run('assembly copy /A')).toMatch(
      /A onto B .*2 residues added, 1 residue deleted, 1 residue mutated\); A onto C/,
    );
    for (const chain of 'BC') expect(unlike('/A@CA,C,O,NE1', `/${chain}@CA,C,O,NE1`)).toBeLessThan(1e-6);
    expect(distance(at('/B:4@CA'), place)).toBeLessThan(0.3);
    expect(points('/B').length).toBe(points('/A').length);
    const { peptides } = workbench.document.model().content.restraints;
    expect(peptides.target.filter((target) => target === 0)).toHaveLength(3);
    await run('save all.cif');
    const { residues } = await saved('all.cif');
    expect(residues.name.slice(11, 22)).toEqual(residues.name.slice(0, 11));
    await run('undo');
    expect(positions()).toEqual(before);
  });

  test('a stretch goes only where it is sent, and may not break the chain', async () => {
    const { run, move, points, unlike } = await ring(3, 17);
    move('/A:8-9', rotationAbout([0, 1, 0], 0.01));
    const [rest, other] = [points('/B:1-5,12-17@CA'), points('/C@CA')];
    expect(unlike('/A@CA', '/B@CA')).toBeGreaterThan(0.05);
    await run('assembly copy /A:6-11 to /B');
    expect(unlike('/A@CA', '/B@CA')).toBeLessThan(0.002);
    expect([points('/B:1-5,12-17@CA'), points('/C@CA')]).toEqual([rest, other]);
    move('/A:8-9', rotationAbout([0, 1, 0], 0.3));
    await expect(run('assembly copy /A:8-9')).rejects.toThrow('would break the chain at B 8');
    await expect(run('assembly copy /A,B')).rejects.toThrow('Name only the one');
  });
});

describe('restraints between equivalent chains', () => {
  const START = 'set temperature 300; set solvent none';

  test('keep the chains alike while both change shape', async () => {
    const outcome = async (restraining) => {
      const { run, unlike, points } = await ring(2, 7);
      const start = points('/B@CA');
      await run(
        `${START}; ${restraining}; restrain distance /A:2@CA /A:6@CA 8; sim start all; sim steps 3000; sim stop`,
      );
      const now = points('/B@CA');
      return { unlike: unlike('/A@N,CA,C,CB', '/B@N,CA,C,CB'), moved: rmsd(start, now, superpose(start, now)) };
    };
    const [free, tied] = [await outcome('assembly list'), await outcome('restrain equivalent')];
    expect(tied.unlike).toBeLessThan(free.unlike / 3);
    expect(tied.moved).toBeGreaterThan(1);
  });

  test('follow a copy, and come back from a file still tied', async () => {
    const { run, move, workbench } = await ring(3);
    expect(await run('restrain equivalent')).toMatch(/^Restrained chains A, B, C to one another/);
    await run('save ties.json; restrain release; open ties.json');
    move('/A:5@CB,CG1,CG2', rotationAbout([0, 0, 1], 0.005));
    await run('assembly copy /A');
    const { structure, content } = workbench.document.model();
    const { atoms, values, count } = content.restraints.tables.adaptiveDistance;
    const lengths = Array.from({ length: count }, (_, row) =>
      distance(pointAt(structure.positions, atoms[2 * row]), pointAt(structure.positions, atoms[2 * row + 1])),
    );
    expect(count).toBeGreaterThan(300);
    expect([...values.target]).toEqual(near(lengths, 6));
    await expect(run('restrain equivalent /A')).rejects.toThrow('no two chains');
  });
});
