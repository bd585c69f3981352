import { signInToLab } from '../rig/assistant-page';
import { expect } from '../rig/fixtures';
import { SIGN_IN } from '../rig/lab';
import { TITLE } from './console-window';
import { button, LINK, test } from './fixtures';
import { SystemBrowser } from './system-browser';

test.use({ labRules: SIGN_IN });

test('the assistant opens the system’s browser, and ends at a connected desk', async ({
  desktop,
  lab,
  page,
  sandbox,
  window,
}) => {
  const { program, visited } = new SystemBrowser(sandbox);
  window.environment = { BROWSER: program };

  await window.open();
  await window.click(button('Set up a connection'));
  await desktop.focus(TITLE);
  await desktop.type(lab.address.address);
  await desktop.press('Return');

  await expect.poll(visited).toHaveLength(1);
  await window.click(button('Open the page again'));
  await expect.poll(visited).toHaveLength(2);

  await page.goto(visited()[1] ?? '');
  await signInToLab(page, 'desk');
  await expect.poll(() => window.text('//h1')).toMatch(/^The connection works/);
  await window.click(button('Done'));
  await expect.poll(() => window.text(LINK)).toBe('Connected');
  await expect.poll(() => window.text('//*[@aria-label="Membership"]')).toContain('Joined');
});
