import { expect } from '../rig/fixtures';
import { NEARBY } from '../rig/nearby';
import { BAND, button, LINK, party, test } from './fixtures';

test.use({ labRules: NEARBY });

test('off-network, a text arrives marked, and the next start is on the network', async ({
  lab,
  window,
}) => {
  await window.connect('--profile', lab.profile('desk'));
  await window.click(button('Duty officer'));
  await window.click(button('Go off-network…'));
  await window.click(button('Go off-network'));
  await expect.poll(() => window.text(LINK)).toBe('Off-network');
  await expect.poll(() => window.text(BAND)).toMatch(/Only alerts nearby are heard.*2 nearby/);

  // Before the text, whose arrival redraws the row under the pointer.
  await window.trigger(party('Boat 1'));
  const action = { action: 'send-direct', group: null, text: 'Taking on water' } as const;
  await window.command({ command: 'steer', user: 'sip:b1@mc.example', action });
  await expect
    .poll(() => window.text('//main//article'))
    .toMatch(/sender not authenticated.*Taking on water/);

  await window.close();
  await window.connect('--profile', lab.profile('desk'));
  expect(await window.text(BAND)).toBe('');
});
