import { readFileSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test('the theme follows the system until one is chosen', async ({ desk, page }) => {
  const root = page.locator('html');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(root).toHaveCSS('color-scheme', 'dark');

  await desk.goTo('Settings');
  await page.getByLabel('Theme').selectOption('Light');
  await expect(root).toHaveCSS('color-scheme', 'light');
});

test('settings outlast a restart, and reach the composer', async ({ desk, lab, page }) => {
  await desk.goTo('Settings');
  await page.getByLabel('Show notifications').uncheck();
  await page.getByLabel('Reports for texts').selectOption('No reports');
  await page.getByLabel('New quick text').fill('Return to base');
  await desk.button('Add').click();
  await desk.settingsSaved();

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.button('Quick texts').click();
  await desk.button('Return to base').click();
  await expect(desk.messageBox).toBeFocused();
  await desk.send();
  await expect(desk.item('Return to base')).toContainText('no reports asked for');

  await desk.goTo('Settings');
  await expect(page.getByLabel('Show notifications')).not.toBeChecked();
});

test('a profile given at start cannot be signed out of', async ({ desk, page }) => {
  await desk.goTo('Settings');
  await expect(page.getByText('The profile was given at start')).toBeVisible();
  await expect(desk.button('Sign out')).toBeHidden();
});

test('acknowledging can send a text, and an emergency can raise an alert', async ({
  desk,
  lab,
  page,
}) => {
  await desk.goTo('Settings');
  await page.getByLabel('Text on acknowledging').fill('Seen. Help is coming.');
  await page.getByLabel('Raise an alert too').check();
  await desk.settingsSaved();

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await desk.button('Acknowledge').click();
  await desk.goTo('Dispatch');
  await desk.open('Engine 1');
  await expect(desk.item('Seen. Help is coming.')).toBeVisible();

  await desk.open('South');
  await desk.composer.getByRole('combobox', { name: 'Priority' }).selectOption('Emergency');
  await expect(desk.composer).toContainText('Your alert goes with it');
  await desk.sendText('Evacuate');
  await expect(desk.alarms.filter({ hasText: 'Alert on South' })).toContainText('You');
});

test('applications are checked, kept and removed', async ({ desk, lab, page }) => {
  const applications = page.getByRole('list', { name: 'Applications' });
  await desk.goTo('Settings');
  await desk.button('Add an application').click();
  await page.getByLabel('Application ID').fill('300');
  await expect(page.getByRole('alert')).toContainText('goes up to 255');
  await page.getByLabel('Application ID').fill('7');
  await page.getByLabel('Program').fill('/usr/bin/logger');
  await page.getByLabel('Arguments').fill('--tag\ntwo words');
  await desk.button('Save the application').click();
  await desk.settingsSaved();

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.goTo('Settings');
  await expect(applications.getByRole('code')).toHaveText([
    '/usr/bin/logger',
    '--tag',
    'two words',
  ]);
  await desk.button('Remove application 7').click();
  await expect(applications).toBeHidden();
});

test('the diagnostics are saved as a ZIP, and a browser cannot start at login', async ({
  desk,
  history,
  page,
}) => {
  await desk.goTo('Settings');
  await desk.button('Save the diagnostics').click();
  const saved = history.outcome.filter({ hasText: 'Saved as' });
  const path = (await saved.innerText()).replace('Saved as', '').trim();
  expect(readFileSync(path, 'latin1')).toMatch(/^PK.*console\.log/s);
  await expect(page.getByText('Start at login')).toBeHidden();
});

test('a refused change costs no other, and two tabs undo nothing of each other', async ({
  context,
  desk,
  page,
}) => {
  const block = async (tab: typeof page, type: string) => {
    await tab.getByLabel('Type to block').fill(type);
    await tab.getByLabel('Type to block').press('Enter');
  };
  const other = await context.newPage();
  await other.goto(desk.address);
  await other
    .getByRole('banner')
    .getByRole('button', { name: /^Settings/ })
    .click();
  await desk.goTo('Settings');

  await page
    .getByLabel('Address of the archive')
    .fill('postgres://desk@127.0.0.1/history?sslmode=maybe');
  await desk.button('Start copying').click();
  await expect(page.getByRole('alert')).toContainText('sslmode');
  await block(page, '.zip');
  await other.getByLabel('Largest file, in megabytes').fill('5');
  await other.getByLabel('Largest file, in megabytes').blur();

  await expect(page.getByLabel('Largest file, in megabytes')).toHaveValue('5');
  await expect(other.getByRole('list', { name: 'Blocked types' })).toContainText('.zip');
  const { settings } = await desk.ask('session', { command: 'session' });
  expect(settings).toMatchObject({
    archive_url: null,
    receiving: { blocked_types: ['.zip'], max_size: 5_000_000 },
  });
});

test('logging off from a profile given at start says that its token remains', async ({ desk }) => {
  await desk.goTo('Settings');
  await desk.button('Log off').click();
  await expect(desk.dialog).toContainText('remains');
  await expect(desk.dialog).not.toContainText('forgets');
});

test('off a lab, the testers’ tools show only when a setting asks for them', async ({
  app,
  lab,
  page,
  sandbox,
}) => {
  await app.start(lab.profileOfRealNetwork());
  await app.connected();
  const tools = app.button(/^(Trace|Lab|Show on the wire)$/);
  await lab.asPatrol('send', '--group', SOUTH, 'Gate is locked');
  await app.open('South');
  await expect(app.item('Gate is locked')).toBeVisible();
  await expect(page.locator('[title*="sip:"]')).toHaveCount(0);
  await app.open('Standby');
  await expect(app.details).not.toContainText('sip:');
  await app.attach(sandbox.file('site-plan.pdf'));
  await expect(app.composer).toContainText('To the only other member');
  await app.open('North');
  await app.sendFile(sandbox.file('site-plan.pdf'));
  await expect(app.details).toContainText('2 of 4 downloaded');
  await app.details.getByText('About this file').click();
  await page.keyboard.press('ControlOrMeta+4');
  await expect(app.details).not.toContainText(/sip:|SHA-256|Kept at|clock/);
  await expect(tools).toHaveCount(0);

  await test.step('a clock that is far out shows all the same', async () => {
    await page.route('**/api/command', async (route) => {
      if (!route.request().postData()?.includes('"reports"')) return route.fallback();
      const answer = await (await route.fetch()).text();
      const body = answer.replace(
        /"stated_at":("[^"]*"|null)/g,
        '"stated_at":"2020-01-01T00:00:00Z"',
      );
      await route.fulfill({ contentType: 'application/json', body });
    });
    await app.recipients.filter({ hasText: 'Medic 1' }).click();
    await expect(app.details).toContainText('Unit’s clock');
  });

  await app.goTo('Settings');
  await page.getByLabel('Show testers’ tools').check();
  await app.goTo('Lab');
  await expect(app.button('Suite')).toBeVisible();
  await app.goTo('Dispatch');
  await expect(tools).toHaveCount(3);
  await expect(app.details).toContainText('unit’s clock');
});
