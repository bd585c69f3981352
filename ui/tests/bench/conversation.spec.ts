import { party } from '../window/fixtures';
import { atMost, median, note, percentile, sum } from './figures';
import { IN_PAGE, LATEST, MESSAGES, test } from './fixtures';

const ROUNDS = 15;
const FRAMES = 300;
/** About as fast as a wheel is spun. */
const PIXELS_A_FRAME = 60;

const OPEN = `${IN_PAGE}
  return new Promise((rested) => setTimeout(rested, 500)).then(async () => {
    const start = Date.now();
    find(arguments[0]).click();
    return (await until(arguments[1])) - start;
  });`;

/** Gives the time of each frame. It scrolls up, and turns round at either end. */
const SCROLL = `${IN_PAGE}
  const [list, times] = [find(arguments[0]), []];
  return frame().then(async (last) => {
    let step = -${PIXELS_A_FRAME};
    while (times.length < ${FRAMES}) {
      if (list.scrollTop <= 0) step = ${PIXELS_A_FRAME};
      if (list.scrollTop + list.clientHeight >= list.scrollHeight - 1) step = -${PIXELS_A_FRAME};
      list.scrollTop += step;
      const now = await frame();
      times.push(now - last);
      last = now;
    }
    return times;
  });`;

/** Drags to the top for up to ten seconds, and gives the number of the first text in the list. */
const GO_BACK = `${IN_PAGE}
  const [list, end] = [find(arguments[0]), Date.now() + 10000];
  const first = () => Number(/line (\\d+)/.exec(list.textContent)?.[1] ?? Infinity);
  return frame().then(async () => {
    while (Date.now() < end && first() > arguments[1]) {
      list.scrollTop = 0;
      await frame();
    }
    return first();
  });`;

test('a conversation of 100,000 messages', async ({ fullDesk, window }) => {
  await window.open(...fullDesk);
  await window.click(party('Standby'));
  const open = (name: keyof typeof LATEST) =>
    window.evaluate<number>(OPEN, party(name), LATEST[name]);
  const scroll = async (name: string) => {
    const times = await window.evaluate<number[]>(SCROLL, MESSAGES);
    const [mean, slow] = [sum(times) / FRAMES, percentile(times, 0.99)];
    note(`${name}, a frame takes ${mean.toFixed(1)} ms, and 99% are within ${slow.toFixed(0)} ms`);
    return mean;
  };

  const [long, short]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    long.push(await open('North'));
    short.push(await open('South'));
  }
  note(`100 messages open in ${median(short)} ms, and 100,000 in ${median(long)} ms`);
  atMost('times as long to open', median(long) / median(short), 2);

  const base = await scroll('among 100');
  await open('North');
  const atEnd = await scroll('at the end of 100,000');
  // North has every tenth line, so this leaves a thousand to scroll through.
  const farBack = 10_000;
  while ((await window.evaluate<number>(GO_BACK, MESSAGES, farBack)) > farBack);
  const atStart = await scroll('99,000 back');
  atMost('times as long for a frame', Math.max(atEnd, atStart) / base, 1.5);
});
