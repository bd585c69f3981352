import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH, SIGN_IN, SOUTH } from '../rig/lab';

const ALERT = { action: 'raise-alert', group: NORTH } as const;
const NAMED = /1 alarm is still open.*Engine 1 · Alert on North\s*not acknowledged/s;

test('every way to close the desk asks first, and names the alarms', async ({ app, lab, page }) => {
  const turnBack = async () => {
    await expect(app.dialog).toContainText(NAMED);
    await app.button('Go back', app.dialog).click();
  };
  await app.start();
  await app.button('Set up a connection').click();
  await app.pick('Import a profile', lab.profile('desk'));
  await app.connected();
  await app.steer('e1', ALERT);
  await expect(app.alarms).toHaveCount(1);

  await app.goTo('Settings');
  for (const act of ['Sign out', 'Log off', 'Restore…']) {
    await app.button(act).click();
    await turnBack();
  }
  await app.button('Edit the connection').click();
  await app.button('Save and connect').click();
  await turnBack();

  await app.button('Add a profile').click();
  await page.getByLabel('Network address').fill('127.0.0.1');
  await app.button('Connect').click();
  await turnBack();
  await app.pick('Import a profile', lab.profile('patrol'));
  await expect(app.dialog).toContainText('Close this desk?');
  await audit(page, 'closing a desk with an alarm');
  await turnBack();
  await expect(app.alarms).toHaveCount(1);

  await app.pick('Import a profile', lab.profile('patrol'));
  await app.button('Close it and connect').click();
  await expect(page.getByRole('banner')).toContainText('Patrol 1');
});

test('leaving a group names only its own alarms, and a new call takes the question away', async ({
  desk,
}) => {
  await desk.steer('e1', ALERT);
  await desk.steer('e1', { ...ALERT, group: SOUTH });
  await expect(desk.alarms).toHaveCount(2);
  await desk.button('Leave…', desk.details).click();
  await expect(desk.dialog).toContainText(NAMED);

  await desk.steer('e2', ALERT);
  await expect(desk.dialog).toBeHidden();
  await expect(desk.party('North')).not.toContainText('Not joined');
});

test.describe('on a network with a sign-in', () => {
  test.use({ labRules: SIGN_IN });

  test('a call that comes during another profile’s sign-in keeps the desk open', async ({
    assistant,
    joined,
    lab,
    page,
  }) => {
    await joined.goTo('Settings');
    await joined.button('Add a profile').click();
    await page.getByLabel('Profile name').fill('relief');
    await assistant.join(lab.address);
    await expect(page.getByRole('link', { name: 'Open the sign-in page' })).toBeVisible();

    await lab.steer('e1', 'raise-alert', '--group', NORTH);
    await expect(joined.notices).toContainText('Connecting was stopped');
    await expect(page.getByLabel('Network address')).toHaveValue(lab.address.address);
    await expect(joined.alarms).toHaveCount(1);
  });
});
