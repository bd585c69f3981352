import { setTimeout } from 'node:timers/promises';
import { expect } from '../rig/fixtures';
import { Lab, SAMPLE_NETWORK } from '../rig/lab';
import { TITLE } from '../window/console-window';
import { LINK } from '../window/fixtures';
import { atMost, median, note, sum } from './figures';
import { test } from './fixtures';
import { Processes } from './processes';
import { Shift } from './shift';

const ROUNDS = 4;
const STEP_MS = 2000;
const EMPTY_SAMPLES = 5;

function tell(name: string, samples: number[][]): number {
  const totals = samples.map(sum);
  const own = median(samples.map(([program]) => program ?? NaN));
  const [usual, most] = [median(totals), Math.max(...totals)];
  note(
    `${name} has ${usual.toFixed(0)} MiB, ${own.toFixed(0)} of them in its own process, and at most ${most.toFixed(0)}`,
  );
  return usual;
}

test('memory on a sample shift', async ({ desktop, sandbox, window }) => {
  const sample = async () => {
    await setTimeout(STEP_MS);
    return new Processes(window).mebibytes;
  };
  const sampleEmpty = async (environment: NodeJS.ProcessEnv) => {
    [window.program, window.environment] = ['examples/empty_window', environment];
    await window.open();
    const samples = [];
    while (samples.length < EMPTY_SAMPLES) samples.push(await sample());
    await window.close();
    return samples;
  };
  // Where there is no graphics card the console draws without one, which an empty window does only if told to.
  const plain = await sampleEmpty({ WEBKIT_DISABLE_COMPOSITING_MODE: '1' });
  const [empty, ours] = [await sampleEmpty({}), [] as number[][]];

  const [lab, shift] = [new Lab(sandbox, SAMPLE_NETWORK), new Shift(window, sandbox)];
  await lab.start();
  window.program = 'mcdata-console';
  await window.open('--profile', lab.profile('duty'));
  await desktop.focus(TITLE);
  await expect.poll(() => window.text(LINK)).toBe('Connected');
  for (let round = 0; round < ROUNDS; round++) {
    for (const step of shift.steps(round)) {
      await step();
      ours.push(await sample());
    }
  }
  const [base, plainBase] = [
    tell('an empty window', empty),
    tell('one with no acceleration', plain),
  ];
  const usual = tell('the console', ours);
  note(`times one with no acceleration: ${(usual / plainBase).toFixed(2)}`);
  atMost('times an empty window', usual / base, 1.3);
});
