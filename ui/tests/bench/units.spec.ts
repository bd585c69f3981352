import { expect } from '../rig/fixtures';
import { DESK, Lab } from '../rig/lab';
import { button } from '../window/fixtures';
import { atMost, note, percentile, sum } from './figures';
import { IN_PAGE, test } from './fixtures';

const UNITS = 3000;
const GROUP_SIZE = 60;
const EVERY_SECONDS = 10;
/** Each run of frames takes in two rounds of reports, and ends within the driver's limit on a script. */
const RUN_MS = 2 * EVERY_SECONDS * 1000;
const BOARD = '//*[@role="grid"][@aria-label="Units"]';

function network(): string {
  const units = Array.from({ length: UNITS }, (_, unit) => `sip:unit${unit}@mc.example`);
  const users = units.map((id) => `[[user]]\nid = "${id}"\nsimulate = "accept"\n`);
  const groups = Array.from({ length: UNITS / GROUP_SIZE }, (_, group) => {
    const members = [DESK, ...units.slice(group * GROUP_SIZE, (group + 1) * GROUP_SIZE)];
    return `[[group]]\nid = "sip:group${group}@mc.example"\nmembers = ${JSON.stringify(members)}\n`;
  });
  return `[[user]]\nid = "${DESK}"\nrole = "dispatcher"\n${users.join('')}${groups.join('')}`;
}

/** Gives the time of each frame. */
const FRAMES = `${IN_PAGE}
  const times = [];
  return frame().then(async (start) => {
    for (let last = start; last - start < ${RUN_MS}; last += times.at(-1)) times.push((await frame()) - last);
    return times;
  });`;

test('3,000 units that each report every 10 s', async ({ sandbox, window }) => {
  const lab = new Lab(sandbox, network());
  await lab.start();
  await window.connect('--profile', lab.profile('desk'));

  const roster = async () => {
    const answer = await window.command({ command: 'roster' });
    return answer.reply === 'roster' ? answer.value.units : [];
  };
  const reportedSince = async (time: number) =>
    (await roster()).filter(({ position_at }) => Date.parse(position_at ?? '') >= time).length;
  const measure = async (name: string) => {
    const times = await window.evaluate<number[]>(FRAMES);
    const [mean, slow] = [sum(times) / times.length, percentile(times, 0.99)];
    note(`${name}, a frame takes ${mean.toFixed(1)} ms, and 99% are within ${slow.toFixed(0)} ms`);
    return mean;
  };

  await expect.poll(async () => (await roster()).filter((it) => it.signed_in).length).toBe(UNITS);
  const idle = await measure('idle, on Dispatch');

  await window.command({
    command: 'change-settings',
    changes: { locate_every_seconds: EVERY_SECONDS },
  });
  await window.trigger(button('Units'));
  await expect.poll(() => reportedSince(0)).toBe(UNITS);
  await expect.poll(() => window.text(BOARD)).toContain('ago');
  const start = Date.now();
  const busy = await measure('on Units');
  expect(await reportedSince(start), 'units that reported meanwhile').toBe(UNITS);
  atMost('times as long for a frame', busy / idle, 1.5);
});
