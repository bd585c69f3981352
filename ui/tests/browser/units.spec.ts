import type { Page } from '@playwright/test';
import { audit, auditBothThemes } from '../rig/audit';
import { Effort } from '../rig/effort';
import { expect, test } from '../rig/fixtures';
import { DESK, Lab, NETWORK, NORTH, SOUTH } from '../rig/lab';

const COAST = 'sip:coast@mc.example';
const COMMAND = 'sip:incident-command@mc.example';

/** Three boats in a row, far from the rest. The second is 1.1 km from the first, and the third 3.3. */
const BOATS = [
  ...[43.3, 43.31, 43.33].map(
    (
      latitude,
      index,
    ) => `[[user]]\nid = "sip:boat${index + 1}@mc.example"\nname = "Boat ${index + 1}"
      simulate = "accept"\nposition = [${latitude}, 5.3]`,
  ),
  `[[group]]\nid = "${COAST}"\nname = "Coast"
    members = ${JSON.stringify([DESK, ...[1, 2, 3].map((boat) => `sip:boat${boat}@mc.example`)])}`,
].join('\n');

const rowsOf = (page: Page) => page.getByRole('grid', { name: 'Units' }).getByRole('row');
const rowOf = (page: Page, name: string) => rowsOf(page).filter({ hasText: name });

test.use({ labRules: BOATS });

test('the board says who is there and what each lacks, and sorts and searches', async ({
  desk,
  page,
  sandbox,
}) => {
  await expect(desk.party('North')).toContainText('5/5');
  await expect(desk.party('Standby')).toContainText('1/2');
  await desk.sendFile(sandbox.file('plan.pdf'));
  await page.keyboard.press('Control+6');
  await expect(rowOf(page, 'Engine 1')).toContainText(/Signed in.*\d s ago/s);
  await expect(rowOf(page, 'Reserve 1')).toContainText(/Signed out since \d\d:\d\d or earlier/);
  await expect(page.getByRole('region', { name: 'Map' })).toContainText('A simulated city');

  await rowOf(page, 'Ladder 1').click();
  await expect(rowOf(page, 'Ladder 1')).toContainText('1 file');
  await expect(desk.button('plan.pdf', desk.details)).toBeVisible();
  await auditBothThemes(page, 'the Units screen');

  await desk.button('Presence').click();
  await expect(rowsOf(page).first()).toContainText('Patrol 1');
  await rowsOf(page).first().hover();
  await desk.steer('e2', { action: 'go-offline' });
  await expect(rowOf(page, 'Engine 2')).toContainText(/Signed out since \d\d:\d\d(?! or)/);
  await expect(rowsOf(page).first(), 'under the pointer').toContainText('Patrol 1');
  await page.getByRole('searchbox').hover();
  await expect(rowsOf(page).first()).toContainText('Engine 2');

  await page.getByRole('searchbox').fill('standby');
  await expect(rowsOf(page), 'though it is signed out').toHaveText([/Reserve 1/]);
  await page.getByRole('searchbox').fill('coast');
  await expect(rowsOf(page)).toHaveCount(3);
  await page.getByRole('searchbox').press('Enter');
  await desk.steer('boat1', { action: 'move-to', latitude: 43.25, longitude: 5.35 });
  await desk.button('Locate').click();
  await expect(desk.details).toContainText('43.2500 N 5.3500 E');

  await desk.confirm(desk.button('Move…'), 'Move');
  await expect(desk.details).toContainText('Coast (not joined)');
  await desk.button('Move…').click();
  await expect(desk.dialog.getByRole('option')).toHaveText('Into Coast');
  await audit(page, 'moving a unit');
  await desk.dialog.getByRole('checkbox').check();
  await desk.button('Ask', desk.dialog).click();
  await expect(desk.details).toContainText('You have asked it to join Coast');
  await expect(desk.details).not.toContainText('not joined');
  await desk.button('Write').click();
  await expect(desk.messageBox).toHaveAccessibleName('Message Boat 1');
});

test('an area, drawn or taken by the keyboard, becomes an audience', async ({ desk, page }) => {
  await desk.goTo('Units');
  await expect(rowOf(page, 'Boat 3')).toContainText('ago');
  await expect(rowOf(page, 'Medic 1')).toContainText('ago');
  await rowOf(page, 'Boat 1').click();
  const pin = page.getByRole('application').getByTitle('43.3000 N 5.3000 E');
  await expect(pin).toBeInViewport();
  await desk.button('Draw an area').click();
  const { x = 0, y = 0 } = (await pin.boundingBox()) ?? {};
  await page.mouse.move(x + 50, y + 40);
  await page.mouse.down();
  await page.mouse.move(x - 30, y - 20);
  await page.mouse.up();
  await expect(rowsOf(page)).toHaveText([/Boat 1/]);

  await desk.button('Zoom out').press('Enter');
  await page.keyboard.press('Enter');
  await desk.button('Draw an area').press('Enter');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('group', { name: 'Area' })).toContainText('3 units in the area');
  await audit(page, 'an area');
  await page.keyboard.press('Enter');
  await expect(desk.messageBox).toBeFocused();
  await expect(desk.to).toContainText(/Boat 1.*Boat 2.*Boat 3.*3 users/s);
  await desk.sendText('Return to harbour');
  await expect(desk.recipients).toHaveCount(3);
});

test('from an alarm, two keys write to the nearest free unit', async ({ desk, page }) => {
  await desk.messageBox.press('F3');
  await expect(desk.messageBox, 'with no alarm, Enter would send a draft').not.toBeFocused();

  const effort = new Effort(page);
  await desk.steer('boat1', { action: 'raise-alert', group: COAST });
  await expect(desk.strip).toContainText(/Nearest free:\s*Boat 2\s*1\.1 km/);
  await effort.press('F3');
  await effort.press('Enter');
  await expect(desk.messageBox).toHaveAccessibleName('Message Boat 2');
  await expect(desk.messageBox).toBeFocused();
  expect(effort.spent()).toBe(2);

  await desk.steer('boat2', { action: 'send-status', group: COAST, status: 3 });
  await desk.goTo('Emergencies');
  const nearest = desk
    .card('Boat 1')
    .getByRole('group', { name: 'Nearest free' })
    .getByRole('button');
  await expect(nearest.first()).toContainText(/Boat 3\s*3\.3 km/);
  await desk.goTo('Settings');
  await expect(page.getByRole('checkbox', { name: 'Available' })).toBeChecked();
  await expect(page.getByRole('checkbox', { name: 'Disponible' })).toBeHidden();
  await page.getByRole('checkbox', { name: 'On scene' }).check();
  await expect(desk.strip).toContainText('Boat 2');

  await desk.goTo('Units');
  await expect(rowOf(page, 'Boat 3')).toContainText('Free');
  const parties = [{ kind: 'user', id: 'sip:boat3@mc.example' } as const];
  await desk.command({ command: 'open-incident', name: 'Wreck', parties });
  await expect(rowOf(page, 'Boat 3')).not.toContainText('Free');
});

test('a recipient who is awaited is said to be signed out, until it is back', async ({ desk }) => {
  await desk.steer('l1', { action: 'go-offline' });
  await expect(desk.party('North')).toContainText('4/5');
  await desk.sendText('Roll call');
  const ladder = desk.recipients.filter({ hasText: 'Ladder 1' });
  await expect(ladder).toContainText(/No report.*Signed out since \d\d:\d\d/s);
  await expect(desk.details).toContainText('when that unit is back');
  await desk.button(/^Send again/).click();
  await expect(desk.details).toContainText('Sent 2 times');
  await desk.steer('l1', { action: 'come-online' });
  await expect(ladder).toContainText('Delivered');
  await expect(ladder).not.toContainText('Signed out');
});

test('a unit’s story has its absence, and with no link nothing is guessed', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  await desk.steer('l1', { action: 'go-offline' });
  await expect(desk.party('North')).toContainText('4/5');
  await desk.sendFile(sandbox.file('plan.pdf'));
  await expect(desk.item('plan.pdf')).toContainText('2 of 4');
  await desk.steer('l1', { action: 'come-online' });
  await expect(desk.party('North')).toContainText('5/5');
  await desk.goTo('History');
  await desk.button('Who had this?').click();
  await page.getByRole('row', { name: /Ladder 1/ }).click();
  await expect(page.getByRole('list', { name: 'The unit’s story' })).toContainText(
    /Signed out.*Sent to North.*Signed in/s,
  );

  await lab.stop();
  await desk.goTo('Units');
  await expect(rowOf(page, 'Reserve 1')).toContainText('Unknown');
  await expect(rowOf(page, 'Reserve 1')).not.toContainText('Free');
  await desk.goTo('Dispatch');
  await desk.open('South');
  await expect(desk.details).toContainText('Who is signed in is not known');
  await expect(desk.party('North')).not.toContainText('/5');
});

test('a text goes to whoever holds a role', async ({ desk, lab, page }) => {
  await page.keyboard.press('Control+g');
  await desk.dialog.getByRole('combobox').fill('gate');
  await expect(desk.dialog.getByRole('option')).toHaveText(/Gate keeper\s*Nobody holds it/);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(desk.composer).toContainText('Nobody holds Gate keeper now');

  await lab.asPatrol('alias', 'activate', 'sip:gate-keeper@mc.example');
  lab.patrol('listen');
  await expect(desk.composer).toContainText('Gate keeper is held by Patrol 1');
  await desk.sendText('Open the gate');
  await expect(desk.recipients).toContainText(['Patrol 1']);
  await page.keyboard.press('Control+k');
  await page.keyboard.type('gate');
  await page.keyboard.press('Enter');
  await expect(desk.item('Open the gate')).toBeVisible();
  await expect(desk.details).toContainText('Held by Patrol 1');
  await desk.sendText('And leave it open');
  await expect(desk.item('And leave it open')).toContainText('To Patrol 1 as Gate keeper');
});

test.describe('with a role that only one may hold', () => {
  test.use({
    labRules: `[[user]]\nid = "sip:chief@mc.example"\nname = "Chief"\nsimulate = "accept"
      aliases = ["${COMMAND}"]\n[[alias]]\nid = "${COMMAND}"\nholders = 1`,
  });

  test('taking it over asks first, and names its holder', async ({ desk, page }) => {
    await desk.button('Duty officer').click();
    await expect(desk.dialog).toContainText('Held by Chief');
    await desk.button('Activate').click();
    await expect(desk.dialog.getByRole('alert')).toContainText('Chief');
    await audit(page, 'taking a role over');
    await desk.button('Take it over').click();
    await expect(desk.button('Duty officer as Incident command')).toBeVisible();
    await expect(desk.dialog).not.toContainText('Chief');
  });
});

test('an ad hoc group is listed, and can be answered', async ({ desk }) => {
  await desk.steer('e1', { action: 'send-ad-hoc', text: 'Who has a pump?' });
  await desk.parties.getByRole('row').filter({ hasText: 'Ad hoc group' }).click();
  await expect(desk.item('Who has a pump?')).toContainText('Engine 1');
  await expect(desk.details).toContainText('The network made this group');
  await expect(desk.button(/^(Join|Raise alert)$/)).toHaveCount(0);
  await desk.sendText('Engine 2 has');
  await expect(desk.item('Engine 2 has')).not.toContainText(/Not sent|Waiting|Sending/);
  await expect(desk.details).toContainText('Only those who have reported are listed');
  await expect(desk.details).not.toContainText('expected');
});

test('a refusal to say who is there is shown, and no notice of a move hides another', async ({
  app,
  page,
  sandbox,
}) => {
  const network = NETWORK.replace('role = "dispatcher"', '$&\nmay_watch = false');
  const lab = new Lab(sandbox, network.replace('name = "Patrol 1"', '$&\nrole = "dispatcher"'));
  await lab.start();
  await app.start(lab.profile('desk'));
  await app.connected();
  await app.goTo('Units');
  await expect(page.getByText('The server refuses to say who is signed in.').last()).toBeVisible();

  await lab.asPatrol('group', 'leave', SOUTH, '--user', DESK);
  await lab.asPatrol('group', 'leave', NORTH, '--user', DESK, '--ask');
  await app.flag.click();
  await expect(app.notices.getByRole('article')).toHaveText([
    /moved out of South/,
    /asks you to leave North/,
  ]);
});

test('what was missed is marked as recovered', async ({ desk, lab, page }) => {
  await desk.sendText('Back in a minute');
  await expect(desk.item('Back in a minute')).toContainText(/\d of 4/);
  await desk.stop();
  await lab.steer('e1', 'send-text', 'Hydrant is dry', '--group', NORTH);
  await lab.steer('e2', 'send-text', 'Trapped', '--emergency');
  await desk.restart(lab.profile('desk'));
  await expect(desk.item('Hydrant is dry')).toContainText('Recovered');
  await expect(desk.alarms).toHaveText([/Engine 2.*Recovered/s]);
  await desk.goTo('Units');
  await expect(rowOf(page, 'Engine 2')).toContainText('Emergency');
});
