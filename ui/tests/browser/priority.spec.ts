import { expect, test } from '../rig/fixtures';
import { DESK, NORTH } from '../rig/lab';

test('a group’s state shows in the list and over its conversation, until it is ended', async ({
  desk,
  lab,
  page,
}) => {
  const state = page.getByRole('group', { name: 'Group state' });
  await lab.steer('e1', 'send-text', 'Roof is sagging', '--group', NORTH, '--imminent-peril');
  await expect(desk.party('North')).toContainText('Imminent peril');
  await expect(desk.item('Roof is sagging')).toContainText('Imminent peril');
  await expect(desk.alarms).toHaveText([/Imminent peril.*North.*set by Engine 1/s]);

  await lab.steer('e2', 'send-text', 'Roof is down', '--group', NORTH, '--emergency');
  await expect(state).toContainText(/Emergency since \d\d:\d\d/);
  await desk.item('Roof is down').click();
  await expect(desk.details).toContainText(/Priority\s*Emergency/);

  await desk.button('Acknowledge').click();
  await desk.confirm(desk.button('End', state), 'End the emergency');
  await expect(state).toBeHidden();
  await expect(desk.party('North')).not.toContainText('Emergency');
  await expect(desk.alarms).toHaveCount(0);
});

test('an emergency text to the desk alone is an alarm that leads to the text', async ({
  desk,
  lab,
}) => {
  await lab.steer('m1', 'send-text', 'Need police', '--emergency');
  await expect(desk.alarms).toHaveText([/Medic 1.*Message to you/s]);
  await desk.button('Open', desk.strip).click();
  await expect(desk.button('Cancel alert')).toBeHidden();
  await desk.button('Messages', desk.card('Medic 1')).click();
  await expect(desk.details).toContainText('Need police');
});

test('an emergency session with the desk alone is not called a message', async ({ desk, lab }) => {
  lab.patrol('session', '--to', DESK, '--emergency');
  await expect(desk.alarms).toHaveText([/Emergency.*Patrol 1.*Declared to you/s]);
  await desk.button('Open', desk.strip).click();
  await expect(desk.log).toContainText('Emergency from Patrol 1');
});

test('imminent peril is for one message, and for groups only', async ({ desk, sandbox }) => {
  const priority = desk.composer.getByRole('combobox', { name: 'Priority' });
  await priority.selectOption('Imminent peril');
  await expect(desk.composer).toContainText('This puts North into imminent peril');
  await desk.sendFile(sandbox.file('gas-main.pdf'));
  await expect(desk.item('gas-main.pdf')).toContainText('Imminent peril');
  await expect(desk.party('North')).toContainText('Imminent peril');
  await expect(priority).toHaveValue('normal');

  await desk.open('Engine 1');
  await expect(priority.getByRole('option')).toHaveText(['Normal priority', 'Emergency']);
});

test('after raising an alert everything is an emergency, until the user ends it', async ({
  desk,
}) => {
  const priority = desk.composer.getByRole('combobox', { name: 'Priority' });
  await desk.confirm(desk.button('Raise alert'), 'Raise the alert');
  await expect(desk.alarms).toHaveText([/You.*Alert on North/s]);

  await desk.open('Engine 1');
  await expect(desk.composer).toContainText('You are in emergency');
  await expect(priority).toBeDisabled();
  await desk.sendText('Come to the control room');
  await expect(desk.item('Come to the control room')).toContainText('Emergency');

  await desk.confirm(desk.button('End my emergency'), 'End my emergency');
  await expect(desk.alarms).toContainText('Cancelled by you');
  await expect(priority).toBeEnabled();
  await expect(priority).toHaveValue('normal');
});

test('without extensions only a priority file changes the group’s state', async ({
  app,
  lab,
  sandbox,
}) => {
  await app.start(lab.profileWithoutExtensions());
  await app.connected();
  await app.composer.getByRole('combobox', { name: 'Priority' }).selectOption('Imminent peril');
  await expect(app.composer).toContainText('the priority changes no group’s state');

  await app.attach(sandbox.file('gas-main.pdf'));
  await app.choosePath('Upload');
  await expect(app.composer).toContainText('the priority changes no group’s state');
  await app.composer.getByLabel('Path').selectOption('Automatic: live transfer');
  await expect(app.composer).toContainText('This puts North into imminent peril');
  await app.send();
  await expect(app.party('North')).toContainText('Imminent peril');
});

test.describe('a user who may not alert', () => {
  test.use({
    labRules: `
      [[user]]
      id = "sip:visitor@mc.example"
      may_alert = false

      [[group]]
      id = "sip:guests@mc.example"
      name = "Guests"
      members = ["sip:visitor@mc.example", "sip:e1@mc.example"]`,
  });

  test('is told loudly that no help was called', async ({ app, lab }) => {
    await app.start(lab.profile('visitor'));
    await app.connected();
    await app.confirm(app.button('Raise alert'), 'Raise the alert');
    await expect(app.alarms).toContainText(/no help was called.*Acknowledge.*not allow/s);
    await expect(app.alarms).toHaveCSS('animation-name', /flash/);
  });
});
