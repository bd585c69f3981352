import { expect, type Locator, type Page } from '@playwright/test';
import type { Action, Command, Reply } from '../../src/bridge/protocol';
import type { Program } from './program';
import type { Sandbox } from './sandbox';

type ValueOf<Kind> = Extract<Reply, { reply: Kind; value: unknown }>['value'];
type Path = 'Upload' | 'Live transfer' | 'Inside the message';

/** `mcdata serve` in a browser tab, in the words that a dispatcher would use for it. */
export class ConsolePage {
  readonly link: Locator;
  readonly parties: Locator;
  readonly timeline: Locator;
  readonly composer: Locator;
  readonly messageBox: Locator;
  /** The composer's line of chips. */
  readonly to: Locator;
  readonly details: Locator;
  readonly recipients: Locator;
  /** The line for whatever stops the desk hearing, sounding or storing. */
  readonly hindrances: Locator;
  /** The list behind the flag. While it is closed, only the newest and the pressing are visible. */
  readonly notices: Locator;
  readonly flag: Locator;
  /** It stands while the desk is off-network. */
  readonly band: Locator;
  /** The visible notices about transmissions that are being ended. */
  readonly warnings: Locator;
  readonly sessionBar: Locator;

  readonly strip: Locator;
  readonly alarms: Locator;
  readonly log: Locator;
  readonly dialog: Locator;
  /** With its token, for another tab. */
  address = '';
  readonly #page: Page;
  readonly #sandbox: Sandbox;
  #server: Program | undefined;
  #token = '';

  constructor(page: Page, sandbox: Sandbox) {
    this.#page = page;
    this.#sandbox = sandbox;
    this.link = page.getByRole('status', { name: 'Link' });
    this.parties = page.getByRole('grid', { name: 'Groups and units' });
    this.timeline = page.getByRole('grid', { name: 'Messages' });
    this.composer = page.getByRole('group', { name: 'Composer' });
    this.messageBox = this.composer.getByRole('textbox');
    this.to = this.composer.getByRole('group', { name: 'Who gets this' });
    this.details = page.getByRole('region', { name: 'Details' });
    this.recipients = page.getByRole('grid', { name: 'Recipients' }).locator('[aria-rowindex]');
    this.notices = page.getByRole('region', { name: 'Notices' });
    this.flag = page.getByRole('button', { name: /^Notices/ });
    this.hindrances = page.getByRole('region', { name: 'What hinders this desk' });
    this.band = this.hindrances.getByRole('group', { name: 'Off-network' });
    this.warnings = page
      .getByRole('group', { name: 'Transmissions being ended' })
      .getByRole('article');
    this.sessionBar = page.getByRole('group', { name: 'Live session' });
    this.strip = page.getByRole('region', { name: 'Alarms' });
    this.alarms = this.strip.getByRole('listitem');
    this.log = page.getByRole('grid', { name: 'Log entries' });
    this.dialog = page.getByRole('dialog');
  }

  /** Starts the server, always on the same data folder, and opens the address that it prints. */
  async start(profile?: string): Promise<void> {
    await this.#serve('desk', ...(profile === undefined ? [] : ['--profile', profile]));
  }

  /** Opens the same data folder read-only. */
  async review(): Promise<void> {
    await this.#serve('desk', '--review');
  }

  /** Starts the server with nobody signed in, on a folder of its own. */
  async startElsewhere(): Promise<void> {
    await this.#serve('elsewhere');
  }

  async #serve(folder: string, ...options: string[]): Promise<void> {
    this.#server = this.#sandbox.mcdata(
      'serve',
      '--json',
      '--data-dir',
      this.#sandbox.path(folder),
      ...options,
    );
    const { url, token } = await this.#server.event({ event: 'serving' });
    this.#token = String(token);
    this.address = String(url);
    await this.#page.goto(this.address);
  }

  signal(signal: NodeJS.Signals): void {
    this.#server?.signal(signal);
  }

  async stop(): Promise<void> {
    await this.#server?.kill();
  }

  async restart(profile: string): Promise<void> {
    await this.stop();
    await this.start(profile);
    await this.connected();
  }

  /** Waits until the desk has stored a draft after `act`, with `sign` in it. */
  async stored(act: () => Promise<unknown>, sign = ''): Promise<void> {
    const storing = this.#page.waitForResponse((response) => {
      const command = response.request().postData() ?? '';
      return command.includes('keep-draft') && command.includes(sign);
    });
    await act();
    await storing;
  }

  async connected(): Promise<void> {
    await expect(this.link).toHaveText('Connected');
  }

  async goOffNetwork(): Promise<void> {
    await this.#page.getByRole('banner').getByRole('button').first().click();
    await this.confirm(this.button('Go off-network…', this.dialog), 'Go off-network');
    await expect(this.link).toHaveText('Off-network');
  }

  /** Goes round the screens, to set a scene quickly. */
  async command(command: Command): Promise<Reply> {
    const response = await this.#page.request.post(new URL('/api/command', this.#page.url()).href, {
      headers: { Authorization: `Bearer ${this.#token}` },
      data: command,
    });
    await expect(response).toBeOK();
    return (await response.json()) as Reply;
  }

  /** Runs a command for its answer, which is of the kind `reply`. */
  async ask<Kind extends Reply['reply']>(reply: Kind, command: Command): Promise<ValueOf<Kind>> {
    const answer = await this.command(command);
    expect(answer.reply).toBe(reply);
    return (answer as { value: unknown }).value as ValueOf<Kind>;
  }

  /** Steers the lab through the desk. `user` is the start of an ID, such as "e1". */
  async steer(user: string, action: Action): Promise<void> {
    await this.command({ command: 'steer', user: `sip:${user}@mc.example`, action });
  }

  button(name: string | RegExp, within: Locator | Page = this.#page): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  party(name: string): Locator {
    return this.parties
      .getByRole('row')
      .filter({ has: this.#page.getByText(name, { exact: true }) });
  }

  /** The latest item in the timeline that shows `text`. */
  item(text: string): Locator {
    return this.timeline.getByRole('article').filter({ hasText: text }).last();
  }

  /** The card on the Emergencies screen that shows `text`, other than among its nearest free units. */
  card(text: string): Locator {
    const own = '[role=gridcell] > :not([aria-label="Nearest free"])';
    return this.#page
      .getByRole('grid', { name: 'Open alarms' })
      .getByRole('row')
      .filter({ has: this.#page.locator(own, { hasText: text }) });
  }

  /** Presses a button that asks first, and then the dialog's own. */
  async confirm(button: Locator, verb: string): Promise<void> {
    await button.click();
    await this.button(verb, this.dialog).click();
    await expect(this.dialog).toBeHidden();
  }

  async open(party: string): Promise<void> {
    await this.party(party).click();
    await expect(this.messageBox).toHaveAccessibleName(`Message ${party}`);
  }

  async goTo(
    screen: 'Dispatch' | 'Units' | 'History' | 'Emergencies' | 'Trace' | 'Lab' | 'Settings',
  ): Promise<void> {
    await this.button(new RegExp(`^${screen}`), this.#page.getByRole('banner')).click();
  }

  /** Opens the present screen in a second window. */
  async openSecondWindow(): Promise<[ConsolePage, Page]> {
    const [page] = await Promise.all([
      this.#page.waitForEvent('popup'),
      this.button('Open in a second window').click(),
    ]);
    const second = new ConsolePage(page, this.#sandbox);
    await second.connected();
    return [second, page];
  }

  /** Saves go in order, so once a change of theme shows, those before it have been saved too. */
  async settingsSaved(): Promise<void> {
    await this.#page.getByLabel('Theme').selectOption('Dark');
    await expect(this.#page.locator('html')).toHaveCSS('color-scheme', 'dark');
  }

  async pick(button: string, file: string | string[]): Promise<void> {
    const [chooser] = await Promise.all([
      this.#page.waitForEvent('filechooser'),
      this.button(button).click(),
    ]);
    await chooser.setFiles(file);
  }

  async attach(file: string | string[]): Promise<void> {
    await this.pick('Attach a file', file);
  }

  async send(): Promise<void> {
    await this.button('Send', this.composer).click();
    await expect(this.composer.getByRole('group', { name: 'Attachment' })).toBeHidden();
    await expect(this.messageBox).toHaveValue('');
  }

  async sendText(text: string): Promise<void> {
    await this.messageBox.fill(text);
    await this.send();
  }

  /** Opens the attachment's advanced terms, and overrides the path. */
  async choosePath(path: Path): Promise<void> {
    await this.button('Advanced', this.composer).click();
    await this.composer.getByLabel('Path').selectOption(path);
  }

  async sendFile(file: string, path?: Path): Promise<void> {
    await this.attach(file);
    if (path) await this.choosePath(path);
    await this.send();
  }
}
