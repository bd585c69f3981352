import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect } from '../rig/fixtures';
import { DESK } from '../rig/lab';
import { button, test } from './fixtures';

const ALERT = '//*[@role="alert"]';
/** Where SQLite keeps `user_version`. */
const VERSION_OFFSET = 60;

// A folder under a file cannot be made, even by root.
for (const folder of ['given', 'default']) {
  test(`a ${folder} data folder that cannot be written is named`, async ({ sandbox, window }) => {
    const obstacle = sandbox.file('obstacle', 'A file.');
    if (folder === 'given') await window.openOnDefaultFolder('--data-dir', `${obstacle}/desk`);
    else {
      window.environment = { XDG_DATA_HOME: `${obstacle}/data` };
      await window.openOnDefaultFolder();
    }
    await expect.poll(() => window.text(ALERT)).toContain(`Cannot write in ${obstacle}`);
    await window.trigger(button('Start the simulation'));
    await expect.poll(() => window.text('//main')).toContain('The built-in lab could not start');
    expect(readFileSync(obstacle, 'utf8')).toBe('A file.');
  });
}

test('a mistake in the machine’s profile is named, with its line', async ({ sandbox, window }) => {
  const broken = '# For every desk\naddress = mc.example\n';
  const profile = sandbox.file('machine.toml', broken);
  window.environment = { MCDATA_MACHINE_PROFILE: profile };
  await window.open();
  await expect.poll(() => window.text(ALERT)).toContain('ask your administrator');
  expect(await window.text(ALERT)).toContain(profile);
  expect(await window.text(ALERT)).toMatch(/line 2/i);
  expect(readFileSync(profile, 'utf8')).toBe(broken);
});

test('a database from a newer version is refused, and left as it is', async ({
  lab,
  sandbox,
  window,
}) => {
  await lab.asPatrol('send', '--to', DESK, 'Radio check');
  const database = readFileSync(sandbox.path('patrol', 'mcdata.db'));
  database.writeUInt32BE(999, VERSION_OFFSET);
  mkdirSync(sandbox.path('desk'));
  const path = sandbox.file('desk/mcdata.db', database);

  await window.open('--profile', lab.profile('desk'));
  await expect.poll(() => window.text(ALERT)).toContain('newer version');
  expect(readFileSync(path).equals(database)).toBe(true);
  expect(readdirSync(sandbox.path('desk')).filter((name) => name.startsWith('mcdata.db'))).toEqual([
    'mcdata.db',
  ]);
});
