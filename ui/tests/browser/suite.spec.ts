import { readFileSync } from 'node:fs';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';

const CASE = 'A text arrives within';

test.beforeEach(async ({ desk }) => {
  await desk.goTo('Lab');
  await desk.button('Suite').click();
});

test('chosen cases pass, and are exported as JUnit XML', async ({ desk, page, wire }) => {
  await expect(desk.button('Export as JUnit')).toBeDisabled();
  await audit(page, 'the suite before a run');
  for (const name of ['A text to one user', 'Texts keep their order']) {
    await page.getByLabel('Search by name or clause').fill(name);
    await page.getByLabel(`Choose ${name}`, { exact: true }).check();
  }
  await desk.button('Run 2 chosen').click();
  await expect(page.getByRole('status', { name: 'Totals' })).toContainText('2 passed');

  await desk.button('Export as JUnit').click();
  expect(readFileSync(await wire.saved('.xml'), 'utf8').match(/<testcase /g)).toHaveLength(2);
});

test('a case fails under a fault, and leads to its own trace', async ({ desk, page, wire }) => {
  const details = page.getByRole('region', { name: 'Case', exact: true });
  await page.getByLabel('Search by name or clause').fill('9.2.2');
  await page.getByRole('grid', { name: 'Cases' }).getByText(CASE).click();
  await desk.button('With a fault').click();
  await page.getByLabel('SIP status').fill('many');
  await desk.button('Use this fault').click();
  await expect(page.getByRole('alert')).toContainText('whole number');
  await audit(page, 'a fault for the suite');
  await page.getByLabel('Kind of fault').selectOption('Drop');
  await desk.button('Use this fault').click();
  await desk.button('Run this case').click();
  await expect(details).toContainText(
    /Failed.*field expect message.*Expected.*Got.*Fault\s*drop\s*The lab.*met the fault/s,
  );
  await audit(page, 'a failed case');

  await desk.button('Show its trace').click();
  await expect(page.getByRole('group', { name: 'Case of the suite' })).toContainText(CASE);
  await expect(wire.lifelines).toContainText(['desk', 'field', 'SIP']);
  await audit(page, 'the trace of a case');
  await wire.search.fill('Quickly');
  await wire.arrow('Quickly').click();
  await expect(wire.message).toContainText('Quickly');

  await wire.press('Back to the suite');
  await desk.button('Show its trace').click();
  await wire.press('Show the live trace');
  await expect(wire.lifelines.first()).toHaveText('Console');
});

test('a run is stopped, and leaves the rest not run, which its export counts as errors', async ({
  desk,
  page,
  sandbox,
}) => {
  const totals = page.getByRole('status', { name: 'Totals' });
  await desk.button('Run all').click();
  await expect(totals).toContainText('waiting');
  await desk.button('Stop').click();
  await expect(desk.button('Run all')).toBeVisible();
  await expect(totals).toContainText('not run');

  const path = sandbox.file('stopped.xml');
  await desk.command({ command: 'export-suite', path });
  expect(readFileSync(path, 'utf8')).toContain('<error message="The run was stopped');
});
