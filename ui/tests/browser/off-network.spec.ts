import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { DESK, SOUTH } from '../rig/lab';
import { HARBOUR, NEARBY } from '../rig/nearby';

test.use({ labRules: NEARBY });

test('the mode is asked for, shows on every screen, and keeps a draft', async ({ desk, page }) => {
  await desk.open('Harbour');
  await desk.messageBox.fill('Half written');
  await desk.button('Duty officer').click();
  await desk.button('Go off-network…').click();
  await expect(desk.dialog).toContainText('Alerts on the network are not heard');
  await audit(page, 'the question');
  await desk.button('Go back', desk.dialog).click();
  await desk.connected();

  await desk.goOffNetwork();
  await expect(desk.messageBox).toHaveValue('Half written');
  await expect(desk.party('Boat 1')).toContainText('Nearby');
  await expect(desk.details).toContainText('2 of 3 members nearby');
  await expect(desk.party('Boat 3')).not.toContainText('Nearby');
  for (const screen of [
    'Units',
    'History',
    'Emergencies',
    'Trace',
    'Lab',
    'Settings',
    'Dispatch',
  ] as const) {
    await desk.goTo(screen);
    await expect(desk.band).toContainText(
      'Only alerts nearby are heard. Senders are not authenticated.',
    );
    await expect(desk.button(/^(Fill in from the server|Check the connection)$/)).toBeHidden();
    if (screen === 'Emergencies')
      await expect(page.getByText('only the alerts of those nearby')).toBeVisible();
    await audit(page, `${screen}, off-network`);
  }
  await page.emulateMedia({ colorScheme: 'dark' });
  await audit(page, 'off-network in the dark');

  await page.reload();
  await expect(desk.band).toBeVisible();
  await desk.button('Go back on the network', desk.band).click();
  await desk.connected();
  await expect(desk.band).toBeHidden();
  await desk.open('Harbour');
  await expect(desk.messageBox).toHaveValue('Half written');
});

test('what needs the server is gone, or says why it cannot be used', async ({ desk }) => {
  await desk.composer.getByLabel('Priority', { exact: true }).selectOption('Emergency');
  await desk.messageBox.fill('Help');
  await desk.goOffNetwork();
  await expect(desk.button('Send', desk.composer)).toBeDisabled();
  await expect(desk.composer.getByRole('alert')).toContainText('network');
  await desk.composer.getByLabel('Priority', { exact: true }).selectOption('Normal priority');
  await expect(desk.composer.getByRole('option', { name: 'Emergency' })).toBeDisabled();
  await expect(desk.composer).toContainText('No member is heard nearby');

  await expect(
    desk.button(/^(Start a live session|Files you can still fetch|Leave…|Join)$/),
  ).toHaveCount(0);
  await desk.button('Duty officer').click();
  await expect(desk.dialog).toContainText('you send under your own name');
  await desk.button('Go back on the network', desk.dialog).click();
  await desk.connected();
  await expect(desk.button('Start a live session')).toBeEnabled();
});

test('an alert rings off-network, and the desk’s own is heard there', async ({ desk, page }) => {
  await desk.goTo('Units');
  await expect(page.getByRole('row', { name: /Boat 3/ })).toContainText('ago');
  await desk.goOffNetwork();
  await expect(page.getByRole('row', { name: /Boat 2/ })).toContainText('Nearby');
  await desk.goTo('Lab');
  await page.getByRole('row', { name: /Boat 1/ }).click();
  await desk.button('Raise directly').click();
  await expect(desk.alarms).toContainText([/Boat 1.*Not authenticated/s]);
  await expect(desk.strip).not.toContainText('Last known');
  await desk.goTo('Emergencies');
  await expect(desk.button('Acknowledge', desk.card('Boat 1'))).toBeVisible();
  await expect(desk.button('Cancel alert')).toBeHidden();
  await expect(desk.button(/^Boat 3.*Not heard nearby/, desk.card('Boat 1'))).toBeVisible();
  await expect(desk.strip).not.toContainText('Boat 3');

  await desk.goTo('Dispatch');
  await desk.open('Harbour');
  await desk.button('Raise alert').click();
  await expect(desk.dialog).toContainText('who are nearby are told');
  await desk.button('Raise the alert').click();
  await expect(desk.alarms.filter({ hasText: 'You' })).toContainText('Emergency');
});

test('cancelling an alert that the server has says that it stands there', async ({ desk }) => {
  await desk.confirm(desk.button('Raise alert'), 'Raise the alert');
  await expect(desk.alarms).toContainText(['Emergency']);
  await desk.goOffNetwork();
  await desk.goTo('Emergencies');
  await desk.button('Cancel alert').click();
  await expect(desk.dialog).toContainText('On the network the alert stands');
});

test('a file goes straight to those nearby, whatever path was chosen before', async ({
  desk,
  history,
  page,
  sandbox,
  wire,
}) => {
  await desk.open('Harbour');
  await desk.attach(sandbox.file('chart.pdf', randomBytes(200_000)));
  await desk.choosePath('Live transfer');
  await desk.composer.getByLabel('Requested priority').fill('999');
  await desk.goOffNetwork();
  await expect(desk.composer).toContainText('only while this desk stays off-network');
  await expect(desk.composer).toContainText('2 nearby');
  await expect(desk.button('Advanced')).toBeHidden();
  await desk.send();

  await expect(desk.item('chart.pdf')).toContainText(/Off-network.*2 of 3 downloaded/s);
  await expect(desk.recipients.filter({ hasText: 'Boat 1' })).toContainText('directly');
  await desk.details.getByText('About this file').click();
  await expect(desk.details).toContainText('Left this computer');
  await expect(desk.details).not.toContainText('Server took it');
  await audit(page, 'a file sent off-network');
  await desk.confirm(desk.button('Recall…'), 'Recall the file');
  await expect(desk.item('chart.pdf')).toContainText('Recalled');

  await desk.goTo('History');
  await history.filter('Path', 'Direct, off-network');
  await expect(history.files.filter({ hasText: 'chart.pdf' })).toContainText('Off-network');

  await desk.goTo('Trace');
  await wire.press('MONP');
  await expect(wire.arrows.filter({ hasNotText: 'MONP' })).toHaveCount(0);
  await expect(wire.lifelines.last()).toContainText('MONP');
  await audit(page, 'the trace of datagrams');
});

test('what arrives is marked, and a file is accepted only in the mode in which it came', async ({
  desk,
  page,
}) => {
  await desk.goOffNetwork();
  await expect(desk.party('Boat 1')).toContainText('Nearby');
  await desk.goTo('Lab');
  await page.getByRole('grid', { name: 'Simulated units' }).getByText('Boat 1').click();
  const steering = page.getByRole('main').getByRole('group', { name: 'Off-network', exact: true });
  await steering.getByRole('textbox').fill(' ');
  await expect(desk.button('Direct text')).toBeDisabled();
  await steering.getByRole('textbox').fill('Taking on water');
  await desk.button('Direct text').click();
  await expect(steering).toContainText('Sent a text directly to Harbour');
  await desk.button('Direct photo').click();
  await expect(steering).toContainText('Sent a photo directly to Harbour');

  await desk.goTo('Dispatch');
  await desk.open('Harbour');
  await expect(desk.item('Taking on water')).toContainText('Off-network, sender not authenticated');
  await expect(desk.button('Accept', desk.timeline)).toBeEnabled();

  await desk.button('Go back on the network').click();
  await desk.connected();
  await expect(desk.button('Accept', desk.timeline)).toBeDisabled();
  await expect(desk.timeline).toContainText('Go off-network first');
  await audit(page, 'an offer of the other mode');
  await desk.goOffNetwork();
  await expect(desk.party('Boat 1')).toContainText('Nearby');
  await desk.button('Accept', desk.timeline).click();
  await expect(desk.timeline).toContainText('Saved');
});

test('a stranger who borrows a unit’s name is listed by ID', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  const profile = readFileSync(lab.profile('patrol'), 'utf8')
    .replace(/^user = .*/m, 'user = "sip:b1@elsewhere.example"')
    .replace(/^name = .*/m, 'name = "<b>Boat 1</b>"');
  expect(profile).toContain('simulation = true');
  await desk.goOffNetwork();
  const identity = [
    '--profile',
    sandbox.file('stranger.toml', profile),
    '--data-dir',
    sandbox.path('stranger'),
  ];
  const stranger = sandbox.mcdata(...identity, '--json', 'listen', '--off-network');

  await desk.button('3 nearby').click();
  const rows = page.getByRole('grid', { name: 'Nearby users' }).getByRole('row');
  await expect(rows).toHaveText([
    /Boat 1\s+sip:b1@mc.example/,
    /Boat 2/,
    /b1@elsewhere.example\s+Not in your profile. Claims to be “<b>Boat 1<\/b>”/,
  ]);
  await audit(page, 'who is nearby');
  await rows.last().click();
  await expect(desk.messageBox).toHaveAccessibleName('Message b1@elsewhere.example');
  await desk.sendText('Who are you?');
  await stranger.event({ event: 'message', from: DESK, text: 'Who are you?' });
});

test('a lost link offers the mode, and what waited is held', async ({ desk, lab, page }) => {
  await lab.stop();
  await expect(desk.hindrances).toContainText('No link to the network');
  const to = { kind: 'group', id: HARBOUR } as const;
  await desk.command({ command: 'send-text', to, text: 'Keep clear', priority: 'imminent-peril' });
  await desk.open('Harbour');
  await desk.sendText('Return to the quay');
  await desk.button('Go off-network…', desk.hindrances).click();
  await expect(desk.dialog).toContainText('2 items in the outbox will be held');
  await desk.button('Go off-network', desk.dialog).click();

  await expect(desk.notices).toContainText(
    'What was written on the network goes only if you say so',
  );
  await expect(desk.hindrances).not.toContainText('No link to the network');
  await expect(desk.item('Keep clear')).toContainText('can be sent only on the network');
  await expect(desk.button('Send now', desk.item('Keep clear'))).toBeDisabled();
  const order = desk.item('Return to the quay');
  await expect(order).toContainText('Sent now, it goes off-network');
  await audit(page, 'held by the change of mode');
  await desk.button('Send now', order).click();
  await expect(order).toContainText(/Off-network.*0 of 3/s);
});

test('a port that is taken is an alarm, with a way back', async ({ app, lab, page, sandbox }) => {
  const taken = createSocket('udp4').bind(0, '127.0.0.1').unref();
  await once(taken, 'listening');
  const profile = `${readFileSync(lab.profile('desk'), 'utf8')}\n[off_network]\nport = ${taken.address().port}\n`;
  await app.start(sandbox.file('fixed-port.toml', profile));
  await app.connected();
  await app.command({ command: 'set-off-network', on: true });

  await expect(app.link).toHaveText('Off-network, not listening');
  await expect(app.hindrances).toContainText('Cannot listen off-network');
  await audit(page, 'not listening');
  taken.close();
  await expect(app.band).toBeHidden();
  await app.button('Show in full, with +1 more').click();
  await app.button('Go back on the network').click();
  await app.connected();
});

test('a status that came off-network is marked, until one comes through the network', async ({
  desk,
  lab,
}) => {
  const mark = desk.party('Patrol 1').getByRole('img', { name: 'Not authenticated' });
  await desk.goOffNetwork();
  await lab.asPatrol('send-status', '3', '--group', SOUTH, '--off-network');
  await expect(mark).toBeVisible();

  await desk.button('Go back on the network', desk.band).click();
  await desk.connected();
  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.connected();
  await expect(mark).toBeVisible();
  await lab.asPatrol('send-status', '3', '--group', SOUTH);
  await expect(mark).toBeHidden();
});
