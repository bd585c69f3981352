import { LINK } from '../window/fixtures';
import { atMost, median, note } from './figures';
import { IN_PAGE, LATEST, test } from './fixtures';
import { Processes } from './processes';

const ROUNDS = 11;

/** By the page's own clock, since the driver may get there later. */
const PAINTED = `return new Promise((painted) => {
  const observer = new PerformanceObserver((paints) => painted(performance.timeOrigin + paints.getEntries()[0].startTime));
  observer.observe({ type: 'paint', buffered: true });
});`;
const USABLE = `${IN_PAGE} return Promise.all([...arguments].map(until)).then((times) => Math.max(...times));`;

test('start to usable, with a million rows stored', async ({ fullDesk, window }) => {
  const time = async (script: string, ...args: string[]) => {
    await window.open(...fullDesk);
    const ms = (await window.evaluate<number>(script, ...args)) - new Processes(window).startedAt;
    await window.close();
    return ms;
  };
  const [empty, ours]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    window.program = 'examples/empty_window';
    empty.push(await time(PAINTED));
    window.program = 'mcdata-console';
    ours.push(await time(USABLE, `${LINK}[normalize-space()="Connected"]`, LATEST.North));
  }
  note(`an empty window is drawn after ${median(empty).toFixed(0)} ms`);
  note(`the console is signed in and shows its latest texts after ${median(ours).toFixed(0)} ms`);
  atMost('times an empty window', median(ours) / median(empty), 1.5);
});
