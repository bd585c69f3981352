import { chmodSync, readFileSync } from 'node:fs';
import type { Sandbox } from '../rig/sandbox';

/** Stands in for the system's browser, and notes each address that it is asked to open. */
export class SystemBrowser {
  /** For the variable BROWSER. */
  readonly program: string;
  readonly #visits: string;

  constructor(sandbox: Sandbox) {
    this.#visits = sandbox.file('visits', '');
    this.program = sandbox.file('browser', `#!/bin/sh\necho "$1" >> '${this.#visits}'\n`);
    chmodSync(this.program, 0o755);
  }

  readonly visited = (): string[] => readFileSync(this.#visits, 'utf8').split('\n').filter(Boolean);
}
