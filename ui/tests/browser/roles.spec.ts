import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test('texts carry the role that the header shows, after a restart too', async ({
  desk,
  lab,
  page,
}) => {
  const sendAs = page.getByLabel('Send as');
  await expect(sendAs).toBeHidden();
  await desk.button('Duty officer').click();
  await desk.button('Activate').click();
  await expect(desk.button('Duty officer as Incident command')).toBeVisible();
  await page.keyboard.press('Escape');

  await sendAs.selectOption('As yourself');
  await desk.sendText('Speaking for myself');
  await expect(desk.item('Speaking for myself')).not.toContainText('as Incident');
  await desk.restart(lab.profile('desk'));
  await expect(sendAs.locator(':checked')).toHaveText('As yourself');

  await desk.stored(() => sendAs.selectOption('As Incident command'));
  await desk.restart(lab.profile('desk'));
  await expect(desk.button('Duty officer as Incident command')).toBeVisible();
  await desk.sendText('I have command');
  await expect(desk.item('I have command')).toContainText(/as Incident command.*\d of 4/s);

  await desk.button(/^Duty officer/).click();
  await desk.button('Deactivate').click();
  await expect(sendAs).toBeHidden();
  await desk.sendText('Command handed over');
  await expect(desk.item('Command handed over')).not.toContainText('as Incident');
});

test('a sender’s alias shows beside their name', async ({ desk, lab }) => {
  await lab.asPatrol(
    'send',
    '--group',
    SOUTH,
    '--alias',
    'sip:gate-keeper@mc.example',
    'Gate is open',
  );
  await desk.open('South');
  await expect(desk.item('Gate is open')).toContainText(/Patrol 1.*as Gate keeper/s);
  await desk.item('Gate is open').click();
  await expect(desk.details).toContainText('sip:gate-keeper@mc.example');
});

test('a unit’s latest status shows in the lists, and an unknown one by its number', async ({
  desk,
  lab,
}) => {
  await lab.steer('e1', 'send-status', '2', '--group', NORTH);
  await expect(desk.item('En route')).toContainText('Engine 1');
  await lab.steer('e1', 'send-status', '3', '--group', NORTH);
  await lab.steer('e2', 'send-status', '17', '--group', NORTH);
  await expect(desk.party('Engine 1')).toContainText('On scene');
  await expect(desk.party('Engine 2')).toContainText('Status 17');
  await expect(desk.details.getByRole('row', { name: /Engine 1/ })).toContainText('On scene');
});

test('sending a status leaves what is being written', async ({ desk }) => {
  await desk.messageBox.fill('Half a thought');
  await desk.button('Send a status').click();
  await desk.button('Available').click();
  await expect(desk.item('Available')).toHaveText(/Status:\s*You\s*Available\s*\d\d:\d\d\s*$/);
  await expect(desk.messageBox).toHaveValue('Half a thought');
});
