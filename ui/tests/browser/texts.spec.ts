import { readFileSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { DESK, SOUTH } from '../rig/lab';

test('a text reaches a unit, and its read report comes back', async ({ desk, lab }) => {
  const patrol = lab.patrol('listen', '--read');
  await patrol.event({ event: 'ready' });

  await desk.open('Patrol 1');
  await desk.sendText('Report your position');

  await patrol.event({ event: 'message', text: 'Report your position' });
  await expect(desk.item('Report your position')).toContainText('Read');
  await expect(desk.details).toContainText('1 of 1 read');
});

test('a text stays unread until it has been shown', async ({ desk, lab }) => {
  const patrol = lab.patrol(
    'send',
    '--group',
    SOUTH,
    'Gate is locked',
    '--report',
    'read',
    '--wait',
    '60',
  );
  await expect(desk.party('South')).toContainText('1 unread');
  expect(patrol.lines.filter((line) => line.includes(DESK) && line.includes('"read"'))).toEqual([]);

  await desk.open('South');
  await patrol.event({ event: 'report', from: DESK, status: 'read' });
  await expect(desk.party('South')).not.toContainText('unread');
});

test('a reply quotes what it answers, and joins that conversation', async ({ desk, lab, page }) => {
  await lab.asPatrol('send', '--group', SOUTH, 'Gate is locked');
  await lab.asPatrol('send', '--group', SOUTH, 'Road is flooded');
  await desk.open('South');

  await desk.button('Reply', desk.item('Gate is locked')).click();
  await expect(desk.composer).toContainText('Replying to Patrol 1');
  await desk.sendText('The key is on its way');
  await expect(desk.item('The key is on its way')).toContainText('Patrol 1 Gate is locked');

  await desk.button(/^Showing/).click();
  await page.getByRole('dialog').getByText('Gate is locked').click();
  await expect(desk.timeline.getByRole('article')).toHaveText([/Gate is locked/, /The key is/]);
});

test('a text continues the latest conversation unless a new one is started', async ({
  desk,
  page,
}) => {
  await desk.sendText('Warehouse fire');
  await expect(desk.composer).toContainText('Continues “Warehouse fire”');
  await desk.sendText('Second alarm');

  await desk.button('Start a conversation').click();
  await desk.sendText('Shift change');
  await expect(desk.timeline.getByRole('article')).toHaveText([/Shift change/]);

  await desk.button(/^Showing/).click();
  await expect(page.getByRole('dialog').getByRole('row')).toHaveText([
    /All conversations/,
    /Shift change/,
    /Warehouse fire/,
  ]);
});

test('a refused text says why, and can be put back in the composer', async ({ desk }) => {
  await desk.open('Standby');
  await desk.sendText('Anyone there?');

  const refused = desk.item('Anyone there?');
  await expect(refused).toContainText('Not sent');
  await expect(refused).toContainText(/nobody else is affiliated/i);
  await expect(desk.button('Try again', refused)).toBeVisible();

  await desk.button('Edit', refused).click();
  await expect(desk.messageBox).toHaveValue('Anyone there?');
});

test('a text over the limit is stopped before it is sent', async ({ desk }) => {
  await desk.messageBox.fill('é'.repeat(32_768));
  await expect(desk.composer.getByRole('alert')).toContainText('2 bytes over the limit of 65,534');
  await expect(desk.button('Send')).toBeDisabled();
});

test('hostile text and file names are shown as text', async ({ desk, lab, sandbox }) => {
  const markup = '<img src=x onerror=alert(1)><script>alert(1)</script>';
  await lab.asPatrol('send', '--to', DESK, `${markup} \u001b[31m 火事 🔥`);
  await lab.asPatrol('send', '--to', DESK, 'حريق في المستودع');
  await lab.asPatrol('send-file', '--to', DESK, sandbox.file('photo\u202egpj.exe'));
  await desk.open('Patrol 1');

  await expect(desk.item(markup)).toContainText('\ufffd[31m 火事 🔥');
  await expect(desk.timeline.locator('img, script')).toHaveCount(0);
  await expect(desk.timeline.getByText('حريق في المستودع')).toHaveCSS('direction', 'rtl');
  await expect(desk.item('gpj.exe')).not.toContainText('\u202e');
});

test('older messages load on the way up, and a new one does not move the view', async ({
  desk,
  lab,
  page,
}) => {
  for (let number = 1; number <= 130; number++) {
    await desk.command({
      command: 'send-text',
      to: { kind: 'group', id: SOUTH },
      text: `Order ${number}.`,
    });
  }
  await desk.open('South');
  await expect(desk.item('Order 130.')).toBeInViewport();
  await expect(desk.button('Outbox')).toBeVisible();
  expect(await desk.timeline.getByRole('article').count()).toBeLessThan(40);

  await desk.timeline.hover();
  await expect(async () => {
    await page.mouse.wheel(0, -3000);
    await expect(desk.timeline.getByText('Today')).toBeInViewport({ timeout: 300 });
  }).toPass();
  await expect(desk.item('Order 1.')).toBeInViewport();

  await lab.asPatrol('send', '--group', SOUTH, 'Gate is locked');
  await expect(desk.button('1 unread below')).toBeVisible();
  await expect(desk.item('Order 1.')).toBeInViewport();

  await desk.button('1 unread below').click();
  await expect(desk.item('Gate is locked')).toBeInViewport();
});

test.describe('to a group that takes no texts', () => {
  test.use({
    labRules: `
      [[group]]
      id = "sip:plans@mc.example"
      name = "Plans"
      members = ["sip:desk@mc.example", "sip:e1@mc.example"]
      allow_texts = false`,
  });

  test('a refused text can be tried again once the network allows it', async ({
    desk,
    lab,
    sandbox,
  }) => {
    await desk.open('Plans');
    await desk.sendText('Use the east entrance');
    const text = desk.item('Use the east entrance');
    await expect(text).toContainText('Not sent');

    await lab.stop();
    await expect(desk.link).not.toHaveText('Connected');
    const network = readFileSync(sandbox.path('network.toml'), 'utf8');
    sandbox.file('network.toml', network.replace('allow_texts = false', ''));
    await lab.start();
    await desk.connected();
    await desk.button('Try again', text).click();
    await expect(text).toContainText(/\d of 1/);
    await expect(desk.timeline.getByRole('article')).toHaveCount(1);
  });
});
