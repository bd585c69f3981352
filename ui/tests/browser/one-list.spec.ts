import { readFileSync } from 'node:fs';
import type { Party } from '../../src/bridge/protocol';
import { auditBothThemes } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { DESK, NORTH, SOUTH } from '../rig/lab';

const north: Party = { kind: 'group', id: NORTH };
const south: Party = { kind: 'group', id: SOUTH };
const reserve: Party = { kind: 'user', id: 'sip:r1@mc.example' };

test('an order to several lists who has not replied, then the replies, and is chased', async ({
  desk,
  history,
  lab,
  page,
}) => {
  await desk.command({ command: 'set-affiliation', group: SOUTH, wanted: false });
  const order = await desk.ask('item', {
    command: 'send-text',
    to: north,
    also: [south, reserve],
    text: 'Evacuate the building',
    needs_reply: true,
    deadline: 600,
  });
  await desk.goTo('History');
  await history.show('Texts');
  await expect(history.rows('Sent texts')).toHaveText([
    /To North, South, Reserve 1.*0 of 6 replied\s+· due \d\d:\d\d.*1 failed/s,
  ]);
  await expect(desk.details).toContainText(/Not sent to South\s*You are not affiliated/);
  await expect(desk.details.getByText('not affiliated')).toHaveCount(1);
  await expect(desk.recipients.filter({ hasText: 'Read, no reply' })).toHaveCount(3);

  await desk.steer('e1', { action: 'reply', text: 'Copy, <b>all</b> out' });
  await desk.goTo('Lab');
  await page.getByRole('row', { name: /Engine 2/ }).click();
  await page.getByLabel('Words of the reply').fill('Leaving now');
  await desk.button('Send the reply').click();

  await desk.goTo('Dispatch');
  await expect(desk.item('Also to Reserve 1')).toContainText(/2 of 6 replied.*Not sent to South/s);
  await desk.item('Also to Reserve 1').click();
  await expect(desk.details).toContainText('To North, Reserve 1');
  await desk.button('2 replied').click();
  await expect(desk.recipients).toHaveText([
    /Engine 1\s*North, South.*“Copy, <b>all<\/b> out”\s*after/s,
    /Engine 2\s*North.*“Leaving now”\s*after/s,
  ]);
  await desk.button('2 replied').click();
  await expect(desk.recipients.first()).not.toContainText('Replied');
  await auditBothThemes(page, 'the list of replies');

  await desk.button('Send again to 4').click();
  await expect(desk.details).toContainText('Sent 2 times');
  await desk.command({ command: 'set-deadline', item: order.key, seconds: 1 });
  await expect(history.overdue).toContainText(
    /“Evacuate the building”\s+to\s+North, South, Reserve 1\s+is overdue\.\s+No reply from: (\w+ 1[,.] ?){4}/,
  );
  await desk.flag.click();
  await desk.button('Show', history.overdue).click();
  await expect(history.rows('Sent texts')).toHaveText([/2 of 6 replied\s+· overdue since/]);

  await test.step('a reply that was not asked for shows too, and routine traffic folds', async () => {
    await desk.goTo('Dispatch');
    await desk.sendText('Wind is turning');
    await desk.item('Wind is turning').click();
    await expect(desk.details).toContainText('3 of 4 read');
    await desk.steer('m1', { action: 'reply', text: 'Noted' });
    await expect(desk.recipients.filter({ hasText: 'Medic 1' })).toContainText(/Read.*“Noted”/s);

    await lab.steer('e1', 'send-status', '2', '--group', NORTH);
    await desk.steer('e2', { action: 'send-status', group: NORTH, status: 3 });
    await desk.steer('e1', { action: 'send-position', group: NORTH });
    const run = desk.button(/^3 statuses and positions Engine 1, Engine 2/);
    await expect(run).toHaveAttribute('aria-expanded', 'false');
    await expect(desk.item('En route')).toBeHidden();
    await desk.timeline.press('End');
    await desk.timeline.press('Enter');
    await expect(desk.item('On scene')).toContainText('Engine 2');
    await run.click();
    await expect(desk.item('On scene')).toBeHidden();

    // More than a page of them must not hide what came before.
    for (let count = 0; count < 100; count++)
      await desk.steer('e1', { action: 'send-position', group: NORTH });
    await page.reload();
    await expect(desk.button(/^103 statuses and positions/)).toBeVisible();
    await expect(desk.item('Noted')).toBeVisible();
  });
});

test('a new version shows who has only the old, which warns until it is recalled', async ({
  desk,
  lab,
  sandbox,
}) => {
  const first = await desk.ask('item', {
    command: 'send-file',
    to: north,
    path: sandbox.file('plan.pdf', 'By the north gate'),
  });
  await expect(desk.item('plan.pdf')).toContainText('2 of 4 downloaded');
  await lab.stop();
  await desk.command({
    command: 'send-file',
    replaces: first.key,
    path: sandbox.file('new-plan.pdf', 'By the east gate'),
  });
  const old = desk.item('· v1');
  await expect(old).toContainText(/Replaced, not recalled.*can still fetch this old version/s);
  await expect(desk.button('Recall…', old)).toBeVisible();
  await desk.button('Show the new version', old).click();
  await desk.button('2 have only an older version').click();
  await expect(desk.recipients).toHaveText([/Engine 1.*Has only v1/s, /Engine 2.*Has only v1/s]);

  await lab.start();
  await expect(desk.item('new-plan.pdf')).toContainText(/· v2.*\d of 4 ha(s|ve) v2/s);
  await expect(old).not.toContainText('can still fetch');
  await expect(old).toContainText('Replaced');

  await test.step('a recall that one group refuses warns too', async () => {
    const path = sandbox.file('rota.pdf');
    await desk.command({ command: 'send-file', to: north, also: [south], path, via: 'http' });
    const rota = desk.item('rota.pdf');
    await expect(rota).toContainText('2 of 5 downloaded');
    const refusal = { status: 403, warning: null, method: 'MESSAGE' };
    const fault = { fault: 'refuse', user: DESK, times: 1, ...refusal } as const;
    await desk.command({ command: 'faults', order: { order: 'set', fault } });
    await rota.click();
    await desk.button('Recall…', desk.details).click();
    await desk.button(/^Recall/, desk.dialog).click();
    await expect(rota).toContainText('Only partly recalled');
    await expect(desk.button('Recall…', rota)).toBeVisible();
  });
});

test('a played incident is a filter in History, with its report, evidence and hold', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  await desk.command({ command: 'send-file', to: north, path: sandbox.file('rota.pdf') });
  await page.route('**/api/command', (route) => {
    const command = route.request().postDataJSON() as { command: string };
    const isPlay = command.command === 'play-incident';
    return route.continue(isPlay ? { postData: { ...command, pause_ms: 300 } } : {});
  });
  await desk.goTo('Lab');
  const played = page.waitForResponse((it) => /play-incident/.test(it.request().postData() ?? ''));
  await desk.button('Play an incident').click();
  await expect(desk.timeline).toBeVisible();
  await played;
  const incident = 'Warehouse fire';
  await desk.command({ command: 'change-incident', incident, act: { kind: 'close' } });

  await desk.goTo('History');
  await expect(history.files).toHaveCount(3);
  expect((await page.getByRole('search').boundingBox())?.height, 'one line').toBeLessThan(60);
  await page.getByRole('combobox', { name: 'Incident' }).selectOption({ index: 1 });
  await expect(history.chips).toHaveText([/Warehouse fire · SIM-1 · closed/]);
  await expect(history.files).toHaveText([/v2 ·.*To North/s, /v1 ·.*Replaced/s]);
  await history.show('Emergency log');
  await expect(page.getByRole('main').getByRole('row')).toContainText(['Engine 1']);
  await history.show('Compliance');
  await expect(page.getByRole('main')).toContainText('Ladder 1');
  await history.show('Overview');
  await expect(history.bars('By group')).toHaveText([/To several.*2 files/s]);

  await desk.button('Report…').click();
  const report = readFileSync(await history.saveFromDialog('report'), 'utf8');
  expect(report).toContain('EVACUATE');
  expect(report).not.toContain('rota.pdf');
  await history.saveFromDialog('evidence');
  await page.getByLabel('Name of the hold').fill('Inquest');
  await desk.button('Add the hold').click();
  await expect(history.result).toContainText('Inquest');
  await page.keyboard.press('Escape');
  await desk.goTo('Settings');
  await expect(page.getByRole('group', { name: 'Inquest' })).toContainText(
    'Incident: Warehouse fire',
  );
});
