// Runs every fenced example of the manual. docs/contributing.md says how each kind is run.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { nodeEngines } from '../../src/cli/node-host';
import { program } from '../../src/cli/program';
import { splitLine } from '../../src/workbench/commands/syntax';
import { inFolder } from '../support/cli';
import { testWorkbench } from '../support/workbench';
import { checkCommands, checkShellLine, shellWords, subcommand } from './declarations';
import { PAGES } from './pages';
import { FILE_NAME, standIn } from './stand-ins';

/** Their examples need an installed package, and its tests run them. */
const INSTALLED = ['docs/install.md', 'docs/library.md'];
const USUAL_START = 'open model.pdb; open map.mrc';
const WRITTEN = /(?:\bsave|map factors|-o|--(?:map-)?output|--table|--problems) ([\w-]+\.[\w.]+)/g;
const DOWNLOAD = /\bopen (\d\w{3}|(pdb|emdb|af|ccd):\w+|emd-\d+)(?![\w.])/i;

const isScript = ({ language }) => language === '' || language === 'text';
const linesOf = ({ text }) => text.replaceAll('\\\n', '').trimEnd().split('\n');
const outputsOf = (text) => Array.from(text.matchAll(WRITTEN), ([, name]) => name);
const pliantArguments = (line) => /^(?:npx )?pliant ([^|<>$]*)$/.exec(line)?.[1];

/** The files that `text` reads and that the example has not written itself. */
async function standInsFor(text, written) {
  const names = (text.match(FILE_NAME) ?? []).filter((name) => !written.includes(name));
  const files = {};
  for (const name of names) files[name] = await standIn(name, text);
  return files;
}

/** A page's scripts follow on from one another in one workbench, until one is `given` a fresh start. */
async function runScripts(blocks) {
  const files = {};
  const written = [];
  let bench;
  for (const block of blocks) {
    const needsModel = !bench && !/^(open|demo|help|set)\b/.test(splitLine(linesOf(block)[0])[0]);
    const given = block.given ?? (needsModel ? USUAL_START : '');
    if (!bench || given) bench = testWorkbench(files, { engines: nodeEngines(1) });
    written.push(...outputsOf(block.text));
    Object.assign(files, await standInsFor(`${given}\n${block.text}`, written));
    for (const line of [given, ...linesOf(block)]) {
      await bench.run(line).catch((cause) => {
        throw new Error(`The example at line ${block.line} fails at '${line}': ${cause.message}`, { cause });
      });
    }
    expect(Object.keys(files)).toEqual(expect.arrayContaining(written));
  }
}

/** As the built command would, but in this process, which has compiled everything already. Returns its output. */
async function pliantIn(folder, words) {
  const [home, pliant] = [process.cwd(), program(resolve('public'))];
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((printed[name] += text))),
  );
  for (const command of pliant.commands) command.exitOverride();
  const hasThreads = subcommand(words[0]).options.some(({ long }) => long === '--threads');
  process.chdir(folder);
  try {
    await pliant.parseAsync([...words, ...(hasThreads ? ['--threads', '1'] : [])], { from: 'user' });
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
  return printed.stdout;
}

/** A `--config` is the page's YAML. */
async function runShellLines(lines, { blocks }) {
  const { folder } = inFolder();
  const written = [];
  for (const line of lines) {
    const words = shellWords(pliantArguments(line));
    const config = /--config (\S+)/.exec(line)?.[1];
    const yaml = config ? blocks.find(({ language }) => language === 'yaml').text : '';
    written.push(...outputsOf(line));
    const files = { ...(await standInsFor(`${line}\n${yaml}`, written)), ...(config && { [config]: yaml }) };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
    const output = await pliantIn(folder, words);
    expect(words.includes('--json') ? Object.keys(JSON.parse(output)) : output, line).not.toHaveLength(0);
    expect(written.filter((name) => !existsSync(join(folder, name)))).toEqual([]);
  }
}

async function openWithModel(name, text, command) {
  const { run, said } = testWorkbench({ [name]: text, 'model.pdb': await standIn('model.pdb', '') });
  await run('open model.pdb');
  const warnings = said('warning');
  const reply = await run(command);
  expect(said('warning')).toEqual(warnings);
  return reply;
}

async function openRestraints(name, { text }) {
  expect(await openWithModel(name, text, `open ${name}`)).toMatch(/: [1-9]\d* restraints? on #1/);
}

/** Code is quoted from the file that its first line names. */
function expectQuoted({ text }) {
  const [, path, code] = /^\/\/ (\S+)\n([^]*)/.exec(text) ?? expect.fail('Name the file of this code in a comment.');
  const squeezed = (source) => source.replace(/\s+/g, ' ').trim();
  expect(squeezed(readFileSync(path, 'utf8'))).toContain(squeezed(code));
}

const RUNNERS = {
  csv: (block) => openRestraints('list.csv', block),
  json: (block) => openRestraints('restraints.json', block),
  'form-factors': async ({ text }) =>
    expect(await openWithModel('table.txt', text, 'map profile 3 table table.txt')).toMatch(/\d\.\d/),
  yaml: (_, { blocks }) => expect(blocks.some(({ text }) => text.includes('pliant fit --config'))).toBe(true),
  ts: expectQuoted,
  wgsl: expectQuoted,
};

/** What can still be said of a block that is not run. */
function parse(block) {
  if (isScript(block)) linesOf(block).forEach(checkCommands);
  if (block.language === 'sh') linesOf(block).forEach(checkShellLine);
  if (block.language === 'json') JSON.parse(block.text);
  if (block.language === 'yaml') parseYaml(block.text);
}

function whyNotRun(block, { path }) {
  if (INSTALLED.includes(path)) return 'the tests of the package run it';
  return isScript(block) && DOWNLOAD.test(block.text) ? 'it needs the network' : block.notRun;
}

describe.each(PAGES.filter(({ blocks }) => blocks.length > 0))('$path', (page) => {
  const scripts = page.blocks.filter((block) => isScript(block) && !whyNotRun(block, page));
  if (scripts.length > 0) it('runs its workbench commands', () => runScripts(scripts));

  for (const block of page.blocks.filter((each) => !scripts.includes(each))) {
    const [title, reason] = [`line ${block.line}, ${block.language}`, whyNotRun(block, page)];
    if (reason) {
      it(`${title}: only parsed, as ${reason}`, () => expect(() => parse(block)).not.toThrow());
    } else if (block.language === 'sh') {
      const own = linesOf(block).filter((line) => subcommand(shellWords(pliantArguments(line) ?? '')[0]));
      const others = linesOf(block).filter((line) => !own.includes(line) && shellWords(line).length > 0);
      if (own.length > 0) it(`${title}: runs`, () => runShellLines(own, page));
      for (const line of others)
        it(`${title}: only parsed: ${line}`, () => expect(() => checkShellLine(line)).not.toThrow());
    } else {
      const unknown = () => expect.fail(`Nothing runs ${block.language}. Say why not, in <!-- not run: … -->.`);
      it(`${title}: runs`, () => (RUNNERS[block.language] ?? unknown)(block, page));
    }
  }
});

it('fails a wrong example', async () => {
  const script = (text) => runScripts([{ line: 1, text }]);
  await expect(script('select /Z:999')).rejects.toThrow(/line 1 fails at 'select \/Z:999'/);
  await expect(runShellLines(['pliant info model.pdb --colour'], PAGES[0])).rejects.toThrow(/unknown option/);
  expect(() => checkShellLine('xargs pliant fit a.pdb b.mrc --quickly')).toThrow(/no option --quickly/);
  expect(() => checkCommands('open 1ubi; sim begin')).toThrow(/not a command/);
});
