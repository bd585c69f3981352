import { test as base } from '../rig/fixtures';
import { ConsoleWindow } from './console-window';
import { Desktop } from './desktop';

export const test = base.extend<{ window: ConsoleWindow; desktop: Desktop }>({
  async window({ sandbox }, use) {
    const window = new ConsoleWindow(sandbox);
    await use(window);
    await window.close();
  },
  // For every test: a service that the bus started for one would keep the name from all later ones.
  desktop: [
    async ({ sandbox }, use) => {
      const desktop = new Desktop(sandbox);
      await desktop.serveNotifications();
      await use(desktop);
    },
    { auto: true },
  ],
});

export { LINK } from './console-window';
export const NOTICES = '//*[@aria-label="Notices"]';
export const HINDRANCES = '//*[@aria-label="What hinders this desk"]';
export const BAND = `${HINDRANCES}//*[@aria-label="Off-network"]`;
export const STRIP = '//*[@aria-label="Alarms"]';

export const button = (name: string) => `//button[normalize-space()="${name}"]`;
export const party = (name: string) => `//nav//*[@role="gridcell"][.//bdi="${name}"]`;
