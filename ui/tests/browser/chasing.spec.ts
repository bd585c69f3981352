import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

test('a file goes again to those who lack it, and to one who rejected it only if ticked', async ({
  desk,
  history,
  lab,
  sandbox,
}) => {
  const medic = desk.recipients.filter({ hasText: 'Medic 1' });
  await desk.sendFile(sandbox.file('site-plan.pdf'));
  await expect(desk.details).toContainText(/2 downloaded.*1 rejected/s);
  await desk.button('Send again to 1').click();
  await expect(desk.details).toContainText('Sent 2 times');
  await expect(desk.recipients.filter({ hasText: 'Ladder 1' })).toContainText(
    'No report · sent again',
  );

  await desk.goTo('History');
  await medic.click();
  await expect(medic.locator('tbody tr')).toHaveText([/Rejected/]);
  await desk.details.getByLabel('Include 1 who rejected').check();
  await desk.button('Send again to 2').click();
  await expect(medic.locator('tbody tr')).toHaveText([/Rejected/, /Sent again/, /Rejected/]);
  await expect(history.files).toHaveText([/2 of 4 downloaded.*Sent 3 times/s]);

  await test.step('one that waits out an outage can be recalled, or cancelled without a trace', async () => {
    await lab.stop();
    await desk.goTo('Dispatch');
    await desk.details.getByLabel('Include 1 who rejected').check();
    await desk.button('Send again to 2').click();
    const cancel = desk.button('Cancel', desk.item('site-plan.pdf'));
    await expect(desk.item('site-plan.pdf')).toContainText(
      /2 of 4 downloaded.*Waiting to be sent again/s,
    );
    await expect(desk.button('Recall…', desk.details)).toBeEnabled();
    await cancel.click();
    await expect(cancel).toBeHidden();
    await expect(desk.details).toContainText('Sent 3 times');
    await expect(medic).toContainText('Rejected');
  });
});

test('a deadline is set in the composer, and moved or removed afterwards', async ({
  desk,
  sandbox,
}) => {
  await desk.attach(sandbox.file('site-plan.pdf'));
  await desk.composer.getByLabel('Deadline').selectOption('Due in 10 min');
  await desk.composer.getByLabel('If someone').selectOption('Then send again up to 2 times');
  await desk.send();
  await expect(desk.details).toContainText(/Due at \d\d:\d\d, 2 repeats left/);

  await desk.button('Deadline…').click();
  await desk.dialog.getByLabel('If someone').selectOption('Then send again once');
  await desk.button('Set the deadline').click();
  await expect(desk.details).toContainText('1 repeat left');

  await desk.button('Deadline…').click();
  await desk.dialog.getByRole('combobox', { name: 'Deadline' }).selectOption('No deadline');
  await desk.button('Remove the deadline').click();
  await expect(desk.details).not.toContainText('Due at');
});

test('a missed deadline names who is missing, on every screen, until it is dismissed', async ({
  desk,
  history,
  lab,
  sandbox,
}) => {
  const news =
    /site-plan\.pdf\s+to\s+North\s+is overdue\.\s+Missing: Medic 1, Ladder 1\.\s+Sent 2 times/;
  await desk.command({
    command: 'send-file',
    to: { kind: 'group', id: NORTH },
    path: sandbox.file('site-plan.pdf'),
    deadline: 1,
    chases: 1,
  });
  await expect(history.overdue).toContainText(news);
  await expect(history.overdue).toBeVisible();
  await expect(history.overdue, 'it shows only briefly').toBeHidden();
  await expect(desk.flag).toHaveAccessibleName('Notices 1 waiting');

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.goTo('Settings');
  await expect(history.overdue).toContainText(news);
  await desk.flag.click();
  await desk.button('Show', history.overdue).click();
  await expect(desk.details).toContainText('Overdue since');

  await desk.flag.click();
  await desk.button('Dismiss', history.overdue).click();
  await expect(history.overdue).toHaveText('');
});
