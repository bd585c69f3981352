import { expect } from '../rig/fixtures';
import { NORTH } from '../rig/lab';
import { TITLE } from './console-window';
import { button, HINDRANCES, LINK, NOTICES, STRIP, test } from './fixtures';
import { withoutBus, withoutNotifications, withoutTray } from './lacks';

const QUESTION = 'Close MCData Console';

test('with no tray or notification service the window says so, and an alert still sounds', async ({
  lab,
  sandbox,
  window,
}) => {
  window.environment = { ...withoutTray(sandbox), ...(await withoutNotifications(sandbox)) };
  await window.connect('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(NOTICES)).toContain('shows no tray icon');
  await expect.poll(() => window.text(NOTICES)).toContain('shows no notifications');

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
});

test('with no D-Bus session the window says so, and an alert still sounds', async ({
  lab,
  sandbox,
  window,
}) => {
  window.environment = { ...withoutBus(sandbox), MCDATA_KEYRING: 'on' };
  await window.openOnDefaultFolder('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(LINK)).toBe('Connected');
  await expect.poll(() => window.text(NOTICES)).toContain('There is no D-Bus session');

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
});

test('with no panel for its tray icon the window says so, until one starts', async ({
  desktop,
  lab,
  window,
}) => {
  await window.open('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(NOTICES)).toContain('AppIndicator');
  await desktop.serveTray();
  await expect.poll(() => window.text(NOTICES)).not.toContain('tray');
});

test('with no sound device a warning stands, until one is plugged in', async ({
  desktop,
  lab,
  window,
}) => {
  window.speaker.unplug();
  await window.connect('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(HINDRANCES)).toContain('alarms are silent');
  await expect.poll(() => window.text(NOTICES)).toContain('tray');
  await window.triggerNamed('Dismiss');
  await expect.poll(() => window.text(NOTICES)).not.toContain('tray');
  expect(await window.text(`count(${NOTICES}//button)`)).toBe('0');

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');
  await expect.poll(() => desktop.notifications()).toContain('EMERGENCY: Engine 1');
  expect(await window.text(HINDRANCES)).toContain('alarms are silent');

  window.speaker.plugIn();
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
  await expect.poll(() => window.text(HINDRANCES)).not.toContain('alarms are silent');

  await window.speaker.jam();
  expect(await window.speaker.staysSilent(), 'a device that hangs holds up no alarm').toBe(false);
});

test('with a damaged database an alert sounds until it is acknowledged', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  sandbox.damageDatabase();
  await window.connect('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(HINDRANCES)).toContain('Only alerts work');

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
  await expect.poll(() => desktop.notifications()).toContain('EMERGENCY: Engine 1');
  await window.click(button('Acknowledge'));
  await expect.poll(() => window.text(STRIP)).toContain('Acknowledged');
  await expect.poll(() => window.speaker.staysSilent()).toBe(true);
});

test('a second start raises the first window, and exits', async ({ desktop, lab, window }) => {
  await desktop.manageWindows();
  await window.openOnDefaultFolder('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(LINK)).toBe('Connected');
  await desktop.minimise(TITLE);

  expect(await window.startAlone().exited).toBe(0);
  await expect.poll(() => desktop.isShown(TITLE)).toBe(true);
  await expect.poll(() => window.hasFocus()).toBe(true);
  expect(await window.text(LINK)).toBe('Connected');
});

test('closing the window asks first, and alerts sound while it asks', async ({
  desktop,
  lab,
  window,
}) => {
  await desktop.manageWindows();
  await window.connect('--profile', lab.profile('desk'));
  const isRunning = await desktop.watchProgram(TITLE);
  const restore = await desktop.restorer(TITLE);

  await desktop.close(TITLE);
  await desktop.activate(QUESTION);
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
  await desktop.press('Escape');
  await expect.poll(() => desktop.isShown(QUESTION)).toBe(false);
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');

  await desktop.close(TITLE);
  await desktop.activate(QUESTION);
  await desktop.press('Return');
  await expect.poll(() => desktop.isShown('^MCData Console$')).toBe(false);
  expect(await isRunning(), 'a stray Enter only minimises').toBe(true);
  await restore();

  await desktop.close(TITLE);
  await desktop.activate(QUESTION);
  await desktop.press('Right');
  await desktop.press('Return');
  await expect.poll(isRunning).toBe(false);
  window.forget();
});
