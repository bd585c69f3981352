import { expect, test } from '../rig/fixtures';

test('History lists sent files, newest first, with the same result after a restart', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  const files = page.getByRole('grid', { name: 'Sent files' }).getByRole('row');
  await desk.goTo('History');
  await expect(page.getByText('No files sent yet')).toBeVisible();

  await desk.goTo('Dispatch');
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await desk.sendText('Texts are not listed');
  await desk.goTo('History');
  await desk.command({
    command: 'send-file',
    to: { kind: 'user', id: 'sip:e1@mc.example' },
    path: sandbox.file('route.gpx'),
  });
  const result = [
    /route\.gpx.*Engine 1.*Downloaded/s,
    /site-plan\.pdf.*North.*2 of 4 downloaded.*1 rejected/s,
  ];
  await expect(files).toHaveText(result);

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.goTo('History');
  await expect(files).toHaveText(result);

  await files.last().click();
  await expect(desk.recipients).toHaveText([/Medic 1/, /Ladder 1/, /Engine/, /Engine/]);
  await desk.button('Show in its conversation').click();
  await expect(desk.item('site-plan.pdf')).toBeInViewport();
});

test('History loads older pages on the way down', async ({ desk, page, sandbox }) => {
  for (let number = 1; number <= 105; number++) {
    const path = sandbox.file(`sheet-${number}.txt`);
    await desk.command({
      command: 'send-file',
      to: { kind: 'user', id: 'sip:l1@mc.example' },
      path,
    });
  }
  // History lists what the server has taken, so its first page is settled only once all has gone.
  await desk.open('Ladder 1');
  await expect(desk.item('sheet-105.txt')).toContainText('Sent');
  await expect(desk.button('Outbox')).toBeVisible();
  await desk.goTo('History');
  const files = page.getByRole('grid', { name: 'Sent files' });
  await expect(files).toHaveAttribute('aria-rowcount', '100');

  await files.press('End');
  await expect(files).toHaveAttribute('aria-rowcount', '105');
  await files.press('End');
  await expect(desk.details).toContainText('sheet-1.txt');
});
