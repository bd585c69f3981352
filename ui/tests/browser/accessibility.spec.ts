import { auditBothThemes } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test('first start meets WCAG 2.2 AA in both themes', async ({ app, page }) => {
  await app.start();
  await expect(app.button('Start the simulation')).toBeVisible();
  await auditBothThemes(page, 'the choice');
  await app.button(/^Review/).click();
  await auditBothThemes(page, 'choosing a folder to review');
  await page.getByLabel('All desks').check();
  await auditBothThemes(page, 'choosing an archive to review');
  await page.keyboard.press('Escape');

  await app.button('Set up a connection').click();
  await app.button('Advanced').click();
  await auditBothThemes(page, 'the address');
  await app.button('Enter the details by hand').click();
  await app.button('Add a group').click();
  await auditBothThemes(page, 'the form');
});

test('the desk meets WCAG 2.2 AA in both themes', async ({ desk, lab, page, sandbox }) => {
  await desk.attach(sandbox.file('site-plan.pdf'));
  await desk.button('Choose members').click();
  await auditBothThemes(page, 'choosing members');
  await desk.button('Done').click();
  await auditBothThemes(page, 'an attachment');

  await desk.send();
  await expect(desk.details).toContainText('2 of 4 downloaded');
  await desk.recipients.last().click();
  await auditBothThemes(page, 'who has the file');

  await lab.asPatrol('send-file', '--group', SOUTH, sandbox.file('scene.txt'));
  await desk.open('South');
  await desk.button('Reply', desk.item('scene.txt')).click();
  await desk.sendText('Received');
  await desk.button(/^Showing/).click();
  await auditBothThemes(page, 'an offer, a reply and the conversations');

  await page.keyboard.press('ControlOrMeta+k');
  await auditBothThemes(page, 'jumping');
  await page.keyboard.press('Escape');

  await desk.goTo('History');
  await page.getByRole('row', { name: /site-plan/ }).click();
  await auditBothThemes(page, 'History');

  await lab.stop();
  await desk.goTo('Dispatch');
  await desk.sendText('Hold at the gate');
  await desk.button(/^Outbox/).click();
  await auditBothThemes(page, 'a lost link and the outbox');

  await desk.goTo('Settings');
  await auditBothThemes(page, 'Settings');
  await desk.button('Keyboard shortcuts').click();
  await auditBothThemes(page, 'the shortcuts');
});

test('History meets WCAG 2.2 AA in both themes', async ({ desk, history, page, sandbox }) => {
  const to = { kind: 'group', id: NORTH } as const;
  await desk.command({ command: 'send-file', to, path: sandbox.file('plan.pdf'), deadline: 1 });
  await desk.command({ command: 'send-text', to, text: 'East gate', wanted: 'both' });
  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await desk.button('Acknowledge', desk.strip).click();
  await desk.flag.click();
  await expect(history.overdue).toContainText('Missing');
  await auditBothThemes(page, 'the notices');
  await desk.button('Show', history.overdue).click();
  await expect(desk.details).toContainText('2 of 4 had it');
  await history.filter('Status', 'Rejected');
  await desk.button('More filters').click();
  await auditBothThemes(page, 'an overdue file, its curve and the filters');
  await desk.button('Time').click();
  await auditBothThemes(page, 'the span of time');
  await history.export('CSV');
  await desk.button('Deadline…').click();
  await auditBothThemes(page, 'a deadline');
  await page.keyboard.press('Escape');

  for (const [view, sign] of [
    ['Texts', 'East gate'],
    ['Inquiry', 'Who had a document?'],
    ['Compliance', 'Had within'],
    ['Units', 'Usual delay'],
    ['Overview', 'By group'],
    ['Emergency log', 'Still open'],
  ] as const) {
    await history.show(view);
    await expect(page.getByRole('main')).toContainText(sign);
    await auditBothThemes(page, view);
  }
  await history.show('Files');
  await page.getByRole('slider').press('End');
  await desk.button('Who had this?').click();
  await expect(page.getByRole('list', { name: 'The unit’s story' })).toContainText(
    'Deadline missed',
  );
  await auditBothThemes(page, 'an inquiry');
  await desk.button('Report…').click();
  await page.getByLabel('Name of the hold').fill('Fire');
  await desk.button('Add the hold').click();
  await expect(history.result).toContainText('stands');
  const evidence = await history.saveFromDialog('evidence');
  await auditBothThemes(page, 'the report, the evidence and a hold');

  await desk.stop();
  await desk.review();
  await expect(desk.details).toContainText('2 of 4 had it');
  await auditBothThemes(page, 'a review');
  await desk.button('Verify…').click();
  await desk.button('Verify').click();
  await expect(desk.dialog).toContainText('Intact');
  await page.getByLabel('Package (ZIP)').fill(evidence);
  await page.getByLabel('Fingerprint of').fill('0'.repeat(64));
  await desk.button('Check the package').click();
  await expect(desk.dialog).toContainText('Do not rely');
  await auditBothThemes(page, 'a verification, and a check of evidence');
  await page.keyboard.press('Escape');
  await desk.button('Holds…').click();
  await desk.button('Remove…').click();
  await auditBothThemes(page, 'removing a hold');
});

test('transmission control meets WCAG 2.2 AA in both themes', async ({ desk, page, sandbox }) => {
  await desk.attach(sandbox.file('site-plan.pdf', Buffer.alloc(40_000)));
  await desk.choosePath('Inside the message');
  await auditBothThemes(page, 'the advanced terms, with a fault');
  await desk.composer.getByLabel('Path').selectOption('Upload');
  await desk.send();
  await expect(desk.details).toContainText('2 of 4 downloaded');
  await desk.steer('desk', { action: 'release', warn: true });
  await expect(desk.button('Extend', desk.warnings)).toBeVisible();
  await auditBothThemes(page, 'a warning');
  await desk.steer('desk', { action: 'release', warn: false });
  await expect(desk.warnings).toContainText('Ended by the network');
  await desk.button('Dismiss', desk.warnings).click();

  await desk.steer('e1', { action: 'send-recording', group: NORTH, via: 'http' });
  await desk.button('Later', desk.item('recording')).click();
  await desk.button('Files you can still fetch').click();
  await expect(desk.dialog).toContainText('recording');
  await auditBothThemes(page, 'the files to fetch');
  await desk.button('Show in its conversation').click();
  await desk.button('End transmission…').click();
  await auditBothThemes(page, 'ending a transmission');
  await desk.button('Send the warning').click();
  await expect(desk.warnings).toContainText('asks for more time');
  await auditBothThemes(page, 'a request for more time, and the log');
  await desk.button('Refuse', desk.warnings).click();

  await desk.button('Start a live session').click();
  await page.getByRole('radio', { name: 'Imminent peril' }).check();
  await auditBothThemes(page, 'starting a session');
  await desk.button('Start the session').click();
  await expect(desk.sessionBar).toContainText('Priority granted');
  await auditBothThemes(page, 'a session with a priority');

  await desk.goTo('Settings');
  await page.getByLabel('Type to block').fill('video/*');
  await desk.button('Block the type').click();
  await auditBothThemes(page, 'the receiving policy');
});

test('second windows meet WCAG 2.2 AA in both themes', async ({ app }) => {
  await app.start();
  await app.button('Start the simulation').click();
  await app.goTo('History');
  const [, history] = await app.openSecondWindow();
  await expect(history.getByRole('searchbox')).toBeVisible();
  await auditBothThemes(history, 'History');
  await app.goTo('Emergencies');
  const [, map] = await app.openSecondWindow();
  await auditBothThemes(map, 'the map');
  await app.command({ command: 'sign-out' });
  await expect(map.getByRole('main')).toContainText('No desk is open');
  await auditBothThemes(map, 'no desk');
});

test('emergencies meet WCAG 2.2 AA in both themes', async ({ desk, lab, page }) => {
  await desk.goTo('Emergencies');
  await auditBothThemes(page, 'no alarms');

  await desk.goTo('Dispatch');
  await desk.button('Duty officer').click();
  await desk.button('Activate').click();
  await lab.steer('e1', 'send-status', '3', '--group', NORTH);
  await lab.steer('e2', 'send-text', 'Roof is sagging', '--group', NORTH, '--imminent-peril');
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect(desk.alarms).toHaveCount(2);
  await auditBothThemes(page, 'the strip and the aliases');

  await page.getByLabel('Send as').selectOption('As Incident command');
  await desk.sendText('Everyone out');
  await desk.composer.getByRole('combobox', { name: 'Priority' }).selectOption('Emergency');
  await desk.button('Acknowledge', desk.alarms.last()).click();
  await auditBothThemes(page, 'a group in peril, and an emergency being written');

  await desk.button('Raise alert').click();
  await auditBothThemes(page, 'raising an alert');
  await desk.button('Raise the alert').click();
  await lab.steer('m1', 'raise-alert', '--group', NORTH);
  await lab.steer('m1', 'cancel-alert', '--group', NORTH);
  await expect(desk.strip).toContainText('not yet seen');
  await desk.button('Send a status').click();
  await auditBothThemes(page, 'one’s own emergency, and the statuses');

  await desk.button('Open', desk.alarms.first()).click();
  await expect(desk.log).toContainText('Cancelled');
  await auditBothThemes(page, 'the alarms, the map and the log');
  await desk.button('Close', desk.card('Engine 1')).click();
  await page.getByLabel('Real').check();
  await auditBothThemes(page, 'closing an alarm');
  await page.keyboard.press('Escape');

  await lab.stop();
  await expect(desk.strip).toContainText('Last known');
  await auditBothThemes(page, 'alarms with the link lost');

  await desk.goTo('Settings');
  await desk.button('Add an application').click();
  await page.getByLabel('Application ID').fill('300');
  await auditBothThemes(page, 'adding an application');
});
