import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test('the map’s window shares the alarms, and leaves the messages to the main one', async ({
  desk,
  lab,
}) => {
  await desk.goTo('Emergencies');
  const [map, page] = await desk.openSecondWindow();
  await desk.goTo('Settings');
  await expect(page).toHaveURL(/\?window=map$/);
  await expect(page.getByRole('banner')).toContainText('Simulation');
  await expect(map.button('Open in a second window')).toBeHidden();

  await desk.steer('e1', {
    action: 'send-text',
    group: NORTH,
    text: 'On scene',
    priority: 'normal',
  });
  await desk.steer('e1', { action: 'raise-alert', group: SOUTH });
  await expect(desk.button('Acknowledge', desk.strip)).toBeVisible();
  await expect(map.button('Acknowledge', map.strip)).toBeVisible();
  await page.keyboard.press('F2');
  await expect(desk.strip).toContainText('Acknowledged');

  await map.button('Messages', map.card('Engine 1')).click();
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
  await expect(desk.party('North')).toContainText('1 unread');
  await expect(map.composer).toBeHidden();

  await lab.stop();
  await expect(map.hindrances).toContainText('No link to the network');
});

test('History’s window hands a file, an alarm and a shortcut to the main one', async ({
  desk,
  page: main,
  sandbox,
}) => {
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await desk.goTo('History');
  const [history, page] = await desk.openSecondWindow();
  await expect(page).toHaveTitle('History · MCData Console');
  await expect(history.details).toContainText('2 of 4 had it');

  await history.button('Show in its conversation').click();
  await expect(desk.item('site-plan.pdf')).toBeVisible();
  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await history.button('Open', history.strip).click();
  await expect(desk.card('Engine 1')).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press('ControlOrMeta+k');
  await expect(desk.dialog).toContainText('Jump to');
  await page.keyboard.press('ControlOrMeta+f');
  await expect(page.getByRole('searchbox')).toBeFocused();

  await main.close();
  await history.button('Show on the wire').click();
  await expect(history.notices).toContainText('The main window is closed');
});

test('a second window waits while no desk is open', async ({ app }) => {
  await app.start();
  await app.button('Start the simulation').click();
  await app.goTo('History');
  const [history, page] = await app.openSecondWindow();

  await app.command({ command: 'sign-out' });
  await expect(page.getByRole('main')).toContainText('No desk is open');
  await app.button('Start the simulation').click();
  await history.connected();
});
