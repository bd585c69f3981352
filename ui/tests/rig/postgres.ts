import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { expect } from '@playwright/test';
import type { Sandbox } from './sandbox';

const VERSIONS = '/usr/lib/postgresql';

export const HAS_POSTGRES = existsSync(VERSIONS);

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts an empty PostgreSQL from Debian's package, which ends with the sandbox. Gives its URL. */
export async function startPostgres(sandbox: Sandbox): Promise<string> {
  const [programs, data] = [
    `${VERSIONS}/${readdirSync(VERSIONS).at(-1) ?? ''}/bin`,
    sandbox.path('pg'),
  ];
  mkdirSync(data);
  // It does not run as root, so then it runs as the package's own user.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) {
    chmodSync(sandbox.path(), 0o711);
    execFileSync('chown', ['postgres', data]);
  }
  const user = isRoot ? ['--reuid=postgres', '--regid=postgres', '--clear-groups'] : [];
  const run = (name: string, ...args: string[]) =>
    sandbox.run('setpriv', [...user, `${programs}/${name}`, '-D', data, ...args]);

  const setUp = run('initdb', '--no-sync', '--auth=trust', '--username=desk', '--encoding=UTF8');
  expect(await setUp.exited, setUp.log).toBe(0);
  const port = await freePort();
  const server = run('postgres', '-F', '-h', '127.0.0.1', '-p', String(port), '-k', data);
  await expect.poll(() => server.log).toContain('ready to accept connections');
  return `postgres://desk:secret@127.0.0.1:${port}/postgres`;
}
