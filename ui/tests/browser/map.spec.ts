import { readFileSync, writeFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { audit } from '../rig/audit';
import type { ConsolePage } from '../rig/console-page';
import { expect, test as base } from '../rig/fixtures';
import { pmtiles, TILE_COLOUR, TileServer, vectorTile } from '../rig/map-sources';

const GROUP = 'sip:river@mc.example';
const RIVER = `
[[user]]
id = "sip:boat1@mc.example"
name = "Boat <b>1</b>"
simulate = "accept"
position = [48.8584, 2.2945]

[[user]]
id = "sip:boat2@mc.example"
name = "Boat 2"
simulate = "accept"
position = [48.8661, 2.3125]

[[user]]
id = "sip:boat3@mc.example"
name = "Boat 3"
simulate = "accept"
position = [-33.8568, -70.6483]

[[group]]
id = "${GROUP}"
name = "River"
members = ["sip:desk@mc.example", "sip:boat1@mc.example", "sip:boat2@mc.example", "sip:boat3@mc.example"]
`;

/** The map, in a dispatcher's words. */
class MapView {
  readonly region: Locator;
  readonly plot: Locator;
  readonly grid: Locator;
  readonly tiles: Locator;
  readonly warning: Locator;
  readonly #desk: ConsolePage;
  readonly #page: Page;

  constructor(desk: ConsolePage, page: Page) {
    this.#desk = desk;
    this.#page = page;
    this.region = page.getByRole('region', { name: 'Map', exact: true });
    this.plot = this.region.getByRole('application');
    this.grid = this.region.getByRole('img', { name: 'Latitude and longitude grid' });
    this.tiles = this.plot.locator('.leaflet-tile-loaded');
    this.warning = this.region.getByRole('alert');
  }

  alert(name: string): Locator {
    return this.plot.getByRole('button', { name: `${name} Emergency` });
  }

  async steer(boat: number, action: 'raise-alert' | 'cancel-alert' | 'send-position') {
    const user = `sip:boat${boat}@mc.example`;
    await this.#desk.command({ command: 'steer', user, action: { action, group: GROUP } });
  }

  async set(label: 'Tile server' | 'Map file', value: string) {
    await this.#desk.goTo('Settings');
    await this.#page.getByLabel(label).fill(value);
    await this.#page.keyboard.press('Enter');
    await this.#desk.goTo('Emergencies');
  }
}

const BOAT_1 = 'Boat <b>1</b>';

const test = base.extend<{ map: MapView; tileServer: TileServer }>({
  labRules: RIVER,

  /** On screen, with the desk's position and an alert from the first boat. */
  async map({ app, lab, page }, use) {
    const profile = lab.profile('desk');
    writeFileSync(profile, `position = [48.853, 2.302]\n${readFileSync(profile, 'utf8')}`);
    await app.start(profile);
    await app.connected();

    const map = new MapView(app, page);
    await map.steer(1, 'raise-alert');
    await app.goTo('Emergencies');
    await expect(map.alert(BOAT_1)).toBeInViewport();
    await use(map);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  async tileServer({}, use) {
    const server = new TileServer();
    await server.start();
    await use(server);
    server.stop();
  },
});

async function pngTile(page: Page): Promise<Buffer> {
  const url = await page.evaluate((colour) => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 256 });
    const context = canvas.getContext('2d');
    if (context) Object.assign(context, { fillStyle: colour }).fillRect(0, 0, 256, 256);
    return canvas.toDataURL();
  }, TILE_COLOUR);
  return Buffer.from(url.slice(url.indexOf(',') + 1), 'base64');
}

test('with no map chosen, a grid shows an alert, a unit and the desk', async ({
  app,
  map,
  page,
}) => {
  const elsewhere: string[] = [];
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(page.url()).origin) elsewhere.push(request.url());
  });
  await page.reload();
  await app.goTo('Emergencies');
  await map.steer(2, 'send-position');

  await expect(map.plot.getByText('Boat 2')).toBeInViewport();
  await expect(map.plot.getByText('This desk')).toBeInViewport();
  await expect(map.alert(BOAT_1)).toHaveAttribute('title', '48.8584 N 2.2945 E');
  await expect(map.grid).toContainText(/48\.8\d+ N.*2\.\d+ E/s);
  await expect(map.plot).toContainText(/\d+ k?m/);
  await expect(app.button(/^Emergencies/, page.getByRole('banner'))).toBeFocused();
  expect(elsewhere).toEqual([]);

  await map.steer(1, 'cancel-alert');
  await expect(map.plot.getByRole('button', { name: `${BOAT_1} Cancelled` })).toBeVisible();
});

test('the coordinates of the alert picked on the map can be copied', async ({
  app,
  context,
  map,
  page,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await map.steer(3, 'raise-alert');
  await app.button('Show everyone').click();
  await map.alert('Boat 3').click();
  await expect(map.alert('Boat 3')).toHaveAttribute('aria-pressed', 'true');
  await expect(map.grid).toContainText(/33\.\d+ S.*70\.\d+ W/s);

  const card = app.card('33.8568 S 70.6483 W');
  await app.button('Copy the coordinates', card).click();
  await expect(card).toContainText('Copied');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('33.8568 S 70.6483 W');
});

test('a map that was moved stays put, and tells of alerts out of sight', async ({ app, map }) => {
  await map.alert(BOAT_1).click();
  await app.button('Zoom out').click();
  const scale = map.plot.getByText(/^\d+ k?m$/);
  const before = await scale.innerText();

  await map.steer(3, 'raise-alert');
  const notice = app.button('1 alert out of sight');
  await expect(notice).toBeVisible();
  await expect(scale).toHaveText(before);
  await expect(map.alert(BOAT_1)).toBeInViewport();

  await notice.click();
  await expect(map.alert('Boat 3')).toBeInViewport();
  await expect(map.alert(BOAT_1)).toBeInViewport();
});

test('a drag is not undone by what is reported next', async ({ map, page: { mouse } }) => {
  await map.alert(BOAT_1).click();
  const left = async () => (await map.alert(BOAT_1).boundingBox())?.x ?? NaN;
  const start = await left();
  await map.plot.hover({ position: { x: 200, y: 100 } });
  await mouse.down();
  await map.plot.hover({ position: { x: 100, y: 100 } });
  await mouse.up();
  await expect.poll(left).toBeCloseTo(start - 100, 0);

  await map.steer(2, 'send-position');
  await expect(map.plot.getByText('Boat 2')).toBeAttached();
  expect(await left()).toBeCloseTo(start - 100, 0);
});

test('tiles come from the chosen server, and its failure is told', async ({
  app,
  map,
  tileServer,
}) => {
  await map.set('Tile server', tileServer.address);
  await expect(map.tiles.first()).toBeVisible();
  await expect(map.region).toContainText(`Tiles from ${tileServer.host}`);
  expect(tileServer.asked[0]).toMatch(/^\/\d+\/\d+\/\d+\.svg$/);

  tileServer.working = false;
  await app.button('Zoom in').click();
  await expect(map.warning).toContainText(`Tiles from ${tileServer.host} did not load`);
  await expect(map.alert(BOAT_1)).toBeInViewport();

  tileServer.working = true;
  await app.button('Try again', map.region).click();
  await expect(map.tiles.first()).toBeVisible();
  await expect(map.warning).toBeHidden();
});

test('a network that is no lab has only the grid', async ({ app, lab, page }) => {
  await app.start(lab.profileOfRealNetwork());
  await app.goTo('Emergencies');
  await expect(page.getByRole('region', { name: 'Map' })).toContainText('Grid only');
});

test('a mistaken tile address is not saved', async ({ app, map, page, tileServer }) => {
  await app.goTo('Settings');
  const mistakes = {
    'tiles/{z}/{x}/{y}.png': 'must begin with https://',
    [`http://${tileServer.host}/{z}/{x}.png`]: 'lacks {y}',
    [`${tileServer.address}?key={key}`]: 'Replace {key}',
  };
  for (const [address, advice] of Object.entries(mistakes)) {
    await page.getByLabel('Tile server').fill(address);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('main').getByRole('alert')).toContainText(advice);
  }
  await app.goTo('Emergencies');
  await expect(map.region).toContainText('A simulated city');
});

test('a file of images is drawn, rather than the server’s tiles', async ({
  map,
  page,
  sandbox,
  tileServer,
}) => {
  const file = pmtiles('png', await pngTile(page), { attribution: '© <a href="#">Surveyors</a>' });
  await map.set('Map file', sandbox.file('city.pmtiles', file));
  await map.set('Tile server', tileServer.address);

  await expect(map.tiles.first()).toHaveJSProperty('naturalWidth', 256);
  await expect(map.region).toContainText('© Surveyors');
  await expect(map.region.getByRole('link')).toBeHidden();
  expect(tileServer.asked).toEqual([]);
});

test('a vector file is drawn in the theme’s colours', async ({ map, page, sandbox }) => {
  const file = pmtiles('vector', vectorTile('water'), { vector_layers: [{ id: 'earth' }] });
  await map.set('Map file', sandbox.file('sea.pmtiles', file));

  const colour = () =>
    map.tiles.first().evaluate((tile: HTMLCanvasElement) => {
      const [red = 0, , blue = 0] = tile.getContext('2d')?.getImageData(99, 99, 1, 1).data ?? [];
      return { watery: blue > red, light: blue > 128 };
    });
  await expect.poll(colour).toEqual({ watery: true, light: true });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(colour).toEqual({ watery: true, light: false });
});

test('a broken map file says why, and leaves the grid and the alert', async ({
  map,
  page,
  sandbox,
}) => {
  const whole = pmtiles('png', await pngTile(page), {});
  const roads = pmtiles('vector', vectorTile('lanes'), { vector_layers: [{ id: 'lanes' }] });
  const files = [
    [sandbox.path('absent.pmtiles'), 'absent.pmtiles cannot be read'],
    [sandbox.file('no-directory.pmtiles', whole.subarray(0, 130)), 'damaged or incomplete'],
    [sandbox.file('notes.pmtiles'), 'not a map of the right kind'],
    [sandbox.file('no-tiles.pmtiles', whole.subarray(0, 200)), 'damaged or incomplete'],
    [sandbox.file('lanes.pmtiles', roads), 'not a Protomaps basemap'],
  ] as const;

  for (const [file, reason] of files) {
    await map.set('Map file', file);
    await expect(map.warning).toContainText(reason);
    await expect(map.tiles).toHaveCount(0);
    await expect(map.grid).toContainText(/48\.8\d+ N/);
    await expect(map.alert(BOAT_1)).toBeInViewport();
  }
});

for (const colorScheme of ['dark', 'light'] as const) {
  test(`the map meets WCAG 2.2 AA when ${colorScheme}`, async ({ map, page, sandbox }) => {
    await page.emulateMedia({ colorScheme });
    await map.steer(2, 'send-position');
    await expect(map.plot.getByText('Boat 2')).toBeVisible();
    await audit(page, 'the grid');

    await map.set('Map file', sandbox.path('absent.pmtiles'));
    await expect(map.warning).toBeVisible();
    await audit(page, 'a broken file');
  });
}

test('Settings says at once that a file is no map', async ({ desk, page, sandbox }) => {
  await desk.goTo('Settings');
  const field = page.getByLabel('Map file');
  await field.fill(sandbox.file('plan.txt'));
  await field.blur();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    'not a map of the right kind',
  );

  await field.clear();
  await field.blur();
  await expect(page.getByRole('main').getByRole('alert')).toBeHidden();
});
