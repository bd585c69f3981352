import { defineConfig } from '@playwright/test';
import { chromiumPath } from './tests/rig/executables';

const inChromium = {
  viewport: { width: 1280, height: 720 },
  launchOptions: { executablePath: chromiumPath(), args: ['--disable-gpu', '--disable-quic'] },
  screenshot: 'only-on-failure',
} as const;

export default defineConfig({
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Every wait ends on an event. The limits only matter on a busy machine with debug builds.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { actionTimeout: 20_000 },
  projects: [
    { name: 'browser', testDir: 'tests/browser', use: inChromium },
    {
      name: 'window',
      testDir: 'tests/window',
      use: inChromium,
      timeout: 240_000,
      expect: { timeout: 30_000 },
    },
    { name: 'bench', testDir: 'tests/bench', timeout: 900_000, expect: { timeout: 120_000 } },
    { name: 'screenshot', testDir: 'tests/screenshot', use: inChromium, timeout: 300_000 },
  ],
});
