// Installs from a git URL, which must build Pliant for themselves. The repository is of the work tree as it is now.
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, it } from 'vitest';
import { expectToWork, install, runIn } from './support';

const scratch = mkdtempSync(join(tmpdir(), 'pliant-'));
const repository = join(scratch, 'repository');

beforeAll(async () => {
  const files = await runIn('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) =>
    runIn(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--no-verify', '-qm', 'The work tree');
});

afterAll(() => rmSync(scratch, { recursive: true }));

it.concurrent.for(['local', 'global'])('works as a %s install from a git URL', async (kind) => {
  await expectToWork(await install(scratch, `git+${pathToFileURL(repository)}`, kind));
});
