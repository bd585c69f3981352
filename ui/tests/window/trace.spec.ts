import { readFileSync } from 'node:fs';
import { expect } from '../rig/fixtures';
import { NORTH } from '../rig/lab';
import { TITLE } from './console-window';
import { button, test } from './fixtures';

const MESSAGE = '//section[@aria-label="Message"]';

test('a text is read in the trace, and exported through the desktop’s dialog', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  await window.connect('--profile', lab.profile('desk'));
  await window.click(button('Trace'));
  const to = { kind: 'group', id: NORTH } as const;
  await window.command({ command: 'send-text', to, text: 'Radio check' });
  await window.click('//*[@aria-label="Ladder"]//*[@role="row"][contains(., "Radio check")]');
  await window.click('//*[@aria-label="Fields"]//*[@role="row"][contains(., "Via")]');
  await expect.poll(() => window.text(`${MESSAGE}//*[contains(@class, "marked")]`)).toBe('56');

  await desktop.focus(TITLE);
  await window.click(button('Export'));
  await window.click(button('For Wireshark (pcapng)'));
  await desktop.focus('^Save');
  await desktop.press('ctrl+a');
  await desktop.type(sandbox.path('evidence.pcapng'));
  await desktop.press('Return');

  await expect.poll(() => window.text('//*[@aria-label="Outcome"]')).toContain('evidence.pcapng');
  expect(readFileSync(sandbox.path('evidence.pcapng'), 'latin1')).toContain('Radio check');
});
