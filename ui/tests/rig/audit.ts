import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

interface RunOnly {
  type: 'tag' | 'rule';
  values: string[];
}

const RULES = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
/** Those whose result can depend on the theme. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

/** Checks the page against WCAG 2.2 AA, and lets the test go on to its next scene. */
export function audit(page: Page, scene: string): Promise<void> {
  return check(page, scene, { type: 'tag', values: RULES });
}

export async function auditBothThemes(page: Page, scene: string): Promise<void> {
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await check(page, `${scene}, dark`, { type: 'rule', values: COLOUR_RULES });
  await page.emulateMedia({ colorScheme: 'light' });
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'light');
  await audit(page, `${scene}, light`);
}

async function check(page: Page, scene: string, runOnly: RunOnly): Promise<void> {
  const hasAxe = await page.evaluate(() => 'axe' in window);
  const { violations } = await new AxeBuilder({ page, axeSource: hasAxe ? ';' : undefined })
    // The screens have no frames, for whose sake axe would open another page each time.
    .setLegacyMode()
    .options({ resultTypes: ['violations'], runOnly })
    .analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary ?? ''}`),
  );
  expect.soft(found, scene).toEqual([]);
}
