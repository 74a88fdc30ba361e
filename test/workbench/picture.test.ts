import { expect, it } from 'vitest';
import { peptide, testWorkbench } from '../support/workbench';

it('refuses to save the view where there is none, and writes nothing', async () => {
  const { run, files } = testWorkbench({ model: peptide(3) });
  await expect(run('open model; save view.png')).rejects.toThrow('view.png: only the page has a view to save.');
  expect(Object.keys(files)).toEqual(['model']);
});

it('tells why the page could not save its view, and takes no keywords for it', async () => {
  const listener = (event) => (event.type === 'picture' ? Promise.reject(new Error('No WebGL.')) : undefined);
  const { run, said } = testWorkbench({ model: peptide(3) }, { interactive: true, listener });
  await run('open model');
  await expect(run('save view.png model #1')).rejects.toThrow('takes only a file name');
  await expect(run('save view.png')).rejects.toThrow('No WebGL.');
  expect(said('info').join()).not.toContain('Saved');
});
