// What live validation costs a simulation in the page, and how the ribosome's validation can be watched and cancelled.
import { inPage, open, RIBOSOME, startServer, type } from './page.js';
import { figure, report } from './tools.js';

const ROUNDS = Number(process.env.PLIANT_ROUNDS ?? 16);
const SECONDS = 3;

/* global MutationObserver */

const figures = (page, text) =>
  page.getByRole('status', { name: 'State of the figures' }).filter({ hasText: text }).waitFor({ timeout: 600_000 });

/** Runs a command, and returns the steps so far and when they were counted. It asks little of the page, as that costs. */
async function stepsAfter(page, message, command) {
  await message.evaluate((element) => {
    globalThis.counted = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        const steps = /([\d,]+) steps? .*? ps\)/.exec(element.textContent);
        if (!steps) return;
        observer.disconnect();
        resolve({ steps: Number(steps[1].replaceAll(',', '')), time: performance.now() / 1000 });
      });
      observer.observe(element, { subtree: true, childList: true, characterData: true });
    });
  });
  await page.keyboard.insertText(`${command}sim status`);
  await page.keyboard.press('Enter');
  return page.evaluate(() => globalThis.counted);
}

/** On and off take short turns in one simulation, in either order, so that a slow spell of the machine falls on both. */
async function slowing(page, name, atoms) {
  await type(page, `view ${atoms}; sim start ${atoms}`);
  await page.getByRole('group', { name: 'Status' }).filter({ hasText: 'Running' }).waitFor();
  const message = await page.getByLabel('Last message').elementHandle();
  const rate = async (live) => {
    const before = await stepsAfter(page, message, `validate live ${live}; `);
    await new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS));
    const after = await stepsAfter(page, message, '');
    return (after.steps - before.steps) / (after.time - before.time);
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const rates = {};
    for (const live of round % 2 ? [true, false] : [false, true]) rates[live ? 'on' : 'off'] = await rate(live);
    rounds.push(rates);
  }
  const mean = (of) => rounds.reduce((sum, round) => sum + of(round), 0) / ROUNDS;
  const [on, off] = [mean((round) => round.on), mean((round) => round.off)];
  const error = Math.sqrt(mean((round) => (round.off - round.on - (off - on)) ** 2) / (ROUNDS - 1)) / off;
  report(
    `${name}: steps lost to live validation`,
    `${figure(100 * (1 - on / off))}%`,
    `± ${figure(100 * error)}; on ${figure(on)}, off ${figure(off)} steps/s`,
  );
  await type(page, 'sim stop start');
}

async function ribosome(page) {
  const progress = page.getByRole('progressbar', { name: 'Validation' });
  await open(page, RIBOSOME);
  await page.getByRole('tab', { name: 'Validate' }).click();
  await progress.and(page.locator('[aria-valuenow]')).waitFor();
  let start = performance.now();
  await page.getByRole('button', { name: 'Cancel validation' }).click();
  await figures(page, 'Cancelled');
  report('ribosome: Cancel to stopped', `${figure((performance.now() - start) / 1000)} s`);
  start = performance.now();
  await page.getByRole('button', { name: 'Update' }).click();
  await figures(page, 'Up to date');
  report('ribosome: validate its geometry', `${figure((performance.now() - start) / 1000)} s`);
  await slowing(page, 'ribosome', '/LB0:100-109');
}

export async function validation() {
  const { server, address } = await startServer();
  try {
    for (const demo of ['cryo-em', 'crystal']) {
      await inPage(`${address}?demo=${demo}`, async (page) => {
        await page.getByRole('tab', { name: 'Validate' }).click();
        await figures(page, 'Up to date');
        await slowing(page, `${demo} demo`, '/A:55-64');
      });
    }
    await inPage(address, ribosome);
  } finally {
    server.kill();
  }
}
