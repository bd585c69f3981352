import { once } from 'node:events';
import { createServer, type Server } from 'node:net';

/** Above the stories' ports, and below those that the system hands out. */
const FIRST = 24_576;
const END = 32_768;
const BLOCK = 128;

async function listen(port: number): Promise<Server | null> {
  const server = createServer().listen(port, '127.0.0.1');
  return once(server, 'listening').then(
    () => server,
    () => null,
  );
}

/** A block belongs to the process that listens on its first port. */
async function claimBlock(): Promise<number> {
  for (let first = FIRST; first < END; first += BLOCK) {
    if ((await listen(first))?.unref()) return first;
  }
  throw new Error('Every block of ports is taken.');
}

let block: Promise<number> | undefined;
let turn = 0;

/** No test that runs beside this one is given it, so it stays free while its server is down. */
export async function freePort(): Promise<number> {
  const first = await (block ??= claimBlock());
  for (let tries = 1; tries < BLOCK; tries++) {
    const port = first + 1 + (turn++ % (BLOCK - 1));
    const server = await listen(port);
    if (server) return once(server.close(), 'close').then(() => port);
  }
  throw new Error(`No port after ${first} is free.`);
}
