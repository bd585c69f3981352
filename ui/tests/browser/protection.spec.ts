import { readFileSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { Reply } from '../../src/bridge/protocol';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const COVERT = 'sip:covert@mc.example';
const PROTECTED = `
[access]
protected = true

[[group]]
id = "${COVERT}"
name = "Covert"
members = ["sip:desk@mc.example", "sip:patrol@mc.example", "sip:e1@mc.example"]
protected = true`;

const LOCK = { name: 'Encrypted from end to end', exact: true };
const headerLock = (page: Page) => page.getByRole('img', { name: /^What you send here/ });

test('a network with no key server shows no lock and no keys', async ({ desk, page }) => {
  await desk.sendText('In the open');
  await expect(desk.item('In the open')).toContainText(/\d of 4/);
  await expect(page.getByRole('img', { name: /encrypted/i })).toHaveCount(0);

  await desk.goTo('Settings');
  await expect(page.getByRole('heading', { name: 'Connection' })).toBeVisible();
  await expect(page.getByRole('heading', { name: 'Keys' })).toBeHidden();

  await desk.goTo('Lab');
  await desk.button('Keys').click();
  await expect(page.getByRole('main')).toContainText('mcdata lab --protected');
});

test('the built-in lab can be started protected', async ({ app, page }) => {
  await app.start();
  await page.getByLabel('With end-to-end encryption').check();
  await app.button('Start the simulation').click();

  await app.connected();
  await expect(headerLock(page)).toBeVisible();
});

test('an alert that could not be verified says so wherever it shows', async ({
  desk,
  lab,
  page,
}) => {
  // The lab cannot be made to forge an alert, so the desk's answer is altered on its way.
  await page.route('**/api/command', async (route) => {
    const { command } = route.request().postDataJSON() as { command: string };
    if (command !== 'emergencies') return route.continue();
    const json = (await (await route.fetch()).json()) as Extract<Reply, { reply: 'emergencies' }>;
    for (const alarm of json.value.alarms) {
      Object.assign(alarm, { unverified: true, user: null, group: null });
    }
    return route.fulfill({ json });
  });
  await lab.steer('e1', 'raise-alert', '--group', NORTH);

  await expect(desk.alarms.first()).toContainText(/Unverified.*may be false/s);
  await expect(desk.strip.locator('[aria-live=assertive]')).toContainText('Unverified');
  await desk.goTo('Emergencies');
  await expect(desk.card('Unverified').first()).toContainText('may be false');
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

test.describe('on a protected network', () => {
  test.use({ labRules: PROTECTED });

  test('a lock marks what was encrypted, and a warning what should have been', async ({
    desk,
    history,
    lab,
    page,
  }) => {
    await desk.open('North');
    await expect(headerLock(page)).toBeHidden();
    await desk.open('Engine 1');
    await expect(headerLock(page)).toBeVisible();
    await desk.open('Covert');
    await expect(headerLock(page)).toBeVisible();

    await desk.sendText('Gate code 4711');
    await expect(desk.item('Gate code').getByRole('img', LOCK)).toBeVisible();

    const profile = lab.profile('patrol');
    writeFileSync(profile, readFileSync(profile, 'utf8').replace('protected = true', ''));
    await lab.asPatrol('send', '--group', COVERT, 'Said in clear');
    await expect(desk.item('Said in clear')).toContainText('Should have been encrypted');
    await expect(desk.item('Said in clear').getByRole('img', LOCK)).toBeHidden();
    await desk.item('Said in clear').click();
    await expect(desk.details).toContainText('Others may have read or changed it');
    await audit(page, 'an exposed text');

    await desk.goTo('History');
    await history.show('Texts');
    await page.getByLabel('Sent or received').selectOption({ index: 2 });
    const row = (hasText: string) => page.getByRole('row').filter({ hasText });
    await expect(row('Gate code').getByRole('img', LOCK)).toBeVisible();
    await expect(row('Said in clear')).toContainText('Should have been encrypted');
  });

  test('what came under a withheld key waits, and opens when it is delivered', async ({
    desk,
    lab,
    page,
    sandbox,
  }) => {
    await desk.goTo('Lab');
    await desk.button('Keys').click();
    const keys = page.getByRole('group', { name: 'Keys of Covert' });
    await keys.getByLabel('Withhold it from').selectOption('This desk');
    await desk.button('Change the key', keys).click();
    await expect(keys.getByRole('row', { name: 'In use' })).toContainText('You');
    await audit(page, 'the lab’s keys');

    await desk.goTo('Dispatch');
    await desk.open('Covert');
    await lab.asPatrol('send', '--group', COVERT, 'Second door');
    await expect(desk.item('Encrypted message')).toContainText(/Patrol 1.*Waiting for its key/s);
    await expect(desk.composer).toContainText('Continues “Encrypted message”');
    await expect(page.getByRole('main')).not.toContainText('[');
    await lab.asPatrol('send-file', '--group', COVERT, '--mandatory', sandbox.file('plan.txt'));
    await expect(desk.item('plan.txt')).toContainText('Waiting for its key');
    await expect(desk.button('Try again', desk.item('plan.txt'))).toBeHidden();

    await desk.goTo('Lab');
    await desk.button('Deliver withheld keys').click();
    await expect(desk.button('Deliver withheld keys')).toBeDisabled();
    await desk.goTo('Dispatch');
    await expect(desk.item('Second door').getByRole('img', LOCK)).toBeVisible();
    await expect(desk.item('plan.txt')).toContainText('Saved');
    await expect(desk.timeline).not.toContainText('Waiting for its key');
  });

  test('a revoked key stops a group until it has a new one', async ({ desk, lab, page }) => {
    await lab.order('keys', 'change', 'covert', '--withhold-from', 'desk');
    await lab.asPatrol('send', '--group', COVERT, 'Never read');
    await desk.goTo('Lab');
    await desk.button('Keys').click();
    await desk.confirm(desk.button('Revoke…'), 'Revoke the keys');
    await desk.button('Deliver withheld keys').click();

    await desk.goTo('Dispatch');
    await desk.open('Covert');
    await expect(desk.item('Encrypted message')).toContainText('Cannot be read');
    await expect(desk.composer).toContainText('This group’s key has been revoked');
    await expect(headerLock(page)).toBeHidden();

    await desk.goTo('Settings');
    const key = page.getByRole('group', { name: 'Group key of Covert' });
    await expect(key).toContainText('Revoked');
    await expect(page.getByRole('main')).toContainText('only in memory');
    await lab.order('keys', 'change', 'covert', '--lasting', '600');
    await expect(key).toContainText(/Running out.*No later key/s);
    await audit(page, 'a key that runs out');
  });

  test('the desk takes a new signalling key, and one who is away cannot', async ({
    desk,
    page,
  }) => {
    const keyId = async () => {
      const session = await desk.ask('session', { command: 'session' });
      return session.desk?.keys.find(({ kind }) => kind === 'signalling')?.id;
    };
    const before = await keyId();
    await desk.goTo('Lab');
    await desk.button('Keys').click();
    await desk.button('Give a new key').click();
    await expect.poll(keyId).not.toBe(before);

    const card = page.getByRole('group', { name: 'Signalling key (CSK)' });
    await card.getByLabel('Whose key').selectOption('Reserve 1');
    await desk.button('Give a new key').click();
    await expect(card.getByRole('alert')).toBeVisible();
  });
});
