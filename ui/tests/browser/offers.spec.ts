import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { DESK } from '../rig/lab';

test('an offer can be left for later, then accepted, seen and saved', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  const photo = await page.screenshot();
  const patrol = lab.patrol(
    'send-file',
    '--to',
    DESK,
    sandbox.file('scene.png', photo),
    '--wait',
    '60',
  );
  await desk.open('Patrol 1');
  const offer = desk.item('scene.png');

  await desk.button('Later', offer).click();
  await expect(offer).toContainText('Left for later');
  await patrol.event({ event: 'report', status: 'deferred' });

  await desk.button('Accept', offer).click();
  await expect(offer).toContainText('Saved');
  await expect(offer.getByRole('img', { name: 'Preview of scene.png' })).toBeVisible();
  await patrol.event({ event: 'report', status: 'downloaded' });

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    desk.button('Save a copy', offer).click(),
  ]);
  expect(download.suggestedFilename()).toBe('scene.png');
  expect(readFileSync(await download.path()).equals(photo)).toBe(true);

  await offer.getByText('Patrol 1').click();
  rmSync(await desk.details.locator('dt:text-is("Kept at") + dd').innerText());
  await desk.button('Save a copy', offer).click();
  await expect(offer.getByRole('alert')).toBeVisible();
});

test('a rejection reaches the sender', async ({ desk, lab, sandbox }) => {
  const patrol = lab.patrol('send-file', '--to', DESK, sandbox.file('video.mp4'), '--wait', '60');
  await desk.open('Patrol 1');

  await desk.button('Reject', desk.item('video.mp4')).click();
  await expect(desk.item('video.mp4')).toContainText('Rejected');
  await patrol.event({ event: 'report', status: 'rejected' });
});

test('a mandatory file is saved without asking, and can be answered with a file', async ({
  desk,
  lab,
  sandbox,
}) => {
  await lab.asPatrol('send-file', '--to', DESK, sandbox.file('log.txt'), '--mandatory');
  const patrol = lab.patrol('listen');
  await patrol.event({ event: 'ready' });
  await desk.open('Patrol 1');
  await expect(desk.item('log.txt')).toContainText(/Mandatory.*Saved/s);

  await desk.button('Reply', desk.item('log.txt')).click();
  await desk.sendFile(sandbox.file('amended.txt'));
  await expect(desk.item('amended.txt')).toContainText('Patrol 1 log.txt');
  await patrol.event({ event: 'file-offer', name: 'amended.txt' });
});

test.describe('on a slow network', () => {
  test.use({ labRules: '[limits]\ndownload_rate = 200000' });

  test('a download shows its progress, and can be cancelled', async ({ desk, lab, sandbox }) => {
    await lab.asPatrol(
      'send-file',
      '--to',
      DESK,
      sandbox.file('video.mp4', Buffer.alloc(12_000_000)),
    );
    await desk.open('Patrol 1');
    const offer = desk.item('video.mp4');

    await desk.button('Accept', offer).click();
    await expect(offer).toContainText(/of 12\.0 MB · .+\/s · .+ left/);
    lab.freeze();
    await expect(offer, 'it has no rate while it stands still').toContainText(
      'of 12.0 MB · waiting',
    );
    lab.thaw();
    await expect(offer).toContainText('B/s');
    await desk.button('Cancel', offer).click();
    await expect(offer).toContainText('Left for later');
  });
});
