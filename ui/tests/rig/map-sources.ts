import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';

export const TILE_COLOUR = '#cfe3c8';
const IMAGE = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
  <rect width="256" height="256" fill="${TILE_COLOUR}"/></svg>`;

/** Serves one picture as every tile, on the loopback address. */
export class TileServer {
  readonly asked: string[] = [];
  working = true;

  readonly #server = createServer(({ url = '' }, response) => {
    this.asked.push(url);
    if (this.working) response.writeHead(200, { 'content-type': 'image/svg+xml' }).end(IMAGE);
    else response.writeHead(503).end();
  });

  get host(): string {
    return `127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  get address(): string {
    return `http://${this.host}/{z}/{x}/{y}.svg`;
  }

  async start(): Promise<void> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
  }

  stop(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

const HEADER_SIZE = 127;
const MAX_ZOOM = 12;
const GZIP = 2;
const UNCOMPRESSED = 1;
const TILE_TYPES = { vector: 1, png: 2 };

/** A PMTiles version 3 file in which `tile` is every tile of the world. */
export function pmtiles(type: keyof typeof TILE_TYPES, tile: Buffer, metadata: object): Buffer {
  const tiles = (4 ** (MAX_ZOOM + 1) - 1) / 3;
  // One entry: the first tile's ID, the length of the run, the size, and the offset plus one.
  const directory = gzipSync(Buffer.from([1, 0, tiles, tile.length, 1].flatMap(varint)));
  const sections = [directory, gzipSync(JSON.stringify(metadata)), Buffer.alloc(0), tile];

  const header = Buffer.alloc(HEADER_SIZE);
  header.write('PMTiles\x03');
  let offset = HEADER_SIZE;
  for (const [index, { length }] of sections.entries()) {
    header.writeBigUInt64LE(BigInt(offset), 8 + 16 * index);
    header.writeBigUInt64LE(BigInt(length), 16 + 16 * index);
    offset += length;
  }
  header.set([GZIP, UNCOMPRESSED, TILE_TYPES[type], 0, MAX_ZOOM], 97);
  for (const [index, degrees] of [-180, -85, 180, 85].entries()) {
    header.writeInt32LE(degrees * 1e7, 102 + 4 * index);
  }
  return Buffer.concat([header, ...sections]);
}

/** A Mapbox vector tile that the named layer covers entirely. */
export function vectorTile(layer: string): Buffer {
  const number = (field: number, value: number) => [field << 3, ...varint(value)];
  const octets = (field: number, value: number[]) => [(field << 3) | 2, value.length, ...value];
  const [moveTo, threeLines, close, polygon, extent] = [9, 26, 15, 3, 4096];
  // Steps are zigzag coded.
  const [forth, back] = [2 * extent, 2 * extent - 1];
  const square = [moveTo, 0, 0, threeLines, forth, 0, 0, forth, back, 0, close];

  const feature = [...number(3, polygon), ...octets(4, square.flatMap(varint))];
  return Buffer.from(
    octets(3, [
      ...number(15, 2),
      ...octets(1, [...Buffer.from(layer)]),
      ...octets(2, feature),
      ...number(5, extent),
    ]),
  );
}
