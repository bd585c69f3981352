import { expect, test } from '../rig/fixtures';

test.use({ labRules: '[congestion]\nretry_seconds = 4' });

for (const [answer, words] of [
  ['reject', 'The network is busy'],
  ['withhold', 'The network withholds permission to send'],
] as const) {
  test(`a file that meets “${answer}” waits in the outbox, and goes by itself`, async ({
    desk,
    page,
    sandbox,
  }) => {
    await desk.steer('desk', { action: 'congest', answer });
    await desk.sendFile(sandbox.file('site-plan.pdf'), 'Upload');
    await expect(desk.item('site-plan.pdf')).toContainText(words);

    await desk.button(/^Outbox/).click();
    await expect(page.getByRole('dialog', { name: 'Outbox' })).toContainText(
      /Trying again at \d\d:\d\d:\d\d/,
    );

    await desk.steer('desk', { action: 'congest', answer: null });
    await expect(desk.item('site-plan.pdf')).toContainText('2 of 4 downloaded');
    await expect(desk.item('site-plan.pdf')).not.toContainText(words);
  });
}

test('a queued file says so until the first report', async ({ desk, sandbox }) => {
  await desk.steer('desk', { action: 'congest', answer: 'queue' });
  await desk.sendFile(sandbox.file('site-plan.pdf'), 'Upload');
  await expect(desk.item('site-plan.pdf')).toContainText('Queued by the network');
  await expect(desk.details).toContainText('Queued by the network');

  await desk.steer('desk', { action: 'congest', answer: null });
  await expect(desk.item('site-plan.pdf')).toContainText('2 of 4 downloaded');
  await expect(desk.item('site-plan.pdf')).not.toContainText('Queued');
});

test('a text for an absent unit is stored until it returns', async ({ desk }) => {
  await desk.steer('e1', { action: 'go-offline' });
  await desk.open('Engine 1');
  await desk.sendText('Call in');
  await expect(desk.item('Call in')).toContainText('Stored by the network');

  await desk.steer('e1', { action: 'come-online' });
  await expect(desk.item('Call in')).toContainText(/Delivered|Read/);
  await expect(desk.item('Call in')).not.toContainText('Stored');
});

test('a later offer that waits for the link is not said to be stored', async ({
  desk,
  lab,
  sandbox,
}) => {
  await desk.steer('e1', { action: 'go-offline' });
  await desk.open('Engine 1');
  await desk.sendFile(sandbox.file('plan.pdf'));
  await expect(desk.item('plan.pdf')).toContainText('Stored by the network');

  await lab.stop();
  await desk.button('Send again to 1').click();
  await expect(desk.item('plan.pdf')).toContainText('Waiting to be sent again');
  await expect(desk.details).toContainText('Last known');
});
