import { expect } from '../rig/fixtures';
import { NORTH } from '../rig/lab';
import { button, STRIP, test } from './fixtures';

const MAIN = '^MCData Console$';
const MAP = '^Map ';
const HISTORY = '^History ';

test('a second window shares the alarms, hands over to the main one, and ends with it', async ({
  desktop,
  lab,
  window,
}) => {
  await desktop.manageWindows();
  await window.connect('--profile', lab.profile('desk'));
  const isRunning = await desktop.watchProgram(MAIN);
  await window.trigger(button('Emergencies'));
  await window.triggerNamed('Open in a second window');

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');
  await desktop.minimise(MAIN);
  await window.turnTo('map');
  await expect.poll(() => window.text(STRIP)).toContain('Engine 1');
  await desktop.activate(MAP);
  await desktop.press('F2');
  await window.trigger(button('Messages'));
  await expect.poll(() => desktop.isShown(MAIN)).toBe(true);
  await window.turnTo();
  await expect.poll(() => window.text(STRIP)).toContain('Acknowledged');
  await expect.poll(() => window.focused()).toMatchObject({ label: 'Message North' });

  await desktop.close(MAP);
  await expect.poll(() => desktop.isShown(MAP)).toBe(false);
  await window.trigger(button('History'));
  await expect.poll(() => window.text(button('Export'))).not.toBe('');
  await window.triggerNamed('Open in a second window');
  await desktop.activate(HISTORY);

  await desktop.close(MAIN);
  await desktop.activate('Close MCData Console');
  await desktop.press('Right');
  await desktop.press('Return');
  await expect.poll(isRunning).toBe(false);
  window.forget();
});
