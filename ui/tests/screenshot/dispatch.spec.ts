import { fileURLToPath } from 'node:url';
import { expect, test } from '../rig/fixtures';

const PICTURE = fileURLToPath(new URL('../../../docs/images/dispatch.png', import.meta.url));
const A_WHILE = { timeout: 120_000 };

test.use({ colorScheme: 'dark', viewport: { width: 1440, height: 860 }, deviceScaleFactor: 1.5 });

test('a file on its way round a group in the built-in lab', async ({ app, page, sandbox }) => {
  await app.start();
  await app.button('Start the simulation').click();
  await app.connected();
  await app.button('Accept').first().click(A_WHILE);
  await expect(app.timeline.getByRole('img', { name: /^Preview/ })).toBeVisible();

  await app.sendText('Site plan follows. Use the east entrance.');
  await app.sendFile(sandbox.file('site-plan.pdf', Buffer.alloc(2_400_000)));

  await expect(app.details.getByRole('group', { name: 'Show only' })).toContainText(
    /\d\d downloaded.*rejected/s,
    A_WHILE,
  );
  await page.mouse.move(0, 0);
  await app.messageBox.blur();
  await page.screenshot({ path: PICTURE, animations: 'disabled' });
});
