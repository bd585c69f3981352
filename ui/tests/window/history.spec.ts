import { readFileSync } from 'node:fs';
import { expect } from '../rig/fixtures';
import { NORTH } from '../rig/lab';
import { button, test } from './fixtures';

const DETAILS = '//*[@aria-label="Details"]';

test('a supervisor opens the folder read-only, and exports through the desktop’s dialog', async ({
  desktop,
  lab,
  sandbox,
  window,
}) => {
  await window.connect('--profile', lab.profile('desk'));
  const to = { kind: 'group', id: NORTH } as const;
  await window.command({ command: 'send-file', to, path: sandbox.file('site-plan.pdf') });
  await window.click(button('History'));
  await expect.poll(() => window.text(DETAILS)).toContain('2 of 4 had it');
  await window.close();

  await window.open('--review');
  await expect.poll(() => window.text('//header')).toContain('Read-only');
  await expect.poll(() => window.text(DETAILS)).toContain('2 of 4 had it');
  await window.click(button('Export'));
  await window.click(button('CSV'));
  await desktop.focus('^Save');
  await desktop.press('ctrl+a');
  await desktop.type(sandbox.path('who-had-it.csv'));
  await desktop.press('Return');

  await expect.poll(() => window.text('//*[@aria-label="Outcome"]')).toContain('who-had-it.csv');
  expect(readFileSync(sandbox.path('who-had-it.csv'), 'utf8')).toContain('Medic 1');
});
