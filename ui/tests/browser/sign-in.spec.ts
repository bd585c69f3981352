import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { DESK, PASSWORD, SIGN_IN } from '../rig/lab';

test.describe('on a network with sign-in', () => {
  test.use({ labRules: SIGN_IN });

  test('a profile with only an address waits for someone to sign in', async ({
    app,
    assistant,
    lab,
    page,
  }) => {
    await app.start();
    await app.button('Set up a connection').click();
    await app.pick('Import a profile', lab.addressFile);

    await expect(page.getByRole('heading', { name: /^Sign in to / })).toBeVisible();
    await audit(page, 'waiting for a sign-in');
    await app.button('Sign in').click();
    await assistant.signIn();
    await assistant.finish();

    await expect(app.details).toContainText('Joined');
    await expect(app.notices).toContainText(/keyring/);
  });

  test('a revoked sign-in keeps the outbox, and is mended from the banner', async ({
    app: desk,
    assistant,
    lab,
  }) => {
    // An address alone gives no way to steer the lab.
    await desk.start(lab.profile('desk'));
    await desk.button('Sign in').click();
    await assistant.signIn();
    await assistant.finish();

    await desk.goTo('Lab');
    await desk.button('Revoke sign-in').click();
    await expect(desk.button('Sign in', desk.hindrances)).toBeVisible();
    await expect(desk.button('Try now')).toBeHidden();

    await desk.goTo('Dispatch');
    await desk.sendText('Hold at the gate');
    await expect(desk.hindrances).toContainText('1 item waiting in the outbox');

    await desk.button('Sign in', desk.hindrances).click();
    await assistant.signIn();
    await assistant.finish();
    await expect(desk.item('Hold at the gate')).toContainText(/\d of 4/);
    await expect(desk.hindrances).not.toContainText('revoked');
  });

  test('signing out keeps the sign-in, and logging off forgets it', async ({
    joined: desk,
    page,
  }) => {
    await desk.goTo('Settings');
    await desk.confirm(desk.button('Sign out'), 'Sign out');
    await expect(page.getByRole('group', { name: /^Profile/ })).toContainText(DESK);
    await audit(page, 'the saved profiles');
    await desk.button('Open').click();
    await desk.connected();

    await desk.button('Duty officer').click();
    await desk.button('Log off').click();
    await expect(desk.dialog).toContainText(/No message or alert.*forgets your sign-in/s);
    await desk.button('Log off', desk.dialog).click();
    await expect(desk.link).toBeHidden();
    await expect(desk.button('Sign in')).toBeVisible();
  });

  test('a profile given at start can be logged off, and signed in to again', async ({
    app,
    assistant,
    lab,
  }) => {
    await app.start(lab.addressFile);
    await app.button('Sign in').click();
    await assistant.signIn();
    await assistant.finish();

    await app.goTo('Settings');
    await app.confirm(app.button('Log off'), 'Log off');
    await expect(app.button('Start the simulation')).toBeHidden();
    await app.button('Sign in').click();
    await assistant.signIn();
    await assistant.finish();
  });
});

test.describe('on a network that demands a SIP password', () => {
  test.use({ labRules: `${SIGN_IN}\ndigest = "md5"` });

  test('the banner asks for it, and again if it is wrong', async ({
    app,
    assistant,
    lab,
    page,
  }) => {
    await app.start(lab.addressFile);
    await app.button('Sign in').click();
    await assistant.signIn();
    await assistant.press('Close');

    const password = app.hindrances.getByLabel('SIP password');
    await password.fill('not the password');
    await password.press('Enter');
    await expect(app.hindrances.getByRole('alert')).toContainText(
      'did not accept the SIP password',
    );
    await expect(password).toHaveValue('');
    await audit(page, 'a wrong password');

    await password.fill(PASSWORD);
    await password.press('Enter');
    await app.connected();
    await expect(password).toBeHidden();
  });
});

test('each profile keeps its own messages', async ({ app, lab, page }) => {
  await app.start();
  await app.button('Set up a connection').click();
  await app.pick('Import a profile', lab.profile('desk'));
  await app.connected();
  await app.open('Engine 1');
  await app.sendText('From the first desk');

  await app.goTo('Settings');
  await expect(page.getByRole('group', { name: 'Proxy' })).toContainText('Not encrypted');
  await app.button('Add a profile').click();
  await page.getByLabel('Profile name').fill('patrol');
  await app.pick('Import a profile', lab.profile('patrol'));
  await expect(page.getByRole('banner')).toContainText('Patrol 1');
  await app.open('Engine 1');
  await expect(page.getByText('From the first desk')).toHaveCount(0);

  await app.goTo('Settings');
  await expect(page.getByRole('group', { name: 'Profile patrol' })).toContainText('In use');
  await app.confirm(app.button('Switch'), 'Switch profile');
  await expect(page.getByRole('banner')).toContainText('Duty officer');
  await app.open('Engine 1');
  await expect(app.item('From the first desk')).toBeVisible();
});

test('a desk with a fixed token has no sign-in to revoke', async ({ desk }) => {
  await desk.goTo('Lab');
  await expect(desk.button('Drop this desk’s link')).toBeVisible();
  await expect(desk.button('Revoke sign-in')).toBeHidden();
});
