// The README and docs/, taken apart. Prettier keeps their Markdown regular enough for patterns.
import { readdirSync, readFileSync } from 'node:fs';

/** A fenced block, with any `<!-- given: COMMANDS -->` or `<!-- not run: REASON -->` on the lines before it. */
const FENCE = /((?:^ *<!--.*-->\n+)*)^( *)```(.*)\n([^]*?)^\2```$/gm;

function readPage(path: string) {
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  const blocks = Array.from(text.matchAll(FENCE), ({ 1: comments, 2: indent, 3: language, 4: body, index }) => ({
    line: text.slice(0, index + comments.length).split('\n').length,
    language,
    text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    given: /<!-- given: (.*) -->/.exec(comments)?.[1],
    notRun: /<!-- not run: (.*) -->/.exec(comments)?.[1],
  }));
  const prose = text.replace(FENCE, '');
  // Within a table, a bar is escaped even in code.
  const unescaped = prose.replace(/^\|.*/gm, (row) => row.replaceAll('\\|', '|'));
  const spans = Array.from(unescaped.matchAll(/`([^`]+)`/g), ([, span]) => span.replace(/\s+/g, ' '));
  return { path, prose, blocks, spans };
}

const inDocs = readdirSync('docs').filter((name) => name.endsWith('.md'));

export const PAGES = ['README.md', ...inDocs.map((name) => `docs/${name}`)].map(readPage);
