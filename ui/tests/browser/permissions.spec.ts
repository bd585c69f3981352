import type { Locator } from '@playwright/test';
import { audit } from '../rig/audit';
import { dragFile } from '../rig/drag';
import { expect, test } from '../rig/fixtures';
import { NORTH, SIGN_IN, SOUTH } from '../rig/lab';

const group = (name: string, rule = '') => `
[[group]]
id = "sip:${name.toLowerCase()}@mc.example"
name = "${name}"
members = ["sip:desk@mc.example", "sip:e1@mc.example"]
${rule}`;

/** This lab has no key server, so the demand cannot be met. */
const PROTECTED = { 'mcdata-protect-media': true };

test.use({
  labRules: [
    SIGN_IN,
    group('Plans', 'allow_texts = false'),
    group('Chatter', 'allow_files = false'),
    group('Covert'),
  ].join('\n'),
});

/** Asks a toolbar's button, from the keyboard, why it is not allowed. */
async function expectDenied(button: Locator, reason: RegExp): Promise<void> {
  await expect(button).toBeDisabled();
  await button.press('Enter');
  await expect(button.page().getByRole('dialog', { name: /not allowed$/ })).toHaveText(reason);
  await button.page().keyboard.press('Escape');
  await expect(button).toBeFocused();
}

test('a group that takes no texts still takes a file', async ({ joined: desk, sandbox }) => {
  await desk.open('Plans');
  await expect(desk.messageBox).not.toBeEditable();
  await expect(desk.composer.locator('p.caption')).toContainText(/text/);
  await expectDenied(desk.button('Quick texts'), /text/);
  await expectDenied(desk.button('Start a live session'), /text/);

  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await expect(desk.item('site-plan.pdf')).toContainText('1 of 1 downloaded');
});

test('a group that takes no files refuses one however it comes', async ({ joined: desk, page }) => {
  await desk.open('Chatter');
  await expectDenied(desk.button('Attach a file'), /file/);

  const conversation = page.getByRole('region', { name: 'Conversation' });
  await dragFile(conversation, 'dragover', 'plan.txt');
  await expect(conversation).toContainText('No file can go to Chatter');
  await dragFile(conversation, 'drop', 'plan.txt');
  await expect(desk.composer.getByRole('alert')).toContainText(/file/);
  await expect(desk.composer).not.toContainText('plan.txt');

  await desk.sendText('Words only');
  await expect(desk.item('Words only')).toContainText('1 of 1');
});

test('nothing can be sent in clear to a protected group', async ({ joined: desk, lab, page }) => {
  lab.configure('groups/covert', PROTECTED);
  await desk.open('Covert');
  await expect(desk.details.getByRole('list', { name: 'Not allowed' })).toContainText(/encrypt/);
  await expect(desk.messageBox).not.toBeEditable();
  await expectDenied(desk.button('Attach a file'), /encrypt/);
  await expect(page.getByRole('region', { name: 'Conversation' })).not.toContainText('Write below');
  await audit(page, 'a protected group');
});

test('the statuses in a group’s document are offered, unless it is protected', async ({
  joined: desk,
  lab,
}) => {
  lab.configure('groups/covert', PROTECTED);
  await expect(desk.button('Send a status')).toBeEnabled();
  await desk.open('Covert');
  await expectDenied(desk.button('Send a status'), /encrypt/);
});

test('a permission that is withdrawn stops a draft, but does not clear it', async ({
  joined: desk,
  lab,
  sandbox,
}) => {
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await expect(desk.button(/^Send again to/)).toBeEnabled();
  await desk.messageBox.fill('Hold at the gate');

  lab.configure('users/desk', { 'allow-transmit-data': false });
  await expect(desk.button('Send', desk.composer)).toBeDisabled();
  await expect(desk.composer.getByRole('alert')).toBeVisible();
  await expect(desk.button(/^Send again to/)).toBeDisabled();
  await expect(desk.messageBox).toBeFocused();

  lab.configure('users/desk', { 'allow-transmit-data': true });
  await desk.send();
  await expect(desk.item('Hold at the gate')).toContainText(/\d of 4/);
});

test('alerts and priorities follow the user’s profile', async ({ joined: desk, lab, page }) => {
  lab.configure('users/desk', {
    'allow-activate-emergency-alert': false,
    'allow-emergency-group-call': false,
  });
  await expectDenied(desk.button('Raise alert'), /alert/);
  await expectDenied(desk.button('Higher priority'), /emergenc/);
  await expect(desk.composer.getByRole('option', { name: 'Emergency' })).toBeDisabled();
  await expect(desk.composer.getByRole('option', { name: 'Imminent peril' })).toBeEnabled();

  await desk.button('Start a live session').click();
  await expect(page.getByRole('radio', { name: 'Emergency' })).toBeDisabled();
  await audit(page, 'a priority that is not allowed');
});

test('each group has its own limits', async ({ joined: desk, lab, sandbox }) => {
  lab.limit('north', 10);
  await desk.messageBox.fill('Hold at the gate');
  await expect(desk.composer.getByRole('alert')).toContainText('over the limit of 10');
  await desk.messageBox.fill('');
  await desk.attach(sandbox.file('site-plan.pdf'));
  await expect(desk.composer.getByRole('alert')).toContainText('This file is over the limit');

  await desk.open('South');
  await desk.sendText('Hold at the gate');
  await expect(desk.item('Hold at the gate')).toContainText('1 of 2');
});

test('a peril that may not be ended says why', async ({ joined: desk, lab, page }) => {
  lab.configure('users/desk', { 'allow-cancel-imminent-peril': false });
  await lab.steer('e1', 'send-text', 'Wall is leaning', '--group', NORTH, '--imminent-peril');

  const state = page.getByRole('group', { name: 'Group state' });
  await expect(desk.button('End', state)).toBeDisabled();
  await expect(state.locator('.caption')).toContainText('You may not cancel this');
  await audit(page, 'a peril that may not be ended');
});

test('one who is no dispatcher can neither cancel another’s alert nor end their file', async ({
  app,
  assistant,
  lab,
}) => {
  await app.start(lab.profile('patrol'));
  await app.button('Sign in').click();
  await assistant.signIn('patrol');
  await assistant.finish();

  await app.steer('e1', { action: 'send-recording', group: SOUTH, via: 'http' });
  await app.item('recording').getByText('Engine 1').click();
  await expect(app.button('End transmission…')).toBeDisabled();
  await expect(app.details).toContainText(/not allow|may not/);

  await app.steer('e1', { action: 'raise-alert', group: SOUTH });
  await app.goTo('Emergencies');
  await expect(app.button('Cancel alert')).toBeDisabled();
  await expect(app.card('Cancel alert')).toContainText(/not allow|may not/);
});
