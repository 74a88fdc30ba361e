// The page as tests drive it. Every test fails on any error or warning in the console.
import { readFile } from 'node:fs/promises';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import type { Probe } from '../src/ui/probe';

declare global {
  const pliant: Probe;
}

export const demoFile = (name: string) => `public/demos/${name}`;

export const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(...a.map((value, k) => value - b[k]));

/** Positions by atom label, read from the format's fixed columns and not by Pliant's own reader. */
export function atomsOfPdb(text: string): Map<string, number[]> {
  const records = text.split('\n').filter((line) => /^(ATOM {2}|HETATM)/.test(line));
  return new Map(
    records.map((line) => {
      const field = (from: number, to: number) => line.slice(from, to).trim();
      const alternative = field(16, 17) && ` (${field(16, 17)})`;
      const label = `${field(21, 22)} ${field(22, 27)} ${field(17, 20)} ${field(12, 16)}${alternative}`;
      return [label, [30, 38, 46].map((from) => Number(field(from, from + 8)))];
    }),
  );
}

export class WorkbenchPage {
  readonly status: Locator;
  readonly lastMessage: Locator;
  readonly commandLine: Locator;
  readonly items: Locator;
  /** Console lines that this test brings about on purpose. */
  expectedInConsole?: RegExp;

  constructor(readonly page: Page) {
    this.status = page.getByRole('group', { name: 'Status' });
    this.lastMessage = page.getByLabel('Last message');
    this.commandLine = page.getByRole('textbox', { name: 'Command' });
    this.items = page.getByRole('complementary', { name: 'Models and maps' }).getByRole('heading', { level: 3 });
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async openDemo() {
    await this.page.goto('/?demo=crystal');
    await expect(this.items).toHaveCount(3);
    await this.settled();
  }

  async pick(...files: Parameters<Locator['setInputFiles']>[0][]) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Open').click();
    await (await chooser).setFiles(files.flat() as string[]);
  }

  async type(command: string) {
    await this.commandLine.fill(command);
    await this.commandLine.press('Enter');
    await this.commandLine.blur();
  }

  async settled() {
    await this.page.waitForFunction(() => pliant.settled());
  }

  async atom(label: string) {
    const atom = await this.page.evaluate((wanted) => pliant.atom(wanted), label);
    if (!atom) throw new Error(`There is no atom ${label}.`);
    return atom;
  }

  positions() {
    return this.page.evaluate(() => pliant.positions());
  }

  selected() {
    return this.page.evaluate(() => pliant.selected());
  }

  async selectedResidues() {
    return [...new Set((await this.selected()).map((label) => Number(label.split(' ')[1])))];
  }

  /** Selects the demo's stray methionine, and waits for a clear view of it. */
  async visitMethionine() {
    await this.button(/^Met 62/).click();
    await expect(this.status).toContainText('A 62 MET');
    await this.page.waitForFunction(() => pliant.settled() && pliant.atom('A 62 MET SD')?.exposed);
  }

  /** Simulates the methionine with little around it, which even a software GPU can keep up with. */
  async simulateMethionine() {
    await this.type('set paddingResidues 1; set mobileShell 0; set fixedShell 4; set smoothing 0.5');
    await this.visitMethionine();
    await this.button('Simulate').click();
    await expect(this.status).toContainText('Running');
  }

  /** Drags an atom by so many pixels until it has come more than half the way. Returns what lets go. */
  async drag(label: string, [right, down]: readonly number[], button: 'left' | 'right' = 'right') {
    const { mouse } = this.page;
    let start, target;
    // An atom that is on the move can slip from under the pointer.
    await expect(async () => {
      if (start) await mouse.up({ button });
      start = await this.atom(label);
      target = [start.x + right, start.y + down];
      await mouse.move(start.x, start.y);
      await mouse.down({ button });
      await mouse.move(target[0], target[1], { steps: 4 });
      await this.page.waitForFunction(() => pliant.tugging(), undefined, { timeout: 10_000 });
    }).toPass({ timeout: 90_000 });
    const remaining = async () => this.atom(label).then(({ x, y }) => apart([x, y], target));
    await expect.poll(remaining, { intervals: [100] }).toBeLessThan(0.5 * Math.hypot(right, down));
    expect(apart((await this.atom(label)).position, start.position)).toBeGreaterThan(0.8);
    return () => mouse.up({ button });
  }

  async tug(...how: Parameters<WorkbenchPage['drag']>) {
    const release = await this.drag(...how);
    await release();
  }

  async pause() {
    await this.button('Pause').click();
    await expect(this.status).toContainText('Paused');
  }

  async save(format: 'PDB' | 'mmCIF', { addedAtoms = false } = {}) {
    await this.button('Save').click();
    await this.page.getByRole('radio', { name: format }).click();
    await this.page.getByRole('switch', { name: /added/ }).setChecked(addedAtoms);
    const downloading = this.page.waitForEvent('download');
    await this.button('Download').click();
    const download = await downloading;
    return {
      name: download.suggestedFilename(),
      buffer: await readFile(await download.path()),
      mimeType: 'text/plain',
    };
  }
}

export const test = base.extend<{ app: WorkbenchPage }>({
  app: async ({ page }, use) => {
    const app = new WorkbenchPage(page);
    const complaints: string[] = [];
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    await use(app);
    expect(complaints.filter((text) => !app.expectedInConsole?.test(text))).toEqual([]);
  },
});
