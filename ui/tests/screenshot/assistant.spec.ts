import { signInToLab } from '../rig/assistant-page';
import { expect } from '../rig/fixtures';
import { SIGN_IN } from '../rig/lab';
import { TITLE } from '../window/console-window';
import { button, test } from '../window/fixtures';
import { SystemBrowser } from '../window/system-browser';
import { DARK_AND_LARGE, picture } from './picture';

test.use({
  labRules: `${SIGN_IN}\ntransport = "tls"\ndigest = "sha-256"`,
  ignoreHTTPSErrors: true,
});

test('the assistant, stopped for a SIP password', async ({
  desktop,
  lab,
  page,
  sandbox,
  window,
}) => {
  const { program, visited } = new SystemBrowser(sandbox);
  window.environment = { ...DARK_AND_LARGE, BROWSER: program };
  await desktop.serveTray();
  await window.open('--profile', lab.addressFile);
  await desktop.resize(TITLE, 2160, 1290);
  await desktop.focus(TITLE);

  await window.trigger(button('Sign in'));
  await expect.poll(visited).toHaveLength(1);
  await page.goto(visited()[0] ?? '');
  await signInToLab(page, 'desk');
  await expect.poll(() => window.text('//h1')).toBe('The Registration step failed');
  await window.photograph(picture('assistant'));
});
