import { expect } from '../rig/fixtures';
import { button, test } from './fixtures';

test('positions reach the window as they are reported', async ({ lab, window }) => {
  await window.connect('--profile', lab.profile('desk'));
  await window.trigger(button('Units'));
  await window.trigger('//*[@aria-label="Units"]//*[@role="row"][.//bdi="Engine 1"]');
  const action = { action: 'move-to', latitude: 43.25, longitude: 5.35 } as const;
  await window.command({ command: 'steer', user: 'sip:e1@mc.example', action });
  await window.trigger(button('Locate'));
  await expect.poll(() => window.text('//*[@aria-label="Details"]')).toContain('43.2500 N');
});
