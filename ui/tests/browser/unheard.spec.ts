import { appendFileSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const ALERT = { action: 'raise-alert', group: NORTH } as const;

test('the log has the time out of a group, after which its alert rings again', async ({ desk }) => {
  await desk.steer('e1', ALERT);
  await desk.button('Acknowledge').click();
  await expect(desk.alarms).toContainText('Acknowledged');
  await desk.confirm(desk.button('Leave…', desk.details), 'Leave the group');
  await expect(desk.alarms).toContainText('Not confirmed since');

  await desk.button('Join', desk.details).click();
  await expect(desk.button('Acknowledge')).toBeVisible();
  await desk.goTo('Emergencies');
  await expect(desk.log).toContainText(/Hearing North again.*Could not hear North/s);
  await expect(desk.log).not.toContainText('Link lost');
});

test('off-network an alert is only last known, and the log has that time', async ({
  desk,
  page,
}) => {
  await desk.steer('e1', ALERT);
  await desk.button('Acknowledge').click();
  await desk.goOffNetwork();
  await expect(desk.alarms).toContainText('Last known');
  await expect(desk.party('Engine 1')).toContainText('Alert, last known');
  await desk.goTo('Emergencies');
  await expect(page.getByRole('button', { name: 'Engine 1 Last known' })).toBeVisible();
  await expect(desk.log).toContainText(/Could not hear\s*The desk went off-network/);

  await desk.button('Go back on the network', desk.band).click();
  await expect(desk.button('Acknowledge', desk.strip)).toBeVisible();
  await expect(desk.log).toContainText('Link restored');
});

test('a cancellation that failed for want of a link stops saying so once it is back', async ({
  desk,
  lab,
}) => {
  await desk.steer('e1', ALERT);
  await desk.button('Open', desk.strip).click();
  await lab.stop();
  await expect(desk.alarms).toContainText('Last known');
  await desk.confirm(desk.button('Cancel alert'), 'Cancel the alert');
  await expect(desk.alarms).toContainText(/link.* is down/);

  await lab.start();
  await desk.connected();
  await expect(desk.alarms).not.toContainText(/link.* is down/);
  await expect(desk.card('Engine 1')).not.toContainText(/link.* is down/);
});

test('a group that the server keeps the desk out of is a standing warning', async ({
  app,
  lab,
  page,
}) => {
  appendFileSync(lab.profile('desk'), '\n[[group]]\nid = "sip:west@mc.example"\nname = "West"\n');
  await app.start(lab.profile('desk'));
  const warning = app.hindrances.getByRole('alert').filter({ hasText: 'West' });
  await expect(warning).toContainText('not even an alert');

  await app.goTo('Settings');
  await page.getByLabel('Language').selectOption('fr');
  await expect(page.getByText(/^Ce poste n’entend pas un groupe.*West/)).toBeVisible();
});
