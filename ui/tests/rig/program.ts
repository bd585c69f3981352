import { spawn, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';

/** A line of `--json` output. */
export type Line = Record<string, unknown>;

const HAS_GROUPS = process.platform !== 'win32';

/** A child process whose output a test can wait for. */
export class Program {
  readonly lines: string[] = [];
  /** Gives the exit status once the process, and any that shares its output, has ended. */
  readonly exited: Promise<number | null>;
  readonly #child: ChildProcess;
  #log: string;
  #ended = false;

  constructor(file: string, args: string[], env: NodeJS.ProcessEnv = {}) {
    const child = spawn(file, args, {
      env: { ...process.env, ...env },
      detached: HAS_GROUPS,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.#child = child;
    this.#log = `$ ${file} ${args.join(' ')}\n`;

    createInterface(child.stdout).on('line', (line) => {
      this.lines.push(line);
      this.#log += `${line}\n`;
    });
    child.stderr.on('data', (chunk: Buffer) => (this.#log += chunk.toString()));
    child.on('error', (error) => (this.#log += `${error.message}\n`));
    this.exited = new Promise((resolve) => {
      child.on('close', (status) => {
        this.#ended = true;
        resolve(status);
      });
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  get log(): string {
    return this.#log;
  }

  /** Waits for a line of standard output, which may already have been printed. */
  async line(matches: (line: string) => boolean): Promise<string> {
    await expect
      .poll(() => this.#ended || this.lines.some(matches), { intervals: [20] })
      .toBe(true);
    const line = this.lines.find(matches);
    if (line === undefined) throw new Error(`It ended without the awaited line:\n${this.#log}`);
    return line;
  }

  /** Waits for a JSON line that has all of `wanted`'s values. */
  async event(wanted: Line): Promise<Line> {
    const parse = (line: string) => JSON.parse(line) as Line;
    const keys = Object.keys(wanted);
    return parse(await this.line((line) => keys.every((key) => parse(line)[key] === wanted[key])));
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.kill(signal);
  }

  /** Ends the process and all that it started. */
  async kill(): Promise<void> {
    const { pid } = this.#child;
    try {
      if (pid !== undefined && !this.#ended) process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
    } catch {
      // It ended by itself a moment ago.
    }
    await this.exited;
  }
}
