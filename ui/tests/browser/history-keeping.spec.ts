import { copyFileSync, writeFileSync } from 'node:fs';
import { ConsolePage } from '../rig/console-page';
import { expect, test } from '../rig/fixtures';
import { HistoryPage } from '../rig/history-page';
import { SOUTH } from '../rig/lab';
import { startPostgres } from '../rig/postgres';

test('a restored backup shows in an open review too, and verifies, but not against a later head', async ({
  context,
  desk,
  history,
  page,
  sandbox,
}) => {
  const verification = page.getByRole('status', { name: 'Verification' });
  await desk.sendFile(sandbox.file('before.pdf'));
  await expect(desk.details).toContainText('2 of 4 downloaded');
  await desk.goTo('Settings');
  await desk.button('Back up').click();
  const backup = await history.saved();

  await desk.goTo('Dispatch');
  await desk.sendFile(sandbox.file('after.pdf'));
  await expect(desk.item('after.pdf')).toContainText('2 of 4 downloaded');
  await desk.goTo('Settings');
  await desk.button('Verify').click();
  await expect(verification).toContainText('Intact');
  const head = await verification.getByRole('code').innerText();

  const beside = await context.newPage();
  await new ConsolePage(beside, sandbox).review();
  await expect(new HistoryPage(beside).files).toHaveText([/after/, /before/]);

  await desk.button('Restore…').click();
  await page.getByLabel('Folder of the backup').fill(backup);
  await desk.button('Restore').click();
  await expect(page.getByText('The backup is restored')).toBeVisible();
  await expect(new HistoryPage(beside).files).toHaveText([/before/]);
  await expect(desk.item('before.pdf')).toBeVisible();
  await desk.goTo('History');
  await expect(history.files).toHaveText([/before/]);

  await desk.goTo('Settings');
  await desk.button('Verify').click();
  await expect(verification).toContainText('Intact');
  await page.getByLabel('Earlier head').fill(head);
  await desk.button('Verify').click();
  await expect(verification).toContainText('Not intact');
  await expect(verification.getByRole('listitem')).not.toHaveCount(0);
});

test('a folder that holds no backup, or a damaged one, is refused, and the dialog says why', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  await desk.goTo('Settings');
  await desk.button('Back up').click();
  const backup = await history.saved();
  writeFileSync(`${backup}/mcdata.db`, 'damaged '.repeat(1000));
  await desk.button('Restore…').click();
  await page.getByLabel('Folder of the backup').fill(backup);
  await desk.button('Restore').click();
  await expect(desk.dialog.getByRole('alert')).toContainText('nothing was restored');
  await page.getByLabel('Folder of the backup').fill(sandbox.path('lab'));
  await desk.button('Restore').click();
  await expect(desk.dialog.getByRole('alert')).toContainText(sandbox.path('lab'));
  await desk.button('Go back').click();
  await desk.connected();
});

test('retention asks before it deletes', async ({ desk, page }) => {
  const keep = page.getByLabel('Keep history');
  const chosen = keep.locator('option:checked');
  await desk.goTo('Settings');
  await keep.selectOption('90 days');
  await desk.button('Go back').click();
  await expect(chosen).toHaveText('For ever');

  await keep.selectOption('90 days');
  await desk.button('Delete older history').click();
  await desk.settingsSaved();
  await page.reload();
  await desk.goTo('Settings');
  await expect(chosen).toHaveText('90 days');
});

test('with a shared archive, History shows all desks, on a supervisor’s own computer too', async ({
  desk,
  history,
  lab,
  page,
  sandbox,
}) => {
  const address = page.getByLabel('Address of the archive');
  await desk.sendFile(sandbox.file('ours.pdf'));
  await lab.asPatrol('send-file', '--group', SOUTH, sandbox.file('theirs.pdf'));

  await desk.goTo('Settings');
  await address.fill('archive.example');
  await address.press('Enter');
  await expect(page.getByRole('alert')).toContainText('is not a PostgreSQL URL');
  const url = await startPostgres(sandbox);
  await address.fill(url);
  await address.press('Enter');
  await expect(page.getByRole('group', { name: 'State of the archive' })).toContainText(
    /Up to date\s+Not encrypted/,
  );
  await expect(page.getByRole('main')).not.toContainText('secret');

  copyFileSync(sandbox.path('desk', 'settings.toml'), sandbox.path('patrol', 'settings.toml'));
  lab.patrol('serve');
  await desk.goTo('History');
  await expect(history.files).toHaveText([/ours/]);
  await desk.button('Who had this?').click();
  await expect(page.getByRole('main')).toContainText('Only this desk’s sends are counted');
  await desk.button('Report…').click();
  await expect(desk.dialog).toContainText('at this desk only');
  await page.keyboard.press('Escape');
  await desk.button('Ask all desks').click();
  await expect(page.getByLabel('Desks', { exact: true })).toHaveValue(/all|1/);
  await history.show('Files');
  await expect(history.files.filter({ hasText: 'Patrol 1 to South' })).toContainText('theirs');
  await history.files.filter({ hasText: 'Duty officer to North' }).click();
  await expect(desk.recipients).toHaveText([/Medic 1/, /Ladder 1/, /Engine/, /Engine/]);
  await expect(desk.button(/Send again/)).toBeHidden();

  await test.step('an alert that both heard is one row', async () => {
    await desk.steer('e1', { action: 'raise-alert', group: SOUTH });
    await history.show('Emergency log');
    await expect(async () => {
      await desk.button('Refresh').click();
      await expect(history.rows('Past and present emergencies')).toHaveText([/Heard at 2 desks/], {
        timeout: 500,
      });
    }).toPass();
  });

  await test.step('the bar, now at its fullest, fits a small window in both languages', async () => {
    await page.setViewportSize({ width: 1024, height: 640 });
    for (const [language, name] of [
      ['fr', 'Rapport…'],
      ['en', 'Report…'],
    ] as const) {
      await desk.command({ command: 'change-settings', changes: { language } });
      const bar = page.locator('.title-bar', { has: desk.button(name) });
      await expect(bar.getByRole('button').last()).toBeInViewport({ ratio: 1 });
      expect(await bar.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
    }
  });

  await test.step('the address alone opens a review, and is remembered only if asked', async () => {
    await desk.startElsewhere();
    await desk.button(/^Review/).click();
    await page.getByLabel('All desks').check();
    await address.fill('archive.example');
    await address.press('Enter');
    await expect(desk.dialog.getByRole('alert')).toContainText('is not a PostgreSQL URL');
    await address.fill(url);
    await address.press('Enter');
    await history.files.filter({ hasText: 'ours' }).click();
    await desk.button('Who had this?').click();
    await expect(page.getByRole('region', { name: 'Answer' })).toContainText('2 of 4 had it');
    await desk.button('Time').click();
    await desk.button('7 days').click();
    await expect(history.chips).toHaveCount(1);
    await expect(page.getByLabel('Desks', { exact: true })).toBeHidden();
    await expect(desk.button(/^(Verify|Holds)/)).toBeHidden();
    await desk.button('Report…').click();
    await expect(desk.button('Add the hold')).toBeHidden();
    expect(await history.saveFromDialog('evidence')).toMatch(/evidence/);
    await page.keyboard.press('Escape');

    await desk.button('Close the archive').click();
    await desk.button(/^Review/).click();
    await page.getByLabel('All desks').check();
    await expect(address).toHaveValue('');
    await address.fill(url);
    await page.getByLabel('Remember it').check();
    await address.press('Enter');
    await expect(history.files).toHaveCount(2);
    await desk.button('Close the archive').click();
    await desk.button(/^Review/).click();
    await expect(address).toHaveValue(url.replace('secret', '•••'));
    await address.press('Enter');
    await expect(history.files).toHaveCount(2);
  });
});
