import { mkdirSync, readFileSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { DESK } from '../rig/lab';

test('the built-in lab is one click away, labelled as a simulation, and can be left', async ({
  app,
  page,
}) => {
  await app.start();
  await app.button('Start the simulation').click();

  await app.connected();
  await expect(page.getByRole('banner')).toContainText('Simulation');
  await expect(app.party('Rail ops')).toBeVisible();

  await app.goTo('Settings');
  await expect(page.getByRole('main')).toContainText('govern your real history');
  await expect(page.getByLabel('Keep history')).toBeHidden();
  await app.button('Leave the simulation').click();
  await app.button('Leave the simulation', page.getByRole('dialog')).click();
  await expect(app.button('Start the simulation')).toBeVisible();
});

test('a broken profile is explained, and a good one signs in until it is logged off', async ({
  app,
  lab,
  page,
  sandbox,
}) => {
  await app.start();
  await app.button('Set up a connection').click();

  await app.pick('Import a profile', sandbox.file('broken.toml', 'user = '));
  await expect(page.getByRole('alert')).toContainText(/profile/i);

  await app.pick('Import a profile', lab.profile('desk'));
  await app.connected();

  await app.stop();
  await app.start();
  await app.connected();

  await app.goTo('Settings');
  await app.confirm(app.button('Log off'), 'Log off');
  await expect(page.getByText('its access token forgotten')).toBeVisible();
  const token = /^token = "(.*)"/m.exec(readFileSync(lab.profile('desk'), 'utf8'))?.[1] ?? '';
  expect(readFileSync(sandbox.path('desk', 'profile.toml'), 'utf8')).not.toContain(token);
  await app.button('Edit').click();
  await page.getByLabel('Access token').fill(token);
  await page.getByLabel('Access token').press('Enter');
  await app.connected();
});

test('the form keeps what was typed when it is refused, and can be edited later', async ({
  app,
  lab,
  page,
}) => {
  const profile = readFileSync(lab.profile('desk'), 'utf8');
  const given = (key: string) => new RegExp(`^${key} = "(.*)"`, 'm').exec(profile)?.[1] ?? '';

  await app.start();
  await app.button('Set up a connection').click();
  await app.button('Enter the details by hand').click();
  await page.getByLabel('Your MCData ID').fill('not an ID');
  await page.getByLabel('MCData server').fill(given('server'));
  await page.getByLabel('SIP proxy').fill(given('proxy'));
  await page.getByLabel('File server').fill(given('content_url'));
  await page.getByLabel('Access token').fill(given('token'));
  await app.button('Add a group').click();
  await page.getByLabel('Group ID').fill('sip:north@mc.example');
  await page.getByLabel('Group name').fill('North');
  await page.getByLabel('Members').fill(`${DESK}\nsip:e1@mc.example`);
  await app.button('Connect').click();
  await expect(page.getByRole('alert')).toBeVisible();

  await page.getByLabel('Your MCData ID').fill(DESK);
  await app.button('Connect').click();
  await app.connected();

  await app.goTo('Settings');
  await app.button('Edit the connection').click();
  await expect(page.getByLabel('Access token')).toHaveValue('');
  await page.getByLabel('Group name').fill('North sector');
  await app.button('Add a group').click();
  await page.getByLabel('Group ID').last().fill('sip:nowhere@mc.example');
  await page.getByLabel('Group name').last().fill('Nowhere');
  await app.button('Save and connect').click();
  await expect(app.button('Save and connect')).toBeHidden();

  await app.goTo('Dispatch');
  await app.connected();
  await expect(app.party('North sector')).toBeVisible();
  await expect(app.party('Nowhere')).toContainText('Join refused');
});

test('the token leaves the address, and a wrong one locks the page', async ({ app, page }) => {
  await app.start();
  await expect(app.button('Start the simulation')).toBeVisible();
  expect(page.url()).not.toContain('token');

  await page.goto(`${page.url()}#token=wrong`);
  await expect(page.getByText('This console is locked')).toBeVisible();
});

test('a profile that cannot be read says why in its row', async ({ app, page, sandbox }) => {
  mkdirSync(sandbox.path('desk', 'profiles', 'spare'), { recursive: true });
  sandbox.file('desk/profiles/spare/profile.toml', '\nusr = "desk@mc.example"');
  await app.start();

  await expect(page.getByRole('group', { name: /spare/ })).toContainText('line 2');
});
