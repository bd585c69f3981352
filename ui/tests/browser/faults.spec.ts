import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';

test.beforeEach(async ({ desk }) => {
  await desk.goTo('Lab');
  await desk.button('Faults').click();
});

test('a refusal shows on every screen until its count has run down', async ({ desk, page }) => {
  await audit(page, 'no fault');
  await page.getByLabel('SIP status').fill('200');
  await desk.button('Switch on').click();
  await expect(page.getByRole('alert')).toContainText('from 400 to 699');

  await page.getByLabel('SIP status').fill('403');
  await page.getByLabel('MCData warning').fill('200');
  await page.getByLabel('Whose requests').selectOption('This desk');
  await page.getByLabel('Times').fill('1');
  await desk.button('Switch on').click();
  await expect(page.getByRole('region', { name: 'Faults that are on' })).toContainText(
    /with 403, warning 200\s+For you, 1 more time/,
  );

  await desk.goTo('Dispatch');
  await expect(desk.notices).toContainText('A fault is on in the lab: Refuse');
  await audit(page, 'the notice of a fault');
  await desk.sendText('Radio check');
  await expect(desk.item('Radio check')).toContainText('Not sent');
  await expect(desk.notices).not.toContainText('on in the lab');
});

test('every kind is switched on, and off singly or together', async ({ desk, page }) => {
  const standing = page.getByRole('region', { name: 'Faults that are on' }).getByRole('listitem');
  const kinds = [
    'Refuse',
    'Delay',
    'Drop',
    'Repeat',
    'Reorder',
    'Cut downloads',
    'Congest',
    'Warn of release',
    'Aggregate',
  ];
  for (const kind of kinds) {
    await page.getByRole('radio', { name: kind }).check();
    await desk.button('Switch on').click();
    await expect(standing.filter({ hasText: kind })).toHaveCount(1);
  }
  await page.getByRole('radio', { name: 'Restart' }).check();
  await page.getByLabel('When').selectOption('At the next MESSAGE');
  await desk.button('Switch on').click();
  await expect(desk.notices).toContainText('10 faults are on');
  await audit(page, 'every fault');

  await desk.button('Switch off', standing.filter({ hasText: 'Delay' })).click();
  await expect(standing).toHaveCount(9);
  await desk.flag.click();
  await desk.button('Switch all off').click();
  await expect(page.getByText('No fault is on')).toBeVisible();

  await page.getByLabel('When').selectOption('Now');
  await desk.button('Restart the server').click();
  await expect(page.getByText(/The server restarted at/)).toBeVisible();
});

test('a text that was refused lists nobody as silent', async ({ desk }) => {
  const fault = {
    fault: 'refuse',
    status: 403,
    warning: null,
    method: null,
    user: null,
    times: null,
  } as const;
  await desk.command({ command: 'faults', order: { order: 'set', fault } });
  await desk.goTo('Dispatch');
  await desk.sendText('Hold at the gate');

  await expect(desk.details).toContainText('Not sent');
  await expect(desk.details).not.toContainText('no report');
});

test('several habits of other servers are on at once', async ({ desk, page }) => {
  const standing = page.getByRole('region', { name: 'Faults that are on' });
  await page.getByRole('radio', { name: 'Habit' }).check();
  for (const habit of ['Compresses downloads', 'Gives no ETag']) {
    await page.getByLabel('The server', { exact: true }).selectOption(habit);
    await desk.button('Switch on').click();
    await expect(standing).toContainText(habit);
  }
  await audit(page, 'two habits');

  await desk.button('Switch off').first().click();
  await expect(standing.getByRole('listitem')).toHaveText([/Gives no ETag/]);
});
