import { randomBytes } from 'node:crypto';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';

test.use({ labRules: '[broadcast]\nmethod = "off"\n\n[[broadcast.area]]\nid = "SAI-101"' });

test.beforeEach(async ({ desk }) => {
  await desk.goTo('Lab');
  await desk.button('Broadcast').click();
});

test('a broadcast file is counted, and each recipient’s row says how it came', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  const savings = page.getByRole('group', { name: 'Octets saved' });
  await expect(page.getByText('UDP multicast stands in for the radio bearer')).toBeVisible();
  await expect(savings).toContainText('No file has been broadcast yet');
  await page.getByLabel('Method').selectOption('FLUTE and MB2');
  await expect(
    page.getByRole('group', { name: 'Bearer in SAI-101' }).getByText(/Engine 1, Engine 2/),
  ).toBeVisible();
  await expect(page.getByRole('img', { name: /hears the network’s broadcast/ })).toBeVisible();
  await expect
    .poll(
      async () =>
        (await desk.ask('broadcast', { command: 'broadcast', order: { order: 'show' } })).bearers[0]
          ?.not_listening,
    )
    .toEqual([]);

  await desk.goTo('Dispatch');
  await desk.sendFile(sandbox.file('site-plan.pdf', randomBytes(300_000)));
  await expect(desk.recipients.filter({ hasText: 'Engine 1' })).toContainText(
    /by broadcast.*Downloaded/s,
  );
  await audit(page, 'recipients by broadcast');
  await desk.goTo('History');
  await history.files.filter({ hasText: 'site-plan.pdf' }).click();
  await expect(desk.recipients.filter({ hasText: 'Engine 1' })).toContainText('by broadcast');

  await desk.goTo('Lab');
  await expect(savings).toContainText(/saved, or \d+%/);
  await audit(page, 'the bearers');
  await page.emulateMedia({ colorScheme: 'dark' });
  await audit(page, 'the bearers in the dark');
});

test('the loss is from 0 to 100%, and with all lost broadcast costs more', async ({
  desk,
  page,
  sandbox,
}) => {
  const loss = page.getByLabel('Loss in per cent');
  for (const wrong of ['101', '-1', '']) {
    await loss.fill(wrong);
    await loss.press('Enter');
    await expect(page.getByRole('alert')).toHaveText('The loss is a number from 0 to 100.');
  }
  await audit(page, 'a wrong loss');
  await loss.fill('100');
  await desk.button('Set the loss').click();
  await expect(page.getByText('Each listener misses 100%')).toBeVisible();
  await expect(page.getByRole('alert')).toBeHidden();

  await page.getByLabel('Method').selectOption('FLUTE, for uploads');
  await expect(page.getByText(/Listening · 5/)).toBeVisible();
  await desk.goTo('Dispatch');
  await desk.sendFile(sandbox.file('site-plan.pdf', randomBytes(300_000)));
  await desk.goTo('Lab');
  await expect(page.getByRole('group', { name: 'Octets saved' })).toContainText(
    'more than unicast',
  );
});

test('a bearer is lost, restored, suspended, moved, cancelled and announced', async ({
  desk,
  page,
}) => {
  const bearer = page.getByRole('group', { name: 'Bearer in SAI-101' });
  const change = async (button: string, state: string) => {
    await desk.button(button, bearer).click();
    await expect(bearer.getByRole('status')).toHaveText(state);
  };
  await page.getByLabel('Method').selectOption('FLUTE and MB2');
  await expect(bearer.getByRole('status')).toHaveText('On the air');

  await change('Lose', 'Lost');
  await expect(bearer).toContainText('Listening · 0');
  await change('Restore', 'On the air');
  await change('Suspend', 'Being suspended');
  await change('Restore', 'On the air');
  const address = bearer.getByText(/^[\d.]+:\d+$/);
  const before = await address.innerText();
  await change('Move', 'On the air');
  await expect(address).not.toHaveText(before);
  await change('Cancel', 'Not announced');
  await change('Announce', 'On the air');
});

test('a lab that has stopped leaves the figures marked as old', async ({ lab, page }) => {
  await expect(page.getByRole('heading', { name: 'SAI-101' })).toBeVisible();
  await lab.stop();
  await expect(page.getByText('This may be old')).toBeVisible();
  await page.getByLabel('Method').selectOption('FLUTE and MB2');
  await expect(page.getByRole('region', { name: 'Broadcast' }).getByRole('alert')).toBeVisible();
  await expect(page.getByLabel('Method').locator(':checked')).toHaveText('Off: unicast only');
});
