import { readFileSync, writeFileSync } from 'node:fs';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { DESK } from '../rig/lab';

test('an alert that has not gone does not look sent, and can be withdrawn off-network', async ({
  app: desk,
  lab,
  page,
}) => {
  const profile = lab.profile('desk');
  writeFileSync(profile, `position = [48.853, 2.302]\n${readFileSync(profile, 'utf8')}`);
  await desk.start(profile);
  await desk.connected();
  await lab.stop();
  await expect(desk.hindrances).toContainText('No link to the network');
  await desk.confirm(desk.button('Raise alert'), 'Raise the alert');
  await expect(desk.alarms).toHaveText([/^\s*Not sent.*You.*Alert on North.*no link/s]);
  await expect(desk.composer).toContainText('Your alert has not been sent');
  await desk.goTo('Emergencies');
  await expect(page.getByRole('button', { name: 'You Not sent' })).toBeVisible();
  await expect(desk.card('You')).not.toContainText('Emergency');
  await audit(page, 'an alert that has not gone');

  await desk.button('Go off-network…', desk.hindrances).click();
  await expect(desk.dialog).toContainText('Your alert has not been sent');
  await desk.button('Go off-network', desk.dialog).click();
  await expect(desk.link).toHaveText('Off-network');
  await expect(desk.alarms).toHaveText([/^\s*Not yet heard.*Nobody nearby has answered/s]);
  await desk.button('Cancel alert').click();
  await expect(desk.dialog).toContainText('Those nearby are told');
  await desk.button('Cancel the alert').click();
  await expect(desk.alarms).toContainText('Cancelled by you');

  await lab.start();
  await desk.button('Go back on the network', desk.band).click();
  await desk.connected();
  await expect(desk.alarms).toHaveText([/Cancelled by you/]);
});

test('an alert that the server cannot take yet is a warning until it has', async ({ desk }) => {
  const fault = {
    fault: 'refuse',
    status: 503,
    warning: null,
    method: 'MESSAGE',
    user: DESK,
    times: null,
  } as const;
  await desk.command({ command: 'faults', order: { order: 'set', fault } });
  await desk.confirm(desk.button('Raise alert'), 'Raise the alert');
  await expect(desk.alarms).toContainText(/Not sent.*Trying again/s);
  await expect(desk.alarms.getByRole('paragraph')).toBeVisible();

  await desk.command({ command: 'faults', order: { order: 'clear' } });
  await expect(desk.alarms).toHaveText([/^\s*Emergency.*You.*Alert on North/s]);
  await expect(desk.alarms).not.toContainText(/Trying again|Not confirmed/);
  await expect(desk.alarms.getByRole('paragraph')).toHaveCount(0);
});

test('an alert that the server drops is a warning, and goes once it no longer does', async ({
  desk,
}) => {
  const fault = { fault: 'drop', user: DESK, times: null } as const;
  await desk.command({ command: 'faults', order: { order: 'set', fault } });
  await desk.confirm(desk.button('Raise alert'), 'Raise the alert');
  await expect(desk.alarms).toContainText('has not confirmed your alert');

  await desk.command({ command: 'faults', order: { order: 'clear' } });
  await expect(desk.alarms).not.toContainText(/confirmed/);
});
