import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test('an alert shows who and where, and leaves a half-typed message alone', async ({
  desk,
  lab,
  page,
}) => {
  await desk.messageBox.fill('Hold at the');
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect(desk.alarms).toHaveText([
    /Emergency.*Engine 1.*Alert on North.*\d+ s ago.*48\.\d+.* N/s,
  ]);
  await expect(desk.party('Engine 1')).toContainText('Alert');
  await expect(desk.alarms).toHaveCSS('animation-name', /flash/);
  await page.keyboard.type(' gate');

  await desk.button('Acknowledge', desk.strip).click();
  await expect(desk.alarms).toContainText('Acknowledged');
  await expect(desk.alarms).toHaveCSS('animation-name', 'none');
  await expect(desk.messageBox).toBeFocused();
  await expect(desk.messageBox).toHaveValue('Hold at the gate');
});

test('with reduced motion the highlight is steady', async ({ desk, lab, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect(desk.alarms).toHaveCSS('animation-name', 'none');
  await expect(desk.alarms).toHaveCSS('background-color', 'rgb(208, 26, 26)');
});

test('F2 acknowledges one alarm a press, even while typing, and the rest are counted', async ({
  desk,
  lab,
  page,
}) => {
  for (const unit of ['e1', 'e1', 'e2', 'm1', 'l1'])
    await lab.steer(unit, 'raise-alert', '--group', NORTH);
  await expect(desk.strip).toContainText('1 more alarm, 1 not acknowledged');
  await expect(desk.alarms).toHaveText([/Engine 1/, /Engine 2/, /Medic 1/]);

  await desk.messageBox.fill('All units');
  await page.keyboard.down('F2');
  await expect(desk.alarms).toHaveText([/Engine 2/, /Medic 1/, /Ladder 1/]);
  await page.keyboard.down('F2');
  await page.keyboard.up('F2');
  await desk.button('Acknowledge', desk.alarms.last()).click();
  await expect(desk.alarms).toHaveText([/Engine 2/, /Medic 1/, /Engine 1.*Acknowledged/s]);
  await expect(desk.messageBox).toBeFocused();
  await expect(desk.messageBox).toHaveValue('All units');

  await desk.button('Show all 4').click();
  await expect(desk.card('Ladder 1')).toBeVisible();
});

test('the strip is on every screen, and no dialog or popover covers it', async ({
  desk,
  lab,
  page,
}) => {
  await desk.button('Keyboard shortcuts').click();
  await expect(desk.dialog).toContainText(/Acknowledge the top alarm, or a lost link\s*F2/);
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await lab.steer('e2', 'raise-alert', '--group', NORTH);
  await expect(desk.alarms).toHaveCount(2);

  const gap = async () => {
    const [strip, dialog] = [await desk.strip.boundingBox(), await desk.dialog.boundingBox()];
    return strip && dialog && dialog.y - strip.y - strip.height;
  };
  await expect.poll(gap).toBeGreaterThan(0);
  await desk.button('Acknowledge', desk.alarms.first()).click();
  await expect(desk.alarms).toHaveText([/Engine 2/, /Engine 1.*Acknowledged/s]);
  await page.keyboard.press('F2');
  await expect(desk.button('Acknowledge')).toHaveCount(0);
  await expect(desk.dialog).toBeVisible();
  await page.keyboard.press('Escape');

  await desk.button(/^Outbox/).click();
  await expect.poll(gap).toBeGreaterThan(0);
  for (const screen of ['History', 'Emergencies', 'Lab', 'Settings'] as const) {
    await desk.goTo(screen);
    await expect(desk.alarms.last()).toBeInViewport({ ratio: 1 });
  }
});

test('acknowledging, cancelling and closing are three acts, and each is logged', async ({
  desk,
  lab,
  page,
}) => {
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await desk.button('Open', desk.strip).click();
  const card = desk.card('Engine 1');
  await expect(card).toHaveAttribute('aria-selected', 'true');
  await desk.button('Acknowledge', card).click();

  await desk.button('Cancel alert', card).click();
  await expect(desk.button('Go back')).toBeFocused();
  lab.freeze();
  await desk.button('Cancel the alert').click();
  await expect(desk.alarms).toContainText('Cancelling');
  lab.thaw();
  await expect(desk.alarms).toContainText('Cancelled by you');
  await expect(desk.button('Cancel alert')).toBeHidden();

  await desk.button('Close', card).click();
  await expect(desk.button('Close the alarm')).toBeDisabled();
  await page.getByLabel('False alarm').check();
  await page.getByLabel('Note').fill('Sat on the button');
  await desk.button('Close the alarm').click();
  await expect(desk.alarms).toHaveCount(0);
  await expect(desk.log.getByRole('row')).toHaveText([
    /Closed: false alarm.*Sat on the button.*You/s,
    /Cancelled.*You/s,
    /Asked to cancel.*You/s,
    /Acknowledged.*You/s,
    /Raised.*Alert from Engine 1 on North/s,
  ]);
  await desk.goTo('Dispatch');
  await expect(desk.party('Engine 1')).not.toContainText('Alert');
});

test('an alert that was cancelled before anyone saw it still needs acknowledging', async ({
  desk,
  lab,
}) => {
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await lab.steer('e1', 'cancel-alert', '--group', NORTH);
  await expect(desk.alarms).toContainText('Cancelled by Engine 1, not yet seen');
  await expect(desk.alarms).toHaveCSS('animation-name', /flash/);
  await desk.button('Acknowledge').click();
  await expect(desk.alarms).toContainText(/Cancelled by Engine 1\s+Acknowledged/);
});

test('a refused cancellation leaves the alert standing, and says why', async ({ app, lab }) => {
  await app.start(lab.profile('patrol'));
  await app.connected();
  await lab.steer('e1', 'raise-alert', '--group', SOUTH);
  await app.button('Open', app.strip).click();
  await app.confirm(app.button('Cancel alert'), 'Cancel the alert');
  await expect(app.card('Engine 1').getByRole('alert')).toContainText(/You may not cancel this/);
  await expect(app.alarms).toContainText(/You may not cancel this/);
  await expect(app.button('Cancel alert')).toBeEnabled();
});

test('an alert outlasts a restart and a lost link, marked as far as it is known', async ({
  desk,
  lab,
}) => {
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await desk.button('Acknowledge').click();
  await desk.goTo('Emergencies');
  await expect(desk.log).toContainText('Acknowledged');
  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.connected();
  // The unit may have cancelled and called anew while the desk could not hear.
  await desk.button('Acknowledge').click();
  await expect(desk.alarms).toHaveText([/Engine 1.*Acknowledged/s]);

  await lab.stop();
  await expect(desk.alarms).toContainText('Last known');
  await expect(desk.party('Engine 1')).toContainText('Alert, last known');
  await desk.button('Silence the alarm').click();
  await expect(desk.button('Silence the alarm')).toBeHidden();
  await expect(desk.hindrances).toContainText('No link to the network');

  // A lab that starts again has forgotten its alerts.
  await lab.start();
  await desk.connected();
  await expect(desk.alarms).toContainText(/Not confirmed since \d\d:\d\d/);
});

test('an ad hoc alert goes by what it is about, and leads to its sender', async ({
  desk,
  page,
}) => {
  await desk.goTo('Lab');
  await page.getByRole('row', { name: /Engine 1/ }).click();
  await page.getByLabel('What the alert is about').fill('Tree on the <b>line</b>');
  await desk.button('Raise it').click();
  await expect(desk.alarms).toHaveText([/Engine 1.*Ad hoc alert: Tree on the <b>line<\/b>/s]);

  await desk.button('Open', desk.strip).click();
  await expect(desk.log).toContainText('Ad hoc alert from Engine 1');
  await desk.button('Cancel alert').click();
  await expect(desk.dialog).toContainText('Everyone who was alerted is told');
  await expect(page.locator('body')).not.toContainText('ad-hoc-');
  await desk.button('Cancel the alert').click();
  await expect(desk.alarms).toContainText('Cancelled by you');
  await desk.button('Messages', desk.card('Engine 1')).click();
  await expect(desk.messageBox).toHaveAccessibleName('Message Engine 1');

  await desk.goTo('Lab');
  await page.getByRole('row', { name: /Engine 2/ }).click();
  await desk.button('Raise it').click();
  await desk.button('Cancel it').click();
  await expect(desk.strip).toContainText('Cancelled by Engine 2');
});

test('the log loads older entries as it is scrolled', async ({ desk, lab, page }) => {
  await lab.steer('e2', 'raise-alert', '--group', NORTH);
  await expect(desk.alarms).toHaveCount(1);
  for (let round = 0; round < 60; round++) {
    for (const action of ['raise-alert', 'cancel-alert'] as const) {
      const user = 'sip:e1@mc.example';
      await desk.command({ command: 'steer', user, action: { action, group: NORTH } });
    }
  }
  await expect(desk.strip).toContainText('58 more alarms');
  await desk.goTo('Emergencies');
  await expect(desk.log).toHaveAttribute('aria-rowcount', '100');
  await desk.log.press('End');
  await expect(desk.log).toHaveAttribute('aria-rowcount', '121');
  await page.keyboard.press('End');
  await expect(desk.log.getByRole('row').last()).toContainText('Alert from Engine 2');
});
