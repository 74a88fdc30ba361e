// Installs what a fresh clone lacks: the npm packages and, with --browser, a browser for the tests.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

/** Standard output stays clean, since `npm pack` prints its result there. */
const succeeds = (command) => spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] }).status === 0;

function fail(message) {
  console.error(message);
  process.exit(1);
}

function installPackages() {
  const installed = 'node_modules/.package-lock.json';
  // npm writes both lock files in one go, in either order.
  const isCurrent =
    existsSync(installed) && statSync(installed).mtimeMs + 5000 >= statSync('package-lock.json').mtimeMs;
  if (isCurrent && existsSync('node_modules/vite')) return;
  // An npm command that runs this script hands down its own options, such as -g, --prefix and --dry-run.
  const here = '--global=false --location=project --prefix=. --dry-run=false';
  if (!succeeds(`npm ci --include=dev --include=optional --ignore-scripts ${here}`))
    fail('The npm packages could not be installed.');
}

async function installBrowser() {
  const { runnerImport } = await import('vite');
  const { findBrowser } = (await runnerImport('./src/cli/find-browser.ts')).module;
  if (findBrowser()) return;
  if (process.env.PLIANT_BROWSER) fail(`PLIANT_BROWSER names ${process.env.PLIANT_BROWSER}, which does not exist.`);
  const starts = () => findBrowser() && spawnSync(findBrowser(), ['--version'], { timeout: 30_000 }).status === 0;
  console.error('No Chrome or Chromium was found. Installing one for the tests.');
  if (succeeds('npx playwright install --no-shell chromium') && (process.platform !== 'linux' || starts())) return;
  const apt = `${process.getuid?.() === 0 ? 'env' : 'sudo'} DEBIAN_FRONTEND=noninteractive apt-get`;
  if (succeeds(`${apt} update`) && succeeds(`${apt} install -y --no-install-recommends chromium`) && starts()) return;
  fail('No browser could be installed. Install Chrome or Chromium, or set PLIANT_BROWSER to its path.');
}

installPackages();
if (process.argv.includes('--browser')) await installBrowser();
