import type { Page } from '@playwright/test';
import { audit } from '../rig/audit';
import type { ConsolePage } from '../rig/console-page';
import { expect, test as base } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

/** The Lab screen, in a tester's words. */
class LabScreen {
  readonly list;
  readonly #desk: ConsolePage;
  readonly #page: Page;

  constructor(desk: ConsolePage, page: Page) {
    this.#desk = desk;
    this.#page = page;
    this.list = page.getByRole('grid', { name: 'Simulated units' });
  }

  row(unit: string) {
    return this.list.getByRole('row').filter({ hasText: unit });
  }

  panel(name: string) {
    return this.#page.getByRole('main').getByRole('group', { name, exact: true });
  }

  async choose(label: string, option: string | { index: number }) {
    await this.#page.getByRole('combobox', { name: label, exact: true }).selectOption(option);
  }

  async order(panel: string, button: string, outcome: string) {
    await this.#desk.button(button, this.panel(panel)).click();
    await expect(this.panel(panel).getByRole('status')).toContainText(outcome);
  }
}

const test = base.extend<{ tester: LabScreen }>({
  async tester({ desk, page }, use) {
    const tester = new LabScreen(desk, page);
    await desk.goTo('Lab');
    await expect(tester.row('Engine 1')).toContainText('Online');
    await use(tester);
  },
});

test('only simulated units are listed, and search narrows them', async ({ tester, page }) => {
  await expect(page.getByRole('region', { name: 'Simulation' })).toContainText('simulated');
  await expect(tester.list.getByRole('row')).toHaveText([
    /Engine 1/,
    /Engine 2/,
    /Ladder 1/,
    /Medic 1/,
    /Reserve 1\s+Offline/,
  ]);

  await page.getByLabel('Search units').fill('medic');
  await page.keyboard.press('Enter');
  await expect(tester.list.getByRole('row')).toHaveCount(1);
  await expect(page.getByRole('heading', { name: 'Medic 1' })).toBeVisible();
});

test('a unit raises an alert and cancels it', async ({ desk, tester }) => {
  await tester.choose('Send to', 'South');
  await tester.order('Alert', 'Raise an alert', 'Raised an alert on South');
  await expect(tester.row('Engine 1')).toContainText('Alert');
  await expect(desk.strip).toContainText('Engine 1');
  await expect(desk.button('Repeat the alert')).toBeFocused();

  await tester.order('Alert', 'Cancel its alert', 'Cancelled its alert on South');
  await expect(tester.row('Engine 1')).not.toContainText('Alert');
});

test('an alert raised from elsewhere shows in the list', async ({ lab, tester }) => {
  await lab.steer('e2', 'raise-alert', '--group', NORTH);
  await expect(tester.row('Engine 2')).toContainText('Alert');
});

test('what a unit is made to send reaches the desk', async ({ desk, tester, page }) => {
  await tester.row('Engine 2').click();
  await tester.choose('Status', { index: 1 });
  await tester.order('Status and position', 'Send the status', 'Sent its status to North');
  await expect(tester.row('Engine 2')).toContainText(/Online\s+· \w+/);
  await tester.order('Status and position', 'Send its position', 'Sent its position to North');
  await tester.order('Photo', 'Send a photo', 'Sent a photo to North');

  await page.getByLabel('Text to send').fill('Roof is sagging');
  await tester.choose('Priority of the text', 'Imminent peril');
  await tester.order('Text', 'Send the text', 'Sent a text to North');

  await desk.goTo('Dispatch');
  await expect(desk.item('Roof is sagging')).toContainText(/imminent peril/i);
  await expect(desk.timeline).toContainText(/\.(jpg|png)/);
});

test('a unit opens a session, and sends a recording that the server then ends', async ({
  desk,
  tester,
}) => {
  await tester.order('Live session', 'Start a session', 'Opened a session with North');
  await tester.choose('Path of the recording', 'Upload (HTTP)');
  await tester.order('Recording', 'Send a recording', 'Began a recording to North');
  await desk.goTo('Dispatch');
  await expect(desk.sessionBar).toContainText('opened by Engine 1');
  await expect(desk.item('recording')).toContainText('Offered');

  await desk.goTo('Lab');
  await tester.order('Release for the unit', 'Release now', 'Released');
  await desk.goTo('Dispatch');
  await expect(desk.item('recording')).toContainText('Ended by the network');
});

test('the desk’s own link is congested, and its transmission warned', async ({
  desk,
  sandbox,
  tester,
}) => {
  await tester.choose('Answer to this desk', 'Queue');
  await tester.order('Congestion for this desk', 'Congest', 'Congested');
  await desk.goTo('Dispatch');
  await desk.sendFile(sandbox.file('site-plan.pdf'), 'Upload');
  await expect(desk.item('site-plan.pdf')).toContainText('Queued by the network');

  await desk.goTo('Lab');
  await tester.order('Congestion for this desk', 'Clear', 'Cleared');
  await tester.order('Release for this desk', 'Warn first', 'Warned');
  await expect(desk.warnings).toContainText('The network is about to end');
});

test('a refusal is shown where the order was given', async ({ desk, tester }) => {
  await tester.choose('Send to', 'This desk alone');
  await expect(desk.button('Send a photo')).toBeDisabled();
  await tester.choose('Priority of the text', 'Imminent peril');
  await desk.button('Send the text').click();
  await expect(tester.panel('Text').getByRole('alert')).toContainText('for groups only');

  await tester.choose('Priority of the text', 'Normal');
  await tester.order('Text', 'Send the text', 'Sent a text to this desk');
  await expect(tester.panel('Text').getByRole('alert')).toBeHidden();
});

test('a unit goes offline, comes back and loses its link', async ({ desk, tester }) => {
  await tester.order('The unit’s link', 'Go offline', 'Went offline');
  await expect(tester.row('Engine 1')).toContainText('Offline');
  await expect(desk.button('Raise an alert')).toBeDisabled();

  await tester.order('The unit’s link', 'Come online', 'Came online');
  await expect(tester.row('Engine 1')).toContainText('Online');
  await tester.order('The unit’s link', 'Lose its link', 'Lost its link');
});

test('the desk’s own link is dropped, and returns', async ({ desk, tester }) => {
  await desk.link.evaluate((link) => {
    new MutationObserver(() => link.setAttribute('data-changed', '')).observe(link, {
      subtree: true,
      childList: true,
      characterData: true,
    });
  });
  await tester.order('This desk’s link', 'Drop this desk’s link', 'Dropped');
  await expect(desk.link).toHaveAttribute('data-changed');
  await desk.connected();
});

test('with the lab gone, the list is marked as old', async ({ desk, lab, page, tester }) => {
  await lab.stop();
  await desk.button('Raise an alert').click();
  await expect(tester.panel('Alert').getByRole('alert')).toBeVisible();
  await expect(page.getByText('The list may be old')).toBeVisible();

  await lab.start();
  await expect(page.getByText('The list may be old')).toBeHidden();
});

for (const colorScheme of ['dark', 'light'] as const) {
  test(`the Lab screen meets WCAG 2.2 AA when ${colorScheme}`, async ({ tester, page }) => {
    await page.emulateMedia({ colorScheme });
    await tester.order('Alert', 'Raise an alert', 'Raised an alert');
    await audit(page, 'the Lab screen');
  });
}

test('an outage lasts until its fault is switched off, and an alert from meanwhile is logged as perhaps older', async ({
  desk,
  lab,
}) => {
  await desk.goTo('Lab');
  await desk.button('Keep this desk out').click();
  await expect(desk.hindrances).toContainText('No link to the network');
  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  await desk.button('Try now').click();
  await expect(desk.link).toHaveText('Not connected');
  await expect(desk.alarms).toHaveCount(0);

  await desk.button('Switch all off').click();
  await desk.goTo('Emergencies');
  await expect(desk.log).toContainText('may be older');
});
