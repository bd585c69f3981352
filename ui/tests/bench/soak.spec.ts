import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from '../rig/fixtures';
import { Lab, SAMPLE_NETWORK } from '../rig/lab';
import { TITLE } from '../window/console-window';
import { LINK } from '../window/fixtures';
import { atMost, median, note, sum } from './figures';
import { test } from './fixtures';
import { Processes } from './processes';
import { Shift } from './shift';

const MINUTES = 30;
const STEP_MS = 400;
/** Every round loses the link. In one of so many, that is because the server restarts. */
const RESTART_EVERY = 10;
const PARTS = 6;
const MOST_GROWTH = 1.1;

test('30 minutes of mixed load with reconnections', async ({ desktop, sandbox, window }) => {
  test.setTimeout(2 * MINUTES * 60_000);
  const [lab, shift] = [new Lab(sandbox, SAMPLE_NETWORK), new Shift(window, sandbox)];
  const link = () => expect.poll(() => window.text(LINK), { intervals: [50] });
  await lab.start();
  await window.open('--profile', lab.profile('duty'));
  await desktop.focus(TITLE);
  const processes = new Processes(window);
  const gauges = {
    'MiB in its own process': () => processes.anonymousMebibytes[0] ?? NaN,
    'MiB in the web view': () => sum(processes.anonymousMebibytes.slice(1)),
    'open files': () => sum(processes.openFiles),
    'MiB of write-ahead log': () => statSync(sandbox.path('desk', 'mcdata.db-wal')).size / 2 ** 20,
  };

  const [start, samples] = [Date.now(), [] as { part: number; values: number[] }[]];
  const part = () => Math.floor(((Date.now() - start) / (MINUTES * 60_000)) * PARTS);
  while (part() < PARTS) {
    await link().toBe('Connected');
    for (const step of shift.steps(samples.length)) await step().then(() => setTimeout(STEP_MS));
    samples.push({ part: part(), values: Object.values(gauges).map((read) => read()) });
    if (samples.length % RESTART_EVERY === 0) {
      await lab.stop();
      await link().not.toBe('Connected');
      await lab.start();
    } else {
      await shift.steer('sip:duty@lab.example', { action: 'drop-link' });
      await setTimeout(STEP_MS);
    }
  }

  note(`${samples.length} rounds, each with a lost link`);
  Object.keys(gauges).forEach((name, gauge) => {
    const levels = Array.from({ length: PARTS }, (_, at) =>
      median(samples.filter(({ part }) => part === at).map(({ values }) => values[gauge] ?? NaN)),
    );
    note(`${name}, each five minutes: ${levels.map((level) => level.toFixed(1)).join(', ')}`);
    atMost(
      '  the last against the third',
      (levels.at(-1) ?? NaN) / (levels[2] ?? NaN),
      MOST_GROWTH,
    );
  });
});
