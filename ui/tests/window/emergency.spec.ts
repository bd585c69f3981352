import { expect } from '../rig/fixtures';
import { NORTH } from '../rig/lab';
import { TITLE } from './console-window';
import { button, party, STRIP, test } from './fixtures';

test('with the window minimised an alert notifies and sounds, and a half-typed message stays', async ({
  desktop,
  lab,
  window,
}) => {
  await desktop.manageWindows();
  await window.connect('--profile', lab.profile('desk'));
  await desktop.activate(TITLE);
  await window.click(party('North'));
  await expect.poll(() => window.focused()).toEqual({ label: 'Message North', value: '' });
  await desktop.type('Hold at the');
  await expect.poll(() => window.focused()).toMatchObject({ value: 'Hold at the' });

  const isUrgent = await desktop.watchUrgency(TITLE);
  const restore = await desktop.minimise(TITLE);
  expect(window.speaker.heard).toBe(0);
  expect(await isUrgent()).toBe(false);
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
  await expect.poll(() => desktop.notifications()).toMatch(/EMERGENCY: Engine 1 · North/);
  expect(desktop.urgencies()).toEqual(['CRITICAL']);
  expect(await desktop.isShown(TITLE)).toBe(false);
  await expect.poll(isUrgent).toBe(true);

  await restore();
  await expect.poll(isUrgent).toBe(false);
  await expect.poll(() => window.text(STRIP)).toMatch(/Emergency Engine 1 Alert on North/);
  await desktop.type(' gate');
  await desktop.press('F2');
  await expect.poll(() => window.text(STRIP)).toContain('Acknowledged');
  expect(await window.focused()).toEqual({ label: 'Message North', value: 'Hold at the gate' });
});

test('a sound can be tested from Settings', async ({ desktop, lab, window }) => {
  await window.connect('--profile', lab.profile('desk'));
  await desktop.focus(TITLE);
  await desktop.press('ctrl+comma');
  expect(window.speaker.heard).toBe(0);
  await window.click(button('Imminent peril'));
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
});
