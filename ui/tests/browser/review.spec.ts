import { ConsolePage } from '../rig/console-page';
import { expect, test } from '../rig/fixtures';
import { HistoryPage } from '../rig/history-page';

test('a supervisor reads the history beside a running desk, and can send nothing', async ({
  context,
  desk,
  sandbox,
}) => {
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await expect(desk.details).toContainText(/2 downloaded.*1 rejected/s);

  const page = await context.newPage();
  const [supervisor, history] = [new ConsolePage(page, sandbox), new HistoryPage(page)];
  await supervisor.review();
  await expect(page.getByRole('banner')).toContainText(`Read-only ${sandbox.path('desk')}`);
  await expect(history.files).toHaveText([/site-plan.*Duty officer to North.*2 of 4/s]);
  await expect(supervisor.recipients).toHaveText([/Medic 1/, /Ladder 1/, /Engine/, /Engine/]);
  await expect(supervisor.button(/Send|Recall|Deadline|Fill in|Dispatch|Close/)).toHaveCount(0);
  expect(await history.export('XLSX')).toMatch(/\.xlsx$/);

  await desk.sendFile(sandbox.file('hydrants.csv'));
  await expect(desk.item('hydrants.csv')).toContainText('2 of 4 downloaded');
  await supervisor.button('Refresh').click();
  await expect(history.files).toHaveText([/hydrants.*2 of 4/s, /site-plan/]);
});

test('the first-start screen opens a folder for review, and says if it holds no history', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await expect(desk.details).toContainText('2 of 4 downloaded');
  await desk.startElsewhere();

  await desk.button(/^Review/).click();
  await page.getByLabel('Data folder').fill(sandbox.path('lab'));
  await desk.button('Open read-only').click();
  await expect(desk.dialog).toContainText('holds no history');
  await page.getByLabel('Data folder').fill(sandbox.path('desk'));
  await desk.button('Open read-only').click();
  await expect(history.files).toHaveText([/site-plan/]);

  await desk.button('Close the folder').click();
  await expect(desk.button('Start the simulation')).toBeEnabled();
});
