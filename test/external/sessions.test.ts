// Whatever a real file puts in the document comes back from a session.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { externalPath } from '../support/external-data';
import { differences, held, reopened } from '../support/sessions';
import { testWorkbench } from '../support/workbench';

const FOLDERS = ['formats/models', 'formats/maps', 'formats/reflections', 'chem/ccd', 'chem/forcefields'];

it.each(FOLDERS)('a session of all that is in %s is exact', async (folder) => {
  const names = readdirSync(externalPath(folder));
  const first = testWorkbench(
    Object.fromEntries(names.map((name) => [name, readFileSync(externalPath(folder, name))])),
  );
  let opened = 0;
  // The folders have lists of expected values too.
  for (const file of names) await first.workbench.execute('open', { file }).then(() => opened++, String);
  expect(opened).toBeGreaterThan(names.length / 2);
  first.files['a.pdb'] = readFileSync('test/fixtures/models/peptide.pdb');
  await first.run('open a.pdb; save all.pliant');
  const second = await reopened(first.files['all.pliant']);
  expect(differences(held(second.workbench), held(first.workbench))).toEqual([]);
});
