import { expect, test } from '../rig/fixtures';
import { DESK, NORTH } from '../rig/lab';

const CROWD = 'sip:crowd@mc.example';
const UNITS = Array.from({ length: 25 }, (_, unit) => `sip:u${unit}@mc.example`);
const users = UNITS.map(
  (id, unit) =>
    `[[user]]\nid = "${id}"\nname = "Unit ${unit}"\nsimulate = "ignore"\nposition = [48.85, 2.29]\n`,
);

test.use({
  labRules: `${users.join('')}[[group]]\nid = "${CROWD}"\nmembers = ${JSON.stringify([DESK, ...UNITS])}`,
});

test('every unit that lacks a file is marked, however many do', async ({
  desk,
  history,
  sandbox,
}) => {
  await desk.command({
    command: 'send-file',
    to: { kind: 'group', id: CROWD },
    path: sandbox.file('plan.pdf'),
    deadline: 1,
  });
  await expect(history.overdue).toContainText(/Missing: (Unit \d+, ){24}Unit \d+\./);
  await desk.goTo('History');
  await history.show('Units');

  // By ID, it is the last of them.
  await history.search.fill('Unit 9');
  await expect(history.rows('Units')).toHaveText([
    /Unit 9.*Lacks 1 of 1/s,
    /Unit 19.*Lacks 1 of 1/s,
  ]);
});

test('alarms in one place do not bury the map under their names, and the selected one is named', async ({
  desk,
  page,
}) => {
  for (let unit = 0; unit < 8; unit++)
    await desk.steer(`u${unit}`, { action: 'raise-alert', group: CROWD });
  await desk.goTo('Emergencies');
  const pins = page.getByRole('region', { name: 'Map' }).getByRole('button', { name: /^Unit/ });
  const label = (unit: string) => pins.filter({ hasText: unit }).locator('.label');

  await expect(pins).toHaveCount(8);
  await expect(label('Unit 0')).toHaveCSS('opacity', '1');
  await expect(label('Unit 7')).toHaveCSS('opacity', '0');
  await page.getByRole('grid', { name: 'Open alarms' }).press('End');
  await expect(label('Unit 7')).toHaveCSS('opacity', '1');
});

test('a full outbox lists its first hundred, and counts the rest', async ({ desk, lab }) => {
  await lab.stop();
  await expect(desk.link).not.toHaveText('Connected');
  for (let order = 0; order < 103; order++) {
    await desk.command({
      command: 'send-text',
      to: { kind: 'group', id: NORTH },
      text: `Order ${order}`,
    });
  }

  await desk.button(/^Outbox/).click();
  await expect(desk.dialog).toContainText('And 3 more');
  await expect(desk.dialog.getByRole('listitem')).toHaveCount(100);
});

test('what is unread above is counted beyond the page that is loaded', async ({ desk }) => {
  for (let text = 0; text < 130; text++)
    await desk.steer(`u${text % 25}`, {
      action: 'send-text',
      group: CROWD,
      text: `Note ${text}.`,
      priority: 'normal',
    });
  const crowd = desk.party('crowd');
  await expect(crowd).toContainText('130 unread');
  await crowd.click();

  await desk.button(/^1[12]\d unread above/).click();
  await expect(desk.item('Note 0.')).toBeInViewport();
});
