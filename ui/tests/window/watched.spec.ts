import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
// WebDriver's session ends with the page's process, so these go by the keyboard, the speaker and the log.

import { setTimeout } from 'node:timers/promises';
import { expect } from '../rig/fixtures';
import { NORTH, type Lab } from '../rig/lab';
import type { Program } from '../rig/program';
import type { ConsoleWindow } from './console-window';
import type { Desktop } from './desktop';
import { button, test } from './fixtures';

const MAIN = '^MCData Console$';
const FAILED = '^Not responding';
const DIALOG = '^Alarm ';
const LONGER_THAN_A_HANG_MS = 7000;

const timesBack = (log: string, label: string) =>
  log.split('\n').filter((line) => line.includes('has loaded again') && line.includes(label))
    .length;

interface Scene {
  desktop: Desktop;
  lab: Lab;
  window: ConsoleWindow;
}

async function ring({ lab, window }: Scene, unit: string): Promise<void> {
  const before = window.speaker.heard;
  await lab.steer(unit, 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(before + 10_000);
}

/** Only a page that runs, and knows of the alarm, can take F2. */
async function acknowledgeIn({ desktop, window }: Scene, title: string): Promise<void> {
  await desktop.activate(title);
  await expect
    .poll(() => desktop.press('F2').then(() => window.speaker.staysSilent()), { timeout: 60_000 })
    .toBe(true);
}

/** Returns once the page has shown that it works. */
async function start(scene: Scene): Promise<Program> {
  await scene.desktop.manageWindows();
  const program = scene.window.startAlone('--profile', scene.lab.profile('desk'));
  await expect(() => ring(scene, 'e1')).toPass({ timeout: 90_000 });
  await acknowledgeIn(scene, MAIN);
  return program;
}

async function signalPages(desktop: Desktop, program: Program, signal: string): Promise<void> {
  for (const pid of await desktop.pageProcesses(program)) process.kill(pid, signal);
}

for (const [fate, signal] of [
  ['dies', 'SIGKILL'],
  ['is stopped', 'SIGSTOP'],
] as const) {
  test(`a page that ${fate} is loaded again, and takes the next alert`, async ({
    desktop,
    lab,
    window,
  }) => {
    const scene = { desktop, lab, window };
    const program = await start(scene);
    const [old] = await desktop.pageProcesses(program);

    await signalPages(desktop, program, signal);
    await expect.poll(() => timesBack(program.log, 'main')).toBeGreaterThan(0);
    expect(await desktop.pageProcesses(program)).not.toContain(old);
    await ring(scene, 'e2');
    await acknowledgeIn(scene, MAIN);
  });
}

test('a second window whose script never ends is loaded again', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  await desktop.manageWindows();
  await window.connect('--profile', lab.profile('desk'));
  await window.trigger(button('Emergencies'));
  await window.triggerNamed('Open in a second window');
  await window.turnTo('map');
  await expect.poll(() => window.text('//main')).not.toBe('');

  await window.evaluate('setTimeout(() => { for (;;); }, 500)');
  window.forget();
  await expect.poll(() => timesBack(sandbox.log, 'map')).toBeGreaterThan(0);
  await ring({ desktop, lab, window }, 'e1');
  await acknowledgeIn({ desktop, lab, window }, '^Map ');
});

test('a page that keeps dying leaves the alarm to a dialog', async ({ desktop, lab, window }) => {
  const scene = { desktop, lab, window };
  const program = await start(scene);
  await ring(scene, 'e2');
  // Only once it is back: WebKitGTK aborts its program if a page's process dies while it is being started.
  while (!(await desktop.isShown(FAILED))) {
    const before = timesBack(program.log, 'main');
    await signalPages(desktop, program, 'SIGKILL');
    await expect
      .poll(async () => timesBack(program.log, 'main') > before || desktop.isShown(FAILED))
      .toBe(true);
  }

  await desktop.activate(DIALOG);
  await desktop.press('Right');
  await desktop.press('Return');
  await expect.poll(() => window.speaker.staysSilent()).toBe(true);

  await ring(scene, 'm1');
  await desktop.activate(DIALOG);
  await desktop.press('Return');
  await expect.poll(() => desktop.isShown(MAIN)).toBe(true);
  await expect.poll(() => window.speaker.staysSilent(), 'a stray Enter only reloads').toBe(false);
  await acknowledgeIn(scene, MAIN);
});

test('a page is not reloaded by a key, behind a file chooser, or while minimised', async ({
  desktop,
  lab,
  window,
}) => {
  const outlastsTheWatch = async () => {
    await setTimeout(LONGER_THAN_A_HANG_MS);
    return window.evaluate('return window.isTheFirstPage');
  };
  await desktop.manageWindows();
  await window.connect('--profile', lab.profile('desk'));
  await window.evaluate('window.isTheFirstPage = true');

  await desktop.activate(MAIN);
  for (const key of ['F5', 'ctrl+r', 'ctrl+p', 'ctrl+o']) await desktop.press(key);
  await desktop.activate('^Choose');
  expect(await outlastsTheWatch()).toBe(true);
  await desktop.press('Escape');

  await desktop.minimise(MAIN);
  expect(await outlastsTheWatch()).toBe(true);
});

test('a shutdown closes the desk, and leaves its history in one file', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  const program = await start({ desktop, lab, window });

  program.signal('SIGTERM');

  await program.exited;
  const names = readdirSync(sandbox.path(), { recursive: true }).map(String);
  expect(names.filter((name) => name.includes('mcdata.db')).map((name) => basename(name))).toEqual([
    'mcdata.db',
  ]);
});
