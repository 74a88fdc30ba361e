// Whatever the manual's prose points at exists: pages, headings, commands, options, files and names in the code.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkCommandSpan, checkFlag, checkShellLine, subcommand } from './declarations';
import { PAGES } from './pages';

const FOLDERS = ['src', 'workers', 'shaders', 'scripts', 'bench', 'test', 'e2e', 'docs', 'public', '.ci'];
const PATHS = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path.replaceAll('\\', '/')}`),
).concat(readdirSync('.'));
const CODE = PATHS.filter((path) => /\.(tsx?|js|py|wgsl)$/.test(path) && !path.startsWith('test/manual'));
const WORDS = new Set(CODE.flatMap((path) => readFileSync(path, 'utf8').match(/\w+/g)));

/** As GitHub makes them. */
const anchorsOf = ({ prose }) =>
  Array.from(prose.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = ({ path, prose }) =>
  Array.from(prose.replace(/`[^`]+`/g, '').matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
    file: file ? posix.join(posix.dirname(path), file) : path,
    anchor,
  }));

function checkSpan(span: string): void {
  const hasOptions = / --[a-z]/.test(span);
  checkShellLine(hasOptions && subcommand(span.split(' ')[0]) ? `pliant ${span}` : span);
  if (!hasOptions) checkCommandSpan(span);
  if (/^--[a-z]/.test(span)) checkFlag(/^[\w-]+/.exec(span)[0]);
  const isPath = FOLDERS.some((folder) => span.startsWith(`${folder}/`)) || /^[\w/.-]+\.(tsx?|wgsl)$/.test(span);
  const ending = `/${span.replace(/\/$/, '')}`;
  if (isPath && !span.includes('baby-gru') && ![...FOLDERS, ...PATHS].some((path) => `/${path}`.endsWith(ending)))
    throw new Error('There is no such file.');
  const name = /^(?:\w+\.)?([a-z]+[A-Z]\w*|[A-Z]+_[A-Z_]+)(?:\(.*\))?$/.exec(span)?.[1];
  if (name && !name.startsWith('rln') && !WORDS.has(name)) throw new Error('The code has no such name.');
}

function faultsOf(spans, check): string[] {
  return spans.flatMap((span) => {
    try {
      check(span);
      return [];
    } catch (error) {
      return `${span}: ${error.message}`;
    }
  });
}

describe.each(PAGES)('$path', (page) => {
  it('links to pages and headings that exist', () => {
    const isSound = ({ file, anchor }) =>
      existsSync(file) && (!anchor || anchorsOf(PAGES.find(({ path }) => path === file)).includes(anchor));
    expect(linksOf(page).filter((link) => !isSound(link))).toEqual([]);
  });

  it('names commands, options, files and identifiers that exist', () => {
    expect(faultsOf(page.spans, checkSpan)).toEqual([]);
  });
});

it('every page is linked to from another', () => {
  const linked = PAGES.flatMap((page) => linksOf(page).flatMap(({ file }) => (file === page.path ? [] : file)));
  expect(PAGES.slice(1).flatMap(({ path }) => (linked.includes(path) ? [] : path))).toEqual([]);
});

it('finds a wrong reference', () => {
  const wrong = ['dock nearby', 'dock [ATOMS] [best N]', 'pliant fit --hand', '--quickly', 'src/no.ts', 'noSuchName'];
  expect(faultsOf(wrong, checkSpan)).toHaveLength(wrong.length);
});
