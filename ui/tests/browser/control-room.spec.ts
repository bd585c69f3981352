import type { Party } from '../../src/bridge/protocol';
import { auditBothThemes } from '../rig/audit';
import { Effort } from '../rig/effort';
import { expect, test } from '../rig/fixtures';
import { DESK, NORTH, SOUTH } from '../rig/lab';

const SECTORS = ['Alpha', 'Bravo', 'Charlie', 'Delta', 'Echo'];
const crew = (number: number) => `sip:crew${number}@mc.example`;
const sector = (name: string): Party => ({
  kind: 'group',
  id: `sip:${name.toLowerCase()}@mc.example`,
});

/** Twelve crews, of which the last never answers. Each is in one of the first three sectors, and some in two. */
const CREWS = Array.from({ length: 12 }, (_, index) => index + 1);
const MEMBERS = [CREWS.slice(0, 4), CREWS.slice(4, 8), CREWS.slice(8), [1, 5], [2, 9]];
const CITY = [
  ...CREWS.map(
    (number) => `[[user]]\nid = "${crew(number)}"\nname = "Crew ${number}"
      ${number < 12 ? 'simulate = "accept"\nreply = "Copy, all out"' : 'simulate = "ignore"'}`,
  ),
  ...SECTORS.map(
    (name, index) => `[[group]]\nid = "sip:${name.toLowerCase()}@mc.example"\nname = "${name}"
      members = ${JSON.stringify([DESK, ...(MEMBERS[index] ?? []).map(crew)])}`,
  ),
].join('\n');

test.describe('in a city of five sectors', () => {
  test.use({ labRules: CITY });

  test('an order to five groups takes at most 5 keys, and who has not answered takes none', async ({
    desk,
    page,
  }) => {
    const effort = new Effort(page);
    const search = desk.dialog.getByRole('combobox');
    await desk.command({
      command: 'save-audience',
      name: 'Zone',
      parties: [sector('Delta'), sector('Echo')],
    });
    await desk.party('To several').click();
    await desk.messageBox.fill('Stand by');
    await desk.messageBox.press('Enter');
    await expect(desk.composer.getByRole('alert')).toContainText('nobody to send it to');

    await desk.button('Add groups and units').click();
    for (const name of [...SECTORS, 'Alpha']) {
      await search.fill(name);
      await search.press('Enter');
    }
    await search.fill('Zulu');
    await desk.button('Done').click();
    await expect(desk.dialog.getByRole('alert')).toContainText('is typed but not chosen');
    // Held down, it clears the box and no more.
    for (let count = 0; count < 6; count++) await page.keyboard.down('Backspace');
    await page.keyboard.up('Backspace');
    await expect(desk.button(/^Take out/, desk.dialog)).toHaveText(SECTORS);
    const name = page.getByLabel('Name, to save this audience');
    await name.fill('zone');
    await name.press('Enter');
    await expect(desk.dialog.getByRole('alert')).toContainText('Another audience is called');
    await auditBothThemes(page, 'choosing an audience');
    await name.fill('All sectors');
    await name.press('Enter');
    await expect(desk.dialog).toContainText('Saved as “All sectors”');
    await page.keyboard.down('Enter');
    await expect(desk.messageBox).toBeFocused();
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await expect(desk.to).toContainText('12 users');
    expect(await desk.ask('parties', { command: 'parties' })).toEqual([]);
    await desk.send();

    const order = async (words: string, kind: string) => {
      await desk.open('North');
      await effort.press('ControlOrMeta+g');
      await expect(desk.dialog.getByRole('option').first()).toContainText(kind);
      await effort.press('Enter');
      await expect(desk.messageBox).toBeFocused();
      await effort.type(words);
      await effort.press('ControlOrMeta+Enter');
      await expect(desk.details).toContainText(words);
      expect(effort.spent()).toBe(3);

      await expect(desk.details).toContainText('11 of 12 replied');
      await expect(desk.recipients.first()).toContainText('Crew 12');
      await expect(desk.item(words)).toContainText(SECTORS.join(', '));
      expect(effort.spent()).toBe(0);
    };
    await order('EVACUATE the building', 'Saved');

    await desk.command({ command: 'remove-audience', name: 'Zone' });
    await desk.command({
      command: 'save-audience',
      name: 'Crew',
      parties: SECTORS.slice(0, 2).map(sector),
    });
    await page.keyboard.press('ControlOrMeta+g');
    await search.fill('crew');
    await expect(desk.dialog.getByRole('option').first()).toContainText('Saved');
    await search.clear();
    await desk.command({ command: 'remove-audience', name: 'Crew' });
    await desk.dialog.getByRole('option', { name: /All sectors/ }).click();
    await desk.button('Remove the saved audience').click();
    await expect(name).toBeVisible();
    await page.keyboard.press('Escape');
    await order('Return to your stations', 'Recent');

    await desk.open('Delta');
    await desk.composer.getByLabel('Needs a reply').check();
    await desk.composer.getByLabel('Deadline').selectOption({ index: 1 });
    await desk.sendText('Count your crews');
    const items = await desk.ask('items', { command: 'items', party: sector('Delta') });
    expect(items.find(({ text }) => text === 'Count your crews')?.deadline?.seconds).toBe(60);
  });

  test('five documents to an incident take 3, replacing one 4, and forwarding a photo 3', async ({
    desk,
    page,
    sandbox,
  }) => {
    const effort = new Effort(page);
    const documents = page.getByRole('group', { name: 'Current documents' }).getByRole('button');
    await page.keyboard.press('ControlOrMeta+i');
    await page.keyboard.type('Warehouse fire');
    await page.getByLabel('Reference').fill('F-2291');
    for (const name of SECTORS.slice(0, 3)) {
      await desk.dialog.getByRole('option', { name }).click();
    }
    await page.keyboard.press('Enter');
    await expect(page.getByRole('main')).toContainText('F-2291 · 12 users');

    const files = ['plan.pdf', 'hydrants.pdf', 'hazards.pdf', 'roster.csv', 'route.gpx'];
    await effort.choose(
      files.map((name) => sandbox.file(name)),
      () => effort.press('ControlOrMeta+o'),
    );
    await expect(desk.composer.getByRole('listitem')).toHaveCount(5);
    await effort.press('Enter');
    expect(effort.spent()).toBe(3);
    await desk.button('Documents and members').click();
    await expect(documents).toHaveText(
      files.map((name) => new RegExp(`${name}\\s+v1 · 11 of 12 have it`)),
    );

    await effort.click(documents.first());
    await effort.choose([sandbox.file('plan.pdf', 'East gate')], () =>
      effort.click(desk.button('Replace…')),
    );
    await expect(desk.dialog).toContainText('It goes to Alpha, Bravo, Charlie.');
    await effort.press('Enter');
    expect(effort.spent()).toBe(4);
    await expect(desk.dialog).toBeHidden();
    await desk.button('Documents and members').click();
    await expect(documents.filter({ hasText: 'plan' })).toHaveText([/v2 · 11 of 12 have it/]);

    await desk.steer('crew1', {
      action: 'send-photo',
      group: 'sip:alpha@mc.example',
      priority: 'normal',
    });
    const photo = desk.timeline.getByRole('article').filter({ hasText: 'Crew 1' });
    await desk.button('Accept', photo).click();
    await expect(photo.getByRole('img').first()).toBeVisible();
    await effort.click(photo.getByText('Crew 1', { exact: true }));
    await effort.press('f');
    await effort.type('North');
    await effort.press('Enter');
    expect(effort.spent()).toBe(3);
    await expect(desk.details).toContainText(/File to North.*2 of 4 downloaded/s);
  });
});

test('an incident is opened from an alarm, gains a member and a note, and is closed and found again', async ({
  desk,
  history,
  page,
  sandbox,
}) => {
  await desk.steer('e1', { action: 'raise-alert', group: NORTH });
  await desk.button('Acknowledge', desk.strip).click();
  await desk.goTo('Emergencies');
  await desk.button('Open an incident…', desk.card('Engine 1').first()).click();
  await page.keyboard.type('Gas leak');
  await auditBothThemes(page, 'a new incident');
  await page.keyboard.press('Enter');
  await expect(desk.messageBox).toHaveAccessibleName('Message Gas leak');
  await desk.sendFile(sandbox.file('plan.pdf'));
  await desk.button('Documents and members').click();

  await desk.button('Add…').click();
  await page.keyboard.type('South');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(desk.details).toContainText('The newcomers are being offered 1 document.');
  await desk.button('Take out Engine 1').click();
  await desk.button('Note').click();
  await page.keyboard.type('The valve is shut');
  await desk.button('Open', desk.strip).first().click();
  await desk.goTo('Dispatch');
  await desk.button('Note').click();
  await page.keyboard.press('Enter');
  await expect(desk.timeline).toContainText(
    /Opened by you.*plan\.pdf.*South added by you.*Engine 1 taken out.*The valve is shut/s,
  );

  await desk.steer('e2', {
    action: 'send-text',
    group: NORTH,
    text: 'May we enter?',
    priority: 'normal',
  });
  await desk.button('Reply', desk.item('May we enter?')).click();
  await expect(desk.to).toContainText(/North\s+4 users/);
  await auditBothThemes(page, 'an incident');
  await desk.sendText('Not yet');
  await expect(desk.item('Not yet')).toContainText('May we enter?');

  await desk.button('Rename or close').click();
  await desk.button('Rename…').click();
  await page.getByLabel('Reference').fill('G-17');
  await page.keyboard.press('Enter');
  await desk.button('Report…').click();
  await history.saveFromDialog('report');
  await history.saveFromDialog('evidence');
  await page.keyboard.press('Escape');

  await desk.button('Rename or close').click();
  await desk.confirm(desk.button('Close the incident…'), 'Close the incident');
  await expect(desk.composer).toBeHidden();
  await desk.open('North');
  await expect(desk.party('Gas leak')).toBeHidden();
  await page.getByRole('searchbox').fill('g-17');
  await page.keyboard.press('Enter');
  await desk.button('Reopen').click();
  await expect(desk.messageBox).toBeFocused();
});

test('the inbox has all that is unread, and keeps it while it is read', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  await lab.asPatrol('send-file', '--to', DESK, sandbox.file('scene.txt'));
  await lab.asPatrol('send', '--group', SOUTH, 'Gate is locked');
  await expect(desk.party('Inbox')).toContainText('2 unread');
  await page.keyboard.press('ControlOrMeta+u');
  await expect(desk.party('Inbox')).not.toContainText('unread');
  await expect(desk.timeline.getByRole('row')).toHaveText([/scene\.txt/, /South.*Gate is locked/s]);
  await expect(desk.timeline).toBeFocused();
  await auditBothThemes(page, 'the inbox');

  await desk.button('Accept', desk.item('scene.txt')).click();
  await expect(desk.item('scene.txt')).toContainText('Saved');
  await desk.timeline.press('End');
  await page.keyboard.press('r');
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
  await expect(desk.composer).toContainText('Replying to Patrol 1: Gate is locked');
});

test('the screen follows an incident that the lab plays, unless the user is typing', async ({
  desk,
  page,
}) => {
  let start = Promise.resolve();
  await page.route('**/api/command', async (route) => {
    const command = route.request().postDataJSON() as { command: string };
    if (command.command !== 'play-incident') return route.fallback();
    await start;
    return route.continue({ postData: JSON.stringify({ ...command, pause_ms: 200 }) });
  });
  await desk.button('Play an incident').click();
  await expect(desk.messageBox).toHaveAccessibleName('Message Warehouse fire');
  await expect(desk.details).toContainText('EVACUATE');

  await desk.open('South');
  start = expect(desk.messageBox).toHaveValue('Half');
  await desk.button('Play an incident').click();
  await desk.messageBox.fill('Half');
  await expect(desk.party('Warehouse fire 2')).toBeVisible();
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
});
