import { setTimeout } from 'node:timers/promises';
import { expect } from '../rig/fixtures';
import { DESK, Lab, NORTH } from '../rig/lab';
import { atMost, median, note } from './figures';
import { IN_PAGE, test } from './fixtures';
import { Processes } from './processes';

const UNITS = 3000;
const ROUNDS = 5;
/** Long enough for every unit to report, and too short for the link to be given up. */
const HOLD_MS = 4000;
const DETAILS = '//*[@aria-label="Details"]';

function network(): string {
  const units = Array.from({ length: UNITS }, (_, unit) => `sip:unit${unit}@mc.example`);
  const users = units.map((id) => `[[user]]\nid = "${id}"\nsimulate = "accept"\n`);
  return `[[user]]\nid = "${DESK}"\nrole = "dispatcher"\n${users.join('')}
    [[group]]\nid = "${NORTH}"\nmembers = ${JSON.stringify([DESK, ...units])}`;
}

/** The count is whole, and the list, which has the worst first, starts with one who has it. */
const WATCH = `${IN_PAGE}
  window.shown = Promise.all([...arguments].map(until)).then((times) => Math.max(...times));`;
const ALL_SHOWN = [
  `${DETAILS}//*[@role="status"][contains(., "3,000 of 3,000")]`,
  `${DETAILS}//*[@aria-label="Recipients"]//*[@data-row="0"][contains(., "Delivered")]`,
];

test('3,000 reports at once', async ({ sandbox, window }) => {
  const lab = new Lab(sandbox, network());
  await lab.start();
  await window.connect('--profile', lab.profile('desk'));
  const desk = new Processes(window);

  const [fromLast, fromFirst]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    // The text waits for the lab, and then all its reports wait for the desk.
    lab.freeze();
    const [to, text] = [{ kind: 'group', id: NORTH } as const, `Roll call ${round}`];
    const sent = await window.command({ command: 'send-text', to, text, wanted: 'delivery' });
    await window.trigger(`//main//article[contains(., "${text}")]//strong`);
    await expect.poll(() => window.text(DETAILS)).toContain(text);
    await window.evaluate(WATCH, ...ALL_SHOWN);
    desk.signal('SIGSTOP');
    lab.thaw();
    await setTimeout(HOLD_MS);
    desk.signal('SIGCONT');

    const shownAt = await window.evaluate<number>('return window.shown');
    const item = sent.reply === 'item' ? sent.value.key : NaN;
    const listed = await window.command({ command: 'recipients', item });
    const recipients = listed.reply === 'recipients' ? listed.value : [];
    const arrivals = recipients.map(({ reported_at }) => Date.parse(reported_at ?? ''));
    expect(arrivals).toHaveLength(UNITS);
    fromLast.push((shownAt - Math.max(...arrivals)) / 1000);
    fromFirst.push((shownAt - Math.min(...arrivals)) / 1000);
  }
  note(`all are on screen ${median(fromFirst).toFixed(2)} s after the first arrived`);
  atMost('seconds after the last, in the worst round', Math.max(...fromLast), 1);
});
