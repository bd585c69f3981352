import { expect, test } from '../rig/fixtures';
import { SOUTH } from '../rig/lab';

test('jumping to a group and writing to it needs no mouse', async ({
  desk,
  page: { keyboard },
}) => {
  await keyboard.press('ControlOrMeta+k');
  await keyboard.type('sou');
  await keyboard.press('Enter');
  await expect(desk.messageBox).toHaveAccessibleName('Message South');
  await expect(desk.messageBox).toBeFocused();

  await keyboard.type('All well?');
  await keyboard.press('Shift+Enter');
  await keyboard.type('Answer now');
  await expect(desk.messageBox).toHaveValue('All well?\nAnswer now');
  await keyboard.press('Enter');
  await expect(desk.details).toContainText('Message to South');

  await keyboard.press('Escape');
  await expect(desk.details).toContainText('Other members');
});

test('the next unread message can be reached and answered', async ({
  desk,
  lab,
  page: { keyboard },
}) => {
  await lab.asPatrol('send', '--group', SOUTH, 'Gate is locked');
  await expect(desk.party('South')).toContainText('1 unread');

  await keyboard.press('ControlOrMeta+j');
  await desk.timeline.press('ArrowUp');
  await expect(desk.details).toContainText('Message from Patrol 1');
  await keyboard.press('r');
  await expect(desk.composer).toContainText('Replying to Patrol 1');
  await expect(desk.messageBox).toBeFocused();
  await expect(desk.messageBox).toHaveValue('');

  await keyboard.press('Escape');
  await expect(desk.composer).not.toContainText('Replying to');
});

test('arrows walk the list past its headings, and search narrows it', async ({ desk, page }) => {
  for (let step = 0; step < 3; step++) await desk.parties.press('ArrowDown');
  await expect(desk.messageBox).toHaveAccessibleName('Message Engine 1');
  await expect(desk.parties).toBeFocused();

  await page.getByRole('searchbox', { name: 'Search' }).fill('medic');
  await expect(desk.parties.getByRole('gridcell')).toHaveText([/Medic 1/]);
  await page.keyboard.press('Enter');
  await expect(desk.messageBox).toHaveAccessibleName('Message Medic 1');
});

test('? lists the shortcuts, and they change the screen', async ({ desk, page }) => {
  await desk.parties.press('?');
  await expect(page.getByRole('dialog')).toContainText('Jump to a group or unit');
  await page.keyboard.press('Escape');
  await expect(desk.parties).toBeFocused();

  for (const [key, screen] of Object.entries({ 2: 'History', 1: 'Dispatch', ',': 'Settings' })) {
    await page.keyboard.press(`ControlOrMeta+${key}`);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(screen);
  }
});

test.describe('on a Mac', () => {
  test.use({ userAgent: 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15' });

  test('shortcuts take ⌘, and work on AZERTY and Arabic keyboards', async ({ desk, page }) => {
    const press = (key: string, code: string) =>
      page.getByRole('main').dispatchEvent('keydown', { key, code, metaKey: true });
    const screen = page.getByRole('heading', { level: 1 });
    await page.keyboard.press('Meta+3');
    await expect(screen).toHaveText('Emergencies');
    await press('é', 'Digit2');
    await expect(screen).toHaveText('History');
    await press('&', 'Digit1');
    await expect(screen).toHaveText('Dispatch');
    await press('ن', 'KeyK');
    await expect(desk.dialog).toContainText('Jump to');
  });
});
