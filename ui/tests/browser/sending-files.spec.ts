import { dragFile } from '../rig/drag';
import { expect, test } from '../rig/fixtures';

test('a file sent to a group shows who has it, worst first', async ({ desk, sandbox }) => {
  await desk.attach(sandbox.file('site-plan.pdf'));
  await expect(desk.composer).toContainText(
    'To all 4 members: Engine 1, Engine 2, Ladder 1, Medic 1',
  );
  await desk.send();

  await expect(desk.details).toContainText('2 of 4 downloaded');
  await expect(desk.item('site-plan.pdf')).toContainText('2 of 4 downloaded 1 rejected');
  await expect(desk.recipients).toHaveText([
    /Medic 1.*Rejected/s,
    /Ladder 1.*No report/s,
    /Engine.*Downloaded.*unit’s clock.*(after|within) \d/s,
    /Engine.*Downloaded/s,
  ]);

  await desk.recipients.last().click();
  await expect(desk.recipients.last().locator('tbody tr')).toHaveText([/Accepted/, /Downloaded/]);

  await desk.button('1 no report', desk.details).click();
  await expect(desk.recipients).toHaveText([/Ladder 1/]);
});

test('a file that everyone has downloaded says so', async ({ desk, lab, sandbox }) => {
  const patrol = lab.patrol('listen', '--files', 'accept');
  await patrol.event({ event: 'ready' });
  await desk.open('South');
  await desk.sendFile(sandbox.file('route.gpx'));

  await patrol.event({ event: 'file-saved' });
  await expect(desk.details).toContainText('2 of 2 downloaded');
  await expect(desk.details).toContainText('Everyone');
});

test('a file can go to chosen members only', async ({ desk, page, sandbox }) => {
  await desk.attach(sandbox.file('casualty-list.csv'));
  await desk.button('Choose members').click();
  await desk.button('None').click();
  await expect(desk.button('Done')).toBeDisabled();
  await page.getByRole('checkbox', { name: 'Engine 2' }).click();
  await page.getByRole('checkbox', { name: 'Medic 1' }).click();
  await desk.button('Done').click();
  await expect(desk.composer).toContainText('To 2 of 4 members: Engine 2, Medic 1');
  await desk.send();

  await expect(desk.details).toContainText('1 of 2 downloaded');
  await expect(desk.recipients).toHaveText([/Medic 1.*Rejected/s, /Engine 2.*Downloaded/s]);
});

test('the terms of an offer reach the unit, and a note follows it', async ({
  desk,
  lab,
  sandbox,
}) => {
  const patrol = lab.patrol('listen');
  await patrol.event({ event: 'ready' });
  await desk.open('Patrol 1');

  await desk.attach(sandbox.file('warrant.pdf'));
  await desk.composer.getByLabel('Mandatory').check();
  await desk.composer.getByLabel('Download reports').uncheck();
  await desk.composer.getByLabel('Availability').selectOption('Available for 1 hour');
  await desk.sendText('Read before entering');

  await patrol.event({ event: 'file-offer', name: 'warrant.pdf', mandatory: true });
  await patrol.event({ event: 'message', text: 'Read before entering' });
  await expect(desk.details).toContainText('No reports were asked for');
  await desk.details.getByText('About this file').click();
  await expect(desk.details.getByText('Available until')).toBeVisible();
});

test('a file can be dropped on the conversation or on a party, or pasted', async ({
  desk,
  page,
}) => {
  const conversation = page.getByRole('region', { name: 'Conversation' });
  await dragFile(conversation, 'dragover', 'north.txt');
  await expect(conversation).toContainText('Drop to attach for North');
  await dragFile(conversation, 'drop', 'north.txt');
  await expect(desk.composer).toContainText('north.txt');

  await dragFile(desk.party('South'), 'drop', 'south.txt');
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
  await expect(desk.composer).toContainText('south.txt');

  await desk.messageBox.evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(['Content'], 'pasted.txt'));
    box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await expect(desk.composer).toContainText('pasted.txt');

  await desk.open('North');
  await expect(desk.composer).toContainText('north.txt');
});

test.describe('on a network that limits files', () => {
  test.use({ labRules: '[limits]\nfile_size = 1000' });

  test('a file over the limit is stopped before it is sent', async ({ desk, sandbox }) => {
    await desk.attach(sandbox.file('survey.zip', Buffer.alloc(1001)));
    await expect(desk.composer.getByRole('alert')).toContainText('over the limit of 1.0 kB');
    await expect(desk.button('Send')).toBeDisabled();
  });
});

test.describe('on a network that aggregates reports', () => {
  test.use({ labRules: '[reports]\naggregate_seconds = 1' });

  test('a report’s time is given as “no later than”', async ({ desk, sandbox }) => {
    await desk.sendFile(sandbox.file('site-plan.pdf'));
    await expect(desk.recipients.last()).toContainText(/no later than \d\d:\d\d:\d\d.*Downloaded/s);
  });
});
