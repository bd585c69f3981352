import { rmSync } from 'node:fs';
import { expect, test } from '../rig/fixtures';
import { SOUTH } from '../rig/lab';

test('a draft keeps its files and terms through a correction, a reload and a restart', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  await desk.open('South');
  await desk.messageBox.fill('For later');
  await desk.open('North');
  await desk.attach([sandbox.file('plan.pdf', 'Wrong'), sandbox.file('roster.csv')]);
  await desk.button('Choose members').click();
  await desk.button('None').click();
  await page.getByRole('checkbox', { name: 'Engine 2' }).click();
  await page.getByRole('checkbox', { name: 'Medic 1' }).click();
  await desk.button('Done').click();
  await desk.composer.getByLabel('Mandatory').check();
  await desk.attach(sandbox.file('plan.pdf', 'Corrected'));
  await expect(desk.composer.getByRole('listitem')).toHaveText([/roster/, /plan\.pdf\s+9 /]);
  await expect(desk.composer).not.toContainText('Reading');

  await desk.open('South');
  await desk.messageBox.pressSequentially(', and more');
  await page.reload();
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
  await expect(desk.messageBox).toHaveValue(/, and more/);
  await expect(desk.parties.getByRole('row', { name: /Draft/ })).toHaveText([/North/, /South/]);

  const drafts = await desk.ask('drafts', { command: 'drafts' });
  rmSync(drafts.flatMap(({ files }) => files).find((path) => path.endsWith('roster.csv')) ?? '');
  await desk.restart(lab.profile('desk'));
  await desk.open('North');
  await expect(desk.composer.getByRole('alert')).toContainText('no longer where it was');
  await expect(desk.button('Send')).toBeDisabled();
  await desk.button('Remove roster.csv').click();
  await page.keyboard.press('Enter');

  await expect(desk.recipients).toHaveCount(2);
  const [sent] = await desk.ask('items', { command: 'history' });
  expect(sent).toMatchObject({ chosen: true, file: { size: 9, mandatory: true } });
  await expect(desk.parties.getByRole('row', { name: /Draft/ })).toHaveText([/South/]);

  await desk.pick('Replace…', sandbox.file('plan.pdf', 'Corrected again'));
  await expect(desk.dialog).toContainText('It goes to the same members of North.');
});

test('a draft goes where it began, and a reply stays that reply', async ({ desk, lab, page }) => {
  const conversationOf = async (text: string) => {
    await expect(desk.item(text)).toBeVisible();
    const items = await desk.ask('items', {
      command: 'items',
      party: { kind: 'group', id: SOUTH },
    });
    return items.find((item) => item.text === text)?.conversation ?? text;
  };
  await lab.asPatrol('send', '--group', SOUTH, 'May we enter?');
  await desk.open('South');
  await expect(desk.composer).toContainText('Continues “May we enter?”');
  await desk.messageBox.fill('Wait for the police');
  await lab.asPatrol('send', '--group', SOUTH, 'May we stand down?');
  await expect(desk.item('May we stand down?')).toBeVisible();
  await desk.send();
  expect(await conversationOf('Wait for the police')).toBe(await conversationOf('May we enter?'));

  await desk.button('Reply', desk.item('May we stand down?')).click();
  await page.keyboard.type('Yes');
  await desk.button('Start a conversation').click();
  await expect(desk.composer).not.toContainText('Replying');
  await desk.button(/^Showing/).click();
  await desk.dialog.getByRole('row', { name: /^All conversations/ }).click();
  await desk.button('Reply', desk.item('May we stand down?')).click();
  await page.reload();
  await expect(desk.composer).toContainText('Replying to Patrol 1: May we stand down?');
  await desk.command({ command: 'set-affiliation', group: SOUTH, wanted: false });
  await desk.send();
  await expect(desk.item('Yes')).toContainText('Not sent');

  await desk.command({ command: 'set-affiliation', group: SOUTH, wanted: true });
  await desk.messageBox.fill('Another matter');
  await desk.button('Edit', desk.item('Yes')).click();
  await expect(desk.messageBox).toHaveValue('Yes');
  await desk.send();
  await expect(desk.item('Yes')).toContainText(/May we stand down\?.*Yes.*\d of 2/s);
  await desk.button(/^Showing/).click();
  await desk.dialog.getByRole('row', { name: 'All conversations Draft' }).click();
  await expect(desk.messageBox).toHaveValue('Another matter');
});

test('pasted cells stay text, and the Enter that confirms Japanese input does nothing else', async ({
  desk,
  page,
}) => {
  const isLeftToTheBox = await desk.messageBox.evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'Engine 1\t4 crew');
    clipboardData.items.add(new File(['Cells'], 'image.png', { type: 'image/png' }));
    const paste = { clipboardData, bubbles: true, cancelable: true };
    return box.dispatchEvent(new ClipboardEvent('paste', paste));
  });
  expect(isLeftToTheBox).toBe(true);

  const confirm = async (words: string) => {
    await page.keyboard.insertText(words);
    for (const sign of [{ isComposing: true }, { keyCode: 229 }]) {
      await page.locator(':focus').dispatchEvent('keydown', { key: 'Enter', ...sign });
    }
  };
  await desk.messageBox.focus();
  await confirm('火事');
  await page.getByRole('searchbox').focus();
  await confirm('South');
  await page.keyboard.press('ControlOrMeta+k');
  await confirm('South');
  await expect(desk.dialog).toBeVisible();
  await page.keyboard.press('Escape');

  await expect(desk.messageBox).toHaveAccessibleName('Message North');
  await expect(desk.messageBox).toHaveValue('火事');
  await expect(desk.composer).not.toContainText('image.png');
  expect(await desk.ask('parties', { command: 'parties' })).toEqual([]);
});
