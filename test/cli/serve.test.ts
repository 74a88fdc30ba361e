import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { inFolder, PLIANT } from '../support/cli';

it('serves the isolated page and the files that it was given, and nothing else', async () => {
  const { folder } = inFolder({ 'my model.pdb': 'given', 'other.pdb': 'not given' });
  const server = spawn(process.execPath, [PLIANT, 'my model.pdb', '--port', '0'], { cwd: folder });
  onTestFinished(() => void server.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(String(await once(server.stdout, 'data')));
  const ask = async (path, headers = {}) => {
    const [reply] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
    return { status: reply.statusCode, headers: reply.headers, body: await text(reply) };
  };

  expect(await ask('/')).toMatchObject({
    status: 200,
    headers: { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' },
  });
  const { files } = JSON.parse((await ask('/launch.json')).body);
  expect(files.map(({ name }) => name)).toEqual(['my model.pdb']);
  expect((await ask(`/${files[0].url}`)).body).toBe('given');
  for (const path of [
    '/other.pdb',
    '/files/1',
    '/../cli/pliant.js',
    '/%2e%2e/cli/pliant.js',
    '/..%2fcli/pliant.js',
    '/assets/',
    '/%',
    '/%00',
  ]) {
    expect((await ask(path)).status, path).toBe(404);
  }
  for (const host of ['elsewhere.example', 'localhost.elsewhere.example', '127.0.0.1@elsewhere.example'])
    expect((await ask(`/${files[0].url}`, { host })).status, host).toBe(403);
});
