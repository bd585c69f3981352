import type { ConsolePage } from '../rig/console-page';
import { expect, test } from '../rig/fixtures';
import { DESK, NORTH, SLOW, SLOW_SIZE } from '../rig/lab';

/** Ladder 1 never answers an offer, so an upload to North goes on being a transmission. */
async function upload(desk: ConsolePage, file: string) {
  await desk.sendFile(file, 'Upload');
  await expect(desk.details).toContainText('2 of 4 downloaded');
}

test('a sent file is recalled, and History says by whom and why', async ({
  desk,
  page,
  sandbox,
}) => {
  await upload(desk, sandbox.file('old-plan.pdf'));

  await desk.button('Recall…').click();
  await page.getByLabel('Reason').fill('Superseded');
  await desk.button('Recall the file').click();
  await expect(desk.item('old-plan.pdf')).toContainText(/Recalled by you\s+Reason: Superseded/);
  await expect(desk.recipients.filter({ hasText: 'Ladder 1' })).toContainText('Recalled');
  await expect(desk.button('1 recalled', desk.details)).toBeVisible();
  await expect(desk.button('Recall…')).toBeHidden();
  await expect(desk.warnings).toHaveCount(0);

  await desk.goTo('History');
  await expect(page.getByRole('row', { name: /old-plan/ })).toContainText(
    /2 of 4 downloaded.*Recalled by you\s+Reason: Superseded/s,
  );
  await expect(desk.recipients.filter({ hasText: 'Ladder 1' })).toContainText('Recalled');
});

test('a recall that cannot be sent says why in its dialog', async ({ desk, lab, sandbox }) => {
  await desk.sendFile(sandbox.file('old-plan.pdf'), 'Upload');
  await desk.button('Recall…').click();
  await lab.stop();
  await expect(desk.link).not.toHaveText('Connected');
  await desk.button('Recall the file').click();
  await expect(desk.dialog.getByRole('alert')).toBeVisible();
});

test('an offer that its sender recalls can no longer be accepted', async ({
  desk,
  lab,
  sandbox,
}) => {
  const patrol = lab.patrol('send-file', '--to', DESK, '--via', 'http', sandbox.file('scene.txt'));
  const { id } = await patrol.event({ event: 'sent' });
  await patrol.exited;
  await desk.open('Patrol 1');
  const offer = desk.item('scene.txt');
  await expect(desk.button('Accept', offer)).toBeVisible();

  await lab.asPatrol('release', String(id), '--reason', '<b>Wrong</b> file');
  await expect(offer).toContainText(/Not received.*Recalled by Patrol 1.*<b>Wrong<\/b> file/s);
  await expect(offer.getByRole('button')).toHaveText(['Reply']);
});

test('a warning shows on any screen, keeps the focus, and is answered with a key', async ({
  desk,
  page,
  sandbox,
}) => {
  await upload(desk, sandbox.file('site-plan.pdf'));
  await desk.goTo('Settings');
  await page.getByLabel('New quick text').fill('Half typed');

  await desk.steer('desk', { action: 'release', warn: true });
  await expect(desk.warnings).toHaveText([/site-plan.*The network is about to end.*Reason: /s]);
  await expect(page.getByLabel('New quick text')).toBeFocused();
  await page.keyboard.press('F4');
  await expect(desk.warnings).toContainText('More time granted by the network');

  await desk.button('Show', desk.warnings).click();
  await desk.details.getByText('Warnings and ending').click();
  await expect(desk.details.getByRole('listitem')).toHaveText([
    /Warning from the network/,
    /You asked for more time/,
    /More time granted by the network/,
  ]);
  await desk.flag.click();
  await desk.button('Dismiss', desk.warnings).click();
  await expect(desk.warnings).toHaveCount(0);
});

test('a warning outlasts a reload, and can be answered over a dialog', async ({
  desk,
  page,
  sandbox,
}) => {
  await upload(desk, sandbox.file('site-plan.pdf'));
  await desk.steer('desk', { action: 'release', warn: true });
  await expect(desk.warnings).toHaveCount(1);

  await page.reload();
  await desk.button('Keyboard shortcuts').click();
  await desk.button('Extend', desk.warnings).click();
  await expect(desk.warnings).toContainText('More time granted');
});

test.describe('with a short warning', () => {
  test.use({ labRules: '[limits]\nwarning_seconds = 1' });

  test('a release that nobody answers goes ahead', async ({ desk, sandbox }) => {
    await upload(desk, sandbox.file('site-plan.pdf'));
    await desk.steer('desk', { action: 'release', warn: true });
    await expect(desk.warnings).toContainText('Ended by the network');
    await expect(desk.button('Extend')).toHaveCount(0);
  });
});

test.describe('while a live transfer runs', () => {
  test.use({ labRules: `${SLOW}\nextension = "refuse"` });

  test.beforeEach(async ({ desk, sandbox }) => {
    await desk.sendFile(sandbox.file('survey.zip', Buffer.alloc(SLOW_SIZE)), 'Live transfer');
    await expect(desk.item('survey.zip')).toContainText(/of 12\.0 MB/);
  });

  test('cancelling ends it for good', async ({ desk }) => {
    const file = desk.item('survey.zip');
    await desk.button('Cancel', file).click();
    await expect(file).toContainText(/Not sent in full.*Cancelled by you/s);
    await expect(file.getByRole('button')).toHaveText(['Reply']);
  });

  test('a refused extension is followed by the release', async ({ desk }) => {
    const file = desk.item('survey.zip');
    await desk.steer('desk', { action: 'release', warn: true });
    await desk.button('Extend', file).click();
    await expect(file).toContainText(/Not sent in full.*Ended by the network\s+Reason: /s);

    await desk.details.getByText('Warnings and ending').click();
    await expect(desk.details.getByRole('listitem')).toHaveText([
      /Warning/,
      /asked/,
      /refused/,
      /Ended/,
    ]);
  });

  test('its priority is raised and cancelled', async ({ desk }) => {
    await desk.confirm(desk.button('Raise priority…'), 'Raise to imminent peril');
    await expect(desk.details).toContainText('Priority granted');
    await expect(desk.item('survey.zip')).toContainText('Imminent peril');
    await expect(desk.party('North')).toContainText('Imminent peril');

    await desk.confirm(desk.button('Cancel priority…'), 'Cancel the imminent peril');
    await expect(desk.party('North')).not.toContainText('Imminent peril');
    await expect(desk.item('survey.zip')).not.toContainText('Imminent peril');
  });
});

for (const via of ['http', 'media'] as const) {
  test.describe(`a unit’s recording by ${via}`, () => {
    test.beforeEach(async ({ desk }) => {
      await desk.steer('e1', { action: 'send-recording', group: NORTH, via });
      const recording = desk.item('recording');
      if (via === 'media') {
        await desk.button('Accept', recording).click();
        await expect(recording.getByRole('progressbar')).toBeVisible();
      }
      await recording.getByText('Engine 1').click();
      await desk.button('End transmission…').click();
    });

    test('is ended at once, and is not offered as whole', async ({ desk, page }) => {
      await page.getByLabel('End it at once').check();
      await page.getByLabel('Reason').fill('Channel needed');
      await desk.button('End it now').click();

      const recording = desk.item('recording');
      await expect(recording).toContainText(/Not received.*Ended by you\s+Reason: Channel needed/s);
      await expect(recording.getByRole('button')).toHaveText(['Reply']);
    });

    test('is warned, and given more time after a reload', async ({ desk, page }) => {
      await desk.button('Send the warning').click();
      await expect(desk.warnings).toContainText('Engine 1 asks for more time');
      await page.reload();
      await desk.button('Grant', desk.warnings).click();
      await expect(desk.item('recording')).toContainText('More time granted by you');
      await expect(desk.warnings).toHaveCount(0);
    });

    test('is warned, and refused more time', async ({ desk }) => {
      await desk.button('Send the warning').click();
      await desk.button('Refuse', desk.details).click();
      await expect(desk.item('recording')).toContainText(/Not received.*Ended by you/s);
      await expect(desk.details.getByRole('listitem')).toHaveText([
        /Warning from you/,
        /Engine 1 asked for more time/,
        /More time refused by you/,
        /Ended by you/,
      ]);
    });
  });
}
