import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

const PERIL = {
  action: 'send-text',
  group: NORTH,
  text: 'Roof is sagging',
  priority: 'imminent-peril',
} as const;
const EMERGENCY = { ...PERIL, text: 'Roof is down', priority: 'emergency' } as const;

for (const screen of ['Dispatch', 'Emergencies'] as const) {
  test(`on ${screen}, the question about a peril goes when it becomes an emergency`, async ({
    desk,
  }) => {
    await desk.steer('e1', PERIL);
    await desk.goTo(screen);
    await desk.button('End').click();
    await expect(desk.dialog).toContainText('End the imminent peril on North?');
    await desk.button('Acknowledge', desk.strip).click();
    await expect(desk.alarms).toContainText('Acknowledged');
    await expect(desk.dialog).toBeVisible();

    await desk.steer('e2', EMERGENCY);
    await expect(desk.alarms).toHaveText([/Emergency.*North/s]);
    await expect(desk.dialog).toBeHidden();
    await desk.button('End').click();
    await expect(desk.dialog).toContainText('End the emergency on North?');
  });
}

test('the question about a session’s peril goes when the group is in emergency', async ({
  desk,
}) => {
  await desk.steer('e1', { action: 'start-session', group: NORTH });
  await desk.confirm(desk.button('Raise priority…'), 'Raise to imminent peril');
  await expect(desk.party('North')).toContainText('Imminent peril');
  await desk.button('Cancel priority…').click();
  await expect(desk.dialog).toContainText('Cancel the imminent peril?');

  await desk.steer('e2', EMERGENCY);
  await expect(desk.party('North')).toContainText('Emergency');
  await expect(desk.dialog).toBeHidden();
});

test('an alarm that rings again is not closed unseen, but a cancellation keeps the note', async ({
  desk,
  page,
}) => {
  await desk.steer('m1', { ...EMERGENCY, group: null });
  await desk.button('Acknowledge').click();
  await desk.button('Open', desk.strip).click();
  await desk.button('Close', desk.card('Medic 1')).click();
  await expect(desk.dialog).toContainText('Close this alarm');
  await desk.steer('m1', { ...EMERGENCY, group: null });
  await expect(desk.dialog).toBeHidden();

  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await desk.button('Close', desk.card('Engine 1')).click();
  await page.getByLabel('Note').fill('Sat on the button');
  await desk.steer('e1', { action: 'cancel-alert', group: NORTH });
  await expect(desk.strip).toContainText('Cancelled by Engine 1');
  await expect(page.getByLabel('Note')).toHaveValue('Sat on the button');
});

test('F2 does not silence a call that has only just taken the top row', async ({ desk, page }) => {
  await page.clock.install();
  await page.reload();
  await desk.steer('e1', PERIL);
  await expect(desk.alarms).toHaveText([/Imminent peril/]);
  await page.clock.pauseAt(Date.now() + 600_000);

  await desk.steer('e1', { action: 'raise-alert', group: SOUTH });
  await expect(async () => {
    await page.clock.runFor(100);
    expect(await desk.alarms.count()).toBe(2);
  }).toPass();
  await expect(desk.alarms).toHaveText([/Alert on South/, /Imminent peril/]);
  await page.keyboard.press('F2');
  await expect(desk.button('Acknowledge').first()).toBeDisabled();

  await page.clock.resume();
  await expect(desk.button('Acknowledge').first()).toBeEnabled();
  await expect(desk.button('Acknowledge')).toHaveCount(2);
  await page.keyboard.press('F2');
  await expect(desk.alarms).toHaveText([/Imminent peril/, /Alert on South.*Acknowledged/s]);
});
