import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/chemistry/prepare';
import { rotationAbout, transformPoint } from '../../src/math/affine';
import { Random } from '../../src/math/random';
import { add, between, normalize, pointAt, scale, setPoint } from '../../src/math/vec3';
import { rotamersOf } from '../../src/model/rotamer-library';
import { indexGeometry, joinScores, scoreAllGeometry, scoreGeometry } from '../../src/validation/geometry';
import { summarizeGeometry } from '../../src/validation/geometry-scores';
import { loadRamachandran, ramachandranGrid } from '../../src/validation/ramachandran';
import {
  atomAt,
  completeModel,
  fromResidues,
  keeping,
  residueAt,
  toResidues,
  withoutHydrogens,
} from '../chemistry/support';
import { turnSideChain } from '../support/models';
import { peptide, testWorkbench } from '../support/workbench';

const bare = keeping(withoutHydrogens(await completeModel('1ubi')), (_atom, _number, name) => name !== 'HOH');
const model = await prepare(bare);
const index = await indexGeometry(model);
const everything = model.residueKind.map((_, residue) => residue);
const start = scoreGeometry(index, model.structure.positions, everything);

async function scoresOf(structure, dictionaries?) {
  const prepared = await prepare(structure, { dictionaries });
  return scoreAllGeometry(await indexGeometry(prepared, dictionaries), prepared.structure.positions);
}

function shaken(seed, size) {
  const random = new Random(seed);
  return model.structure.positions.map((value) => value + size * random.normal());
}

const rounded = (value) => JSON.stringify(value, (_, each) => (typeof each === 'number' ? +each.toFixed(5) : each));
const residueRows = () => toResidues(bare).map((row) => ({ ...row, hetero: false }));
const mirrored = (rows) =>
  rows.map((row) => ({
    ...row,
    atoms: row.atoms.map((atom) => ({ ...atom, position: atom.position.with(0, -atom.position[0]) })),
  }));

describe('whatever the conformation', () => {
  test('the scores of parts add up to those of the whole', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 30 }), (seed, size) => {
        const positions = shaken(seed, 0.3);
        const whole = scoreGeometry(index, positions, everything);
        const parts = everything
          .filter((residue) => residue % size === 0)
          .map((first) => everything.slice(first, first + size));
        const joined = joinScores(parts.map((part) => scoreGeometry(index, positions, part)));
        expect(whole.clashes.length).toBeGreaterThan(20);
        expect(joined.clashes.map(rounded).sort()).toEqual(whole.clashes.map(rounded).sort());
        expect(rounded(summarizeGeometry(joined))).toBe(rounded(summarizeGeometry(whole)));
      }),
      { seed: 2, numRuns: 5 },
    );
  });

  test('they depend neither on the frame nor on where hydrogens and built atoms are', () => {
    const positions = shaken(3, 0.3);
    const moved = positions.slice();
    const rotation = rotationAbout([1, 2, 3], 1, [50, 0, 9]);
    model.structure.atoms.added.forEach((added, atom) =>
      setPoint(moved, atom, added ? [0, 0, 0] : transformPoint(rotation, pointAt(positions, atom))),
    );
    const [before, after] = [positions, moved].map((each) => scoreGeometry(index, each, everything));
    expect(rounded(summarizeGeometry(after))).toBe(rounded(summarizeGeometry(before)));
  });

  test('atoms that coincide give numbers', () => {
    const summary = summarizeGeometry(
      scoreGeometry(index, new Float64Array(model.structure.positions.length), everything),
    );
    expect(JSON.stringify(summary)).not.toContain('null');
    expect(summary.clashes).toBeGreaterThan(500);
  });
});

test('a model scores the same once it is saved and opened again', async () => {
  const { run, workbench, saved } = testWorkbench({ 'a.pdb': peptide(20) });
  for (const line of ['open a.pdb', 'sim start', 'sim steps 100', 'sim stop', 'save b.cif']) await run(line);
  const prepared = workbench.document.model().content.prepared;
  const live = summarizeGeometry(await scoreAllGeometry(await indexGeometry(prepared), prepared.structure.positions));
  const reopened = summarizeGeometry(await scoresOf(await saved('b.cif')));
  expect({ ...reopened, bonds: 0, angles: 0 }).toEqual({ ...live, bonds: 0, angles: 0 });
  expect(reopened.bonds.rmsd).toBeCloseTo(live.bonds.rmsd, 3);
});

test('atoms that preparation built are not scored', async () => {
  const backbone = await scoresOf(keeping(bare, (name) => ['N', 'CA', 'C', 'O'].includes(name)));
  expect([backbone.rotamers.length, backbone.bonds.count, backbone.ramachandran.length]).toEqual([0, 4 * 76 - 1, 74]);
  const trace = summarizeGeometry(await scoresOf(keeping(bare, (name) => name === 'CA')));
  expect([trace.ramachandran.favored, trace.bonds.rmsd, trace.clashes]).toEqual([0, undefined, 0]);
});

test('a gap in the chain leaves its two edges without φ and ψ', async () => {
  const { ramachandran } = await scoresOf(keeping(bare, (_, number) => number !== 30));
  expect(ramachandran.length).toBe(74 - 3);
});

test('each alternate location is scored, one is counted, and they do not clash with each other', async () => {
  const rows = residueRows();
  const positions = model.structure.positions.slice();
  turnSideChain(model, positions, 19, [0]);
  const oxygen = rows[19].atoms.find(({ name }) => name === 'OG');
  rows[19].atoms.push({
    ...oxygen,
    altLoc: 'B',
    occupancy: 0.4,
    position: pointAt(positions, atomAt(model, 20, 'OG')),
  });
  Object.assign(oxygen, { altLoc: 'A', occupancy: 0.6 });
  const scores = await scoresOf(fromResidues(rows));
  const own = scores.rotamers.filter(({ residue }) => residue === 19);
  expect(own.map(({ altLoc, main, grade }) => [altLoc, main, grade].join())).toEqual([
    'A,true,favored',
    'B,false,outlier',
  ]);
  expect(summarizeGeometry(scores).rotamers).toEqual(summarizeGeometry(start).rotamers);
  expect(scores.clashAtoms).toBe(start.clashAtoms + 2);
});

describe('hands', () => {
  // prettier-ignore
  const D_FORMS = {
    ALA: 'DAL', ARG: 'DAR', ASN: 'DSG', ASP: 'DAS', GLN: 'DGN', GLU: 'DGL', HIS: 'DHI', ILE: 'DIL', LEU: 'DLE',
    LYS: 'DLY', MET: 'MED', PHE: 'DPN', PRO: 'DPR', SER: 'DSN', THR: 'DTH', TYR: 'DTY', VAL: 'DVA', GLY: 'GLY',
  };

  test('a mirror image has every centre wrong', async () => {
    const { chirality } = await scoresOf(fromResidues(mirrored(residueRows())));
    const count = (fault) => chirality.filter((each) => each.fault === fault).length;
    // Six glycines, seven isoleucines and seven threonines; four valines and nine leucines.
    expect([start.chirality.length, count('inverted'), count('swapped')]).toEqual([0, 76 - 6 + 7 + 7, 4 + 9]);
  });

  test('with the names of D-amino acids it scores as the original does', async () => {
    const rows = mirrored(residueRows()).map((row) => ({ ...row, name: D_FORMS[row.name] }));
    const scores = await scoresOf(fromResidues(rows));
    const chiral = ({ kind }) => kind !== 'glycine';
    const essence = ({ ramachandran, rotamers, cBeta }) =>
      rounded(
        [ramachandran.filter(chiral), rotamers, cBeta].map((list) =>
          list.map((each) => [each.kind, each.name, each.score, each.deviation]),
        ),
      );
    expect(essence(scores)).toBe(essence(start));
    expect(summarizeGeometry(scores).chiralityOutliers).toBe(0);
  });

  test("a ligand's go by its dictionary, and so do its bonds", async () => {
    const places = { C: [0, 0, 0], F: [0.8, 0.8, 0.8], CL: [1.02, -1.02, -1.02], BR: [-1.12, 1.12, -1.12] };
    const elements = { C: 6, F: 9, CL: 17, BR: 35 };
    const atoms = Object.keys(places).map((name) => ({ name, element: elements[name], position: places[name] }));
    const dictionary = {
      id: 'LIG',
      origin: 'lig.cif',
      atoms: atoms.map((atom) => ({ ...atom, hydrogens: atom.name === 'C' ? ['H'] : [] })),
      bonds: [
        [0, 1, 1, 1.5],
        [0, 2, 1, 1.77],
        [0, 3, 1, 1.94],
      ],
      angles: [],
    };
    const rows = [{ name: 'LIG', atoms }];
    const [right, wrong] = await Promise.all(
      [rows, mirrored(rows)].map((each) => scoresOf(fromResidues(each), [dictionary])),
    );
    expect([right.chirality, wrong.chirality]).toEqual([[], [{ residue: 0, atom: 0, fault: 'inverted' }]]);
    expect(right.bonds.outliers.map(({ z }) => z.toFixed(2))).toEqual([((0.8 * Math.sqrt(3) - 1.5) / 0.02).toFixed(2)]);
  });
});

test("a stretched bond is an outlier by Engh and Huber's figures", () => {
  const positions = model.structure.positions.slice();
  const [carbon, oxygen] = [atomAt(model, 10, 'C'), atomAt(model, 10, 'O')];
  setPoint(
    positions,
    oxygen,
    add(pointAt(positions, carbon), scale(normalize(between(positions, carbon, oxygen)), 1.431)),
  );
  const { bonds } = scoreGeometry(index, positions, [residueAt(model, 10)]);
  expect(bonds.count).toBe(4);
  expect(rounded(bonds.outliers)).toBe(
    rounded([{ residue: 9, atoms: [carbon, oxygen], value: 1.431, ideal: 1.231, z: 10 }]),
  );
});

test('a side chain turned to a rotamer of the library gets its name', () => {
  const positions = model.structure.positions.slice();
  for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 16, 20, 21, 25, 42, 68]) {
    const residue = residueAt(model, number);
    for (const { name, chis } of rotamersOf(bare.residues.name[residue]).filter(({ frequency }) => frequency > 0.01)) {
      turnSideChain(model, positions, residue, chis);
      expect(scoreGeometry(index, positions, [residue]).rotamers[0].name, `${number}`).toBe(name);
    }
  }
});

test('the grid for a plot has φ across and ψ up', async () => {
  const grid = ramachandranGrid(await loadRamachandran(), 'general');
  const at = (phi, psi) => grid[(phi + 179) / 2 + 180 * ((psi + 179) / 2)];
  expect(at(-63, -43)).toBeGreaterThan(0.9);
  expect(at(-121, 131)).toBeGreaterThan(0.3);
  expect(at(131, -121)).toBeLessThan(0.0005);
});

describe('a lone atom beside a carbonyl oxygen', () => {
  async function overlapsAt(name, element, apart, occupancy = 1) {
    const rows = residueRows().slice(8, 11);
    const [carbon, oxygen] = ['C', 'O'].map((each) => rows[1].atoms.find((atom) => atom.name === each).position);
    const position = add(oxygen, scale(normalize(add(oxygen, scale(carbon, -1))), apart));
    rows.push({ name, number: 99, atoms: [{ name: name === 'HOH' ? 'O' : name, element, position, occupancy }] });
    const prepared = await prepare(fromResidues(rows));
    const { clashes } = scoreGeometry(await indexGeometry(prepared), prepared.structure.positions, [3]);
    return clashes.map(({ overlap }) => overlap.toFixed(2));
  }

  test('clashes from 0.4 Å of overlap', async () => {
    expect(await overlapsAt('CL', 17, 1.4 + 1.77 - 0.45)).toEqual(['0.45']);
    expect(await overlapsAt('CL', 17, 1.4 + 1.77 - 0.35)).toEqual([]);
  });

  test('does not if it is hardly there, a metal, or water that can give a hydrogen bond', async () => {
    expect(await overlapsAt('CL', 17, 2.5, 0.1)).toEqual([]);
    expect(await overlapsAt('MG', 12, 2.05)).toEqual([]);
    expect(await overlapsAt('HOH', 8, 2.35)).toEqual([]);
    expect(await overlapsAt('HOH', 8, 2.0)).toEqual(['0.80']);
  });
});

test('scoring a whole model reports progress, and can be cancelled', async () => {
  const many = await prepare(
    fromResidues(
      Array.from({ length: 1200 }, (_, k) => ({
        name: 'HOH',
        atoms: [{ name: 'O', element: 8, position: [4 * k, 0, 0] }],
      })),
    ),
  );
  const [controller, fractions] = [new AbortController(), []];
  const report = (_, fraction) => fractions.push(fraction) === 2 && controller.abort();
  const scoring = scoreAllGeometry(await indexGeometry(many), many.structure.positions, {
    report,
    signal: controller.signal,
  });
  await expect(scoring).rejects.toThrow(/abort/);
  expect(fractions).toEqual([0, 150 / 1200]);
});

test("a residue before Amber's CPRO is before a proline", async () => {
  const rows = residueRows().slice(0, 19);
  const { ramachandran } = await scoresOf(fromResidues(rows.with(18, { ...rows[18], name: 'CPRO' })));
  expect(ramachandran.find(({ residue }) => residue === 17).kind).toBe('pre-proline');
});
