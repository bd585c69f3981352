import { expect, test } from '../rig/fixtures';

test('with the link lost, what is sent waits in the outbox and goes when it returns', async ({
  desk,
  lab,
  page,
}) => {
  await lab.stop();
  const banner = desk.hindrances.getByRole('alert');
  await expect(banner).toContainText(/No link to the network since \d\d:\d\d:\d\d/);

  await desk.sendText('Hold at the gate');
  await desk.sendText('Never mind');
  await expect(banner).toContainText('2 items waiting in the outbox');

  await desk.button(/^Outbox/).click();
  const outbox = page.getByRole('dialog', { name: 'Outbox' }).getByRole('listitem');
  await expect(outbox).toHaveText([/Hold at the gate.*Waiting/s, /Never mind.*Waiting/s]);
  await desk.button('Cancel', outbox.last()).click();
  await expect(outbox).toHaveCount(1);
  await page.keyboard.press('Escape');

  await desk.button('Try now').click();
  await expect(banner).toBeVisible();

  await lab.start();
  await desk.connected();
  await expect(banner).toBeHidden();
  await expect(desk.item('Hold at the gate')).toContainText(/\d of 4/);
  await expect(desk.item('Never mind')).toContainText('Cancelled');
});

test('a suspended console does not pass for a quiet one', async ({ desk }) => {
  test.skip(process.platform === 'win32', 'Windows has no signal to suspend a process');
  const banner = desk.hindrances.getByRole('alert');
  desk.signal('SIGSTOP');
  await expect(banner).toContainText('This screen has not been updated since', { timeout: 30_000 });
  await expect(desk.link).toHaveText('Not connected');

  desk.signal('SIGCONT');
  await desk.connected();
  await expect(banner).toBeHidden();
});

test('losing the console is an alarm too, and a failed send keeps the draft', async ({
  desk,
  sandbox,
}) => {
  await desk.attach(sandbox.file('site-plan.pdf'));
  await desk.messageBox.fill('Use the east entrance');
  await expect(desk.composer).not.toContainText('Reading the file');
  await desk.stop();

  await expect(desk.hindrances.getByRole('alert')).toContainText(
    'This screen has not been updated since',
  );
  await expect(desk.link).toHaveText('Not connected');

  await desk.button('Send').click();
  await expect(desk.composer.getByRole('alert')).toContainText('cannot reach');
  await expect(desk.composer).toContainText('site-plan.pdf');
  await expect(desk.messageBox).toHaveValue('Use the east entrance');
});
