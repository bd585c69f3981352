import { readFileSync } from 'node:fs';
import type { Arrow, Command, Reply } from '../../src/bridge/protocol';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { DESK, NORTH, SIGN_IN } from '../rig/lab';

const to = { kind: 'user', id: 'sip:e1@mc.example' } as const;

test('a text leads to its message, whose fields and octets point at each other', async ({
  context,
  desk,
  page,
  wire,
}) => {
  const text = '<b>Hydrant</b> is dry';
  await desk.sendText(text);
  await desk.item(text).click();
  await desk.button('Show on the wire', desk.details).click();

  await expect(wire.arrows.first()).toHaveAttribute('aria-selected', 'true');
  await expect(wire.arrows.first()).toContainText(text);
  await expect(wire.message).toContainText(/127\.0\.0\.1:\d+ → 127\.0\.0\.1:\d+\s+SIP over/);
  await wire.fields.getByRole('row').filter({ hasText: 'Call-ID' }).hover();
  await expect.poll(() => wire.markedText()).toMatch(/^Call-ID: /);

  await wire.ladder.hover();
  await wire.fields.press('End');
  await expect.poll(() => wire.markedText()).toContain(text);
  await expect(wire.marked.last()).toBeInViewport();
  await audit(page, 'a field and its octets');
  await wire.octets.press('Home');
  await wire.octets.locator('.hex [data-offset="1"]').click();
  await expect(wire.fields.getByRole('row', { selected: true })).toContainText('MESSAGE');

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await wire.press('Copy as hex');
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^4d455353414745/);

  await wire.ladder.press('ArrowDown');
  await expect(wire.message.getByRole('heading')).toHaveText(/^20\d/);
  await desk.button(/^About:/).click();
  await wire.ladder.press('Home');
  await expect(wire.arrows.first()).toContainText('REGISTER');
});

test('the ladder follows, pauses, narrows, exports and clears', async ({
  desk,
  page,
  sandbox,
  wire,
}) => {
  await desk.goTo('Trace');
  await expect(wire.state).toContainText('Keeps the latest 10,000 messages or 16 MiB');
  await desk.command({ command: 'send-file', to, path: sandbox.file('plan.pdf'), via: 'http' });
  await desk.command({ command: 'send-file', to, path: sandbox.file('map.png'), via: 'media' });
  await expect(wire.lifelines).toHaveText(['Console', /^SIP /, /^MSRP /, /^HTTP /]);
  await desk.command({ command: 'send-text', to, text: 'Before the pause' });
  await expect(wire.arrow('Before the pause')).toBeInViewport();
  await audit(page, 'the live ladder');

  await wire.press('Pause');
  await desk.command({ command: 'send-text', to, text: 'During the pause' });
  await expect
    .poll(
      async () =>
        (await desk.ask('trace', { command: 'trace', filter: { search: 'during' } })).arrows,
    )
    .toHaveLength(1);
  await wire.search.fill('the pause');
  await expect(wire.arrows).toHaveText([/Before/]);
  await wire.press('Resume');
  await expect(wire.arrows).toHaveText([/Before/, /During/]);
  await wire.search.fill('pause -before');
  await expect(wire.arrows).toHaveText([/During/]);

  await wire.press('Export');
  await wire.press('Text');
  const exported = readFileSync(await wire.saved('.txt'), 'utf8');
  expect(exported).toContain('During the pause');
  expect(exported).not.toContain('Before the pause');

  await wire.press('HTTP');
  await expect(page.getByText('No message matches')).toBeVisible();
  await audit(page, 'nothing matches');
  await wire.search.clear();
  await expect(wire.lifelines).toHaveText(['Console', /^HTTP /]);

  await wire.press('Clear');
  await wire.press('Clear the filters');
  await desk.goTo('History');
  await desk.button('Show on the wire').click();
  await expect(page.getByText('That is not in the trace')).toBeVisible();
  await audit(page, 'an item that is older than the trace');
});

test('new messages do not move a ladder that was scrolled up', async ({ desk, wire }) => {
  for (let count = 0; count < 20; count += 1) {
    await desk.command({ command: 'send-text', to, text: `Number ${count}` });
  }
  await desk.goTo('Trace');
  await expect(wire.arrow('Number 19')).toBeInViewport();
  // Within one frame, so that the list has not yet said where it has scrolled to.
  await wire.ladder.evaluate(async (ladder) => {
    for (const key of ['Home', 'Escape']) {
      ladder.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
      await Promise.resolve();
      ladder.dispatchEvent(new Event('scroll'));
    }
  });
  await expect(wire.arrow('REGISTER')).toBeInViewport();
  const rows = Number(await wire.ladder.getAttribute('aria-rowcount'));

  await desk.command({ command: 'send-text', to, text: 'The newest' });
  await expect
    .poll(async () => Number(await wire.ladder.getAttribute('aria-rowcount')))
    .toBeGreaterThan(rows);
  await expect(wire.arrow('REGISTER')).toBeInViewport();
  await wire.press('Latest');
  await expect(wire.arrow('The newest')).toBeInViewport();
});

test('a full trace drops its oldest without moving those in view', async ({ desk, page, wire }) => {
  const {
    arrows: [sample],
  } = await desk.ask('trace', { command: 'trace', filter: {} });
  let dropped = 0;
  // Ten thousand real messages would take a minute.
  await page.route('**/api/command', (route) => {
    const asked = route.request().postDataJSON() as Command;
    if (asked.command !== 'trace' || !sample) return route.fallback();
    const arrows = Array.from({ length: 10_000 }, (_, at): Arrow => ({
      ...sample,
      number: dropped + at + 1,
      summary: `Filler ${dropped + at + 1}.`,
    })).filter(({ number }) => number > (asked.after ?? 0));
    const json: Reply = {
      reply: 'trace',
      value: { arrows, oldest: dropped + 1, kept: 10_000, dropped },
    };
    return route.fulfill({ json });
  });
  await desk.goTo('Trace');
  await expect(wire.arrow('Filler 10000.')).toBeInViewport();
  dropped = 100;
  await expect(wire.arrow('Filler 10100.')).toBeInViewport();
  expect(await wire.arrows.count()).toBeLessThan(100);

  await wire.ladder.hover();
  await page.mouse.wheel(0, -1300);
  await expect(wire.arrow('Filler 10040.')).toBeInViewport();
  dropped = 300;
  await expect(wire.state).toContainText('300 dropped');
  await expect(wire.ladder).toHaveAttribute('aria-rowcount', '10000');
  await expect(wire.arrow('Filler 10040.')).toBeInViewport();
});

test('an alarm leads to its alert, and a refusal is marked', async ({ desk, page, wire }) => {
  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await desk.goTo('Emergencies');
  await desk.button('Show on the wire', desk.card('Engine 1').first()).click();
  await expect(desk.button('About: Alerts on North')).toBeVisible();
  await expect(wire.message).toContainText(/alert/i);

  await desk.button(/^About:/).click();
  await wire.press('Close the message');
  const fault = {
    fault: 'refuse',
    status: 403,
    warning: 200,
    method: null,
    user: DESK,
    times: 1,
  } as const;
  await desk.command({ command: 'faults', order: { order: 'set', fault } });
  await desk.command({ command: 'send-text', to, text: 'Refused' });
  await wire.search.fill('forbidden');
  await expect(wire.arrow('403').getByRole('img', { name: 'Trouble' })).toBeVisible();
  await wire.arrow('403').click();
  await expect(wire.fields).toContainText('Warning');
  await audit(page, 'a refusal');
});

test.describe('with no desk open', () => {
  test.use({ labRules: SIGN_IN });

  test('a failed connection check leads to its trace, and back', async ({
    app,
    assistant,
    lab,
    page,
    wire,
  }) => {
    await lab.stop();
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join(lab.address);
    await expect(assistant.verdict).toHaveText(/step failed/);
    await audit(page, 'a failed check');
    await assistant.press('Show the trace');
    await wire.arrow('No answer').click();
    await expect(wire.message).toContainText(/No message came.*refused/s);
    await audit(page, 'the trace of a failed check');
    await wire.press('Back');
    await expect(assistant.verdict).toHaveText(/step failed/);
  });
});
