import type { Action } from '../../src/bridge/protocol';
import { expect } from '../rig/fixtures';
import { TITLE } from '../window/console-window';
import { BAND, button, LINK, STRIP, test } from '../window/fixtures';
import { DARK_AND_LARGE, picture } from './picture';

const A_WHILE = { timeout: 120_000 };
const NORTH = 'sip:north@lab.example';
const DETAILS = '//*[@aria-label="Details"]';

test.beforeEach(async ({ desktop, window }) => {
  window.environment = DARK_AND_LARGE;
  await desktop.serveTray();
  await window.open('--lab');
  await desktop.resize(TITLE, 2160, 1290);
  await desktop.focus(TITLE);
  await expect.poll(() => window.text(LINK)).toBe('Connected');
});

test('a file on its way round a group in the built-in lab', async ({ sandbox, window }) => {
  const to = { kind: 'group', id: NORTH } as const;
  await expect.poll(() => window.text(button('Accept')), A_WHILE).not.toBe('');
  await window.trigger(button('Accept'));
  await expect.poll(() => window.text('//main//article[.//img]')).not.toBe('');

  const text = 'Site plan follows. Use the east entrance.';
  await window.command({ command: 'send-text', to, text, wanted: 'both' });
  const path = sandbox.file('site-plan.pdf', Buffer.alloc(2_400_000));
  await window.command({ command: 'send-file', to, path });
  await window.trigger('//main//article[contains(., "site-plan")]//strong');
  await expect
    .poll(() => window.text(DETAILS), A_WHILE)
    .toMatch(/\d\d of \d+ downloaded.*rejected/);
  await window.photograph(picture('dispatch'));
});

test('the order to evacuate in a played incident', async ({ desktop, window }) => {
  const order = '//main//article[contains(., " replied")]';
  await window.trigger(button('Play an incident'));
  await expect.poll(() => window.text(button('Acknowledge')), A_WHILE).not.toBe('');
  await desktop.press('F2');
  await expect.poll(() => window.text(order), A_WHILE).toMatch(/[3-9] of \d+ replied/);
  await window.trigger(`${order}//time`);
  await expect.poll(() => window.text(DETAILS), A_WHILE).toMatch(/1[6-9] of \d+ replied/);
  await window.photograph(picture('incident'));
});

test('the units in the simulated city', async ({ desktop, sandbox, window }) => {
  const path = sandbox.file('site-plan.pdf');
  await window.command({ command: 'send-file', to: { kind: 'group', id: NORTH }, path });
  await expect.poll(() => window.text('//main'), A_WHILE).toMatch(/1[4-9] of \d+ downloaded/);
  await desktop.press('ctrl+6');
  const engine = '//*[@role="row"][.//bdi="Engine 7"]';
  await expect.poll(() => window.text(engine), A_WHILE).toContain('ago');
  await window.trigger(engine);
  await expect.poll(() => window.text(DETAILS)).toContain('Lacks');
  await window.photograph(picture('units'));
});

test('the history of a few files', async ({ desktop, sandbox, window }) => {
  const files = [
    ['hydrant-map.png', 'south', 840_000],
    ['shift-roster.xlsx', 'command', 61_000],
    ['road-closures.gpx', 'north', 48_000],
    ['triage-list.csv', 'medical', 37_000],
    ['hazmat-sheet.pdf', 'command', 310_000],
    ['drone-overview.jpg', 'south', 1_900_000],
    ['evacuation-routes.pdf', 'medical', 590_000],
    ['site-plan.pdf', 'north', 2_400_000],
  ] as const;
  for (const [name, group, size] of files) {
    const to = { kind: 'group', id: `sip:${group}@lab.example` } as const;
    await window.command({
      command: 'send-file',
      to,
      path: sandbox.file(name, Buffer.alloc(size)),
    });
  }
  await desktop.press('ctrl+2');
  await expect.poll(() => window.text('//h1')).toBe('History');
  await window.trigger('//*[@role="row"]//*[@title="site-plan.pdf"]');
  await expect.poll(() => window.text(DETAILS), A_WHILE).toMatch(/site-plan.*15 of \d+ had it/s);
  await window.photograph(picture('history'));

  await window.trigger(button('Who had this?'));
  await expect.poll(() => window.text('//main')).toContain('Had it at');
  await window.focus('The moment in question, on the curve of the share that had it');
  for (const key of ['Home', 'Page_Up']) await desktop.press(key);
  await expect.poll(() => window.text('//main')).toMatch(/had it by/);
  await window.photograph(picture('inquiry'));
});

test('a file on the wire', async ({ desktop, sandbox, window }) => {
  const to = { kind: 'group', id: NORTH } as const;
  const path = sandbox.file('site-plan.pdf', Buffer.alloc(2_400_000));
  await window.command({ command: 'send-file', to, path });
  await window.trigger('//main//article[contains(., "site-plan")]//strong');
  await expect.poll(() => window.text(DETAILS), A_WHILE).toMatch(/[1-9]\d* of \d+ downloaded/);
  await window.triggerNamed('Show on the wire');
  await window.trigger('//*[@role="row"][contains(., "FD SIGNALLING")]');
  await expect.poll(() => window.text('//h2')).toBe('MESSAGE');
  await window.focus('Fields');
  await desktop.press('End');
  await expect.poll(() => window.text('//*[contains(@class, "marked")]')).not.toBe('');
  await window.photograph(picture('trace'));
});

test('a file and a text off-network', async ({ sandbox, window }) => {
  await window.command({ command: 'set-off-network', on: true });
  await expect.poll(() => window.text(BAND)).toContain('6 nearby');
  const action = {
    action: 'send-direct',
    group: NORTH,
    text: 'Mast is down. Send the site plan.',
  } as const;
  await window.command({ command: 'steer', user: 'sip:engine1@lab.example', action });
  await expect.poll(() => window.text('//main//article[contains(., "Mast is down")]')).not.toBe('');
  const path = sandbox.file('site-plan.pdf', Buffer.alloc(2_400_000));
  const only = ['engine1', 'engine2', 'engine3', 'engine4', 'ladder1', 'medic1'].map(
    (unit) => `sip:${unit}@lab.example`,
  );
  await window.command({ command: 'send-file', to: { kind: 'group', id: NORTH }, path, only });
  await window.trigger('//main//article[contains(., "site-plan")]//strong');
  await expect.poll(() => window.text(DETAILS), A_WHILE).toMatch(/5 of \d+ downloaded/);
  await window.photograph(picture('off-network'));
});

test('two alerts and a group in imminent peril', async ({ desktop, window }) => {
  const steer = (unit: string, action: Action) =>
    window.command({ command: 'steer', user: `sip:${unit}@lab.example`, action });
  // Time passes between the steps, as it would at a desk.
  const aged = (seconds: number) =>
    expect
      .poll(async () =>
        parseInt(
          await window.text(`${STRIP}//li[.//button[normalize-space()="Acknowledge"]]//time`),
        ),
      )
      .toBeGreaterThanOrEqual(seconds);
  for (const unit of ['engine1', 'engine2', 'engine3', 'ladder1']) {
    await steer(unit, { action: 'send-position', group: NORTH });
  }
  await steer('engine4', { action: 'raise-alert', group: NORTH });
  await aged(5);
  await window.trigger(button('Acknowledge'));
  const text = 'Roof is sagging';
  await steer('engine2', { action: 'send-text', group: NORTH, text, priority: 'imminent-peril' });
  await aged(3);
  await expect(async () => {
    await desktop.press('F2');
    expect(await window.text(button('Acknowledge'))).toBe('');
  }).toPass();
  await steer('medic2', { action: 'raise-alert', group: NORTH });
  await desktop.press('ctrl+3');
  await expect.poll(() => window.text('//*[@aria-label="Map"]')).toContain('Medic 2');
  await expect.poll(() => window.text('//*[@aria-label="Log entries"]')).toContain('Medic 2');
  await aged(2);
  await window.evaluate('document.activeElement.blur()');
  await window.photograph(picture('emergency'));
});
