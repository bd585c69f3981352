import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from '../rig/fixtures';
import { SOUTH } from '../rig/lab';

const RULES = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];

async function audit(page: Page, scene: string) {
  const { violations } = await new AxeBuilder({ page }).withTags(RULES).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary ?? ''}`),
  );
  expect.soft(found, scene).toEqual([]);
}

for (const colorScheme of ['dark', 'light'] as const) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test('first start meets WCAG 2.2 AA', async ({ app, page }) => {
      await app.start();
      await expect(app.button('Start the simulation')).toBeVisible();
      await audit(page, 'the choice');

      await app.button('Set up a connection').click();
      await app.button('Add a group').click();
      await audit(page, 'the form');
    });

    test('the desk meets WCAG 2.2 AA', async ({ desk, lab, page, sandbox }) => {
      await desk.attach(sandbox.file('site-plan.pdf'));
      await desk.button('Choose members').click();
      await audit(page, 'choosing members');
      await desk.button('Done').click();
      await audit(page, 'an attachment');

      await desk.send();
      await expect(desk.details).toContainText('2 of 4 downloaded');
      await desk.recipients.last().click();
      await audit(page, 'who has the file');

      await lab.asPatrol('send-file', '--group', SOUTH, sandbox.file('scene.txt'));
      await desk.open('South');
      await desk.button('Reply', desk.item('scene.txt')).click();
      await desk.sendText('Received');
      await desk.button(/^Showing/).click();
      await audit(page, 'an offer, a reply and the conversations');

      await page.keyboard.press('ControlOrMeta+k');
      await audit(page, 'jumping');
      await page.keyboard.press('Escape');

      await desk.goTo('History');
      await page.getByRole('row', { name: /site-plan/ }).click();
      await audit(page, 'History');

      await lab.stop();
      await desk.goTo('Dispatch');
      await desk.sendText('Hold at the gate');
      await desk.button(/^Outbox/).click();
      await audit(page, 'a lost link and the outbox');

      await desk.goTo('Settings');
      await audit(page, 'Settings');
      await desk.button('Keyboard shortcuts').click();
      await audit(page, 'the shortcuts');
    });
  });
}
