import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

test('with a damaged database the desk says so once, handles alerts and keeps a refused text', async ({
  app,
  lab,
  page,
  sandbox,
}) => {
  const band = app.hindrances.getByRole('group', { name: 'Alerts only' });
  sandbox.damageDatabase();
  await app.start(lab.profile('desk'));
  await app.connected();
  await expect(band).toContainText(/Only alerts work.*mcdata\.db.*started again\./);
  await expect(band.getByRole('button')).toHaveCount(0);
  await expect(page.getByText('Nothing to show')).toBeVisible();

  const saving = page.waitForResponse((it) => !!it.request().postData()?.includes('keep-draft'));
  await app.messageBox.fill('Hold at the gate');
  await saving;

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await app.button('Acknowledge', app.strip).click();
  await expect(app.alarms).toHaveText([/Engine 1.*Acknowledged/s]);
  await expect(page.getByText('database cannot be used')).toHaveCount(1);

  await app.button('Send', app.composer).click();
  await expect(page.getByText('Not sent: only alerts work')).toBeVisible();
  await expect(app.messageBox).toHaveValue('Hold at the gate');
  await audit(page, 'alerts only');

  await app.goTo('Emergencies');
  await app.button('Close', app.card('Engine 1')).click();
  await app.dialog.getByRole('radio').first().check();
  await app.button('Close the alarm', app.dialog).click();
  await expect(app.alarms).toHaveCount(0);
  await expect(app.dialog).toBeHidden();

  await page.setViewportSize({ width: 840, height: 560 });
  await expect(band).toBeInViewport({ ratio: 1 });
  await app.goTo('Dispatch');
  await expect(app.messageBox).toHaveValue('Hold at the gate');
});
