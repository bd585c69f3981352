import { randomBytes } from 'node:crypto';
import { expect } from '../rig/fixtures';
import { DESK } from '../rig/lab';
import { TITLE } from './console-window';
import { button, party, STRIP, test } from './fixtures';

const COMPOSER = '//*[@aria-label="Composer"]';
const TALLY = '//*[@aria-label="Details"]//*[@role="status"]';
const ENGINE_1 = 'sip:engine1@lab.example';
const NORTH = 'sip:north@lab.example';
const SENT_FILE = '//*[@aria-label="Sent files"]//*[@role="row"]';

test('a file dropped on a group gathers reports through an alert, and History has them after a restart', async ({
  desktop,
  sandbox,
  window,
}) => {
  const downloaded = async () => parseInt(await window.text(TALLY));

  await window.connect('--lab');

  await desktop.showFile(sandbox.file('site-plan.pdf', randomBytes(500_000)));
  const corner = await desktop.corner(TITLE);
  const { x, y } = await window.centre(party('South'));
  const highlighted = async () =>
    (await window.text(`${party('South')}[contains(@class, "dropping")]`)) !== '';
  await desktop.dragFileTo({ x: corner.x + x, y: corner.y + y }, highlighted);
  await expect
    .poll(() => window.text(COMPOSER))
    .toMatch(/site-plan\.pdf 500 kB.*To all \d+ members/);

  await window.click(`${button('Send')}[not(@disabled)]`);
  await expect.poll(() => window.text(TALLY)).not.toBe('');

  expect(window.speaker.heard).toBe(0);
  await window.command({
    command: 'steer',
    user: ENGINE_1,
    action: { action: 'raise-alert', group: NORTH },
  });
  await expect.poll(() => window.text(STRIP)).toMatch(/Emergency Engine 1 Alert on North/);
  await expect.poll(() => window.speaker.heard).toBeGreaterThan(10_000);
  await window.click(button('Acknowledge'));
  await expect.poll(() => window.text(STRIP)).toContain('Acknowledged');
  await expect.poll(() => window.speaker.staysSilent()).toBe(true);

  await expect.poll(downloaded).toBeGreaterThan(2);
  const before = await downloaded();

  await window.close();
  await window.open('--lab');
  await expect.poll(() => window.text(STRIP)).toContain('Acknowledged');
  await window.click(button('History'));
  await expect.poll(() => window.text(SENT_FILE)).toMatch(/site-plan\.pdf.*South/);
  await window.click(SENT_FILE);
  await expect.poll(downloaded).toBeGreaterThanOrEqual(before);
});

test('a message that arrives behind another window raises a notification, and stays unread', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  await window.connect('--profile', lab.profile('desk'));
  await window.click(party('Patrol 1'));

  await desktop.showFile(sandbox.file('other-work.txt'));
  await expect.poll(() => window.hasFocus()).toBe(false);
  await lab.asPatrol('send', '--to', DESK, 'Gate is <b>locked</b>');

  await expect.poll(() => desktop.notifications()).toMatch(/Patrol 1.*Gate is &lt;b&gt;locked/s);
  await expect.poll(() => window.text(party('Patrol 1'))).toContain('1 unread');

  await desktop.focus(TITLE);
  await expect.poll(() => window.text(party('Patrol 1'))).not.toContain('unread');
});

test('the mouse wheel scrolls the list of groups and units', async ({ desktop, window }) => {
  await window.connect('--lab');
  const { x, y } = await desktop.corner(TITLE);
  const turnAndLook = async () => {
    await desktop.turnWheel({ x: x + 100, y: y + 400 });
    return window.evaluate<number>(`return document.querySelector('nav [role=grid]').scrollTop`);
  };

  await expect.poll(turnAndLook).toBeGreaterThan(0);
});
