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
  if (!succeeds(`npm ci --include=dev --include=optional --ignore-scripts --no-fund --loglevel=error ${here}`))
    fail('The npm packages could not be installed.');
}

async function installBrowser() {
  const { runnerImport } = await import('vite');
  const { findBrowser } = (await runnerImport('./src/cli/find-browser.ts')).module;
  // On Linux a browser can be there without the libraries that it needs.
  const works = () =>
    findBrowser() !== undefined &&
    (process.platform !== 'linux' || spawnSync(findBrowser(), ['--version'], { timeout: 60_000 }).status === 0);
  if (works()) return;
  const { PLIANT_BROWSER } = process.env;
  if (PLIANT_BROWSER) fail(`PLIANT_BROWSER names ${PLIANT_BROWSER}, which does not exist or does not start.`);
  console.error('No working Chrome or Chromium was found. Installing one for the tests.');
  const isDownloaded = succeeds('npx playwright install --no-shell chromium');
  if (works()) return;
  if (isDownloaded && succeeds('npx playwright install-deps chromium') && works()) return;
  if (spawnSync('apt-get', ['--version']).status === 0) {
    console.error("Trying the system's own package of Chromium, which needs root.");
    const apt = `${process.getuid() === 0 ? 'env' : 'sudo'} DEBIAN_FRONTEND=noninteractive apt-get`;
    // One source that cannot be reached fails the update, and need not be the one with Chromium.
    succeeds(`${apt} update`);
    if (succeeds(`${apt} install -y --no-install-recommends chromium`) && works()) return;
  }
  fail('No browser could be installed. Install Chrome or Chromium, or set PLIANT_BROWSER to its path.');
}

installPackages();
if (process.argv.includes('--browser')) await installBrowser();
