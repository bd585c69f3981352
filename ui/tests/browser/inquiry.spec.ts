import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Item, Party } from '../../src/bridge/protocol';
import type { ConsolePage } from '../rig/console-page';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const TO_NORTH: Party = { kind: 'group', id: NORTH };
const LADDER: Party = { kind: 'user', id: 'sip:l1@mc.example' };
const MEDIC: Party = { kind: 'user', id: 'sip:m1@mc.example' };

/** Sends a file to North, and waits for the answers: two download it, one rejects it and one is silent. */
async function sendToNorth(desk: ConsolePage, path: string): Promise<Item> {
  const { key } = await desk.ask('item', { command: 'send-file', to: TO_NORTH, path });
  const current = () => desk.ask('item', { command: 'item', item: key });
  await expect
    .poll(current)
    .toMatchObject({ state: 'sent', tally: { counts: { downloaded: 2, rejected: 1 } } });
  return current();
}

const rowsOf = (path: string) =>
  JSON.parse(readFileSync(path, 'utf8')) as Record<string, unknown>[];

test('an inquiry says who had a document by a moment, who did not, and what was done', async ({
  desk,
  history,
  lab,
  page,
  sandbox,
}) => {
  const answer = page.getByRole('region', { name: 'Answer' });
  const counts = history.figures('In time, late and never');
  const units = history.rows('Units');
  const story = page.getByRole('list', { name: 'The unit’s story' }).getByRole('listitem');
  const moment = answer.getByRole('textbox', { name: 'By' });
  const curve = page.getByRole('slider');

  const { key } = await sendToNorth(desk, sandbox.file('plan.pdf', 'Version 2'));
  const due = new Date().toISOString();
  await desk.command({ command: 'send-text', to: MEDIC, text: 'Take the plan' });
  await desk.command({ command: 'send-again', item: key, include_rejected: true });
  const copy = sandbox.file('copy.pdf', 'Version 2');
  await desk.command({ command: 'send-file', to: LADDER, path: copy, mandatory: true });
  await desk.goTo('History');

  await test.step('a send’s own curve knows only that send', async () => {
    await history.files.filter({ hasText: 'plan.pdf' }).click();
    await expect(desk.details).toContainText('2 of 4 had it');
    await curve.press('End');
    await expect(counts).toHaveText([/^2 by/, '0', '2']);
    await desk.button('Clear the moment').click();
  });

  await test.step('the document counts the copy too, as late', async () => {
    await desk.button('Who had this?').click();
    await expect(answer.getByRole('heading')).toHaveText('3 of 4 had it');
    await moment.fill('half past');
    await moment.press('Enter');
    await expect(answer.getByRole('alert')).toContainText('is not a date or time');
    await moment.fill(due);
    await moment.press('Enter');
    await expect(answer.getByRole('heading')).toHaveText(/^2 of 4 had it by \d/);
    await expect(counts).toHaveText(['2', '1', '1']);
    await expect(units).toHaveText([
      /Medic 1 sip:m1@.*Never Rejected/s,
      /Ladder 1.*Late No report \d.* \+[\d.]+\ss$/s,
      /Engine.*In time Downloaded/s,
      /Engine.*In time Downloaded/s,
    ]);
    await expect(story).toContainText([
      /Sent to North by you/,
      /Rejected/,
      /moment in question/,
      /Message to Medic 1 from you.*Take the plan/s,
    ]);
    await expect(story.filter({ hasText: 'Sent again by you' })).toHaveCount(1);
    await units.nth(1).click();
    await expect(story).toContainText([/Sent to Ladder 1.*copy\.pdf/s, /Downloaded/]);
    await desk.button('Sends').click();
    await expect(desk.details).toContainText(/Sent to North.*Sent again by you.*Medic\s1/s);
    await desk.button('Desks and link').click();
    await expect(desk.details).toContainText(/At the desk: You.*No loss of the link/s);

    const outcomes = rowsOf(await history.export('JSON')).map(({ outcome }) => outcome);
    expect(outcomes).toEqual(['never', 'late', 'in-time', 'in-time']);
  });

  await test.step('a moment to come is now, which takes in an outage, and a drag moves it on the same axis', async () => {
    await lab.stop();
    await expect(desk.button('Silence the alarm')).toBeVisible();
    const later = Date.parse(due) + 3 * 3_600_000;
    await moment.fill(new Date(later).toISOString());
    await moment.press('Enter');
    await expect(counts).toHaveText(['3', '0', '1']);
    const picked = async () => Number(await curve.getAttribute('aria-valuenow'));
    const [now, axis] = [await picked(), await curve.getAttribute('aria-valuemax')];
    expect(now).toBeLessThan(3_600_000);
    await units.first().click();
    await expect(story).toContainText([/Rejected/, /Link lost/]);
    await curve.hover();
    await page.mouse.down();
    await page.mouse.move(0, 0);
    await page.mouse.up();
    expect(await picked()).toBeLessThan(now);
    await expect(curve).toHaveAttribute('aria-valuemax', String(axis));
  });

  await test.step('a moment outside the span can be cleared', async () => {
    await moment.fill('now');
    await moment.press('Enter');
    await expect(counts).toHaveText(['3', '0', '1']);
    await desk.button('Time').click();
    await page.getByLabel('As of').fill(due);
    await desk.button('Apply').click();
    await expect(page.getByRole('main')).toContainText('lies outside the span');
    await desk.button('Clear the moment').click();
    await expect(answer.getByRole('heading')).toHaveText('2 of 4 had it');
    await history.chips.click();
  });

  await test.step('a file or a hash is a way in too', async () => {
    const hash = page.getByLabel('Or its SHA-256');
    const file = page.getByLabel('A file on this computer');
    await desk.button('Change').click();
    await hash.fill('abc123');
    await hash.press('Enter');
    await expect(page.getByRole('main').getByRole('alert')).toContainText(
      'neither a file nor a hash',
    );
    await file.fill(sandbox.path('missing.pdf'));
    await file.press('Enter');
    await expect(page.getByRole('main').getByRole('alert')).toContainText('missing.pdf');
    await file.fill(sandbox.file('plan-1.pdf', 'Version 1'));
    await file.press('Enter');
    await expect(page.getByText('No send of this was found')).toBeVisible();
    await desk.button('Change').click();
    await hash.fill(createHash('sha256').update('Version 2').digest('hex'));
    await hash.press('Enter');
    await expect(counts).toHaveText(['3', '1']);
    await page.getByRole('combobox', { name: 'Group' }).selectOption('Standby');
    await expect(page.getByText('No send of this was found')).toBeVisible();
  });
});

test('as of a moment, the list and the record keep to it, and nothing can be done', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  const { key } = await sendToNorth(desk, sandbox.file('plan.pdf'));
  const then = new Date().toISOString();
  await desk.goTo('History');
  await expect(desk.button('Recall…')).toBeVisible();
  await desk.button('Time').click();
  await page.getByLabel('As of').fill('soon');
  await desk.button('Apply').click();
  await expect(desk.dialog.getByRole('alert')).toContainText('soon');
  await page.getByLabel('As of').fill(then);
  await desk.button('Apply').click();
  await expect(history.chips).toHaveText([`As of: ${then}`]);

  await desk.command({ command: 'release', item: key });
  await expect
    .poll(() => desk.ask('item', { command: 'item', item: key }))
    .toMatchObject({ tally: { counts: { expired: 1 } } });
  await expect(desk.recipients).toHaveText([/Rejected/, /No report/, /Engine/, /Engine/]);
  await expect(page.getByRole('main')).not.toContainText(/Recall|Send again|xpired/);

  await desk.button('Who had this?').click();
  await expect(history.chips).toHaveText([`As of: ${then}`]);
  await expect(history.rows('Units').first()).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText(/ecalled/);
  await history.show('Files');

  await history.chips.click();
  await expect(history.files).toHaveText([/Recalled by you/]);
  await desk.button('Who had this?').click();
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('It was recalled at');
  await history.show('Units');
  await expect(history.rows('Units')).toHaveText([/Engine 1\s*$/, /Engine 2\s*$/]);
});

test('the curve offers no moment that is yet to come', async ({ desk, history, page, sandbox }) => {
  await desk.command({ command: 'send-file', to: LADDER, path: sandbox.file('map.png') });
  await desk.goTo('History');
  await history.files.click();
  const curve = page.getByRole('slider');
  await curve.press('End');
  const [picked, end] = await Promise.all(
    ['now', 'max'].map(async (it) => Number(await curve.getAttribute(`aria-value${it}`))),
  );
  expect(picked).toBeLessThan(Number(end) - 10_000);
});

test('a file that asked for no reports says so, and counts nobody as lacking it', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  const path = sandbox.file('roster.csv');
  await desk.command({ command: 'send-file', to: TO_NORTH, path, no_report: true });
  await expect(desk.item('roster.csv')).toContainText('no reports asked for');
  await desk.goTo('History');
  await expect(history.files).toHaveText([/no reports asked for/]);
  await expect(desk.recipients.filter({ hasText: 'Ladder 1' })).toContainText('No report asked');
  await expect(page.getByRole('main')).not.toContainText(/\d of 4/);
  await desk.button('Who had this?').click();
  await expect(page.getByRole('heading', { name: 'No reports were asked for' })).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText(/\d of \d|Never/);
});

test('units and compliance export the rows that they list', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  await sendToNorth(desk, sandbox.file('plan.pdf'));
  await desk.goTo('History');
  await history.show('Units');
  await history.search.fill('engine');
  await expect(history.rows('Units')).toHaveText([/Engine 1/, /Engine 2/]);
  await expect(history.rows('Its files')).toHaveText([/plan\.pdf/]);
  expect(rowsOf(await history.export('JSON'))).toHaveLength(2);
  await history.search.clear();

  await history.show('Compliance');
  await expect(history.rows('By group')).toHaveText([
    /North 4 50%\s+2\s*0\s*2\s*4/,
    /South 1 100%/,
  ]);
  await history.search.fill('engine 1');
  await expect(history.rows('By unit')).toHaveText([/Engine 1.*North/, /Engine 1.*South/]);
  expect(rowsOf(await history.export('JSON'))).toMatchObject([{ in_time: 1 }, { in_time: 1 }]);

  const target = page.getByLabel('Target, in minutes');
  await target.fill('0');
  await target.press('Enter');
  await expect(page.getByRole('main')).toContainText('must be a second at least');
  await target.fill('0,5');
  await target.press('Enter');
  await expect(page.getByRole('main')).toContainText('Had within 30 s');
  await target.fill('10');
  await target.press('Enter');
  await expect(page.getByRole('main')).toContainText('Had within 10 min');
  await history.search.clear();
  await desk.button('Last month').click();
  await expect(history.chips).toHaveText(['Month: last month']);
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await desk.button('This month').click();
  await history.rows('By unit').filter({ hasText: 'Medic 1' }).click();
  await expect(history.files).toHaveText([/plan\.pdf.*Rejected/s]);
});

test('one set of terms gives a report, a hold and evidence that checks with no desk', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  const check = page.getByRole('status', { name: 'Check of the package' });
  await sendToNorth(desk, sandbox.file('plan.pdf'));
  await desk.goTo('History');
  await desk.button('Who had this?').click();
  await expect(history.rows('Units')).toHaveCount(4);
  await desk.button('Report…').click();
  await page.getByLabel('In time by').fill('1 Jan 2020 12:00');
  await desk.button('Save the report').click();
  await expect(desk.dialog.getByRole('alert')).toContainText('outside the span');
  await page.getByLabel('In time by').fill('now');
  expect(readFileSync(await history.saveFromDialog('report'), 'utf8')).toContain('plan.pdf');
  const evidence = await history.saveFromDialog('evidence');
  const key = await history.result.getByRole('code').innerText();
  await page.getByLabel('Name of the hold').fill('Warehouse fire');
  await desk.button('Add the hold').click();
  await expect(history.result).toContainText('“Warehouse fire” stands');
  await page.keyboard.press('Escape');

  await desk.goTo('Settings');
  const holds = page.getByRole('group', { name: 'Holds' });
  await desk.button('Remove…', holds).click();
  await desk.button('Keep it').click();
  await expect(holds).toContainText(/Warehouse fire.*Document/s);
  await desk.button('Remove…', holds).click();
  await desk.button('Remove the hold').click();
  await expect(holds).toContainText('There are none');

  await desk.startElsewhere();
  await desk.button(/^Review/).click();
  await desk.button('Check evidence…').click();
  async function checkPackage(path: string, fingerprint = '') {
    await page.getByLabel('Package (ZIP)').fill(path);
    await expect(check).toBeHidden();
    await page.getByLabel('Fingerprint of').fill(fingerprint);
    await desk.button('Check the package').click();
  }
  await checkPackage(evidence, key);
  await expect(check).toContainText(new RegExp(`Intact.*${key}`, 's'));
  await checkPackage(sandbox.file('cut.zip', readFileSync(evidence).subarray(0, 500)));
  await expect(check).toContainText(/Do not rely.*cut short/s);
  await checkPackage(sandbox.path('plan.pdf'));
  await expect(desk.dialog.getByRole('alert')).toContainText('is not a ZIP file');
});
