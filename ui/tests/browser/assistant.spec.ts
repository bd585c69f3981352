import { readFileSync } from 'node:fs';
import { signInToLab } from '../rig/assistant-page';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH, PASSWORD, SIGN_IN } from '../rig/lab';

const TLS = `${SIGN_IN}\ntransport = "tls"`;
/** The lab makes its authority after the browser has started. The console still checks for itself. */
const BROWSER_ACCEPTS_LAB = { ignoreHTTPSErrors: true };

test.describe('on a network with TLS, sign-in and a SIP password', () => {
  test.use({ labRules: `${TLS}\ndigest = "sha-256"`, ...BROWSER_ACCEPTS_LAB });

  for (const colorScheme of ['dark', 'light'] as const) {
    test(`one address leads step by step to a desk, in the ${colorScheme} theme`, async ({
      app,
      assistant,
      lab,
      page,
    }) => {
      await page.emulateMedia({ colorScheme });
      await app.start();
      await app.button('Set up a connection').click();
      await expect(page.getByLabel('Network address')).toBeFocused();
      await assistant.join(lab.address);

      await expect(assistant.verdict).toHaveText('Waiting for you to sign in');
      await expect(assistant.step('Certificate')).toContainText('Passed');
      await expect(assistant.step('Upload')).toContainText('Waiting');
      await audit(page, 'waiting for the browser');
      await assistant.signIn();

      const registration = assistant.step('Registration');
      const password = registration.getByLabel('SIP password');
      await expect(assistant.verdict).toHaveText('The Registration step failed');
      await expect(app.link).toHaveText('Not connected');
      await audit(page, 'a failed step');
      await password.fill(PASSWORD);
      await password.press('Enter');

      await expect(assistant.step('Upload')).toContainText('Passed');
      await audit(page, 'every step passed');
      await assistant.finish();
      await app.connected();
      await app.sendText('Radio check');
      await expect(app.item('Radio check')).toContainText(/\d of 4/);

      await app.goTo('Settings');
      await expect(page.getByRole('group', { name: 'Proxy' })).toContainText(
        /tls:\/\/.*Encrypted/s,
      );
      await audit(page, 'Settings');
    });
  }
});

test.describe('on a network with its own certificate authority', () => {
  test.use({ labRules: TLS, ...BROWSER_ACCEPTS_LAB });

  test('an untrusted certificate is named, and the form comes back as it was typed', async ({
    app,
    assistant,
    lab,
    page,
  }) => {
    const { address } = lab.address;
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join({ address });

    await expect(assistant.verdict).toHaveText('The Certificate step failed');
    await expect(assistant.step('Connection')).toContainText('Passed');
    await expect(assistant.step('Certificate')).toContainText(/trust/);
    await expect(assistant.step('Sign-in')).toContainText('Skipped');

    await assistant.press('Change the details');
    await expect(page.getByLabel('Network address')).toHaveValue(address);
    await expect(page.getByLabel('Certificate authority file')).toBeVisible();
    await assistant.join(lab.address);
    await assistant.signIn();
    await assistant.finish();
  });
});

test.describe('on a network whose certificate has expired', () => {
  test.use({ labRules: `${TLS}\ncertificate = "expired"` });

  test('the step says so, and closing saves no profile', async ({ app, assistant, lab }) => {
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join(lab.address);

    await expect(assistant.step('Certificate')).toContainText(/expired.*Failed/s);
    await assistant.press('Close');
    await expect(app.button('Set up a connection')).toBeVisible();
  });
});

test.describe('on a network with sign-in', () => {
  test.use({ labRules: SIGN_IN });

  test('what is no address is refused at once, and stays to be corrected', async ({
    app,
    assistant,
    page,
  }) => {
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join({ address: 'not an address' });

    await expect(page.getByRole('alert')).toContainText(/address/);
    await expect(page.getByLabel('Network address')).toHaveValue('not an address');
    await assistant.press('Back');
    await expect(app.button('Start the simulation')).toBeVisible();
  });

  test('a server that was down is tried again', async ({ app, assistant, lab }) => {
    await lab.stop();
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join(lab.address);
    await expect(assistant.verdict).toHaveText('The Connection step failed');

    await lab.start();
    await assistant.press('Try again');
    await expect(assistant.verdict).toBeFocused();
    await assistant.signIn();
    await assistant.finish();
  });

  test('the sign-in address can be copied into another browser, and a reload loses nothing', async ({
    app,
    assistant,
    browser,
    context,
    lab,
    page,
  }) => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join(lab.address);
    await assistant.press('Copy the sign-in address');
    await expect(assistant.steps).toContainText('Copied');
    const url = await page.evaluate(() => navigator.clipboard.readText());
    await page.reload();

    const other = await browser.newPage();
    await other.goto(url);
    await signInToLab(other, 'desk');
    await assistant.finish();
    await other.close();
  });
});

test('an alarm stays in view, and can be acknowledged, over the assistant', async ({
  assistant,
  desk,
}) => {
  await desk.goTo('Settings');
  await desk.button('Check the connection').click();
  await expect(assistant.verdict).toHaveText(/^The connection works/);

  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await desk.button('Acknowledge', desk.alarms.first()).click();
  await expect(desk.strip).toContainText('Acknowledged');
  await expect(assistant.steps).toBeVisible();
});

test('a checkup that the dispatcher did not start leaves their draft and focus alone', async ({
  assistant,
  desk,
}) => {
  await desk.messageBox.fill('Hold at the');
  await desk.command({ command: 'check' });

  await expect(desk.notices).toContainText('The connection works');
  await expect(desk.messageBox).toBeFocused();

  await desk.flag.click();
  await desk.button('Show the steps').click();
  await assistant.finish();
  await expect(desk.messageBox).toHaveValue('Hold at the');
  await expect(desk.notices).not.toContainText('The connection works');
});

test('a lost link can be checked from its banner', async ({ assistant, desk, lab }) => {
  await lab.stop();
  await desk.button('Check the connection', desk.hindrances).click();
  await expect(assistant.verdict).toHaveText('The Connection step failed');

  await lab.start();
  await assistant.press('Try again');
  await assistant.finish();
});

test('the habit that a server needs is found, and saved at a click', async ({
  app,
  assistant,
  lab,
  page,
}) => {
  await lab.order('fault', 'habit', 'need-voice-tag');
  await app.start();
  await app.command({
    command: 'import-profile',
    octets: [...readFileSync(lab.profile('desk'))],
    name: null,
  });
  await app.connected();
  await app.goTo('Settings');

  await app.button('Check the connection').click();
  await expect(assistant.verdict).toHaveText('The Delivery step failed');
  await expect(assistant.step('Delivery')).toContainText('mcptt_tag = true');
  await audit(page, 'a habit to save');
  await app.button('Save this in the profile').click();

  await expect(assistant.step('Delivery')).toContainText('Passed');
  await assistant.finish();
  await app.command({ command: 'use-profile', name: null });
  await app.connected();
  await lab.steer('e1', 'send-text', 'Heard at last', '--group', NORTH);
  await app.goTo('Dispatch');
  await expect(page.getByText('Heard at last').first()).toBeVisible();
});
