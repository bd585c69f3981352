import { expect, test } from '../rig/fixtures';
import { DESK, SOUTH } from '../rig/lab';

const FETCH = 'Files you can still fetch';

test('a file left for later is listed, and can be fetched from the list', async ({
  desk,
  lab,
  sandbox,
}) => {
  await desk.button(FETCH).click();
  await expect(desk.dialog).toContainText('Nothing to fetch');
  await desk.button('Close').click();

  await lab.asPatrol('send-file', '--group', SOUTH, '--via', 'http', sandbox.file('scene.txt'));
  await desk.open('South');
  await desk.button('Later', desk.item('scene.txt')).click();
  await expect(desk.item('scene.txt')).toContainText('Left for later');

  await desk.button(FETCH).click();
  const files = desk.dialog.getByRole('listitem');
  await expect(files).toHaveText([/scene\.txt.*From Patrol 1 in South/s]);
  await desk.button('Accept', files).click();
  await expect(files).toContainText('Saved');
  await desk.button('Show in its conversation').click();
  await expect(desk.details).toContainText('File from Patrol 1');
});

test('the list waits for the network, fails without it, and can be asked for again', async ({
  desk,
  lab,
}) => {
  lab.freeze();
  await desk.button(FETCH).click();
  await expect(desk.dialog).toContainText('Loading the list');
  await lab.stop();
  await expect(desk.dialog).toContainText('Could not load the list', { timeout: 60_000 });

  await lab.start();
  // "Connected" may still be of the link that was lost, so it does not say when asking will work.
  await expect(async () => {
    if (await desk.button('Try again').isVisible()) await desk.button('Try again').click();
    await expect(desk.dialog).toContainText('Nothing to fetch', { timeout: 2000 });
  }).toPass({ timeout: 60_000 });
});

test('the receiving policy rejects by type and size, and accepts what is small', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  await desk.goTo('Settings');
  await page.getByLabel('Accept without asking').fill('0.001');
  await page.getByLabel('Largest file').fill('0.05');
  await page.getByLabel('Type to block').fill('.EXE');
  await desk.button('Block the type').click();
  await desk.settingsSaved();
  await desk.goTo('Dispatch');
  await desk.open('Patrol 1');

  for (const [name, size, outcome] of [
    ['setup.exe', 10, 'Rejected'],
    ['video.mp4', 50_001, 'Rejected'],
    ['note.txt', 1000, 'Saved'],
    ['plan.pdf', 1001, 'Offered'],
  ] as const) {
    await lab.asPatrol('send-file', '--to', DESK, sandbox.file(name, Buffer.alloc(size)));
    await expect(desk.item(name)).toContainText(outcome);
  }
});

test('a blocked sender’s file is rejected though it is mandatory', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  await desk.goTo('Settings');
  await page.getByLabel('Sender to block').selectOption('Patrol 1');
  await desk.button('Block the sender').click();
  await desk.settingsSaved();

  await lab.asPatrol('send-file', '--to', DESK, sandbox.file('log.txt'), '--mandatory');
  await desk.goTo('Dispatch');
  await desk.open('Patrol 1');
  await expect(desk.item('log.txt')).toContainText('Rejected');

  await desk.goTo('Settings');
  await desk.button('Remove “Patrol 1”').click();
  await expect(page.getByRole('list', { name: 'Blocked senders' })).toBeHidden();
});

test('a slip in the policy is pointed out, and not saved', async ({ desk, page }) => {
  await desk.goTo('Settings');
  await page.getByLabel('Largest file').fill('-5');
  await page.getByLabel('Type to block').fill('videos');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText([/size in megabytes/, /such as \.exe/]);

  await page.reload();
  await desk.goTo('Settings');
  await expect(page.getByLabel('Largest file')).toHaveValue('');
  await expect(page.getByRole('list', { name: 'Blocked types' })).toBeHidden();
});
