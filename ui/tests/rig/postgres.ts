import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { freePort } from './ports';
import type { Sandbox } from './sandbox';

/** Where Debian installs it, and where `cargo xtask test` unpacks it. */
const PLACES = ['/usr/lib/postgresql', '/opt/mcdata-test-servers/usr/lib/postgresql'];
const NOBODY = 65534;

/** Its path in one of those places, or else its bare name. */
function program(name: string): string {
  const paths = PLACES.filter((place) => existsSync(place)).flatMap((place) =>
    readdirSync(place).map((version) => `${place}/${version}/bin/${name}`),
  );
  return paths.find((path) => existsSync(path)) ?? name;
}

/** Starts an empty PostgreSQL from Debian's package, which ends with the sandbox. Gives its URL. */
export async function startPostgres(sandbox: Sandbox): Promise<string> {
  const data = sandbox.path('pg');
  mkdirSync(data);
  // It does not run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) {
    chmodSync(sandbox.path(), 0o711);
    chownSync(data, NOBODY, NOBODY);
  }
  const user = isRoot ? [`--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : [];
  const run = (name: string, ...args: string[]) =>
    sandbox.run('setpriv', [...user, program(name), '-D', data, ...args]);

  const setUp = run('initdb', '--no-sync', '--auth=trust', '--username=desk', '--encoding=UTF8');
  expect(await setUp.exited, setUp.log).toBe(0);
  const port = await freePort();
  const server = run('postgres', '-F', '-h', '127.0.0.1', '-p', String(port), '-k', data);
  await expect.poll(() => server.log).toContain('ready to accept connections');
  return `postgres://desk:secret@127.0.0.1:${port}/postgres`;
}
