import { existsSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from '@playwright/test';
import type { Sandbox } from '../rig/sandbox';

/** Longer than an emergency's burst and the pause after it. */
const SILENCE_MS = 3000;

/** A sound device that plays nothing, and keeps all that it is given but silence. */
export class Speaker {
  /** For ALSA_CONFIG_PATH. */
  readonly configuration: string;
  readonly #recording: string;
  readonly #device: string;
  readonly #jam: string;

  constructor(sandbox: Sandbox) {
    this.#recording = sandbox.file('heard.raw', '');
    this.#jam = sandbox.path('jammed');
    // A plain file would be emptied for each burst, and fill with silence far faster than real time.
    const keep = sandbox.file(
      'keep-sound.sh',
      `tr -d '\\000' >> '${this.#recording}'
      if mv '${this.#jam}' '${this.#jam}.now' 2> /dev/null; then
        while [ -e '${this.#jam}.now' ]; do sleep 0.2; done
      fi\n`,
    );
    this.#device = `pcm.!default { type file; format raw; file "|sh '${keep}'"; slave.pcm { type null } }\n`;
    this.configuration = sandbox.file('alsa.conf', this.#device);
  }

  unplug(): void {
    writeFileSync(this.configuration, '# No device.\n');
  }

  plugIn(): void {
    writeFileSync(this.configuration, this.#device);
  }

  /** The device hangs when it is next closed, until the sandbox goes. Returns once it has hung. */
  async jam(): Promise<void> {
    writeFileSync(this.#jam, '');
    await expect.poll(() => existsSync(this.#jam)).toBe(false);
  }

  async staysSilent(): Promise<boolean> {
    const before = this.heard;
    await setTimeout(SILENCE_MS);
    return this.heard === before;
  }

  /** How many octets so far were not silence. */
  get heard(): number {
    return statSync(this.#recording).size;
  }
}
