import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const OVER_INLINE = Buffer.alloc(40_000);

test('the composer names the path that the desk then takes', async ({ desk, sandbox }) => {
  for (const [file, path] of [
    [sandbox.file('note.txt'), 'Inside the message'],
    [sandbox.file('survey.zip', OVER_INLINE), 'Upload'],
  ] as const) {
    await desk.attach(file);
    await desk.button('Advanced').click();
    await expect(
      desk.composer.getByRole('option', { selected: true, name: /^Automatic/ }),
    ).toHaveText(`Automatic: ${path.toLowerCase()}`);
    await desk.send();
    await desk.details.getByText('About this file').click();
    await expect(desk.details).toContainText(new RegExp(`Path\\s*${path}`));
  }
});

test('a live transfer has the same reports as an upload', async ({ desk, sandbox }) => {
  await desk.attach(sandbox.file('survey.zip', OVER_INLINE));
  await desk.choosePath('Live transfer');
  await desk.composer.getByLabel('Requested priority').fill('200');
  await expect(desk.composer).toContainText('Live transfer · Requested priority 200');
  await desk.send();

  await expect(desk.item('survey.zip')).toContainText('2 of 4 downloaded 1 rejected');
  await desk.details.getByText('About this file').click();
  await expect(desk.details).toContainText(/Path\s*Live transfer/);
});

test('terms that the desk would refuse are stopped before sending', async ({ desk, sandbox }) => {
  const { composer } = desk;
  await desk.attach(sandbox.file('survey.zip', OVER_INLINE));
  await desk.choosePath('Inside the message');
  await expect(composer.getByRole('alert')).toContainText('up to 32.8 kB fits inside a message');
  await expect(desk.button('Send')).toBeDisabled();

  await composer.getByLabel('Path').selectOption('Live transfer');
  await composer.getByLabel('Availability').selectOption('Available for 1 hour');
  await expect(composer.getByRole('alert')).toContainText('cannot be kept for a set time');

  await composer.getByLabel('Path').selectOption('Upload');
  await composer.getByLabel('Requested priority').fill('256');
  await expect(composer.getByRole('alert')).toContainText('from 0 to 255');
  await composer.getByLabel('Requested priority').clear();
  await expect(desk.button('Send')).toBeEnabled();
});

test('under several alarms, the advanced terms leave Send on the screen', async ({
  desk,
  sandbox,
}) => {
  for (const unit of ['e1', 'e2', 'm1', 'l1']) {
    await desk.steer(unit, { action: 'raise-alert', group: NORTH });
  }
  await desk.steer('e1', { action: 'start-session', group: NORTH });
  await expect(desk.sessionBar).toBeVisible();
  await desk.attach(sandbox.file('survey.zip', OVER_INLINE));
  await desk.composer.getByRole('combobox', { name: 'Priority' }).selectOption('Emergency');
  await desk.choosePath('Inside the message');
  await desk.messageBox.fill('Line\n'.repeat(3));
  await expect(desk.button('Send')).toBeInViewport({ ratio: 1 });
  await expect(desk.composer.getByRole('alert')).toBeInViewport({ ratio: 1 });
});

test.describe('on a network with low limits', () => {
  test.use({ labRules: '[limits]\nsignalling_size = 100\nauto_receive_size = 1000' });

  test('the composer says whether units will be asked', async ({ desk, sandbox }) => {
    await desk.attach(sandbox.file('at.bin', Buffer.alloc(1000)));
    await expect(desk.composer).toContainText('the network makes files up to 1.0 kB mandatory');
    await desk.attach(sandbox.file('over.bin', Buffer.alloc(1001)));
    await expect(desk.composer).toContainText('each must accept it');
    await desk.composer.getByLabel('Mandatory').check();
    await expect(desk.composer).not.toContainText('each must accept it');
  });

  test('a long text is noted, and goes by itself', async ({ desk }) => {
    await desk.open('Engine 1');
    await desk.messageBox.fill('a'.repeat(100));
    await expect(desk.composer).not.toContainText('live transfer');
    await desk.messageBox.fill('a'.repeat(101));
    await expect(desk.composer).toContainText('over 100 bytes, so it goes as a live transfer');
    await desk.send();
    await expect(desk.item('aaaa')).toContainText(/Delivered|Read/);
  });
});
