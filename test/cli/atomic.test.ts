import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inFolder, PLIANT } from '../support/cli';
import { peptide } from '../support/workbench';

it.skipIf(process.platform === 'win32').each([
  ['convert', 'in.pdb', 'out.pdb'],
  ['run', '-c', 'open in.pdb; save out.pdb'],
])('%s leaves the old file, and no other, when writing fails part-way', (...args) => {
  const { folder } = inFolder({ 'in.pdb': peptide(8), 'out.pdb': 'old' });
  const limited = ['-c', 'ulimit -f 2; exec "$@"', 'sh', process.execPath, PLIANT, ...args];
  const { status, stderr } = spawnSync('sh', limited, { cwd: folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('out.pdb: it cannot be written')]);
  expect(readdirSync(folder).sort()).toEqual(['in.pdb', 'out.pdb']);
  expect(readFileSync(join(folder, 'out.pdb'), 'utf8')).toBe('old');
});
