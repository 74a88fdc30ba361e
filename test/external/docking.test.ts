// Docking in experimental maps.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encodeModel } from '../../src/formats/write-file';
import { movedPoints } from '../../src/math/affine';
import { inFolder } from '../support/cli';
import { FAR } from '../support/docking';
import { externalPath } from '../support/external-data';
import { rmsdInPlace, structureIn } from '../support/rmsd';

/** By gemmi: the share of Cα in the densest voxels, which are as many as would hold the model at 8 Å³ an atom. */
const INSIDE = `
import sys, gemmi, numpy
model, grid = gemmi.read_structure(sys.argv[1]), gemmi.read_ccp4_map(sys.argv[2], setup=True).grid
atoms = [atom for chain in model[0] for residue in chain for atom in residue if not atom.is_hydrogen()]
level = numpy.sort(grid.array, axis=None)[-round(8 * len(atoms) * grid.point_count / grid.unit_cell.volume)]
print(numpy.mean([grid.interpolate_value(atom.pos) > level for atom in atoms if atom.name == "CA"]))`;

it("places both domains of AlphaFold's VP6 in their density", () => {
  const [model, map] = ['3j9sA_af2.pdb', '3j9sA.mrc'].map((name) => externalPath('cryoem/emd6272_vp6', name));
  const { folder, json } = inFolder();
  const { verdict, plddt, domains } = json('dock', model, map, '-o', 'docked.pdb', '--bend');
  expect([verdict, plddt, domains.length]).toEqual(['clear', true, 2]);
  const inside = Number(execFileSync('/usr/bin/python3', ['-c', INSIDE, join(folder, 'docked.pdb'), map]));
  // Either domain alone is about half of the model, and some predicted loops are wrong.
  expect(inside).toBeGreaterThan(0.8);
});

it('brings a deposited model back from far away, and prefers the true hand', async () => {
  const [model, map] = ['3J6B_9.pdb', '2566_3J6B_9.mrc'].map((name) => externalPath('cryoem/emd2566_3j6b_9', name));
  const answer = await structureIn(model);
  const lost = encodeModel({ ...answer, positions: movedPoints(answer.positions, FAR) }, 'lost.pdb');
  const { folder, json } = inFolder({ 'lost.pdb': lost });
  expect(json('dock', 'lost.pdb', map, '-o', 'docked.pdb', '--hand').hand.verdict).toBe('right');
  expect(rmsdInPlace(await structureIn(join(folder, 'docked.pdb')), answer).alpha).toBeLessThan(0.3);
});
