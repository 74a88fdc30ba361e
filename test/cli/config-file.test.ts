import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readConfigFile } from '../../src/cli/steered/config-file';
import { decodeText } from '../../src/formats/text';
import { inFolder } from '../support/cli';
import { configText } from '../support/steered';

// The bytes are those that Python's codecs give.
const NAMES = [
  ['cp1252', 'cœur–é', '639c757296e9'],
  ['cp1250', 'białko', '626961b36b6f'],
  ['cp1251', 'белок', 'e1e5ebeeea'],
  ['cp932', '表示', '955c8ea6'],
  ['gbk', '蛋白质', 'b5b0b0d7d6ca'],
  ['cp949', '단백질', 'b4dcb9e9c1fa'],
  ['mac_roman', 'modèle', '6d6f648f6c65'],
];

/** With `bytes` in place of the word NAME. */
function read(top, hex, files = {}) {
  const [before, ...rest] = configText({ top }).split('NAME');
  const yaml = Buffer.concat([
    Buffer.from(before),
    ...rest.flatMap((text) => [Buffer.from(hex, 'hex'), Buffer.from(text)]),
  ]);
  const { folder } = inFolder(files);
  return readConfigFile(yaml, join(folder, 'fit.yaml'));
}

it.each(NAMES)('finds the files that a configuration in %s names', (_, name, hex) => {
  const top = { path_to_atomic_model: 'NAME.pdb', path_to_output: 'out/NAME' };
  const { config, doubts } = read(top, hex, { [`${name}.pdb`]: '' });
  expect([config.path_to_atomic_model, config.path_to_output]).toEqual([`${name}.pdb`, `out/${name}`]);
  expect(doubts).toEqual([]);
});

it('says how it has read a path where no file bears that out', () => {
  const { config, doubts } = read({ path_to_output: 'NAME' }, NAMES[0][2]);
  expect(config.path_to_output).toBe(NAMES[0][1]);
  expect(doubts).toEqual([expect.stringMatching(/fit.yaml is not in UTF-8.* cœur–é\./)]);
});

it("reads Windows' additions to Latin-1 as a browser does", () => {
  expect(decodeText(Buffer.from(NAMES[0][2], 'hex'))).toBe(NAMES[0][1]);
});
