import { describe, expect, it } from 'vitest';
import { scaleByFrequency } from '../../src/density/filter';
import { densityStatistics } from '../../src/density/grid';
import { densitySampler } from '../../src/density/interpolate';
import { readFile } from '../../src/formats/read-file';
import { encodeMap } from '../../src/formats/write-file';
import { scaling } from '../../src/math/affine';
import { Random } from '../../src/math/random';
import { mean } from '../../src/math/statistics';
import { add, pointAt } from '../../src/math/vec3';
import { renewMap } from '../../src/workbench/map-versions';
import { peptide, testWorkbench } from '../support/workbench';

const asMap = (grid, kind = 'em') => ({ name: 'made', kind, grid, statistics: densityStatistics(grid.values) });
const fileOf = (grid) => encodeMap(asMap(grid), 'made.mrc');
const total = ({ values }) => values.reduce((sum, value) => sum + value, 0);
const worst = (a, b) => a.values.reduce((most, value, k) => Math.max(most, Math.abs(value - b.values[k])), 0);

/** A unit Gaussian with this B-factor, near the middle of a box of 0.5 Å voxels. */
function blob(b, level = 0) {
  const values = Float32Array.from({ length: 37 * 33 * 35 }, (_, k) => {
    const r2 = ((k % 37) / 2 - 9) ** 2 + ((Math.floor(k / 37) % 33) / 2 - 8) ** 2 + (Math.floor(k / 1221) / 2 - 8) ** 2;
    return level + ((4 * Math.PI) / b) ** 1.5 * Math.exp((-4 * Math.PI ** 2 * r2) / b);
  });
  return { size: [37, 33, 35], values, toWorld: scaling(0.5), periodic: false };
}

function noisy(grid, sigma, seed) {
  const random = new Random(seed);
  return { ...grid, values: grid.values.map((value) => value + sigma * random.normal()) };
}

async function bench(script, files = {}) {
  const made = testWorkbench({ 'p.pdb': peptide(8), 'blob.mrc': fileOf(blob(100, 0.01)), ...files });
  await made.run(script);
  const open = (id) => made.workbench.document.map(id);
  return { ...made, open, grid: (id) => open(id).map.grid };
}

describe('filters', () => {
  it('blur and sharpen as the closed form does, always from the map as opened, and are undone', async () => {
    const { run, open, grid, files } = await bench('open blob.mrc; map filter #1 blur 60');
    expect(worst(grid(1), blob(160, 0.01))).toBeLessThan(1e-5);
    await run('map resolution #1 1.5; map filter #1 sharpen 20; save out.mrc');
    expect(worst(grid(1), blob(80, 0.01))).toBeLessThan(3e-5);
    const [saved] = (await readFile(new Blob([files['out.mrc']]), 'out.mrc')).maps;
    expect(worst(saved.grid, grid(1))).toBe(0);
    await run('undo; undo');
    expect(worst(grid(1), blob(160, 0.01))).toBeLessThan(1e-5);
    expect(open(1).map.resolution).toBeUndefined();
    await run('undo');
    expect(open(1).map).toBe(open(1).opened);
    await run('redo');
    expect(open(1).treatment.filter.bFactor).toBe(60);
    expect(worst(grid(1), blob(160, 0.01))).toBeLessThan(1e-5);
  });

  it('keep the volume that the contour encloses, and a preview changes only the picture', async () => {
    const { run, open, grid, events } = await bench('open blob.mrc; volume #1 level 0.012');
    const enclosed = ({ values }) => values.filter((value) => value >= Math.fround(open(1).display.level)).length;
    const before = enclosed(grid(1));
    await run('map preview #1 9,8,8 blur 150');
    const preview = events.findLast(({ type }) => type === 'map').grid;
    expect(preview).not.toBe(grid(1));
    expect(open(1).map).toBe(open(1).opened);
    expect(enclosed(preview) / before).toBeCloseTo(1, 0.7);
    await run('map filter #1 blur 150');
    expect(open(1).display.level).not.toBe(0.012);
    expect(enclosed(grid(1)) / before).toBeCloseTo(1, 0.7);
  });

  it("pass only what lies within their limits, and survive new samples, with a crystal's pulling map kept apart", async () => {
    const waves = (...periods) => {
      const valueAt = (k) => periods.reduce((sum, period) => sum + Math.cos((2 * Math.PI * (k % 24)) / period), 0);
      return {
        size: [24, 4, 4],
        values: Float32Array.from({ length: 384 }, (_, k) => valueAt(k)),
        toWorld: scaling(1),
        periodic: true,
      };
    };
    const { workbench, run, open, grid } = await bench('open blob.mrc; map filter #1 lowPass 4 highPass 15');
    const pulling = asMap(waves(3, 6), 'xray');
    await renewMap({ ...workbench }, open(1), asMap(waves(3, 8, 24), 'xray'), pulling);
    expect(worst(grid(1), waves(8))).toBeLessThan(1e-5);
    const filtered = open(1).pulling;
    expect(worst(filtered.grid, waves(6))).toBeLessThan(1e-5);
    await renewMap({ ...workbench }, open(1), asMap(waves(3, 12), 'xray'), pulling);
    expect(open(1).pulling).toBe(filtered);
    await run('map filter #1');
    expect([worst(grid(1), waves(3, 12)), open(1).pulling]).toEqual([0, pulling]);
  });

  it('are followed by a running simulation', async () => {
    const { workbench, run, open } = await bench('open p.pdb; molmap #1 4; volume #2 weight 1; sim start');
    await run('map filter #2 blur 80; sim steps 2');
    expect(workbench.simulator.running().loop.simulation.conditions.maps[0].map).toBe(open(2).map);
    expect(open(2).map).not.toBe(open(2).opened);
  });
});

describe('new maps from old', () => {
  it('take over the pull, and undo gives it back', async () => {
    const { run, open, grid, at } = await bench(
      'open p.pdb; molmap #1 3; volume #2 weight 2; map mask #2 :1 radius 2 edge 2',
    );
    expect([open(2).weight, open(2).display.visible, open(3).weight]).toEqual([0, false, 2]);
    const [whole, masked] = [2, 3].map((id) => densitySampler(grid(id)));
    expect(masked(at(':1@CA')) / whole(at(':1@CA'))).toBeCloseTo(1, 2);
    expect(masked(at(':7@CA'))).toBe(0);
    await run('undo');
    expect([open(2).weight, open(2).display.visible]).toEqual([2, true]);
    await run('map mask #2 :1 radius 2 edge 2; map mask #2 :1 radius 2 edge 2 invert true; map crop #2 :4 margin 3');
    expect((total(grid(3)) + total(grid(4))) / total(grid(2))).toBeCloseTo(1, 5);
    expect(grid(5).values.length).toBeLessThan(grid(2).values.length / 4);
    expect(densitySampler(grid(5))(at(':4@CB'))).toBeCloseTo(whole(at(':4@CB')), 6);
  });

  it('are resampled in place, and flipped about the middle', async () => {
    const { grid } = await bench(
      'open blob.mrc; map resample #1 voxelSize 0.7; map flip #1; map resample #2 onGrid #1',
    );
    expect(grid(2).toWorld.axes[0][0]).toBe(0.7);
    const exact = 0.01 + ((4 * Math.PI) / 100) ** 1.5 * Math.exp((-4 * Math.PI ** 2 * (0.8 ** 2 + 0.3 ** 2 + 1)) / 100);
    expect(densitySampler(grid(2))([9.8, 7.7, 7])).toBeCloseTo(exact, 3);
    expect([grid(4).size, grid(4).toWorld]).toEqual([grid(1).size, grid(1).toWorld]);
    expect(densitySampler(grid(3))([9, 8, 9])).toBe(densitySampler(grid(1))([9, 8, 8]));
  });

  it('average half maps, whose FSC is that of their signal and noise', async () => {
    const signal = noisy(blob(1e6), 1, 1);
    const files = { 'a.mrc': fileOf(noisy(signal, 0.5, 2)), 'b.mrc': fileOf(noisy(signal, 0.5, 3)) };
    const { run, grid, events, open } = await bench('open a.mrc; open b.mrc; map fsc #1 #2', files);
    for (const value of events.find(({ type }) => type === 'fsc').curves[0].correlation.slice(5))
      expect(Math.abs(value - 1 / 1.25)).toBeLessThan(0.05);
    await run('map holdout #2');
    await expect(run('volume #2 weight 1')).rejects.toThrow('held out');
    await expect(run('map average #1 #2')).rejects.toThrow('held out');
    await run('map holdout #2 false; map average #1 #2');
    expect(grid(3).values[77]).toBeCloseTo((grid(1).values[77] + grid(2).values[77]) / 2, 6);
    expect([1, 2, 3].map((id) => open(id).weight)).toEqual([0, 0, 1]);
  });

  it('keep a held-out map from every command that would change the model to suit it', async () => {
    const { run, positions } = await bench('open p.pdb; molmap #1 3; molmap #1 3; map holdout #3');
    const before = positions();
    for (const line of ['fit', 'fit steered iterations 1', 'dock', 'dock local', 'refine', 'refine image'])
      await expect(run(`${line} map #3`), line).rejects.toThrow(/is held out.*map holdout #3 false/);
    await expect(run('map occupancy #3 :2 apply true')).rejects.toThrow('is held out');
    expect(positions()).toEqual(before);
    expect(await run('map occupancy #3 :2; refine evaluate terms none map #3')).toMatch(/Correlation (0\.9|1\.0)/);
  });

  it('do not take a mask for resolution in half maps that share nothing beyond 5 Å', async () => {
    const box = { size: [48, 45, 50], values: new Float32Array(48 * 45 * 50), toWorld: scaling(1), periodic: false };
    const [x, y, z] = pointAt((await bench('open p.pdb')).workbench.document.model().structure.positions, 30);
    box.toWorld = { ...box.toWorld, origin: [x - 24, y - 22, z - 25] };
    const wave = noisy({ ...box, periodic: true }, 1, 1);
    const signal = { ...box, values: scaleByFrequency(wave, (frequency) => Number(frequency < 1 / 5)).values };
    const halves = { 'a.mrc': fileOf(noisy(signal, 0.03, 2)), 'b.mrc': fileOf(noisy(signal, 0.03, 3)) };
    const { run, files } = await bench('open p.pdb; open a.mrc; open b.mrc', halves);
    const reply = await run('map fsc #2 #3 mask #1 save fsc.csv');
    const [corrected, masked, unmasked] = [...reply.matchAll(/0.143 at ([\d.]+)/g)].map((match) => Number(match[1]));
    // The shell that holds the limit is still correlated, so the fall comes on the way to the next.
    expect(Math.abs(1 / unmasked - 1 / 5)).toBeLessThan(1.5 / 44);
    expect(masked).toBeLessThan(3.3);
    expect(corrected).toBeGreaterThan(masked + 0.5);
    const rows = new TextDecoder()
      .decode(files['fsc.csv'])
      .split('\r\n')
      .map((row) => row.split(','));
    const beyond = (name) => mean(rows.filter((row) => row[0] === name && row[2] < 3.5).map((row) => Number(row[3])));
    expect(beyond('Masked')).toBeGreaterThan(0.1);
    expect(Math.abs(beyond('Corrected'))).toBeLessThan(0.05);
  });

  it('leave reports saying that the map was filtered, and that its resolution is an estimate', async () => {
    const { run } = await bench('open p.pdb; molmap #1 3; map resolution #2 estimate; map filter #2 sharpen 20');
    await run('map crop #2 #1');
    expect(await run('validate map #3')).toMatch(/cropped \(sharpened by 20 Å²\)[^]*Resolution \(estimated\)/);
    expect(await run('molmap #1 3; map holdout #4; validate')).toMatch(/filtered differently/);
    await run('map filter #2; map resolution #2 3; map difference #2');
    expect(await run('validate map #2')).not.toMatch(/sharpened|estimated/);
    await expect(run('validate map #5')).rejects.toThrow('is a difference map');
  });

  it.each([
    ['map crop #2 #1 margin 1', 'outside the map'],
    ['map mask #2 #1', 'No voxel'],
    ['map filter #2 sharpen 5 blur 5', 'not both'],
    ['map resolution #2 0.6', 'no detail finer than 1.00'],
    ['map resample #2', 'either'],
    ['map difference #2', 'Place it in its density'],
    ['map average #2 #2', 'two different'],
    ['molmap #1 3 table absent.lib', 'absent.lib: there is no such file'],
    ['molmap #1 3 cell true', 'no unit cell'],
    ['map factors f.mtz #1 3', 'must end in .cif'],
  ])('%s is refused, and leaves no trace', async (line, words) => {
    const { run, workbench } = await bench('open p.pdb; open blob.mrc');
    await expect(run(line)).rejects.toThrow(words);
    expect([workbench.document.maps.length, workbench.document.history.nextUndo.label]).toEqual([1, 'open blob.mrc']);
  });
});

describe('maps from a model', () => {
  const WATER = 'HETATM    1  O   DOD A   1      17.900   8.000   8.000  0.50 20.00           O\n';

  it('hold the mass in daltons, cut by a box or wrapped round it', async () => {
    const script = 'open w.pdb; open blob.mrc; molmap #1 2 shape gaussian';
    const { run, grid, open } = await bench(script, { 'w.pdb': WATER });
    await run('molmap #1 2 shape gaussian onGrid #2; molmap #1 2 shape gaussian onGrid #2 wrap true');
    expect([3, 5].map((id) => total(grid(id)).toFixed(2))).toEqual(['8.00', '8.00']);
    expect(total(grid(4))).toBeCloseTo(8 * 0.637, 1);
    const [peak, oneSigma] = [0, 1].map((off) => densitySampler(grid(3))([17.9, 8 + off, 8]));
    expect(oneSigma / peak).toBeCloseTo(Math.exp(-0.5), 1.7);
    expect(open(3).weight).toBe(0);
  });

  it("scatter neutrons as deuterium does, and follow a user's table", async () => {
    const heavy = ['D1      18.860   8.000', 'D2      17.660   8.930'].map(
      (text, k) =>
        `HETATM    ${k + 2}  ${text.slice(0, 2)}  DOD A   1${text.slice(2)}   8.000  0.50 20.00           D\n`,
    );
    const files = { 'w.pdb': WATER + heavy.join(''), 'own.txt': 'o 3 10 1\r\nD 2 5\r\nH 9 9' };
    const { run, grid } = await bench('open w.pdb; molmap #1 1.5 table neutron; molmap #1 1.5 table own.txt', files);
    expect(total(grid(2)) / 8 / (0.5 * (5.803 + 2 * 6.671))).toBeCloseTo(1, 1.7);
    expect(total(grid(3)) / 8 / (0.5 * (4 + 2 * 2))).toBeCloseTo(1, 1.7);
    const [, centre] = (await run('map profile 1 atom D1 bFactor 75 table own.txt')).split('\n');
    expect(Number(centre.split('\t')[1])).toBeCloseTo(2 * ((4 * Math.PI) / 80) ** 1.5, 3);
  });

  it('show a missing residue in a difference map, and find its occupancy', async () => {
    const weak = peptide(8).replace(/^(ATOM.{13}PHE.{34}).{6}/gm, '$1  0.60');
    const made = await bench('open weak.pdb; molmap #1 2.5 bFactor 40', { 'weak.pdb': weak });
    const scaled = { ...made.grid(2), values: made.grid(2).values.map((value) => 7 * value + 3) };
    const files = { 'map.mrc': fileOf(noisy(scaled, 0.03, 1)), 'less.pdb': weak.replace(/^ATOM.{13}PHE.*\n/gm, '') };
    const { run, grid, open, at, saved, workbench } = await bench(
      'open p.pdb; open map.mrc; map resolution #2 2.5',
      files,
    );
    const reply = await run('map occupancy #2 :4@CG,CD1,CD2,CE1,CE2,CZ apply true');
    expect(Math.abs(Number(/is ([\d.]+)\.$/.exec(reply)[1]) - 0.6)).toBeLessThan(0.05);
    expect(workbench.document.state().unsaved).toBe(true);
    await run('save out.pdb');
    const { atoms } = await saved('out.pdb');
    expect(Math.abs(atoms.occupancy[atoms.name.indexOf('CZ')] - 0.6)).toBeLessThan(0.1);
    const [ring, kept] = [at(':4@CZ'), at(':7@CA')];
    await run('map scaled #2; map calculated #2; close #1; open less.pdb');
    expect(densitySampler(grid(3))(kept) / densitySampler(grid(4))(kept)).toBeCloseTo(1, 0.6);
    await run('map difference #2; map difference #2 scaling linear');
    for (const id of [5, 6]) {
      const [difference, signal] = [densitySampler(grid(id)), densitySampler(scaled)(ring) - 3];
      expect(Math.abs(difference(ring) / signal - 1)).toBeLessThan(0.2);
      expect(Math.abs(difference(kept) / signal)).toBeLessThan(0.2);
      expect(Math.abs(difference(add(kept, [0, 0, 0.5])) / signal)).toBeLessThan(0.2);
      expect([open(id).map.kind, open(id).weight]).toEqual(['difference', 0]);
    }
  });
});
