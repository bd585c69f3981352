import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { chromiumPath } from './tests/rig/executables';

const inChromium = {
  viewport: { width: 1280, height: 720 },
  launchOptions: {
    executablePath: chromiumPath(),
    // Otherwise the warning that alarms are silent would go, and move the page, after a test's first click.
    args: ['--disable-gpu', '--disable-quic', '--autoplay-policy=no-user-gesture-required'],
  },
  screenshot: 'only-on-failure',
} as const;

/** These tests take turns with one display and session bus, but may run beside the browser's. */
const onTheDisplay = (name: string) => ({
  name,
  testDir: `tests/${name}`,
  outputDir: `test-results/${name}`,
  workers: 1,
});

export default defineConfig({
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // The other suites run beside these. More would only make each test slower.
  workers: availableParallelism(),
  // Every wait ends on an event. The limits only matter on a busy machine with debug builds.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { actionTimeout: 20_000 },
  projects: [
    {
      name: 'browser',
      testDir: 'tests/browser',
      outputDir: 'test-results/browser',
      use: inChromium,
      fullyParallel: true,
    },
    {
      ...onTheDisplay('window'),
      use: inChromium,
      timeout: 240_000,
      expect: { timeout: 30_000 },
    },
    { ...onTheDisplay('bench'), timeout: 900_000, expect: { timeout: 120_000 } },
    { ...onTheDisplay('screenshot'), use: inChromium, timeout: 300_000 },
  ],
});
