import { readdirSync, readFileSync } from 'node:fs';
import type { ConsoleWindow } from '../window/console-window';

const TICKS_A_SECOND = 100;

const read = (pid: number, file: string) => readFileSync(`/proc/${pid}/${file}`, 'utf8');

function childrenOf(pid: number): number[] {
  return readdirSync('/proc')
    .map(Number)
    .filter((other) => {
      try {
        return Number(statusOf(other)[1]) === pid;
      } catch {
        // It is no process, or it has just ended.
        return false;
      }
    });
}

/** The fields of proc_pid_stat(5) from the state on. */
function statusOf(pid: number): string[] {
  return read(pid, 'stat')
    .replace(/^.*\) /s, '')
    .split(' ');
}

/** A window's program and its web view's processes, as Linux sees them. */
export class Processes {
  readonly #program: number;

  constructor(window: ConsoleWindow) {
    const [program] = childrenOf(window.driverPid ?? NaN);
    if (program === undefined) throw new Error('The window is not open.');
    this.#program = program;
  }

  /** In milliseconds since 1970, to the nearest ten. */
  get startedAt(): number {
    const uptime = parseFloat(readFileSync('/proc/uptime', 'utf8'));
    return Date.now() - (uptime - Number(statusOf(this.#program)[19]) / TICKS_A_SECOND) * 1000;
  }

  /** Each one's proportional set size, which counts a page that they share once. */
  get mebibytes(): number[] {
    return this.#memory('Pss');
  }

  /** The part of that with no file behind it, which other programs and the system's cache cannot change. */
  get anonymousMebibytes(): number[] {
    return this.#memory('Pss_Anon');
  }

  get openFiles(): number[] {
    return this.#all().map((pid) => readdirSync(`/proc/${pid}/fd`).length);
  }

  signal(signal: NodeJS.Signals): void {
    process.kill(this.#program, signal);
  }

  #memory(field: string): number[] {
    const kibibytes = new RegExp(`^${field}: +(\\d+)`, 'm');
    return this.#all().map((pid) => Number(kibibytes.exec(read(pid, 'smaps_rollup'))?.[1]) / 1024);
  }

  /** Without the stand-in for a speaker. */
  #all(): number[] {
    const isOfWebView = (pid: number) => {
      try {
        return read(pid, 'comm').startsWith('WebKit');
      } catch {
        return false;
      }
    };
    return [this.#program, ...childrenOf(this.#program).filter(isOfWebView)];
  }
}
