import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { AMINO_ACIDS } from '../../src/fitting/building/ideal-residues';
import { angle, dihedral } from '../../src/math/geometry';
import { distance } from '../../src/math/vec3';
import { bondedTo } from '../../src/model/bonds';
import { atomLabel } from '../../src/model/labels';
import { addRestraints } from '../../src/restraints/edit';
import { findAtomsOfOneModel } from '../../src/workbench/commands/atoms';
import { peptide, testWorkbench, UBIQUITIN } from '../support/workbench';

const fixture = (path) => gunzipSync(readFileSync(`test/fixtures/${path}.pdb.gz`)).toString();
const degrees = (radians) => (radians * 180) / Math.PI;

async function opened(text, more = {}) {
  const bench = testWorkbench({ 'a.pdb': text, ...more });
  await bench.run('open a.pdb');
  const { document } = bench.workbench;
  const atom = (spec) => findAtomsOfOneModel(document, spec).atoms[0];
  return {
    ...bench,
    document,
    atom,
    prepared: () => document.model().content.prepared,
    bonded: (a, b) => bondedTo(document.model().content.prepared.bonds, atom(a)).includes(atom(b)),
    torsion: (...specs) => degrees(dihedral(...specs.map(bench.at))),
    /** The atoms that a saved file has for a residue number. */
    async savedNames(number, options = '') {
      await bench.run(`save out.pdb ${options}`);
      const { atoms, residues } = await bench.saved('out.pdb');
      return atoms.name.filter((_, each) => residues.number[atoms.residue[each]] === number).join(' ');
    },
  };
}

/** The crystal demo's answer, in its real map. Named columns keep the map from being calculated after each edit. */
async function inDensity() {
  const bench = await opened(fixture('maps/crystal-answer'), { 'a.mtz': readFileSync('public/demos/crystal.mtz') });
  await bench.run('open a.mtz amplitude FWT phase PHWT');
  return bench;
}

describe('mutate', () => {
  it('makes every amino acid, with the L hand and a template, on an unmoved backbone', async () => {
    const { run, at, torsion, prepared } = await opened(peptide(8));
    const backbone = () => ['N', 'CA', 'C', 'O'].map((name) => at(`:4@${name}`));
    const before = backbone();
    for (const name of AMINO_ACIDS) {
      await run(`mutate :4 ${name}`);
      const { structure, assumptions } = prepared();
      expect([structure.residues.name[3], assumptions[3].source]).toEqual([name, 'template']);
      expect(
        structure.atoms.added.some(
          (added, k) => added && structure.atoms.residue[k] === 3 && structure.atoms.element[k] > 1,
        ),
      ).toBe(false);
      expect(backbone()).toEqual(before);
      if (name !== 'GLY') expect(Math.abs(torsion(':4@CA', ':4@N', ':4@C', ':4@CB') - 35), name).toBeLessThan(8);
    }
  });

  it('finds deposited side chains again in real density', async () => {
    const { run, at } = await inDensity();
    for (const [number, name, tip] of [
      [55, 'F', 'CZ'],
      [62, 'M', 'CE'],
      [19, 'I', 'CD1'],
      [100, 'Y', 'OH'],
    ]) {
      const deposited = at(`:${number}@${tip}`);
      await run(`mutate :${number} G; mutate :${number} ${name}`);
      expect(distance(at(`:${number}@${tip}`), deposited), name).toBeLessThan(1);
    }
  });

  it('keeps the atoms that it can, and saves hydrogens only where the file has them', async () => {
    const bare = await opened(peptide(8));
    const ring = bare.at(':4@CZ');
    await bare.run('mutate :4 tyr');
    expect(bare.at(':4@CZ')).toEqual(ring);
    expect(await bare.savedNames(4)).toBe('N CA C O CB CG CD1 CD2 CE1 CE2 CZ OH');
    const full = await opened(UBIQUITIN);
    await full.run('mutate :4 S');
    expect((await full.savedNames(4)).split(' ').sort().join(' ')).toBe('C CA CB H HA HB2 HB3 HG N O OG');
  });

  it('keeps restraints on the hydrogens that it renews, and says how many others are lost', async () => {
    const { run, said } = await opened(peptide(8));
    await run('restrain coupling :4@N :4@H 5; restrain distance :4@CZ :2@CA; restrain pin :4@HZ; mutate :4 S');
    expect(await run('restrain list')).toMatch(/^1 restraint.*\n.*A 4 SER N – A 4 SER H/);
    expect(said('warning')).toContain('Removed 2 restraints on atoms that are gone.');
  });

  it("does not pass a charge on to a mutant's atoms", async () => {
    const text = peptide(4)
      .replace(/^(.{13}OE1 GLN.{58}).*$/m, '$11-')
      .replace('NE2 GLN', 'OE2 GLN')
      .replaceAll('GLN', 'GLU');
    const { run, atom, prepared } = await opened(text.replace(/^(.{13}OE2.{61})N/m, '$1O'));
    const charge = () => prepared().structure.atoms.formalCharge[atom(':2@OE1')];
    expect(charge()).toBe(-1);
    await run('mutate :2 Q');
    expect(charge()).toBe(0);
  });

  it('warns, once, that the other models of an ensemble stay as they were', async () => {
    const model = (number) => `MODEL        ${number}\n${peptide(3).replace('END', 'ENDMDL')}`;
    const { run, said } = await opened(model(1) + model(2));
    await run('mutate :2 A; mutate :3 A');
    expect(said('warning').filter((text) => text.startsWith('Only the first of the 2 models'))).toHaveLength(1);
  });

  it('takes selenomethionine back to methionine', async () => {
    const text = peptide(4)
      .replace(/^ATOM {2}(.{11})MET/gm, 'HETATM$1MSE')
      .replace(/ SD {2}MSE(.*) S(?= *$)/m, 'SE   MSE$1SE');
    const { run, at, savedNames, files } = await opened(text);
    const selenium = at(':1@SE');
    await run('mutate :1 MET');
    expect(distance(at(':1@SD'), selenium)).toBeLessThan(0.5);
    expect(await savedNames(1)).not.toContain('SE');
    expect(Buffer.from(files['out.pdb']).toString()).not.toContain('HETATM');
  });

  it('swaps a base in its own plane, at the same χ', async () => {
    const { run, prepared, torsion } = await opened(fixture('openmm/3mht-dna'));
    const { residues, chains } = prepared().structure;
    const index = residues.name.indexOf('DG', 2);
    const spec = `/${chains.id[residues.chain[index]]}:${residues.number[index]}`;
    const chi = (...names) => torsion(...["O4'", "C1'", ...names].map((name) => `${spec}@${name}`));
    const before = chi('N9', 'C4');
    await run(`mutate ${spec} C`);
    expect(prepared().assumptions[index].template).toBe('DC');
    expect(chi('N1', 'C2')).toBeCloseTo(before, 0);
    await run(`mutate ${spec} U`);
    expect(prepared().assumptions[index].template).toBe('U');
  });
});

describe('add residue', () => {
  it.each([
    ['a gap of one', 'delete :55', 'add residue :54 F', ':55', ':54', ':56'],
    ['a gap of one, backwards', 'delete :62', 'add residue :63 M', ':62', ':61', ':63'],
  ])('closes %s in real density', async (_, cut, line, added, before, after) => {
    const { run, at, bonded } = await inDensity();
    const places = () => ['N', 'CA', 'C', 'O', 'CB'].map((name) => at(`${added}@${name}`));
    const deposited = places();
    await run(`${cut}; ${line}`);
    expect([bonded(`${before}@C`, `${added}@N`), bonded(`${added}@C`, `${after}@N`)]).toEqual([true, true]);
    places().forEach((place, k) => expect(distance(place, deposited[k])).toBeLessThan(0.5));
  });

  it('moves the termini along, with trans bonds', async () => {
    const { run, at, torsion, savedNames, prepared } = await opened(UBIQUITIN);
    await run('add residue :76 L; add residue :1');
    expect(await savedNames(76)).not.toContain('OXT');
    expect(await savedNames(1)).not.toContain('H3');
    expect([0, 1, 76, 77].map((residue) => prepared().assumptions[residue].template)).toEqual([
      'NALA',
      'MET',
      'GLY',
      'CLEU',
    ]);
    for (const [a, b] of [
      [0, 1],
      [76, 77],
    ]) {
      expect(Math.abs(torsion(`:${a}@CA`, `:${a}@C`, `:${b}@N`, `:${b}@CA`))).toBeGreaterThan(155);
      expect(Math.abs(degrees(angle(at(`:${a}@O`), at(`:${a}@C`), at(`:${b}@N`))) - 122)).toBeLessThan(6);
    }
  });

  it("follows the file's sequence, and renumbers a water that is in the way", async () => {
    const water = 'HETATM  999  O   HOH A   4      10.000  10.000  10.000  1.00 20.00           O\nEND';
    const { run } = await opened(
      `SEQRES   1 A    5  MET GLN ILE PHE VAL\n${peptide(3).replace('END', `TER\n${water}`)}`,
    );
    expect(await run('add residue :3')).toBe('Added A 4 PHE. A 4 HOH had that number, and is now 5.');
    expect(await run('add residue :4')).toMatch(/^Added A 5 VAL/);
  });

  it.each([
    ['3 3A 3B 4', 'delete :3A; add residue :3', 'A 3A PHE'],
    ['3 3A 3B 4', 'delete :3A; add residue :3B', 'A 3A PHE'],
    ['3 3A 3B 4', 'delete :3B; add residue :3A', 'A 3B VAL'],
    ['3 3A 3B 4', 'delete :3B; add residue :4 side before', 'A 3B VAL'],
    ['3 3A 3B 4', 'delete :3A,3B; add residue :3; add residue :3A', 'A 3B VAL'],
    ['3X 4X 5X 3', 'delete :4X; add residue :3X', 'A 4X PHE'],
  ])('follows insertion codes in %s: %s', async (numbers, line, added) => {
    const addresses = ['1', '2', ...numbers.split(' ')].map((each) => (/\d$/.test(each) ? `${each} ` : each));
    const text = peptide(6).replace(/^(ATOM.{18})(.{5})/gm, (_, a, b) => a + addresses[b - 1].padStart(5));
    const { run, prepared, files } = await opened(`SEQRES   1 A    6  MET GLN ILE PHE VAL LYS\n${text}`);
    expect(await run(line)).toBe(`Added ${added}.`);
    expect([...prepared().nextResidue]).toEqual([1, 2, 3, 4, 5, -1]);
    await run('save out.pdb');
    expect(Buffer.from(files['out.pdb']).toString()).toMatch(/SEQRES +1 A +6 +MET GLN ILE PHE VAL LYS *$/m);
  });

  it('continues a double helix at either end of a strand', async () => {
    const { run, at, prepared } = await opened(fixture('openmm/3mht-dna'));
    const { residues, chains } = prepared().structure;
    const spec = (index) => `/${chains.id[0]}:${residues.number[index]}`;
    const last = chains.firstResidue[1] - 1;
    for (const [end, inner] of [
      [last - 1, last - 2],
      [1, 2],
    ]) {
      const deposited = at(`${spec(end)}@C1'`);
      await run(
        `delete ${spec(2 * end - inner)}; delete ${spec(end)}; add residue ${spec(inner)} ${residues.name[end]}`,
      );
      expect(distance(at(`${spec(end)}@C1'`), deposited)).toBeLessThan(2.5);
      const hand = (each) =>
        Math.sign(dihedral(...['P', 'OP1', 'OP2', "O5'"].map((name) => at(`${spec(each)}@${name}`))));
      expect(hand(Math.max(end, inner))).toBe(hand(5));
    }
    expect(prepared().notes.filter(({ level }) => level === 'warning')).toEqual([]);
  });
});

describe('add water and add ligand', () => {
  it('puts a water on the peak beside it, in a new hundred of the nearest chain', async () => {
    const { run, at } = await inDensity();
    const [x, y, z] = at(':100@OH');
    expect(await run(`trim :100; add water ${x + 0.4},${y - 0.4},${z}`)).toMatch(/^Added A \d01 HOH/);
    expect(distance(at(':HOH@O'), [x, y, z])).toBeLessThan(0.4);
  });

  it('adds ions and shipped compounds with sound bonds', async () => {
    const { run, at, prepared, savedNames } = await opened(peptide(4));
    await run('add ligand zn 0,0,0; add ligand ATP 0,20,0; add ligand IOD 0,0,-9');
    expect(
      prepared()
        .assumptions.slice(4)
        .map(({ source }) => source),
    ).toEqual(['template', 'dictionary', 'template']);
    expect(await savedNames(101)).toBe('ZN');
    expect(distance(at(':ATP@PA'), at(':ATP@O3A'))).toBeCloseTo(1.6, 1);
  });
});

describe('delete, trim and keep', () => {
  it('trims a base without asking for a dictionary', async () => {
    const { run, said } = testWorkbench({ 'dna.pdb.gz': readFileSync('test/fixtures/openmm/3mht-dna.pdb.gz') });
    await run('open dna.pdb.gz');
    const warnings = said('warning');
    expect(await run('trim :DG')).toMatch(/^Deleted \d+ atoms\.$/);
    expect(said('warning')).toEqual(warnings);
  });

  it('does not bring a deleted side chain back, even with the added atoms', async () => {
    const { run, savedNames, prepared } = await opened(peptide(8));
    await run('trim :4; delete :6@CE,NZ; sim start; sim steps 20; sim stop');
    expect(await savedNames(4)).toBe('N CA C O CB');
    expect(await savedNames(4, 'addedAtoms true')).not.toContain('CG');
    expect(await savedNames(6, 'addedAtoms true')).not.toContain('NZ');
    expect(prepared().structure.residues.name[3]).toBe('PHE');
    await run('mutate :4 F');
    expect(await savedNames(4)).toContain('CZ');
  });

  it('saves built atoms once they are kept, which is unsaved work though nothing moved', async () => {
    const { run, savedNames, document } = await opened(peptide(8).replace(/^.{13}(CE|NZ) {2}LYS.*\n/gm, ''));
    expect(await savedNames(6)).toBe('N CA C O CB CG CD');
    await run('keep :6@NZ');
    expect(document.state().unsaved).toBe(true);
    await run('undo');
    expect(document.state().unsaved).toBe(false);
    await run('redo');
    expect(await savedNames(6)).toBe('N CA C O CB CG CD CE NZ');
  });

  it('keeps one alternate location, at full occupancy', async () => {
    const text = peptide(4).replace(/^(.{13}CE ) (MET.{10}).{8}(.{16}).{6}(.*)$/m, (line, a, b, c, d) =>
      [
        `${a}A${b}${line.slice(30, 38)}${c}  0.60${d}`,
        `${a}B${b}${(+line.slice(30, 38) + 0.5).toFixed(3).padStart(8)}${c}  0.40${d}`,
      ].join('\n'),
    );
    const { run, at, saved } = await opened(text);
    const [x] = at(':1@CE');
    await run('restrain distance :1@CE :4@CA; fix :1@CE; altloc :1 B; save out.pdb');
    expect(await run('restrain list')).toContain('A 1 MET CE – A 4 PHE CA');
    expect(await run('free')).toBe('Freed 4 atoms.');
    const { atoms, positions } = await saved('out.pdb');
    const atom = atoms.name.indexOf('CE');
    expect([atoms.name.lastIndexOf('CE'), atoms.altLoc[atom], atoms.occupancy[atom]]).toEqual([atom, '', 1]);
    expect(positions[3 * atom]).toBeCloseTo(x + 0.5, 3);
  });
});

describe('bonds', () => {
  it('breaks a disulfide for good, and makes it again', async () => {
    const { run, at, bonded, prepared, saved } = await opened(fixture('openmm/lysozyme'));
    const { structure, bonds } = prepared();
    const sulfurs = [...structure.atoms.name.keys()].filter((atom) => structure.atoms.name[atom] === 'SG');
    const first = sulfurs.find((atom) => bondedTo(bonds, atom).some((other) => sulfurs.includes(other)));
    const [a, b] = [first, bondedTo(bonds, first).find((other) => sulfurs.includes(other))].map(
      (atom) => `:${structure.residues.number[structure.atoms.residue[atom]]}@SG`,
    );
    await run(`unbond ${a} ${b}; mutate :20 A`);
    expect(bonded(a, b)).toBe(false);
    expect(distance(at(a), at(b))).toBeGreaterThan(2.5);
    await run(`disulfide ${a}; save out.pdb`);
    expect(bonded(a, b)).toBe(true);
    expect(distance(at(a), at(b))).toBeCloseTo(2.04, 1);
    expect((await saved('out.pdb')).links.at(-1).kind).toBe('disulfide');
  });

  it('puts a glycosidic bond in the place of the anomeric hydroxyl', async () => {
    const { run, at, atom, prepared, document, savedNames } = await opened(peptide(3));
    await run('mutate :2 N; add ligand NAG 0,0,0 fit false');
    const { positions, residues } = document.model().structure;
    const [to, from] = [at(':2@ND2'), at(':NAG@O1')];
    for (let k = 3 * residues.firstAtom[3]; k < positions.length; k++) positions[k] += to[k % 3] - from[k % 3];
    expect(await run('bond :2@ND2 :NAG@C1')).toMatch(/in place of O1\.$/);
    expect(await savedNames(101)).not.toContain('O1');
    const around = Array.from(
      bondedTo(prepared().bonds, atom(':NAG@C1')),
      (each) => prepared().structure.atoms.name[each],
    );
    expect(around.sort()).toEqual(['C2', 'H1', 'ND2', 'O5']);
  });

  it('makes an isopeptide bond a neutral amide, which opens again as one', async () => {
    const { run, at, atom, prepared } = await opened(UBIQUITIN);
    await run('bond :27@NZ :52@CG; save out.pdb; close 1; open out.pdb');
    expect([':27@NZ', ':52@CG'].map((spec) => bondedTo(prepared().bonds, atom(spec)).length)).toEqual([3, 3]);
    expect([26, 51].map((residue) => prepared().assumptions[residue].charge)).toEqual([0, 0]);
    expect(distance(at(':27@NZ'), at(':52@CG'))).toBeCloseTo(1.34, 1);
  });

  it('does not join a broken chain by distance', async () => {
    const { run, bonded, document, positions } = await opened(peptide(6));
    const joined = positions();
    await run('unbond :3@C :4@N');
    document.model().structure.positions.set(joined);
    await run('mutate :1 A');
    expect(bonded(':3@C', ':4@N')).toBe(false);
    await run('bond :3@C :4@N');
    expect([bonded(':3@C', ':4@N'), document.model().structure.links]).toEqual([true, []]);
  });
});

describe('an edit', () => {
  it('leaves restraints, the selection, choices, checkpoints and a simulation with their atoms', async () => {
    const { run, document, atom, prepared, workbench } = await opened(UBIQUITIN);
    const model = document.model();
    const pins = { set: 'test', atoms: [atom(':2@CA'), atom(':70@CB')], values: { x: 30, y: 30, z: 20, stiffness: 0 } };
    model.content = { ...model.content, restraints: addRestraints(model.content.restraints, 'pin', pins) };
    const labels = (atoms) => Array.from(atoms, (each) => atomLabel(model.structure, each));
    const simulated = () =>
      Array.from(workbench.simulator.running().selected, (each) => model.structure.residues.number[each]);
    await run(
      'residue :68 variant HIP; select :70@CA; sim start :70; sim checkpoint whole; delete :1-3; mutate :70 I; sim steps 10',
    );
    expect(labels(model.content.restraints.tables.pin.atoms)).toEqual(['A 70 ILE CB']);
    expect(labels(model.selected)).toEqual(['A 70 ILE CA']);
    expect(prepared().assumptions[64].variant).toBe('HIP');
    expect(simulated()).toEqual([70]);
    await run('sim revert whole; sim steps 10');
    expect(labels(model.content.restraints.tables.pin.atoms)).toEqual(['A 2 GLN CA', 'A 70 VAL CB']);
    expect(labels(model.selected)).toEqual(['A 70 VAL CA']);
    expect(simulated()).toContain(70);
    await run('undo; sim steps 10');
    expect(model.structure.residues.count).toBe(73);
  });

  it.each([
    ['mutate :2 XYZ', /'XYZ' will not do at A 2 GLN/],
    ['add residue :2', /no open end at A 2 GLN/],
    ['add water 26.3,25.4,2.8', /Å from A 1 MET CA/],
    ['add ligand ZZZ 0,0,0', /no dictionary for ZZZ.*open ccd:ZZZ/],
    ['delete all', /leave no atoms/],
    ['delete :2@HA', /added because a simulation needs them/],
    ['bond :1@SD :4@CZ', /Å apart/],
    ['unbond :1@CA :1@CB', /within a residue/],
    ['altloc :1 B', /no alternate location B/],
  ])('is refused, with nothing changed: %s', async (line, message) => {
    const { run, document } = await opened(peptide(4));
    await expect(run(line)).rejects.toThrow(message);
    expect([document.state().undo, document.state().unsaved]).toEqual(['open a.pdb', false]);
  });
});
