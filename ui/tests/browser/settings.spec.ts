import { expect, test } from '../rig/fixtures';

test('the theme follows the system until one is chosen', async ({ desk, page }) => {
  const root = page.locator('html');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(root).toHaveCSS('color-scheme', 'dark');

  await desk.goTo('Settings');
  await page.getByLabel('Theme').selectOption('Light');
  await expect(root).toHaveCSS('color-scheme', 'light');
});

test('settings outlast a restart, and reach the composer', async ({ desk, lab, page }) => {
  await desk.goTo('Settings');
  await page.getByLabel('Show notifications').uncheck();
  await page.getByLabel('Reports for texts').selectOption('No reports');
  await page.getByLabel('New quick text').fill('Return to base');
  await desk.button('Add').click();
  // Saves go in order, so once the theme shows, the rest has been saved too.
  await page.getByLabel('Theme').selectOption('Dark');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await desk.button('Quick texts').click();
  await desk.button('Return to base').click();
  await expect(desk.messageBox).toBeFocused();
  await desk.send();
  await expect(desk.item('Return to base')).toContainText('no reports asked for');

  await desk.goTo('Settings');
  await expect(page.getByLabel('Show notifications')).not.toBeChecked();
});

test('a profile given at start cannot be signed out of', async ({ desk, page }) => {
  await desk.goTo('Settings');
  await expect(page.getByText('The profile was given at start')).toBeVisible();
  await expect(desk.button('Sign out')).toBeHidden();
});
