import { existsSync, readFileSync } from 'node:fs';
import { expect } from '../rig/fixtures';
import { button, test } from './fixtures';

const AT_LOGIN = '//label[contains(., "when I log in")]';

test('Settings starts the console at login, and saves its diagnostics', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  const entry = sandbox.path('.config', 'autostart', 'mcdata-console.desktop');
  await window.connect('--profile', lab.profile('desk'));
  await window.triggerNamed('Settings');
  await window.trigger(AT_LOGIN);
  await expect
    .poll(() => existsSync(entry) && readFileSync(entry, 'utf8'))
    .toMatch(/Exec=".*mcdata-console"/);

  await window.trigger(button('Dispatch'));
  await window.triggerNamed('Settings');
  await expect
    .poll(() =>
      window.evaluate(
        'return document.evaluate(arguments[0], document).iterateNext()?.control.checked',
        AT_LOGIN,
      ),
    )
    .toBe(true);
  await window.trigger(AT_LOGIN);
  await expect.poll(() => existsSync(entry)).toBe(false);

  await window.trigger(button('Save the diagnostics'));
  await desktop.focus('^Save');
  await desktop.press('ctrl+a');
  await desktop.type(sandbox.path('help.zip'));
  await desktop.press('Return');
  await expect.poll(() => window.text('//main')).toContain(`Saved as ${sandbox.path('help.zip')}`);
  expect(readFileSync(sandbox.path('help.zip'), 'latin1')).toMatch(/^PK/);
});
