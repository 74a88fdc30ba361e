// The package as `npm pack` makes it of the build, installed in an empty folder: its command, library and types.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { expectToServe, expectToWork, install, runIn } from './support';

const scratch = mkdtempSync(join(tmpdir(), 'pliant-'));
const manual = readFileSync('docs/library.md', 'utf8');
/** Each is a script, and a pattern of what it prints, in which … stands for anything. */
const examples = [...manual.matchAll(/```js\n([^]*?)\/\/ Prints:\n([^]*?)```/g)].map(([, script, printed], k) => ({
  name: `example-${k + 1}.mjs`,
  script,
  printed: new RegExp(
    `^${printed
      .replace(/^\/\/ /gm, '')
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      .replaceAll('…', '.*')}$`,
  ),
}));
let tarball;
let installed;
const inPackage = (path) => join(installed.modules, 'pliant', path);
const node = (...args) => runIn(installed.folder, process.execPath, ...args);

/** Without building, since other tests are using the build. */
async function pack() {
  const report = await runIn('.', 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', scratch);
  return join(scratch, Object.values(JSON.parse(report))[0].filename);
}

beforeAll(async () => {
  // CI brings the one that `npm pack` has built from its fresh clone.
  tarball = process.env.PLIANT_TEST_TARBALL ?? (await pack());
  installed = await install(scratch, tarball, 'local');
  for (const { name, script } of examples) writeFileSync(join(installed.folder, name), script);
});

afterAll(() => rmSync(scratch, { recursive: true }));

it('serves the workbench and fits', () => expectToWork(installed));

it('serves it from a global install too', async () => expectToServe(await install(scratch, tarball, 'global')));

it('holds the licences of what it bundles, in workers too', () => {
  const text = (path) => readFileSync(inPackage(path), 'utf8');
  for (const name of ['react', 'three', 'comlink', 'fast-xml-parser', '@fontsource-variable/inter'])
    expect(text('dist/page/licences/libraries.txt')).toContain(
      readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim(),
    );
  for (const name of ['commander', 'molstar', 'yaml'])
    expect(text('dist/cli/licences.txt')).toContain(readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim());
  for (const [, link] of text('NOTICE.md').matchAll(/\]\((?!http)([^)]+)\)/g)) expect(text(link)).not.toBe('');
});

it('exports one function, to import and to require, and hides the rest', async () => {
  const script = `import('pliant').then(async (library) => console.log(JSON.stringify([
    Object.keys(library),
    require('pliant').createWorkbench === library.createWorkbench,
    Object.keys(library.createWorkbench()).sort().join(' '),
    await import('pliant/dist/cli/pliant.js').catch(({ code }) => code),
  ])))`;
  expect(JSON.parse(await node('-e', script))).toEqual([
    ['createWorkbench'],
    true,
    'atoms cancel close encode execute fit items open run save validate',
    'ERR_PACKAGE_PATH_NOT_EXPORTED',
  ]);
});

it('says what every example of the manual prints', () => {
  expect(examples.length).toBe(manual.split('```js').length - 1);
  expect(examples.length).toBeGreaterThan(0);
});

it.for(examples)("runs the manual's $name, and lets Node exit", async ({ name, printed }) => {
  expect(await node(name)).toMatch(printed);
});

it('has declarations that stand alone, suit the examples and catch mistakes', () => {
  const mistakes = join(installed.folder, 'mistakes.mts');
  const wrong = [
    "execute('sim stepz')",
    "execute('sim steps')",
    "execute('sim steps', { count: '5' })",
    "execute('undo', { all: true })",
    'fit({ dock: 1 })',
  ];
  const lines = wrong.map((call) => `// @ts-expect-error\ncreateWorkbench().${call};`);
  writeFileSync(mistakes, ["import { createWorkbench } from 'pliant';", ...lines].join('\n'));
  const check = (files, more) => {
    const options = { strict: true, noEmit: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2022.d.ts'], types: [] };
    const program = ts.createProgram(files, { ...options, target: ts.ScriptTarget.ES2022, ...more });
    const faults = ts.getPreEmitDiagnostics(program);
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
    return program;
  };
  const program = check([mistakes], { skipDefaultLibCheck: true });
  const scripts = examples.map(({ name }) => join(installed.folder, name));
  check(scripts, { checkJs: true, skipLibCheck: true, types: ['node'], typeRoots: [resolve('node_modules/@types')] });

  const checker = program.getTypeChecker();
  const declarations = program.getSourceFiles().find(({ fileName }) => fileName.endsWith('/library.d.ts'));
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(declarations)).map(({ name }) => name);
  expect(exported.sort().join(' ')).toBe(
    'Atom Commands Fit Item Message Point Validation Workbench WorkbenchOptions createWorkbench',
  );
});
