// Each gives the environment of a desktop that lacks something.

import { mkdirSync } from 'node:fs';
import type { Sandbox } from '../rig/sandbox';

const TRAY_LIBRARIES = ['libayatana-appindicator3', 'libappindicator3'];

/** The loader finds empty files before the real libraries, and gives up. */
export function withoutTray(sandbox: Sandbox): NodeJS.ProcessEnv {
  mkdirSync(sandbox.path('lib'));
  for (const name of TRAY_LIBRARIES) {
    for (const suffix of ['so', 'so.1']) sandbox.file(`lib/${name}.${suffix}`, '');
  }
  const folders = [sandbox.path('lib'), process.env.LD_LIBRARY_PATH];
  return { LD_LIBRARY_PATH: folders.filter(Boolean).join(':') };
}

/** With no address at all, GLib would start a bus wherever dbus-launch is installed. */
export function withoutBus(sandbox: Sandbox): NodeJS.ProcessEnv {
  return { DBUS_SESSION_BUS_ADDRESS: `unix:path=${sandbox.path('no-bus')}` };
}

/** A session bus that knows no services, since the usual one would start dunst on demand. */
export async function withoutNotifications(sandbox: Sandbox): Promise<NodeJS.ProcessEnv> {
  const settings = sandbox.file(
    'bus.conf',
    `<busconfig>
       <type>session</type>
       <listen>unix:path=${sandbox.path('bus')}</listen>
       <policy context="default">
         <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
       </policy>
     </busconfig>`,
  );
  const bus = sandbox.run('dbus-daemon', [`--config-file=${settings}`, '--print-address']);
  return { DBUS_SESSION_BUS_ADDRESS: await bus.line((line) => line.startsWith('unix:')) };
}
