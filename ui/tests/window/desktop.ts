import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import type { Program } from '../rig/program';
import type { Sandbox } from '../rig/sandbox';

export interface Point {
  x: number;
  y: number;
}

const NOTIFICATIONS = 'org.freedesktop.Notifications';
const WINDOW_WAIT_MS = 90_000;
/** Clear of the console's window, on the screen that `npm run test:window` sets up. */
const SOURCE_CORNER = { x: 1470, y: 910 };

async function output(file: string, ...args: (string | number)[]): Promise<string> {
  const { stdout } = await promisify(execFile)(file, args.map(String));
  return stdout.trim();
}

function callBus(service: string, object: string, method: string): Promise<string> {
  return output('dbus-send', '--session', '--print-reply', `--dest=${service}`, object, method);
}

/** The X display and session bus around the console: the pointer, the focus and notifications. */
export class Desktop {
  readonly #sandbox: Sandbox;
  #source: Program | undefined;
  #notifier: Program | undefined;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  /** Where a window's top left corner is on the screen. */
  async corner(title: string): Promise<Point> {
    const geometry = await this.#onWindow(title, 'getwindowgeometry');
    const [, x, y] = /Position: (-?\d+),(-?\d+)/.exec(geometry) ?? [];
    return { x: Number(x), y: Number(y) };
  }

  async focus(title: string): Promise<void> {
    await this.#onWindow(title, 'windowfocus', '--sync');
  }

  /** Starts a window manager, without which nothing can be minimised. */
  async manageWindows(): Promise<void> {
    const manager = this.#sandbox.run('openbox', ['--sm-disable', '--startup', 'echo ready'], {
      XDG_CACHE_HOME: this.#sandbox.path('cache'),
    });
    await manager.line((line) => line === 'ready');
  }

  /** Gives a window the focus through the window manager. */
  async activate(title: string): Promise<void> {
    await this.#onWindow(title, 'windowactivate', '--sync');
  }

  /** Returns a function that brings the window back, once it is minimised. */
  async restorer(title: string): Promise<() => Promise<unknown>> {
    const id = await this.#onWindow(title);
    return () => output('xdotool', 'windowactivate', '--sync', id);
  }

  /** Returns a function that brings the window back. */
  async minimise(title: string): Promise<() => Promise<unknown>> {
    const restore = await this.restorer(title);
    await this.#onWindow(title, 'windowminimize', '--sync');
    await expect.poll(() => this.isShown(title)).toBe(false);
    return restore;
  }

  /** Asks a window to close, through the window manager. */
  async close(title: string): Promise<void> {
    await this.activate(title);
    await this.press('alt+F4');
  }

  /** Returns a function that says whether the window's program still runs. */
  async watchProgram(title: string): Promise<() => Promise<boolean>> {
    const pid = await this.#onWindow(title, 'getwindowpid');
    // A process that has ended has no command line, even before its parent has collected it.
    return () => readFile(`/proc/${pid}/cmdline`, 'utf8').then(Boolean, () => false);
  }

  /** The processes that run the pages of a window's program, oldest first. */
  async pageProcesses(program: Program): Promise<number[]> {
    const found = await output('pgrep', '-P', program.pid ?? 0, '-f', 'WebKitWebProcess').catch(
      () => '',
    );
    return found.split('\n').filter(Boolean).map(Number);
  }

  /** Returns a function that says whether the window asks for the user's attention. */
  async watchUrgency(title: string): Promise<() => Promise<boolean>> {
    const id = await this.#onWindow(title);
    return async () => (await output('xprop', '-id', id, 'WM_HINTS')).includes('urgency');
  }

  async isShown(title: string): Promise<boolean> {
    return (await this.#find(title)) !== undefined;
  }

  async resize(title: string, width: number, height: number): Promise<void> {
    const id = await this.#onWindow(title);
    await output('xdotool', 'windowmove', id, 0, 0, 'windowsize', id, width, height);
  }

  /** Turns the wheel towards the user, with the pointer at a place on the screen. */
  async turnWheel({ x, y }: Point): Promise<void> {
    await output('xdotool', 'mousemove', x, y, 'click', 5);
  }

  async type(text: string): Promise<void> {
    await output('xdotool', 'type', text);
  }

  async press(key: string): Promise<void> {
    await output('xdotool', 'key', key);
  }

  /** Opens another program's window, which holds `file`, and gives it the focus. */
  async showFile(file: string): Promise<void> {
    const program = await this.#compile('drag-source');

    const { x, y } = SOURCE_CORNER;
    this.#source = this.#sandbox.run(program, [file, String(x), String(y)]);
    await this.#source.line((line) => line === 'ready');
    await this.focus('Drag source');
  }

  /** Drags the shown file with the real pointer, and lets go once the target is `ready`. */
  async dragFileTo({ x, y }: Point, ready: () => Promise<boolean>): Promise<void> {
    const grip = { x: SOURCE_CORNER.x + 40, y: SOURCE_CORNER.y + 40 };
    await output('xdotool', 'mousemove', grip.x, grip.y, 'mousedown', 1);
    await output('xdotool', 'mousemove', grip.x + 20, grip.y);
    // Drag and drop is negotiated anew on each movement, so the pointer must keep moving.
    const hover = async () => {
      for (const wobble of [2, 0]) await output('xdotool', 'mousemove', x + wobble, y);
      return this.#source?.lines.at(-1) === 'accepted' && ready();
    };
    await expect.poll(hover).toBe(true);
    await output('xdotool', 'mouseup', 1);
  }

  /** Must come before the console starts, or the bus starts whichever service it likes. */
  async serveNotifications(): Promise<void> {
    const settings = this.#sandbox.file('dunstrc', '');
    this.#notifier = this.#sandbox.run('dunst', ['-print', '-config', settings]);
    const names = () => callBus('org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames');
    await expect.poll(names).toContain(NOTIFICATIONS);
  }

  /** Every notification so far, as text. */
  async notifications(): Promise<string> {
    // Only closed ones are in the history, and dunstctl would need systemd to list that.
    await output('dunstctl', 'close-all');
    return callBus(
      NOTIFICATIONS,
      '/org/freedesktop/Notifications',
      'org.dunstproject.cmd0.NotificationListHistory',
    );
  }

  /** The urgency of every notification so far, in dunst's words. */
  urgencies(): string[] {
    return (this.#notifier?.lines ?? []).flatMap(
      (line) => /^\s*urgency: (\w+)/.exec(line)?.[1] ?? [],
    );
  }

  /** Takes the name on the bus that a panel with a tray takes. */
  async serveTray(): Promise<void> {
    this.#sandbox.run(await this.#compile('tray-host'), []);
  }

  /** Whoever can build the console has a C compiler and GTK's headers. */
  async #compile(name: string): Promise<string> {
    const [source, program] = [new URL(`${name}.c`, import.meta.url), this.#sandbox.path(name)];
    const gtk = await output('pkg-config', '--cflags', '--libs', 'gtk+-3.0');
    await output('cc', fileURLToPath(source), '-o', program, ...gtk.split(/\s+/));
    return program;
  }

  /** A search fails if any window at all is destroyed while it walks them, and is then made again. */
  async #find(title: string): Promise<string | undefined> {
    for (;;) {
      try {
        return (await output('xdotool', 'search', '--onlyvisible', '--name', title)).split('\n')[0];
      } catch (error) {
        if (!String(error).includes('BadWindow')) return undefined;
      }
    }
  }

  /** Waits for the window, and gives what the command prints or, with none, the window's ID. */
  async #onWindow(title: string, ...command: string[]): Promise<string> {
    let printed = '';
    // The window may itself be replaced between the search and the command.
    await expect(async () => {
      const id = await this.#find(title);
      if (id === undefined) throw new Error(`No window is named ${title}`);
      printed = command.length > 0 ? await output('xdotool', ...command, id) : id;
    }).toPass({ timeout: WINDOW_WAIT_MS, intervals: [100] });
    return printed;
  }
}
