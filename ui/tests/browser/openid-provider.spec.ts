import { expect, test as base } from '../rig/fixtures';
import { SIGN_IN } from '../rig/lab';
import { OpenIdProvider } from '../rig/openid-provider';

const test = base.extend<{ provider: OpenIdProvider }>({
  async provider({ context }, use) {
    // Its pages ask the internet for a font.
    await context.route(
      ({ hostname }) => !['127.0.0.1', 'localhost'].includes(hostname),
      (route) => route.abort(),
    );
    const provider = await OpenIdProvider.start();
    await use(provider);
    await provider.stop();
  },
  async labRules({ provider }, use) {
    await use(`${SIGN_IN}\nissuer = "${provider.issuer}"`);
  },
});

test('oidc-provider signs a user in, and its refreshes leave the link up', async ({
  app,
  assistant,
  lab,
  provider,
  sandbox,
}) => {
  const link = async () => (await app.ask('session', { command: 'session' })).desk?.link;

  await app.start();
  await app.button('Set up a connection').click();
  await assistant.join(lab.address);

  const tab = await assistant.openSignIn();
  await tab.getByPlaceholder('Enter any login').fill('desk');
  await tab.getByPlaceholder('and password').fill('any');
  await tab.getByRole('button', { name: 'Sign-in' }).click();
  await tab.getByRole('button', { name: 'Continue' }).click();
  await assistant.finish();

  await app.connected();
  const before = await link();
  await app.sendText('Signed in elsewhere');
  await expect(app.item('Signed in elsewhere')).toContainText(/\d of 4/);

  // Refresh tokens rotate, so the second refresh shows that the console kept the new one.
  const granted = provider.grants.length;
  await expect.poll(() => provider.grants.length, { timeout: 60_000 }).toBeGreaterThan(granted + 1);
  expect([...new Set(provider.grants)]).toEqual(['authorization_code', 'refresh_token']);

  await app.sendFile(sandbox.file('site-plan.pdf'), 'Upload');
  await expect(app.item('site-plan.pdf')).toContainText('2 of 4 downloaded');
  expect(await link()).toEqual(before);
});

test('a sign-in that is cancelled there fails its step', async ({ app, assistant, lab }) => {
  await app.start();
  await app.button('Set up a connection').click();
  await assistant.join(lab.address);

  const tab = await assistant.openSignIn();
  await tab.getByRole('link', { name: 'Cancel' }).click();
  await expect(assistant.verdict).toHaveText('The Sign-in step failed');
});
