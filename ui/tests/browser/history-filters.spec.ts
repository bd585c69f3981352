import { expect, test } from '../rig/fixtures';
import { NORTH, SOUTH } from '../rig/lab';

test.beforeEach(async ({ desk, history, sandbox }) => {
  await desk.command({
    command: 'send-file',
    to: { kind: 'group', id: NORTH },
    path: sandbox.file('plan.pdf'),
  });
  await desk.command({
    command: 'send-file',
    to: { kind: 'group', id: SOUTH },
    path: sandbox.file('roof.jpg'),
    via: 'http',
    priority: 'imminent-peril',
  });
  await desk.goTo('History');
  await expect(history.files).toHaveText([/roof.*1 of 2/s, /plan.*2 of 4.*1 rejected/s]);
});

test('each filter narrows the list, shows as a chip and comes off again', async ({
  desk,
  history,
  page,
}) => {
  async function expectOnly(file: RegExp, chip: string) {
    await expect(history.files).toHaveText([file]);
    await expect(desk.details).toContainText(file);
    await expect(history.chips).toHaveText([chip]);
    await history.chips.click();
    await expect(history.files).toHaveCount(2);
  }

  for (const [name, option, file] of [
    ['Recipient', 'Patrol 1', /roof/],
    ['Status', 'Rejected', /plan/],
    ['Priority', 'Imminent peril', /roof/],
    ['Path', 'Inside the message', /plan/],
  ] as const) {
    await history.filter(name, option);
    await expectOnly(file, `${name}: ${option}`);
  }
  await page.getByRole('combobox', { name: 'Group' }).selectOption('North');
  await expectOnly(/plan/, 'Group: North');

  await desk.button('More filters').click();
  await page.getByLabel('File name').fill('OOF');
  await page.keyboard.press('Escape');
  await expectOnly(/roof/, 'File name: OOF');

  await desk.steer('e1', { action: 'send-photo', group: NORTH, priority: 'normal' });
  await page.getByLabel('Sent or received').selectOption('Both');
  await expect(history.rows('All files')).toHaveCount(3);
  await history.filter('Sender', 'Engine 1');
  await desk.goTo('Dispatch');
  await desk.goTo('History');
  await expect(history.rows('All files')).toHaveText([/Engine 1 to North/]);
});

test('operators in a search are text, and an ambiguous date is refused', async ({
  desk,
  history,
  page,
}) => {
  await desk.goTo('Dispatch');
  await page.keyboard.press('ControlOrMeta+f');
  await expect(history.search).toBeFocused();
  await page.keyboard.type('"plan" OR roof*');
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await desk.button('Show everything').click();

  await desk.button('Time').click();
  const to = page.getByLabel('To', { exact: true });
  await to.fill('03/04/2020');
  await to.press('Enter');
  await expect(desk.dialog.getByRole('alert')).toContainText('03/04/2020');
  await expect(history.files).toHaveCount(2);

  await to.fill('3 April 2020');
  await to.press('Enter');
  await expect(history.chips).toHaveText(['To: 3 April 2020']);
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await desk.button('Time').click();
  await desk.button('7 days').click();
  await expect(history.files).toHaveCount(2);
});

test('filling in says when the server has nothing new', async ({ desk, history }) => {
  await desk.button('Fill in from the server').click();
  await expect(history.outcome).toHaveText('The server holds no report that this desk lacks.');
});

test('a search that finds nothing sent offers to look in what was received', async ({
  desk,
  history,
  lab,
  sandbox,
}) => {
  await lab.asPatrol('send-file', '--to', 'sip:desk@mc.example', sandbox.file('gatehouse.txt'));
  await desk.goTo('History');
  await history.search.fill('gatehouse');

  await desk.button('Look in both sent and received').click();
  await expect(desk.details).toContainText('gatehouse');
});
