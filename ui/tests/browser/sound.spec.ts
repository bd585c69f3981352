import type { Page } from '@playwright/test';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const MUTED = 'keeps alarms silent';

interface Tapped {
  /** The loudest pitch just now in hertz, or 0 in silence. */
  pitch(): number;
}

// As on a desktop, whatever the browser's own default when it has no window.
test.use({
  launchOptions: async ({ launchOptions }, use) => {
    const policy = '--autoplay-policy=document-user-activation-required';
    await use({ ...launchOptions, args: [...(launchOptions.args ?? []), policy] });
  },
});

/** Listens to all that the page sends to its speakers. */
test.beforeEach(({ page }) =>
  page.addInitScript(() => {
    const Real = AudioContext;
    window.AudioContext = class extends Real {
      constructor() {
        super();
        const ear = new AnalyserNode(this, { fftSize: 4096, smoothingTimeConstant: 0 });
        ear.connect(this.destination);
        Object.defineProperty(this, 'destination', { value: ear });
        (window as unknown as Tapped).pitch = () => {
          const levels = new Float32Array(ear.frequencyBinCount);
          ear.getFloatFrequencyData(levels);
          const peak = Math.max(...levels);
          return peak > -40 ? (levels.indexOf(peak) * this.sampleRate) / ear.fftSize : 0;
        };
      }
    };
  }),
);

const pitch = (page: Page) => page.evaluate(() => (window as unknown as Tapped).pitch());

/** 0 is silence. */
async function hear(page: Page, hertz: number): Promise<void> {
  const distance = async () => Math.abs((await pitch(page)) - hertz);
  await expect.poll(distance, { intervals: [30] }).toBeLessThan(20);
}

test('a browser warns until it may sound, then repeats an alarm with its timers stopped', async ({
  desk,
  lab,
  page,
}) => {
  await expect(desk.hindrances).toContainText(MUTED);
  await desk.link.click();
  await expect(desk.hindrances).not.toContainText(MUTED);
  expect(await pitch(page)).toBe(0);

  await page.evaluate(() => Object.assign(window, { setTimeout: () => 0, setInterval: () => 0 }));
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  for (const hertz of [1320, 990, 0, 1320, 0, 990]) await hear(page, hertz);

  const { alarms } = await desk.ask('emergencies', { command: 'emergencies' });
  for (const { id } of alarms) await desk.command({ command: 'acknowledge', alarm: id });
  // An emergency that still sounded would outrank the lost link.
  await lab.stop();
  await hear(page, 290);
});

test('acknowledging silences a browser', async ({ desk, lab, page }) => {
  await desk.link.click();
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await hear(page, 1320);
  await desk.button('Acknowledge', desk.strip).click();

  // The pause between bursts is shorter than this.
  let heardAt = Date.now();
  const silence = async () => Date.now() - (heardAt = (await pitch(page)) ? Date.now() : heardAt);
  await expect.poll(silence, { intervals: [30] }).toBeGreaterThan(1500);
});

test('a sound can be tested from Settings in a browser', async ({ desk, page }) => {
  await desk.goTo('Settings');
  await expect(async () => {
    await desk.button('Imminent peril').click();
    await expect.poll(() => pitch(page), { intervals: [30], timeout: 2000 }).toBeCloseTo(740, -1.5);
  }).toPass();
});
