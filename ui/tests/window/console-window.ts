import { writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import type { Command, Reply } from '../../src/bridge/protocol';
import type { Side } from '../../src/bridge/transport';
import { productPath, type Product } from '../rig/executables';
import { freePort } from '../rig/ports';
import type { Program } from '../rig/program';
import type { Sandbox } from '../rig/sandbox';
import type { Point } from './desktop';
import { Speaker } from './speaker';

export const TITLE = 'MCData Console';

export const LINK = '//*[@aria-label="Link"]';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

async function call<T>(method: string, url: string, body?: object): Promise<T> {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  const { value } = (await response.json()) as { value: T };
  if (!response.ok) throw new Error(`${method} ${url}: ${JSON.stringify(value)}`);
  return value;
}

/** The real desktop window, driven through WebKitWebDriver. Elements are named by XPath. */
export class ConsoleWindow {
  readonly speaker: Speaker;
  /** Further variables, and what to start, for the next `open`. */
  environment: NodeJS.ProcessEnv = {};
  program: Product = 'mcdata-console';
  readonly #sandbox: Sandbox;
  #driver: Program | undefined;
  #session: string | null = null;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
    this.speaker = new Speaker(sandbox);
  }

  /** Starts the program, always on the same data folder. */
  async open(...args: string[]): Promise<void> {
    await this.openOnDefaultFolder('--data-dir', this.#sandbox.path('desk'), ...args);
  }

  /** As a desktop's menu starts it. The default folder is inside the sandbox too. */
  async openOnDefaultFolder(...args: string[]): Promise<void> {
    const port = await freePort();
    const driver = `http://127.0.0.1:${port}`;
    this.#driver = this.#sandbox.run('WebKitWebDriver', [`--port=${port}`], this.#variables());
    await expect(() => call('GET', `${driver}/status`)).toPass({ timeout: 60_000 });

    const options = { binary: productPath(this.program), args };
    const { sessionId } = await call<{ sessionId: string }>('POST', `${driver}/session`, {
      capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': options } },
    });
    this.#session = `${driver}/session/${sessionId}`;
  }

  /** Starts the program on the default folder, with no driver. */
  startAlone(...args: string[]): Program {
    return this.#sandbox.run(productPath('mcdata-console'), args, this.#variables());
  }

  /** Turns to the main window, or to the second one that shows `side`, once it is there. */
  async turnTo(side?: Side): Promise<void> {
    await expect(async () => {
      for (const handle of await call<string[]>('GET', `${this.#session ?? ''}/window/handles`)) {
        await this.#post('/window', { handle });
        if ((await this.evaluate('return location.search')) === (side ? `?window=${side}` : ''))
          return;
      }
      throw new Error('There is no such window.');
    }).toPass({ timeout: 30_000 });
  }

  /** For when the program has ended by itself, and there is nothing left to close. */
  forget(): void {
    this.#session = null;
  }

  /** Opens it, and waits until it has signed in. */
  async connect(...args: string[]): Promise<void> {
    await this.open(...args);
    await expect.poll(() => this.text(LINK)).toBe('Connected');
  }

  async close(): Promise<void> {
    if (this.#session) await call('DELETE', this.#session);
    this.#session = null;
    await this.#driver?.kill();
  }

  /** The text of the first match with its spaces collapsed, or '' while there is none. */
  text(xpath: string): Promise<string> {
    return this.evaluate(
      'return document.evaluate(`normalize-space(${arguments[0]})`, document).stringValue',
      xpath,
    );
  }

  /** Runs a function's body in the page, and waits for a promise that it returns. */
  evaluate<T>(script: string, ...args: unknown[]): Promise<T> {
    return this.#post('/execute/sync', { script, args });
  }

  /** The process that started the program. */
  get driverPid(): number | undefined {
    return this.#driver?.pid;
  }

  hasFocus(): Promise<boolean> {
    return this.evaluate('return document.hasFocus()');
  }

  /** The name and the text of the field that has the keyboard. */
  focused(): Promise<{ label: string | null; value: string | null }> {
    return this.evaluate(
      `const field = document.activeElement;
       return { label: field.getAttribute('aria-label'), value: field.value ?? null };`,
    );
  }

  /** Goes round the screens, to set a scene quickly. */
  command(command: Command): Promise<Reply> {
    return this.evaluate(
      `return __TAURI_INTERNALS__.invoke('execute', { command: arguments[0] })`,
      command,
    );
  }

  /** Saves the page as a PNG, with whatever flashes held at its start. */
  async photograph(file: string): Promise<void> {
    await this.evaluate(`document.getAnimations().forEach((animation) => animation.cancel());
       return new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));`);
    await writeFile(file, await call<string>('GET', `${this.#session ?? ''}/screenshot`), 'base64');
  }

  /** Tries until it works, since a list's row cannot be clicked before it has been measured. */
  async click(xpath: string): Promise<void> {
    const click = async () =>
      this.#post(`/element/${(await this.#find(xpath))[ELEMENT]}/click`, {});
    await expect(click).toPass({ timeout: 60_000 });
  }

  /** Clicks with no pointer, which WebDriver puts in the wrong place on a scaled page. */
  async trigger(xpath: string): Promise<void> {
    await this.evaluate('arguments[0].click()', await this.#find(xpath));
  }

  /** As `trigger`, for a button that shows only an icon. */
  async triggerNamed(label: string): Promise<void> {
    await this.evaluate('document.querySelector(arguments[0]).click()', `[aria-label="${label}"]`);
  }

  async focus(label: string): Promise<void> {
    await this.evaluate('document.querySelector(arguments[0]).focus()', `[aria-label="${label}"]`);
  }

  /** The middle of an element, from the top left of the page. */
  async centre(xpath: string): Promise<Point> {
    return this.evaluate(
      `const { x, y, width, height } = arguments[0].getBoundingClientRect();
       return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };`,
      await this.#find(xpath),
    );
  }

  #variables(): NodeJS.ProcessEnv {
    return {
      ALSA_CONFIG_PATH: this.speaker.configuration,
      TAURI_WEBVIEW_AUTOMATION: 'true',
      // The window's remembered size and the web view's caches stay out of the user's folders.
      XDG_CACHE_HOME: this.#sandbox.path('cache'),
      XDG_CONFIG_HOME: this.#sandbox.path('config'),
      XDG_DATA_HOME: this.#sandbox.path('data'),
      HOME: this.#sandbox.path(),
      // Finding the display would otherwise need the real home.
      XAUTHORITY: process.env.XAUTHORITY ?? join(homedir(), '.Xauthority'),
      ...this.environment,
    };
  }

  async #find(xpath: string): Promise<{ [ELEMENT]: string }> {
    await expect.poll(() => this.text(xpath), { message: xpath }).not.toBe('');
    return this.#post('/element', { using: 'xpath', value: xpath });
  }

  #post<T>(path: string, body: object): Promise<T> {
    if (!this.#session) throw new Error('The window is not open.');
    return call('POST', this.#session + path, body);
  }
}
