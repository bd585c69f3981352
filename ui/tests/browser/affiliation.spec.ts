import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH, SIGN_IN, SOUTH } from '../rig/lab';

test('a group can be left, stays left after a restart, and is joined again', async ({
  desk,
  lab,
  page,
}) => {
  const outside = page.getByRole('group', { name: 'Not in this group' });
  await desk.open('South');
  await expect(desk.details).toContainText('Joined');
  await expect(desk.button('Join', desk.details)).toBeHidden();
  await expect(desk.party('South')).not.toContainText('Joined');

  await desk.button('Leave…', desk.details).click();
  await expect(desk.dialog).toContainText('emergency alerts will no longer reach this desk');
  await desk.button('Leave the group').click();
  await expect(desk.party('South')).toContainText('Not joined');
  await expect(outside).toContainText('messages and alerts do not reach you');
  await audit(page, 'a group that was left');

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await expect(desk.details).toContainText('Joined');
  await expect(desk.party('South')).toContainText('Not joined');

  await desk.open('South');
  await desk.button('Join', outside).click();
  await expect(desk.details).toContainText('Joined');
  await expect(desk.messageBox).toBeFocused();
  await lab.asPatrol('send', '--group', SOUTH, 'Welcome back');
  await expect(desk.item('Welcome back')).toBeVisible();
});

test('with the link down, the server’s word is marked as last known', async ({ desk, lab }) => {
  await expect(desk.details).toContainText('Joined');
  await lab.stop();
  await expect(desk.details).toContainText('Joined, last known');

  await desk.command({ command: 'set-affiliation', group: NORTH, wanted: false }).catch(() => null);
  await expect(desk.details.getByRole('group', { name: 'Membership' })).toHaveText(
    /^\s*Joined, last known\s+Leave…$/,
  );
});

test.describe('on a network that allows two groups at once', () => {
  test.use({ labRules: `${SIGN_IN}\nmax_affiliations = 2` });

  test('a third is joined only after another is left', async ({ joined: desk }) => {
    await desk.open('Standby');
    await expect(desk.party('Standby')).toContainText('Not joined');
    await desk.button('Join', desk.details).click();
    await expect(desk.details.getByRole('alert')).toBeVisible();

    await desk.open('South');
    await desk.confirm(desk.button('Leave…'), 'Leave the group');
    await desk.open('Standby');
    await desk.button('Join', desk.details).click();
    await expect(desk.details).toContainText('Joined');
  });
});
