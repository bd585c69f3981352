import { readFileSync } from 'node:fs';
import type { Item, Party } from '../../src/bridge/protocol';
import type { ConsolePage } from '../rig/console-page';
import { expect, test } from '../rig/fixtures';

const id = (name: string) => `sip:${name}@mc.example`;
const group = (name: string, units: string[]) => `
[[group]]
id = "${id(name.toLowerCase())}"
name = "${name}"
members = ${JSON.stringify(['desk', ...units].map(id))}`;

const WAREHOUSE: Party = { kind: 'group', id: id('warehouse') };
const RULES = `
[[user]]
id = "${id('t1')}"
name = "Tanker 1"
simulate = "slow"
${group('Warehouse', ['e1', 'e2', 't1', 'm1', 'l1'])}
${group('Water', ['e1', 't1'])}`;

/** A zone in which it is about noon, so that the incident never runs past midnight. */
const BEHIND_UTC = new Date().getUTCHours() - 12;
const timeZone = `Etc/GMT${BEHIND_UTC < 0 ? '' : '+'}${BEHIND_UTC}`;

const clock = (at: string) => new Date(at).toLocaleTimeString('en-GB', { timeZone });
/** A report can arrive before the server's answer has been stored. */
const between = (from: string, to: string) => Math.max(0, Date.parse(to) - Date.parse(from));
const seconds = (ms: number) => {
  if (ms < 9950) return `${(ms / 1000).toFixed(1)} s`;
  const minutes = ms < 60_000 ? '' : `${Math.floor(ms / 60_000)} min `;
  return `${minutes}${Math.floor(ms / 1000) % 60} s`;
};
const inOrder = (...parts: string[]) =>
  new RegExp(parts.map((part) => part.replaceAll('.', '\\.')).join('.*'), 's');

/** A unit's last word as it arrived. Every figure on screen is worked out from these. */
async function lastReport(desk: ConsolePage, { key }: Item, unit: string) {
  const { sent_at } = await desk.ask('item', { command: 'item', item: key });
  const reports = await desk.ask('reports', { command: 'reports', item: key, user: id(unit) });
  const at = reports.find(({ status }) => status !== 'accepted')?.arrived_at ?? '';
  return { at: clock(at), ms: between(sent_at ?? '', at) };
}

test.use({ labRules: RULES, timezoneId: timeZone });

test('every figure of an incident is as worked out from its reports', async ({
  app: desk,
  history,
  lab,
  page,
  sandbox,
}) => {
  sandbox.environment.TZ = timeZone;
  await desk.start(lab.profile('desk'));
  await desk.connected();
  const send = (name: string, to: Party) =>
    desk.ask('item', { command: 'send-file', to, path: sandbox.file(name) });

  const plan = await send('Plan d’accès.pdf', WAREHOUSE);
  const hydrants = await send('hydrants.csv', { kind: 'group', id: id('water') });
  await send('route.gpx', { kind: 'user', id: id('l1') });
  await desk.command({ command: 'send-text', to: WAREHOUSE, text: 'Évacuez', wanted: 'both' });
  await desk.steer('e2', { action: 'raise-alert', group: id('warehouse') });
  await desk.button('Acknowledge', desk.strip).click();
  await desk.goTo('History');
  await expect(history.files).toHaveText([
    inOrder('route.gpx', 'To Ladder 1', 'no report yet'),
    inOrder('hydrants.csv', 'To Water', '2 of 2 downloaded'),
    inOrder('Plan d’accès.pdf', 'To Warehouse', '3 of 5 downloaded', '1 rejected'),
  ]);
  const [e1, e2, t1, m1, e1Water, t1Water] = await Promise.all([
    lastReport(desk, plan, 'e1'),
    lastReport(desk, plan, 'e2'),
    lastReport(desk, plan, 't1'),
    lastReport(desk, plan, 'm1'),
    lastReport(desk, hydrants, 'e1'),
    lastReport(desk, hydrants, 't1'),
  ]);
  const milestones = history.figures('Time until they had it');

  await test.step('a search alone says who had the plan, from when, and who never got it', async () => {
    await history.search.fill('PLAN acces');
    await expect(history.files).toHaveCount(1);
    await expect(desk.recipients).toHaveText([/Medic 1/, /Ladder 1.*No report/s, /./, /./, /./]);
    for (const [name, { at, ms }, status] of [
      ['Medic 1', m1, 'Rejected'],
      ['Engine 1', e1, 'Downloaded'],
      ['Engine 2', e2, 'Downloaded'],
      ['Tanker 1', t1, 'Downloaded'],
    ] as const) {
      const row = desk.recipients.filter({ hasText: name });
      await expect(row).toHaveText(inOrder(at, status, `after ${seconds(ms)}`));
    }
    const third = seconds(Math.max(e1.ms, e2.ms, t1.ms));
    await expect(desk.details).toContainText(`3 of 5 had it after ${third}`);
    await expect(milestones).toHaveText([third, 'Not reached', 'Not reached']);

    const csv = readFileSync(await history.export('CSV'), 'utf8');
    expect(csv.match(/Plan d’accès\.pdf/g)).toHaveLength(5);
    expect(csv).not.toContain('hydrants');
  });

  await test.step('a file that reached everyone', async () => {
    await history.search.fill('hydr');
    const delays = [e1Water.ms, t1Water.ms];
    const [half, all] = [seconds(Math.min(...delays)), seconds(Math.max(...delays))];
    await expect(milestones).toHaveText([half, all, all]);
    await history.search.clear();
  });

  await test.step('the text', async () => {
    await history.show('Texts');
    await expect(history.rows('Sent texts')).toHaveText([
      inOrder('Évacuez', '4 of 5 read', '1 delivered'),
    ]);
    await expect(desk.recipients.first()).toHaveText(inOrder('Ladder 1', 'Delivered'));
  });

  await test.step('the units', async () => {
    await history.show('Units');
    await expect(history.rows('Units').filter({ hasText: 'Lacks' })).toHaveText([
      inOrder('Ladder 1', 'Lacks 2 of 2'),
      inOrder('Medic 1', 'Lacks 1 of 1'),
    ]);
    await expect(history.figures('Its record')).toHaveText(['2', '0', '2', '–']);
    await expect(history.rows('Its files')).toHaveText([/route.*No report/s, /Plan.*No report/s]);

    await history.rows('Units').filter({ hasText: 'Tanker 1' }).click();
    const median = seconds(Math.floor((t1.ms + t1Water.ms) / 2));
    await expect(history.figures('Its record')).toHaveText(['2', '2', '0', median]);
    await page.getByLabel('Only what it lacks').check();
    await expect(desk.details).toContainText('It lacks nothing');
  });

  await test.step('the overview, whose bars lead to their files', async () => {
    await history.show('Overview');
    await expect(history.figures('Totals')).toHaveText(['3', '62% 5 of 8', '1', '2']);
    for (const bar of [
      'Warehouse 1 file, 3 of 5 downloaded',
      'Water 1 file, 2 of 2 downloaded',
      'One-to-one 1 file, 0 of 1 downloaded',
    ]) {
      await expect(history.bars('By group').filter({ hasText: bar })).toBeVisible();
    }
    const units = history.bars('Units that most often lack a file');
    await expect(units).toHaveText(['Ladder 1 Lacks 2 of 2 files', 'Medic 1 Lacks 1 of 1 file']);

    for (const [bar, chips, files] of [
      [desk.button(/3 files, 5 of 8 downloaded$/), [/^Day/], [/route/, /hydrants/, /Plan/]],
      [desk.button(/^Water/), [/Water/], [/hydrants/]],
      [units.first(), [/Ladder 1/, /lacks/], [/route/, /Plan/]],
    ] as const) {
      await bar.click();
      await expect(history.chips).toHaveText([...chips]);
      await expect(history.files).toHaveText([...files]);
      await desk.button('Clear all').click();
      await history.show('Overview');
    }
    const days: unknown = JSON.parse(readFileSync(await history.export('JSON'), 'utf8'));
    expect(days).toMatchObject([{ files: 3, expected: 8, downloaded: 5, rejected: 1 }]);
  });

  await test.step('the emergency', async () => {
    await history.show('Emergency log');
    const episodes = history.rows('Past and present emergencies');
    await desk.steer('e2', { action: 'cancel-alert', group: id('warehouse') });
    await expect(episodes).toHaveText([/by Engine 2.*Still open/s]);
    const { alarms } = await desk.ask('emergencies', { command: 'emergencies' });
    const alarm = alarms[0]?.id ?? '';
    await desk.command({ command: 'close-alarm', alarm, verdict: 'real', note: 'Crew is out' });
    await expect(episodes).toContainText('Crew is out');

    const log = await desk.ask('log', { command: 'emergency-log' });
    const at = (act: string) => log.find((entry) => entry.act === act)?.at ?? '';
    const step = (act: string, by: string) =>
      inOrder(`after ${seconds(between(at('raised'), at(act)))}`, clock(at(act)), `by ${by}`);
    await expect(episodes.getByRole('gridcell')).toHaveText([
      inOrder(clock(at('raised'))),
      inOrder('Engine 2', 'Alert · Warehouse'),
      'Emergency',
      step('acknowledged', 'you'),
      step('cancelled', 'Engine 2'),
      step('closed', 'you'),
      inOrder('Real', 'Crew is out'),
    ]);
  });

  await test.step('the incident report', async () => {
    await desk.button('Report…').click();
    await desk.dialog.getByLabel('Group').selectOption('Warehouse');
    const report = readFileSync(await history.saveFromDialog('report'), 'utf8');
    for (const words of ['Plan d’accès.pdf', 'Tanker 1', t1.at, 'Crew is out']) {
      expect(report).toContain(words);
    }
    expect(report).not.toContain('hydrants');
  });
});
