import { readFileSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import { expect, test } from '../rig/fixtures';
import { NORTH, PASSWORD, SIGN_IN, SLOW, SLOW_SIZE } from '../rig/lab';

/** More than this many presses to reach a control is awkward. */
const MOST_TABS = 12;

test.use({ labRules: `${SIGN_IN}\n${SLOW}` });

async function tabTo(target: Locator, key = 'Tab') {
  await expect(target).toBeEnabled();
  for (let presses = 0; presses < MOST_TABS; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) break;
    await target.page().keyboard.press(key);
  }
  await expect(target).toBeFocused();
}

async function press(button: Locator) {
  await tabTo(button);
  await button.page().keyboard.press('Enter');
}

test('a whole shift needs no mouse', async ({
  app: desk,
  assistant,
  context,
  history,
  lab,
  page,
  sandbox,
}) => {
  const { keyboard } = page;
  const keepsItsPlace = () => expect(page.locator('body :focus')).toHaveCount(1);

  // Playwright takes a moment to start catching the dialog, so it listens from the start.
  let chosen = '';
  page.on('filechooser', (chooser) => void chooser.setFiles(chosen));

  async function sendFile(name: string, size: number, path?: string) {
    chosen = sandbox.file(name, Buffer.alloc(size));
    await keyboard.press('ControlOrMeta+o');
    await expect(desk.button('Send', desk.composer)).toBeEnabled();
    if (path) {
      await tabTo(desk.button('Advanced', desk.composer), 'Shift+Tab');
      await keyboard.press('Enter');
      await tabTo(desk.composer.getByLabel('Path'));
      await keyboard.type(path);
      await keyboard.press('ControlOrMeta+e');
      await expect(desk.messageBox).toBeFocused();
    }
    await keyboard.press('Enter');
    await expect(desk.details).toContainText(name);
  }

  await test.step('first start', async () => {
    await desk.start();
    await press(desk.button('Set up a connection'));
    await expect(page.getByLabel('Network address')).toBeFocused();
    await keyboard.type(`${lab.address.address}\n`);
    const [tab] = await Promise.all([
      context.waitForEvent('page'),
      press(assistant.steps.getByRole('link')),
    ]);
    await tabTo(tab.getByLabel('User'));
    await tab.keyboard.type('desk');
    await tabTo(tab.getByLabel('Password'));
    await tab.keyboard.type(`${PASSWORD}\n`);
    await expect(assistant.verdict).toHaveText(/^The connection works/);
    await tab.close();
    await press(desk.button('Done'));
    await expect(assistant.verdict).toHaveText('Dispatch');
    await keepsItsPlace();
  });

  await test.step('a text, a file and a chase', async () => {
    await keyboard.press('ControlOrMeta+k');
    await keyboard.type('nor\n');
    await expect(desk.messageBox).toBeFocused();
    await keyboard.type('Site plan follows\n');
    await expect(desk.details).toContainText('Message to North');
    await sendFile('site-plan.pdf', 40_000);
    await expect(desk.details).toContainText(/2 downloaded.*1 rejected/s);
    await keyboard.press('ControlOrMeta+d');
    await press(desk.button('Send again to 1'));
    await expect(desk.details).toContainText('Sent 2 times');
    await keepsItsPlace();
  });

  await test.step('an emergency during a transfer', async () => {
    await sendFile('survey.zip', SLOW_SIZE, 'Live');
    await expect(desk.details.getByRole('progressbar')).toBeVisible();
    await lab.steer('e1', 'raise-alert', '--group', NORTH);
    await expect(desk.strip).toContainText('Engine 1');
    await keyboard.press('F2');
    await expect(desk.strip).toContainText('Acknowledged');
    await expect(desk.messageBox).toBeFocused();

    await keyboard.press('ControlOrMeta+3');
    await press(desk.button(/^Cancel/, desk.card('Engine 1')));
    await press(desk.button('Cancel the alert'));
    await expect(desk.strip).toContainText('Cancelled');
    await keepsItsPlace();
    await press(desk.button('Close', desk.card('Engine 1')));
    await tabTo(desk.dialog.getByLabel('Real'));
    await keyboard.type(' ');
    await tabTo(desk.dialog.getByLabel('Note'));
    await keyboard.type('Crew is out');
    await press(desk.button('Close the alarm'));
    await expect(desk.alarms).toHaveCount(0);
    await expect(desk.log).toContainText('Crew is out');
    await keepsItsPlace();

    await keyboard.press('ControlOrMeta+1');
    await keyboard.press('ControlOrMeta+d');
    await press(desk.button('Cancel', desk.details));
    await expect(desk.item('survey.zip')).toContainText('Cancelled');
  });

  await test.step('a release by the network, and a recall', async () => {
    await lab.steer('desk', 'release', '--warn');
    await expect(desk.button('Extend', desk.warnings.first())).toBeVisible();
    await keyboard.press('F4');
    await expect(desk.warnings.filter({ hasText: 'More time granted' })).not.toHaveCount(0);
    await sendFile('old-plan.pdf', 40_000);
    await expect(desk.details).toContainText(/2 downloaded.*1 rejected/s);
    await keyboard.press('ControlOrMeta+d');
    await press(desk.button('Recall…'));
    await press(desk.button('Recall the file'));
    await expect(desk.item('old-plan.pdf')).toContainText('Recalled by you');
    await keepsItsPlace();
  });

  await test.step('a lost link', async () => {
    await lab.stop();
    await expect(desk.button('Silence the alarm')).toBeVisible();
    await keyboard.press('F2');
    await expect(desk.button('Silence the alarm')).toBeHidden();
    await keepsItsPlace();
    await keyboard.press('ControlOrMeta+e');
    await keyboard.type('Hold at the gate\n');
    await expect(desk.hindrances).toContainText('1 item waiting');
    await lab.start();
    await expect(desk.item('Hold at the gate')).toContainText(/\d of 4/);
  });

  await test.step('an incident report', async () => {
    await keyboard.press('ControlOrMeta+2');
    await press(desk.button('Report…'));
    await tabTo(desk.dialog.getByLabel('Group'));
    await keyboard.type('North');
    await press(desk.button('Save the report'));
    await expect(history.result).toContainText('Saved as');
    const path = (await history.result.innerText()).replace('Saved as', '').trim();
    expect(readFileSync(path, 'utf8')).toContain('Crew is out');
  });
});
