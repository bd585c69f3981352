import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

test('a session with a unit carries texts until it is ended', async ({ desk, lab }) => {
  const patrol = lab.patrol('listen', '--read');
  await patrol.event({ event: 'ready' });
  await desk.open('Patrol 1');

  await desk.confirm(desk.button('Start a live session'), 'Start the session');
  await expect(desk.sessionBar).toContainText(/Live session opened by you at \d\d:\d\d/);
  await expect(desk.party('Patrol 1')).toContainText('Live');
  await expect(desk.messageBox).toBeFocused();
  await desk.sendText('Talk me through it');
  await patrol.event({ event: 'message', text: 'Talk me through it' });

  await desk.button('End session').click();
  await expect(desk.sessionBar).toContainText('Live session ended by you');
  await expect(desk.party('Patrol 1')).not.toContainText('Live');
  await desk.button('Dismiss', desk.sessionBar).click();
  await expect(desk.sessionBar).toBeHidden();
});

test('a session that a unit opens shows in the list, and ends when the unit goes', async ({
  desk,
}) => {
  await desk.steer('e1', { action: 'start-session', group: null });
  await expect(desk.party('Engine 1')).toContainText('Live');
  await desk.open('Engine 1');
  await expect(desk.sessionBar).toContainText('opened by Engine 1');
  await expect(desk.button('Start a live session')).toBeDisabled();

  await desk.steer('e1', { action: 'go-offline' });
  await expect(desk.sessionBar).toContainText('Live session ended by');
});

test('a session that cannot be opened says why', async ({ desk }) => {
  await desk.open('Standby');
  await desk.button('Start a live session').click();
  await desk.button('Start the session').click();
  await expect(desk.dialog.getByRole('alert')).toBeVisible();
  await expect(desk.sessionBar).toBeHidden();
});

test('a group session’s priority is raised twice, and cancelled', async ({ desk }) => {
  await desk.steer('e1', { action: 'start-session', group: NORTH });
  await desk.button('Raise priority…').click();
  await expect(desk.dialog).toContainText('This puts North into imminent peril');
  await desk.button('Raise to imminent peril').click();
  await expect(desk.sessionBar).toContainText(/Imminent peril.*Priority granted/s);
  await expect(desk.party('North')).toContainText('Imminent peril');

  await desk.confirm(desk.button('Raise priority…'), 'Raise to emergency');
  await expect(desk.party('North')).toContainText('Emergency');
  await expect(desk.button('Raise priority…')).toBeHidden();

  await desk.confirm(desk.button('Cancel priority…'), 'Cancel the emergency');
  await expect(desk.party('North')).not.toContainText('Emergency');
  await expect(desk.sessionBar).not.toContainText(/Emergency|granted/);
});

test('a session can start as an emergency', async ({ desk, page }) => {
  await desk.button('Start a live session').click();
  await page.getByRole('radio', { name: 'Emergency' }).check();
  await desk.button('Start the session').click();
  await expect(desk.sessionBar).toContainText(/Emergency.*Priority granted/s);
  await expect(desk.composer).toContainText('You are in emergency');
});
