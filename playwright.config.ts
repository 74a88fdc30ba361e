// End-to-end tests drive the built page, so run `npm run build` first.
import { defineConfig } from '@playwright/test';
import { findBrowser } from './src/cli/find-browser';

const PORT = Number(process.env.PLIANT_TEST_PORT ?? 7543);
const ADDRESS = `http://127.0.0.1:${PORT}/`;

export default defineConfig({
  testDir: 'e2e',
  // Tests spend much of their time waiting, so two at once fill two cores.
  workers: 2,
  // Work in the background can overtake a test's steps. One that passes only on a second try is listed as flaky.
  retries: 1,
  forbidOnly: true,
  // Tests wait for conditions, and a software GPU on a busy machine can be slow to meet them.
  timeout: 300_000,
  expect: { timeout: 90_000 },
  reporter: 'list',
  use: {
    baseURL: ADDRESS,
    viewport: { width: 1280, height: 720 },
    actionTimeout: 90_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: findBrowser(),
      args: [
        '--enable-unsafe-webgpu',
        '--enable-unsafe-swiftshader',
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        // No test may reach a real archive, even if a mock misses its request.
        '--no-proxy-server',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    },
  },
  webServer: { command: `node dist/cli/pliant.js --port ${PORT} --no-open`, url: ADDRESS },
});
